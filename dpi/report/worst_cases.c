#include "report/worst_cases.h"

#include "base/text.h"

#include <math.h>
#include <string.h>

static bool same_number(const json_t *a, const json_t *b, const char *key)
{
    double x = vk_doc_number(a, key), y = vk_doc_number(b, key);
    return x == y || (isnan(x) && isnan(y));
}

/* Supplies with the same bus limits are one column of the datasheet. */
static bool same_column(const json_t *group, const json_t *chip)
{
    if (!vk_doc_is(group, "part", vk_doc_text(chip, "part")))
        return false;
    VK_EACH (check, chip, "checks") {
        const json_t *other = vk_doc_find(group, "checks", "id", vk_doc_text(check, "id"));
        if (other && vk_doc_is(check, "group", "bus") &&
            !(same_number(check, other, "min") && same_number(check, other, "max")))
            return false;
    }
    return true;
}

static size_t part_rank(const json_t *chip)
{
    size_t rank = 0;
    while (rank < vk_part_count && !vk_doc_is(chip, "part", vk_parts[rank].name))
        rank++;
    return rank;
}

static json_t *group_for(json_t *suite, const json_t *chip)
{
    size_t place = 0;
    VK_EACH (group, suite, "chips") {
        if (same_column(group, chip))
            return group;
        if (part_rank(group) < part_rank(chip) ||
            (part_rank(group) == part_rank(chip) &&
             vk_doc_number(group, "vdd") < vk_doc_number(chip, "vdd")))
            place = group_index + 1;
    }
    json_t *group = json_pack("{ss}", "name", vk_doc_text(chip, "part"));
    json_object_update_new(group,
                           vk_doc_pick(chip, VK_LIST("part", "vdd", "title", "datasheet", "bus")));
    json_object_update_new(group,
                           json_pack("{sO? si s[] s[]}", "vdd_max", json_object_get(chip, "vdd"),
                                     "runs", 0, "checks", "findings"));
    json_array_insert_new(json_object_get(suite, "chips"), place, group);
    return group;
}

static size_t status_rank(const json_t *check)
{
    return vk_rank_of(vk_doc_text(check, "status"),
                      VK_LIST("not-measured", "pass", "waived", "undecided", "warn"));
}

/* Limits can differ between vectors (a frame rate's window), so per cent comes first. */
static bool is_worse(const json_t *check, const json_t *worst)
{
    if (status_rank(check) != status_rank(worst))
        return status_rank(check) > status_rank(worst);
    double share = vk_doc_number(check, "margin_percent");
    double worst_share = vk_doc_number(worst, "margin_percent");
    if (share < worst_share || share > worst_share)
        return share < worst_share;
    return vk_doc_number(check, "margin") < vk_doc_number(worst, "margin");
}

static double bin_floor(const json_t *bin)
{
    return isnan(vk_doc_at(bin, 0)) ? -(double)INFINITY : vk_doc_at(bin, 0);
}

static json_t *add_histograms(const json_t *a, const json_t *b)
{
    json_t *sum = json_array();
    for (size_t i = 0, j = 0; i < json_array_size(a) || j < json_array_size(b);) {
        json_t *left = json_array_get(a, i), *right = json_array_get(b, j);
        if (left && right && bin_floor(left) == bin_floor(right)) {
            json_array_append_new(
                sum, json_pack("[O?O?o]", json_array_get(left, 0), json_array_get(left, 1),
                               vk_doc_new_number(vk_doc_at(left, 2) + vk_doc_at(right, 2), 0)));
            i++, j++;
        } else if (!right || (left && bin_floor(left) < bin_floor(right))) {
            json_array_append(sum, json_array_get(a, i++));
        } else {
            json_array_append(sum, json_array_get(b, j++));
        }
    }
    return sum;
}

/* A histogram adds up only the samples that were held to the worst one's limit. */
static void absorb(json_t *worst, const json_t *other)
{
    vk_doc_add(worst, "count", vk_doc_count(other, "count"));
    vk_doc_add(worst, "violations", vk_doc_count(other, "violations"));
    if (vk_doc_has(other, "histogram") && same_number(worst, other, "min") &&
        same_number(worst, other, "max"))
        json_object_set_new(worst, "histogram",
                            add_histograms(json_object_get(worst, "histogram"),
                                           json_object_get(other, "histogram")));
}

