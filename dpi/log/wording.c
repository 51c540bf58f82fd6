#include "log/wording.h"

#include "base/text.h"

#include <math.h>

static const char *basis_words(vk_basis basis)
{
    return basis == VK_BASIS_TYPICAL   ? ", a typical value"
           : basis == VK_BASIS_ASSUMED ? ", assumed"
                                       : "";
}

/* How far beyond its limit a sample is, even if it was measured a whole sample period wrong. */
static double certain_excess(const vk_gauge *gauge, const vk_sample *sample)
{
    double value = sample->value;
    if (sample->doubt > 0)
        return -vk_margin(value, &sample->limit) - sample->doubt;
    if (gauge->doubt) {
        vk_time kindest = sample->at - sample->from + (gauge->longest ? -1 : 1) * gauge->doubt;
        value = gauge->is_rate ? 1e12 / (double)kindest : (double)kindest / 1000;
    }
    return -vk_margin(value, &sample->limit);
}

void vk_word_sample(const vk_gauge *gauge, const vk_sample *sample, const vk_place *place,
                    vk_status status, char *text, size_t size)
{
    const vk_limit *limit = &sample->limit;
    const char *name = vk_checks[sample->id].name;
    vk_unit unit = vk_checks[sample->id].unit;
    vk_label value = vk_show(sample->value, unit);
    bool low = isnan(limit->max) || sample->value - limit->min < limit->max - sample->value;
    vk_label bound = vk_show(low ? limit->min : limit->max, unit);
    bool unproven = sample->unproven && vk_margin(sample->value, limit) < -sample->doubt;
    const char *proviso = unproven ? " The trace shows too little for that to be certain: the "
                                     "drive changes there, or does not settle."
                                   : "";
    if (unit == VK_UNIT_NONE) {
        vk_append(text, size, "%s is 1/%s, but the panel needs 1/%s.%s", name, value.text,
                  bound.text, proviso);
        return;
    }
    vk_append(text, size, "%s is %s", name, value.text);
    if (sample->pin)
        vk_append(text, size, " at %s", sample->pin);
    else if (sample->seg >= 0)
        vk_append(text, size, " at SEG%d:COM%d", sample->seg, sample->com);
    if (sample->id == VK_T_SP && status != VK_UNDECIDED)
        vk_append(text, size, ": a spike on %s, within the %s that the input filter drops",
                  place->line, bound.text);
    else if (status == VK_UNDECIDED && !unproven && sample->doubt > 0)
        vk_append(text, size, ", which the trace shows only to ±%s: too near the %s %s",
                  vk_show(sample->doubt, unit).text, bound.text, low ? "minimum" : "maximum");
    else if (status == VK_UNDECIDED && !unproven)
        vk_append(text, size, ", within one sample of the %s %s", bound.text,
                  low ? "minimum" : "maximum");
    else
        vk_append(text, size, ", %s%s %s the %s %s",
                  gauge->doubt || sample->doubt > 0 ? "at least " : "",
                  vk_show(certain_excess(gauge, sample), unit).text, low ? "under" : "over",
                  bound.text, low ? "minimum" : "maximum");
    vk_append(text, size, " (%s%s).%s", limit->source, basis_words(limit->basis), proviso);
}

static void word_spot(const vk_place *place, bool i2c, char *text, size_t size)
{
    unsigned long long clock = place->clock, byte = place->byte;
    if (place->spot == VK_AT_START)
        vk_append(text, size, "its %s", i2c ? "START" : "start");
    else if (place->spot == VK_AT_STOP)
        vk_append(text, size, "its %s", i2c ? "STOP" : "end");
    else if (place->spot == VK_AT_RESTART)
        vk_append(text, size, "the repeated START that ends it");
    else if (i2c && clock == 9)
        vk_append(text, size, "the ACK");
    else
        vk_append(text, size, "clock %llu", clock);
    if (i2c && place->spot == VK_AT_CLOCK && byte)
        vk_append(text, size, " of byte %llu", byte);
    else if (i2c && place->spot == VK_AT_CLOCK)
        vk_append(text, size, " of its address");
}

void vk_word_place(const vk_place *place, vk_bus bus, bool first_of_many, char *text, size_t size)
{
    if (place->spot == VK_NOWHERE)
        return;
    vk_append(text, size, " %s ", first_of_many ? "The first lies" : "It lies");
    if (place->spot == VK_ON_IDLE_BUS) {
        vk_append(text, size, "between transfers.");
        return;
    }
    if (place->spot == VK_IN_UNSEEN_TRANSFER) {
        vk_append(text, size, "in the transfer that was under way as the input began.");
        return;
    }
    vk_append(text, size, "in %s", place->kind ? place->kind : "a transfer");
    if (place->kind && place->address >= 0)
        vk_append(text, size, " 0x%02X", (unsigned)place->address);
    if (place->kind)
        vk_append(text, size, " (transfer %llu)", (unsigned long long)place->number);
    vk_append(text, size, ", at ");
    word_spot(place, bus == VK_BUS_I2C, text, size);
    vk_append(text, size, ".");
}

void vk_word_state(const vk_state *state, char *text, size_t size)
{
    if (!state->on)
        vk_append(text, size, "%s",
                  !state->powered     ? "no power"
                  : state->oscillator ? "display off"
                                      : "standby");
    else if (state->duty == 1)
        vk_append(text, size, "on, static");
    else
        vk_append(text, size, "on, 1/%d duty, 1/%d bias", state->duty, state->bias);
    if (state->on)
        vk_append(text, size, ", %s%s%s", vk_show(state->frame_hz, VK_UNIT_HZ).text,
                  state->blinks ? ", blinking" : "",
                  state->fill == VK_FILL_RAM   ? ""
                  : state->fill == VK_FILL_LIT ? ", all lit"
                                               : ", all dark");
    vk_append(text, size, "%s", state->more);
}
