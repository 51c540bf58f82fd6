/* index.html: one file with no script, which starts with the verdict and what went wrong. */
#include "html/page.h"

#include "report/part_rows.h"
#include "report/scope.h"

enum { MOST_CHANGES = 200 };

static void write_head(FILE *out, const json_t *document)
{
    const char *title = vk_doc_text(document, "title");
    vk_markup(out,
              "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
              "<meta name=\"generator\" content=\"vksim %s\">\n"
              "<meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">\n"
              "<meta http-equiv=\"Content-Security-Policy\" "
              "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n"
              "<title>%s: %s</title>\n",
              vk_doc_text(document, "vksim"), vk_say_outcome(document), title);
    vk_html_style(out);
    vk_markup(out,
              "</head>\n<body>\n<header class=\"%m\"><b id=\"verdict\">%s</b>"
              "<div><h1>%s</h1><p>%s</p></div></header>\n",
              vk_html_tone(vk_outcome_tone(document)), vk_say_outcome(document), title,
              vk_say_totals(document).text);
}

static void write_scope(FILE *out, const json_t *document)
{
    json_t *lines = vk_scope_lines(document);
    VK_EACH (line, lines, "list") {
        vk_markup(out, "%m<dt>%s</dt><dd>%s", line_index ? "" : "<dl id=\"scope\">\n",
                  vk_doc_text(line, "label"), vk_doc_text(line, "text"));
        if (vk_doc_has(line, "sha256"))
            vk_markup(out, " <code class=\"sum\">SHA-256 %s</code>", vk_doc_text(line, "sha256"));
        fputs("</dd>\n", out);
    }
    if (vk_doc_size(lines, "list"))
        fputs("</dl>\n", out);
    json_decref(lines);
}

/* The rows of many parts link to their tables. */
static void write_nav(FILE *out, const json_t *document, size_t parts)
{
    bool suite = vk_doc_is_suite(document), single = !suite && vk_doc_size(document, "chips") == 1;
    fputs("<nav>", out);
    if (suite && vk_doc_size(document, "chips") && !vk_doc_has(document, "qualify"))
        fputs("<a href=\"#matrix\">Margins</a>", out);
    VK_EACH (chip, document, "chips") {
        if (parts > VK_FEW_PARTS)
            break;
        vk_markup(out, "<a href=\"#c%d\">%s</a>", (int)chip_index,
                  single ? "Checks" : vk_say_chip(chip).text);
        if (single && vk_doc_has(json_object_get(chip, "display"), "drive"))
            fputs("<a href=\"#glass0\">LCD drive</a>", out);
        if (single)
            fputs("<a href=\"#worst0\">Worst cases</a><a href=\"#transfers0\">Transfers</a>", out);
    }
    if (vk_doc_size(document, "coverage"))
        fputs("<a href=\"#coverage\">Coverage</a>", out);
    if (suite)
        fputs("<a href=\"#vectors\">Vectors</a>", out);
    fputs("<a href=\"#run\">What was run</a><a href=\"#key\">How to read this</a></nav>\n", out);
}

static void write_parts(FILE *out, const json_t *rows)
{
    if (!vk_doc_size(rows, "list"))
        return;
    fputs("<div class=\"scroll\"><table id=\"parts\"><thead><tr><th>Part</th><th "
          "class=\"n\">Runs</th>"
          "<th>Verdict</th><th>Tightest margin</th><th>Not "
          "measured</th></tr></thead><tbody>\n",
          out);
    VK_EACH (part, rows, "list") {
        if (vk_doc_has(part, "chip_index"))
            vk_markup(out, "<tr><th class=\"w\"><a href=\"#c%d\">%s</a></th>",
                      (int)vk_doc_count(part, "chip_index"), vk_doc_text(part, "title"));
        else
            vk_markup(out, "<tr><th class=\"w\">%s</th>", vk_doc_text(part, "title"));
        vk_markup(out,
                  "<td class=\"n\">%d</td><td><span class=\"tag %m\">%s</span></td>"
                  "<td>%s</td><td class=\"dim\">%s</td></tr>\n",
                  (int)vk_doc_count(part, "runs"), vk_html_tone(vk_doc_text(part, "tone")),
                  vk_doc_text(part, "verdict"), vk_doc_text(part, "tightest"),
                  vk_doc_text(part, "not_measured"));
    }
    fputs("</tbody></table></div>\n<p class=\"dim\">The tightest margin is that of the host's own "
          "bus timing. What a vector chose, such as its supply, counts only if it does not "
          "pass.</p>\n",
          out);
    if (vk_doc_has(rows, "borrowed"))
        vk_markup(out, "<p class=\"dim\">%s</p>\n", vk_doc_text(rows, "borrowed"));
}

