#include "report/terminal.h"

#include "report/columns.h"
#include "report/coverage.h"
#include "report/part_rows.h"
#include "report/problems.h"
#include "report/scope.h"
#include "report/text_picture.h"

#include <string.h>

enum { CELLS = 7, SUITE_LINES = 40, BASELINE_LINES = 20, END_TRANSFERS = 6 };

void vk_print_violation(FILE *out, const vk_config *config, const vk_violation *violation)
{
    char text[VK_MESSAGE_MAX + 512];
    const char *kind = violation->status == VK_FAIL   ? ""
                       : violation->status == VK_WARN ? "warning: "
                                                      : "waived: ";
    vk_print(text, sizeof text, "%s (%s) at %s: %s%s", config->name, config->part->title,
             vk_show_time(violation->at).text, kind, violation->message);
    vk_make_printable(text);
    vk_wrap(out, 0, 2, text);
    fflush(out);
}

typedef struct {
    vk_label cell[CELLS];
} row;

static row row_of(const json_t *check)
{
    row out = {{vk_label_of("%s", vk_doc_text(check, "id")), vk_say_limit(check),
                vk_say_worst(check), vk_say_margin(check),
                vk_show_number((double)vk_doc_count(check, "count"), 0), vk_say_status(check),
                vk_label_of("%s", vk_say_section(check).text)}};
    for (int i = 0; i < CELLS; i++)
        vk_make_printable(out.cell[i].text);
    return out;
}

static void print_row(FILE *out, const row *line, const int widths[CELLS], const char *tone)
{
    int column = 0;
    for (int i = 0; i < CELLS - 1; i++) {
        int gap = widths[i] - vk_text_width(line->cell[i].text);
        bool number = i >= 2 && i <= 4;
        fprintf(out, "  %*s", number ? gap : 0, "");
        vk_paint(out, i == 5 ? tone : "", line->cell[i].text);
        fprintf(out, "%*s", number ? 0 : gap, "");
        column += widths[i] + 2;
    }
    const char *source = line->cell[CELLS - 1].text;
    if (column + 2 + vk_text_width(source) > VK_COLUMNS)
        fprintf(out, "\n%*s", VK_COLUMNS - 2 - vk_text_width(source), "");
    fprintf(out, "  %s\n", source);
}

static void widen(int widths[CELLS], const row *line)
{
    for (int i = 0; i < CELLS; i++)
        if (vk_text_width(line->cell[i].text) > widths[i])
            widths[i] = vk_text_width(line->cell[i].text);
}

static void print_table(FILE *out, const json_t *chip)
{
    static const row header = {
        {{"check"}, {"limit"}, {"worst"}, {"margin"}, {"samples"}, {"verdict"}, {"source"}}};
    int widths[CELLS] = {0};
    widen(widths, &header);
    VK_EACH (check, chip, "checks") {
        row line = row_of(check);
        widen(widths, &line);
    }
    print_row(out, &header, widths, "");
    VK_EACH (check, chip, "checks") {
        row line = row_of(check);
        print_row(out, &line, widths,
                  vk_doc_flag(check, "tight") ? "tight" : vk_doc_text(check, "status"));
    }
}

static void print_glass(FILE *out, const json_t *chip)
{
    const json_t *display = json_object_get(chip, "display");
    bool on = vk_doc_flag(display, "on"), latent = !on && vk_doc_size(display, "latent");
    if (!json_is_object(display))
        return;
    fputs("\n  ", out);
    vk_wrap(out, 2, 4,
            vk_say("Display: %s%s", vk_say_display(display).text,
                   latent ? ". Switched on, it would show:" : "")
                .text);
    if ((!on && !latent) || vk_doc_flag(chip, "probed"))
        return;
    char picture[8192];
    vk_panel panel;
    vk_pixels lit = vk_doc_pixels(json_object_get(display, on ? "lit" : "latent"));
    vk_doc_panel(chip, &panel);
    vk_draw_glass(&panel, vk_doc_segs(display), (int)vk_doc_count(display, "duty"), &lit, picture,
                  sizeof picture);
    if (on && vk_doc_has(display, "text"))
        vk_append(picture, sizeof picture, "\ntext: \"%s\"", vk_say_text(display).text);
    vk_make_printable(picture);
    vk_wrap_indented(out, 4, picture);
}

/* Whoever has a dark display needs to see what was sent: the set-up comes first, or last. */
static void print_transfers(FILE *out, const json_t *chip)
{
    const json_t *display = json_object_get(chip, "display");
    long long kept = (long long)vk_doc_size(chip, "transfers");
    long long total = vk_doc_count(json_object_get(chip, "traffic"), "transfers");
    long long left_out = total - (total > kept ? END_TRANSFERS : 2 * END_TRANSFERS);
    if (!json_is_object(display) || vk_doc_size(display, "lit") || !kept)
        return;
    fputs("\n  Nothing is lit. What was sent:\n", out);
    VK_EACH (transfer, chip, "transfers") {
        long long past_head = (long long)transfer_index - END_TRANSFERS;
        if (left_out > 1 && past_head == 0)
            fprintf(out, "%20s... %lld more ...\n", "", left_out);
        if (left_out > 1 && past_head >= 0 && past_head < left_out)
            continue;
        vk_label at = vk_show_time(vk_doc_time(transfer, "t_ns"));
        fprintf(out, "%*s%s  ", 18 - vk_text_width(at.text), "", at.text);
        vk_wrap(out, 20, 20, vk_say("%s", vk_doc_text(transfer, "text")).text);
    }
}

