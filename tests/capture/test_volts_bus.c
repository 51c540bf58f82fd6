/* A bus in volts. The expected times are those of the RC curves: from a to b of the way takes
 * ln((1 - a) / (1 - b)) time constants. */
#include "capture/volts_board.h"
#include "support/oscilloscope.h"

Test(volts, noisy_rc_curves_give_their_rise_and_fall_times_within_5_percent)
{
    static const double cases[][4] = {/* rate, rise, fall, noise */
                                      {25e6, 250, 120, 0.02},
                                      {100e6, 80, 40, 0.03},
                                      {100e6, 250, 60, 0.066},
                                      {500e6, 300, 20, 0.1},
                                      {50e6, 200, 100, 0}};
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        const double *c = cases[i];
        recorded *scope = scope_record(i2c(VK_NS(1003)), (rc_board){c[0], 3.3, 0, c[1], c[2]});
        outcome result = CHECK(csv_of(scope, c[3]), FAST);
        assert_status(result, 0);
        assert_contains(result.out, " 0 warnings");
        cr_assert_eq(json_array_size(transfers()), 2);
        assert_near("t_R", TO_70 * c[1], 0.05 * TO_70 * c[1]);
        assert_near("t_F", TO_70 * c[2], 0.05 * TO_70 * c[2]);
    }
}

Test(volts, intervals_run_between_the_chips_own_thresholds)
{
    assert_clean(CHECK(csv_of(good(), 0.01), "--part", "i2c-fast"));
    assert_contains(messages_of("assumption"), "VDD is taken to be the trace's high level, 3.3 V");
    assert_near("t_HIGH", 1606 - 150 * log(1 / 0.3) + 30 * log(1 / 0.7), 8);
    assert_near("t_LOW", 1606 - 30 * log(1 / 0.3) + 150 * log(1 / 0.7), 8);
    assert_near("t_SU_DAT", 803 - 150 * log(1 / 0.3) + 150 * log(1 / 0.7), 8);
    assert_near("V_IH", 3.3, 0.03);
    assert_near("V_IL", 0, 0.03);
    assert_status(CHECK(scratch("a.csv"), "--part", "vkl128"), 0); /* its V_IH is 0.8 VDD */
    assert_near("t_HIGH", 1606 - 150 * log(1 / 0.2) + 30 * log(1 / 0.8), 8);
    assert_near("t_R", TO_70 * 150, 4);
}

static traffic *three_wire(void)
{
    traffic *bus = traffic_begin(3, VK_NS(2003));
    traffic_3wire(bus, "100 0000 0001 0");
    traffic_3wire(bus, "100 0010 1001 0");
    traffic_3wire(bus, "100 0000 0011 0");
    traffic_3wire(bus, "101 000000 1010 0110");
    return bus;
}

Test(volts, three_wires_rise_from_10_to_90_percent)
{
    assert_status(CHECK(csv_of(scope_record(three_wire(), (rc_board){250e6, 3.3, 0, 40, 30}), 0.02),
                        "--part", "vk1072d"),
                  0);
    assert_contains(text_at(json_array_get(transfers(), 3), "bits"), "10100000010100110");
    assert_check("t_r", "pass");
    assert_near("t_r", 40 * log(9), 0.05 * 40 * log(9));
    assert_near("t_f", 30 * log(9), 0.05 * 30 * log(9));
    assert_near("t_CLK_high", 4006 - 40 * log(5) + 30 * log(1 / 0.8), 10);
    assert_status(CHECK(csv_of(scope_record(three_wire(), (rc_board){100e6, 3.3, 0, 70, 30}), 0.02),
                        "--part", "vk1072d"),
                  1);
    assert_check("t_r", "fail");
}

/* The rise time against its 300 ns, and the low time against its 1300 ns, on either side. */
Test(volts, near_a_limit_the_verdict_is_right_or_undecided)
{
    static const double rates[] = {5e6, 12e6, 50e6, 250e6}, shares[] = {0.75, 0.98, 1.02, 1.25};
    for (size_t i = 0; i < 16; i++) {
        double hz = rates[i / 4], share = shares[i % 4], tau = 300 * share / TO_70;
        double low = 1300 / share, step = (low + 30 * log(1 / 0.3) - tau * log(1 / 0.7)) / 2;
        traffic *bus = traffic_begin(2, llround(step * 1000));
        traffic_i2c(bus, "S 7C 55 P");
        CHECK(csv_of(scope_record(bus, (rc_board){hz, 3.3, 0, tau, 30}), 0.04), FAST);
        for (const char *const *id = NAMES("t_R", "t_LOW", NULL); *id; id++) {
            const char *right = share < 1 ? "pass" : "fail", *status = status_of(*id);
            bool clear = hz >= 50e6 && fabs(share - 1) > 0.1;
            cr_expect(strcmp(status, right) == 0 || (!clear && strcmp(status, "undecided") == 0),
                      "%s is %s at %g Hz and %g of its limit", *id, status, hz, share);
        }
    }
}

Test(volts, a_clock_of_exactly_400_khz_is_undecided)
{
    CHECK(csv_of(scope_record(i2c(VK_NS(625)), usual), 0.02), FAST);
    assert_check("f_SCL", "undecided");
    cr_assert(number_at(entry_of(chip_in(NULL), "checks", "f_SCL"), "doubt") > 0);
}

Test(volts, edges_between_two_samples_leave_the_rise_time_in_doubt)
{
    assert_status(
        CHECK(csv_of(scope_record(i2c(VK_NS(2503)), (rc_board){2e6, 3.3, 0, 5, 5}), 0.02), FAST),
        0);
    assert_check("t_R", "undecided");
    assert_check("t_LOW", "pass");
}

