/* Designs of many makes. The times are those that designs.sv gives in clocks. */
#include "proving.h"

static void assert_plain_times(void)
{
    assert_proved("f_SCL", 250e3);
    assert_proved("t_LOW", 2000);
    assert_proved("t_HIGH", 2000);
    assert_proved("t_HD_STA", 1000);
    assert_proved("t_SU_STO", 2000);
    assert_proved("t_BUF", 2000);
    assert_proved("t_SU_DAT", 1000);
    assert_proved("t_HD_DAT", 1000);
    assert_proved("t_SP", 2000);
}

Test(designs, a_pass_gives_the_shortest_times_and_none_that_cannot_happen)
{
    outcome run = DESIGN("plain", "--tie", "hurry=0");
    assert_status(run, 0);
    assert_contains(run.out, "clk=clk rst=rst scl_oe=scl_low sda_oe=sda_low\n  tied   hurry=0\n"
                             "  free   go value\n");
    assert_plain_times();
    assert_is("t_SU_STA", "not-measured");
    assert_is("t_POR", "not-measured");
    assert_is("pin-not-registered", "");
    assert_is("stretch", "warn");
    assert_status(
        RUN("jsonschema", "-i", scratch("vksim-out/v/report.json"), "docs/report.schema.json"), 0);
}

Test(designs, an_input_that_is_not_tied_is_free_and_the_waves_show_it)
{
    assert_status(DESIGN("plain"), 1);
    assert_broken("t_LOW", 1000);
    assert_proved("t_HIGH", 2000);
    const char *view = read_file(scratch("vksim-out/v/waves.gtkw"));
    assert_contains(view, "t_LOW\n");
    assert_contains(view, "master.state[5:0]");
    assert_contains(view, "master.hurry");
    assert_status(HERE("check", "vksim-out/v/waves.fst", "--part", "i2c-fast", "--scl", "vksim.scl",
                       "--sda", "vksim.sda", "--out", "vksim-out/again"),
                  1);
    cr_assert_str_eq(text_in(item_in("again", "t_LOW"), "status"), "fail");
}

Test(designs, a_start_with_no_hold_time_is_no_clean_pass)
{
    assert_status(DESIGN("hasty_start", "--waive", "stretch=none", "--strict"), 1);
    assert_contains(message_of("missed-start"), "Some input makes SDA and SCL fall together");
    assert_status(DESIGN("hasty_start", "--waive", "stretch=none", "--strict", "--tie", "rush=0"),
                  0);
}

Test(designs, an_x_may_be_anything_however_it_comes_about)
{
    for (int way = 0; way < 4; way++) {
        assert_status(DESIGN("unknown", "-G", text_of("WAY=%d", way)), 1);
        assert_broken("t_LOW", 1000);
        assert_status(DESIGN("unknown", "-G", text_of("WAY=%d", way), "--tie", "pick=3"), 0);
    }
}

Test(designs, an_engine_finds_the_key_that_chance_does_not)
{
    assert_status(DESIGN("locked"), 1);
    assert_broken("t_LOW", 1000);
    assert_proved("f_SCL", 1e6 / 3);
}

Test(designs, a_reset_may_be_asynchronous_and_active_low)
{
    outcome run = DESIGN("async_low");
    assert_contains(run.out, "rst=!rst_ni");
    assert_plain_times();
}

Test(designs, initial_values_may_stand_in_for_a_reset)
{
    assert_contains(DESIGN("no_reset").out, "reset  none");
    assert_plain_times();
}

Test(designs, a_flip_flop_that_nothing_sets_may_start_at_1)
{
    assert_status(DESIGN("unset_mode"), 1);
    assert_broken("t_LOW", 1000);
    assert_contains(message_of("t_LOW"), "no initial value");
}

Test(designs, open_drain_pads_are_registered_pins)
{
    assert_status(DESIGN("pads"), 0);
    assert_plain_times();
    assert_is("pin-not-registered", "");
}

Test(designs, a_vendors_pads_drive_and_read_the_lines)
{
    assert_status(DESIGN("ice40_pads", "--strict"), 0);
    assert_plain_times();
}