static json_t *entry_for(json_t *check, const char *vector)
{
    if (!vk_doc_flag(check, "expected")) {
        json_t *entry = json_copy(check);
        if (vk_doc_count(check, "count"))
            vk_doc_set_text(entry, "vector", vector);
        return entry;
    }
    json_t *entry = vk_doc_pick(
        check, VK_LIST("id", "unit", "min", "max", "source", "basis", "title", "group"));
    json_object_update_new(entry,
                           json_pack("{ss sn sn si si sn}", "status", "not-measured", "worst",
                                     "margin", "count", 0, "violations", 0, "at_ns"));
    return entry;
}

static void add_check(json_t *group, json_t *entry)
{
    json_t *checks = json_object_get(group, "checks");
    VK_EACH (worst, group, "checks") {
        if (!vk_doc_is(worst, "id", vk_doc_text(entry, "id")))
            continue;
        if (is_worse(entry, worst)) {
            absorb(entry, worst);
            json_array_set(checks, worst_index, entry);
        } else {
            absorb(worst, entry);
        }
        return;
    }
    json_array_append(checks, entry);
}

/* Supplies, edges, waits, the oscillator and the glass are as the vector states them. The rest of
 * the bus timing is the host's own, unless the vector says that it "sets" that too. */
static bool is_hosts_own(const json_t *run, const json_t *check)
{
    const char *id = vk_doc_text(check, "id");
    const char *sets =
        vk_doc_text(json_object_get(json_object_get(run, "run"), "parameters"), "vector_sets");
    if (strstr(sets, "timing") || (strstr(sets, "t_aa") && strcmp(id, "t_SU_DAT") == 0))
        return false;
    return vk_doc_is(check, "group", "bus") &&
           !vk_is_any(id, VK_LIST("t_r", "t_f", "t_R", "t_F", "t_POR", "t_AA"));
}

static void add_tightest(json_t *group, const json_t *run, const json_t *entry)
{
    const json_t *tightest = json_object_get(group, "tightest");
    double percent = vk_doc_number(entry, "margin_percent");
    if (!isnan(percent) && is_hosts_own(run, entry) &&
        (!tightest || percent < vk_doc_number(tightest, "margin_percent")))
        json_object_set_new(group, "tightest",
                            vk_doc_pick(entry, VK_LIST("id", "status", "unit", "min", "max",
                                                       "worst", "margin", "margin_percent", "tight",
                                                       "count", "violations", "at_ns", "vector")));
}

void vk_headline_add(json_t *suite, const char *vector, const json_t *run)
{
    /* A fault bends other figures too, so a vector that is meant to fail is left out whole. */
    if (vk_doc_size(json_object_get(run, "expect"), "fail"))
        return;
    VK_EACH (chip, run, "chips") {
        json_t *group = group_for(suite, chip), *vdd = json_object_get(chip, "vdd");
        vk_doc_add(group, "runs", 1);
        if (vk_doc_number(chip, "vdd") < vk_doc_number(group, "vdd"))
            json_object_set(group, "vdd", vdd);
        if (vk_doc_number(chip, "vdd") > vk_doc_number(group, "vdd_max"))
            json_object_set(group, "vdd_max", vdd);
        VK_EACH (check, chip, "checks") {
            json_t *entry = entry_for(check, vector);
            add_tightest(group, run, entry);
            add_check(group, entry);
            json_decref(entry);
        }
    }
}

json_t *vk_summary_of(const json_t *run)
{
    static const char *const of_run[] = {"verdict", "outcome", "exit_code", "strict",
                                         "totals",  "expect",  NULL};
    static const char *const of_chip[] = {"name",  "part",     "vdd", "verdict",
                                          "title", "findings", NULL};
    static const char *const of_check[] = {"id",     "status",  "unit",   "min",        "max",
                                           "worst",  "margin",  "count",  "violations", "at_ns",
                                           "tight",  "message", "advice", "waiver",     "expected",
                                           "proved", NULL};
    json_t *summary = vk_doc_pick(run, of_run), *chips = json_array();
    VK_EACH (chip, run, "chips") {
        json_t *out = vk_doc_pick(chip, of_chip), *checks = json_array();
        VK_EACH (check, chip, "checks")
            json_array_append_new(checks, vk_doc_pick(check, of_check));
        json_object_set_new(out, "checks", checks);
        json_array_append_new(chips, out);
    }
    json_object_set_new(summary, "chips", chips);
    return summary;
}
