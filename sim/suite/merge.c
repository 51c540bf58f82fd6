#include "suite/merge.h"

#include "report/worst_cases.h"
#include "session/folder.h"
#include "suite/own_vectors.h"
#include "suite/qualification.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { NAMED_SHARDS = 12 };

typedef struct {
    const char *folder;
    json_t *document;
    const json_t *plan; /* [name, sha256] for every vector of the whole run */
    long long index, count;
    size_t next; /* of its vectors, which it lists in the plan's order */
} shard;

static const char *plan_text(const json_t *plan, size_t row, size_t column)
{
    const char *text = json_string_value(json_array_get(json_array_get(plan, row), column));
    return text ? text : "";
}

static bool load_shard(shard *out, const char *folder, vk_error *error)
{
    char path[VK_PATH_MAX];
    out->folder = folder;
    if (!vk_path_join(path, folder, "report.json", error))
        return false;
    if (access(vk_path_in(folder, ".").text, F_OK) != 0)
        return vk_fail(error, "%s: there is no such folder", folder);
    if (access(path, F_OK) != 0)
        return vk_fail(error,
                       "%s: it has no report.json: this is not a shard, or its run did not "
                       "finish",
                       folder);
    if (!(out->document = vk_doc_load(path, error)))
        return false;
    const json_t *place = json_object_get(out->document, "shard");
    out->plan = json_object_get(place, "plan");
    out->index = vk_doc_count(place, "index");
    out->count = vk_doc_count(place, "count");
    if (!json_is_array(out->plan) || out->index < 1 || out->index > out->count)
        return vk_fail(error, "%s: this is not a shard: name the --out folder of a `vksim run`",
                       folder);
    for (size_t row = 0; row < json_array_size(out->plan); row++)
        if (!vk_vector_name_is_safe(plan_text(out->plan, row, 0)))
            return vk_fail(error, "%s: a vector's name leads out of the folder", path);
    VK_EACH (failure, out->document, "failures")
        if (!vk_vector_name_is_safe(vk_doc_text(failure, "file")) ||
            !strchr(vk_doc_text(failure, "file"), '/'))
            return vk_fail(error, "%s: a failure's file leads out of its folder", path);
    return true;
}

static bool same_plan(const shard *a, const shard *b, vk_error *why)
{
    for (size_t row = 0; row < json_array_size(a->plan) && row < json_array_size(b->plan); row++) {
        const char *name = plan_text(a->plan, row, 0), *other = plan_text(b->plan, row, 0);
        if (strcmp(name, other) != 0)
            return vk_fail(why, "one has the vector %s where the other has %s", name, other);
        if (strcmp(plan_text(a->plan, row, 1), plan_text(b->plan, row, 1)) != 0)
            return vk_fail(why, "the input of %s differs", name);
    }
    return json_array_size(a->plan) == json_array_size(b->plan) ||
           vk_fail(why, "one is of %zu vectors and the other of %zu", json_array_size(a->plan),
                   json_array_size(b->plan));
}

static bool same_run(const shard *a, const shard *b, vk_error *why)
{
    if (a->count != b->count)
        return vk_fail(why, "they are shards %lld/%lld and %lld/%lld", a->index, a->count, b->index,
                       b->count);
    if (!vk_doc_is(a->document, "vksim", vk_doc_text(b->document, "vksim")))
        return vk_fail(why, "they are from vksim %s and %s", vk_doc_text(a->document, "vksim"),
                       vk_doc_text(b->document, "vksim"));
    if (vk_doc_flag(a->document, "strict") != vk_doc_flag(b->document, "strict"))
        return vk_fail(why, "only one had --strict");
    const char *revision = vk_doc_text(json_object_get(b->document, "design"), "revision");
    if (strcmp(vk_doc_text(json_object_get(a->document, "design"), "revision"), revision) != 0)
        return vk_fail(why, "their --revision differs");
    return same_plan(a, b, why) &&
           (vk_doc_is(a->document, "title", vk_doc_text(b->document, "title")) ||
            vk_fail(why, "their --title differs"));
}

/* A shard that ran no vector, or no netlist, names no tool. */
static bool same_tools(const shard *a, const shard *b, vk_error *why)
{
    static const char *const tools[] = {"verilator", "yosys"};
    for (size_t i = 0; i < VK_COUNT(tools); i++) {
        const char *one = vk_doc_text(json_object_get(a->document, "run"), tools[i]);
        const char *other = vk_doc_text(json_object_get(b->document, "run"), tools[i]);
        if (*one && *other && strcmp(one, other) != 0)
            return vk_fail(why, "one used %s %s and the other %s", tools[i], one, other);
    }
    return true;
}

