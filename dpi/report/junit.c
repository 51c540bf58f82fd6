/* junit.xml: a test suite for each run, and a test case for each check and finding. The random
 * vectors of `qualify` are one run, with a case for each cause and each situation. */
#include "report/markup.h"

#include "base/text.h"
#include "report/coverage.h"
#include "report/problems.h"
#include "report/scope.h"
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

static case_kind kind_at(const walk *state, const char *level)
{
    if (vk_is_any(level, VK_LIST("pass", "note")))
        return PASSED;
    if (!strcmp(level, "error"))
        return BROKEN;
    if (vk_is_any(level, VK_LIST("not-measured", "waived")))
        return SKIPPED;
    if (!strcmp(level, "undecided"))
        return state->strict ? FAILED : SKIPPED;
    return !strcmp(level, "warn") && !state->strict ? PASSED : FAILED;
}

static case_kind kind_of(const walk *state, const json_t *item)
{
    return vk_doc_flag(item, "expected") ? PASSED : kind_at(state, vk_level_of(item));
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

/* GitLab keeps one case of each name, so an id that comes again is numbered. */
static vk_phrase numbered(json_t *seen, const char *id)
{
    vk_doc_add(seen, id, 1);
    long long nth = vk_doc_count(seen, id);
    return nth > 1 ? vk_say("%s (%lld)", id, nth) : vk_say("%s", id);
}

static void add_findings(walk *state, const json_t *chip)
{
    json_t *seen = json_object();
    VK_EACH (finding, chip, "findings") {
        if (vk_doc_is(finding, "severity", "note"))
            continue;
        add_case(state, numbered(seen, vk_doc_text(finding, "id")).text, kind_of(state, finding),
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

static void add_line(char *text, size_t size, const char *line)
{
    vk_append(text, size, "%s%s", *text && *line ? "\n" : "", line);
}

static void add_problem(walk *state, json_t *seen, const json_t *problem)
{
    char detail[sizeof(vk_command) + sizeof(vk_paragraph)];
    vk_print(detail, sizeof detail, "%s in %s", vk_doc_text(problem, "level"),
             vk_say_place(problem).text);
    add_line(detail, sizeof detail, vk_doc_text(problem, "advice"));
    VK_EACH (note, problem, "notes")
        add_line(detail, sizeof detail, json_string_value(note));
    add_line(detail, sizeof detail, vk_say_others(problem).text);
    add_line(detail, sizeof detail, vk_doc_has(problem, "file") ? VK_HOW_TO_REPLAY : "");
    add_line(detail, sizeof detail, vk_replay_command(problem, NULL).text);
    add_case(state, numbered(seen, vk_doc_text(problem, "id")).text,
             kind_at(state, vk_doc_text(problem, "level")), vk_say_message(problem).text, detail);
}

static void walk_qualify(walk *state, const json_t *document)
{
    const char *part = vk_doc_text(json_object_get(document, "qualify"), "part");
    json_t *problems = vk_problems(document, false), *seen = json_object();
    int failed_before = state->counts[FAILED] + state->counts[BROKEN];
    state->classname = vk_say("%s.problems", part);
    VK_EACH (problem, problems, "list")
        if (!vk_doc_find(document, "coverage", "id", vk_doc_text(problem, "id")) ||
            !vk_doc_is(problem, "level", "undecided"))
            add_problem(state, seen, problem);
    json_decref(problems);
    json_decref(seen);
    state->classname = vk_say("%s.coverage", part);
    VK_EACH (situation, document, "coverage") {
        case_kind kind = kind_at(state, vk_situation_level(document, situation));
        add_case(
            state, vk_doc_text(situation, "id"), kind,
            vk_say("%s: %s", vk_situation_status(situation), vk_say_situation(situation).text).text,
            vk_say_count(vk_doc_count(situation, "count"), "time").text);
    }
    /* A check that did not pass is among the problems. */
    VK_EACH (chip, document, "chips") {
        state->classname = vk_say("%s.checks at %s", part, vk_say_supply(chip).text);
        VK_EACH (check, chip, "checks")
            if (vk_is_any(vk_level_of(check), VK_LIST("pass", "not-measured")))
                add_check(state, check);
    }
    /* Such as when no vector ran: a CI server must not show it as green. */
    state->classname = vk_say("%s", part);
    if (vk_doc_count(document, "exit_code") &&
        state->counts[FAILED] + state->counts[BROKEN] == failed_before)
        add_case(state, "verdict", FAILED, vk_say_totals(document).text, "");
}

static void walk_run(walk *state, const json_t *run)
{
    if (vk_doc_has(run, "qualify")) {
        walk_qualify(state, run);
        return;
    }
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

/* JUnit has properties only in a test suite, so each repeats them. */
static void write_properties(FILE *out, const json_t *document)
{
    json_t *lines = vk_scope_lines(document);
    if (vk_doc_size(lines, "list")) {
        vk_markup(out, "  <properties>\n   <property name=\"Title\" value=\"%s\"/>\n",
                  vk_doc_text(document, "title"));
        VK_EACH (line, lines, "list")
            if (vk_doc_has(line, "sha256"))
                vk_markup(out, "   <property name=\"SHA-256 of %s\" value=\"%s\"/>\n",
                          vk_doc_text(line, "text"), vk_doc_text(line, "sha256"));
            else
                vk_markup(out, "   <property name=\"%s\" value=\"%s\"/>\n",
                          vk_doc_text(line, "label"), vk_doc_text(line, "text"));
        fputs("  </properties>\n", out);
    }
    json_decref(lines);
}

static void write_run(FILE *out, const json_t *document, const json_t *run)
{
    walk state = {.strict = vk_doc_flag(document, "strict")};
    walk_run(&state, run);
    vk_markup(out, " <testsuite name=\"%s\"", name_of(run));
    write_counts(out, state.counts);
    fprintf(out, " skipped=\"%d\" time=\"0\">\n", state.counts[SKIPPED]);
    write_properties(out, document);
    state.out = out;
    walk_run(&state, run);
    fputs(" </testsuite>\n", out);
}

void vk_write_junit(FILE *out, json_t *document)
{
    walk all = {.strict = vk_doc_flag(document, "strict")};
    json_t *runs = vk_doc_is_suite(document) && !vk_doc_has(document, "qualify")
                       ? json_incref(document)
                       : json_pack("{s[O]}", "vectors", document);
    VK_EACH (run, runs, "vectors")
        walk_run(&all, run);
    VK_EACH (run, document, "skipped")
        walk_run(&all, run);
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"vksim\"", out);
    write_counts(out, all.counts);
    fputs(">\n", out);
    VK_EACH (run, runs, "vectors")
        write_run(out, document, run);
    VK_EACH (run, document, "skipped")
        write_run(out, document, run);
    fputs("</testsuites>\n", out);
    json_decref(runs);
}
