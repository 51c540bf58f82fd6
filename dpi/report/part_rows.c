#include "report/part_rows.h"

#include "base/text.h"

#include <math.h>
#include <string.h>

/* A word that is not known counts as the worst. */
static size_t outcome_rank(const char *outcome)
{
    return vk_rank_of(outcome, VK_LIST("", "expected-fail", "pass", "undecided", "empty"));
}

static long long count_warnings(const json_t *chip)
{
    long long count = 0;
    VK_EACH (check, chip, "checks")
        count += vk_doc_is(check, "status", "warn") && !vk_doc_flag(check, "expected");
    VK_EACH (finding, chip, "findings")
        count += vk_doc_is(finding, "severity", "warn") && !vk_doc_flag(finding, "expected") &&
                 !vk_doc_has(finding, "waiver");
    return count;
}

/* From the runs, since a finding or an expectation can fail one whose checks all pass. */
static void add_verdict(json_t *row, const json_t *suite, const vk_part *part)
{
    const char *worst = "";
    long long warnings = 0;
    VK_EACH (run, suite, "vectors") {
        VK_EACH (chip, run, "chips") {
            if (!vk_doc_is(chip, "part", part->name))
                continue;
            bool shared = vk_doc_size(run, "chips") > 1 &&
                          !vk_doc_is(run, "outcome", "expected-fail") &&
                          !vk_doc_is(run, "verdict", "pass");
            const char *outcome =
                shared ? vk_doc_text(chip, "verdict") : vk_doc_text(run, "outcome");
            worst = outcome_rank(outcome) > outcome_rank(worst) ? outcome : worst;
            warnings += count_warnings(chip);
            vk_doc_add(row, "runs", 1);
        }
    }
    bool doubtful = warnings && outcome_rank(worst) <= outcome_rank("pass");
    vk_doc_set_text(row, "tone", doubtful ? "warn" : worst);
    vk_doc_set_text(row, "verdict",
                    vk_say("%s%s%s", strcmp(worst, "expected-fail") == 0 ? "expected fail" : worst,
                           doubtful ? ", " : "",
                           doubtful ? vk_say_count(warnings, "warning").text : "")
                        .text);
}

/* In per cent of the limit. A check that has no such figure counts only when it is broken. */
static double closeness(const json_t *check)
{
    double percent = vk_doc_number(check, "margin_percent");
    if (!vk_doc_count(check, "count") || isnan(percent))
        return vk_doc_count(check, "violations") ? -(double)INFINITY : (double)INFINITY;
    return percent;
}

static void add_tightest(json_t *row, const json_t *suite, const vk_part *part)
{
    const json_t *tightest = NULL;
    VK_EACH (chip, suite, "chips") {
        if (!vk_doc_is(chip, "part", part->name))
            continue;
        if (!vk_doc_has(row, "chip_index"))
            json_object_set_new(row, "chip_index", json_integer((json_int_t)chip_index));
        if (closeness(json_object_get(chip, "tightest")) < closeness(tightest))
            tightest = json_object_get(chip, "tightest");
        /* What did not pass counts, whoever chose it. */
        VK_EACH (check, chip, "checks")
            if (!vk_doc_is(check, "status", "pass") && closeness(check) < closeness(tightest))
                tightest = check;
    }
    vk_phrase text = vk_say("%s", tightest ? vk_doc_text(tightest, "id") : "-");
    if (isfinite(closeness(tightest)))
        vk_append(text.text, sizeof text.text, " %s%s (%.1f %%)",
                  closeness(tightest) > 0 ? "+" : "", vk_say_margin(tightest).text,
                  closeness(tightest));
    if (tightest && !vk_doc_is(tightest, "status", "pass"))
        vk_append(text.text, sizeof text.text, ", %s", vk_doc_text(tightest, "status"));
    vk_doc_set_text(row, "tightest", text.text);
    vk_doc_set_text(row, "tightest_tone",
                    vk_doc_flag(tightest, "tight")          ? "tight"
                    : vk_doc_is(tightest, "status", "pass") ? ""
                                                            : vk_doc_text(tightest, "status"));
}

/* At any of its supplies. */
static void add_not_measured(json_t *row, const json_t *suite, const vk_part *part)
{
    char list[1024] = "";
    json_t *counts = json_object();
    VK_EACH (chip, suite, "chips")
        if (vk_doc_is(chip, "part", part->name))
            VK_EACH (check, chip, "checks")
                vk_doc_add(counts, vk_doc_text(check, "id"), vk_doc_count(check, "count"));
    for (void *at = json_object_iter(counts); at; at = json_object_iter_next(counts, at))
        if (!vk_doc_count(counts, json_object_iter_key(at)))
            vk_append(list, sizeof list, "%s%s", *list ? ", " : "", json_object_iter_key(at));
    vk_doc_set_text(row, "not_measured", *list ? list : json_object_size(counts) ? "-" : "all");
    json_decref(counts);
}

/* `lenders` has the titles that borrow from each document. */
static void add_footnote(json_t *table, json_t *lenders)
{
    char text[2048] = "";
    for (void *at = json_object_iter(lenders); at; at = json_object_iter_next(lenders, at))
        vk_append(text, sizeof text, "%s from %s:%s", *text ? ";" : "* Limits borrowed",
                  json_object_iter_key(at), json_string_value(json_object_iter_value(at)));
    vk_doc_set_text(table, "borrowed", text);
}

json_t *vk_part_rows(const json_t *document)
{
    json_t *rows = json_array(), *lenders = json_object(), *table = json_pack("{so}", "list", rows);
    for (const vk_part *part = vk_parts; part < vk_parts + vk_part_count; part++) {
        json_t *row = json_object();
        add_verdict(row, document, part);
        if (vk_doc_count(row, "runs")) {
            vk_doc_set_text(row, "title",
                            vk_say("%s%s", part->title, part->lender ? "*" : "").text);
            add_tightest(row, document, part);
            add_not_measured(row, document, part);
            json_array_append(rows, row);
        }
        if (vk_doc_count(row, "runs") && part->lender) {
            const char *others = vk_doc_text(lenders, part->lender);
            vk_doc_set_text(lenders, part->lender,
                            vk_say("%s%s %s", others, *others ? "," : "", part->title).text);
        }
        json_decref(row);
    }
    if (json_array_size(rows) < 2)
        json_array_clear(rows);
    add_footnote(table, lenders);
    json_decref(lenders);
    return table;
}
