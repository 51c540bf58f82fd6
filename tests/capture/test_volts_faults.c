/* What only volts show to be wrong with a bus, and what can be wrong with the trace itself. */
#include "capture/volts_board.h"
#include "support/oscilloscope.h"

/* SCL is low in the third clock of the first address from 16.06 to 17.67 µs, and then high. */
#define THIRD_LOW VK_NS(17100)
#define THIRD_HIGH VK_NS(18400)

Test(volts_faults, a_runt_warns_with_its_place_if_a_chip_could_see_it)
{
    recorded *scope = good();
    scope_force(scope, 0, THIRD_LOW, THIRD_LOW + VK_NS(40), 1.9);
    assert_status(CHECK(csv_of(scope, 0.02), FAST), 0);
    assert_contains(messages_of("runt"), "SCL has a runt pulse of 40 ns: it rises to 1.9");
    assert_contains(messages_of("runt"), "a write to 0x3E (transfer 1), at clock 2 of its address");
    cr_assert_eq(number_at(json_array_get(transfers(), 0), "address"), 0x3e);

    scope = good();
    scope_force(scope, 1, THIRD_LOW, THIRD_LOW + VK_NS(40), 1.5);
    assert_clean(CHECK(csv_of(scope, 0.02), FAST));
    scope_force(scope, 1, THIRD_HIGH, THIRD_HIGH + VK_NS(40), 1.5);
    CHECK(csv_of(scope, 0), FAST);
    assert_contains(messages_of("runt"), "SDA has a runt pulse of 40 ns: it falls to 1.5");
}

Test(volts_faults, a_spike_through_both_thresholds_meets_the_input_filter)
{
    recorded *scope = good();
    scope_force(scope, 0, THIRD_LOW, THIRD_LOW + VK_NS(30), 3.3);
    assert_status(CHECK(csv_of(scope, 0.02), FAST), 0);
    assert_check("t_SP", "warn");
}

Test(volts_faults, overshoot_warns_only_beyond_the_absolute_maximum)
{
    recorded *scope = good();
    scope_force(scope, 0, THIRD_HIGH, THIRD_HIGH + VK_NS(20), 3.54);
    CHECK(csv_of(scope, 0.01), "--part", "vkl128");
    cr_assert_null(finding("overshoot"));
    scope_force(scope, 0, THIRD_HIGH, THIRD_HIGH + VK_NS(20), 3.9);
    scope_force(scope, 0, THIRD_LOW, THIRD_LOW + VK_NS(20), -0.6);
    assert_status(CHECK(csv_of(scope, 0), "--part", "vkl128"), 0);
    assert_contains(messages_of("overshoot"),
                    "as much as 3.9 V, beyond the absolute maximum of 3.6 V");
    assert_contains(messages_of("overshoot"),
                    "as low as -0.6 V, beyond the absolute maximum of -0.3 V");
    assert_contains(messages_of("overshoot"), "at clock 3 of its address");
}

Test(volts_faults, one_clock_or_one_ack_that_falls_short_fails)
{
    recorded *scope = good();
    scope_force(scope, 0, VK_NS(17700), VK_NS(19400), 2.0);
    assert_status(CHECK(csv_of(scope, 0.02), FAST), 1);
    assert_near("V_IH", 2.0, 0.03);
    cr_assert_eq(number_at(json_array_get(transfers(), 0), "address"), 0x3e);

    scope = good();
    scope_force(scope, 1, VK_NS(35600), VK_NS(39000), 1.2);
    assert_status(CHECK(csv_of(scope, 0.02), FAST), 1);
    assert_check("V_IL", "fail");
    assert_near("V_IL", 1.2, 0.03);
}

