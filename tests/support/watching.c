#include "support/watching.h"

#include <inttypes.h>

const char *seen, *lines;

static void on_transfer(void *context, const vk_transfer *t)
{
    (void)context;
    seen = text_of("%s%" PRId64 "-%" PRId64 " %d%d %02X %c%c %zu:%02X %s|", seen, t->at / VK_US(1),
                   t->end / VK_US(1), t->first, t->last, t->address, t->read ? 'r' : 'w',
                   t->acked ? '+' : '-', t->size, t->size ? t->data[0] : 0, t->last ? t->text : "");
}

static void on_bus(void *context, vk_time at, vk_pins pins)
{
    (void)context;
    lines = text_of("%s%" PRId64 ":%X ", lines, at / 1000, pins);
}

host *watched(host *h, bool with_lines)
{
    vk_error error;
    vk_observer observer = {.transfer = on_transfer, .bus = with_lines ? on_bus : NULL};
    h->model = vk_model_create(&h->config, &observer, &error);
    seen = lines = "";
    host_pins(h, h->pins);
    return h;
}

host *captured(const char *part, double sample_hz)
{
    host *h = host_new(part);
    host_as_capture(h, sample_hz);
    return h;
}
