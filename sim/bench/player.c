#include "bench/player.h"

#include "bench/expectations.h"
#include "bench/ports.h"

enum {
    RESET_EDGES = 3,
    SYNCHRONISER_EDGES = 4, /* after which a change of the inputs has reached idle_o */
};

void vk_player_open(vk_player *player, const vk_vector *vector, const char *path, bool foreign)
{
    *player = (vk_player){
        .foreign = foreign,
        /* The controller's timers run while it is idle, and so may those of a user's master. */
        .may_skip =
            !vector->config.no_skip && vector->design.host != VK_HOST_CONTROLLER && !foreign,
        .clock_hz = vector->clock_hz,
        .period = VK_SECONDS(1) / vector->clock_hz,
        .period_rest = VK_SECONDS(1) % vector->clock_hz,
        .taken_at = -SYNCHRONISER_EDGES,
        .deadline = VK_NEVER,
    };
    vk_script_open(&player->script, vector, path);
}

/* An idle master with steady inputs stays as it is, so its clock stops until the last edge before
 * something happens. Too short a stop is harmless. */
static void stop_the_clock(vk_player *player, vk_time now)
{
    vk_time until = player->due;
    if (*player->chip_wakes >= now && *player->chip_wakes < until)
        until = *player->chip_wakes;
    int64_t hz = player->clock_hz;
    int64_t clocks =
        (int64_t)((double)(until - player->next_edge - 2) * (double)hz / 1e12 * (1 - 1e-12));
    if (until == VK_NEVER || clocks <= 0)
        return;
    int64_t rest = player->rest + clocks % hz * player->period_rest;
    player->next_edge += VK_SECONDS(clocks / hz) + clocks % hz * player->period + rest / hz;
    player->rest = rest % hz;
}

vk_time vk_player_edge(vk_player *player, unsigned outputs, bool *attend)
{
    vk_script *script = &player->script;
    vk_time now = player->next_edge;
    player->edges++;
    player->next_edge += player->period;
    player->rest += player->period_rest;
    if (player->rest >= player->clock_hz) {
        player->rest -= player->clock_hz;
        player->next_edge++;
    }
    *attend = player->due < player->next_edge || player->edges <= RESET_EDGES + 1 ||
              player->edges <= player->taken_at + SYNCHRONISER_EDGES * player->foreign;
    if (script->command && outputs & VK_OUT_READY) {
        script->command = 0;
        player->taken_at = player->edges;
        *attend = true;
    }
    if (!player->may_skip)
        return player->next_edge - now;
    if (*attend || outputs != player->sampled)
        player->steady_since = player->edges;
    player->sampled = outputs;
    if (outputs & VK_OUT_IDLE && player->edges - player->steady_since >= SYNCHRONISER_EDGES)
        stop_the_clock(player, now);
    return player->next_edge - now;
}

/* Returns when the script next wants to go on. */
static vk_time play_script(vk_player *player)
{
    vk_script *script = &player->script;
    while (!script->done && !script->switches) {
        if (script->resume > script->now)
            return script->resume;
        if (vk_script_play(script)) {
            player->deadline = VK_NEVER;
            continue;
        }
        if (player->deadline == VK_NEVER)
            player->deadline = script->now + script->vector->watchdog;
        if (player->deadline > script->now)
            return player->deadline;
        vk_judge_hang(script);
        script->done = true;
    }
    return VK_NEVER;
}

/* A user's idle_o may come from a register, and so lag behind the command that ends it. */
static unsigned believed(const vk_player *player, unsigned outputs)
{
    if (player->edges <= RESET_EDGES)
        return 0;
    return player->foreign && player->edges < player->taken_at + SYNCHRONISER_EDGES
               ? outputs & ~(unsigned)VK_OUT_IDLE
               : outputs;
}

unsigned vk_player_play(vk_player *player, vk_time now, unsigned outputs, vk_time *alarm)
{
    vk_script *script = &player->script;
    vk_wires *wires = &script->wires;
    vk_wires_drive(wires, now, outputs & VK_OUT_LINES);
    script->now = now;
    script->outputs = believed(player, outputs);
    script->switches = false;
    if (script->outputs & VK_OUT_RESPONSE && script->awaits_response && !script->command)
        vk_script_respond(script);
    vk_time due = play_script(player);
    vk_wires_advance(wires, now);
    player->due = wires->next < due ? wires->next : due;

    *alarm = 0;
    if (player->due < player->next_edge && player->due != player->alarm && !script->switches) {
        player->alarm = player->due;
        *alarm = player->due - now;
    }
    return script->command | (player->edges < RESET_EDGES ? 0 : VK_IN_RUNS) |
           (script->powered ? VK_IN_SUPPLY : 0) | (script->switches ? VK_IN_SWITCHES : 0) |
           (script->done || wires->overflowed ? VK_IN_DONE : 0) |
           (wires->skewed | wires->held) << VK_IN_CUT_SHIFT |
           (wires->flipped & ~wires->held) << VK_IN_FLIP_SHIFT;
}
