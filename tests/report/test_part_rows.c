/* A suite in one row a part. */
#include "support/runs.h"
#include "support/session_host.h"

#include "report/part_rows.h"
#include "report/terminal.h"

static const char *row_of(const json_t *rows, size_t index)
{
    const json_t *row = json_array_get(json_object_get(rows, "list"), index);
    return text_of("%s|%lld|%s|%s", vk_doc_text(row, "title"), vk_doc_count(row, "runs"),
                   vk_doc_text(row, "verdict"), vk_doc_text(row, "tightest"));
}

Test(part_rows, stand_first_in_each_format_with_the_worst_of_a_parts_runs)
{
    const char *printed;
    run_suite((vk_suite){.folder = "out"}, NAMES("good", "short", "fault", "3v", "5v"), &printed);
    json_t *rows = vk_part_rows(report_of("out"));
    assert_contains(row_of(rows, 0), "VK1024B|2|pass|");
    cr_assert_str_eq(row_of(rows, 1), "VKL128|3|fail|t_LOW -50 ns (-3.8 %), fail");
    assert_contains(vk_doc_text(json_array_get(json_object_get(rows, "list"), 1), "not_measured"),
                    "t_SU_STA, t_AA");
    json_decref(rows);
    cr_assert(strstr(printed, "tightest margin") &&
              strstr(printed, "tightest margin") < strstr(printed, "  check  "));
    assert_contains(file_of("out", "summary.md"),
                    "| VKL128 | 3 | fail | t_LOW -50 ns (-3.8 %), fail |");
    const char *page = file_of("out", "index.html");
    cr_assert(strstr(page, "id=\"parts\"") &&
              strstr(page, "id=\"parts\"") < strstr(page, "What failed"));
}

static const char *tightest_of(const char *const *names)
{
    run_suite((vk_suite){.folder = "out"}, names, NULL);
    json_t *rows = vk_part_rows(report_of("out"));
    const char *tightest = text_of("%s", vk_doc_text(vk_doc_item(rows, "list", 0), "tightest"));
    json_decref(rows);
    return tightest;
}

Test(part_rows, a_supply_that_the_vector_chose_is_not_the_tightest_margin)
{
    /* 5 V is within 4 % of the VK1024B's 5.2 V. */
    cr_assert_null(strstr(tightest_of(NAMES("5v", "good")), "VDD"));
    cr_assert(vk_doc_flag(check_of(chip_of(report_of("out"), 0), "VDD"), "tight"));
}

Test(part_rows, nor_is_a_time_that_it_set_which_hides_no_other_vectors)
{
    write_scratch("v/own.vec", "part vkl128\nwait 2ms\nwrite C0");
    write_scratch("v/set.vec",
                  "part vkl128\ntiming t_LOW=1330ns t_HIGH=1160ns\nwait 2ms\nwrite C0");
    write_scratch("v/late.vec", "part vkl128\nt_aa 1564ns\nwait 2ms\nwrite C0");
    assert_status(HERE("run", "v", "--out", "out"), 0);
    json_t *chip = chip_of(report_of("out"), 0), *tightest = json_object_get(chip, "tightest");
    cr_assert_str_eq(vk_doc_text(check_of(chip, "f_SCL"), "vector"), "v/set");
    cr_assert_str_eq(vk_doc_text(tightest, "id"), "f_SCL");
    cr_assert_float_eq(vk_doc_number(tightest, "worst"), 375000, 1);
}

Test(part_rows, one_part_keeps_its_table_alone)
{
    const char *printed;
    run_suite((vk_suite){.folder = "out"}, NAMES("3v", "5v"), &printed);
    cr_assert(!strstr(printed, "tightest margin") && strstr(printed, "  check  "));
}

/* A run with no check broken, as when only an expectation or a finding is at fault. */
static json_t *run_on(const char *part, const char *outcome, const char *severity)
{
    return json_pack("{ss ss s[{ss s[{ss}]}]}", "name", part, "outcome", outcome, "chips", "part",
                     part, "findings", "severity", severity);
}

Test(part_rows, many_parts_keep_their_order_and_say_what_they_borrow)
{
    char text[4096] = "";
    json_t *suite = json_pack(
        "{s[ooooooo] s[{ss ss}]}", "vectors", run_on("vkl144", "pass", "note"),
        run_on("vkl060", "pass", "warn"), run_on("ht1621", "fail", "note"),
        run_on("ht1621", "pass", "note"), run_on("vkl128", "empty", "note"),
        run_on("pcf8576", "expected-fail", "fail"), run_on("vkl128", "expected-fail", "fail"),
        "skipped", "name", "a/b", "reason", "it needs more");
    json_t *rows = vk_part_rows(suite);
    static const char *const expected[] = {"VKL128|2|empty|-", "HT1621|2|fail|-",
                                           "VKL060*|1|pass, 1 warning|-", "VKL144*|1|pass|-",
                                           "PCF8576|1|expected fail|-"};
    for (size_t i = 0; i < VK_COUNT(expected); i++)
        cr_assert_str_eq(row_of(rows, i), expected[i]);
    FILE *out = fmemopen(text, sizeof text - 1, "w");
    vk_print_details(out, suite, NULL);
    fclose(out);
    assert_contains(text, "* Limits borrowed from VKL128 Rev.1.3: VKL060, VKL144\n  Each part's "
                          "table is in index.html");
    assert_contains(text, "skipped a/b: it needs more\n");
    json_decref(rows);
    json_decref(suite);
}
