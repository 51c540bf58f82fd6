/* What the terminal shows, the published schema, and users' names in every format. */
#include "support/qualified.h"
#include "support/session_host.h"

#include "config/panel_text.h"
#include "report/terminal.h"
#include "report/text_picture.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

static void assert_fits(const char *text)
{
    while (*text) {
        int length = (int)strcspn(text, "\n");
        const char *line = text_of("%.*s", length, text);
        cr_assert(vk_text_width(line) <= 100 || !strncmp(line, "Report: ", 8), "too wide: %s",
                  line);
        text += length + (text[length] != '\0');
    }
}

/* Runs of blanks become one, so that a test need not know the columns' widths. */
static const char *squeezed(const char *text)
{
    char *copy = (char *)text_of("%s", text), *to = copy;
    for (; *text; text++)
        if (*text != ' ' || text[1] != ' ')
            *to++ = *text;
    *to = '\0';
    return copy;
}

static vk_config *with_panel(const char *part, const char *panel)
{
    vk_error error;
    vk_config *config = config_of(part, "lcd");
    cr_assert(vk_panel_load(&config->panel, project(text_of("panels/%s.panel", panel)),
                            config->part, &error),
              "%s", error.text);
    return config;
}

Test(terminal, a_row_has_limit_worst_margin_count_verdict_and_section)
{
    host bus = vkl128_run((vk_session_options){0}, VK_NS(1250), VK_EXIT_FAIL);
    assert_contains(squeezed(bus.printed), "\n t_LOW ≥ 1300 ns 1250 ns -50 ns 210 fail §10.3\n");
    assert_contains(squeezed(bus.printed), "\n t_SU_STA ≥ 600 ns - - 0 not measured §10.3\n");
    assert_contains(bus.printed, ", 0 warnings\n");
    assert_fits(bus.printed);
    cr_assert_null(strchr(bus.printed, '\033'));
}

Test(terminal, only_the_first_few_violations_of_a_kind_are_printed_as_they_happen)
{
    host bus = vkl128_run((vk_session_options){0}, VK_NS(1250), VK_EXIT_FAIL);
    assert_contains(bus.printed, "tb.lcd (VKL128) at 2.00225 ms: t_LOW is 1250 ns, 50 ns under");
    cr_assert_leq(occurrences(bus.printed, "t_LOW is 1250 ns"), 5);
}

Test(terminal, a_suite_fits_100_columns)
{
    const char *printed;
    run_suite((vk_suite){.folder = "out"}, NAMES("3v", "5v", "short", "fault", "idle"), &printed);
    assert_fits(printed);
}

Test(terminal, colour_is_for_a_terminal_unless_no_color_is_set)
{
    vkl128_run((vk_session_options){.folder = "out"}, VK_NS(1250), VK_EXIT_FAIL);
    int screen = posix_openpt(O_RDWR | O_NOCTTY);
    if (screen < 0 || grantpt(screen) != 0 || unlockpt(screen) != 0)
        cr_skip_test("there is no pseudo-terminal");
    FILE *terminal = fdopen(open(ptsname(screen), O_WRONLY | O_NOCTTY), "w");
    setenv("TERM", "xterm", 1);
    for (int off = 0; off < 2; off++) {
        char text[1024] = "";
        setenv("NO_COLOR", off ? "1" : "", 1);
        vk_print_verdict(terminal, report_of("out"), NULL);
        for (size_t size = 0; !strstr(text, "warnings\r\n"); size = strlen(text))
            cr_assert_gt(read(screen, text + size, sizeof text - 1 - size), 0);
        assert_contains(text, off ? "\nFAIL: " : "\033[1;31mFAIL\033[0m: ");
    }
    fclose(terminal);
}

