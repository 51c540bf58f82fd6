#include "bench/player.h"

#include "bench/ports.h"

enum {
    RESET_CLOCKS = 3,
    SYNCHRONISER_CLOCKS = 4, /* after which a change of the lines has reached idle_o */
    MAX_CLOCKS = 1 << 20,    /* between two calls, so that an interrupt is noticed soon */
};

void vk_player_open(vk_player *player, const vk_vector *vector, const char *path, vk_model *model)
{
    *player = (vk_player){
        .model = model,
        .lines = vector->config.part->bus == VK_BUS_I2C ? VK_IN_LINES : VK_OUT_LINES,
        /* The controller's timers run while it is idle. */
        .may_skip = !vector->config.no_skip && vector->design.host != VK_HOST_CONTROLLER,
        .clock_hz = vector->clock_hz,
        .period = VK_SECONDS(1) / vector->clock_hz,
        .period_rest = VK_SECONDS(1) % vector->clock_hz,
        .clocks_per_ps = vector->clock_hz / 1e12,
        .deadline = VK_NEVER,
    };
    vk_script_open(&player->script, vector, path);
}

static void count_clocks(vk_player *player, int64_t clocks)
{
    player->age += clocks;
    player->clock += clocks;
    if (player->clock >= player->clock_hz) {
        player->second += VK_SECONDS(player->clock / player->clock_hz);
        player->clock %= player->clock_hz;
    }
}

/* Plays what falls before the next edge. Returns when the script next wants to go on. */
static vk_time play_until(vk_player *player, vk_time next_edge)
{
    vk_script *script = &player->script;
    while (!script->done) {
        if (script->resume >= next_edge)
            return script->resume;
        if (script->resume > script->now)
            script->now = script->resume;
        vk_wires_advance(&script->wires, script->now);
        if (vk_script_play(script)) {
            player->deadline = VK_NEVER;
            continue;
        }
        if (player->deadline == VK_NEVER)
            player->deadline = script->now + script->vector->watchdog;
        if (player->deadline >= next_edge)
            return player->deadline;
        vk_script_give_up(script);
    }
    return VK_NEVER;
}

/* The number of clocks to the last edge at or before `due`. Too few are harmless. */
static int64_t clocks_until(const vk_player *player, vk_time now, vk_time due)
{
    int64_t clocks = (int64_t)((double)(due - now - 2) * player->clocks_per_ps * (1 - 1e-12));
    return clocks > 1 ? clocks : 1;
}

/* An idle master with steady inputs stays as it is, so its clocks need only be counted. */
static int clocks_to_run(vk_player *player, int64_t clocks)
{
    if (player->may_skip && (player->outputs & VK_OUT_IDLE)) {
        if (player->age - player->steady_since < SYNCHRONISER_CLOCKS)
            return 1;
        count_clocks(player, clocks - 1);
        return 1;
    }
    return clocks < MAX_CLOCKS ? (int)clocks : MAX_CLOCKS;
}

int vk_player_clock(vk_player *player, int clocks, unsigned outputs, unsigned *inputs)
{
    vk_script *script = &player->script;
    vk_wires *wires = &script->wires;
    count_clocks(player, clocks);
    int64_t rest = player->clock * player->period_rest;
    vk_time now = player->second + player->clock * player->period + rest / player->clock_hz;
    vk_time next_edge =
        now + player->period + (rest % player->clock_hz + player->period_rest >= player->clock_hz);

    if (player->age == 0)
        vk_wires_open(wires, player->model, script->vector->skew, outputs & player->lines);
    vk_wires_drive(wires, now, outputs & player->lines);

    bool in_reset = player->age < RESET_CLOCKS;
    script->now = now;
    script->outputs = in_reset ? 0 : outputs;
    script->command = 0;
    if (script->outputs & VK_OUT_RESPONSE)
        vk_script_respond(script);
    vk_time due = play_until(player, next_edge);
    if (script->done || wires->overflowed)
        return 0;
    vk_wires_advance(wires, next_edge - 1);

    *inputs = (wires->answer.seen & VK_IN_LINES) | script->command |
              (player->age + 1 < RESET_CLOCKS ? VK_IN_RESET : 0);
    if (*inputs != player->inputs || outputs != player->outputs)
        player->steady_since = player->age;
    player->inputs = *inputs;
    player->outputs = outputs;
    if (in_reset || script->command)
        return 1;
    return clocks_to_run(player, clocks_until(player, now, wires->next < due ? wires->next : due));
}
