/* `vksim check` as a user runs it. */
#include "support/checked.h"
#include "support/reading.h"
#include "support/traffic.h"

/* VKL128 §8.1: reset, display on, and two bytes at address 0 with the rest of RAM cleared. */
#define SHOW "S 7C EA BC C8 P S 7C 00 F0 A5 00 00 00 00 00 00 00 00 00 00 00 00 00 00 P"
#define LIT "[[0,0],[0,1],[0,2],[0,3],[2,0],[2,2],[3,1],[3,3]]"
#define I2C NAMES("scl", "sda")

static traffic *i2c(const char *script, vk_time step)
{
    traffic *bus = traffic_begin(2, step);
    traffic_i2c(bus, script);
    return bus;
}

static const char *good_vcd(void)
{
    return write_vcd(i2c(SHOW, VK_NS(810)), "good.vcd", I2C);
}

static traffic *three_wire(void)
{
    traffic *bus = traffic_begin(3, VK_US(2));
    traffic_3wire(bus, "100 0000 0001 0");
    traffic_3wire(bus, "100 0010 1001 0");
    traffic_3wire(bus, "100 0000 0011 0");
    traffic_3wire(bus, "101 000000 1010 0110");
    return bus;
}

static void assert_shows(const char *lit)
{
    json_t *expected = json_loads(lit, 0, NULL);
    cr_assert(
        json_equal(json_object_get(json_object_get(chip_in(NULL), "display"), "lit"), expected));
    json_decref(expected);
}

static const char *run_detail(const char *key)
{
    return text_at(json_object_get(read_json(scratch("out/report.json")), "run"), key);
}

Test(check, every_format_gives_the_display_and_says_where_its_rate_is_from)
{
    const char *vcd = good_vcd();
    assert_status(RUN("vcd2fst", vcd, scratch("good.fst")), 0);
    const traffic *bus = i2c(SHOW, VK_NS(810));
    const char *const cases[][3] = {
        {vcd, "exact", "simulator"},
        {gzip_file(vcd, "good.gz"), "exact", "simulator"},
        {scratch("good.fst"), "exact", "simulator"},
        {write_sr(bus, "good.sr", 24e6), "24 MHz", "the file"},
        {write_csv(bus, "good.csv", 24e6), "24 MHz", "spacing"},
    };
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        outcome result = CHECK(cases[i][0], "--part", "vkl128");
        assert_status(result, 0);
        assert_contains(result.out, cases[i][1]);
        assert_shows(LIT);
        cr_assert_str_eq(run_detail("sample_rate"), cases[i][1]);
        assert_contains(run_detail("sample_rate_from"), cases[i][2]);
        const char *sha256 = text_of("%.64s", RUN("sha256sum", cases[i][0]).out);
        cr_assert_str_eq(run_detail("sha256"), sha256);

        assert_status(RUN("sh", "-c", "cat \"$1\" | \"$0\" check - --part vkl128 --out \"$2\"",
                          project("build/vksim"), cases[i][0], scratch("out")),
                      0);
        assert_shows(LIT);
        cr_assert_str_eq(run_detail("sha256"), sha256);
    }
}

Test(check, needs_no_other_tool_and_writes_to_vksim_out)
{
    const char *vcd = write_vcd(three_wire(), "lcd.vcd", NAMES("cs_n", "wr_n", "data"));
    assert_status(RUN_IN(scratch(""), "env", "PATH=/nowhere", project("build/vksim"), "check", vcd,
                         "--part", "vk1072d", "--waves"),
                  0);
    cr_assert(exists(scratch("vksim-out/report.json")) && exists(scratch("vksim-out/waves.fst")));
}

