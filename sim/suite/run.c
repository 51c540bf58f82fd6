#include "suite/run.h"

#include "base/array.h"
#include "base/command_line.h"
#include "base/process.h"
#include "base/text.h"
#include "bench/order.h"
#include "build/benches.h"
#include "build/identity.h"
#include "build/inspect.h"
#include "build/ports.h"
#include "home/home.h"
#include "pool/pool.h"
#include "report/phrases.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct {
    vk_run *run;
    vk_trial **trials;
    size_t trial_count;
    const char *folder;
} batch;

static bool open_cache(vk_run *run, vk_cache *cache, vk_error *error)
{
    return (run->tools.verilator[0] || vk_tools_find(&run->tools, run->plan.netlist, error)) &&
           vk_home_path(VK_HOME_CACHE, cache->folder, error) && vk_cache_open(cache, error);
}

bool vk_run_read_master(vk_run *run, vk_master *master, int32_t clock_hz, vk_error *error)
{
    vk_cache cache = {.in_use = -1};
    vk_claim claim = {0};
    const vk_suite *suite = &run->suite;
    bool ok = (access(suite->folder, F_OK) != 0 ||
               vk_claim_take(&claim, suite->folder, suite->baseline, VK_WRITES_NOTHING, suite->keep,
                             error)) &&
              open_cache(run, &cache, error) &&
              vk_master_read(master, clock_hz, cache.folder, error);
    vk_cache_close(&cache);
    vk_claim_release(&claim);
    run->plan.master = master;
    return ok && (run->suite.design = vk_design_identity(master, 0, run->revision, error));
}

bool vk_run_use_master(vk_run *run, vk_master *master, vk_error *error)
{
    return vk_run_read_master(run, master, vk_plan_first_clock(&run->plan), error) &&
           vk_master_fit(master, error) && vk_plan_for_master(&run->plan, master, error);
}

void vk_run_append_master(const vk_run *run, char *command, size_t size)
{
    const vk_master *master = run->plan.master;
    for (size_t i = 0; master && master->flags[i]; i++)
        vk_append_argument(command, size, master->flags[i]);
    vk_append_option(command, size, "--top", VK_LIST(master ? master->top : NULL));
    vk_append_option(command, size, "--title", VK_LIST(run->suite.title));
    vk_append_option(command, size, "--revision", VK_LIST(run->revision));
}

static bool in_shard(const vk_run *run, size_t index)
{
    return index % (size_t)run->suite.shards == (size_t)run->suite.shard - 1;
}

static json_t *describe(const vk_run *run, const vk_trial *trial, const vk_trial_input *input)
{
    const vk_design *design = &trial->design;
    const vk_master *master = run->plan.master;
    char command[2 * VK_PATH_MAX] = "vksim run";
    vk_append_argument(command, sizeof command, trial->path);
    vk_run_append_master(run, command, sizeof command);
    if (trial->netlist)
        vk_append_argument(command, sizeof command, "--netlist");
    vk_append_option(command, sizeof command, "--set", input->source.overrides);
    if (run->suite.strict)
        vk_append_argument(command, sizeof command, "--strict");

    json_t *lines = json_object();
    vk_doc_set_text(lines, "input", trial->path);
    vk_doc_set_text(lines, "sha256", input->text.hex);
    vk_doc_set_text(lines, "command", command);
    vk_doc_set_text(lines, "verilator", run->tools.verilator);
    vk_doc_set_text(lines, "yosys", trial->netlist ? run->tools.yosys : NULL);
    vk_doc_set_text(lines, "host",
                    vk_say("%s, %s", master ? master->top : vk_host_modules[design->host],
                           trial->netlist ? "iCE40 netlist" : "RTL")
                        .text);
    vk_doc_set_text(lines, "master_digest", master ? master->digest.hex : NULL);
    for (size_t i = 0; i < design->count; i++)
        vk_doc_set_text(lines, design->parameters[i].name,
                        vk_say("%d", design->parameters[i].value).text);
    vk_doc_set_text(lines, "panel_sha256", input->panel.hex);
    if (run->suite.design)
        json_object_set(lines, "design", run->suite.design);
    return lines;
}

