/* One run: its report.json, its exit code, its transfers and its folder. */
#include "support/session_host.h"

#include <locale.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>

#define OUT ((vk_session_options){.folder = "out"})

static const char *const result_files[] = {"report.json", "junit.xml",       "summary.md",
                                           "index.html",  "transfers.jsonl", "waves.fst",
                                           "waves.gtkw"};

static const char *dumped(const json_t *value)
{
    char *text = json_dumps(value, JSON_COMPACT | JSON_ENCODE_ANY | JSON_REAL_PRECISION(15));
    const char *copy = text_of("%s", text);
    free(text);
    return copy;
}

Test(report, a_check_has_limit_worst_margin_count_and_source)
{
    vkl128_run(OUT, VK_NS(1400), VK_EXIT_PASS);
    json_t *report = report_of("out"), *chip = chip_of(report, 0);
    cr_assert_eq(vk_doc_count(report, "schema"), 1);
    cr_assert_str_eq(vk_doc_text(report, "verdict"), "pass");
    assert_contains(dumped(chip), "{\"name\":\"tb.lcd\",\"part\":\"vkl128\",\"vdd\":3.3,");
    /* 23 bytes of 9 clocks, and a low before each of 3 STOPs; the first ends 1000 + 1400 ns in. */
    assert_contains(
        dumped(check_of(chip, "t_LOW")),
        "{\"id\":\"t_LOW\",\"status\":\"pass\",\"unit\":\"ns\",\"min\":1300,\"max\":null,"
        "\"worst\":1400,\"margin\":100,\"count\":210,\"violations\":0,\"at_ns\":2002400,"
        "\"source\":\"VKL128 Rev.1.3 §10.3\"");
    assert_contains(dumped(json_object_get(chip, "display")),
                    "{\"on\":true,\"duty\":4,\"bias\":3,\"vop\":3.3,");
    assert_contains(dumped(json_object_get(chip, "display")),
                    "\"v_on_rms\":1.9053,\"v_off_rms\":1.1,"
                    "\"lit\":[[0,0],[0,1],[0,2],[0,3],[2,0],[2,2],[3,1],[3,3]]");
}

Test(report, a_check_with_no_samples_has_no_figures)
{
    vkl128_run(OUT, VK_NS(1700), VK_EXIT_PASS);
    assert_contains(dumped(check_of(chip_of(report_of("out"), 0), "t_SU_STA")),
                    "\"status\":\"not-measured\",\"unit\":\"ns\",\"min\":600,\"max\":null,"
                    "\"worst\":null,\"margin\":null,\"count\":0,\"violations\":0,\"at_ns\":null");
}

Test(report, one_picosecond_beyond_a_limit_is_never_rounded_onto_it)
{
    host bus = start(OUT);
    add_chip(&bus, config_of("vkl128", "lcd"));
    bus.low = VK_NS(1300) - 1;
    bus.high = VK_NS(1200);
    light_vkl128(&bus);
    cr_assert_eq(finish(&bus), VK_EXIT_FAIL);
    json_t *chip = chip_of(report_of("out"), 0);
    assert_contains(dumped(check_of(chip, "t_LOW")), "\"worst\":1299.999,\"margin\":-0.001,");
    assert_contains(dumped(check_of(chip, "f_SCL")), "\"worst\":400000.16,\"margin\":-0.16,");
    const char *texts[] = {bus.printed, file_of("out", "summary.md"), file_of("out", "index.html"),
                           file_of("out", "junit.xml")};
    for (size_t i = 0; i < VK_COUNT(texts); i++) {
        assert_contains(texts[i], "1299.999 ns");
        assert_contains(texts[i], "400000.16 Hz");
    }
}

Test(report, a_margin_under_five_per_cent_is_tight)
{
    vkl128_run((vk_session_options){.folder = "under"}, VK_NS(1365) - 1, VK_EXIT_PASS);
    vkl128_run((vk_session_options){.folder = "on"}, VK_NS(1365), VK_EXIT_PASS);
    cr_assert(vk_doc_flag(check_of(chip_of(report_of("under"), 0), "t_LOW"), "tight"));
    cr_assert_not(vk_doc_flag(check_of(chip_of(report_of("on"), 0), "t_LOW"), "tight"));
}

Test(report, the_same_input_gives_the_same_bytes_in_any_folder)
{
    vkl128_run((vk_session_options){.folder = "a", .waves = true}, VK_NS(1250), VK_EXIT_FAIL);
    vkl128_run((vk_session_options){.folder = "b", .waves = true}, VK_NS(1250), VK_EXIT_FAIL);
    assert_status(RUN("diff", "-r", scratch("a"), scratch("b")), 0);
}

