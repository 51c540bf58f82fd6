#include "suite/plan.h"

#include "base/array.h"
#include "base/text.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { MAX_DEPTH = 32, MAX_MISTAKES_SHOWN = 8 };

static const char EXTENSION[] = ".vec";

/* The length without .vec. */
static size_t stem_length(const char *name)
{
    const char *dot = strrchr(name, '.');
    return dot && vk_same_word(dot, EXTENSION) ? (size_t)(dot - name) : strlen(name);
}

static bool add_trial(vk_plan *plan, const char *path, const char *name, const char *override,
                      bool netlist, vk_error *error)
{
    if (plan->count == VK_MAX_TRIALS)
        return vk_fail(error, "a run may hold %d vectors at most", VK_MAX_TRIALS);
    if (!VK_MAKE_ROOM(plan->trials, plan->room, plan->count + 1, error))
        return false;
    char full_name[VK_PATH_MAX];
    vk_print(full_name, sizeof full_name, "%s%s", name, netlist ? ".netlist" : "");
    vk_make_printable(full_name);
    vk_trial *trial = &plan->trials[plan->count++];
    *trial = (vk_trial){.path = strdup(path),
                        .name = strdup(full_name),
                        .override = override ? strdup(override) : NULL,
                        .netlist = netlist};
    return (trial->path && trial->name && (trial->override || !override)) ||
           vk_fail(error, "out of memory");
}

bool vk_plan_add_variant(vk_plan *plan, const char *path, const char *name, const char *override,
                         vk_error *error)
{
    return (!plan->rtl || add_trial(plan, path, name, override, false, error)) &&
           (!plan->netlist || add_trial(plan, path, name, override, true, error));
}

bool vk_plan_add_proof(vk_plan *plan, const char *name, vk_error *error)
{
    return add_trial(plan, name, name, NULL, false, error) &&
           (plan->trials[plan->count - 1].proof = true);
}

/* `under` is "" or ends in a slash. */
static bool add_file(vk_plan *plan, const char *path, const char *under, vk_error *error)
{
    const char *file = basename(path);
    char name[VK_PATH_MAX];
    vk_print(name, sizeof name, "%s%.*s", under, (int)stem_length(file), file);
    const char *stem = name + strlen(under);
    if (vk_is_any(stem,
                  VK_LIST("", ".", "..", "report.json", "index.html", "junit.xml", "summary.md")))
        return vk_fail(error, "%s: its results cannot go into a folder called \"%s\": rename it",
                       path, stem);
    return vk_plan_add_variant(plan, path, name, NULL, error);
}

static int is_visible(const struct dirent *file)
{
    return file->d_name[0] != '.';
}

/* Files go under `under`, and folders under `folders_under`. */
static bool add_folder(vk_plan *plan, const char *folder, const char *under,
                       const char *folders_under, int depth, vk_error *error)
{
    if (depth > MAX_DEPTH)
        return vk_fail(error, "%s: folders are nested more than %d deep", folder, MAX_DEPTH);
    struct dirent **files = NULL;
    int count = scandir(folder, &files, is_visible, NULL);
    bool ok = count >= 0 || vk_fail(error, "%s: %s", folder, strerror(errno));
    for (int i = 0; i < count; i++) {
        const char *file = files[i]->d_name;
        char path[VK_PATH_MAX], inner[VK_PATH_MAX];
        struct stat about;
        ok = ok && vk_path_join(path, folder, file, error);
        vk_print(inner, sizeof inner, "%s%s/", folders_under, file);
        if (ok && stat(path, &about) == 0 && S_ISDIR(about.st_mode))
            ok = add_folder(plan, path, inner, inner, depth + 1, error);
        else if (ok && file[stem_length(file)])
            ok = add_file(plan, path, under, error);
        free(files[i]);
    }
    free(files);
    return ok;
}

bool vk_plan_add(vk_plan *plan, const char *path, vk_error *error)
{
    struct stat about;
    char folder[VK_PATH_MAX], real[VK_PATH_MAX], under[VK_PATH_MAX];
    if (stat(path, &about) != 0)
        return vk_fail(error, "%s: %s", path, strerror(errno));
    if (!S_ISDIR(about.st_mode))
        return add_file(plan, path, "", error);
    vk_print(folder, sizeof folder, "%s", path);
    for (size_t length = strlen(folder); length > 1 && folder[length - 1] == '/';)
        folder[--length] = '\0';
    const char *name = basename(folder);
    if (name[strspn(name, ".")] == '\0' && realpath(folder, real))
        name = basename(real);
    vk_print(under, sizeof under, "%s%s", name, *name ? "/" : "");
    size_t before = plan->count;
    return add_folder(plan, folder, under, "", 0, error) &&
           (plan->count > before || vk_fail(error, "%s: the folder holds no .vec file", path));
}

static int by_name(const void *a, const void *b)
{
    const vk_trial *first = a, *second = b;
    int order = strcmp(first->name, second->name);
    return order ? order : strcmp(first->path, second->path);
}

bool vk_plan_sort(vk_plan *plan, vk_error *error)
{
    qsort(plan->trials, plan->count, sizeof *plan->trials, by_name);
    for (size_t i = 1; i < plan->count; i++) {
        const vk_trial *first = &plan->trials[i - 1], *second = &plan->trials[i];
        if (by_name(first, second) == 0)
            return vk_fail(error, "%s is given twice", first->path);
        if (strcmp(first->name, second->name) == 0)
            return vk_fail(error,
                           "%s and %s would share the output folder %s: give their folders, or "
                           "rename one",
                           first->path, second->path, first->name);
    }
    return true;
}

