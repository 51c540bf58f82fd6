/* A bus in volts, from the file to the report. What is measured on it is tested in tests/volts. */
#include "capture/volts_board.h"
#include "support/oscilloscope.h"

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

/* A second pair of channels has two of the bus's nine transfers, or three. */
Test(volts, unnamed_channels_are_refused_unless_one_pair_makes_far_more_sense)
{
    traffic *bus = traffic_begin(2, VK_NS(803));
    vk_time ends[9];
    for (size_t n = 0; n < VK_COUNT(ends); ends[n++] = bus->now)
        traffic_i2c(bus, "S 7C 00 P");
    for (int close = 0; close < 2; close++) {
        recorded *scope = scope_record(bus, (rc_board){10e6, 3.3, 0, 150, 30});
        memcpy(scope->volts[2], scope->volts[0], 2 * sizeof scope->volts[0]);
        scope->channels = 4;
        for (int channel = 2; channel < 4; channel++)
            for (size_t i = 0; i < scope->count; i++)
                scope->volts[channel][i] = (vk_time)i * VK_NS(100) < ends[close ? 2 : 1]
                                               ? scope->volts[channel - 2][i + 23]
                                               : 3.3;
        outcome result = CHECK(
            write_scope_csv(scope_spoil(scope, 0.02, STEP), "a.csv", "TIME,CH1,CH2,CH3,CH4"), FAST);
        assert_contains(close ? result.err : result.out,
                        close ? "more than one pair carries I2C" : "SCL is CH1");
    }
}

Test(volts, a_line_that_is_there_both_ways_shows_how_far_the_volts_lag)
{
    recorded *scope = scope_spoil(good(), 0.02, STEP);
    scope->channels = 3;
    scope->count -= 120;
    memcpy(scope->volts[2], scope->volts[0], sizeof scope->volts[0]);
    for (size_t i = 0; i < scope->count; i++)
        for (int line = 0; line < 2; line++)
            scope->volts[line][i] = scope->volts[line][i + 120] > 1.65;
    const char *path = write_scope_csv(scope, "a.csv", "TIME,SCL,SDA,SCL analog");
    assert_clean(CHECK(path, FAST));
    outcome result = CHECK(path, FAST, "--analog");
    assert_status(result, 0);
    assert_contains(result.out, "SCL is SCL analog in volts, SDA is SDA.");
    assert_contains(messages_of("trace"), "behind the logic ones");

    scope = scope_spoil(good(), 0.02, STEP);
    scope->count -= 120;
    scope->channels = 3;
    for (size_t i = 0; i < scope->count; i++)
        scope->volts[2][i] = scope->volts[0][i + 120] > 1.65;
    result = CHECK(write_scope_csv(scope, "a.csv", "TIME,SCL analog,SDA,SCL"), FAST);
    assert_status(result, 0);
    assert_contains(result.out, "SCL is SCL, SDA is SDA in volts.");
    assert_contains(messages_of("trace"), "behind the logic ones");
}

Test(volts, rounded_or_missing_times_are_told)
{
    const char *path =
        csv_of(scope_record(i2c(VK_NS(803)), (rc_board){40e6, 3.3, 0, 150, 30}), 0.02);
    write_scratch(
        "b.csv", RUN("awk", "-F,", "-vOFS=,", "NR > 1 { $1 = sprintf(\"%.8f\", $1) } 1", path).out);
    assert_contains(CHECK(scratch("b.csv"), FAST).out, "Sample rate: 40 MHz");
    assert_contains(messages_of("trace"),
                    "The times have lost digits: samples are from 20 ns to 30 ns");
    write_scratch("b.csv", RUN("sed", "100,139d; 900,939d", path).out);
    assert_contains(CHECK(scratch("b.csv"), FAST).out, "Sample rate: 40 MHz");
    assert_contains(messages_of("trace"), "Samples are missing for 2050 ns, in 2 gaps");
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
