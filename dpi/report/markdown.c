/* summary.md: short enough for a CI job's summary. */
#include "report/markup.h"

#include "report/coverage.h"
#include "report/part_rows.h"
#include "report/problems.h"
#include "report/scope.h"

#include <string.h>

enum { MOST_ROWS = 50 };

/* One line in which nothing is markup, a link, a mention or an emoji code. */
static void write_text(FILE *out, const char *text, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        char c = text[i], next = text[i + 1];
        bool in_word = c == '_' && i > 0 && text[i - 1] >= '0' && next >= '0' && next != '_' &&
                       text[i - 1] != '_' && !strchr(":;<=>?@[\\]^`{|}~", next) &&
                       !strchr(":;<=>?@[\\]^`{|}~", text[i - 1]);
        if (c == '<' || c == '>' || c == '&')
            fputs(c == '<' ? "&lt;" : c == '>' ? "&gt;" : "&amp;", out);
        else if ((strchr("\\`*_[]|~#$@!", c) && !in_word) ||
                 (c == ':' && next > ' ' && next != '\0'))
            fprintf(out, "\\%c", c);
        else
            fputc((unsigned char)c < ' ' ? ' ' : c, out);
    }
}

static void write_all(FILE *out, const char *text)
{
    write_text(out, text, strlen(text));
}

static void write_row(FILE *out, const char *const *cells)
{
    for (; *cells; cells++) {
        fputs("| ", out);
        write_all(out, *cells);
        fputc(' ', out);
    }
    fputs("|\n", out);
}

#define ROW(out, ...) write_row(out, VK_LIST(__VA_ARGS__))

/* Within a list's item, an indented code block keeps text as it is. */
static void write_block(FILE *out, int indent, const char *text)
{
    fprintf(out, "\n%*s", indent, "");
    for (; *text; text++) {
        fputc(*text, out);
        if (*text == '\n')
            fprintf(out, "%*s", indent, "");
    }
    fputc('\n', out);
}

static void write_note(FILE *out, const char *text)
{
    if (!*text)
        return;
    fputs("  - ", out);
    write_all(out, text);
    fputc('\n', out);
}

/* A message's further lines are a picture. */
static void write_problem(FILE *out, const json_t *problem)
{
    vk_paragraph message = vk_say_message(problem);
    vk_phrase place = vk_say_place(problem);
    const char *rest = message.text + strcspn(message.text, "\n");
    fputs("- **", out);
    write_all(out, vk_say("%s%s %s", vk_doc_flag(problem, "expected") ? "expected " : "",
                          vk_doc_text(problem, "level"), vk_doc_text(problem, "id"))
                       .text);
    fputs(*place.text ? "** in " : "**", out);
    write_all(out, place.text);
    fputs(": ", out);
    write_text(out, message.text, (size_t)(rest - message.text));
    fputc('\n', out);
    if (*rest)
        write_block(out, 6, rest + 1);
    if (!vk_doc_flag(problem, "expected"))
        write_note(out, vk_doc_text(problem, "advice"));
    VK_EACH (note, problem, "notes")
        write_note(out, json_string_value(note));
    write_note(out, vk_say_others(problem).text);
    if (vk_doc_has(problem, "file")) {
        write_note(out, VK_HOW_TO_REPLAY);
        write_block(out, 8, vk_replay_command(problem, NULL).text);
    }
}

static void write_problems(FILE *out, const json_t *document)
{
    json_t *problems = vk_problems(document, false);
    size_t count = vk_doc_size(problems, "list");
    if (count)
        fputc('\n', out);
    VK_EACH (problem, problems, "list")
        if (problem_index < MOST_ROWS)
            write_problem(out, problem);
    if (count > MOST_ROWS)
        fprintf(out, "- and %zu more, in index.html\n", count - MOST_ROWS);
    json_decref(problems);
}

static void write_baseline(FILE *out, const json_t *baseline)
{
    size_t count = vk_doc_size(baseline, "shrunk");
    fprintf(out, "\n%s\n", vk_say_baseline(baseline).text);
    if (count)
        fputs("\n| check | where | margin before | margin now |\n|---|---|--:|--:|\n", out);
    VK_EACH (change, baseline, "shrunk")
        if (change_index < MOST_ROWS)
            ROW(out, vk_doc_text(change, "id"), vk_say_place(change).text,
                vk_say_value(change, vk_doc_number(change, "was")).text,
                vk_say_shrunk(change).text);
    if (count > MOST_ROWS)
        fprintf(out, "\nThe other %zu are in report.json.\n", count - MOST_ROWS);
}

