/* junit.xml: a test suite for each run, and a test case for each check and finding. */
#include "report/markup.h"

#include "base/text.h"
#include "report/phrases.h"
#include "report/verdict.h"

#include <string.h>

typedef enum { PASSED, SKIPPED, FAILED, BROKEN, KINDS } case_kind;

/* Counts come before their cases, so each run is walked twice: first with no `out`. */
typedef struct {
    FILE *out;
    bool strict;
    vk_phrase classname;
    int counts[KINDS];
} walk;

static void add_case(walk *state, const char *name, case_kind kind, const char *message,
                     const char *detail)
{
    static const char *const tags[] = {"system-out", "skipped", "failure", "error"};
    state->counts[kind]++;
    if (!state->out)
        return;
    vk_markup(state->out, "  <testcase classname=\"%s\" name=\"%s\" time=\"0\"><%m",
              state->classname.text, name, tags[kind]);
    if (kind != PASSED)
        vk_markup(state->out, " message=\"%s\"", message);
    if (kind >= FAILED)
        vk_markup(state->out, " type=\"%s\"", name);
    vk_markup(state->out, ">%s%m%s</%m></testcase>\n", message, *message && *detail ? "\n" : "",
              detail, tags[kind]);
}

static case_kind kind_of(const walk *state, const json_t *item)
{
    const char *level = vk_level_of(item);
    if (vk_doc_flag(item, "expected") || vk_is_any(level, VK_LIST("pass", "note")))
        return PASSED;
    if (vk_is_any(level, VK_LIST("not-measured", "waived")))
        return SKIPPED;
    if (!strcmp(level, "undecided"))
        return state->strict ? FAILED : SKIPPED;
    return !strcmp(level, "warn") && !state->strict ? PASSED : FAILED;
}

static void add_check(walk *state, const json_t *check)
{
    const char *id = vk_doc_text(check, "id");
    if (!state->out || vk_doc_is(check, "status", "not-measured")) {
        add_case(state, id, kind_of(state, check), "not measured", "");
        return;
    }
    vk_phrase figures =
        vk_say("%s: limit %s, worst %s, margin %s, %s", vk_say_status(check).text,
               vk_say_limit(check).text, vk_say_worst(check).text, vk_say_margin(check).text,
               vk_say_count(vk_doc_count(check, "count"), "sample").text);
    add_case(state, id, kind_of(state, check),
             vk_doc_has(check, "message") ? vk_say_message(check).text : "", figures.text);
}

/* GitLab keeps one case of each name, so a finding that comes again is numbered. */
static void add_findings(walk *state, const json_t *chip)
{
    json_t *seen = json_object();
    VK_EACH (finding, chip, "findings") {
        const char *id = vk_doc_text(finding, "id");
        if (vk_doc_is(finding, "severity", "note"))
            continue;
        vk_doc_add(seen, id, 1);
        long long nth = vk_doc_count(seen, id);
        add_case(state, nth > 1 ? vk_say("%s (%lld)", id, nth).text : id, kind_of(state, finding),
                 vk_say_message(finding).text,
                 vk_say("%s%s", vk_level_of(finding),
                        vk_doc_flag(finding, "expected") ? ", expected" : "")
                     .text);
    }
    json_decref(seen);
}

static const char *name_of(const json_t *run)
{
    return vk_doc_text(run, vk_doc_has(run, "name") ? "name" : "title");
}

static void walk_run(walk *state, const json_t *run)
{
    const json_t *expect = json_object_get(run, "expect");
    state->classname = vk_say("%s", name_of(run));
    if (vk_doc_has(run, "reason"))
        add_case(state, name_of(run), SKIPPED, vk_doc_text(run, "reason"), "");
    else if (vk_doc_has(run, "problem"))
        add_case(state, "no-report", BROKEN, vk_doc_text(run, "problem"), "");
    else if (!vk_doc_size(run, "chips"))
        add_case(state, "no-chip", FAILED, "The run had no chip in it.", "");
    if (expect)
        add_case(state, "expect", vk_doc_flag(expect, "met") ? PASSED : FAILED,
                 vk_doc_text(expect, "message"), "");
    VK_EACH (chip, run, "chips") {
        if (vk_doc_size(run, "chips") > 1)
            state->classname = vk_say("%s.%s", name_of(run), vk_doc_text(chip, "name"));
        if (vk_doc_is(chip, "verdict", "empty"))
            add_case(state, "transfers", FAILED, "No transfer reached the chip.", "");
        VK_EACH (check, chip, "checks")
            add_check(state, check);
        add_findings(state, chip);
    }
}

static void write_counts(FILE *out, const int counts[KINDS])
{
    fprintf(out, " tests=\"%d\" failures=\"%d\" errors=\"%d\"",
            counts[PASSED] + counts[SKIPPED] + counts[FAILED] + counts[BROKEN], counts[FAILED],
            counts[BROKEN]);
}

static void write_run(FILE *out, const json_t *run, bool strict)
{
    walk state = {.strict = strict};
    walk_run(&state, run);
    vk_markup(out, " <testsuite name=\"%s\"", name_of(run));
    write_counts(out, state.counts);
    fprintf(out, " skipped=\"%d\" time=\"0\">\n", state.counts[SKIPPED]);
    state.out = out;
    walk_run(&state, run);
    fputs(" </testsuite>\n", out);
}

void vk_write_junit(FILE *out, json_t *document)
{
    walk all = {.strict = vk_doc_flag(document, "strict")};
    json_t *runs = vk_doc_is_suite(document) ? json_incref(document)
                                             : json_pack("{s[O]}", "vectors", document);
    VK_EACH (run, runs, "vectors")
        walk_run(&all, run);
    VK_EACH (run, runs, "skipped")
        walk_run(&all, run);
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"vksim\"", out);
    write_counts(out, all.counts);
    fputs(">\n", out);
    VK_EACH (run, runs, "vectors")
        write_run(out, run, all.strict);
    VK_EACH (run, runs, "skipped")
        write_run(out, run, all.strict);
    fputs("</testsuites>\n", out);
    json_decref(runs);
}