Test(glass, without_a_panel_it_is_a_grid_of_the_parts_pins)
{
    host bus = start((vk_session_options){0});
    add_chip(&bus, config_of("vk1024b", "lcd"));
    light_vk1024b(&bus);
    finish(&bus);
    assert_contains(bus.printed, "          12\n"
                                 "    SEG   901234\n"
                                 "    COM0  #.#...\n"
                                 "    COM1  #.....\n"
                                 "    COM2  #.#...\n"
                                 "    COM3  #.....\n");
}

Test(glass, with_a_panel_it_is_digits)
{
    host bus = start((vk_session_options){0});
    add_chip(&bus, with_panel("vk1024b", "vk1024b-7seg"));
    /* Two SEG pins a digit: f g e d, then a b c dp. */
    send_frame(&bus, "101 010011 0000 0110 0111 1101 1101 1010");
    send_frame(&bus, "100 00000001 0 00101001 0 00000011 0");
    finish(&bus);
    assert_contains(bus.printed, "    [      _   _  ]\n"
                                 "    [   |  _| |_  ]\n"
                                 "    [   | |_ . _| ]\n"
                                 "    text: \"12.5\"\n");
}

Test(glass, a_dark_display_shows_what_was_sent_and_what_ram_holds)
{
    host bus = start((vk_session_options){0});
    add_chip(&bus, config_of("vk1024b", "lcd"));
    send_frame(&bus, "101 010011 1111");
    finish(&bus);
    assert_contains(strstr(bus.printed, "Switched on, it would show"), "COM0  #.....");
    assert_contains(strstr(bus.printed, "What was sent"), "2 ms");
}

Test(glass, a_mismatch_is_side_by_side_and_names_the_pixels)
{
    vk_config *config = with_panel("vk1024b", "vk1024b-7seg");
    vk_pixels expected, actual;
    vk_error error;
    char text[1024];
    cr_assert(vk_panel_spell(&config->panel, "17", &expected, &error));
    cr_assert(vk_panel_spell(&config->panel, "11", &actual, &error));
    vk_draw_mismatch(config->part, &config->panel, &expected, &actual, text, sizeof text);
    cr_assert_str_eq(text, "expected          actual\n"
                           "[          _  ]   [             ]\n"
                           "[       |   | ]   [       |   | ]\n"
                           "[       |   | ]   [       |   | ]\n"
                           "should be lit (SEG:COM): 24:0");
}

Test(glass, a_wrong_text_lines_up_with_the_actual_one_and_drops_the_digits_blank_in_both)
{
    vk_config *config = with_panel("vkl128", "vkl128-7seg");
    vk_pixels actual;
    vk_error error;
    char text[1024];
    cr_assert(vk_panel_spell(&config->panel, "11 ", &actual, &error));
    vk_draw_wrong_text(config->part, &config->panel, "17", &actual, text, sizeof text);
    assert_contains(text, "expected      actual (digits 14 to 15 of 16)\n"
                          "[      _  ]   [         ]\n"
                          "[   |   | ]   [   |   | ]\n");
}

Test(glass, the_largest_mismatch_fits_a_message_and_the_screen)
{
    vk_pixels expected = {0}, actual = {.com[54] = 0x8000};
    char text[VK_MESSAGE_MAX - 200];
    for (int panel = 0; panel < 2; panel++) {
        vk_config *config =
            panel ? with_panel("vk2c24b", "vk2c24b-matrix") : config_of("vk2c24b", "");
        vk_draw_mismatch(config->part, &config->panel, &expected, &actual, text, sizeof text);
        assert_contains(text, ".#\nshould be dark (SEG:COM): 54:15");
        assert_fits(text);
    }
}