/* The vector is read again here, so that the run never holds more than its jobs' vectors. */
static bool write_order(const batch *self, const vk_trial *trial, FILE *stream, vk_error *error)
{
    const vk_run *run = self->run;
    static vk_trial_input input;
    char folder[VK_PATH_MAX];
    if (!vk_trial_load(&run->plan, trial, &input, error))
        return false;
    if (strcmp(input.all.hex, trial->digest.hex) != 0)
        return vk_fail(error, "%s or its panel was changed during the run", trial->path);
    vk_order order = {input.source,
                      trial->name,
                      folder,
                      .waves = run->suite.writes == VK_WRITES_WAVES,
                      .strict = run->suite.strict,
                      .no_skip = run->no_skip,
                      .stops_early = run->stops_early,
                      .foreign = run->plan.master != NULL,
                      .described = describe(run, trial, &input)};
    return vk_path_join(folder, self->folder, trial->name, error) &&
           vk_order_write(&order, stream, error);
}

/* Returns only if the bench cannot be started. */
static bool play(void *context, size_t index, vk_error *error)
{
    const batch *self = context;
    const vk_trial *trial = self->trials[index];
    vk_path program =
        vk_cache_path(self->run->cache.folder, &self->run->benches[trial->bench].program);
    vk_error_set(error, "there is no memory for the bench's orders");
    FILE *stream = fdopen(memfd_create("order", MFD_CLOEXEC), "w");
    signal(SIGTERM, SIG_DFL);
    if (!stream || !write_order(self, trial, stream, error) || vk_pool_stopping())
        return false;
    rewind(stream);
    dup2(fileno(stream), STDIN_FILENO);
    vk_process_become(VK_LIST(program.text));
    return vk_fail(error, "cannot start %s: %s", program.text, strerror(errno));
}

static const char *trial_name(void *context, size_t index)
{
    return ((const batch *)context)->trials[index]->name;
}

static bool note_ending(void *context, size_t index, int status, const char *output,
                        vk_error *error)
{
    vk_trial *trial = ((const batch *)context)->trials[index];
    int code = WIFEXITED(status) ? WEXITSTATUS(status) : -1;
    bool has_verdict = code == VK_EXIT_PASS || code == VK_EXIT_FAIL || code == VK_EXIT_EMPTY;
    trial->played = true;
    trial->status = has_verdict ? (vk_exit)code : VK_EXIT_BAD_INPUT;
    if (has_verdict)
        return true;
    char problem[1024] = "";
    if (WIFSIGNALED(status))
        vk_print(problem, sizeof problem, "its bench was ended by a signal (%s). ",
                 strsignal(WTERMSIG(status)));
    else if (code != VK_EXIT_BAD_INPUT)
        vk_print(problem, sizeof problem, "its bench ended with exit code %d. ", code);
    /* Verilator's remarks, such as that on $finish, begin with a dash. */
    for (const char *line = output; *line;) {
        int length = (int)strcspn(line, "\n");
        if (strncmp(line, "- ", 2) != 0)
            vk_append(problem, sizeof problem, "%.*s\n", length, line);
        line += length + (line[length] == '\n');
    }
    vk_make_printable(vk_trim_end(problem, " \n"));
    trial->problem = strdup(problem);
    return trial->problem || vk_fail(error, "out of memory");
}

static void find_bench(vk_run *run, vk_trial *trial)
{
    for (trial->bench = 0; trial->bench < run->bench_count; trial->bench++) {
        const vk_bench *bench = &run->benches[trial->bench];
        if (bench->netlist == trial->netlist &&
            memcmp(&bench->design, &trial->design, sizeof bench->design) == 0)
            return;
    }
    run->benches[run->bench_count++] = (vk_bench){.design = trial->design,
                                                  .master = run->plan.master,
                                                  .netlist = trial->netlist,
                                                  .waves = run->suite.writes == VK_WRITES_WAVES,
                                                  .name = trial->name};
}

static bool play_all(batch *self, const char *doing, vk_error *error)
{
    vk_run *run = self->run;
    vk_pool pool = {doing,       self->trial_count,
                    run->jobs,   self,
                    play,        trial_name,
                    note_ending, .interrupt = run->reports_interrupt ? &run->interrupt : NULL};
    return vk_pool_run(&pool, error);
}