static void write_chip(FILE *out, const json_t *chip, bool folded)
{
    const json_t *display = json_object_get(chip, "display");
    vk_phrase title = vk_say("%s, %s", vk_say_chip(chip).text, vk_say_traffic(chip).text);
    if (folded) {
        vk_markup(out, "\n<details><summary>%s</summary>\n", title.text);
    } else {
        fputs("\n### ", out);
        write_all(out, title.text);
        fputc('\n', out);
    }
    fputs("\n| check | limit | worst | margin | samples | verdict | source |\n"
          "|---|---|--:|--:|--:|---|---|\n",
          out);
    VK_EACH (check, chip, "checks")
        ROW(out, vk_doc_text(check, "id"), vk_say_limit(check).text, vk_say_worst(check).text,
            vk_say_margin(check).text, vk_say("%lld", vk_doc_count(check, "count")).text,
            vk_say_status(check).text, vk_say_section(check).text);
    if (json_is_object(display))
        fprintf(out, "\nDisplay: %s.\n", vk_say_display(display).text);

    if (folded)
        fputs("\n</details>\n", out);
}

static void write_expected(FILE *out, const json_t *suite)
{
    int count = 0;
    VK_EACH (vector, suite, "vectors") {
        if (!vk_doc_is(vector, "outcome", "expected-fail"))
            continue;
        if (!count++)
            fputs("\n<details><summary>Expected failures</summary>\n\n"
                  "| vector | fails, as it must |\n|---|---|\n",
                  out);
        ROW(out, vk_doc_text(vector, "name"),
            vk_say_list(json_object_get(vector, "expect"), "fail").text);
    }
    if (count)
        fputs("\n</details>\n", out);
}

static void write_parts(FILE *out, const json_t *document)
{
    json_t *rows = vk_part_rows(document);
    if (vk_doc_size(rows, "list"))
        fputs(
            "\n| part | runs | verdict | tightest margin | not measured |\n|---|--:|---|---|---|\n",
            out);
    VK_EACH (part, rows, "list")
        ROW(out, vk_doc_text(part, "title"), vk_say("%lld", vk_doc_count(part, "runs")).text,
            vk_doc_text(part, "verdict"), vk_doc_text(part, "tightest"),
            vk_doc_text(part, "not_measured"));
    if (vk_doc_size(rows, "list") && vk_doc_has(rows, "borrowed")) {
        fputc('\n', out);
        write_all(out, vk_doc_text(rows, "borrowed"));
        fputc('\n', out);
    }
    json_decref(rows);
}

static void write_skipped(FILE *out, const json_t *document)
{
    if (vk_doc_size(document, "skipped"))
        fputs("\n| skipped | because |\n|---|---|\n", out);
    VK_EACH (vector, document, "skipped")
        ROW(out, vk_doc_text(vector, "name"), vk_doc_text(vector, "reason"));
}

static void write_scope(FILE *out, const json_t *document)
{
    json_t *lines = vk_scope_lines(document);
    VK_EACH (line, lines, "list") {
        fprintf(out, "%s**%s:** ", line_index ? "\\\n" : "\n", vk_doc_text(line, "label"));
        write_all(out, vk_doc_text(line, "text"));
        if (vk_doc_has(line, "sha256"))
            write_all(out, vk_say(", SHA-256 %s", vk_doc_text(line, "sha256")).text);
    }
    if (vk_doc_size(lines, "list"))
        fputc('\n', out);
    json_decref(lines);
}

static void write_coverage(FILE *out, const json_t *document)
{
    if (vk_doc_has(document, "qualify") && vk_doc_size(document, "coverage")) {
        fputs(
            "\n### Coverage\n\n| situation | count | status | what happens |\n|---|--:|---|---|\n",
            out);
        VK_EACH (situation, document, "coverage")
            ROW(out, vk_doc_text(situation, "id"),
                vk_say("%lld", vk_doc_count(situation, "count")).text,
                vk_situation_status(situation), vk_say_situation(situation).text);
    } else if (*vk_say_untried(document).text) {
        fputc('\n', out);
        write_all(out, vk_say_untried(document).text);
        fputc('\n', out);
    }
}

void vk_write_markdown(FILE *out, json_t *document)
{
    fprintf(out, "<!-- vksim -->\n## %s: ", vk_say_outcome(document));
    write_all(out, vk_doc_text(document, "title"));
    fprintf(out, "\n\n%s.\n", vk_say_totals(document).text);
    write_scope(out, document);
    write_parts(out, document);
    write_problems(out, document);
    write_coverage(out, document);
    if (vk_doc_has(document, "baseline"))
        write_baseline(out, json_object_get(document, "baseline"));
    VK_EACH (chip, document, "chips")
        write_chip(out, chip, vk_doc_is_suite(document) && vk_doc_size(document, "chips") > 1);
    write_expected(out, document);
    write_skipped(out, document);
}
