#include "bench/scoreboard.h"

#include <stdarg.h>
#include <string.h>

void vk_scoreboard_open(vk_scoreboard *board, const vk_vector *vector)
{
    const vk_config *config = &vector->config;
    vk_limit low = vk_config_limit(config, VK_T_CLK_LOW);
    memset(board, 0, sizeof *board);
    board->blind = vector->design.host == VK_HOST_CONTROLLER;

    board->monitor =
        (vk_monitor){&board->commands, vector->design.host == VK_HOST_I2C, .lost = board->blind,
                     .may_clear = true, .shortest_low = low.applies ? VK_NS(low.min) : 0};
    board->in_reset = board->watchful = true;
    board->letting_go = !board->blind;
    for (int line = 0; line < VK_MAX_LINES; line++)
        board->skewed |= vector->skew[line] > 0;
}

/* A master may answer a glitch or a held line by giving up, and a stray command in any way. */
static VK_PRINTF(2, 3) void fail(vk_scoreboard *board, const char *format, ...)
{
    vk_monitor *monitor = &board->monitor;
    monitor->lost = true;
    vk_monitor_catch_up(monitor);
    if (board->failed)
        return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(board->message, sizeof board->message, format, arguments);
    va_end(arguments);
    board->failed = !board->disturbed && !monitor->after_stray;
}

/* The bits of the outputs that mean something in this command's response. */
static unsigned meaning_of(const vk_command *command)
{
    return command->select == VK_OP_READ ? 0xFFU << VK_OUT_BYTE_SHIFT : VK_OUT_NACK;
}

/* Any level that SDA had while SCL was high will do. */
static void judge_response(vk_scoreboard *board, const vk_command *command)
{
    unsigned low = command->sda_levels[0], high = command->sda_levels[1];
    unsigned byte = command->response >> VK_OUT_BYTE_SHIFT & 0xFF;
    bool nack = command->response & VK_OUT_NACK;
    unsigned said = byte << 1 | nack, wrong = (said & low & ~high) | (~said & high & ~low);
    if (!command->answered || !command->sampled || board->skewed || board->monitor.lost)
        return;
    if (command->select == VK_OP_READ && wrong >> 1)
        fail(board,
             "line %u reads a byte: the bus carried %02X, and rsp_data_o was %02X. That is byte %u "
             "of the line.",
             command->step->line, (said ^ wrong) >> 1, byte, command->number);
    else if (command->select == VK_OP_WRITE && wrong & 1)
        fail(board, "%s: the bus carried %s, and rsp_nack_o was %d.",
             vk_say_command(command, true).text, nack ? "an ACK" : "a NACK", nack);
}

static vk_label say_reset(const vk_scoreboard *board)
{
    return board->reset_line ? vk_label_of("the reset of line %u", board->reset_line)
                             : vk_label_of("the first reset");
}

static void take_pins(vk_scoreboard *board)
{
    vk_monitor *monitor = &board->monitor;
    uint64_t sent = board->commands.sent;
    if (board->latest.pins == monitor->pins)
        return;
    if (board->letting_go)
        vk_monitor_reset_edge(monitor, board->latest);
    else
        vk_monitor_edge(monitor, board->latest, board->was_held);
    if (board->commands.sent != sent)
        board->progress_at = board->latest.at;
    if (monitor->sampled) {
        monitor->sampled->sampled = true;
        judge_response(board, monitor->sampled);
        monitor->sampled = NULL;
    }
    /* Before the first reset, the pins have had no say. */
    if (*monitor->mismatch && !board->letting_go)
        fail(board, "%s", monitor->mismatch);
    else if (*monitor->mismatch && board->reset_line)
        fail(board, "%s %s", say_reset(board).text, monitor->mismatch);
    monitor->mismatch[0] = '\0';
}

void vk_scoreboard_pins(vk_scoreboard *board, vk_time now, vk_pins pins)
{
    if (now > board->latest.at) {
        take_pins(board);
        board->was_held = board->held;
    }
    board->latest = (vk_edge){now, pins};
    board->watchful = true;
}

vk_command *vk_scoreboard_awaited(vk_scoreboard *board)
{
    vk_commands_under_way *commands = &board->commands;
    for (; commands->answered < commands->taken; commands->answered++) {
        vk_command *command = vk_command_at(commands, commands->answered);
        if (board->monitor.i2c && command->select >= VK_OP_WRITE)
            return command;
    }
    return NULL;
}