/* t_LOW is two steps against a minimum of 1300 ns, and a sample is 100 ns. */
Test(check, a_sampled_interval_is_known_to_one_sample)
{
    static const struct {
        int step_ns, exit_code, strict_exit_code;
        const char *status;
    } cases[] = {{700, 0, 0, "pass"}, {600, 0, 1, "undecided"}, {550, 1, 1, "fail"}};
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        const traffic *bus = i2c("S 7C 55 P", VK_NS(cases[i].step_ns));
        const char *sr = write_sr(bus, "a.sr", 10e6);
        assert_status(CHECK(sr, "--part", "i2c-fast"), cases[i].exit_code);
        cr_assert_str_eq(status_of("t_LOW"), cases[i].status);
        assert_status(CHECK(sr, "--part", "i2c-fast", "--strict"), cases[i].strict_exit_code);
        CHECK(write_vcd(bus, "a.vcd", I2C), "--part", "i2c-fast", "--samplerate", "10MHz");
        cr_assert_str_eq(status_of("t_LOW"), cases[i].status);
    }
    assert_status(CHECK(write_vcd(i2c("S 7C P", VK_NS(650)), "a.vcd", I2C), "--part", "i2c-fast"),
                  0);
    cr_assert_str_eq(status_of("t_LOW"), "pass", "a simulator's dump is exact");
}

Test(check, generic_parts_have_their_own_limits_and_any_address)
{
    const char *vcd = write_vcd(i2c("S A0 01 P", VK_NS(800)), "a.vcd", I2C);
    assert_status(CHECK(vcd, "--part", "i2c-fast"), 0);
    assert_status(CHECK(vcd, "--part", "i2c-standard"), 1);
    assert_status(CHECK(vcd, "--part", "vkl128"), 3);
}

Test(check, an_x_in_a_transfer_a_missing_ack_and_wrong_read_data_fail)
{
    traffic *bus = i2c(SHOW, VK_NS(800));
    bus->edges[30].pins |= VK_UNKNOWN(VK_SDA);
    assert_status(CHECK(write_vcd(bus, "a.vcd", I2C), "--part", "vkl128"), 1);
    cr_assert_str_eq(text_at(finding("unknown-level"), "severity"), "fail");

    assert_status(CHECK(write_vcd(i2c("S 7Cn P", VK_NS(800)), "a.vcd", I2C), "--part", "vkl128"),
                  1);
    cr_assert_str_eq(text_at(finding("no-ack"), "severity"), "fail");

    bus = i2c(SHOW " S 7C 00 P S 7D F0 A5n P", VK_NS(700));
    assert_status(CHECK(write_vcd(bus, "a.vcd", I2C), "--part", "vkl128"), 0);
    cr_assert_eq(number_at(entry_of(chip_in(NULL), "checks", "t_AA"), "worst"), 700);
    bus = i2c(SHOW " S 7C 00 P S 7D F0 A4n P", VK_NS(700));
    assert_status(CHECK(write_vcd(bus, "a.vcd", I2C), "--part", "vkl128"), 1);
    cr_assert_str_eq(text_at(finding("read-mismatch"), "severity"), "fail");
}

Test(check, a_capture_after_the_set_up_says_what_it_never_saw)
{
    const char *vcd = write_vcd(i2c("S 7C 00 F0 A5 P", VK_NS(800)), "a.vcd", I2C);
    assert_status(CHECK(vcd, "--part", "vkl128"), 0);
    cr_assert(finding("never-seen"));
    assert_status(CHECK(vcd, "--part", "vkl128", "--assume-on"), 0);
    assert_shows(LIT);
}

Test(check, a_capture_may_begin_and_end_in_mid_transfer)
{
    traffic *bus = i2c("S 7C 00 12 34 56 P " SHOW " S 7C 1E 00 P", VK_NS(800));
    memmove(bus->edges, bus->edges + 20, (bus->count -= 20) * sizeof *bus->edges);
    bus->count -= 12;
    assert_status(CHECK(write_vcd(bus, "a.vcd", I2C), "--part", "vkl128"), 0);
    assert_shows(LIT);
    cr_assert(finding("mid-transfer"));
}

