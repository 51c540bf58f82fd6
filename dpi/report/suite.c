#include "report/suite.h"

#include "base/text.h"
#include "report/baseline.h"
#include "report/folder.h"
#include "report/headline.h"
#include "report/judge.h"
#include "report/terminal.h"

#include <string.h>
#include <unistd.h>

/* Both exist only from vk_suite_begin until a report is complete. The first lists the vectors, so
 * that the next run can clear up after one that was cut short. */
#define UNFINISHED ".vksim-unfinished.json"
#define KEPT_BASELINE ".vksim-baseline.json"

bool vk_suite_name_is_safe(const char *name)
{
    for (const char *part = name;; part += strcspn(part, "/") + 1) {
        size_t length = strcspn(part, "/");
        if (length <= 2 && strspn(part, ".") >= length)
            return false;
        if (!part[length])
            return true;
    }
}

/* Folders go only when that leaves nothing of the user's behind. */
static bool clear_vector(const char *folder, const char *name, vk_error *error)
{
    char path[VK_PATH_MAX];
    if (!vk_suite_name_is_safe(name))
        return true;
    if (!vk_path_join(path, folder, name, error) || !vk_folder_clear(path, 0, NULL, error))
        return false;
    char *start = path + strlen(path) - strlen(name), *slash;
    while (rmdir(path) == 0 && (slash = strrchr(start, '/')))
        *slash = '\0';
    return true;
}

static json_t *load_quietly(const char *folder, const char *name)
{
    char path[VK_PATH_MAX];
    vk_error ignored;
    return vk_path_join(path, folder, name, &ignored) ? json_load_file(path, 0, NULL) : NULL;
}

static void remove_quietly(const char *folder, const char *name)
{
    char path[VK_PATH_MAX];
    vk_error ignored;
    if (vk_path_join(path, folder, name, &ignored))
        unlink(path);
}

static bool save(const char *folder, const char *name, const json_t *value, vk_error *error)
{
    vk_file file;
    if (!vk_file_create(&file, folder, name, error))
        return false;
    json_dumpf(value, file.stream, JSON_COMPACT | JSON_REAL_PRECISION(15));
    return vk_file_commit(&file, error);
}

/* After a run that was cut short, the baseline may be left only as the copy that it kept. */
static json_t *load_baseline(const vk_suite *suite, vk_error *error)
{
    char own[VK_PATH_MAX];
    json_t *baseline = vk_doc_load(suite->baseline, error);
    if (baseline || access(suite->baseline, F_OK) == 0)
        return baseline;
    json_t *kept = load_quietly(suite->folder, KEPT_BASELINE);
    vk_print(own, sizeof own, "%s", suite->baseline);
    vk_make_printable(own);
    if (vk_doc_is(kept, "path", own))
        baseline = json_incref(json_object_get(kept, "report"));
    json_decref(kept);
    return baseline;
}

static bool keep_baseline(const vk_suite *suite, vk_error *error)
{
    json_t *baseline = load_baseline(suite, error);
    if (!baseline)
        return false;
    json_t *kept =
        json_pack("{so so}", "path", vk_doc_new_text(suite->baseline), "report", baseline);
    bool ok = save(suite->folder, KEPT_BASELINE, kept, error);
    json_decref(kept);
    return ok;
}

static void add_names(json_t *names, json_t *document)
{
    VK_EACH (vector, document, "vectors")
        json_array_append_new(names, json_pack("{ss}", "name", vk_doc_text(vector, "name")));
    json_decref(document);
}

bool vk_suite_begin(const vk_suite *suite, vk_error *error)
{
    if (!vk_make_folder(suite->folder, error))
        return false;
    /* A bad baseline must not leave the last run's report behind. */
    vk_error why;
    bool has_baseline = !suite->baseline || keep_baseline(suite, &why);
    json_t *names = json_array(), *unfinished = json_pack("{so}", "vectors", names);
    add_names(names, load_quietly(suite->folder, "report.json"));
    add_names(names, load_quietly(suite->folder, UNFINISHED));
    bool ok = vk_folder_clear(suite->folder, VK_WRITES_REPORT, NULL, error);
    VK_EACH (vector, unfinished, "vectors")
        ok = ok && clear_vector(suite->folder, vk_doc_text(vector, "name"), error);
    json_array_clear(names);
    for (size_t i = 0; ok && i < suite->count; i++) {
        ok = clear_vector(suite->folder, suite->entries[i].name, error);
        json_array_append_new(names,
                              json_pack("{so}", "name", vk_doc_new_text(suite->entries[i].name)));
    }
    ok = ok && save(suite->folder, UNFINISHED, unfinished, error);
    json_decref(unfinished);
    return ok && (has_baseline || vk_fail(error, "%s", why.text));
}

