/* What failed, what is in doubt and what was waived; and the table of coverage. */
#include "html/page.h"

#include "report/coverage.h"
#include "report/problems.h"

#include <string.h>

enum { MOST_PROBLEMS = 200, MOST_DIAGRAMS = 6, MOST_LINKS = 100 };

/* A message's further lines are a picture. */
static void write_message(FILE *out, const json_t *problem)
{
    vk_paragraph message = vk_say_message(problem);
    char *picture = strchr(message.text, '\n');
    if (picture)
        *picture++ = '\0';
    vk_markup(out, "<p>%s</p>", message.text);
    if (picture)
        vk_markup(out, "<pre>%s</pre>", picture);
    if (vk_doc_has(problem, "advice"))
        vk_markup(out, "<p class=\"dim\">%s</p>", vk_doc_text(problem, "advice"));
    VK_EACH (note, problem, "notes")
        vk_markup(out, "<p>%s</p>", json_string_value(note));
}

/* A vector that could not be run has no page. */
static void write_others(FILE *out, const json_t *problem)
{
    size_t count = vk_doc_size(problem, "vectors");
    if (count < 2)
        return;
    if (count > MOST_LINKS || vk_doc_has(problem, "same_as") ||
        vk_doc_is(problem, "level", "error")) {
        vk_markup(out, "<p>%s</p>", vk_say_others(problem).text);
        return;
    }
    vk_markup(out, "<p>It shows in %d vectors: ", (int)count);
    VK_EACH (name, problem, "vectors") {
        vk_html_vector_link(out, json_string_value(name));
        fputs(name_index + 1 < count ? ", " : ".</p>", out);
    }
}

static void write_replay(FILE *out, const json_t *problem)
{
    if (vk_doc_has(problem, "file"))
        vk_markup(out,
                  "<p class=\"dim\">%s</p><pre class=\"text\">%s</pre></div><div>"
                  "<p class=\"id dim\">%s</p><pre class=\"text\">%s</pre>",
                  VK_HOW_TO_REPLAY, vk_replay_command(problem, NULL).text,
                  vk_doc_text(problem, "file"), vk_doc_text(problem, "text"));
}

static void write_problem(FILE *out, const json_t *document, const json_t *problem, bool drawn)
{
    const char *id = vk_doc_text(problem, "id"), *level = vk_doc_text(problem, "level");
    int index = (int)vk_doc_count(problem, "chip_index");
    const json_t *chip = vk_doc_item(document, "chips", (size_t)index);
    const json_t *check = vk_doc_flag(problem, "check") && !vk_doc_is_suite(document)
                              ? vk_doc_find(chip, "checks", "id", id)
                              : NULL;
    bool expected = vk_doc_flag(problem, "expected");
    vk_markup(out, "<div class=\"problem %m\"><div><h4><span class=\"tag\">%m%s</span> ",
              expected ? "info" : vk_html_tone(level), expected ? "expected " : "", level);
    if (check)
        vk_markup(out, "<a class=\"id\" href=\"#c%d-%s\">%s</a> <small>%s</small>", index, id, id,
                  vk_doc_text(check, "title"));
    else
        vk_markup(out, "<span class=\"id\">%s</span>", id);
    if (vk_doc_has(problem, "vector") && strcmp(level, "error") != 0) {
        fputs(" <small>in</small> ", out);
        vk_html_vector_link(out, vk_doc_text(problem, "vector"));
    } else if (*vk_say_place(problem).text) {
        vk_markup(out, " <small>in</small> %s", vk_say_place(problem).text);
    }
    fputs("</h4>", out);
    write_message(out, problem);
    write_others(out, problem);
    write_replay(out, problem);
    fputs("</div>", out);
    if (drawn)
        vk_svg_diagram(out, check);
    fputs("</div>\n", out);
}

static const char *heading_of(const json_t *problem)
{
    const char *tone = vk_html_tone(vk_doc_text(problem, "level"));
    if (vk_doc_flag(problem, "expected"))
        return "Expected by the vector";
    return !strcmp(tone, "fail")   ? "What failed"
           : !strcmp(tone, "warn") ? "What is in doubt"
                                   : "Waived";
}

void vk_html_problems(FILE *out, const json_t *document)
{
    json_t *problems = vk_problems(document, false);
    const char *heading = "";
    int count = (int)vk_doc_size(problems, "list");
    VK_EACH (problem, problems, "list") {
        if (problem_index == MOST_PROBLEMS)
            break;
        if (strcmp(heading, heading_of(problem)) != 0)
            vk_markup(out, "<h2>%m</h2>\n", heading = heading_of(problem));
        write_problem(out, document, problem, problem_index < MOST_DIAGRAMS);
    }
    if (count > MOST_PROBLEMS)
        vk_markup(out, "<p>The other %d are in report.json.</p>\n", count - MOST_PROBLEMS);
    json_decref(problems);
}

void vk_html_coverage(FILE *out, const json_t *document)
{
    if (!vk_doc_size(document, "coverage"))
        return;
    vk_markup(
        out,
        "<h2 id=\"coverage\">Coverage</h2>\n<p class=\"dim\">How often each situation really "
        "came about. %m</p>\n<div class=\"scroll\"><table><thead><tr><th>Situation</th>"
        "<th class=\"n\">Count</th><th>Status</th><th>What happens</th></tr></thead><tbody>\n",
        vk_doc_has(document, "qualify") ? "One that never did is undecided, unless it was left out."
                                        : "The verdict says nothing of one that never did.");
    VK_EACH (situation, document, "coverage")
        vk_markup(out,
                  "<tr class=\"%m\"><th class=\"id w\">%s</th><td class=\"n\">%l</td>"
                  "<td><span class=\"tag\">%m</span></td><td>%s</td></tr>\n",
                  vk_html_tone(vk_situation_level(document, situation)),
                  vk_doc_text(situation, "id"), vk_doc_count(situation, "count"),
                  vk_situation_status(situation), vk_say_situation(situation).text);
    fputs("</tbody></table></div>\n", out);
}
