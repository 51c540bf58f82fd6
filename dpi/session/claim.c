#include "session/claim.h"

#include "base/text.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#define ASIDE ".vksim-baseline."

enum { MAX_DEPTH = 40 };

typedef struct {
    vk_claim *claim;
    const char *const *keep;
    bool spares_waves; /* of the vectors */
    bool ok;
    vk_error *error; /* the first */
} clearing;

#define FAIL(self, ...) ((self)->ok = (self)->ok && vk_fail((self)->error, __VA_ARGS__))

bool vk_vector_name_is_safe(const char *name)
{
    for (const char *part = name;; part += strcspn(part, "/") + 1) {
        size_t length = strcspn(part, "/");
        if (length <= 2 && strspn(part, ".") >= length)
            return false;
        if (!part[length])
            return true;
    }
}

/* The lock is on the folder itself, so it leaves no file and ends with its process. A file system
 * without locks is no reason to refuse a run. */
static int lock_folder(const char *folder, vk_error *error)
{
    int lock = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (lock < 0) {
        vk_error_set(error, "%s: %s", folder, strerror(errno));
    } else if (flock(lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        vk_error_set(error,
                     "%s: another run is using this folder: wait for it to end, or choose another "
                     "output folder",
                     folder);
        close(lock);
        return -1;
    }
    return lock;
}

/* A child that was forked meanwhile shares the lock, so closing would not be enough. */
static void unlock_folder(int lock)
{
    flock(lock, LOCK_UN);
    close(lock);
}

static bool is_kept(const clearing *self, const char *path)
{
    for (const char *const *kept = self->keep; kept && *kept; kept++)
        if (vk_same_file(path, *kept))
            return true;
    return false;
}

/* One who checks the waves of one vector may want those of the next. */
static bool reads_waves_in(const char *folder, const char *const *keep)
{
    char top[VK_PATH_MAX], real[VK_PATH_MAX];
    for (; keep && *keep; keep++)
        if (realpath(*keep, real) && strcmp(basename(real), vk_result_names[VK_FILE_FST]) == 0 &&
            realpath(folder, top) && strncmp(real, top, strlen(top)) == 0 &&
            real[strlen(top)] == '/')
            return true;
    return false;
}

static void remove_result(clearing *self, const char *path)
{
    const vk_claim *claim = self->claim;
    char real[VK_PATH_MAX];
    bool is_baseline = realpath(path, real) && strcmp(real, claim->baseline_place) == 0 &&
                       access(claim->baseline_aside, F_OK) != 0;
    if ((is_baseline ? rename(path, claim->baseline_aside) : unlink(path)) != 0 && errno != ENOENT)
        FAIL(self, "%s: cannot remove it: %s", path, strerror(errno));
}

static void remove_named(const char *folder, bool (*is_meant)(const char *name))
{
    DIR *listing = opendir(folder);
    if (!listing)
        return;
    for (const struct dirent *entry; (entry = readdir(listing));)
        if (is_meant(entry->d_name))
            unlinkat(dirfd(listing), entry->d_name, 0);
    closedir(listing);
}

static void clear_files(clearing *self, const char *folder, vk_writes writes, vk_writes removes)
{
    vk_owner owners[VK_FILE_COUNT];
    for (vk_result_file file = 0; file < VK_FILE_COUNT; file++)
        owners[file] = vk_owner_of(folder, file);
    for (size_t file = 0; file < (size_t)removes; file++) {
        if (owners[file] == VK_ABSENT)
            continue;
        vk_path path = vk_path_in(folder, vk_result_names[file]);
        bool input = is_kept(self, path.text);
        if (!input && owners[file] == VK_OURS)
            remove_result(self, path.text);
        else if (file < (size_t)writes)
            FAIL(self, VK_IN_THE_WAY, path.text,
                 input ? "this is the input" : "vksim did not write this file");
    }
    remove_named(folder, vk_is_leftover);
}

/* Folders go only when that leaves nothing of the user's behind. One that another run holds is that
 * run's now, which matters only if this one needs it. */
static void clear_vector(clearing *self, const char *name, vk_writes writes)
{
    char path[VK_PATH_MAX];
    vk_error why;
    if (!vk_vector_name_is_safe(name) || !vk_path_join(path, self->claim->folder, name, &why) ||
        access(path, F_OK) != 0 || is_kept(self, path))
        return;
    int lock = lock_folder(path, &why);
    if (lock < 0) {
        if (writes != VK_WRITES_NOTHING)
            FAIL(self, "%s", why.text);
        return;
    }
    clear_files(self, path, writes, self->spares_waves ? VK_WRITES_TRANSFERS : VK_WRITES_ALL);
    char *start = path + strlen(path) - strlen(name), *slash;
    while (rmdir(path) == 0 && (slash = strrchr(start, '/')))
        *slash = '\0';
    unlock_folder(lock);
}

static json_t *load_own_report(const char *folder)
{
    vk_path path = vk_path_in(folder, vk_result_names[VK_FILE_REPORT]);
    return vk_owner_of(folder, VK_FILE_REPORT) == VK_OURS ? json_load_file(path.text, 0, NULL)
                                                          : NULL;
}

/* A vector's report has its folder's name for a title, which a copy that the user has put by, or
 * another run's output below this one's, has not. */
static bool is_vectors_folder(const char *path, const char *name)
{
    json_t *report = load_own_report(path);
    const char *command = vk_doc_text(json_object_get(report, "run"), "command");
    bool is = vk_doc_is(report, "title", name) && !vk_doc_is_suite(report) &&
              vk_prefix_length(command, VK_LIST("vksim run "));
    json_decref(report);
    return is;
}

static bool is_users_file(const struct dirent *entry)
{
    return entry->d_type == DT_REG && entry->d_name[0] != '.' &&
           !vk_is_any(entry->d_name, vk_result_names) && !vk_is_leftover(entry->d_name);
}

/* Finds the vectors that no report lists, as after a run that was cut short. The folder may be a
 * whole project's, so from the second level on the search ends where the user's files begin. */
static void clear_unlisted(clearing *self, const char *name, int depth)
{
    char path[VK_PATH_MAX];
    vk_error ignored;
    if (!vk_path_join(path, self->claim->folder, name, &ignored))
        return;
    struct dirent **entries = NULL;
    int count = scandir(path, &entries, NULL, NULL);
    bool deeper = depth < MAX_DEPTH;
    for (int i = 0; i < count && depth >= 2; i++)
        deeper = deeper && !is_users_file(entries[i]);
    for (int i = 0; i < count; i++) {
        char inner[VK_PATH_MAX];
        if (deeper && (entries[i]->d_type == DT_DIR || entries[i]->d_type == DT_UNKNOWN) &&
            vk_vector_name_is_safe(entries[i]->d_name) &&
            vk_path_join(inner, name, entries[i]->d_name, &ignored))
            clear_unlisted(self, inner, depth + 1);
        free(entries[i]);
    }
    free((void *)entries);
    if (depth > 0 && is_vectors_folder(path, name))
        clear_vector(self, name, VK_WRITES_NOTHING);
}

static bool clear_all(vk_claim *claim, vk_writes writes, const char *const *keep, vk_error *error)
{
    clearing self = {claim, keep, reads_waves_in(claim->folder, keep), true, error};
    json_t *earlier = load_own_report(claim->folder);
    clear_files(&self, claim->folder, writes, VK_WRITES_ALL);
    VK_EACH (vector, earlier, "vectors")
        clear_vector(&self, vk_doc_text(vector, "name"), VK_WRITES_NOTHING);
    json_decref(earlier);
    clear_unlisted(&self, "", 0);
    return self.ok;
}

static void put_back(const char *aside, const char *place)
{
    vk_error ignored;
    struct stat about;
    if (access(aside, F_OK) != 0)
        return;
    if (lstat(place, &about) == 0) {
        if (access(place, F_OK) == 0)
            unlink(aside);
        return;
    }
    if (vk_make_folder(vk_path_of("%.*s.", (int)(basename(place) - place), place).text, &ignored))
        rename(aside, place);
}

/* The hidden name is a hash (FNV-1a) of the baseline's path, by which a later run finds it. */
static bool find_baseline(vk_claim *claim, const char *baseline, vk_error *error)
{
    uint64_t hash = UINT64_C(0xCBF29CE484222325);
    for (const char *c = baseline; *c; c++)
        hash = (hash ^ (unsigned char)*c) * UINT64_C(0x100000001B3);
    vk_label name = vk_label_of(ASIDE "%016llx", (unsigned long long)hash);
    if (!vk_path_join(claim->baseline_aside, claim->folder, name.text, error))
        return false;
    put_back(claim->baseline_aside, baseline);
    if (!realpath(baseline, claim->baseline_place))
        claim->baseline_place[0] = '\0';
    return true;
}

bool vk_claim_take(vk_claim *claim, const char *folder, const char *baseline, vk_writes writes,
                   const char *const *keep, vk_error *error)
{
    *claim = (vk_claim){0};
    if (folder) {
        claim->held = vk_make_folder(folder, error) &&
                      vk_path_join(claim->folder, "", folder, error) &&
                      (claim->lock = lock_folder(folder, error)) >= 0;
        if (!claim->held || (baseline && !find_baseline(claim, baseline, error)))
            return false;
    }
    /* A bad baseline must not leave the last run's report behind. */
    vk_error why;
    claim->baseline = baseline ? vk_doc_load(baseline, &why) : NULL;
    return (!folder || clear_all(claim, writes, keep, error)) &&
           (!baseline || claim->baseline || vk_fail(error, "%s", why.text));
}

bool vk_claim_vector(vk_claim *claim, const char *name, vk_writes writes, vk_error *error)
{
    clearing self = {.claim = claim, .ok = true, .error = error};
    clear_vector(&self, name, writes);
    return self.ok;
}

void vk_claim_withdraw(vk_claim *claim, const char *const *keep)
{
    vk_error ignored;
    if (claim->held)
        clear_all(claim, VK_WRITES_NOTHING, keep, &ignored);
}

static bool is_aside(const char *name)
{
    const char *end = name + strlen(ASIDE);
    return strncmp(name, ASIDE, strlen(ASIDE)) == 0 &&
           (strcmp(end, "json") == 0 || (strspn(end, "0123456789abcdef") == 16 && !end[16]));
}

void vk_claim_release(vk_claim *claim)
{
    if (claim->held) {
        bool reported = vk_owner_of(claim->folder, VK_FILE_PAGE) == VK_OURS;
        if (*claim->baseline_place)
            put_back(claim->baseline_aside, claim->baseline_place);
        /* What killed runs had put aside is older than the report that is there now. */
        if (reported)
            remove_named(claim->folder, is_aside);
        unlock_folder(claim->lock);
    }
    json_decref(claim->baseline);
    claim->held = false;
    claim->baseline = NULL;
}

void vk_claim_refused(const char *folder, const char *baseline, const char *const *keep)
{
    vk_claim claim;
    vk_error ignored;
    if (access(folder, F_OK) != 0)
        return;
    vk_claim_take(&claim, folder, baseline, VK_WRITES_NOTHING, keep, &ignored);
    vk_claim_release(&claim);
}
