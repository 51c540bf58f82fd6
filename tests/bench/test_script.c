/* What a vector's lines do on a bench. Each expectation is shown to fail, since the shipped
 * vectors show them passing. */
#include "support/runs.h"

#include "base/error.h"

static const char *transfers(void)
{
    return read_file(scratch("vksim-out/v/transfers.jsonl"));
}

static void assert_finding(const char *text, const char *id, const char *message)
{
    assert_status(play(text), 1);
    cr_assert_str_eq(text_in(item_in("v", id), "severity"), "fail");
    assert_contains(text_in(item_in("v", id), "message"), message);
}

Test(bench, a_clock_edge_has_its_exact_time_however_long_the_run)
{
    /* 1650 ns round up to 20 clocks of 83⅓ ns; the START is two clocks after the wait. */
    assert_status(play("part vkl128\nwait 3600s\nwrite 00 00*16\nwrite C8"), 0);
    cr_assert_float_eq(worst_of("t_LOW"), 1666.667, 0.1);
    cr_assert_float_eq(worst_of("t_POR"), 3600e9 + 166.667, 0.1);
}

Test(bench, a_time_at_its_limit_still_passes_after_days)
{
    assert_status(play("part vkl128\nclock 10MHz\ntiming t_LOW=1300ns t_HIGH=1200ns\n"
                       "wait 1000000s\nwrite C0"),
                  0);
    cr_assert_eq(worst_of("t_LOW"), 1300);
}

Test(bench, timing_sets_the_masters_parameter_on_rtl_and_netlist)
{
    write_scratch("v.vec", "part vkl128\ntiming t_LOW=1250ns t_HIGH=1250ns\nwait 2ms\nwrite C0");
    assert_status(HERE("run", "v.vec", "--rtl", "--netlist"), 1);
    cr_assert_eq(worst_of("t_LOW"), 1250);
    cr_assert(json_equal(item_in("v", "t_LOW"), item_in("v.netlist", "t_LOW")));
    assert_contains(read_file(scratch("vksim-out/v.netlist/report.json")), "Yosys");
}

Test(bench, skew_delays_one_line)
{
    assert_status(play("part vk1024b\nskew data=3.3us\ncommand 01"), 0);
    cr_assert_float_eq(worst_of("t_su"), 3500 - 3300, 0.1);
}

Test(bench, a_skew_of_several_bits_loses_no_edge)
{
    assert_status(play("part vk1024b\nskew /CS=1ms wr=1ms data=1ms\ncommand 01 29 03\n"
                       "write 13 1 0*5\nexpect lit 19:0"),
                  0);
}

Test(bench, a_glitch_too_wide_to_be_filtered_breaks_the_transfer)
{
    assert_status(play(VKL128_ON "glitch scl=200ns after=4.5us\nwrite 00 FF"), 1);
    cr_assert_float_eq(worst_of("t_HIGH"), 200, 0.1);
    cr_assert_not_null(item_in("v", "no-ack"));
}

Test(bench, a_held_clock_is_waited_for)
{
    assert_status(play(VKL128_ON "hold scl=5ms after=4.5us\nwrite 00 80\nexpect lit 0:0"), 0);
}

Test(bench, a_master_that_hangs_meets_the_watchdog)
{
    assert_finding("watchdog 3ms\n" VKL128_ON "hold scl=5ms after=4.5us\nwrite 00 80", "watchdog",
                   "v.vec:8: the master has hung: it was not ready to go on for 3 ms");
    assert_contains(text_in(item_in("v", "watchdog"), "message"), "released SCL");
}

Test(bench, repeats_nest)
{
    assert_status(play(VKL128_ON "repeat 3\nwrite 00 11\nrepeat 2\nwrite 00 22\nend\nend"), 0);
    cr_assert_eq(lines_in(transfers()), 2 + 3 * (1 + 2));
}

Test(bench, start_send_and_stop_make_a_transfer_by_hand)
{
    assert_status(play(VKL128_ON
                       "start\nsend 7C 00\nwait 1ms\nsend 80\nexpect lit 0:0\nsend 80\nstop\n"
                       "expect lit 0:0 2:0"),
                  0);
    cr_assert_eq(lines_in(transfers()), 3);
}

Test(bench, restart_leaves_out_the_stop)
{
    assert_status(play(VKL128_ON "write 00\nread 00"), 0);
    cr_assert_str_eq(text_in(item_in("v", "t_SU_STA"), "status"), "not-measured");
    assert_status(play(VKL128_ON "write 00\nrestart\nread 00"), 0);
    cr_assert_str_eq(text_in(item_in("v", "t_SU_STA"), "status"), "pass");
}

Test(bench, traffic_only_to_another_address_is_no_pass)
{
    assert_status(play("part vkl128\nwait 2ms\nwrite address=3C 00 11"), 3);
    assert_status(play("part vkl128\nwait 2ms"), 3);
}

