/* One chip on the page: its table of checks, each check's worst case, and its transfers. */
#include "html/page.h"

#include "report/verdict.h"

#include <math.h>
#include <string.h>

static vk_phrase say_source(const json_t *check)
{
    const char *source = vk_doc_text(check, "source"), *basis = vk_doc_text(check, "basis");
    if (strcmp(basis, "datasheet") == 0 || strstr(source, basis))
        return vk_say("%s", source);
    return vk_say("%s%s%s", source, *source ? ", " : "",
                  strcmp(basis, "typical") == 0 ? "typical only" : basis);
}

static vk_phrase say_percent(const json_t *check)
{
    double percent = vk_doc_number(check, "margin_percent");
    if (isnan(percent) || percent >= 1000)
        return vk_say("%s", isnan(percent) ? "" : "> 999 %");
    int decimals = fabs(percent) >= 10 ? 0 : fabs(percent) < 0.1 || fabs(percent - 5) < 0.1 ? 2 : 1;
    return vk_say("%s %%", vk_show_number(percent, decimals).text);
}

static void write_row(FILE *out, const json_t *check, int index)
{
    const char *id = vk_doc_text(check, "id"), *tone = vk_html_check_tone(check);
    bool measured = vk_doc_count(check, "count") > 0;
    if (measured)
        vk_markup(out, "<tr class=\"%m\"><th><a class=\"id\" href=\"#c%d-%s\">%s</a></th>", tone,
                  index, id, id);
    else
        vk_markup(out, "<tr class=\"%m\" id=\"c%d-%s\"><th><span class=\"id\">%s</span></th>", tone,
                  index, id, id);
    vk_markup(out, "<td>%s</td><td class=\"w\">%s</td>", vk_doc_text(check, "title"),
              vk_say_limit(check).text);
    if (measured)
        vk_markup(out,
                  "<td class=\"n\">%s</td><td class=\"n\">%s</td><td class=\"n dim\">%s</td>"
                  "<td class=\"n\">%l</td>",
                  vk_say_worst(check).text, vk_say_margin(check).text, say_percent(check).text,
                  vk_doc_count(check, "count"));
    else
        vk_markup(out, "<td colspan=\"4\" class=\"dim\">%m%s</td>",
                  vk_doc_has(check, "needs") ? "needs " : "", vk_doc_text(check, "needs"));
    vk_markup(out, "<td><span class=\"tag\">%s</span></td><td class=\"dim\">%s</td></tr>\n",
              vk_say_status(check).text, vk_say_section(check).text);
}

static void write_table(FILE *out, const json_t *chip, int index)
{
    const char *group = "";
    vk_markup(out,
              "<div class=\"scroll\"><table><thead><tr><th colspan=\"2\">Check</th><th>Limit</th>"
              "<th class=\"n\">Worst</th><th class=\"n\">Margin</th><th class=\"n\">in %%</th>"
              "<th class=\"n\">Samples</th><th>Verdict</th><th>Source</th></tr></thead><tbody>\n");
    VK_EACH (check, chip, "checks") {
        if (!vk_doc_is(check, "group", group)) {
            group = vk_doc_text(check, "group");
            vk_markup(out, "<tr class=\"group\"><th colspan=\"9\">%m</th></tr>\n",
                      vk_html_group(check));
        }
        write_row(out, check, index);
    }
    fputs("</tbody></table></div>\n", out);
    VK_EACH (finding, chip, "findings")
        if (strcmp(vk_level_of(finding), "note") == 0)
            vk_markup(out,
                      "<p class=\"none\"><span class=\"tag\">note</span> <span "
                      "class=\"id\">%s</span> %s</p>\n",
                      vk_doc_text(finding, "id"), vk_say_message(finding).text);
}

static bool has_diagram(const json_t *check)
{
    return vk_doc_has(check, "edges") || vk_doc_has(check, "trace");
}

static void write_card(FILE *out, const json_t *check, int index)
{
    const char *id = vk_doc_text(check, "id");
    vk_markup(out,
              "<div class=\"card %m%m\" id=\"c%d-%s\"><h4><span class=\"tag\">%s</span>"
              "<span class=\"id\">%s</span> <small>%s</small></h4>\n<p>Worst <b>%s</b>",
              vk_html_check_tone(check), has_diagram(check) ? " wide" : "", index, id,
              vk_say_status(check).text, id, vk_doc_text(check, "title"), vk_say_worst(check).text);
    if (vk_doc_has(check, "doubt"))
        vk_markup(out, " ±%s", vk_say_value(check, vk_doc_number(check, "doubt")).text);
    if (vk_doc_has(check, "where"))
        vk_markup(out, " on %s", vk_doc_text(check, "where"));
    if (vk_doc_number(check, "at_ns") > 0)
        vk_markup(out, " at %s", vk_show_time(vk_doc_time(check, "at_ns")).text);
    if (vk_doc_has(check, "vector")) {
        fputs(" in ", out);
        vk_html_vector_link(out, vk_doc_text(check, "vector"));
    }
    vk_markup(out, ", of %s", vk_say_count(vk_doc_count(check, "count"), "sample").text);
    if (vk_doc_count(check, "violations"))
        vk_markup(out, "; %l beyond the limit", vk_doc_count(check, "violations"));
    if (vk_doc_count(check, "undecided"))
        vk_markup(out, "; %l undecided", vk_doc_count(check, "undecided"));
    vk_markup(out, ". <span class=\"dim\">Limit %s (%s).</span></p>\n", vk_say_limit(check).text,
              say_source(check).text);
    if (vk_doc_has(check, "waiver"))
        vk_markup(out, "<p>Waived: %s</p>\n", vk_doc_text(check, "waiver"));
    fputs("<div class=\"plots\">", out);
    vk_svg_diagram(out, check);
    vk_svg_histogram(out, check);
    fputs("</div></div>\n", out);
}

