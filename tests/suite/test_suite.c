/* Many vectors: the headline table, the suite's folder, and the merge of shards. */
#include "support/session_host.h"

#include <stdlib.h>
#include <unistd.h>

#define OUT ((vk_suite){.folder = "out"})
#define MIXED NAMES("a/good", "a/tight", "b/3v", "b/5v", "faults/fault", "short")

Test(suite, the_headline_is_the_worst_of_all_vectors_but_the_expected_failures)
{
    const char *printed;
    cr_assert_eq(run_suite(OUT, NAMES("good", "tight", "fault"), &printed), VK_EXIT_PASS);
    json_t *check = check_of(chip_of(report_of("out"), 0), "t_LOW");
    cr_assert_eq(vk_doc_number(check, "worst"), 1310);
    cr_assert_str_eq(vk_doc_text(check, "vector"), "tight");
    cr_assert_eq(vk_doc_count(check, "count"), 2 * 210);
    double binned = 0;
    VK_EACH (bin, check, "histogram")
        binned += vk_doc_at(bin, 2);
    cr_assert_eq(binned, 2 * 210);
    assert_contains(printed, "PASS: 3 vectors (2 passed, 1 failed as expected), 0 warnings");
    cr_assert_null(strstr(printed, "-50 ns"));
    assert_contains(strstr(file_of("out", "index.html"), "Expected failures"), "fault/index.html");
}

Test(suite, a_three_wire_part_has_a_table_for_each_supply_column)
{
    const char *printed;
    cr_assert_eq(run_suite(OUT, NAMES("5v", "good", "3v"), &printed), VK_EXIT_PASS);
    json_t *report = report_of("out");
    cr_assert_eq(vk_doc_size(report, "chips"), 3);
    cr_assert_eq(vk_doc_number(check_of(chip_of(report, 0), "t_CLK_low"), "margin"), 4000 - 3340);
    cr_assert_eq(vk_doc_number(check_of(chip_of(report, 1), "t_CLK_low"), "margin"), 4000 - 1670);
    assert_contains(strstr(printed, "VK1024B at 3.3 V"), "VK1024B at 5 V");
}

Test(suite, a_real_failure_is_named_and_reaches_the_headline)
{
    const char *printed;
    cr_assert_eq(run_suite(OUT, MIXED, &printed), VK_EXIT_FAIL);
    assert_contains(printed, "t_LOW in short: ");
    cr_assert_null(strstr(printed, "t_LOW in faults"));
    cr_assert_str_eq(vk_doc_text(check_of(chip_of(report_of("out"), 2), "t_LOW"), "status"),
                     "fail");
    cr_assert_str_eq(xpath("out/junit.xml", "string(//testcase[failure]/@classname)"), "short");
    cr_assert_str_eq(xpath("out/junit.xml", "count(//testcase[@name='t_LOW'])"), "4");
    cr_assert_str_eq(xpath("out/junit.xml", "/testsuites/@tests = count(//testcase)"), "true");
    cr_assert_str_eq(xpath("out/junit.xml", "sum(//testsuite/@skipped) = count(//skipped)"),
                     "true");
}

Test(suite, a_vector_that_reached_no_chip_gives_exit_3_unless_another_failed)
{
    cr_assert_eq(run_suite(OUT, NAMES("good", "idle"), NULL), VK_EXIT_EMPTY);
    cr_assert_str_eq(vk_doc_text(report_of("out"), "verdict"), "empty");
    cr_assert_eq(run_suite(OUT, NAMES("short", "idle"), NULL), VK_EXIT_FAIL);
}

Test(suite, a_vector_with_no_report_is_an_error)
{
    const char *printed;
    cr_assert_eq(run_suite(OUT, NAMES("good", "broken"), &printed), VK_EXIT_BAD_INPUT);
    assert_contains(printed, "in broken: the bench did not build");
    cr_assert_str_eq(vk_doc_text(report_of("out"), "verdict"), "fail");
    cr_assert_str_eq(xpath("out/junit.xml", "string(/testsuites/@errors)"), "1");
}