static void print_chip(FILE *out, const json_t *chip)
{
    fputc('\n', out);
    vk_paint(out, "title", vk_say_chip(chip).text);
    fprintf(out, ", %s\n", vk_say_traffic(chip).text);
    print_table(out, chip);

    print_glass(out, chip);
    print_transfers(out, chip);
}

static void print_problem(FILE *out, const json_t *problem, const char *folder)
{
    char text[sizeof(vk_paragraph) + sizeof(vk_phrase)];
    vk_phrase place = vk_say_place(problem);
    bool expected = vk_doc_flag(problem, "expected");
    vk_phrase level = vk_say("%s%s", expected ? "expected " : "", vk_doc_text(problem, "level"));
    vk_print(text, sizeof text, " %s%s%s: %s", vk_say("%s", vk_doc_text(problem, "id")).text,
             *place.text ? " in " : "", place.text, vk_say_message(problem).text);
    vk_paint(out, level.text, level.text);
    vk_wrap(out, vk_text_width(level.text), 4, text);
    if (!expected)
        vk_wrap_indented(out, 4, vk_say("%s", vk_doc_text(problem, "advice")).text);
    VK_EACH (note, problem, "notes")
        vk_wrap_indented(out, 4, json_string_value(note));
    vk_wrap_indented(out, 4, vk_say_others(problem).text);
    /* On one line, so that it can be pasted. */
    if (vk_doc_has(problem, "file"))
        fprintf(out, "    To replay it:\n      %s\n", vk_replay_command(problem, folder).text);
}

/* A suite stops before it floods the screen. */
static void print_problems(FILE *out, const json_t *document, const char *folder)
{
    bool suite = vk_doc_is_suite(document);
    json_t *problems = vk_problems(document, true);
    size_t count = vk_doc_size(problems, "list");
    if (count)
        fputc('\n', out);
    VK_EACH (problem, problems, "list")
        if (!suite || problem_index < SUITE_LINES)
            print_problem(out, problem, folder);
    if (suite && count > SUITE_LINES)
        fprintf(out, "and %zu more, in index.html\n", count - SUITE_LINES);
    json_decref(problems);
}

static void print_outcomes(FILE *out, const json_t *suite)
{
    VK_EACH (vector, suite, "vectors") {
        if (!vk_doc_count(vector, "exit_code"))
            continue;
        vk_phrase rest = vk_say(" %s", vk_doc_text(vector, "name"));
        if (!vk_doc_has(vector, "problem"))
            vk_append(rest.text, sizeof rest.text, ": %s", vk_say_totals(vector).text);
        vk_paint(out, "fail", vk_say_outcome(vector));
        vk_wrap(out, vk_text_width(vk_say_outcome(vector)), 4, rest.text);
    }
}

static void print_expected(FILE *out, const json_t *suite)
{
    char text[4096] = "";
    json_t *seen = json_object();
    VK_EACH (vector, suite, "vectors") {
        if (!vk_doc_is(vector, "outcome", "expected-fail"))
            continue;
        VK_EACH (id, json_object_get(vector, "expect"), "fail") {
            const char *name = json_string_value(id);
            if (name && !json_object_get(seen, name)) {
                vk_append(
                    text, sizeof text, "%s%s",
                    *text ? ", " : "Made to fail on purpose, and kept out of the tables: ", name);
                vk_doc_add(seen, name, 1);
            }
        }
    }
    json_decref(seen);
    vk_make_printable(text);
    if (*text) {
        fputc('\n', out);
        vk_wrap(out, 0, 2, text);
    }
}

static int widest(const json_t *rows, const char *key, const char *heading)
{
    int width = vk_text_width(heading);
    VK_EACH (part, rows, "list")
        if (vk_text_width(vk_doc_text(part, key)) > width)
            width = vk_text_width(vk_doc_text(part, key));
    return width;
}

static void print_cell(FILE *out, const char *tone, const char *text, int width)
{
    fputs("  ", out);
    vk_paint(out, tone, text);
    fprintf(out, "%*s", width - vk_text_width(text), "");
}

