#include "suite/suite.h"

#include "parts/situations.h"
#include "report/baseline.h"
#include "report/terminal.h"
#include "report/verdict.h"
#include "report/worst_cases.h"
#include "session/folder.h"
#include "suite/own_vectors.h"
#include "suite/qualification.h"

bool vk_suite_begin(const vk_suite *suite, vk_claim *claim, vk_error *error)
{
    bool ok =
        vk_claim_take(claim, suite->folder, suite->baseline, VK_WRITES_REPORT, suite->keep, error);
    if (ok && suite->qualify)
        vk_own_vectors_clear(suite->folder);
    for (size_t i = 0; ok && i < suite->count; i++)
        ok = vk_claim_vector(claim, suite->entries[i].name,
                             !suite->entries[i].in_shard                    ? VK_WRITES_NOTHING
                             : vk_doc_has(suite->entries[i].notes, "proof") ? VK_WRITES_WAVES
                                                                            : suite->writes,
                             error);
    return ok;
}

void vk_suite_abandon(const vk_suite *suite, vk_claim *claim)
{
    vk_claim_withdraw(claim, suite->keep);
    vk_claim_release(claim);
}

json_t *vk_suite_load_vector(const char *folder, const vk_suite_entry *entry, vk_error *why)
{
    char path[VK_PATH_MAX];
    if (entry->problem)
        return vk_fail_null(why, "%s", entry->problem);
    json_t *run =
        vk_path_join(path, folder, entry->name, why) && vk_path_join(path, path, "report.json", why)
            ? vk_doc_load(path, why)
            : NULL;
    if (!run || (vk_doc_count(run, "exit_code") == entry->status &&
                 vk_doc_is(run, "title", entry->name) && !vk_doc_is_suite(run)))
        return run;
    vk_error_set(why, "it ended with exit code %d, and its report.json has been replaced since",
                 (int)entry->status);
    json_decref(run);
    return NULL;
}

static size_t rank_of(const json_t *situation)
{
    size_t rank = 0;
    while (rank < VK_SITUATION_COUNT && !vk_doc_is(situation, "id", vk_situations[rank].id))
        rank++;
    return rank;
}

/* A vector that is meant to fail shows nothing of what the master can do. */
static void add_coverage(json_t *document, const json_t *run)
{
    json_t *list = json_object_get(document, "coverage");
    if (vk_doc_size(json_object_get(run, "expect"), "fail"))
        return;
    VK_EACH (entry, run, "coverage") {
        size_t place = 0;
        json_t *sum = vk_doc_find(document, "coverage", "id", vk_doc_text(entry, "id"));
        if (sum) {
            vk_doc_add(sum, "count", vk_doc_count(entry, "count"));
            continue;
        }
        while (place < json_array_size(list) &&
               rank_of(json_array_get(list, place)) < rank_of(entry))
            place++;
        json_array_insert_new(list, place, json_copy(entry));
    }
}

/* Returns the vector's own document, or NULL. */
static json_t *add_vector(json_t *document, const vk_suite *suite, const vk_suite_entry *entry)
{
    vk_error why;
    json_t *run = vk_suite_load_vector(suite->folder, entry, &why);
    json_t *vector = json_pack("{so so}", "name", vk_doc_new_text(entry->name), "sha256",
                               vk_doc_new_text(entry->sha256));
    if (run) {
        json_object_update_new(vector, vk_summary_of(run));
        json_object_update_new(
            json_object_get(document, "run"),
            vk_doc_pick(json_object_get(run, "run"), VK_LIST("verilator", "yosys")));
        add_coverage(document, run);
        if (!vk_doc_has(entry->notes, "only_under"))
            vk_headline_add(document, entry->name, run);
    } else {
        bool failed = entry->status == VK_EXIT_FAIL;
        json_object_update_new(vector, json_pack("{ss ss si so s[]}", "verdict", "fail", "outcome",
                                                 failed ? "fail" : "error", "exit_code",
                                                 failed ? VK_EXIT_FAIL : VK_EXIT_BAD_INPUT,
                                                 "problem", vk_doc_new_text(why.text), "chips"));
    }
    if (entry->notes)
        vk_qualify_summary(vector, entry->notes);
    json_array_append_new(json_object_get(document, "vectors"), vector);
    return run;
}

static json_t *new_suite(const vk_suite *suite)
{
    const char *title = suite->count == 1 ? suite->entries[0].name : "Compliance report";
    json_t *document = vk_new_document(suite->title ? suite->title : title, suite->strict);
    if (suite->design)
        json_object_set(document, "design", suite->design);
    if (suite->qualify)
        json_object_set(document, "qualify", suite->qualify);
    json_t *plan = json_array();
    for (size_t i = 0; i < suite->count; i++)
        json_array_append_new(plan, json_pack("[oo]", vk_doc_new_text(suite->entries[i].name),
                                              vk_doc_new_text(suite->entries[i].sha256)));
    vk_doc_set_text(json_object_get(document, "run"), "command", suite->command);
    json_object_update_new(document, json_pack("{s[] s[] s[] s{si si so}}", "coverage", "chips",
                                               "vectors", "shard", "index", suite->shard, "count",
                                               suite->shards, "plan", plan));
    if (suite->skipped)
        json_object_set(document, "skipped", suite->skipped);
    return document;
}

/* A run of one vector shows that vector's own table and glass, and points to its own page. */
static void print(const vk_suite *suite, json_t *document, json_t *only)
{
    bool alone = only && vk_doc_count(only, "exit_code") == vk_doc_count(document, "exit_code");
    if (alone)
        json_object_update_new(
            only, vk_doc_pick(document, VK_LIST("title", "design", "baseline", "skipped")));
    vk_print_details(suite->terminal, alone ? only : document, suite->folder);
    vk_print_verdict(suite->terminal, alone ? only : document,
                     alone ? vk_path_in(suite->folder, suite->entries[0].name).text
                           : suite->folder);
}

static bool save_failures(const char *folder, const json_t *document, vk_error *error)
{
    VK_EACH (failure, document, "failures")
        if (!vk_own_vector_save(folder, vk_doc_text(failure, "file"), vk_doc_text(failure, "text"),
                                error))
            return false;
    return true;
}

vk_exit vk_suite_finish(const vk_suite *suite, vk_claim *claim, vk_error *error)
{
    json_t *document = new_suite(suite), *only = NULL;
    for (size_t i = 0; i < suite->count; i++) {
        json_t *run =
            suite->entries[i].in_shard ? add_vector(document, suite, &suite->entries[i]) : NULL;
        if (suite->count == 1)
            only = run;
        else
            json_decref(run);
    }
    if (suite->qualify)
        vk_conclude_qualification(document, suite->failures);
    else
        vk_judge_suite(document);
    vk_exit code = (vk_exit)vk_doc_count(document, "exit_code");
    if (code == VK_EXIT_BAD_INPUT)
        vk_error_set(error, "not every vector could be run");
    if (claim->baseline)
        vk_compare_baseline(document, claim->baseline);
    if (save_failures(suite->folder, document, error) &&
        vk_folder_publish(suite->folder, document, NULL, 0, error)) {
        vk_claim_release(claim);
        if (suite->terminal)
            print(suite, document, only);
    } else {
        vk_suite_abandon(suite, claim);
        code = VK_EXIT_BAD_INPUT;
    }
    json_decref(only);
    json_decref(document);
    return code;
}