static void watch_responses(vk_scoreboard *board, vk_time now, unsigned outputs)
{
    vk_command *command = vk_scoreboard_awaited(board);
    bool valid = outputs & VK_OUT_RESPONSE, waited = board->waited && command;
    board->waited = valid && command && !board->accepts;
    board->stalls += board->waited && !waited;
    if (waited && (!valid || (outputs ^ command->response) & meaning_of(command)))
        fail(board, "%s, and its response %s before rsp_ready_i took it.",
             vk_say_command(command, true).text, valid ? "changed" : "went away");
    if (!valid)
        return;
    if (!command) {
        fail(board, "rsp_valid_o is high, and no WRITE or READ is waiting for a response%s.",
             board->monitor.may_clear ? vk_label_of(", after %s", say_reset(board).text).text : "");
        return;
    }
    command->response = outputs;
    if (!board->accepts)
        return;
    command->answered = true;
    board->commands.answered++;
    board->responses++;
    board->progress_at = now;
    judge_response(board, command);
}

static void watch_idle(vk_scoreboard *board, int64_t edge)
{
    vk_commands_under_way *commands = &board->commands;
    const vk_command *due = vk_command_due(commands);
    if (due && edge > due->taken_at + VK_IDLE_LAG_EDGES)
        fail(board, "%s, and idle_o is high before that is done.",
             vk_say_command(due, board->monitor.i2c).text);
    else if (!vk_monitor_is_at_rest(&board->monitor) && edge > board->woke_at + VK_IDLE_LAG_EDGES)
        fail(board, "idle_o is high while the bus is not at rest, after %s.",
             commands->sent ? vk_label_of("a command of line %u",
                                          vk_command_at(commands, commands->sent - 1)->step->line)
                                  .text
                            : say_reset(board).text);
}

static void watch_letting_go(vk_scoreboard *board, int64_t edge)
{
    bool free = vk_monitor_is_at_rest(&board->monitor);
    board->letting_go = !free && board->edges_since_reset++ < VK_LET_GO_EDGES;
    board->woke_at = edge;
    if (!free && !board->letting_go)
        fail(board, "%s is still low %d clocks after %s.",
             !board->monitor.i2c            ? "/CS"
             : board->monitor.pins & VK_SDA ? "SCL"
                                            : "SDA",
             VK_LET_GO_EDGES, say_reset(board).text);
}

static void take_command(vk_scoreboard *board, int64_t edge)
{
    vk_commands_under_way *commands = &board->commands;
    if (commands->sent == commands->taken && !board->monitor.open)
        board->woke_at = edge;
    vk_command_at(commands, commands->taken++)->taken_at = edge;
    vk_monitor_catch_up(&board->monitor);
    vk_scoreboard_awaited(board);
}

void vk_scoreboard_clock(vk_scoreboard *board, vk_time now, int64_t edge, unsigned outputs,
                         bool takes)
{
    take_pins(board);
    board->outputs = outputs;
    if (board->letting_go && !board->in_reset)
        watch_letting_go(board, edge);
    if (board->monitor.i2c && !board->in_reset) {
        vk_monitor_sample(&board->monitor, outputs >> VK_OUT_SEEN_SHIFT);
        watch_responses(board, now, outputs);
    }
    if (outputs & VK_OUT_IDLE && !board->letting_go && !board->monitor.lost)
        watch_idle(board, edge);
    if (takes)
        take_command(board, edge);
    board->watchful = board->letting_go || outputs & VK_OUT_RESPONSE ||
                      (outputs & VK_OUT_IDLE && (board->commands.sent < board->commands.taken ||
                                                 !vk_monitor_is_at_rest(&board->monitor)));
}

void vk_scoreboard_reset(vk_scoreboard *board, uint32_t line)
{
    vk_commands_under_way *commands = &board->commands;
    commands->taken = commands->answered = commands->offered;
    vk_monitor_begin_anew(&board->monitor);
    board->in_reset = board->letting_go = board->watchful = true;
    board->waited = false;
    board->reset_line = line;
    board->edges_since_reset = 0;
}

void vk_scoreboard_rest(vk_scoreboard *board)
{
    board->disturbed = false;
    if (board->monitor.lost && !board->failed && !board->blind)
        vk_monitor_begin_anew(&board->monitor);
}

void vk_scoreboard_give_up(vk_scoreboard *board)
{
    const vk_command *command = vk_scoreboard_awaited(board),
                     *due = vk_command_due(&board->commands);
    if (command && command->sampled && !(board->outputs & VK_OUT_RESPONSE))
        fail(board, "%s, and the bus carried it, but no response came.",
             vk_say_command(command, true).text);
    else if (due && board->outputs & VK_OUT_READY)
        fail(board, "%s, and the master took that, but never carried it out.",
             vk_say_command(due, board->monitor.i2c).text);
}
