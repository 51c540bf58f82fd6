/* The steps that put a master into a situation, on vksim's own masters at 12 MHz. */
#include "support/runs.h"

#define VKL "part vkl128\npowered yes\n"
#define VK10 "part vk1024b\n"

static json_int_t count_of(const char *id)
{
    json_t *list = json_object_get(read_json(scratch("vksim-out/v/report.json")), "coverage");
    for (size_t i = 0; i < json_array_size(list); i++)
        if (strcmp(text_in(json_array_get(list, i), "id"), id) == 0)
            return json_integer_value(json_object_get(json_array_get(list, i), "count"));
    return -1;
}

static const char *transfers(void)
{
    return read_file(scratch("vksim-out/v/transfers.jsonl"));
}

static double length_us(const char *text)
{
    assert_status(play(text), 0);
    json_t *chip =
        json_array_get(json_object_get(read_json(scratch("vksim-out/v/report.json")), "chips"), 0);
    return json_number_value(json_object_get(json_object_get(chip, "traffic"), "end_ns")) / 1000;
}

Test(situations, a_plain_vector_has_none)
{
    static const char *const ids[] = {"back-to-back",  "late-command", "reset",
                                      "back-pressure", "stretch",      "slow-edges",
                                      "early-answer"};
    assert_status(play(VKL "write 00 11 22\nwrite 00"), 0);
    for (size_t i = 0; i < sizeof ids / sizeof *ids; i++)
        cr_assert_eq(count_of(ids[i]), 0, "%s", ids[i]);
    cr_assert_eq(count_of("late-answer"), 4 + 2);
}

/* START, the address, one byte and STOP are four commands. A byte takes 23 µs, and its last
 * bit 2.6. */
Test(situations, pace_offers_each_command_after_its_time)
{
    double plain = length_us(VKL "write C0");
    cr_assert_float_eq(length_us(VKL "pace 0\nwrite C0"), plain, 0.1);
    cr_assert_eq(count_of("back-to-back"), 3);
    cr_assert_float_eq(length_us(VKL "pace 0 0 0 1 ms\nwrite C0"), plain + 1000 - 23.3, 1);
    cr_assert_eq(count_of("late-command"), 1);
    cr_assert_float_eq(length_us(VKL "pace 0*3 last+1ms\nwrite C0"), plain + 1000 - 2.6, 1);
    cr_assert_float_eq(length_us(VKL "pace 1ms\npace off\nwrite C0"), plain, 0.1);
}

Test(situations, the_watchdog_does_not_count_the_vectors_own_delays)
{
    assert_status(play(VKL "watchdog 1ms\npace 2ms\nstall 3ms\nstretch 0*8 2ms\nreset bit=30 "
                           "after=2ms for=2ms\nwrite C0\nwrite C0"),
                  0);
}

Test(situations, stall_keeps_each_response_waiting)
{
    double plain = length_us(VKL "write C0");
    cr_assert_float_eq(length_us(VKL "stall 0ns,100us\nwrite C0"), plain + 100, 1);
    cr_assert_eq(count_of("back-pressure"), 1);
}

/* Two bytes and the STOP have 19 clocks. */
Test(situations, stretch_holds_scl_from_when_the_master_lets_go)
{
    double plain = length_us(VKL "write C0");
    cr_assert_float_eq(length_us(VKL "stretch 10us\nwrite C0"), plain + 190, 2);
    cr_assert_eq(count_of("stretch"), 19);
    cr_assert_float_eq(worst_of("t_LOW"), 1666.667 + 10000, 0.1);
}

/* Twice the 100 ns of t_SU_DAT and the 300 ns of t_R. */
Test(situations, a_stretching_chip_has_its_bit_ready_only_just_in_time)
{
    assert_status(play(VKL "stretch 10us\nwrite 00 FF\nwrite 00\nread FF"), 0);
    cr_assert_float_eq(worst_of("t_SU_DAT"), 800, 0.1);
}