Test(designs, a_pad_that_drives_a_1_is_contention)
{
    assert_status(DESIGN("pads", "-G", "PUSHES=1"), 1);
    assert_is("contention", "fail");
}

Test(designs, ports_may_be_bits_of_a_vector_and_inverted)
{
    assert_status(DESIGN("in_a_vector", "--port", "clk=ins[0]", "--port", "rst=!ins[1]", "--port",
                         "scl_oe=!outs[5]", "--port", "sda=outs[7]"),
                  0);
    assert_plain_times();
}

Test(designs, the_falling_edge_comes_half_a_clock_later)
{
    assert_status(DESIGN("both_edges"), 1);
    assert_broken("t_HD_STA", 500);
    assert_proved("t_SU_DAT", 500);
    assert_proved("t_HD_DAT", 1500);
    assert_proved("t_SU_STO", 2500);
}

Test(designs, a_divided_clock_is_followed_and_has_its_reset)
{
    assert_status(DESIGN("divided", "--clock", "8MHz"), 0);
    assert_plain_times();
}

Test(designs, a_long_wait_is_simulated_through)
{
    assert_status(DESIGN("sleepy", "--waive", "stretch=not at stake", "--time", "60min"), 0);
    assert_plain_times();
}

Test(designs, data_just_before_the_fall_is_a_negative_hold_time)
{
    assert_status(DESIGN("early_data", "--clock", "8MHz"), 1);
    assert_broken("t_HD_DAT", -125);
}

Test(designs, the_netlist_shows_a_decoded_pin)
{
    assert_status(
        DESIGN("decoded_pin", "--waive", "stretch=nothing else is on the bus", "--strict"), 1);
    assert_is("pin-not-registered", "warn");
    assert_contains(message_of("pin-not-registered"), "SCL is logic of low, on");
    assert_contains(text_in(item_in("v", "stretch"), "waiver"), "nothing else");
}

/* It acts a clock after SCL has risen, and a device may have let go at the very end of that clock.
 * So a stretch takes a clock off the high time, and off the period. */
Test(stretching, warns_on_a_part_that_never_does)
{
    assert_status(DESIGN("listens", "--clock", "1.25MHz"), 0);
    assert_proved("t_HIGH", 1600);
    assert_is("f_SCL", "warn");
    assert_contains(message_of("f_SCL"), "proved to be no worse than 312.5 kHz");
    assert_is("input-not-synchronised", "note");
    assert_is("stretch", "");
}

Test(stretching, fails_on_a_part_that_may)
{
    assert_status(DESIGN("listens", "--part", "i2c-fast", "--clock", "1.25MHz"), 1);
    assert_proved("t_HIGH", 800.001);
    assert_broken("f_SCL", 1e9 / 2400.001);
}

Test(designs, what_the_pins_do_not_depend_on_is_no_matter)
{
    assert_status(DESIGN("elsewhere"), 0);
    assert_plain_times();
}

Test(designs, reads_through_rd_are_timed)
{
    assert_status(DESIGN("reader", "--part", "ht1622", "--clock", "1.25MHz"), 1);
    assert_broken("F_RD", 78125);
    assert_broken("t_RD_low", 6400);
    assert_broken("t_RD_high", 6400);
    assert_proved("t_CLK_max", 6400);
    assert_proved("t_h1", 6400);
}

/* With 400 pF behind 2 kΩ a line takes over 1200 ns to rise to 2.64 V, and begins to within 300. */
Test(designs, a_boards_edges_shorten_the_intervals)
{
    assert_status(DESIGN("pads", "--set", "pullup=2k", "--set", "capacitance=400pF"), 1);
    assert_is("t_R", "fail");
    assert_is("t_SU_DAT", "fail");
    assert_is("t_BUF", "fail");
    assert_is("t_LOW", "pass");
}

Test(nothing_vacuous, a_reset_of_the_wrong_polarity_exits_3)
{
    assert_status(DESIGN("plain", "--port", "rst=!rst"), 3);
    assert_is("t_LOW", "not-measured");
    assert_contains(message_of("no-traffic"), "polarity");
}

Test(nothing_vacuous, so_does_an_input_that_is_tied_off)
{
    assert_status(DESIGN("plain", "--tie", "go=0"), 3);
}
