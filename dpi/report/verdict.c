#include "report/verdict.h"

#include "base/text.h"
#include "base/version.h"

#include <string.h>

static const char *const item_lists[] = {"checks", "findings"};
static const char *const total_keys[] = {
    "passed", "tight",        "failures",          "warnings",         "undecided",
    "waived", "not_measured", "expected_failures", "expected_warnings"};

/* A word that is not known counts as the worst. */
static const char *worse_verdict(const char *a, const char *b)
{
    const char *const *order = VK_LIST("pass", "undecided", "empty");
    size_t rank_a = vk_rank_of(a, order), rank_b = vk_rank_of(b, order);
    const char *worse = order[rank_a > rank_b ? rank_a : rank_b];
    return worse ? worse : "fail";
}

json_t *vk_new_document(const char *title, bool strict)
{
    json_t *totals = json_object();
    for (size_t i = 0; i < VK_COUNT(total_keys); i++)
        vk_doc_add(totals, total_keys[i], 0);
    return json_pack("{si sn ss so sn sn sb so s{s{}}}", "schema", VK_SCHEMA, "verdict", "vksim",
                     VK_VERSION, "title", vk_doc_new_text(title), "outcome", "exit_code", "strict",
                     strict, "totals", totals, "run", "parameters");
}

const char *vk_level_of(const json_t *item)
{
    if (vk_doc_has(item, "status"))
        return vk_doc_text(item, "status");
    return vk_doc_has(item, "waiver") ? "waived" : vk_doc_text(item, "severity");
}

static bool lists(const json_t *expect, const char *level, const char *id)
{
    VK_EACH (listed, expect, level)
        if (strcmp(json_string_value(listed), id) == 0)
            return true;
    return false;
}

static void count_item(json_t *totals, json_t *item, const json_t *expect)
{
    static const struct {
        const char *level, *key, *expected_key;
    } rows[] = {{"pass", "passed", NULL},
                {"fail", "failures", "expected_failures"},
                {"warn", "warnings", "expected_warnings"},
                {"undecided", "undecided", NULL},
                {"waived", "waived", NULL},
                {"not-measured", "not_measured", NULL}};
    const char *level = vk_level_of(item);
    for (size_t i = 0; i < VK_COUNT(rows); i++) {
        if (strcmp(rows[i].level, level) != 0)
            continue;
        bool expected = rows[i].expected_key && lists(expect, level, vk_doc_text(item, "id"));
        if (expected)
            json_object_set_new(item, "expected", json_true());
        vk_doc_add(totals, expected ? rows[i].expected_key : rows[i].key, 1);
    }
    vk_doc_add(totals, "tight", vk_doc_flag(item, "tight"));
}

static bool happened(const json_t *run, const char *level, const char *id)
{
    VK_EACH (chip, run, "chips")
        for (size_t i = 0; i < VK_COUNT(item_lists); i++)
            VK_EACH (item, chip, item_lists[i])
                if (vk_doc_is(item, "id", id) && strcmp(vk_level_of(item), level) == 0)
                    return true;
    return false;
}

static void name_surprises(const json_t *run, char *message, size_t size)
{
    json_t *named = json_object();
    VK_EACH (chip, run, "chips") {
        for (size_t i = 0; i < VK_COUNT(item_lists); i++) {
            VK_EACH (item, chip, item_lists[i]) {
                const char *id = vk_doc_text(item, "id");
                if (strcmp(vk_level_of(item), "fail") != 0 || vk_doc_flag(item, "expected") ||
                    vk_doc_has(named, id))
                    continue;
                vk_doc_add(named, id, 1);
                vk_append(message, size, "%s%s failed, and was not expected to.",
                          *message ? " " : "", id);
            }
        }
    }
    json_decref(named);
}

static bool meets_expectation(const json_t *run, json_t *expect)
{
    static const char *const levels[] = {"fail", "warn"};
    char message[1024] = "";
    for (size_t i = 0; i < VK_COUNT(levels); i++)
        VK_EACH (id, expect, levels[i])
            if (!happened(run, levels[i], json_string_value(id)))
                vk_append(message, sizeof message, "%s%s was expected to %s, and did not.",
                          *message ? " " : "", json_string_value(id), levels[i]);
    if (vk_doc_size(expect, "fail"))
        name_surprises(run, message, sizeof message);
    json_object_set_new(expect, "met", json_boolean(!*message));
    vk_doc_set_text(expect, "message", message);
    return !*message;
}

static void conclude(json_t *document, const char *verdict, const char *outcome, vk_exit code)
{
    vk_doc_set_text(document, "verdict", verdict);
    vk_doc_set_text(document, "outcome", outcome);
    json_object_set_new(document, "exit_code", json_integer(code));
}

static bool too_doubtful(const json_t *document)
{
    const json_t *totals = json_object_get(document, "totals");
    return vk_doc_flag(document, "strict") &&
           (vk_doc_count(totals, "warnings") || vk_doc_count(totals, "undecided"));
}

void vk_judge_run(json_t *run)
{
    json_t *expect = json_object_get(run, "expect");
    const char *verdict = vk_doc_size(run, "chips") ? "pass" : "empty";
    VK_EACH (chip, run, "chips") {
        verdict = worse_verdict(verdict, vk_doc_text(chip, "verdict"));
        for (size_t i = 0; i < VK_COUNT(item_lists); i++)
            VK_EACH (item, chip, item_lists[i])
                count_item(json_object_get(run, "totals"), item, expect);
    }
    bool met = !expect || meets_expectation(run, expect);
    bool should_fail = vk_doc_size(expect, "fail") > 0;
    bool empty = strcmp(verdict, "empty") == 0;
    if (!met || (strcmp(verdict, "fail") == 0 && !should_fail) || (too_doubtful(run) && !empty))
        conclude(run, verdict, "fail", VK_EXIT_FAIL);
    else if (empty)
        conclude(run, verdict, "empty", VK_EXIT_EMPTY);
    else
        conclude(run, verdict, should_fail ? "expected-fail" : verdict, VK_EXIT_PASS);
}

void vk_judge_suite(json_t *suite)
{
    json_t *totals = json_object_get(suite, "totals");
    const char *verdict = !vk_doc_size(suite, "vectors")      ? "empty"
                          : vk_doc_count(totals, "undecided") ? "undecided"
                                                              : "pass";
    bool broken = false;
    VK_EACH (vector, suite, "vectors") {
        if (!vk_doc_is(vector, "outcome", "expected-fail"))
            verdict = worse_verdict(verdict, vk_doc_text(vector, "outcome"));
        broken |= vk_doc_is(vector, "outcome", "error");
        for (size_t i = 0; i < VK_COUNT(total_keys); i++)
            vk_doc_add(totals, total_keys[i],
                       vk_doc_count(json_object_get(vector, "totals"), total_keys[i]));
    }
    /* With more shards than vectors, some have nothing to do. That must not stop a CI matrix. */
    bool idle_shard =
        !vk_doc_size(suite, "vectors") && vk_doc_size(json_object_get(suite, "shard"), "plan") > 0;
    if (broken)
        conclude(suite, verdict, "error", VK_EXIT_BAD_INPUT);
    else if (strcmp(verdict, "fail") == 0 || too_doubtful(suite))
        conclude(suite, "fail", "fail", VK_EXIT_FAIL);
    else if (strcmp(verdict, "empty") == 0 && !idle_shard)
        conclude(suite, verdict, verdict, VK_EXIT_EMPTY);
    else
        conclude(suite, verdict, verdict, VK_EXIT_PASS);
}