Test(situations, a_refused_byte_is_lost_and_ends_the_transfer)
{
    assert_status(play(VKL128_ON "write refuse=3 00 80 80 80\nexpect nack\nexpect lit 0:0"), 0);
    assert_contains(transfers(), "\"bytes\":[0,128,128]");
    cr_assert_eq(count_of("data-nack"), 1);
    assert_status(
        play(VKL128_ON "read refuse=0 xx\nrestart\nwrite refuse=last 00 80\nexpect lit none"), 0);
    cr_assert_eq(count_of("address-nack") * count_of("repeated-start") * count_of("data-nack"), 1);
    assert_status(play(VKL128_ON "write refuse=1 00\nexpect ack"), 1);
}

Test(situations, under_pace_a_response_is_still_held_to_its_own_line)
{
    assert_status(play(VKL "pace 0\nwrite 00 12 34\nwrite 00\nread 12 35\nwrite C0"), 1);
    assert_contains(text_in(item_in("v", "expectation"), "message"),
                    "v.vec:6: expected 35 as byte 2");
}

/* Bit 28 begins the third byte after the address. */
Test(situations, a_reset_drops_the_rest_of_its_transfer_and_nothing_else)
{
    assert_status(play(VKL128_ON "reset bit=28 after=100ns\nwrite 00 80 80 80\nrestart\nwrite 08 "
                                 "80\nwrite 10 80\nexpect lit 0:0 16:0"),
                  0);
    cr_assert_eq(count_of("reset"), 1);
    cr_assert_str_eq(text_in(item_in("v", "host-reset"), "severity"), "note");
    assert_status(play(VK10 "write 13 0*6\ncommand 01 29 03\nreset bit=15 after=1us\nwrite 13 1 1 "
                            "1\nwrite 18 1\nexpect lit 19:0 24:0"),
                  0);
    cr_assert_eq(count_of("reset"), 1);
}

Test(situations, a_reset_frees_a_chip_that_holds_sda)
{
    assert_status(play(VKL128_ON "write 00\nreset bit=12\nread 00 00\nwrite 00 80\nexpect lit 0:0"),
                  0);
}

Test(situations, the_time_after_a_reset_is_judged)
{
    assert_status(play(VKL "timing t_BUF=500ns\nreset bit=3\nwrite C0\nwrite C0"), 1);
    cr_assert_lt(worst_of("t_BUF"), 1000);
    assert_status(play(VK10 "clock 50MHz\ntiming t_CS=20ns\nreset bit=3\ncommand 01\ncommand 01"),
                  1);
    cr_assert_lt(worst_of("t_CS"), 250);
}

Test(situations, a_reset_whose_bit_never_comes_follows_the_transfer)
{
    assert_status(play(VKL "reset bit=1000 after=2us\nwrite C0\nwrite C0\nreset\nreset for=1ms"),
                  0);
    cr_assert_eq(lines_in(transfers()), 2);
    cr_assert_eq(count_of("reset"), 0);
}

Test(situations, words_cut_a_frame_and_leave_its_bits)
{
    assert_status(play(VK10 "words 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16\npace 0\nwrite 00 A*32"),
                  0);
    cr_assert_eq(count_of("every-value"), 1);
    assert_contains(transfers(), "\"bits\":\"101000000010101010101");
    assert_status(play(VK10 "words 1\nwrite 00 A*62"), 0);
    cr_assert_eq(count_of("long-transfer"), 1);
    assert_status(play(VK10 "words 1\nwrite 00 A*61"), 0);
    cr_assert_eq(count_of("long-transfer"), 0);
}

Test(situations, mistakes_are_named_with_their_line)
{
    static const char *const cases[][2] = {
        {VKL "pace", "v.vec:3: `pace` needs a list"},
        {VKL "pace 5", "v.vec:3: "},
        {VKL "stall 2s", "a stall may be 1 s at most"},
        {VKL "stretch last+1us", "v.vec:3: "},
        {VKL "words 3", "`words` is for 3-wire parts"},
        {VK10 "words 17", "from 1 to 16"},
        {VK10 "stall 0", "`stall` is for I2C parts"},
        {VKL "reset bit=3 bit=4", "bit is given twice"},
        {VKL "reset bti=3", "did you mean bit?"},
        {VKL "write refuse=2 00", "the chip cannot refuse byte 2"},
        {VKL "read refuse=1 xx", "the chip cannot refuse byte 1"},
        {VKL "controller\nreset", "this vector drives the controller"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        outcome result = play(cases[i][0]);
        assert_status(result, 2);
        assert_contains(result.err, cases[i][1]);
    }
}
