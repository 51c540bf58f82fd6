/* Where a violation is said to lie, and the advice that goes with it. */
#include "support/model_host.h"

/* A write of two bytes after one that is fine. The clock `victim`, from 0, is low for 1.2 µs; 27 is
 * that of the STOP or the repeated START. */
static host *with_short_low(int victim, bool restart)
{
    host *h = host_new("vkl128");
    i2c_write(h, "C8 00 00*16");
    i2c_start(h);
    for (int clock = 0; clock < 27; clock++) {
        h->low = clock == victim ? VK_NS(1200) : VK_US(6);
        i2c_bit(h, clock % 9 == 8 || (clock < 8 && 0xA0 << clock & 0x80));
    }
    h->low = victim == 27 ? VK_NS(1200) : VK_US(6);
    if (restart)
        i2c_start(h);
    else
        i2c_stop(h);
    h->low = VK_US(6);
    if (restart)
        i2c_byte(h, 0x7C), i2c_stop(h);
    i2c_write(h, "C8");
    return h;
}

Test(places, a_violation_names_its_transfer_and_its_clock)
{
    const struct {
        int victim;
        bool restart;
        const char *spot, *advice;
    } cases[] = {{0, false, "clock 1 of its address.", "Most low times"},
                 {8, false, "the ACK of its address.", "Most low times"},
                 {9, false, "clock 1 of byte 1.", "Most low times"},
                 {18, true, "clock 1 of byte 2.", "Most low times"},
                 {26, false, "the ACK of byte 2.", "Most low times"},
                 {27, false, "its STOP.", "Only the low time before a STOP"},
                 {27, true, "the repeated START that ends it.", "before a repeated START"}};
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        const vk_check *low = check_of(with_short_low(cases[i].victim, cases[i].restart), "t_LOW");
        assert_contains(low->message,
                        text_of("It lies in a write to 0x50 (transfer 2), at %s", cases[i].spot));
        assert_contains(low->advice, cases[i].advice);
    }
}

Test(places, a_start_lies_in_its_own_transfer_and_a_spike_names_its_line)
{
    host *h = host_new("vkl128");
    h->buf = VK_US(1);
    i2c_write(h, "00 00*16");
    i2c_read(h, 1);
    host_pulse(h, VK_SDA, VK_NS(20));
    assert_contains(check_of(h, "t_BUF")->message,
                    "in a read from 0x3E (transfer 2), at its START.");
    assert_contains(h->told, "It lies in a transfer, at its START.");
    assert_contains(check_of(h, "t_SP")->message, "a spike on SDA");
    assert_contains(check_of(h, "t_SP")->message, "It lies between transfers.");
    assert_text(check_of(h, "t_LOW")->message, "");
}

Test(places, a_transfer_with_no_address_does_not_borrow_the_next_ones)
{
    host *h = host_new("vkl128");
    h->su_sto = VK_NS(500);
    i2c_start(h);
    i2c_stop(h);
    h->su_sto = VK_US(1);
    h->high = VK_NS(500);
    i2c_write(h, "C8");
    assert_contains(check_of(h, "t_SU_STO")->message, "It lies in a transfer, at its STOP.");
}

Test(places, a_finding_names_the_place_of_its_first_and_a_note_names_none)
{
    for (int times = 1; times <= 2; times++) {
        host *h = host_new("vkl128");
        i2c_write(h, "EB");
        for (int i = 0; i < times; i++)
            i2c_write(h, "C0 E0");
        assert_found(h, "unknown-command",
                     text_of("%s lies in a write to 0x3E (transfer 2), at clock 8 of byte 2.",
                             times == 1 ? "It" : "The first"));
        cr_assert_null(strstr(finding_of(h, "assumption")->message, "lies"));
        cr_assert_null(strstr(finding_of(h, "display-off")->message, "lies"));
    }
}

Test(places, on_three_wires_a_violation_names_its_frame)
{
    host *h = host_new("vk1024b");
    wire3_commands(h, "01");
    h->su1 = h->h1 = VK_NS(50);
    h->high = VK_US(3);
    wire3_commands(h, "03");
    assert_contains(check_of(h, "t_su1")->message, "in a frame (transfer 2), at its start.");
    assert_contains(check_of(h, "t_CLK_high")->message, "(transfer 2), at clock 1.");
    assert_contains(check_of(h, "t_h1")->message, "(transfer 2), at its end.");
}

Test(advice, a_short_low_time_is_told_from_a_fast_clock)
{
    const struct {
        const char *part, *advice;
        int low_ns, high_ns;
    } cases[] = {{"i2c-fast", "move some of that", 1250, 1250},
                 {"i2c-standard", "move some of that", 4000, 6000},
                 {"i2c-fast", "too fast as a whole", 1000, 1000}};
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        host *h = host_new(cases[i].part);
        h->low = VK_NS(cases[i].low_ns);
        h->high = VK_NS(cases[i].high_ns);
        i2c_write(h, "55");
        assert_contains(check_of(h, "t_LOW")->advice, cases[i].advice);
        cr_assert_null(strstr(check_of(h, "f_SCL")->advice, "Only"));
    }
    host *h = host_new("i2c-fast");
    h->high = VK_NS(600);
    i2c_start(h);
    i2c_byte(h, 0xA0);
    h->low = VK_NS(1300);
    i2c_stop(h);
    assert_contains(check_of(h, "f_SCL")->advice, "Only the clock before a STOP");
    assert_text(check_of(h, "t_LOW")->advice, "Hold SCL low longer.");
}

Test(advice, contrast_is_not_blamed_on_the_voltage_where_no_voltage_would_do)
{
    const struct {
        int duty, bias;
        double on, threshold;
        const char *for_lit, *for_dark;
    } cases[] = {{4, 3, 2, 1.2, "raise the drive", "lower the drive"},
                 {4, 3, 1.8, 1, "raise the drive", "lower the drive"},
                 {4, 3, 2, 1, "no one drive voltage", "no one drive voltage"},
                 {3, 3, 2, 1, "duty and bias first", "duty and bias first"},
                 {4, 2, 2, 1, "duty and bias first", "duty and bias first"}};
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        host *h = host_new("vkl128");
        h->config.panel = (vk_panel){.duty = cases[i].duty,
                                     .bias = cases[i].bias,
                                     .v_on = cases[i].on,
                                     .v_threshold = cases[i].threshold};
        i2c_write(h, "C8 00 80");
        assert_contains(check_of(h, "lcd_on_rms")->advice, cases[i].for_lit);
        assert_contains(check_of(h, "lcd_off_rms")->advice, cases[i].for_dark);
    }
}

Test(advice, the_boards_advice_follows_its_figures)
{
    const char *const cases[][4] = {{"host", "5V", "V_IH", "above the chip's supply"},
                                    {"host", "1.8V", "V_IH", "from one supply"},
                                    {"capacitance", "390pF", "t_R", "No pull-up suits"},
                                    {"capacitance", "100pF", "t_R", "smaller pull-up"}};
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        host *h = host_new("vkl128");
        host_set(h, "pullup", "4.7k");
        host_set(h, cases[i][0], cases[i][1]);
        i2c_write(h, "C8");
        assert_contains(check_of(h, cases[i][2])->advice, cases[i][3]);
        cr_assert(check_of(h, cases[i][2])->status == VK_FAIL);
        cr_assert_null(strstr(check_of(h, cases[i][2])->message, "lies"));
    }
}
