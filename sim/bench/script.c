#include "bench/script.h"

#include "bench/expectations.h"
#include "bench/ports.h"

#include <string.h>

enum { UNUSED = -1 };

/* Long enough for the slowest edge to arrive, and for the waves to show an idle bus. */
#define TAIL VK_US(20)

static vk_time power_on_reset(const vk_config *config)
{
    vk_limit limit = vk_part_limit(config->part, VK_T_POR, config->vdd);
    return limit.applies ? VK_NS(limit.min) : 0;
}

void vk_script_open(vk_script *script, const vk_vector *vector, const char *path)
{
    const vk_config *config = &vector->config;
    memset(script, 0, sizeof *script);
    script->vector = vector;
    script->path = path;
    script->powered = true;
    vk_wires_open(&script->wires, vector->skew);
    vk_scoreboard_open(&script->board, vector);
    if (config->power_on_known)
        script->awake_from = config->power_on + power_on_reset(config);
}

static bool next_step(vk_script *script)
{
    script->index++;
    script->played++;
    script->phase = script->bits_given = 0;
    return true;
}

/* Under `pace`, a command is offered when its time has come, whatever the master is doing. */
static bool is_ready(vk_script *script)
{
    const vk_monitor *monitor = &script->board.monitor;
    if (script->command || script->in_reset || vk_commands_are_full(monitor->commands))
        return false;
    if (!script->pace.count)
        return script->outputs & VK_OUT_READY && !script->unanswered;
    if (!script->pausing)
        vk_delay_begin(&script->pause, vk_pattern_take(&script->pace), script->taken_at, monitor);
    script->pausing = true;
    script->retry = vk_delay_end(&script->pause, script->now, monitor);
    return script->retry <= script->now;
}

static void count_pace(vk_script *script)
{
    const vk_commands_under_way *commands = &script->board.commands;
    if (script->now == script->taken_at && commands->sent < commands->taken)
        script->back_to_back++;
    else if (script->pause.turn.value > 0 && script->board.monitor.open &&
             commands->ending == commands->taken)
        script->late_commands++;
}

static unsigned inputs_for(unsigned select, unsigned data, bool flag)
{
    return select << VK_IN_SELECT_SHIFT | data << VK_IN_DATA_SHIFT | (flag ? VK_IN_FLAG : 0);
}

/* Only when is_ready. */
static bool issue(vk_script *script, unsigned select, unsigned data, bool flag)
{
    vk_commands_under_way *commands = &script->board.commands;
    const vk_step *step = &script->vector->steps[script->index];
    bool i2c = script->board.monitor.i2c,
         addresses = step->action == VK_DO_WRITE || step->action == VK_DO_READ;
    bool is_byte = i2c && select >= VK_OP_WRITE;
    *vk_command_at(commands, commands->offered++) =
        (vk_command){step,
                     addresses ? script->phase - 1 : script->phase + 1,
                     script->transfers,
                     script->began,
                     (uint16_t)data,
                     (uint8_t)select,
                     flag,
                     .stray = i2c && !script->bus_taken && select != VK_OP_START,
                     .stall = is_byte ? vk_pattern_take(&script->stall) : (vk_turn){0},
                     .stretch = script->stretch};
    if (script->pace.count)
        count_pace(script);
    script->command = VK_IN_VALID | inputs_for(select, data, flag);
    script->junk =
        script->pace.count ? inputs_for(~select & 0xF, ~data & (i2c ? 0xFF : 0xFFFF), !flag) : 0;
    script->pausing = false;
    script->unanswered += is_byte;
    script->unsent = true;
    script->phase++;
    return true;
}

static void end_transfer(vk_script *script)
{
    script->bus_taken = script->clearing = false;
    script->reset.awaited = true;
}

/* What the command does not use is not to be relied on, so `pace` varies it. */
static bool issue_op(vk_script *script, unsigned op, int data, int nack)
{
    enum { SCRAMBLE = 0x9D };
    unsigned junk = script->pace.count ? (unsigned)script->board.commands.offered * SCRAMBLE : 0;
    if (op == VK_OP_START) {
        script->transfers++;
        script->began = script->now;
    }
    issue(script, op, data < 0 ? junk & 0xFF : (unsigned)data,
          nack < 0 ? junk >> 8 & 1 : nack != 0);
    if (op == VK_OP_START)
        script->bus_taken = true;
    else if (op == VK_OP_STOP)
        end_transfer(script);
    return true;
}

static const uint8_t *data_of(const vk_script *script, const vk_step *step)
{
    return script->vector->data + step->offset;
}

/* Phase 0 is START, 1 the address, and then come the bytes. A host gives up at the first NACK that
 * it hears of. Only one that it has asked for may be followed by a repeated START. */