Test(suite, one_vector_shows_its_own_table_and_glass)
{
    const char *printed;
    cr_assert_eq(run_suite(OUT, NAMES("good"), &printed), VK_EXIT_PASS);
    assert_contains(printed, "COM0  #.#.....");
    assert_contains(printed, "out/good/index.html");
}

Test(suite, a_new_run_removes_the_old_vectors_and_keeps_the_users_files)
{
    run_suite(OUT, NAMES("a/good", "b/good"), NULL);
    write_scratch("out/b/good/notes.txt", "mine");
    run_suite(OUT, NAMES("good"), NULL);
    cr_assert_str_eq(RUN("ls", "-A", scratch("out")).out,
                     "b\ngood\nindex.html\njunit.xml\nreport.json\nsummary.md\n");
    cr_assert_str_eq(RUN("ls", "-A", scratch("out/b/good")).out, "notes.txt\n");
}

Test(suite, a_run_cut_short_leaves_no_report_and_loses_no_baseline)
{
    vk_error error;
    const char *printed, *baseline = scratch("out/report.json");
    run_suite(OUT, NAMES("good", "3v"), NULL);
    vk_suite_entry entry = {"other", "", true, .status = VK_EXIT_PASS};
    vk_suite cut = {.folder = scratch("out"), .baseline = baseline, .entries = &entry, .count = 1};
    static vk_claim claim;
    cr_assert(vk_suite_begin(&cut, &claim, &error), "%s", error.text);
    play_vector("out", "other");
    close(claim.lock); /* as the end of its process would */
    cr_assert_str_eq(RUN("ls", scratch("out")).out, "other\n");

    run_suite((vk_suite){.folder = "out", .baseline = baseline}, NAMES("good", "3v"), &printed);
    assert_contains(printed, "No margin shrank");
    cr_assert_not(exists(scratch("out/other")));
}

Test(suite, a_verdict_is_that_of_the_vectors_process_whatever_lies_in_its_folder)
{
    static const struct {
        const char *on_disk;
        vk_exit process, run;
    } cases[] = {{"good", VK_EXIT_FAIL, VK_EXIT_FAIL},
                 {"good", VK_EXIT_EMPTY, VK_EXIT_BAD_INPUT},
                 {"short", VK_EXIT_PASS, VK_EXIT_BAD_INPUT}};
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        vk_error error;
        vk_claim claim;
        vk_suite_entry entry = {cases[i].on_disk, "", true, .status = cases[i].process};
        vk_suite suite = {.folder = scratch("out"), .entries = &entry, .count = 1};
        cr_assert(vk_suite_begin(&suite, &claim, &error), "%s", error.text);
        play_vector("out", cases[i].on_disk);
        cr_assert_eq(vk_suite_finish(&suite, &claim, &error), cases[i].run);
        assert_contains(file_of("out", "junit.xml"), "its report.json has been replaced");
    }
}

Test(suite, a_name_in_an_old_report_cannot_clear_a_folder_outside)
{
    vkl128_run((vk_session_options){.folder = "beside"}, VK_NS(1700), VK_EXIT_PASS);
    write_scratch("out/report.json",
                  "{\n \"schema\": 1,\n \"verdict\": \"pass\",\n \"vksim\": \"1.0.0\",\n"
                  " \"title\": \"\", \"vectors\": [{\"name\": \"../beside\"}]}");
    run_suite(OUT, NAMES("good"), NULL);
    cr_assert(exists(scratch("beside/report.json")));
}

static void run_shards(int count, const char *const *names)
{
    for (int shard = 1; shard <= count; shard++)
        run_suite((vk_suite){.folder = text_of("s%d", shard), .shard = shard, .shards = count},
                  names, NULL);
}

#define MERGE(...)                                                                                 \
    RUN_IN(scratch(""), project("build/vksim"), "merge", __VA_ARGS__, "--out", "merged")

static void assert_refused(outcome result, const char *cause)
{
    assert_status(result, 2);
    assert_contains(result.err, cause);
    cr_assert_not(exists(scratch("merged/report.json")));
    cr_assert_not(exists(scratch("merged/index.html")));
}

