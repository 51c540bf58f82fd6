/* A suite tells each cause once, and counts what it skipped. */
#include "support/session_host.h"

#include "report/problems.h"

Test(problems, a_check_that_fails_in_many_vectors_is_told_once_with_their_names)
{
    const char *printed;
    run_suite((vk_suite){.folder = "out"}, NAMES("short1", "good", "short2", "short3"), &printed);
    assert_contains(printed, "    It shows in 3 vectors: short1, short2, short3.\n");
    cr_assert_eq(occurrences(printed, "t_LOW is 1250 ns"), 1);
    cr_assert_eq(occurrences(file_of("out", "summary.md"), "t_LOW is 1250 ns"), 1);
    cr_assert_eq(occurrences(file_of("out", "index.html"), "t_LOW is 1250 ns"), 1);
    assert_contains(file_of("out", "summary.md"), "It is the worst of 630.");
    cr_assert_str_eq(xpath("out/junit.xml", "count(//failure)"), "3");
}

static json_t *vector_with(const char *name, int margin, const char *message)
{
    return json_pack("{ss s[{s[{ss ss si ss}] s[{ss ss ss}]}]}", "name", name, "chips", "checks",
                     "id", "t_BUF", "status", "fail", "margin", margin, "message", name, "findings",
                     "id", "expectation", "severity", "fail", "message", message);
}

Test(problems, the_worst_sample_speaks_and_findings_join_when_only_their_figures_differ)
{
    json_t *suite = json_pack(
        "{s[ooo]}", "vectors",
        vector_with("a", -10,
                    "x/a.vec:7: expected the text \"lo. bat\", but it is \"\". It is off."),
        vector_with("b", -90, "b.vec:12: expected the text \"12.5\", but it is \"1 2\"."),
        vector_with("c", -20, "c.vec:3: expected 53 Hz as the frame rate, but it is 80 Hz."));
    json_t *problems = vk_problems(suite, false);
    const char *told = "";
    VK_EACH (problem, problems, "list")
        told = text_of("%s%s in %s (%s); ", told, vk_doc_text(problem, "id"),
                       vk_doc_text(problem, "vector"), vk_say_list(problem, "vectors").text);
    cr_assert_str_eq(told, "t_BUF in b (a, b, c); expectation in a (a, b); expectation in c (c); ");
    json_decref(problems);
    json_decref(suite);
}

Test(problems, of_the_same_vectors_name_them_once)
{
    json_t *suite =
        json_pack("{s[oo]}", "vectors", vector_with("a", -1, "x"), vector_with("b", -1, "x"));
    json_t *problems = vk_problems(suite, false);
    cr_assert_str_eq(vk_say_others(vk_doc_item(problems, "list", 0)).text,
                     "It shows in 2 vectors: a, b.");
    cr_assert_str_eq(vk_say_others(vk_doc_item(problems, "list", 1)).text,
                     "It shows in the same 2 vectors as t_BUF.");
    json_decref(problems);
    json_decref(suite);
}

Test(totals, count_skipped_vectors_in_the_last_line_and_the_banner)
{
    const char *printed;
    json_t *skipped = json_pack("[{ss ss}]", "name", "a", "reason", "it needs more");
    run_suite((vk_suite){.folder = "out", .skipped = skipped}, NAMES("good", "3v"), &printed);
    assert_contains(printed, "\nPASS: 2 vectors (2 passed), 1 skipped, 0 warnings\n");
    assert_contains(file_of("out", "index.html"), "1 skipped, 0 warnings</p></div></header>");
    assert_contains(file_of("out", "summary.md"), "2 vectors (2 passed), 1 skipped, 0 warnings.");
    run_suite((vk_suite){.folder = "one", .skipped = skipped}, NAMES("good"), &printed);
    assert_contains(printed, ", 1 skipped vector, 0 warnings\n");
    json_decref(skipped);
}
