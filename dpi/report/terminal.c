#include "report/terminal.h"

#include "report/part_rows.h"
#include "report/text_picture.h"
#include "report/verdict.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { WIDTH = 100, CELLS = 7, SUITE_LINES = 40, BASELINE_LINES = 20, END_TRANSFERS = 6 };

static bool has_colour(FILE *out)
{
    const char *off = getenv("NO_COLOR"), *term = getenv("TERM");
    return fileno(out) >= 0 && isatty(fileno(out)) && !(off && *off) &&
           !(term && strcmp(term, "dumb") == 0);
}

/* `tone` is a level, an outcome or "title". */
static void paint(FILE *out, const char *tone, const char *text)
{
    static const char *const codes[][2] = {
        {"pass", "32"},    {"expected-fail", "32"}, {"fail", "1;31"}, {"error", "1;31"},
        {"empty", "1;31"}, {"warn", "33"},          {"tight", "33"},  {"undecided", "33"},
        {"waived", "36"},  {"not-measured", "2"},   {"title", "1"}};
    for (size_t i = 0; i < VK_COUNT(codes); i++) {
        if (strcmp(codes[i][0], tone) == 0 && has_colour(out)) {
            fprintf(out, "\033[%sm%s\033[0m", codes[i][1], text);
            return;
        }
    }
    fputs(text, out);
}

/* Breaks lines at blanks. A line that fits keeps its spacing, so pictures stay whole. */
static void wrap(FILE *out, int column, int indent, const char *text)
{
    while (*text) {
        size_t length = 0, last_blank = 0;
        int width = column;
        for (; text[length] && text[length] != '\n'; length++) {
            if (text[length] == ' ')
                last_blank = length;
            width += (text[length] & 0xC0) != 0x80;
            if (width > WIDTH && last_blank) {
                length = last_blank;
                break;
            }
        }
        fwrite(text, 1, length, out);
        text += length + (text[length] != '\0');
        if (*text)
            fprintf(out, "\n%*s", indent, "");
        column = indent;
    }
    fputc('\n', out);
}

static void paragraph(FILE *out, int indent, const char *text)
{
    if (!*text)
        return;
    fprintf(out, "%*s", indent, "");
    wrap(out, indent, indent, text);
}

void vk_print_violation(FILE *out, const vk_config *config, const vk_violation *violation)
{
    char text[VK_MESSAGE_MAX + 512];
    const char *kind = violation->status == VK_FAIL   ? ""
                       : violation->status == VK_WARN ? "warning: "
                                                      : "waived: ";
    vk_print(text, sizeof text, "%s (%s) at %s: %s%s", config->name, config->part->title,
             vk_show_time(violation->at).text, kind, violation->message);
    vk_make_printable(text);
    wrap(out, 0, 2, text);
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
        paint(out, i == 5 ? tone : "", line->cell[i].text);
        fprintf(out, "%*s", number ? 0 : gap, "");
        column += widths[i] + 2;
    }
    const char *source = line->cell[CELLS - 1].text;
    if (column + 2 + vk_text_width(source) > WIDTH)
        fprintf(out, "\n%*s", WIDTH - 2 - vk_text_width(source), "");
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
    wrap(out, 2, 4,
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
    paragraph(out, 4, picture);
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
        wrap(out, 20, 20, vk_say("%s", vk_doc_text(transfer, "text")).text);
    }
}

static void print_chip(FILE *out, const json_t *chip)
{
    fputc('\n', out);
    paint(out, "title", vk_say_chip(chip).text);
    fprintf(out, ", %s\n", vk_say_traffic(chip).text);
    print_table(out, chip);

    print_glass(out, chip);
    print_transfers(out, chip);
}

static void print_problem(FILE *out, const json_t *problem, bool with_advice)
{
    char text[sizeof(vk_paragraph) + sizeof(vk_phrase)];
    vk_phrase place = vk_say_place(problem);
    bool expected = vk_doc_flag(problem, "expected");
    vk_phrase level = vk_say("%s%s", expected ? "expected " : "", vk_doc_text(problem, "level"));
    vk_print(text, sizeof text, " %s%s%s: %s", vk_say("%s", vk_doc_text(problem, "id")).text,
             *place.text ? " in " : "", place.text, vk_say_message(problem).text);
    paint(out, level.text, level.text);
    wrap(out, vk_text_width(level.text), 4, text);
    if (with_advice && !expected)
        paragraph(out, 4, vk_say("%s", vk_doc_text(problem, "advice")).text);
}

/* A suite stops before it floods the screen. */
static void print_problems(FILE *out, const json_t *document)
{
    bool suite = vk_doc_is_suite(document);
    json_t *problems = vk_problems(document, true);
    size_t count = vk_doc_size(problems, "list");
    if (count)
        fputc('\n', out);
    VK_EACH (problem, problems, "list")
        if (!suite || problem_index < SUITE_LINES)
            print_problem(out, problem, !suite);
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
        paint(out, "fail", vk_say_outcome(vector));
        wrap(out, vk_text_width(vk_say_outcome(vector)), 4, rest.text);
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
        wrap(out, 0, 2, text);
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
    paint(out, tone, text);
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
        wrap(out, last, last, vk_doc_text(part, "not_measured"));
    }
    paragraph(out, 2, vk_doc_text(rows, "borrowed"));
}

void vk_print_details(FILE *out, const json_t *document)
{
    json_t *rows = vk_part_rows(document);
    size_t parts = vk_doc_size(rows, "list");
    print_outcomes(out, document);
    VK_EACH (vector, document, "skipped")
        wrap(out, 0, 4,
             vk_say("skipped %s: %s", vk_doc_text(vector, "name"), vk_doc_text(vector, "reason"))
                 .text);
    if (parts)
        print_parts(out, rows);
    json_decref(rows);
    if (parts > VK_FEW_PARTS)
        paragraph(out, 2,
                  "Each part's table is in index.html, or here when its vectors run alone.");
    else
        VK_EACH (chip, document, "chips")
            print_chip(out, chip);
    print_expected(out, document);
    print_problems(out, document);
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
        paragraph(out, 2,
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
    paint(out, vk_outcome_tone(document), vk_say_outcome(document));
    fprintf(out, ": %s\n", vk_say_totals(document).text);
    fflush(out);
}