static int by_index(const void *left, const void *right)
{
    const shard *a = left, *b = right;
    return a->index != b->index ? (a->index > b->index) - (a->index < b->index)
                                : strcmp(a->folder, b->folder);
}

static bool none_missing(const shard *shards, size_t count, vk_error *error)
{
    char list[256] = "";
    long long missing = shards[0].count - (long long)count, named = 0;
    size_t next = 0;
    for (long long index = 1; named < missing && named < NAMED_SHARDS; index++) {
        if (next < count && shards[next].index == index)
            next++;
        else
            vk_append(list, sizeof list, "%s%lld/%lld", named++ ? ", " : "", index,
                      shards[0].count);
    }
    return !missing || vk_fail(error, "shard%s %s%s %s missing", missing > 1 ? "s" : "", list,
                               missing > named ? " and more" : "", missing > 1 ? "are" : "is");
}

static bool belong_together(shard *shards, size_t count, vk_error *error)
{
    qsort(shards, count, sizeof *shards, by_index);
    for (size_t i = 1; i < count; i++) {
        vk_error why;
        for (size_t earlier = 0; earlier < i; earlier++)
            if ((earlier == 0 && !same_run(&shards[0], &shards[i], &why)) ||
                !same_tools(&shards[earlier], &shards[i], &why))
                return vk_fail(error, "%s and %s are not shards of one run: %s",
                               shards[earlier].folder, shards[i].folder, why.text);
        if (shards[i].index == shards[i - 1].index)
            return vk_fail(error, "shard %lld/%lld is repeated: it is in %s and in %s",
                           shards[i].index, shards[i].count, shards[i - 1].folder,
                           shards[i].folder);
    }
    return none_missing(shards, count, error);
}

/* The vector's own report must be there, and be the one that its shard summed up. */
static bool is_intact(const shard *owner, const json_t *vector, vk_error *error)
{
    char folder[VK_PATH_MAX], path[VK_PATH_MAX];
    if (!vk_path_join(folder, owner->folder, vk_doc_text(vector, "name"), error) ||
        !vk_path_join(path, folder, "report.json", error))
        return false;
    json_t *run = vk_doc_load(path, error);
    if (!run)
        return false;
    json_t *summary = vk_summary_of(run);
    if (vk_doc_has(owner->document, "qualify"))
        vk_qualify_summary(summary, vector);
    bool same = json_equal(json_object_get(summary, "chips"), json_object_get(vector, "chips")) &&
                vk_doc_is(summary, "outcome", vk_doc_text(vector, "outcome"));
    json_decref(summary);
    json_decref(run);
    return same || vk_fail(error, "%s: it has changed since its shard was run", path);
}

/* Sets the suite's entries, and the folder of the shard that ran each. */
static bool find_entries(shard *shards, size_t count, vk_suite *suite, const char **owners,
                         vk_error *error)
{
    for (size_t row = 0; row < suite->count; row++) {
        const char *name = plan_text(shards[0].plan, row, 0);
        const json_t *sha256 = json_array_get(json_array_get(shards[0].plan, row), 1);
        vk_suite_entry *entry = &suite->entries[row];
        *entry =
            (vk_suite_entry){.name = name, .sha256 = json_string_value(sha256), .in_shard = true};
        int runs = 0;
        for (shard *each = shards; each < shards + count; each++) {
            json_t *vector = vk_doc_item(each->document, "vectors", each->next);
            if (!vk_doc_is(vector, "name", name))
                continue;
            each->next++;
            runs++;
            owners[row] = each->folder;
            entry->status = (vk_exit)vk_doc_count(
                vector, vk_doc_has(vector, "own_exit_code") ? "own_exit_code" : "exit_code");
            entry->notes = suite->qualify ? vector : NULL;
            if (vk_doc_has(vector, "problem"))
                entry->problem = vk_doc_text(vector, "problem");
            else if (!is_intact(each, vector, error))
                return false;
            json_object_del(vector, "chips"); /* the bulk, which is about to be read again */
        }
        if (runs != 1)
            return vk_fail(error, "the vector %s is in %d of the shards, not in one", name, runs);
    }
    return true;
}

static bool copy_vector(const char *from, const char *to, const char *name, vk_error *error)
{
    char source[VK_PATH_MAX], target[VK_PATH_MAX];
    return vk_path_join(source, from, name, error) && vk_path_join(target, to, name, error) &&
           vk_folder_copy(source, target, error);
}