Test(merge, gives_the_bytes_of_one_run_in_any_order)
{
    run_suite(OUT, MIXED, NULL);
    run_shards(3, MIXED);
    assert_status(MERGE("s3", "s1", "s2"), 1);
    assert_status(RUN("diff", "-r", scratch("out"), scratch("merged")), 0);
}

Test(merge, takes_a_shard_that_had_nothing_to_do)
{
    const char *printed;
    run_shards(3, NAMES("good", "3v"));
    vk_suite idle = {.folder = "s3", .shard = 3, .shards = 3};
    cr_assert_eq(run_suite(idle, NAMES("good", "3v"), &printed), VK_EXIT_PASS);
    assert_contains(printed, "EMPTY: 0 vectors in shard 3 of 3");
    assert_status(MERGE("s1", "s2", "s3"), 0);
}

Test(merge, keeps_a_vector_that_could_not_run)
{
    run_shards(2, NAMES("good", "broken"));
    outcome result = MERGE("s1", "s2");
    assert_status(result, 2);
    assert_contains(result.out, "the bench did not build");
}

Test(merge, refuses_a_missing_or_repeated_shard_and_removes_the_last_merge)
{
    run_shards(3, NAMES("good", "3v", "5v"));
    assert_status(MERGE("s1", "s2", "s3"), 0);
    assert_refused(MERGE("s1", "s3"), "shard 2/3 is missing");
    assert_refused(MERGE("s2"), "shards 1/3, 3/3 are missing");
    assert_refused(MERGE("s1", "s2", "s2", "s3"), "shard 2/3 is repeated");
    assert_refused(MERGE("s1", "s2", "nowhere"), "nowhere: there is no such folder");
}

Test(merge, refuses_shards_of_different_runs)
{
    run_shards(2, NAMES("good", "3v"));
    run_suite((vk_suite){.folder = "names", .shard = 2, .shards = 2}, NAMES("good", "5v"), NULL);
    assert_refused(MERGE("s1", "names"), "one has the vector 3v where the other has 5v");
    run_suite((vk_suite){.folder = "count", .shard = 2, .shards = 3}, NAMES("good", "3v"), NULL);
    assert_refused(MERGE("s1", "count"), "they are shards 1/2 and 2/3");
    assert_status(RUN("sed", "-i", "s/0123456789abcdef/edited/g", scratch("s2/report.json")), 0);
    assert_refused(MERGE("s1", "s2"), "the input of good differs");
}

Test(merge, refuses_a_shard_that_is_unfinished_or_has_changed)
{
    run_shards(2, NAMES("good", "short"));
    assert_refused(MERGE("s1", "s2/short"), "this is not a shard");
    vkl128_run((vk_session_options){.folder = "s2/short"}, VK_NS(1700), VK_EXIT_PASS);
    assert_refused(MERGE("s1", "s2"), "it has changed since its shard was run");
    remove(scratch("s2/short/report.json"));
    assert_refused(MERGE("s1", "s2"), "s2/short/report.json: No such file");
    remove(scratch("s2/report.json"));
    assert_refused(MERGE("s1", "s2"), "its run did not finish");
}

Test(merge, never_writes_over_a_shard)
{
    run_shards(2, NAMES("good", "3v"));
    outcome result = VKSIM("merge", scratch("s1"), scratch("s2"), "--out", scratch("s2/../s1"));
    assert_status(result, 2);
    assert_contains(result.err, "would overwrite this shard");
    cr_assert(exists(scratch("s1/good/report.json")));
}

/* tests/report/schema1 is a run as release 1.0.0 wrote it. It is never to be made anew. */
Test(stored_report, still_merges_and_serves_as_a_baseline)
{
    const char *stored = project("tests/report/schema1");
    outcome result = MERGE(stored, "--baseline", text_of("%s/report.json", stored));
    assert_status(result, 0);
    assert_contains(result.out, "No margin shrank");
    assert_contains(file_of("merged", "summary.md"),
                    "| t_LOW | ≥ 1300 ns | 1700 ns | 400 ns | 210 |");
    vk_session_options options = {.baseline = text_of("%s/good/report.json", stored)};
    assert_contains(vkl128_run(options, VK_NS(1400), VK_EXIT_PASS).printed,
                    "t_LOW: from 400 ns to 100 ns");
}