bool vk_run_trials(vk_run *run, size_t first, vk_error *error)
{
    size_t built = run->bench_count;
    batch self = {run, calloc(run->plan.count + 1, sizeof(vk_trial *)),
                  .folder = run->suite.folder};
    bool ok = self.trials || vk_fail(error, "out of memory");
    for (size_t i = first; ok && i < run->plan.count; i++)
        if (in_shard(run, i) && !run->plan.trials[i].proof &&
            (ok = VK_MAKE_ROOM(run->benches, run->bench_room, run->bench_count + 1, error)))
            find_bench(run, self.trials[self.trial_count++] = &run->plan.trials[i]);
    ok = ok && (run->has_cache || (run->has_cache = open_cache(run, &run->cache, error))) &&
         (built == run->bench_count ||
          vk_build_benches(&run->tools, run->benches + built, run->bench_count - built, run->jobs,
                           run->cache.folder, error)) &&
         play_all(&self, "running", error);
    free(self.trials);
    return ok;
}

static char *copy_text(const void *text)
{
    return strdup(text);
}

bool vk_run_aside(vk_run *run, const vk_trial *like, const char *path, const char *text,
                  json_t **report, vk_error *error)
{
    char folder[VK_PATH_MAX] = "";
    vk_path name = vk_path_of("%s", path);
    vk_trial trial = {name.text, basename(name.text),    .netlist = like->netlist, copy_text,
                      text,      .design = like->design, .bench = like->bench};
    vk_trial_input input;
    vk_error ignored;
    bool valid = vk_trial_load(&run->plan, &trial, &input, &ignored);
    trial.digest = input.all;
    vk_trial_input_free(&input);
    *report = NULL;
    if (!valid || run->interrupt)
        return true;
    bool ok = vk_cache_scratch(run->cache.folder, folder, error) &&
              play_all(&(batch){run, &(vk_trial *){&trial}, 1, folder}, "looking into", error);
    if (ok && !run->interrupt)
        *report = vk_suite_load_vector(
            folder, &(vk_suite_entry){trial.name, .problem = trial.problem, .status = trial.status},
            &ignored);
    vk_cache_remove(folder);
    free(trial.problem);
    return ok;
}

static vk_suite_entry entry_of(const vk_run *run, size_t index)
{
    const vk_trial *trial = &run->plan.trials[index];
    return (vk_suite_entry){.name = trial->name,
                            .sha256 = trial->input.hex,
                            .in_shard = in_shard(run, index),
                            .problem = trial->played ? trial->problem
                                                     : "the run was interrupted before it",
                            .status = trial->played ? trial->status : VK_EXIT_BAD_INPUT,
                            .notes = trial->notes};
}

json_t *vk_run_report(const vk_run *run, size_t trial, vk_error *error)
{
    vk_suite_entry entry = entry_of(run, trial);
    json_t *report = vk_suite_load_vector(run->suite.folder, &entry, error);
    if (!report)
        vk_error_locate(error, entry.name, 0);
    return report;
}

static bool list_entries(vk_run *run, vk_error *error)
{
    vk_suite_entry *entries = calloc(run->plan.count + 1, sizeof *entries);
    for (size_t i = 0; entries && i < run->plan.count; i++)
        entries[i] = entry_of(run, i);
    free(run->suite.entries);
    run->suite.entries = entries;
    run->suite.count = run->plan.count;
    run->suite.skipped = run->plan.skipped;
    return entries || vk_fail(error, "out of memory");
}

bool vk_run_begin(vk_run *run, vk_error *error)
{
    return list_entries(run, error) && vk_suite_begin(&run->suite, &run->claim, error);
}

vk_exit vk_run_finish(vk_run *run, bool played, vk_error *error)
{
    vk_exit status = VK_EXIT_BAD_INPUT;
    if (run->has_cache)
        vk_cache_close(&run->cache);
    free(run->benches);
    if (played && list_entries(run, error)) {
        /* An interrupt now waits, so that the report has all of its files or none. */
        sigset_t interrupts = vk_pool_interrupts(), before;
        sigprocmask(SIG_BLOCK, &interrupts, &before);
        status = vk_suite_finish(&run->suite, &run->claim, error);
        sigprocmask(SIG_SETMASK, &before, NULL);
    } else {
        vk_suite_abandon(&run->suite, &run->claim);
    }
    free(run->suite.entries);
    return status;
}