/* Whether `folder` is the shard's own, or that of one of its vectors. */
static bool is_part_of(const char *folder, const char *shard_folder)
{
    char real[VK_PATH_MAX], top[VK_PATH_MAX];
    vk_error ignored;
    if (vk_same_file(folder, shard_folder))
        return true;
    if (!realpath(folder, real) || !realpath(shard_folder, top) ||
        strncmp(real, top, strlen(top)) != 0 || real[strlen(top)] != '/')
        return false;
    json_t *document = vk_doc_load(vk_path_in(top, "report.json").text, &ignored);
    bool is = vk_doc_find(document, "vectors", "name", real + strlen(top) + 1) != NULL;
    json_decref(document);
    return is;
}

/* Writing the result must not clear away what it is made from. */
static bool spares_shards(const vk_suite *suite, const char *const *shards, vk_error *error)
{
    for (size_t row = 0; row <= suite->count; row++) {
        char path[VK_PATH_MAX];
        if (!vk_path_join(path, suite->folder, row ? suite->entries[row - 1].name : "", error))
            return false;
        for (const char *const *each = shards; *each; each++)
            if (is_part_of(path, *each))
                return vk_fail(
                    error, "%s: the merge would overwrite this shard: choose another --out", *each);
    }
    return true;
}

void vk_merge_refused(const vk_suite *into, const char *const *folders)
{
    vk_error ignored;
    if (spares_shards(&(vk_suite){.folder = into->folder}, folders, &ignored))
        vk_claim_refused(into->folder, into->baseline, into->keep ? into->keep : folders);
}

static vk_exit write_merged(const vk_suite *suite, const char *const *owners, vk_error *error)
{
    vk_claim claim;
    bool ok = vk_suite_begin(suite, &claim, error);
    for (const char *const *each = suite->keep; ok && suite->qualify && *each; each++)
        ok = vk_own_vectors_copy(*each, suite->folder, error);
    for (size_t row = 0; ok && row < suite->count; row++)
        ok = suite->entries[row].problem ||
             copy_vector(owners[row], suite->folder, suite->entries[row].name, error);
    if (ok)
        return vk_suite_finish(suite, &claim, error);
    vk_suite_abandon(suite, &claim);
    return VK_EXIT_BAD_INPUT;
}

/* The shards of one run say what that was. */
static void take_run(vk_suite *suite, const shard *shards, size_t count)
{
    const shard *any = shards;
    suite->qualify = json_object_get(any->document, "qualify");
    suite->failures = json_array();
    for (size_t i = 0; i < count; i++)
        json_array_extend(suite->failures, json_object_get(shards[i].document, "failures"));
    suite->command = vk_doc_text(json_object_get(any->document, "run"), "command");
    suite->title = vk_doc_text(any->document, "title");
    suite->design = json_object_get(any->document, "design");
    suite->strict = vk_doc_flag(any->document, "strict");
    suite->skipped = json_object_get(any->document, "skipped");
    suite->count = json_array_size(any->plan);
}

vk_exit vk_merge(const vk_suite *into, const char *const *folders, vk_error *error)
{
    vk_suite suite = {.folder = into->folder,
                      .terminal = into->terminal,
                      .baseline = into->baseline,
                      .keep = folders,
                      .writes = VK_WRITES_TRANSFERS,
                      .shard = 1,
                      .shards = 1};
    size_t count = 0;
    while (folders[count])
        count++;
    shard *shards = count ? calloc(count, sizeof *shards) : NULL;
    bool ok = shards || vk_fail(error, "there is no shard to merge");
    for (size_t i = 0; ok && i < count; i++)
        ok = load_shard(&shards[i], folders[i], error);
    ok = ok && belong_together(shards, count, error);
    if (ok)
        take_run(&suite, shards, count);
    suite.entries = calloc(suite.count + 1, sizeof *suite.entries);
    const char **owners = calloc(suite.count + 1, sizeof *owners);
    ok = ok && ((suite.entries && owners) || vk_fail(error, "out of memory")) &&
         find_entries(shards, count, &suite, owners, error) &&
         spares_shards(&suite, folders, error);
    if (!ok)
        vk_merge_refused(&suite, folders);
    vk_exit code = ok ? write_merged(&suite, owners, error) : VK_EXIT_BAD_INPUT;
    for (size_t i = 0; shards && i < count; i++)
        json_decref(shards[i].document);
    json_decref(suite.failures);
    free(shards);
    free(suite.entries);
    free((void *)owners);
    return code;
}
