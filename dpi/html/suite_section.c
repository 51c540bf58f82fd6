/* The page on many vectors: the matrix of parts against checks, and the lists of vectors. */
#include "html/page.h"

#include "report/part_rows.h"

static void write_cell(FILE *out, const json_t *check, int index)
{
    if (!check) {
        fputs("<td></td>", out);
        return;
    }
    bool plain = vk_doc_is(check, "status", "pass") && !vk_doc_flag(check, "tight");
    vk_markup(out, "<td class=\"%m\"><a href=\"#c%d-%s\">", vk_html_check_tone(check), index,
              vk_doc_text(check, "id"));
    if (!vk_doc_count(check, "count") || !*vk_doc_text(check, "unit"))
        vk_write_escaped(out, vk_say_status(check).text);
    else
        vk_markup(out, "%s%m%s",
                  plain                         ? ""
                  : vk_doc_flag(check, "tight") ? "tight"
                                                : vk_doc_text(check, "status"),
                  plain ? "" : ": ", vk_say_margin(check).text);
    fputs("</a></td>", out);
}

static bool is_on(const json_t *chip, const char *bus)
{
    return !bus || vk_doc_is(chip, "bus", bus);
}

static const json_t *any_check(const json_t *suite, const char *bus, const char *id)
{
    VK_EACH (chip, suite, "chips") {
        const json_t *check = vk_doc_find(chip, "checks", "id", id);
        if (check && is_on(chip, bus))
            return check;
    }
    return NULL;
}

/* Of the parts on one bus, or with NULL of all. */
static void write_matrix(FILE *out, const json_t *suite, const char *bus)
{
    const char *group = "";
    int columns = 1;
    if (bus && !vk_doc_find(suite, "chips", "bus", bus))
        return;
    fputs("<div class=\"scroll\"><table class=\"matrix\"><thead><tr><th>Check</th>", out);
    VK_EACH (chip, suite, "chips") {
        columns += is_on(chip, bus);
        if (is_on(chip, bus))
            vk_markup(out, "<th><a href=\"#c%d\">%s</a><br>%s</th>", (int)chip_index,
                      vk_doc_text(chip, "title"), vk_say_supply(chip).text);
    }
    fputs("</tr></thead><tbody>\n", out);
    for (vk_check_id id = 0; id < VK_CHECK_COUNT; id++) {
        const char *name = vk_checks[id].name;
        const json_t *sample = any_check(suite, bus, name);
        if (!sample || id == VK_T_POR_3WIRE) /* which shares the row of its name */
            continue;
        if (!vk_doc_is(sample, "group", group))
            vk_markup(out, "<tr class=\"group\"><th colspan=\"%d\">%m</th></tr>\n", columns,
                      vk_html_group(sample));
        group = vk_doc_text(sample, "group");
        vk_markup(out, "<tr><th%m><span class=\"id\">%s</span> <span class=\"dim\">%s</span></th>",
                  bus ? " class=\"w\"" : "", name, vk_doc_text(sample, "title"));
        VK_EACH (chip, suite, "chips")
            if (is_on(chip, bus))
                write_cell(out, vk_doc_find(chip, "checks", "id", name), (int)chip_index);
        fputs("</tr>\n", out);
    }
    fputs("</tbody></table></div>\n", out);
}

void vk_html_matrix(FILE *out, const json_t *suite)
{
    if (!vk_doc_size(suite, "chips"))
        return;
    fputs("<h2 id=\"matrix\">Worst margins</h2>\n<p class=\"dim\">Over all vectors but those that "
          "are meant to fail. A hatched cell is a check that none of them exercised; an empty one "
          "does not apply to the part.</p>\n",
          out);
    /* A part has a column for each of its two supplies at most. */
    bool wide = vk_doc_size(suite, "chips") > 2 * (size_t)VK_FEW_PARTS;
    write_matrix(out, suite, wide ? "3-wire" : NULL);
    if (wide)
        write_matrix(out, suite, "i2c");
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
              faults ? vk_say_expected(vector, "fail").text
              : chip ? vk_say_totals(vector).text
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
    write_vectors(out, suite, false);
    if (vk_doc_size(suite, "skipped"))
        fputs("<h2 id=\"skipped\">Skipped</h2>\n", out);
    VK_EACH (vector, suite, "skipped")
        vk_markup(out, "<p><span class=\"id\">%s</span>: %s</p>\n", vk_doc_text(vector, "name"),
                  vk_doc_text(vector, "reason"));
    write_vectors(out, suite, true);
}