static bool play_transfer(vk_script *script, const vk_step *step)
{
    const vk_exchange *exchange = &script->exchange;
    vk_commands_under_way *commands = &script->board.commands;
    bool reads = step->action == VK_DO_READ;
    uint32_t size = reads ? step->size / 2 : step->size;
    if (script->phase == 0)
        return issue_op(script, VK_OP_START, UNUSED, UNUSED);
    if (script->phase == 1)
        return issue_op(script, VK_OP_WRITE, step->address << 1 | reads, UNUSED);
    uint32_t byte = script->phase - 2;
    bool refused = exchange->refused && exchange->transfer == script->transfers;
    if (byte < size && !refused)
        return reads ? issue_op(script, VK_OP_READ, UNUSED, byte + 1 == size)
                     : issue_op(script, VK_OP_WRITE, data_of(script, step)[byte], UNUSED);
    if (script->unanswered)
        vk_command_at(commands, commands->offered - 1)->closes = true;
    else
        vk_judge_transfer(script, step);
    if ((refused && step->count != exchange->refused_byte) || !(step->flags & VK_NO_STOP))
        issue_op(script, VK_OP_STOP, UNUSED, UNUSED);
    return next_step(script);
}

void vk_script_respond(vk_script *script, vk_command *command)
{
    const vk_step *step = command->step;
    vk_exchange *exchange = &script->exchange;
    uint32_t byte = command->number;
    command->heard = true;
    script->unanswered--;
    if (step->action == VK_DO_SEND)
        return;
    if (byte == 0)
        *exchange = (vk_exchange){command->transfer, command->began, .refused = false};
    if (!exchange->refused && command->select == VK_OP_WRITE) {
        exchange->refused = script->outputs & VK_OUT_NACK;
        exchange->refused_byte = byte;
    } else if (!exchange->refused) {
        const uint8_t *pair = data_of(script, step) + 2 * (byte - 1);
        uint8_t value = (uint8_t)(script->outputs >> VK_OUT_BYTE_SHIFT);
        if ((value ^ pair[0]) & pair[1] && exchange->wrong_count++ == 0) {
            exchange->wrong_byte = byte;
            exchange->wrong_value = value;
        }
    }
    if (command->closes)
        vk_judge_transfer(script, step);
}

static bool play_send(vk_script *script, const vk_step *step)
{
    script->clearing = !script->bus_taken;
    return script->phase < step->size
               ? issue_op(script, VK_OP_WRITE, data_of(script, step)[script->phase], UNUSED)
               : next_step(script);
}

/* Under `pace`, the inputs above a word repeat it, inverted. */
static bool play_bits(vk_script *script, const vk_step *step)
{
    uint32_t length =
        script->words.count ? (uint32_t)vk_pattern_take(&script->words).value : VK_MAX_WORD_BITS;
    bool last = step->size - script->bits_given <= length;
    uint32_t count = last ? step->size - script->bits_given : length;
    unsigned word = 0;
    for (uint32_t i = 0; i < count; i++)
        word = word << 1 | data_of(script, step)[script->bits_given++];
    issue(script, count - 1, script->pace.count ? (word | ~word << count) & 0xFFFF : word, last);
    script->bus_taken = true;
    if (last)
        end_transfer(script);
    return !last || next_step(script);
}

static bool play_pixels(vk_script *script, const vk_step *step)
{
    vk_pixels pixels[2];
    memcpy(pixels, data_of(script, step), sizeof pixels);
    for (; script->phase < VK_MAX_SEG * VK_MAX_COM; script->phase++) {
        unsigned seg = script->phase / VK_MAX_COM, com = script->phase % VK_MAX_COM;
        if (pixels[0].com[seg] >> com & 1)
            return issue(script, com, seg, pixels[1].com[seg] >> com & 1);
    }
    return next_step(script);
}

static bool play_on_host(vk_script *script, const vk_step *step)
{
    switch (step->action) {
    case VK_DO_START:
        return issue_op(script, VK_OP_START, UNUSED, UNUSED) && next_step(script);
    case VK_DO_STOP:
        return issue_op(script, VK_OP_STOP, UNUSED, UNUSED) && next_step(script);
    case VK_DO_SEND:
        return play_send(script, step);
    case VK_DO_BITS:
        return play_bits(script, step);
    case VK_DO_PIXELS:
        return play_pixels(script, step);
    default:
        return play_transfer(script, step);
    }
}

static bool play_loop(vk_script *script, const vk_step *step)
{
    if (step->action == VK_DO_REPEAT) {
        script->loops[script->depth].first = script->index;
        script->loops[script->depth++].left = step->count;
    } else if (--script->loops[script->depth - 1].left > 0) {
        script->index = script->loops[script->depth - 1].first;
    } else {
        script->depth--;
    }
    return next_step(script);
}

