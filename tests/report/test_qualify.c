/* The design, coverage and the failures of `vksim qualify`, in each format. */
#include "support/qualified.h"
#include "support/session_host.h"

#define SUM "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"

static const char *const files[] = {"index.html", "summary.md", "junit.xml"};

Test(qualify, opens_with_the_design_and_what_the_verdict_covers)
{
    const char *printed = publish(qualify_report(NAMES("good")));
    assert_contains(printed, "Meter 3 display bus\n"
                             "  Design    my_master\n"
                             "  Revision  r7\n"
                             "  Flags     -DFAST\n"
                             "  Source    " SUM "  rtl/my.sv\n");
    assert_contains(printed, "  Part      VKL128\n"
                             "  Clocks    1.8432 MHz, 16 MHz, 27 MHz\n"
                             "  Supplies  3.3 V, 5 V\n"
                             "  Seeds     1 to 4\n"
                             "  Covers    the RTL and netlist, ");
    for (size_t i = 0; i < VK_COUNT(files); i++) {
        const char *text = file_of("out", files[i]);
        const char *const *parts =
            NAMES("Meter 3 display bus", "my_master", "r7", "rtl/my.sv", SUM, "27 MHz");
        for (; *parts; parts++)
            cr_assert(strstr(text, *parts) && strstr(text, *parts) < strstr(text, "t_LOW"),
                      "%s: %s", files[i], *parts);
    }
}

Test(qualify, tells_a_failure_once_with_its_corners_and_how_to_replay_it)
{
    const char *printed = publish(qualify_report(NAMES("good", "short", "short2")));
    assert_contains(printed,
                    "fail t_LOW in short: t_LOW is 1250 ns, 50 ns under the 1300 ns minimum.\n"
                    "    Hold SCL low longer.\n"
                    "    It also breaks f_SCL.\n"
                    "    Seen at 16 MHz, 27 MHz; 3.3 V; RTL; seeds 1 to 2, 4.\n"
                    "    To replay it:\n"
                    "      vksim run 'my out/failures/t_LOW.vec' --master rtl/my.sv --top "
                    "my_master --strict --waves --out 'my out/replay'\n"
                    "warn t_HIGH");
    assert_contains(printed, "What the master needs: no other device may stretch SCL.\n"
                             "    Seen at 1.8432 MHz; 5 V; netlist; seed 3.\n");
    cr_assert_eq(occurrences(printed, "t_LOW is"), 1);
    cr_assert_null(strstr(printed, "short2"));
    for (size_t i = 0; i < VK_COUNT(files); i++) {
        const char *text = file_of("out", files[i]);
        cr_assert_eq(occurrences(text, "Hold SCL low longer."), 1, "%s", files[i]);
        assert_contains(text, "vksim run DIR/failures/t_HIGH.vec --waves --out DIR/replay");
        assert_contains(text, "no other device may stretch SCL");
    }
    assert_contains(file_of("out", "index.html"), "clock 16MHz&#10;wait 2ms");
    cr_assert_null(strstr(file_of("out", "index.html"), "id=\"matrix\""));
    cr_assert_str_eq(xpath("out/junit.xml", "concat(count(//failure), //failure/@type)"), "1t_LOW");
}

Test(qualify, a_situation_that_never_came_about_is_no_pass)
{
    json_t *document = qualify_report(NAMES("good"));
    json_object_del(document, "failures");
    const char *printed = publish(document);
    assert_contains(printed, "\nundecided data-nack: ");
    assert_contains(printed, "\nUNDECIDED: 1 vector (1 passed), 1 situation never exercised, 1 "
                             "situation left out, 0 warnings\n");
    assert_contains(file_of("out", "index.html"),
                    "<header class=\"warn\"><b id=\"verdict\">UNDECIDED");
    assert_contains(file_of("out", "summary.md"),
                    "| repeated-start | 12 | exercised | a repeated START |\n");
    for (size_t i = 0; i < VK_COUNT(files); i++)
        assert_contains(file_of("out", files[i]), "Waived: rst_i is tied low");
    cr_assert_str_eq(
        xpath("out/junit.xml", "count(//testcase[@classname='vkl128.coverage']/skipped)"), "2");
    json_object_set_new(document, "strict", json_true());
    publish(document);
    cr_assert_str_eq(xpath("out/junit.xml", "concat(count(//failure), //failure/@type)"),
                     "1data-nack");
}

Test(qualify, vectors_that_did_not_run_or_reached_no_chip_are_told_once)
{
    const char *printed = publish(qualify_report(NAMES("broken", "idle", "broken2", "idle2")));
    assert_contains(printed, "error no-report in broken: the bench did not build\n"
                             "    It shows in 2 vectors: broken, broken2.\n");
    cr_assert_eq(occurrences(printed, "No transfer reached"), 1);
    cr_assert_str_eq(xpath("out/junit.xml", "count(//error)"), "1");
}

Test(qualify, that_fails_with_no_failures_listed_still_fails_in_junit)
{
    json_t *document = qualify_report(NAMES("short"));
    json_object_del(document, "failures");
    assert_contains(publish(document), "fail t_LOW in short: ");
    json_array_clear(json_object_get(document, "vectors"));
    publish(document);
    cr_assert_str_eq(xpath("out/junit.xml", "string(//failure/@type)"), "verdict");
}

Test(coverage, outside_qualify_is_one_line_and_changes_no_verdict)
{
    json_t *document = qualify_report(NAMES("good"));
    json_object_del(document, "qualify");
    json_object_del(document, "failures");
    const char *printed = publish(document);
    assert_contains(printed, "\nNever exercised: data-nack, reset.\n");
    assert_contains(printed, "\nPASS: ");
    assert_contains(file_of("out", "summary.md"), "\nNever exercised: data-nack, reset.\n");
    assert_contains(file_of("out", "index.html"), "<td>the chip refuses a data byte</td>");
    cr_assert_null(strstr(file_of("out", "junit.xml"), "data-nack"));
}

static void spoil_strings(json_t *value)
{
    const char *key;
    size_t index;
    json_t *member;
    json_object_foreach(value, key, member) spoil_strings(member);
    json_array_foreach(value, index, member) spoil_strings(member);
    if (json_is_string(value))
        json_string_set(value, HOSTILE "\033[2J\n<b>");
}

Test(qualify, users_text_stays_text)
{
    json_t *document = qualify_report(NAMES("good"));
    for (const char *const *key = NAMES("design", "qualify", "coverage", "failures"); *key; key++)
        spoil_strings(json_object_get(document, *key));
    cr_assert_null(strchr(publish(document), '\033'));
    cr_assert_str_eq(xpath("out/junit.xml", "count(//b)"), "0");
    cr_assert_null(strstr(file_of("out", "index.html"), "<b>&amp;"));
    /* Only the replay commands, which are code blocks, have it as it is. */
    const char *summary = file_of("out", "summary.md");
    cr_assert_eq(occurrences(summary, "\n<b>"), 0);
    cr_assert_eq(occurrences(summary, "<b>&amp;"), 4);
}