static void print_parts(FILE *out, const json_t *rows)
{
    int title = widest(rows, "title", "part"), verdict = widest(rows, "verdict", "verdict");
    int tightest = widest(rows, "tightest", "tightest margin");
    int last = 2 + title + 2 + 4 + 2 + verdict + 2 + tightest + 2;
    fprintf(out, "\n  %-*s  runs  %-*s  %-*s  not measured\n", title, "part", verdict, "verdict",
            tightest, "tightest margin");
    VK_EACH (part, rows, "list") {
        print_cell(out, "title", vk_doc_text(part, "title"), title);
        fprintf(out, "  %4lld", vk_doc_count(part, "runs"));
        print_cell(out, vk_doc_text(part, "tone"), vk_doc_text(part, "verdict"), verdict);
        print_cell(out, vk_doc_text(part, "tightest_tone"), vk_doc_text(part, "tightest"),
                   tightest);
        fputs("  ", out);
        vk_wrap(out, last, last, vk_doc_text(part, "not_measured"));
    }
    vk_wrap_indented(out, 2, vk_doc_text(rows, "borrowed"));
}

/* A source is a line of sha256sum's. */
static void print_scope(FILE *out, const json_t *document)
{
    json_t *lines = vk_scope_lines(document);
    if (vk_doc_size(lines, "list") || vk_doc_is_suite(document)) {
        vk_paint(out, "title", vk_say("%s", vk_doc_text(document, "title")).text);
        fputc('\n', out);
    }
    VK_EACH (line, lines, "list") {
        vk_paragraph text;
        bool source = vk_doc_has(line, "sha256");
        vk_print(text.text, sizeof text.text, "%s%s%s", vk_doc_text(line, "sha256"),
                 source ? "  " : "", vk_doc_text(line, "text"));
        vk_make_printable(text.text);
        int column = fprintf(out, "  %-8s  ", vk_doc_text(line, "label"));
        if (source)
            fprintf(out, "%s\n", text.text);
        else
            vk_wrap(out, column, column, text.text);
    }
    json_decref(lines);
}

static void print_coverage(FILE *out, const json_t *document)
{
    enum { ID = 16, COUNT = 9, STATUS = 15, LAST = 2 + ID + 2 + COUNT + 2 + STATUS + 2 };
    if (!vk_doc_size(document, "coverage"))
        return;
    fprintf(out, "\n  %-*s  %*s\n", ID, "situation", COUNT, "count");
    VK_EACH (situation, document, "coverage") {
        fprintf(out, "  %-*s  %*lld", ID, vk_say("%s", vk_doc_text(situation, "id")).text, COUNT,
                vk_doc_count(situation, "count"));
        print_cell(out, vk_situation_level(document, situation), vk_situation_status(situation),
                   STATUS);
        fputs("  ", out);
        vk_wrap(out, LAST, LAST, vk_say_situation(situation).text);
    }
}

void vk_print_details(FILE *out, const json_t *document, const char *folder)
{
    bool qualify = vk_doc_has(document, "qualify");
    json_t *rows = vk_part_rows(document);
    size_t parts = vk_doc_size(rows, "list");
    print_scope(out, document);
    if (!qualify)
        print_outcomes(out, document);
    VK_EACH (vector, document, "skipped")
        vk_wrap(out, 0, 4,
                vk_say("skipped %s: %s", vk_doc_text(vector, "name"), vk_doc_text(vector, "reason"))
                    .text);
    if (parts)
        print_parts(out, rows);
    json_decref(rows);
    if (parts > VK_FEW_PARTS)
        vk_wrap_indented(out, 2,
                         "Each part's table is in index.html, or here when its vectors run alone.");
    else
        VK_EACH (chip, document, "chips")
            print_chip(out, chip);
    print_expected(out, document);
    if (qualify) {
        print_coverage(out, document);
    } else if (*vk_say_untried(document).text) {
        fputc('\n', out);
        vk_wrap(out, 0, 2, vk_say_untried(document).text);
    }
    print_problems(out, document, folder);
}

static void print_baseline(FILE *out, const json_t *baseline)
{
    fprintf(out, "\n%s\n", vk_say_baseline(baseline).text);
    VK_EACH (change, baseline, "shrunk") {
        if (change_index == BASELINE_LINES) {
            fprintf(out, "  and %zu more\n", vk_doc_size(baseline, "shrunk") - BASELINE_LINES);
            break;
        }
        vk_phrase place = vk_say_place(change);
        vk_wrap_indented(out, 2,
                         vk_say("%s%s%s: from %s to %s", vk_doc_text(change, "id"),
                                *place.text ? " in " : "", place.text,
                                vk_say_value(change, vk_doc_number(change, "was")).text,
                                vk_say_shrunk(change).text)
                             .text);
    }
}

void vk_print_verdict(FILE *out, const json_t *document, const char *folder)
{
    if (vk_doc_has(document, "baseline"))
        print_baseline(out, json_object_get(document, "baseline"));
    fputc('\n', out);
    if (folder)
        fprintf(out, "Report: %s\n", vk_say("%s", vk_path_in(folder, "index.html").text).text);
    vk_paint(out, vk_outcome_tone(document), vk_say_outcome(document));
    fprintf(out, ": %s\n", vk_say_totals(document).text);
    fflush(out);
}
