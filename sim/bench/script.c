#include "bench/script.h"

#include "bench/expectations.h"
#include "bench/ports.h"

#include <string.h>

enum { WORD_BITS = 16 };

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
    *script = (vk_script){.vector = vector, .path = path, .powered = true};
    vk_wires_open(&script->wires, vector->skew);
    if (config->power_on_known)
        script->awake_from = config->power_on + power_on_reset(config);
}

static bool next_step(vk_script *script)
{
    script->index++;
    script->played++;
    script->phase = 0;
    return true;
}

static bool is_ready(const vk_script *script)
{
    return (script->outputs & VK_OUT_READY) && !script->command && !script->awaits_response;
}

/* Only when is_ready. */
static bool issue(vk_script *script, unsigned select, unsigned data, bool flag)
{
    script->command = VK_IN_VALID | select << VK_IN_SELECT_SHIFT | data << VK_IN_DATA_SHIFT |
                      (flag ? VK_IN_FLAG : 0);
    script->awaits_response = script->vector->design.host == VK_HOST_I2C && select >= VK_OP_WRITE;
    script->unsent = true;
    script->phase++;
    return true;
}

static bool issue_condition(vk_script *script, unsigned op)
{
    script->bus_taken = op == VK_OP_START;
    return issue(script, op, 0, false);
}

static const uint8_t *data_of(const vk_script *script, const vk_step *step)
{
    return script->vector->data + step->offset;
}

/* Phase 0 is START, 1 the address, and then come the bytes. A host gives up at the first NACK. */
static bool play_transfer(vk_script *script, const vk_step *step)
{
    bool reads = step->action == VK_DO_READ;
    uint32_t size = reads ? step->size / 2 : step->size;
    if (script->phase == 0) {
        script->exchange = (vk_exchange){.began = script->now};
        return issue_condition(script, VK_OP_START);
    }
    if (script->phase == 1)
        return issue(script, VK_OP_WRITE, (unsigned)step->address << 1 | reads, false);
    uint32_t byte = script->phase - 2;
    if (byte < size && !script->exchange.refused)
        return reads ? issue(script, VK_OP_READ, 0, byte + 1 == size)
                     : issue(script, VK_OP_WRITE, data_of(script, step)[byte], false);
    vk_judge_transfer(script, step);
    if (script->exchange.refused || !(step->flags & VK_NO_STOP))
        issue_condition(script, VK_OP_STOP);
    return next_step(script);
}

void vk_script_respond(vk_script *script)
{
    const vk_step *step = &script->vector->steps[script->index];
    vk_exchange *exchange = &script->exchange;
    script->awaits_response = false;
    if (step->action == VK_DO_SEND)
        return;
    uint32_t byte = script->phase - 2;
    if (step->action == VK_DO_WRITE || byte == 0) {
        exchange->refused = script->outputs & VK_OUT_NACK;
        exchange->refused_byte = byte;
        return;
    }
    const uint8_t *pair = data_of(script, step) + 2 * (byte - 1);
    uint8_t value = (uint8_t)(script->outputs >> VK_OUT_BYTE_SHIFT);
    if ((value ^ pair[0]) & pair[1] && exchange->wrong_count++ == 0) {
        exchange->wrong_byte = byte;
        exchange->wrong_value = value;
    }
}

static bool play_send(vk_script *script, const vk_step *step)
{
    script->bus_taken = true;
    return script->phase < step->size
               ? issue(script, VK_OP_WRITE, data_of(script, step)[script->phase], false)
               : next_step(script);
}

static bool play_bits(vk_script *script, const vk_step *step)
{
    uint32_t first = script->phase * WORD_BITS;
    bool last = step->size - first <= WORD_BITS;
    uint32_t count = last ? step->size - first : WORD_BITS;
    unsigned word = 0;
    for (uint32_t i = 0; i < count; i++)
        word = word << 1 | data_of(script, step)[first + i];
    issue(script, count - 1, word, last);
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
        return issue_condition(script, VK_OP_START) && next_step(script);
    case VK_DO_STOP:
        return issue_condition(script, VK_OP_STOP) && next_step(script);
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
    if (script->command)
        return false;
    if (controller ? !script->powered || !(script->unsent || to_look) : !script->unsent)
        return true;
    return script->outputs & (script->bus_taken ? VK_OUT_READY : VK_OUT_IDLE);
}

/* Waits for the host, and then for what it sent to get through the skews. */
static bool come_to_rest(vk_script *script, const vk_step *step)
{
    bool to_look = step->action > VK_DO_EXPECT_ERROR;
    if (!host_is_at_rest(script, to_look))
        return false;
    if (script->unsent || to_look)
        script->resume = script->wires.host_arrives;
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

static bool play_at_rest(vk_script *script, const vk_step *step)
{
    if (step->action == VK_DO_WAIT)
        script->resume = script->now + step->time;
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
    if (script->index == vector->step_count)
        return host_is_at_rest(script, true) && play_tail(script);
    const vk_step *step = &vector->steps[script->index];
    if (step->action == VK_DO_REPEAT || step->action == VK_DO_END)
        return play_loop(script, step);
    if (step->action >= VK_DO_WRITE && step->action <= VK_DO_PIXELS)
        return is_ready(script) && play_on_host(script, step);
    return script->phase == 0 ? come_to_rest(script, step) : play_at_rest(script, step);
}