Test(report, a_locale_with_a_decimal_comma_changes_nothing)
{
    const char *source =
        write_scratch("comma", "LC_NUMERIC\ndecimal_point \",\"\n"
                               "thousands_sep \"\"\ngrouping -1\nEND LC_NUMERIC\n");
    RUN("localedef", "-c", "-i", source, scratch("xx_XX"));
    vkl128_run((vk_session_options){.folder = "a", .waves = true}, 1250500, VK_EXIT_FAIL);
    setenv("LOCPATH", scratch(""), 1);
    if (!setlocale(LC_NUMERIC, "xx_XX"))
        cr_skip_test("localedef could not make a locale");
    cr_assert_str_eq(text_of("%.1f", 1.5), "1,5");
    vkl128_run((vk_session_options){.folder = "b", .waves = true}, 1250500, VK_EXIT_FAIL);
    setlocale(LC_NUMERIC, "C");
    assert_status(RUN("diff", "-r", scratch("a"), scratch("b")), 0);
}

static vk_exit run_expecting(const char *fail, const char *warn, vk_time low, vk_time high)
{
    host bus = start(OUT);
    add_chip(&bus, config_of("vkl128", "lcd"));
    if (fail)
        vk_session_expect(bus.session, "fail", fail);
    if (warn)
        vk_session_expect(bus.session, "warn", warn);
    bus.low = low;
    bus.high = high;
    light_vkl128(&bus);
    return finish(&bus);
}

Test(verdict, an_expected_failure_exits_0_and_still_says_fail)
{
    cr_assert_eq(run_expecting("t_LOW", NULL, VK_NS(1250), VK_NS(1300)), VK_EXIT_PASS);
    cr_assert_str_eq(vk_doc_text(report_of("out"), "verdict"), "fail");
    cr_assert_str_eq(vk_doc_text(report_of("out"), "outcome"), "expected-fail");
    cr_assert_str_eq(xpath("out/junit.xml", "count(//failure)"), "0");
}

Test(verdict, an_expectation_that_is_not_met_exactly_fails)
{
    cr_assert_eq(run_expecting("t_LOW", NULL, VK_NS(1700), VK_NS(1300)), VK_EXIT_FAIL);
    assert_contains(xpath("out/junit.xml", "string(//failure)"), "t_LOW was expected to fail");
    cr_assert_eq(run_expecting("t_LOW", NULL, VK_NS(1250), VK_NS(1000)), VK_EXIT_FAIL);
    cr_assert_str_eq(xpath("out/junit.xml", "count(//testcase[@name='f_SCL']/failure)"), "1");
    cr_assert_eq(run_expecting(NULL, "t_SP", VK_NS(1700), VK_NS(1300)), VK_EXIT_FAIL);
    assert_contains(file_of("out", "index.html"), "t_SP was expected to warn");
}

Test(verdict, a_warning_is_counted_and_fails_only_when_strict)
{
    for (int strict = 0; strict < 2; strict++) {
        host bus = start((vk_session_options){.folder = "out", .strict = strict});
        add_chip(&bus, config_of("vkl128", "lcd"));
        light_vkl128(&bus);
        vk_model_finding(bus.chips[0], bus.now, "cut-off", VK_WARNING, "Doubtful.");
        cr_assert_eq(finish(&bus), strict ? VK_EXIT_FAIL : VK_EXIT_PASS);
        assert_contains(strstr(bus.printed, strict ? "\nFAIL: " : "\nPASS: "), ", 1 warning");
        cr_assert_str_eq(xpath("out/junit.xml", "string(/testsuites/@failures)"),
                         strict ? "1" : "0");
    }
}

Test(verdict, a_chip_that_nothing_reached_is_never_a_pass)
{
    host bus = start(OUT);
    add_chip(&bus, config_of("vkl128", "busy"));
    add_chip(&bus, config_of("vk1024b", "idle"));
    light_vkl128(&bus);
    cr_assert_eq(finish(&bus), VK_EXIT_EMPTY);
    cr_assert_str_eq(vk_doc_text(report_of("out"), "verdict"), "empty");
    assert_contains(bus.printed, "No transfer reached the chip \"idle\"");
    cr_assert_str_eq(xpath("out/junit.xml", "string(//testcase[failure]/@classname)"),
                     "bench.idle");
}

Test(verdict, a_run_with_no_chip_is_empty)
{
    host bus = start((vk_session_options){.folder = "out", .waves = true});
    cr_assert_eq(finish(&bus), VK_EXIT_EMPTY);
    cr_assert_str_eq(xpath("out/junit.xml", "count(//failure)"), "1");
}

