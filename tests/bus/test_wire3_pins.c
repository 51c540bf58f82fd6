/* The 3-wire pins, as the host and the observer see them. */
#include "support/model_host.h"

#include <inttypes.h>

static const char *lines;

static void on_bus(void *context, vk_time at, vk_pins pins)
{
    (void)context;
    lines = text_of("%s%" PRId64 ":%X ", lines, at / VK_US(1), pins);
}

Test(wire3_pins, the_trace_has_each_change_of_a_level_once_and_no_direction)
{
    static const vk_pins steps[] = {
        15, 15 | VK_HOST_DRIVES_DATA, 15 | VK_HOST_RELEASES_DATA, 11 | VK_HOST_DRIVES_DATA, 11, 9,
        8};
    vk_error error;
    host *h = host_new("ht1621");
    h->model = vk_model_create(&h->config, &(vk_observer){.bus = on_bus}, &error);
    lines = "";
    for (size_t i = 0; i < VK_COUNT(steps); i++) {
        host_pins(h, steps[i]);
        cr_assert(!h->answer.sda_low && h->answer.wake == VK_NEVER);
        cr_assert_eq(h->answer.seen, steps[i] & 15);
        host_wait(h, VK_US(10));
    }
    host_finish(h);
    assert_text(lines, "0:F 30:B 50:9 60:8 ");
}

Test(wire3_pins, a_part_without_rd_never_answers)
{
    host *h = host_new("vk1072d");
    wire3_frame(h, "110 000000");
    for (vk_pins pins = 0; pins < 8; pins++) {
        host_wait(h, VK_US(10));
        host_pins(h, pins | VK_HOST_DRIVES_DATA);
        cr_assert(!h->answer.sda_low && h->answer.wake == VK_NEVER && h->answer.seen == pins);
    }
}