Test(names, stay_plain_text_in_every_format)
{
    host bus = start((vk_session_options){.folder = "out", .title = HOSTILE, .waves = true});
    add_chip(&bus, config_of("vkl128", HOSTILE));
    add_chip(&bus, config_of("vk1024b", "a\033[2Jb\xFF\nc"));
    vk_session_describe(bus.session, "input", HOSTILE);
    vk_session_describe(bus.session, HOSTILE, HOSTILE);
    light_vkl128(&bus);
    vk_model_finding(bus.chips[0], bus.now, "expectation", VK_FAILURE, HOSTILE "\n" HOSTILE);
    finish(&bus);

    assert_contains(bus.printed, HOSTILE ": VKL128");
    cr_assert_null(strchr(bus.printed, '\033'));
    cr_assert_str_eq(vk_doc_text(chip_of(report_of("out"), 0), "name"), HOSTILE);
    cr_assert_str_eq(xpath("out/junit.xml", "string(//testsuite/@name)"), HOSTILE);
    assert_contains(xpath("out/junit.xml", "string(//testcase[@name='expectation'])"),
                    HOSTILE "\n" HOSTILE);
    assert_contains(file_of("out", "summary.md"),
                    "## FAIL: &lt;b&gt;&amp;amp;\"q\"'\\|\\*é\\_\\[ü\\](x)\\`\n");
    cr_assert_null(strstr(file_of("out", "index.html"), "<b>&amp;"));
    assert_contains(file_of("out", "transfers.jsonl"), "\"chip\":\"<b>&amp;\\\"q\\\"");
    assert_contains(file_of("out", "waves.gtkw"), "\n-" HOSTILE ": Bus\n");
}

/* With no room for other members, the schema must name all that vksim writes. */
static void close_objects(json_t *schema)
{
    const char *key;
    json_t *value;
    json_object_foreach(schema, key, value) close_objects(value);
    if (json_object_get(schema, "properties"))
        json_object_set_new(schema, "additionalProperties", json_false());
}

static void run_everything(const char *folder)
{
    host bus = start(
        (vk_session_options){.folder = folder, .baseline = scratch("suite/short/report.json")});
    vk_config *config = with_panel("vkl128", "vkl128-7seg");
    cr_assert(vk_config_set(config, "pullup", "2.2k", &bus.error) &&
              vk_config_set(config, "capacitance", "50pF", &bus.error) &&
              vk_config_waive(config, "t_LOW", "known", &bus.error));
    add_chip(&bus, config);
    config = config_of("i2c-fast", "bus");
    config->sample_hz = 4e6;
    add_chip(&bus, config);
    add_chip(&bus, with_panel("vk2c24b", "vk2c24b-matrix"));
    vk_session_expect(bus.session, "warn", "t_SP");
    vk_session_describe(bus.session, "sample_rate", "4 MHz");
    bus.low = VK_NS(1200);
    light_vkl128(&bus);
    finish(&bus);
}

Test(schema, describes_every_member_of_real_reports_and_rejects_a_wrong_one)
{
    run_suite((vk_suite){.folder = "old"}, NAMES("good", "short"), NULL);
    run_suite((vk_suite){.folder = "suite", .baseline = scratch("old/report.json")},
              NAMES("3v", "short", "fault", "idle", "broken", "tight"), NULL);
    run_everything("run");
    publish(qualify_report(NAMES("good")));
    json_t *schema = read_json(project("docs/report.schema.json"));
    close_objects(schema);
    cr_assert_eq(json_dump_file(schema, scratch("schema.json"), 0), 0);
    assert_status(RUN_IN(scratch(""), "jsonschema", "-i", "suite/report.json", "-i",
                         "out/report.json", "-i", "run/report.json", "-i", "suite/3v/report.json",
                         "-i", "suite/fault/report.json", "-i", "suite/idle/report.json", "-i",
                         project("tests/report/schema1/report.json"), "schema.json"),
                  0);
    assert_status(RUN("sed", "-i", "s/\"not-measured\"/\"skipped\"/", scratch("run/report.json")),
                  0);
    outcome wrong = RUN_IN(scratch(""), "jsonschema", "-i", "run/report.json", "schema.json");
    assert_status(wrong, 1);
    assert_contains(wrong.err, "skipped");
}