Test(verdict, a_waived_check_passes_the_run_and_shows_its_reason_everywhere)
{
    host bus = start(OUT);
    vk_config *config = config_of("vkl128", "lcd");
    cr_assert(vk_config_waive(config, "t_LOW", "agreed with the vendor", &bus.error));
    add_chip(&bus, config);
    bus.low = VK_NS(1250);
    light_vkl128(&bus);
    cr_assert_eq(finish(&bus), VK_EXIT_PASS);
    json_t *check = check_of(chip_of(report_of("out"), 0), "t_LOW");
    cr_assert_str_eq(vk_doc_text(check, "status"), "waived");
    cr_assert_eq(vk_doc_number(check, "margin"), -50);
    assert_contains(bus.printed, "1 waived");
    assert_contains(bus.printed, "vendor");
    for (size_t i = 0; i < 4; i++)
        assert_contains(file_of("out", result_files[i]), "agreed with the vendor");
}

Test(transfers, each_is_a_line_with_its_time_bytes_and_meaning)
{
    host bus = start(OUT);
    add_chip(&bus, config_of("vkl128", "lcd"));
    bus.now += 50;
    I2C_WRITE(&bus, 0x3E, 0xEA, 0xBC);
    I2C_WRITE(&bus, 0x50, 0x00);
    finish(&bus);
    const char *lines = file_of("out", "transfers.jsonl");
    assert_contains(lines, "{\"t_ns\":2000000.05,\"address\":62,\"read\":false,\"acked\":true,"
                           "\"bytes\":[234,188],\"text\":\"");
    assert_contains(lines, "\"address\":80,\"read\":false,\"acked\":false,\"bytes\":[0]");
    cr_assert_eq(occurrences(lines, "\n"), 2);
}

Test(transfers, a_three_wire_frame_is_its_bits)
{
    host bus = start(OUT);
    add_chip(&bus, config_of("vk1024b", "lcd"));
    send_frame(&bus, "100 00000001 0");
    finish(&bus);
    assert_contains(file_of("out", "transfers.jsonl"),
                    "{\"t_ns\":2000000,\"bits\":\"100000000010\"");
}

Test(transfers, a_long_one_keeps_every_byte)
{
    static uint8_t bytes[20000];
    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] = (uint8_t)(i * 7);
    host bus = start(OUT);
    add_chip(&bus, config_of("i2c-fast", "bus"));
    i2c_write_bytes(&bus, 0x50, bytes, sizeof bytes);
    finish(&bus);
    const json_t *logged = json_object_get(read_json(scratch("out/transfers.jsonl")), "bytes");
    cr_assert_eq(json_array_size(logged), sizeof bytes);
    for (size_t i = 0; i < sizeof bytes; i++)
        if (vk_doc_at(logged, i) != bytes[i])
            cr_assert_fail("byte %zu", i);
}

Test(transfers, on_a_shared_bus_each_is_listed_once_under_the_chip_that_it_was_for)
{
    host bus = start(OUT);
    add_chip(&bus, config_of("vk2c24b", "left"));
    add_chip(&bus, config_of("vkl128", "right"));
    I2C_WRITE(&bus, 0x3E, 0xC0);
    I2C_WRITE(&bus, 0x3D, 0x84, 0x00);
    I2C_WRITE(&bus, 0x50, 0x00);
    finish(&bus);
    const char *expected[] = {"62 right", "61 left", "80 left"};
    const char *line = file_of("out", "transfers.jsonl");
    cr_assert_eq(occurrences(line, "\n"), 3);
    for (size_t i = 0; i < 3; i++, line = strchr(line, '\n') + 1) {
        json_t *transfer = json_loads(line, JSON_DISABLE_EOF_CHECK, NULL);
        cr_assert_str_eq(
            text_of("%lld %s", vk_doc_count(transfer, "address"), vk_doc_text(transfer, "chip")),
            expected[i]);
        json_decref(transfer);
    }
}

Test(folder, old_results_go_at_the_start_and_an_unfinished_run_leaves_nothing)
{
    vkl128_run((vk_session_options){.folder = "out", .waves = true}, VK_NS(1700), VK_EXIT_PASS);
    for (size_t i = 0; i < VK_COUNT(result_files); i++)
        cr_assert(exists(scratch(text_of("out/%s", result_files[i]))), "%s", result_files[i]);
    write_scratch("out/notes.txt", "mine");
    write_scratch("out/report.json.123.vksim-tmp", "{");
    host bus = start(OUT);
    add_chip(&bus, config_of("vkl128", "lcd"));
    light_vkl128(&bus);
    cr_assert_str_eq(RUN("ls", "-A", bus.folder).out, "notes.txt\n");
    vk_session_close(bus.session);
    fclose(bus.terminal);
    cr_assert_str_eq(RUN("ls", "-A", bus.folder).out, "notes.txt\n");
}

Test(folder, a_file_that_vksim_did_not_write_is_never_overwritten)
{
    vk_error error;
    write_scratch("out/index.html", "<h1>My site</h1>");
    cr_assert_null(vk_session_open(&(vk_session_options){.folder = scratch("out")}, &error));
    assert_contains(error.text, "index.html: vksim did not write this file");
    cr_assert_str_eq(file_of("out", "index.html"), "<h1>My site</h1>");
}

