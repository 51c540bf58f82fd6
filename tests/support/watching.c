#include "support/watching.h"

#include <inttypes.h>

const char *seen, *events, *lines;

static void on_event(void *context, const vk_event *event)
{
    static const char *const kinds[] = {"start", "address", "byte",    "ack",
                                        "bit",   "stop",    "restart", "cut"};
    static unsigned first;
    const vk_transfer *t = event->transfer;
    (void)context;
    if (strlen(events) < 1000)
        events = text_of("%s%" PRId64 ":%s=%X ", events, event->at / VK_US(1), kinds[event->kind],
                         event->value);
    if (t->size == 0 ||
        (t->size == 1 && (event->kind == VK_EVENT_BYTE || event->kind == VK_EVENT_BIT)))
        first = t->size ? event->value : 0;
    if (event->kind >= VK_EVENT_STOP && t->counts)
        seen = text_of("%s%" PRId64 "-%" PRId64 " %02X %c%c %" PRIu64 ":%02X %s|", seen,
                       t->at / VK_US(1), event->at / VK_US(1), t->address, t->read ? 'r' : 'w',
                       t->acked ? '+' : '-', t->size, first, t->text);
}

static void on_bus(void *context, vk_time at, vk_pins pins)
{
    (void)context;
    lines = text_of("%s%" PRId64 ":%X ", lines, at / 1000, pins);
}

host *watched(host *h, bool with_lines)
{
    vk_error error;
    vk_observer observer = {.event = on_event, .bus = with_lines ? on_bus : NULL};
    h->model = vk_model_create(&h->config, &observer, &error);
    seen = events = lines = "";
    host_pins(h, h->pins);
    return h;
}

host *captured(const char *part, double sample_hz)
{
    host *h = host_new(part);
    host_as_capture(h, sample_hz);
    return h;
}