Test(volts, a_few_samples_a_pulse_or_coarse_steps_make_no_false_alarm)
{
    assert_status(
        CHECK(csv_of(scope_record(i2c(VK_NS(803)), (rc_board){1.5e6, 3.3, 0, 150, 30}), 0.02),
              FAST),
        0);
    cr_assert_eq(json_array_size(transfers()), 2);
    assert_clean(
        CHECK(write_scope_csv(scope_spoil(good(), 0.02, 0.16), "a.csv", "TIME,SCL,SDA"), FAST));
}

Test(volts, the_pull_up_gives_the_capacitance_and_the_pull_ups_that_would_work)
{
    rc_board board = {100e6, 3.3, 0.1, 4700 * 0.1, 30}; /* 4.7 kΩ and 100 pF */
    assert_status(
        CHECK(csv_of(scope_record(i2c(VK_NS(2003)), board), 0.02), FAST, "--pullup", "4k7"), 1);
    assert_check("t_R", "fail");
    assert_near("C_b", 100, 3);
    const json_t *ohms = json_object_get(chip_in(NULL), "pullup_ohms");
    cr_assert(fabs(number_at(ohms, "max") - 300 / TO_70 / 0.1) < 110);
    cr_assert(fabs(number_at(ohms, "min") - (3.3 - 0.4) / 3e-3) < 10);
}

Test(volts, unnamed_channels_are_told_apart_by_their_traffic)
{
    recorded *scope = good();
    scope->channels = 4;
    for (size_t i = 0; i < scope->count; i++) {
        scope->volts[3][i] = scope->volts[0][i];
        scope->volts[2][i] = i / 70 % 2 ? 3.3 : 0;
        scope->volts[0][i] = 0;
    }
    const char *path =
        write_scope_csv(scope_spoil(scope, 0.02, STEP), "a.csv", "TIME,CH1,CH2,CH3,CH4");
    outcome result = CHECK(path, FAST);
    assert_clean(result);
    assert_contains(result.out, "SCL is CH4 in volts, SDA is CH2 in volts");
    assert_contains(CHECK(path, FAST, "--sda", "2").out, "SCL is CH4");
    assert_contains(CHECK(path, FAST, "--scl", "2", "--sda", "4").out, "swapped-lines");
    result = CHECK(path, FAST, "--scl", "CH1");
    assert_status(result, 2);
    assert_contains(result.err, "CH1, which is flat at");
}

Test(volts, a_line_as_logic_goes_with_one_in_volts)
{
    recorded *scope = scope_spoil(good(), 0.02, STEP);
    for (size_t i = 0; i < scope->count; i++)
        scope->volts[0][i] = scope->volts[0][i] > 1.65;
    assert_clean(CHECK(write_scope_csv(scope, "a.csv", "TIME,SCL,SDA"), FAST));
    cr_assert_eq(json_array_size(transfers()), 2);
    assert_near("t_R", TO_70 * 150, 6);
    cr_assert_str_eq(text_at(entry_of(chip_in(NULL), "checks", "t_R"), "where"), "SDA");
}

Test(volts, the_report_draws_the_trace_and_the_waves_hold_it)
{
    assert_clean(CHECK(csv_of(good(), 0.01), FAST, "--waves"));
    const json_t *check = entry_of(chip_in(NULL), "checks", "t_R");
    const json_t *scl =
        json_array_get(json_object_get(json_object_get(check, "trace"), "channels"), 0);
    cr_assert_str_eq(text_at(scl, "name"), "SCL");
    cr_assert_eq(json_number_value(json_array_get(json_object_get(scl, "thresholds"), 1)), 2.31);
    cr_assert(json_array_size(json_object_get(scl, "v")) > 60);
    assert_contains(read_file(scratch("out/index.html")), ">2.31 V</text>");

    double rise = worst_of("t_R");
    assert_status(RUN("cp", scratch("out/waves.fst"), scratch("a.fst")), 0);
    outcome again = CHECK(scratch("a.fst"), FAST, "--analog");
    assert_clean(again);
    assert_contains(again.out, "SCL is vksim.capture.scl_volts in volts");
    assert_near("t_R", rise, 1);
}

Test(volts, the_real_tektronix_capture_reads_alike_three_ways)
{
    const char *folder = project("../shared/captures/scope");
    if (!exists(folder))
        cr_skip_test("skipped: there is no %s", folder);
    static const char *const files[][2] = {{"tek-mdo4104c-ds1307-i2c.csv.gz"},
                                           {"tek-ds1307-scl.isf", "tek-ds1307-sda.isf"},
                                           {"tek-ds1307-i2c-analog-only.sr"}};
    for (size_t i = 0; i < VK_COUNT(files); i++) {
        assert_status(CHECK("--part", "i2c-standard", text_of("%s/%s", folder, files[i][0]),
                            files[i][1] ? text_of("%s/%s", folder, files[i][1]) : "--vdd=5"),
                      0);
        assert_contains(read_file(scratch("out/transfers.jsonl")), "[37,35,33,6,19,17,33]");
        assert_check("f_SCL", "undecided");
        /* A separate script's figures, and a sample's 20 ns. */
        assert_near("t_LOW", 4906, 20);
        assert_near("t_HIGH", 4958, 20);
        assert_near("t_R", 74, 20);
        assert_near("t_F", 63, 20);
    }
    assert_status(
        CHECK(text_of("%s/mso-24lc64-sda-analog.sr", folder), "--part", "i2c-fast", "--analog"), 1);
    assert_check("t_R", "fail");
    assert_clean(CHECK(text_of("%s/dsview-protocol.dsl", folder), "--part", "i2c-fast"));
    cr_assert_eq(json_array_size(transfers()), 12);
}