Test(folder, nor_is_one_that_came_during_the_run)
{
    host bus = start(OUT);
    add_chip(&bus, config_of("vkl128", "lcd"));
    light_vkl128(&bus);
    write_scratch("out/summary.md", "mine");
    cr_assert_eq(finish(&bus), VK_EXIT_BAD_INPUT);
    cr_assert_str_eq(RUN("ls", "-A", bus.folder).out, "summary.md\n");
    cr_assert_str_eq(file_of("out", "summary.md"), "mine");
}

Test(folder, the_input_is_spared)
{
    vk_error error;
    vkl128_run((vk_session_options){.folder = "out", .waves = true}, VK_NS(1700), VK_EXIT_PASS);
    const char *input = scratch("out/waves.fst");
    vkl128_run((vk_session_options){.folder = "out", .input = input}, VK_NS(1700), VK_EXIT_PASS);
    vk_session_options again = {.folder = scratch("out"), .input = input, .waves = true};
    cr_assert_null(vk_session_open(&again, &error));
    assert_contains(error.text, "this is the input");
    cr_assert(exists(input));
}

Test(folder, a_full_disk_gives_exit_2_and_no_report)
{
    signal(SIGXFSZ, SIG_IGN);
    for (rlim_t room = 100; room < 30000; room *= 3) {
        struct rlimit before;
        host bus = start((vk_session_options){.folder = "out", .waves = room < 1000});
        add_chip(&bus, config_of("vkl128", "lcd"));
        light_vkl128(&bus);
        getrlimit(RLIMIT_FSIZE, &before);
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){room, before.rlim_max});
        vk_exit code = finish(&bus);
        setrlimit(RLIMIT_FSIZE, &before);
        cr_assert_eq(code, VK_EXIT_BAD_INPUT, "with room for %d bytes", (int)room);
        assert_contains(bus.error.text, "cannot write");
        cr_assert_null(strstr(bus.printed, "PASS"));
        cr_assert_str_eq(RUN("ls", "-A", bus.folder).out, "");
    }
}

Test(baseline, shows_the_margins_that_shrank_even_from_the_folder_being_replaced)
{
    vkl128_run(OUT, VK_NS(1700), VK_EXIT_PASS);
    vk_session_options options = {.folder = "out", .baseline = scratch("out/report.json")};
    host bus = vkl128_run(options, VK_NS(1400), VK_EXIT_PASS);
    assert_contains(bus.printed, "t_LOW: from 400 ns to 100 ns");
    assert_contains(strstr(bus.printed, "t_LOW: from"), "f_SCL: from 66.667 kHz to 29.63 kHz");
    cr_assert_null(strstr(bus.printed, "t_HIGH: from"));
    assert_contains(file_of("out", "summary.md"), "| t_LOW |  | 400 ns | 100 ns |");
    assert_contains(file_of("out", "index.html"), "Against the baseline");
    assert_contains(vkl128_run(options, VK_NS(1400), VK_EXIT_PASS).printed, "No margin shrank");
}

Test(baseline, a_check_that_lost_its_samples_counts_as_shrunk)
{
    vkl128_run((vk_session_options){.folder = "old"}, VK_NS(1700), VK_EXIT_PASS);
    host bus = start((vk_session_options){.folder = "out", .baseline = scratch("old/report.json")});
    add_chip(&bus, config_of("vkl128", "lcd"));
    I2C_WRITE(&bus, 0x3E, 0xEA);
    finish(&bus);
    assert_contains(bus.printed, "t_BUF: from 8700 ns to not measured");
}

Test(baseline, a_file_that_is_no_report_is_refused_with_its_cause)
{
    static const char *const cases[][2] = {
        {"{\"schema\": 1,\n\"verdict\"", "bad.json:2: this is not a whole report.json"},
        {"[1, 2]", "bad.json: this is not a report.json of vksim's"},
        {"{\"schema\": 2, \"verdict\": \"pass\", \"chips\": []}", "its schema is 2"}};
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        vk_error error;
        vk_session_options options = {.baseline = write_scratch("bad.json", cases[i][0])};
        cr_assert_null(vk_session_open(&options, &error));
        assert_contains(error.text, cases[i][1]);
    }
}

Test(baseline, may_have_a_byte_order_mark)
{
    vkl128_run((vk_session_options){.folder = "old"}, VK_NS(1700), VK_EXIT_PASS);
    const char *marked =
        write_scratch("m.json", text_of("\xEF\xBB\xBF%s", file_of("old", "report.json")));
    host bus = vkl128_run((vk_session_options){.baseline = marked}, VK_NS(1400), VK_EXIT_PASS);
    assert_contains(bus.printed, "t_LOW: from 400 ns to 100 ns");
}
