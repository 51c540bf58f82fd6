/* The page on many vectors: the matrix of parts against checks, and the lists of vectors. */
#include "html/page.h"

#include <string.h>

/* So many fit the page, and a sheet of paper, beside the checks' names. */
enum { MOST_COLUMNS = 5 };

/* The worst value comes first, since a figure beside a check's name is read as a measurement. */
static void write_cell(FILE *out, const json_t *chip, int index, const char *id)
{
    const json_t *check = vk_doc_find(chip, "checks", "id", id);
    if (!check) {
        fputs("<td></td>", out);
        return;
    }
    vk_markup(out, "<td class=\"%m\" data-part=\"%s, %s\"><a href=\"#c%d-%s\">",
              vk_html_check_tone(check), vk_doc_text(chip, "title"), vk_say_supply(chip).text,
              index, id);
    if (!vk_doc_count(check, "count")) {
        vk_write_escaped(out, vk_say_status(check).text);
    } else {
        const char *word = vk_doc_flag(check, "tight") ? "tight" : vk_doc_text(check, "status");
        bool plain = strcmp(word, "pass") == 0;
        vk_markup(out, "%s%m%s", plain ? "" : word, plain ? "" : ": ", vk_say_worst(check).text);
        if (*vk_doc_text(check, "unit"))
            vk_markup(out, "<small>margin %m%s</small>",
                      vk_doc_number(check, "margin") > 0 ? "+" : "", vk_say_margin(check).text);
    }
    fputs("</a></td>", out);
}

typedef struct {
    int count, index[MOST_COLUMNS]; /* in the suite's chips */
} columns;

static const json_t *chip_in(const json_t *suite, const columns *shown, int column)
{
    return vk_doc_item(suite, "chips", (size_t)shown->index[column]);
}

static void write_matrix(FILE *out, const json_t *suite, const columns *shown)
{
    const char *group = "";
    fputs("<table class=\"matrix\"><thead><tr><th>Check</th>", out);
    for (int i = 0; i < shown->count; i++)
        vk_markup(out, "<th><a href=\"#c%d\">%s</a><br>%s</th>", shown->index[i],
                  vk_doc_text(chip_in(suite, shown, i), "title"),
                  vk_say_supply(chip_in(suite, shown, i)).text);
    fputs("</tr></thead><tbody>\n", out);
    for (vk_check_id id = 0; id < VK_CHECK_COUNT; id++) {
        const char *name = vk_checks[id].name;
        const json_t *sample = NULL;
        for (int i = 0; i < shown->count && !sample; i++)
            sample = vk_doc_find(chip_in(suite, shown, i), "checks", "id", name);
        if (!sample || id == VK_T_POR_3WIRE) /* which shares the row of its name */
            continue;
        if (!vk_doc_is(sample, "group", group))
            vk_markup(out, "<tr class=\"group\"><th colspan=\"%d\">%m</th></tr>\n",
                      shown->count + 1, vk_html_group(sample));
        group = vk_doc_text(sample, "group");
        vk_markup(out, "<tr><th><span class=\"id\">%s</span> <span class=\"dim\">%s</span></th>",
                  name, vk_doc_text(sample, "title"));
        for (int i = 0; i < shown->count; i++)
            write_cell(out, chip_in(suite, shown, i), shown->index[i], name);
        fputs("</tr>\n", out);
    }
    fputs("</tbody></table>\n", out);
}

static bool is_on(const json_t *chip, const char *bus)
{
    return !bus || vk_doc_is(chip, "bus", bus);
}

/* Of the parts on one bus, or with NULL of all, in as few tables as will hold them. */
static void write_matrices(FILE *out, const json_t *suite, const char *bus)
{
    int left = 0;
    VK_EACH (chip, suite, "chips")
        left += is_on(chip, bus);
    int tables = (left + MOST_COLUMNS - 1) / MOST_COLUMNS;
    columns shown = {0};
    VK_EACH (chip, suite, "chips") {
        if (!is_on(chip, bus))
            continue;
        shown.index[shown.count++] = (int)chip_index;
        if (shown.count * tables < left)
            continue;
        write_matrix(out, suite, &shown);
        left -= shown.count;
        tables--;
        shown.count = 0;
    }
}

