/* Frames on three wires: what they hold, and the findings on them. */
#include "support/watching.h"

Test(wire3, a_window_with_a_bit_is_a_transfer_and_an_empty_one_is_not)
{
    host *h = watched(host_new("vk1024b"), false);
    wire3_frame(h, "");
    host_power(h, false);
    h->low = VK_US(1); /* nothing is measured of a chip without power */
    wire3_frame(h, "");
    wire3_frame(h, "1");
    host_finish(h);
    assert_text(seen, "5-8 00 w- 1:01 ignored: no power|");
    assert_contains(events, "5:start=0 7:bit=1 8:stop=0 ");
    cr_assert(finding_of(h, "not-ready")->count == 1);
    assert_text(failed(h), "");
}

Test(wire3, a_frame_across_a_power_cycle_is_lost)
{
    host *h = host_new("vk1024b");
    host_wait(h, VK_US(1));
    host_line(h, VK_CS_N, false);
    host_wait(h, VK_US(1));
    host_power(h, false);
    host_wait(h, VK_MS(200));
    host_power(h, true);
    wire3_commands(h, "29 01 03");
    cr_assert(!host_finish(h)->display.on && finding_of(h, "not-ready"));
    cr_assert(check_of(h, "t_su1")->count == 0);
}

Test(wire3, input_that_ends_in_a_frame_is_found_once_a_bit_was_sent)
{
    for (int variant = 0; variant < 3; variant++) {
        host *h = variant == 2 ? captured("vk1024b", 0) : host_new("vk1024b");
        host_wait(h, VK_US(1));
        host_line(h, VK_CS_N, false);
        host_wait(h, VK_US(1));
        if (variant > 0)
            host_pulse(h, VK_WR_N, VK_US(4));
        const vk_finding *found = finding_of(h, "mid-transfer");
        cr_assert(variant ? found && found->severity == (variant == 1 ? VK_WARNING : VK_NOTE)
                          : !found);
        cr_assert(host_finish(h)->transfers == (variant > 0));
        cr_assert_null(finding_of(h, "short-frame"));
    }
}

Test(wire3, only_twelve_clocks_under_a_low_chip_select_are_a_lost_frame)
{
    const struct {
        vk_pins cs_n;
        int clocks;
        bool found;
    } cases[] = {{0, 11, false}, {0, 12, true}, {0, 30, true}, {VK_CS_N, 30, false}};
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        host *h = captured("vk1024b", 0);
        h->pins = VK_WR_N | cases[i].cs_n;
        for (int clock = 0; clock < cases[i].clocks; clock++) {
            host_wait(h, VK_US(5));
            host_pulse(h, VK_WR_N, VK_US(5));
        }
        const vk_finding *found = finding_of(h, "mid-transfer");
        cr_assert(cases[i].found ? found && found->count == 1 : !found);
        if (found)
            assert_contains(found->message, "The capture begins with /CS already low");
    }
}

Test(wire3, an_x_names_its_line_and_between_frames_only_chip_select_matters)
{
    const char *const names[] = {"/CS is x during", "/WR is x during", "DATA is x during"};
    for (unsigned line = 0; line < 3; line++) {
        for (int inside = 0; inside < 2; inside++) {
            host *h = host_new("vk1024b");
            wire3_commands(h, "01");
            host_wait(h, VK_US(1));
            host_line(h, VK_CS_N, !inside);
            host_wait(h, VK_US(1));
            host_pins(h, (h->pins ^ 1U << line) | VK_UNKNOWN(1U << line));
            host_wait(h, VK_US(1));
            host_pins(h, h->pins ^ (line == 2 ? VK_WR_N : VK_DATA));
            const vk_finding *found = finding_of(h, "unknown-level");
            cr_assert(inside || line == 0 ? found && found->count == 1 : !found);
            if (found)
                assert_contains(found->message, inside ? names[line] : "/CS is x between frames");
            cr_assert(check_of(h, "t_CS")->count == (uint64_t)inside, "an x is no edge");
        }
    }
}

Test(wire3, a_diagram_begins_with_the_first_levels)
{
    host *h = host_new("vk1024b");
    wire3_frame(h, "1");
    const vk_check *lead = check_of(h, "t_su1");
    const vk_pins pins[] = {7, 6, 4, 6, 7};
    cr_assert(lead->edge_count == VK_COUNT(pins));
    for (size_t i = 0; i < VK_COUNT(pins); i++)
        cr_assert(lead->edges[i].pins == pins[i]);
    cr_assert(check_of(h, "t_su")->count == 0 && check_of(h, "t_h")->count == 0);
}
