/* Advice on a glitch says that it is one, and advice on a wrong time does not. */
#include "support/model_host.h"

/* One clock, with a pulse on `line` in the middle of its low or its high half. */
static void clock_with_pulse(host *h, vk_pins clock, vk_pins line, bool while_high, int pulse_ns)
{
    for (int high = 0; high < 2; high++) {
        vk_time half = high ? h->high : h->low, pulse = high == while_high ? VK_NS(pulse_ns) : 0;
        host_line(h, clock, high);
        host_wait(h, (half - pulse) / 2);
        if (pulse)
            host_pulse(h, line, pulse);
        host_wait(h, (half - pulse) / 2);
    }
}

static host *i2c_with_pulse(vk_pins line, bool while_high, int pulse_ns, bool sda)
{
    host *h = host_new("i2c-fast");
    h->low = VK_NS(1400);
    h->high = VK_NS(1200);
    i2c_start(h);
    for (int clock = 0; clock < 8; clock++) {
        host_line(h, VK_SCL, false);
        host_line(h, VK_SDA, sda);
        clock_with_pulse(h, VK_SCL, line, while_high, clock == 4 ? pulse_ns : 0);
    }
    return h;
}

Test(glitch, on_scl_is_named_by_each_check_that_it_breaks)
{
    static const int lengths_ns[] = {83, 540};
    for (int i = 0; i < 4; i++) {
        host *h = i2c_with_pulse(VK_SCL, i % 2, lengths_ns[i / 2], false);
        assert_contains(check_of(h, "t_LOW")->advice, "This is a glitch on SCL");
        assert_contains(check_of(h, "t_HIGH")->advice, "This is a glitch on SCL");
        assert_contains(check_of(h, "f_SCL")->advice, "This is a glitch on SCL");
    }
}

Test(glitch, on_sda_is_not_taken_for_a_hasty_start_or_stop)
{
    assert_contains(check_of(i2c_with_pulse(VK_SDA, true, 83, false), "t_BUF")->advice,
                    "glitch on SDA");
    assert_contains(check_of(i2c_with_pulse(VK_SDA, true, 120, true), "t_SU_STA")->advice,
                    "glitch on SDA");
}

Test(glitch, on_three_wires_names_its_line)
{
    const struct {
        vk_pins line;
        const char *check, *advice;
    } cases[] = {{VK_WR_N, "t_CLK_low", "glitch on /WR"},
                 {VK_WR_N, "t_CLK_high", "glitch on /WR"},
                 {VK_WR_N, "F_CLK", "glitch on /WR"},
                 {VK_CS_N, "t_CS", "glitch on /CS"}};
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        host *h = host_new("vk1024b");
        wire3_commands(h, "01");
        host_wait(h, VK_US(10));
        host_line(h, VK_CS_N, false);
        host_wait(h, VK_US(10));
        for (int clock = 0; clock < 8; clock++)
            clock_with_pulse(h, VK_WR_N, cases[i].line, false, clock == 4 ? 83 : 0);
        assert_contains(check_of(h, cases[i].check)->advice, cases[i].advice);
    }
}

Test(glitch, may_be_a_high_time_that_stretching_cut_short)
{
    host *h = host_new("i2c-fast");
    i2c_start(h);
    for (int clock = 0; clock < 8; clock++) {
        h->high = VK_NS(clock == 4 ? 100 : 1200);
        clock_with_pulse(h, VK_SCL, 0, false, 0);
    }
    assert_contains(check_of(h, "t_HIGH")->advice,
                    "a glitch on SCL, or what a stretched clock left");
}

Test(glitch, is_not_blamed_for_a_time_that_is_always_short)
{
    host *h = host_new("i2c-fast");
    h->high = h->buf = VK_NS(83);
    i2c_write(h, "55");
    i2c_write(h, "55");
    assert_contains(check_of(h, "t_HIGH")->advice, "Hold SCL high longer");
    assert_contains(check_of(h, "t_BUF")->advice, "Leave the bus idle");
    h = host_new("vk1024b");
    h->low = h->high = h->cs = VK_NS(83);
    h->data_delay = 0;
    wire3_commands(h, "01");
    wire3_commands(h, "03");
    assert_contains(check_of(h, "t_CLK_high")->advice, "Hold /WR high longer");
    assert_contains(check_of(h, "t_CS")->advice, "Keep /CS high longer");
}

Test(glitch, on_data_is_not_taken_for_a_late_bit)
{
    host *h = host_new("vk1024b");
    wire3_commands(h, "01");
    host_wait(h, VK_US(10));
    host_line(h, VK_CS_N, false);
    host_wait(h, VK_US(10));
    host_line(h, VK_WR_N, false);
    host_wait(h, VK_US(5));
    host_pulse(h, VK_DATA, VK_NS(40));
    host_wait(h, VK_NS(40));
    host_line(h, VK_WR_N, true);
    assert_contains(check_of(h, "t_su")->advice, "glitch on DATA");
}