Test(check, power_on_is_unknown_unless_given_in_the_files_time)
{
    const char *vcd = good_vcd(); /* its first START is at 8.1 µs, and t_POR is 1 ms */
    CHECK(vcd, "--part", "vkl128");
    cr_assert_str_eq(status_of("t_POR"), "not-measured");
    assert_status(CHECK(vcd, "--part", "vkl128", "--power-on", "0"), 1);
    cr_assert_str_eq(status_of("t_POR"), "fail");
    assert_status(CHECK(vcd, "--part", "vkl128", "--power-on", "-1ms"), 0);
    cr_assert_eq(number_at(entry_of(chip_in(NULL), "checks", "t_POR"), "worst"), 1008100);

    const char *csv = write_scratch("a.csv", "Time [s],SCL,SDA\n-0.005,1,1\n-0.001,1,0\n0,0,0\n");
    CHECK(csv, "--part", "vkl128", "--samplerate", "1MHz", "--power-on=-4ms");
    cr_assert_eq(number_at(entry_of(chip_in(NULL), "checks", "t_POR"), "worst"), 3000000);
}

Test(check, swapped_lines_are_named_with_the_flags_that_mend_them)
{
    outcome result =
        CHECK(write_vcd(i2c(SHOW, VK_NS(800)), "a.vcd", NAMES("sda", "scl")), "--part", "vkl128");
    cr_assert(result.status == 1 || result.status == 3);
    assert_contains(result.out, "SCL and SDA seem to be swapped");
    assert_contains(text_at(finding("swapped-lines"), "message"), "--scl tb.sda --sda tb.scl");

    static const char *const orders[][4] = {
        {"cs", "data", "wr", "--cs tb.cs --wr tb.data --data tb.wr"},
        {"wr", "cs", "data", "--cs tb.wr --wr tb.cs --data tb.data"},
        {"data", "wr", "cs", "--cs tb.data --wr tb.wr --data tb.cs"},
        {"wr", "data", "cs", "--cs tb.wr --wr tb.data --data tb.cs"},
    };
    for (size_t i = 0; i < VK_COUNT(orders); i++) {
        result = CHECK(write_vcd(three_wire(), "a.vcd", orders[i]), "--part", "vk1072d");
        cr_assert(result.status == 1 || result.status == 3);
        assert_contains(text_at(finding("swapped-lines"), "message"), orders[i][3]);
    }
    CHECK(good_vcd(), "--part", "vk2c24b");
    cr_assert_null(finding("swapped-lines"), "another address is no swap");
}

Test(check, an_idle_bus_is_never_a_pass)
{
    assert_status(CHECK(write_vcd(i2c("", VK_NS(800)), "a.vcd", I2C), "--part", "i2c-fast"), 3);
    assert_status(CHECK(write_csv(i2c("", VK_NS(800)), "a.csv", 1e6), "--part", "vkl128"), 3);
}

Test(check, a_cut_off_dump_warns_which_strict_fails_and_a_waiver_accepts)
{
    const char *cut = write_scratch("cut.vcd", text_of("%s#1", read_file(good_vcd())));
    outcome result = CHECK(cut, "--part", "i2c-fast");
    assert_status(result, 0);
    assert_contains(result.out, "cut off in line");
    assert_status(CHECK(cut, "--part", "i2c-fast", "--strict"), 1);
    assert_status(CHECK(cut, "--part", "i2c-fast", "--strict", "--waive", "cut-off=killed"), 0);
}

Test(check, a_panel_and_a_baseline_are_used)
{
    const char *vcd = good_vcd();
    assert_status(CHECK(vcd, "--part", "vkl128", "--panel", "vkl128-7seg"), 0);
    cr_assert_str_eq(status_of("lcd_bias"), "pass");
    assert_status(CHECK(vcd, "--part", "vkl128", "--panel", "duty=4 bias=2"), 1);
    cr_assert_str_eq(status_of("lcd_bias"), "fail");
    outcome result = CHECK(vcd, "--part", "vkl128", "--baseline", scratch("out/report.json"));
    assert_contains(result.out, "baseline");
}

