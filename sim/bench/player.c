#include "bench/player.h"

#include "bench/expectations.h"
#include "bench/ports.h"

#include <string.h>

enum { RESET_EDGES = 3 };

void vk_player_open(vk_player *player, const vk_vector *vector, const char *path, bool foreign)
{
    memset(player, 0, sizeof *player);
    player->foreign = foreign;
    /* The controller's timers run while it is idle, and so may those of a user's master. */
    player->may_skip =
        !vector->config.no_skip && vector->design.host != VK_HOST_CONTROLLER && !foreign;
    player->clock_hz = vector->clock_hz;
    player->period = VK_SECONDS(1) / vector->clock_hz;
    player->period_rest = VK_SECONDS(1) % vector->clock_hz;
    player->taken_at = -VK_IDLE_LAG_EDGES;
    player->reset_until = RESET_EDGES;
    player->waits_since = VK_NEVER;
    vk_script_open(&player->script, vector, path);
    vk_stretcher_open(&player->stretcher, vector);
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

/* True if what the scoreboard has seen is for vk_player_play to act on. */
static bool score(vk_player *player, vk_time now, unsigned outputs, bool takes)
{
    vk_script *script = &player->script;
    vk_scoreboard *board = &script->board;
    uint64_t before = board->commands.ending + board->commands.sent + board->monitor.falls;
    uint64_t responses = board->responses;
    board->in_reset = player->edges <= player->reset_until;
    vk_scoreboard_clock(board, now, player->edges, outputs, takes);

    return *board->message || board->responses != responses || player->excused ||
           board->monitor.starting ||
           (script->follows_bus &&
            before != board->commands.ending + board->commands.sent + board->monitor.falls);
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
    bool takes = script->command && outputs & VK_OUT_READY;
    *attend = takes || player->due < player->next_edge ||
              player->edges <= player->reset_until + 1 ||
              player->edges <= player->taken_at + VK_IDLE_LAG_EDGES * player->foreign;
    if (takes || outputs != script->board.outputs || script->board.watchful)
        *attend |= score(player, now, outputs, takes);
    if (takes) {
        script->command = 0;
        script->taken_at = now;
        player->taken_at = player->edges;
    }
    if (!player->may_skip)
        return player->next_edge - now;
    if (*attend || outputs != player->sampled)
        player->steady_since = player->edges;
    player->sampled = outputs;
    if (outputs & VK_OUT_IDLE && player->edges - player->steady_since >= VK_IDLE_LAG_EDGES)
        stop_the_clock(player, now);
    return player->next_edge - now;
}

static void excuse(vk_player *player, bool on)
{
    player->excused = on;
    player->script.switches = true;
    vk_model_excuse(player->script.model, player->script.now, on);
}

static void reset_if_due(vk_player *player)
{
    vk_script *script = &player->script;
    if (vk_script_reset_time(script) > script->now)
        return;
    int64_t edges = (script->reset.asked.length + player->period - 1) / player->period;
    player->reset_until = player->edges + (edges > RESET_EDGES ? edges : RESET_EDGES);
    player->resets += script->board.monitor.open;
    player->stall = script->pause = (vk_delay){0};

    player->waits_since = VK_NEVER;
    script->outputs = 0;
    vk_script_take_reset(script);
    vk_stretcher_let_go(&player->stretcher);
    excuse(player, true);
}

/* Sets rsp_ready_i, and returns when that is next to change. Where it is high until the response is
 * there, it shows a master that goes by the clock before. In a reset, a high one would take away a
 * response that the master has failed to drop. */
static vk_time play_responses(vk_player *player)
{
    vk_script *script = &player->script;
    vk_scoreboard *board = &script->board;
    vk_command *awaited = vk_scoreboard_awaited(board);
    bool valid = awaited && script->outputs & VK_OUT_RESPONSE;
    vk_time until = VK_NEVER;
    if (valid && awaited->stall.value && !awaited->stalled) {
        vk_delay_begin(&player->stall, awaited->stall, script->now, &board->monitor);
        awaited->stalled = true;
    }
    if (!awaited)
        board->accepts = !script->stall.count || player->edges > player->reset_until;
    else if (!awaited->stalled)
        board->accepts = !awaited->stall.value || awaited->stall.from_last_bit;
    else
        board->accepts =
            (until = vk_delay_end(&player->stall, script->now, &board->monitor)) <= script->now;
    if (valid && board->accepts && !awaited->heard)
        vk_script_respond(script, awaited);
    return board->accepts ? VK_NEVER : until;
}

/* The watchdog counts neither the vector's own delays, nor a queue that is being worked off. */
static vk_time watch(vk_player *player, vk_time own_delay)
{
    vk_script *script = &player->script;
    if (player->waits_since == VK_NEVER)
        player->waits_since = script->now;
    else if (player->delayed_from != VK_NEVER)
        player->waits_since += script->now - player->delayed_from;
    if (script->pace.count)
        player->waits_since = vk_later(player->waits_since, script->board.progress_at);
    bool awaits_bit = script->pause.turn.from_last_bit || player->stall.turn.from_last_bit;
    bool delayed = (own_delay != VK_NEVER && !awaits_bit) || (script->in_reset && player->excused);
    player->delayed_from = delayed ? script->now : VK_NEVER;
    vk_time deadline = player->waits_since + script->vector->watchdog;
    if (deadline > script->now)
        return delayed ? own_delay : vk_earlier(own_delay, deadline);
    vk_scoreboard_give_up(&script->board);
    vk_judge_hang(script);
    script->done = true;
    return VK_NEVER;
}

/* Returns when the script next wants to go on. `own_delay` ends a stall or a stretch. */
static vk_time play_script(vk_player *player, vk_time own_delay)
{
    vk_script *script = &player->script;
    while (!script->done && !script->switches) {
        if (script->resume > script->now)
            return script->resume;
        reset_if_due(player);
        if (vk_script_play(script))
            player->waits_since = VK_NEVER;
        else if (vk_script_reset_time(script) > script->now)
            return watch(player, vk_earlier(vk_earlier(script->retry, own_delay),
                                            vk_script_reset_time(script)));
    }
    return VK_NEVER;
}

/* A user's idle_o may come from a register, and so lag behind the command that ends it. */
static unsigned believed(const vk_player *player, unsigned outputs)
{
    if (player->edges <= player->reset_until)
        return 0;
    return player->foreign && player->edges < player->taken_at + VK_IDLE_LAG_EDGES
               ? outputs & ~(unsigned)VK_OUT_IDLE
               : outputs;
}

/* What the scoreboard has seen on the bus. */
static void tell_chip(vk_player *player)
{
    vk_script *script = &player->script;
    vk_scoreboard *board = &script->board;
    const vk_step *starting = board->monitor.starting;
    vk_error ignored;
    if (starting)
        vk_model_refuse(script->model, script->now,
                        starting->action == VK_DO_START ? -1 : starting->count, &ignored);
    board->disturbed &= !starting;
    board->monitor.starting = NULL;
    if (player->excused && !board->letting_go && script->now > script->wires.host_arrives)
        excuse(player, false);
}

unsigned vk_player_play(vk_player *player, vk_time now, unsigned outputs, vk_time *alarm)
{
    vk_script *script = &player->script;
    vk_scoreboard *board = &script->board;
    vk_wires *wires = &script->wires;
    vk_edge host = {now, outputs & VK_OUT_LINES};
    vk_wires_drive(wires, now, host.pins);
    vk_scoreboard_pins(board, now, host.pins);
    script->now = now;
    script->outputs = believed(player, outputs);
    script->in_reset = player->edges < player->reset_until;
    script->switches = false;
    tell_chip(player);

    vk_time own_delay = play_responses(player);
    vk_pins held = vk_stretcher_play(&player->stretcher, &board->monitor, host, &own_delay);
    vk_time due = vk_earlier(play_script(player, own_delay), own_delay);
    held = player->excused ? 0 : held;
    board->held = held;
    vk_wires_advance(wires, now);
    board->disturbed |= wires->disturbances != 0;
    player->due = vk_earlier(wires->next, due);
    if (*board->message)
        vk_tell_mismatch(script);
    script->done |= board->failed && player->stops_early;

    *alarm = 0;
    if (player->due < player->next_edge && player->due != player->alarm && !script->switches) {
        player->alarm = player->due;
        *alarm = player->due - now;
    }
    held |= wires->held;
    return (script->command ? script->command : script->junk) |
           (board->accepts ? 0 : VK_IN_STALLS) |
           (player->edges < player->reset_until ? 0 : VK_IN_RUNS) |
           (script->powered ? VK_IN_SUPPLY : 0) | (script->switches ? VK_IN_SWITCHES : 0) |
           (script->done || wires->overflowed ? VK_IN_DONE : 0) |
           (wires->skewed | held) << VK_IN_CUT_SHIFT | (wires->flipped & ~held) << VK_IN_FLIP_SHIFT;
}

void vk_player_cover(const vk_player *player, vk_coverage *coverage)
{
    const vk_script *script = &player->script;
    const vk_monitor *monitor = &script->board.monitor;
    const vk_part *part = script->vector->config.part;
    uint64_t rounds = UINT64_MAX;
    if (script->board.blind)
        return;
    vk_coverage_add(coverage, part, VK_BACK_TO_BACK, script->back_to_back);
    vk_coverage_add(coverage, part, VK_LATE_COMMAND, script->late_commands);
    vk_coverage_add(coverage, part, VK_RESET, player->resets);
    vk_coverage_add(coverage, part, VK_BACK_PRESSURE, script->board.stalls);
    vk_coverage_add(coverage, part, VK_STRETCH, player->stretcher.count);
    vk_coverage_add(coverage, part, VK_LONG_TRANSFER, monitor->long_frames);
    for (size_t i = 0; i < VK_COUNT(monitor->lengths); i++)
        rounds = monitor->lengths[i] < rounds ? monitor->lengths[i] : rounds;
    vk_coverage_add(coverage, part, VK_EVERY_VALUE, rounds);
}
