/* The 3-wire pins, as the host and the observer see them. */
#include "support/watching.h"

Test(wire3_pins, the_trace_has_each_change_of_a_level_once_and_no_direction)
{
    static const vk_pins steps[] = {
        15, 15 | VK_HOST_DRIVES_DATA, 15 | VK_HOST_RELEASES_DATA, 11 | VK_HOST_DRIVES_DATA, 11, 9,
        8};
    host *h = watched(host_new("ht1621"), true);
    for (size_t i = 0; i < VK_COUNT(steps); i++) {
        host_pins(h, steps[i]);
        cr_assert(!h->answer.sda_low && h->answer.wake == VK_NEVER);
        cr_assert_eq(h->answer.seen, steps[i] & 15);
        host_wait(h, VK_US(10));
    }
    host_finish(h);
    assert_text(lines, "0:F 30000:B 50000:9 60000:8 ");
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