Test(check, a_mistake_is_explained_and_leaves_no_older_report)
{
    const char *vcd = good_vcd(),
               *late = write_scratch("late.vcd", text_of("%s#1\n", read_file(vcd)));
    const char *const cases[][4] = {
        {late, "--part=vkl128", "--strict", "time runs backwards"},
        {"absent.sr", "--part=vkl128", "--strict", "absent.sr: cannot open it"},
        {vcd, "--strict", "--strict", "as in --part vkl128"},
        {vcd, "--part=vkl12", "--strict", "did you mean vkl128?"},
        {vcd, "--part=vkl128", "--cs=D0", "--cs does not go with vkl128"},
        {vcd, "--part=vkl128", "--samplerate=0", "--samplerate: "},
        {vcd, "--part=vkl128", "--vdd=lots", "--vdd: "},
        {vcd, "--part=vkl128", "--power-on=5", "--power-on: "},
        {vcd, "--part=vkl128", "--waive=t_LOW", "--waive needs a reason"},
        {vcd, "--part=vkl128", "--waive=t_LOV=old", "did you mean t_LOW?"},
        {vcd, "--part=vkl128", "--panel=absent.panel", "absent.panel"},
        {vcd, "--part=vkl128", "other.vcd", "one capture"},
    };
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        assert_status(CHECK(vcd, "--part", "vkl128"), 0);
        outcome result = CHECK(cases[i][0], cases[i][1], cases[i][2]);
        assert_status(result, 2);
        assert_contains(result.err, cases[i][3]);
        cr_assert_str_empty(RUN("ls", "-A", scratch("out")).out);
    }
}

Test(check, its_own_waves_open_without_flags_and_survive_being_checked)
{
    assert_status(CHECK(good_vcd(), "--part", "vkl128", "--waves"), 0);
    assert_status(CHECK(scratch("out/waves.fst"), "--part", "vkl128"), 0);
    assert_shows(LIT);
    cr_assert(exists(scratch("out/waves.fst")));
}

Test(check, no_skip_changes_no_result_file)
{
    static const char *const files[] = {"report.json", "transfers.jsonl", "junit.xml"};
    const traffic *bus = i2c(SHOW, VK_NS(630));
    const char *const inputs[] = {write_sr(bus, "a.sr", 48e6), write_csv(bus, "a.csv", 48e6),
                                  write_vcd(bus, "a.vcd", I2C)};
    for (size_t i = 0; i < VK_COUNT(inputs); i++) {
        assert_status(CHECK(inputs[i], "--part", "vkl128"), 1);
        assert_status(
            VKSIM("check", inputs[i], "--part", "vkl128", "--no-skip", "--out", scratch("slow")),
            1);
        for (size_t n = 0; n < VK_COUNT(files); n++)
            cr_assert_str_eq(read_file(text_of("%s/%s", scratch("out"), files[n])),
                             read_file(text_of("%s/%s", scratch("slow"), files[n])));
    }
}

Test(check, the_waves_of_a_sampled_capture_stay_sampled)
{
    CHECK(write_sr(i2c(SHOW, VK_NS(650)), "a.sr", 10e6), "--part", "vkl128", "--waves");
    CHECK(scratch("out/waves.fst"), "--part", "vkl128");
    cr_assert_str_eq(status_of("t_LOW"), "undecided");
}

Test(check, a_slow_read_shows_progress_on_a_terminal_only)
{
    const char *pipeline = "(head -c 600 good.vcd; sleep 1; tail -c +601 good.vcd) | "
                           "\"$VKSIM\" check - --part vkl128";
    good_vcd();
    const char *vksim = text_of("VKSIM=%s", project("build/vksim"));
    assert_contains(RUN_IN(scratch(""), "env", vksim, "script", "-qc", pipeline, "/dev/null").out,
                    "reading: ");
    cr_assert_str_empty(RUN_IN(scratch(""), "env", vksim, "sh", "-c", pipeline).err);
}

Test(check, a_described_board_adds_its_checks)
{
    assert_status(
        CHECK(good_vcd(), "--part", "vkl128", "--pullup", "2k2", "--capacitance", "100pF"), 0);
    outcome result = CHECK(good_vcd(), "--part", "vkl128", "--pullup", "10k", "--capacitance",
                           "200pF", "--host", "2.5V");
    assert_status(result, 1);
    assert_contains(result.out, "fail t_R");
    assert_contains(result.out, "fail V_IH");
}