static void write_baseline(FILE *out, const json_t *baseline)
{
    size_t count = vk_doc_size(baseline, "shrunk");
    vk_markup(out, "<h2 id=\"baseline\">Against the baseline</h2>\n<p>%s</p>\n",
              vk_say_baseline(baseline).text);
    if (!count)
        return;
    fputs("<div class=\"scroll\"><table><thead><tr><th>Check</th><th>Where</th>"
          "<th class=\"n\">Margin before</th><th class=\"n\">Margin now</th><th>Verdict</th></tr>"
          "</thead><tbody>\n",
          out);
    VK_EACH (change, baseline, "shrunk")
        if (change_index < MOST_CHANGES)
            vk_markup(out,
                      "<tr><th class=\"id\">%s</th><td>%s</td><td class=\"n\">%s</td>"
                      "<td class=\"n\">%s</td><td><span class=\"tag %m\">%s</span></td></tr>\n",
                      vk_doc_text(change, "id"), vk_say_place(change).text,
                      vk_say_value(change, vk_doc_number(change, "was")).text,
                      vk_say_shrunk(change).text, vk_html_check_tone(change),
                      vk_say_status(change).text);
    fputs("</tbody></table></div>\n", out);
    if (count > MOST_CHANGES)
        vk_markup(out, "<p>The other %d are in report.json.</p>\n", (int)count - MOST_CHANGES);
}

static void write_pairs(FILE *out, const char *label, json_t *pairs)
{
    if (!json_object_size(pairs))
        return;
    vk_markup(out, "<dt>%s</dt><dd>", label);
    for (void *at = json_object_iter(pairs); at; at = json_object_iter_next(pairs, at))
        vk_markup(out, "<code>%s = %s</code><br>", json_object_iter_key(at),
                  vk_doc_text(pairs, json_object_iter_key(at)));
    fputs("</dd>\n", out);
}

static void write_run(FILE *out, const json_t *document)
{
    static const char *const labels[][2] = {{"command", "Command"},
                                            {"input", "Input"},
                                            {"sha256", "SHA-256 of the input"},
                                            {"sample_rate", "Sample rate"},
                                            {"sample_rate_from", "Sample rate taken from"},
                                            {"verilator", "Verilator"},
                                            {"yosys", "Yosys"}};
    const json_t *run = json_object_get(document, "run");
    fputs("<h2 id=\"run\">What was run</h2>\n<dl>\n", out);
    for (size_t i = 0; i < VK_COUNT(labels); i++)
        if (*vk_doc_text(run, labels[i][0]))
            vk_markup(out, "<dt>%m</dt><dd><code>%s</code></dd>\n", labels[i][1],
                      vk_doc_text(run, labels[i][0]));
    vk_markup(out, "<dt>vksim</dt><dd><code>%s</code></dd>\n", vk_doc_text(document, "vksim"));
    write_pairs(out, "Parameters", json_object_get(run, "parameters"));
    VK_EACH (chip, document, "chips")
        write_pairs(
            out, vk_doc_size(document, "chips") > 1 ? vk_doc_text(chip, "name") : "Chip and board",
            json_object_get(chip, "settings"));
    fputs("</dl>\n", out);
}

static void write_key(FILE *out)
{
    fputs(
        "<h2 id=\"key\">How to read this</h2>\n<dl>\n"
        "<dt>margin</dt><dd>How far the worst sample lies inside its limit. A value on the limit "
        "passes; beyond it the margin is negative.</dd>\n"
        "<dt><span class=\"tag warn\">tight</span></dt><dd>It passes, by less than 5 % of the "
        "limit.</dd>\n"
        "<dt><span class=\"tag warn\">undecided</span></dt><dd>The capture's sample period is too "
        "coarse to tell, or a situation that a master must be qualified in never came about.</dd>\n"
        "<dt><span class=\"tag none\">not measured</span></dt><dd>Nothing in the run exercised "
        "it. That is not a pass.</dd>\n"
        "<dt>typical</dt><dd>The datasheet gives a typical value only, which is taken as the "
        "limit.</dd>\n"
        "<dt>assumed</dt><dd>The datasheet gives no figure; the limit is vksim's.</dd>\n"
        "<dt>borrowed</dt><dd>The limit is from a relative's datasheet, not the part's own.</dd>\n"
        "<dt>panel</dt><dd>The limit comes from your description of the glass.</dd>\n</dl>\n"
        "<p class=\"dim\">The models follow the datasheets. No limit or voltage has been compared "
        "with real silicon.</p>\n"
        "<div class=\"sign\"><span>Reviewed by</span><span>Date</span><span>Signature</span>"
        "</div>\n",
        out);
}

void vk_write_html(FILE *out, json_t *document)
{
    bool suite = vk_doc_is_suite(document), qualify = vk_doc_has(document, "qualify");
    json_t *rows = vk_part_rows(document);
    write_head(out, document);
    write_scope(out, document);
    write_nav(out, document, vk_doc_size(rows, "list"));
    write_parts(out, rows);
    json_decref(rows);
    vk_html_problems(out, document);
    if (qualify)
        vk_html_coverage(out, document);
    if (vk_doc_has(document, "baseline"))
        write_baseline(out, json_object_get(document, "baseline"));
    if (suite && !qualify)
        vk_html_matrix(out, document);
    VK_EACH (chip, document, "chips")
        vk_html_chip(out, chip, (int)chip_index, suite);
    if (!qualify)
        vk_html_coverage(out, document);
    if (suite)
        vk_html_vectors(out, document);
    write_run(out, document);
    write_key(out);
    fputs("</body>\n</html>\n", out);
}