/* The controller also sends of its own accord, and keeps trying a chip that has no power. */
static bool host_is_at_rest(const vk_script *script, bool to_look)
{
    bool controller = script->vector->design.host == VK_HOST_CONTROLLER;
    if (script->command || script->unanswered)
        return false;
    if (controller ? !script->powered || !(script->unsent || to_look) : !script->unsent)
        return true;
    return script->outputs & (script->bus_taken || script->clearing ? VK_OUT_READY : VK_OUT_IDLE);
}

/* Waits for the host, and then for what it sent to get through the skews. */
static bool come_to_rest(vk_script *script, const vk_step *step)
{
    bool to_look = step->action > VK_DO_EXPECT_ERROR;
    if (!host_is_at_rest(script, to_look))
        return false;
    if (script->unsent || to_look)
        script->resume = script->wires.host_arrives;
    if (!script->bus_taken && !script->clearing && !script->wires.disturbances)
        vk_scoreboard_rest(&script->board);
    script->unsent = false;
    script->phase++;
    return true;
}

static void switch_power(vk_script *script, bool on)
{
    if (on && !script->powered)
        script->awake_from = script->now + power_on_reset(&script->vector->config);
    script->powered = on;
    script->switches = true;
}

static void plan_reset(vk_script *script, const vk_step *step)
{
    vk_coming_reset *reset = &script->reset;
    script->follows_bus = true;
    *reset = (vk_coming_reset){step, .at = VK_NEVER};
    memcpy(&reset->asked, data_of(script, step), sizeof reset->asked);
    reset->falls = script->board.monitor.falls + (uint64_t)reset->asked.bit;
}

/* A transfer may have fewer bits than the reset waits for. */
vk_time vk_script_reset_time(vk_script *script)
{
    vk_coming_reset *reset = &script->reset;
    const vk_commands_under_way *commands = &script->board.commands;
    if (!reset->step)
        return VK_NEVER;
    if (reset->at == VK_NEVER && (script->board.monitor.falls >= reset->falls ||
                                  (reset->awaited && commands->ending == commands->offered)))
        reset->at = script->now + reset->asked.after;
    return reset->at;
}

void vk_script_take_reset(vk_script *script)
{
    vk_scoreboard_reset(&script->board, script->reset.step->line);
    script->reset.step = NULL;
    script->dropping = script->bus_taken;
    script->bus_taken = script->clearing = script->pausing = false;
    script->command = script->unanswered = 0;
    script->in_reset = script->unsent = true;
}

static bool drop(vk_script *script, const vk_step *step)
{
    script->dropping =
        step->action == VK_DO_START || step->action == VK_DO_SEND || step->flags & VK_NO_STOP;
    return next_step(script);
}

static bool play_pattern(vk_script *script, const vk_step *step)
{
    script->follows_bus = true;
    if (step->action == VK_DO_STRETCH)
        script->stretch = step;
    else
        *(step->action == VK_DO_PACE    ? &script->pace
          : step->action == VK_DO_STALL ? &script->stall
                                        : &script->words) = vk_pattern_of(script->vector, step);
    return next_step(script);
}

static bool play_at_rest(vk_script *script, const vk_step *step)
{
    if (step->action == VK_DO_WAIT)
        script->resume = script->now + step->time;
    else if (step->action == VK_DO_RESET)
        plan_reset(script, step);
    else if (step->action == VK_DO_POWER)
        switch_power(script, step->count);
    else if (step->action == VK_DO_GLITCH || step->action == VK_DO_HOLD)
        vk_wires_disturb(&script->wires, step->lines, script->now + step->after, step->time,
                         step->action == VK_DO_HOLD);
    else
        vk_judge_expectation(script, step);
    return next_step(script);
}

static bool play_tail(vk_script *script)
{
    if (script->phase++ > 0) {
        script->done = true;
        return true;
    }
    vk_time last = script->wires.last_event;
    script->resume = (last > script->now ? last : script->now) + TAIL;
    return true;
}

bool vk_script_play(vk_script *script)
{
    const vk_vector *vector = script->vector;
    const vk_step *step = script->index < vector->step_count ? &vector->steps[script->index] : NULL;
    bool for_host = step && step->action >= VK_DO_WRITE && step->action <= VK_DO_PIXELS;
    script->retry = VK_NEVER;
    if (step && (step->action == VK_DO_REPEAT || step->action == VK_DO_END))
        return play_loop(script, step);
    if (step && vk_is_pattern(step))
        return play_pattern(script, step);
    if (script->reset.step && (script->reset.awaited |= !for_host))
        return false;
    if (for_host)
        return script->dropping ? drop(script, step)
                                : is_ready(script) && play_on_host(script, step);
    if (!step)
        return host_is_at_rest(script, true) && play_tail(script);
    return script->phase == 0 ? come_to_rest(script, step) : play_at_rest(script, step);
}