void vk_html_matrix(FILE *out, const json_t *suite)
{
    if (!vk_doc_size(suite, "chips"))
        return;
    fputs("<h2 id=\"matrix\">Worst margins</h2>\n<p class=\"dim\">Each cell has the worst value "
          "that was "
          "measured, and under it the margin to the limit, over all vectors but those that "
          "are meant to fail. A hatched cell is a check that none of them exercised; an empty one "
          "does not apply to the part.</p>\n",
          out);
    bool wide = vk_doc_size(suite, "chips") > MOST_COLUMNS;
    write_matrices(out, suite, wide ? "3-wire" : NULL);
    if (wide)
        write_matrices(out, suite, "i2c");
}

static void write_vector(FILE *out, const json_t *vector, bool faults)
{
    const json_t *chip = vk_doc_item(vector, "chips", 0);
    fputs("<tr><th>", out);
    if (vk_doc_has(vector, "problem"))
        vk_write_escaped(out, vk_doc_text(vector, "name"));
    else
        vk_html_vector_link(out, vk_doc_text(vector, "name"));
    vk_markup(out, "</th><td class=\"w\">%s%m%s</td><td><span class=\"tag %m\">%s</span></td>",
              vk_doc_text(chip, "title"), chip ? " at " : "", chip ? vk_say_supply(chip).text : "",
              vk_html_tone(vk_outcome_tone(vector)), vk_say_outcome(vector));
    vk_markup(out, "<td>%s</td><td class=\"id dim\">%s</td></tr>\n",
              faults ? vk_say_list(json_object_get(vector, "expect"), "fail").text
              : vk_doc_has(vector, "totals") ? vk_say_totals(vector).text
                                             : "",
              vk_say("%.12s", vk_doc_text(vector, "sha256")).text);
}

static void write_vectors(FILE *out, const json_t *suite, bool faults)
{
    int count = 0;
    VK_EACH (vector, suite, "vectors") {
        if (vk_doc_is(vector, "outcome", "expected-fail") != faults)
            continue;
        if (!count && faults)
            fputs(
                "<h2 id=\"expected\">Expected failures</h2>\n<p class=\"dim\">These vectors break "
                "a rule on purpose, to show that its check works. Each failed in just the way "
                "that it states.</p>\n",
                out);
        if (!count++)
            vk_markup(out,
                      "<div class=\"scroll\"><table><thead><tr><th>Vector</th><th>Part</th>"
                      "<th>Verdict</th><th>%m</th><th>SHA-256</th></tr></thead><tbody>\n",
                      faults ? "Fails on" : "Checks");
        write_vector(out, vector, faults);
    }
    if (count)
        fputs("</tbody></table></div>\n", out);
    else if (!faults)
        fputs(vk_doc_size(suite, "vectors") ? "<p>All are meant to fail.</p>\n"
                                            : "<p>There were none.</p>\n",
              out);
}

void vk_html_vectors(FILE *out, const json_t *suite)
{
    fputs("<h2 id=\"vectors\">Vectors</h2>\n", out);
    bool folded = vk_doc_has(suite, "qualify");
    if (folded)
        vk_markup(out,
                  "<p>%s, each with a page of its own.</p>\n<details><summary>The list</summary>\n",
                  vk_say_count((long long)vk_doc_size(suite, "vectors"), "random vector").text);
    write_vectors(out, suite, false);
    if (folded)
        fputs("</details>\n", out);
    if (vk_doc_size(suite, "skipped"))
        fputs("<h2 id=\"skipped\">Skipped</h2>\n", out);
    VK_EACH (vector, suite, "skipped")
        vk_markup(out, "<p><span class=\"id\">%s</span>: %s</p>\n", vk_doc_text(vector, "name"),
                  vk_doc_text(vector, "reason"));
    write_vectors(out, suite, true);
}