static bool load_panel(vk_trial_input *input, vk_error *error)
{
    const vk_panel_source *found = &input->vector.panel_source;
    vk_content *panel = &input->source.panel;
    if (found->shipped)
        *panel = (vk_content){strdup(found->shipped), strlen(found->shipped)};
    else if (!vk_content_load(panel, NULL, found->path, VK_TEXT_MAX_BYTES, error))
        return false;
    if (!panel->bytes)
        return vk_fail(error, "out of memory");
    input->source.panel_path = found->path;
    input->panel = vk_digest_of(panel->bytes, panel->size);
    input->all = vk_digest_with(input->all, input->panel.hex);
    return true;
}

static bool load_text(const vk_trial *trial, vk_content *text, vk_error *error)
{
    if (!trial->write)
        return vk_content_load(text, NULL, trial->path, VK_TEXT_MAX_BYTES, error);
    text->bytes = trial->write(trial->recipe);
    text->size = text->bytes ? strlen(text->bytes) : 0;
    return text->bytes || vk_fail(error, "out of memory");
}

bool vk_trial_load(const vk_plan *plan, const vk_trial *trial, vk_trial_input *input,
                   vk_error *error)
{
    *input = (vk_trial_input){.source.path = trial->path};
    vk_vector_source *source = &input->source;
    size_t count = 0;
    for (; plan->overrides && plan->overrides[count]; count++) {
        if (count == VK_MAX_OVERRIDES)
            return vk_fail(error, "--set may be given %d times at most", VK_MAX_OVERRIDES);
        source->overrides[count] = plan->overrides[count];
    }
    source->overrides[count] = trial->override;
    if (!load_text(trial, &source->text, error) || !vk_vector_parse(&input->vector, source, error))
        return false;
    input->text = vk_digest_of(source->text.bytes, source->text.size);
    input->all = vk_digest_with_all(input->text, source->overrides);
    return !input->vector.panel_source.path[0] || load_panel(input, error);
}

void vk_trial_input_free(vk_trial_input *input)
{
    vk_vector_free(&input->vector);
    free(input->source.text.bytes);
    free(input->source.panel.bytes);
}

bool vk_plan_check(vk_plan *plan, size_t first, vk_error *error)
{
    vk_error mistake, previous = {""};
    size_t mistakes = 0;
    error->text[0] = '\0';
    for (vk_trial *trial = plan->trials + first; trial < plan->trials + plan->count; trial++) {
        vk_trial_input input;
        if (vk_trial_load(plan, trial, &input, &mistake)) {
            trial->design = input.vector.design;
            trial->clock_hz = input.vector.clock_hz;
            trial->sets_timing = input.vector.sets_timing;
            trial->digest = trial->input = input.all;
        } else if (strcmp(mistake.text, previous.text) != 0) {
            previous = mistake;
            if (mistakes++ < MAX_MISTAKES_SHOWN)
                vk_append(error->text, sizeof error->text, "%s%s", mistakes > 1 ? "\nvksim: " : "",
                          mistake.text);
        }
        vk_trial_input_free(&input);
    }
    if (mistakes > MAX_MISTAKES_SHOWN)
        vk_append(error->text, sizeof error->text, "\nvksim: and mistakes in %zu more vectors",
                  mistakes - MAX_MISTAKES_SHOWN);
    return mistakes == 0;
}

static void free_trial(vk_trial *trial)
{
    free(trial->path);
    free(trial->name);
    free(trial->override);
    free(trial->problem);
    json_decref(trial->notes);
}

/* NULL if a user's master can play it, given the bus. */
static const char *need_of(const vk_trial *trial)
{
    return trial->design.host == VK_HOST_CONTROLLER ? "it needs vk_lcd_controller"
           : trial->sets_timing ? "it sets the timing parameters of vksim's own master"
                                : NULL;
}

int32_t vk_plan_first_clock(const vk_plan *plan)
{
    size_t first = 0;
    while (first + 1 < plan->count && need_of(&plan->trials[first]))
        first++;
    return plan->trials[first].clock_hz;
}

bool vk_plan_for_master(vk_plan *plan, const vk_master *master, vk_error *error)
{
    size_t kept = 0;
    plan->master = master;
    for (vk_trial *trial = plan->trials; trial < plan->trials + plan->count; trial++) {
        const char *reason = need_of(trial);
        if (!reason && trial->design.host != master->host)
            reason = master->host == VK_HOST_I2C ? "its part is not on I2C" : "its part is on I2C";
        if (!reason) {
            trial->design = (vk_design){
                .host = master->host, .count = 1, .parameters = {{"CLK_HZ", trial->clock_hz}}};
            trial->input = vk_digest_with(trial->digest, master->digest.hex);
            plan->trials[kept++] = *trial;
            continue;
        }
        if (!plan->skipped) {
            plan->skipped = json_array();
            vk_error_set(error, "%s can play none of the vectors. %s: %s", master->top, trial->path,
                         reason);
        }
        json_array_append_new(plan->skipped,
                              json_pack("{ss ss}", "name", trial->name, "reason", reason));
        free_trial(trial);
    }
    plan->count = kept;
    return kept > 0;
}

void vk_plan_free(vk_plan *plan)
{
    for (size_t i = 0; i < plan->count; i++)
        free_trial(&plan->trials[i]);
    free(plan->trials);
    json_decref(plan->skipped);
}