static void write_cards(FILE *out, const json_t *chip, int index)
{
    fputs(
        "<p class=\"dim\">A timing diagram shows the real edges around the worst sample, with the "
        "interval shaded and the limit dashed; a recorded trace has its thresholds dotted. A "
        "histogram shows all samples, on a logarithmic "
        "scale of counts; red is beyond the limit, and the triangle is the worst.</p>\n<div "
        "class=\"cards\">\n",
        out);
    for (int wide = 1; wide >= 0; wide--)
        VK_EACH (check, chip, "checks")
            if (vk_doc_count(check, "count") && has_diagram(check) == wide)
                write_card(out, check, index);
    fputs("</div>\n", out);
}

static void write_wire(FILE *out, const json_t *transfer)
{
    size_t shown = strlen(vk_doc_text(transfer, "bits")) + vk_doc_size(transfer, "bytes");
    if (vk_doc_has(transfer, "address"))
        fprintf(out, "%02llX %s%s", vk_doc_count(transfer, "address"),
                vk_doc_flag(transfer, "read") ? "R" : "W",
                vk_doc_flag(transfer, "acked") ? (shown ? ":" : "") : " no ACK");
    vk_write_escaped(out, vk_doc_text(transfer, "bits"));
    VK_EACH (byte, transfer, "bytes")
        fprintf(out, " %02llX", (long long)json_integer_value(byte));
    if (vk_doc_count(transfer, "size") > (long long)shown)
        vk_markup(out, " … (%l)", vk_doc_count(transfer, "size"));
}

static void write_transfers(FILE *out, const json_t *chip, int index)
{
    long long total = vk_doc_count(json_object_get(chip, "traffic"), "transfers");
    long long shown = (long long)vk_doc_size(chip, "transfers");
    vk_markup(out, "<h3 id=\"transfers%d\">Transfers</h3>\n", index);
    if (!shown) {
        fputs("<p>There were none.</p>\n", out);
        return;
    }
    if (total > shown)
        vk_markup(
            out,
            "<p>The first %l of %l. All are in <a href=\"transfers.jsonl\">transfers.jsonl</a>."
            "</p>\n",
            shown, total);
    vk_markup(out,
              "<div class=\"scroll\"><table><thead><tr><th class=\"n\">Time</th>"
              "<th style=\"width:38%%\">%m</th><th>Meaning</th></tr></thead><tbody>\n",
              vk_doc_is(chip, "bus", "i2c") ? "Address and bytes, in hex" : "Bits");
    VK_EACH (transfer, chip, "transfers") {
        vk_markup(out, "<tr><td class=\"n\">%s</td><td><code>",
                  vk_show_time(vk_doc_time(transfer, "t_ns")).text);
        write_wire(out, transfer);
        vk_markup(out, "</code></td><td>%s</td></tr>\n", vk_doc_text(transfer, "text"));
    }
    fputs("</tbody></table></div>\n", out);
}

void vk_html_chip(FILE *out, const json_t *chip, int index, bool in_suite)
{
    vk_markup(out, "<section><h2 id=\"c%d\">%s <small>%s; limits from %s</small></h2>\n", index,
              vk_say_chip(chip).text, vk_say_traffic(chip).text, vk_doc_text(chip, "datasheet"));
    if (vk_doc_flag(chip, "probed"))
        vk_markup(out, "<p>On the probed pins the display is %s.</p>\n",
                  vk_say_display(json_object_get(chip, "display")).text);
    else
        vk_html_picture(out, chip);
    write_table(out, chip, index);
    if (in_suite) {
        fputs("<details><summary>Worst cases and histograms</summary>\n", out);
        write_cards(out, chip, index);
        fputs("</details>\n", out);
    } else {
        vk_html_glass(out, chip, index);
        vk_markup(out, "<h3 id=\"worst%d\">Worst cases</h3>\n", index);
        write_cards(out, chip, index);
        if (!vk_doc_flag(chip, "probed"))
            write_transfers(out, chip, index);
    }
    fputs("</section>\n", out);
}
