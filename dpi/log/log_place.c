/* The part of log.h that says in which transfer a violation lies, and where in it. */
#include "log/log.h"

#include "base/text.h"

static bool is_in(const vk_place *place, const vk_place *transfer)
{
    return place->spot >= VK_AT_START && place->began == transfer->began;
}

/* The nth place that the result holds; NULL past the last. */
static vk_place *held_place(vk_result *result, size_t nth)
{
    if (nth < VK_CHECK_COUNT)
        return &result->checks[nth].place;
    nth -= VK_CHECK_COUNT;
    return nth < result->finding_count ? &result->findings[nth].place : NULL;
}

void vk_log_name_transfer(vk_log *log, const char *kind, int address)
{
    vk_place *now = &log->place, *held;
    now->kind = kind;
    now->address = address;
    now->number = log->result.transfers + 1;
    for (size_t i = 0; log->placed && (held = held_place(&log->result, i)); i++) {
        if (is_in(held, now)) {
            held->kind = kind;
            held->address = address;
            held->number = now->number;
        }
    }
}

void vk_log_name_last_clock(vk_log *log, vk_time rose, vk_spot spot)
{
    vk_place *now = &log->place, *held;
    for (size_t i = 0; log->placed && (held = held_place(&log->result, i)); i++) {
        if (is_in(held, now) && held->byte == now->byte && held->clock == now->clock &&
            held->spot == VK_AT_CLOCK)
            held->spot = spot;
        if (i < VK_CHECK_COUNT)
            log->gauges[i].at_ends +=
                log->gauges[i].violated >= rose && log->gauges[i].violated != VK_NEVER;
    }
    now->spot = spot;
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

void vk_log_word_place(const vk_log *log, const vk_place *place, bool first_of_many, char *text,
                       size_t size)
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
    word_spot(place, log->result.config.part->bus == VK_BUS_I2C, text, size);
    vk_append(text, size, ".");
}