Test(bench, a_nack_in_power_on_reset_fails_only_t_por)
{
    assert_status(play("part vkl128\nexpect fail t_POR\nwrite EA\nwait 2ms\nwrite C0"), 0);
}

Test(bench, the_off_time_is_the_wait_to_the_picosecond)
{
    assert_status(play(VKL128_ON "power off\nwait 100ms\npower on\nwait 2ms\nwrite C0"), 0);
    assert_status(play(VKL128_ON "power off\nwait 99999999999ps\npower on\nwait 2ms\nwrite C0"), 1);
    cr_assert_str_eq(text_in(item_in("v", "t_OFF"), "status"), "fail");
}

Test(bench, each_expectation_can_fail)
{
    static const char *const cases[][2] = {
        {"write 00 C0\nexpect lit 0:0 5:3", "v.vec:7: the lit pixels are not those expected."},
        {"write 00 FF*16\nexpect lit none", "should be dark"},
        {"write 00 06\nexpect text \"7\"", "expected the text \"7\", but the glass shows \"1\"."},
        {"write 00 06\nwrite C0\nexpect text \"1\"", "The display is off."},
        {"expect off", "v.vec:6: expected the display to be off, but it is on."},
        {"write C0\nexpect on", "expected the display to be on, but it is off."},
        {"expect bias=2", "expected 1/2 as the bias, but it is 1/3."},
        {"expect vop=3.4V", "expected 3.4 V as the Vop, but it is 3.3 V."},
        {"expect frame=81Hz", "expected 81 Hz as the frame rate, but it is 80 Hz."},
        {"expect blink=1Hz", "expected 1 Hz as the blink rate, but it is none."},
        {"write F3 00 80\nwait 2s\nexpect blink=off", "but it is 2 Hz."},
        {"expect on_rms=1.905V", "of a lit pixel, but it is none."},
        {"expect off_rms=1.2V", "of a dark pixel, but it is 1.1 V."},
        {"write 00 12 34\nwrite 00\nread 12 35 xx 01",
         "v.vec:8: expected 35 as byte 2 of the read, but got 34 (wrong bytes: 2 of 4)."},
        {"write C8\nexpect nack", "expected a NACK"},
        {"write address=10\nexpect ack", "expected an ACK, but address 0x10 got none."},
        {"power off\nread 00", "expected data, but address 0x3E got no ACK."},
    };
    for (size_t i = 0; i < VK_COUNT(cases); i++)
        assert_finding(text_of(VKL128_ON "%s", cases[i][0]), "expectation", cases[i][1]);
    assert_finding("part vk1024b\ncommand 01 29 03\nexpect duty=3", "expectation",
                   "expected 1/3 as the duty, but it is 1/4.");
}

#define CONTROLLED                                                                                 \
    "part vkl128\npanel vkl128-7seg\nclock 2MHz\ncontroller refresh=150ms\ntext \"1\"\n"

Test(bench, the_controllers_error_port_can_be_expected)
{
    assert_finding(CONTROLLED "expect error nack", "expectation",
                   "expected 1 (a NACK) on error_o, but it is 0 (none).");

    assert_status(play(CONTROLLED "hold scl=10ms\nwait 5ms\nexpect error scl\nwait 10ms\n"
                                  "expect text \"1\"\nexpect error none"),
                  0);
}

#define SHORT_SETUP "part vk1024b\nskew data=3.45us\ncommand 01\n"

Test(bench, expect_fail_is_exact_and_the_verdict_stays_fail)
{
    assert_status(play(SHORT_SETUP "expect fail t_su"), 0);
    cr_assert_str_eq(text_in(read_json(scratch("vksim-out/v/report.json")), "verdict"), "fail");
    assert_status(play(SHORT_SETUP "expect fail t_su t_h"), 1);
    assert_status(play(SHORT_SETUP "expect fail t_h"), 1);
    assert_status(play(SHORT_SETUP "expect fail t_su\nexpect on"), 1);
}

Test(bench, a_waived_check_passes_with_its_reason)
{
    assert_status(play(SHORT_SETUP "waive t_su \"measured on 20 parts\""), 0);
    cr_assert_str_eq(text_in(item_in("v", "t_su"), "status"), "waived");
    cr_assert_str_eq(text_in(item_in("v", "t_su"), "waiver"), "measured on 20 parts");
}

Test(bench, strict_fails_a_warning_unless_it_is_expected)
{
    assert_status(play(VKL128_ON "glitch scl=40ns after=4.5us\nwrite C8"), 0);
    assert_status(HERE("run", "v.vec", "--strict"), 1);
    write_scratch("v.vec", VKL128_ON "glitch scl=40ns after=4.5us\nwrite C8\nexpect warn t_SP");
    assert_status(HERE("run", "v.vec", "--strict"), 0);
    assert_status(play(VKL128_ON "expect warn t_SP"), 1);
}
