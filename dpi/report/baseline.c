#include "report/baseline.h"

#include "report/phrases.h"

#include <math.h>

/* The list is kept in this order, the largest first, since people read only its top. */
static double share_lost(const json_t *change)
{
    double was = vk_doc_number(change, "was"), now = vk_doc_number(change, "margin");
    return isnan(now) || was == 0 ? (double)INFINITY : (was - now) / fabs(was);
}

static void compare_check(json_t *out, const char *vector, const char *chip, const json_t *check,
                          const json_t *old)
{
    double was = vk_doc_number(old, "margin"), now = vk_doc_number(check, "margin");
    if (isnan(was) || !*vk_doc_text(check, "unit"))
        return;
    vk_doc_add(out, "compared", 1);
    /* A check that has lost its samples has lost its margin too. */
    if (now >= was)
        return;
    json_t *change = vk_doc_pick(check, VK_LIST("id", "status", "unit", "margin"));
    vk_doc_set_text(change, "vector", vector);
    vk_doc_set_text(change, "chip", chip);
    json_object_set(change, "was", json_object_get(old, "margin"));
    json_t *list = json_object_get(out, "shrunk");
    size_t low = 0, high = json_array_size(list);
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (share_lost(json_array_get(list, middle)) < share_lost(change))
            high = middle;
        else
            low = middle + 1;
    }
    json_array_insert_new(list, low, change);
}

/* By name; or the only chip, whose name differs between a simulation and a capture. */
static const json_t *same_chip(const json_t *run, const json_t *chip, const json_t *old_run)
{
    const json_t *old = vk_doc_find(old_run, "chips", "name", vk_doc_text(chip, "name"));
    if (!old && vk_doc_size(run, "chips") == 1 && vk_doc_size(old_run, "chips") == 1)
        old = vk_doc_item(old_run, "chips", 0);
    return vk_doc_is(old, "part", vk_doc_text(chip, "part")) ? old : NULL;
}

static void compare_chip(json_t *out, const char *vector, const char *name, const json_t *chip,
                         const json_t *old)
{
    VK_EACH (check, chip, "checks")
        compare_check(out, vector, name, check,
                      vk_doc_find(old, "checks", "id", vk_doc_text(check, "id")));
}

static void compare_run(json_t *out, const json_t *run, const json_t *old_run)
{
    VK_EACH (chip, run, "chips")
        compare_chip(out, vk_doc_text(run, "name"),
                     vk_doc_size(run, "chips") > 1 ? vk_doc_text(chip, "name") : "", chip,
                     same_chip(run, chip, old_run));
}

/* A qualification keeps only the worst of its vectors, for each column of the datasheet. */
static void compare_columns(json_t *out, const json_t *document, const json_t *baseline)
{
    VK_EACH (chip, document, "chips")
        VK_EACH (old, baseline, "chips")
            if (vk_doc_is(old, "part", vk_doc_text(chip, "part")) &&
                json_equal(json_object_get(old, "vdd"), json_object_get(chip, "vdd")))
                compare_chip(out, "", vk_say_chip(chip).text, chip, old);
}

static const json_t *same_run(const json_t *baseline, const char *name, bool alone)
{
    if (!vk_doc_is_suite(baseline))
        return alone || vk_doc_is(baseline, "title", name) ? baseline : NULL;
    if (alone && vk_doc_size(baseline, "vectors") == 1)
        return vk_doc_item(baseline, "vectors", 0);
    return vk_doc_find(baseline, "vectors", "name", name);
}

void vk_compare_baseline(json_t *document, const json_t *baseline)
{
    json_t *out = json_pack("{si s[]}", "compared", 0, "shrunk");
    bool alone = vk_doc_size(json_object_get(document, "shard"), "plan") == 1;
    if (!vk_doc_is_suite(document))
        compare_run(out, document, same_run(baseline, vk_doc_text(document, "title"), true));
    else if (vk_doc_has(document, "qualify"))
        compare_columns(out, document, baseline);
    else
        VK_EACH (vector, document, "vectors")
            compare_run(out, vector, same_run(baseline, vk_doc_text(vector, "name"), alone));

    json_object_set_new(document, "baseline", out);
}