Test(volts_faults, a_line_that_never_reaches_a_threshold_is_one_fault)
{
    rc_board board = {100e6, 2.4, 0, 150, 30};
    assert_status(CHECK(csv_of(scope_record(i2c(VK_NS(803)), board), 0.02), "--part", "vkl128"), 1);
    assert_check("V_IH", "fail");
    assert_check("t_HIGH", "pass");
    assert_contains(messages_of("trace"),
                    "SCL never gets clear of V_IH, which is 2.64 V: its high level is 2.");
    board = (rc_board){100e6, 3.3, 1.2, 150, 30};
    assert_status(CHECK(csv_of(scope_record(i2c(VK_NS(803)), board), 0.02), FAST), 1);
    assert_check("V_IL", "fail");
    assert_contains(messages_of("trace"), "SDA never gets clear of V_IL");
}

Test(volts_faults, clocks_too_short_for_a_weak_pull_up_blame_it_and_not_the_supply)
{
    assert_status(
        CHECK(csv_of(scope_record(i2c(VK_NS(803)), (rc_board){50e6, 3.3, 0, 1800, 30}), 0.02),
              "--part", "i2c-fast"),
        1);
    assert_check("t_R", "fail");
    assert_check("V_IH", "fail");
    assert_contains(messages_of("assumption"), "high level, 3.");
    cr_assert_null(finding("trace"));
}

Test(volts_faults, a_high_level_that_speaks_against_vdd_is_told)
{
    const char *path =
        csv_of(scope_record(i2c(VK_NS(803)), (rc_board){100e6, 5, 0, 150, 30}), 0.02);
    assert_status(CHECK(path, "--part", "vkl128"), 1);
    assert_check("V_IH", "fail");
    assert_contains(messages_of("trace"), "which speaks against a --vdd of 3.3 V");
    cr_assert_null(finding("overshoot"));
    assert_status(CHECK(path, "--part", "vkl128", "--vdd", "5"), 0);
    cr_assert_null(finding("trace"));
    CHECK(path, "--part", "vkl128", "--vdd", "4.7");
    assert_check("V_IH", "undecided");
}

static recorded *bent(recorded *scope, double gain, double offset, double top)
{
    for (int line = 0; line < 2; line++)
        for (size_t i = 0; i < scope->count; i++)
            scope->volts[line][i] = fmin(scope->volts[line][i] * gain + offset, top);
    return scope;
}

Test(volts_faults, a_spoilt_trace_gets_a_message_that_names_the_cause)
{
    assert_contains(CHECK(csv_of(bent(good(), 0.1, 0, 9), 0.002), "--part", "i2c-fast").err,
                    "a 10X probe on a channel that is set to 1X");
    assert_contains(CHECK(csv_of(bent(good(), 10, 0, 99), 0.1), "--part", "vkl128").err,
                    "a 1X probe on a channel that is set to 10X");
    assert_contains(CHECK(csv_of(good(), 0.3), FAST).err, "of noise on a swing of");

    CHECK(csv_of(bent(scope_spoil(good(), 0.03, STEP), 1, 0, 2.5), 0), "--part", "vkl128");
    assert_contains(messages_of("trace"), "SCL is clipped at 2.5 V");
    assert_check("V_IH", "undecided");

    CHECK(csv_of(bent(good(), 1, -1.5, 9), 0.02), FAST);
    assert_contains(messages_of("trace"), "AC coupled");

    recorded *scope = good();
    scope_force(scope, 1, 0, VK_SECONDS(1), 0.02);
    assert_status(CHECK(csv_of(scope, 0.02), FAST), 3);
    assert_contains(messages_of("trace"), "SDA is flat at");
}

Test(volts_faults, rounded_or_missing_times_are_told)
{
    const char *path =
        csv_of(scope_record(i2c(VK_NS(803)), (rc_board){40e6, 3.3, 0, 150, 30}), 0.02);
    write_scratch(
        "b.csv", RUN("awk", "-F,", "-vOFS=,", "NR > 1 { $1 = sprintf(\"%.8f\", $1) } 1", path).out);
    CHECK(scratch("b.csv"), FAST);
    assert_contains(messages_of("trace"),
                    "The times have lost digits: samples are from 20 ns to 30 ns");
    write_scratch("b.csv", RUN("sed", "100,139d", path).out);
    CHECK(scratch("b.csv"), FAST);
    assert_contains(messages_of("trace"), "Samples are missing for 1025 ns");
}