static json_t *load_vector(const vk_suite *suite, const vk_suite_entry *entry, vk_error *why)
{
    char folder[VK_PATH_MAX], path[VK_PATH_MAX];
    if (entry->problem) {
        vk_error_set(why, "%s", entry->problem);
        return NULL;
    }
    bool ok = vk_path_join(folder, suite->folder, entry->name, why) &&
              vk_path_join(path, folder, "report.json", why);
    return ok ? vk_doc_load(path, why) : NULL;
}

/* Returns the vector's own document, or NULL. */
static json_t *add_vector(json_t *document, const vk_suite *suite, const vk_suite_entry *entry)
{
    static const char *const tools[] = {"verilator", "yosys", NULL};
    vk_error why;
    json_t *run = load_vector(suite, entry, &why);
    json_t *vector = json_pack("{so so}", "name", vk_doc_new_text(entry->name), "sha256",
                               vk_doc_new_text(entry->sha256));
    if (run) {
        json_object_update_new(vector, vk_summary_of(run));
        json_object_update_new(json_object_get(document, "run"),
                               vk_doc_pick(json_object_get(run, "run"), tools));
        vk_headline_add(document, entry->name, run);
    } else {
        json_object_update_new(vector, json_pack("{ss ss si so s[]}", "verdict", "fail", "outcome",
                                                 "error", "exit_code", VK_EXIT_BAD_INPUT, "problem",
                                                 vk_doc_new_text(why.text), "chips"));
    }
    json_array_append_new(json_object_get(document, "vectors"), vector);
    return run;
}

static json_t *new_suite(const vk_suite *suite)
{
    json_t *document = vk_new_document(
        suite->count == 1 ? suite->entries[0].name : "Compliance report", suite->strict);
    json_t *plan = json_array();
    for (size_t i = 0; i < suite->count; i++)
        json_array_append_new(plan, json_pack("[oo]", vk_doc_new_text(suite->entries[i].name),
                                              vk_doc_new_text(suite->entries[i].sha256)));
    vk_doc_set_text(json_object_get(document, "run"), "command", suite->command);
    json_object_update_new(document,
                           json_pack("{s[] s[] s{si si so}}", "chips", "vectors", "shard", "index",
                                     suite->shard, "count", suite->shards, "plan", plan));
    return document;
}

static bool add_baseline(json_t *document, const vk_suite *suite, vk_error *error)
{
    json_t *kept = load_quietly(suite->folder, KEPT_BASELINE);
    json_t *baseline =
        kept ? json_incref(json_object_get(kept, "report")) : vk_doc_load(suite->baseline, error);
    if (baseline)
        vk_compare_baseline(document, baseline);
    bool ok = kept || baseline;
    json_decref(baseline);
    json_decref(kept);
    return ok;
}

/* A run of one vector shows that vector's own table and glass, and points to its own page. */
static void print(const vk_suite *suite, const json_t *document, json_t *only)
{
    char folder[VK_PATH_MAX];
    vk_error ignored;
    if (only && vk_doc_count(only, "exit_code") == vk_doc_count(document, "exit_code") &&
        vk_path_join(folder, suite->folder, suite->entries[0].name, &ignored)) {
        if (vk_doc_has(document, "baseline"))
            json_object_set(only, "baseline", json_object_get(document, "baseline"));
        vk_print_details(suite->terminal, only);
        vk_print_verdict(suite->terminal, only, folder);
    } else {
        vk_print_details(suite->terminal, document);
        vk_print_verdict(suite->terminal, document, suite->folder);
    }
}

vk_exit vk_suite_finish(const vk_suite *suite, vk_error *error)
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
    vk_judge_suite(document);
    vk_exit code = (vk_exit)vk_doc_count(document, "exit_code");
    if (code == VK_EXIT_BAD_INPUT)
        vk_error_set(error, "not every vector could be run");
    if ((!suite->baseline || add_baseline(document, suite, error)) &&
        vk_folder_publish(suite->folder, document, NULL, 0, error)) {
        remove_quietly(suite->folder, UNFINISHED);
        remove_quietly(suite->folder, KEPT_BASELINE);
        if (suite->terminal)
            print(suite, document, only);
    } else {
        code = VK_EXIT_BAD_INPUT;
    }
    json_decref(only);
    json_decref(document);
    return code;
}
