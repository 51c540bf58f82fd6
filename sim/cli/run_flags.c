#include "cli/run_flags.h"

#include "base/text.h"
#include "build/identity.h"

#include <signal.h>
#include <string.h>

enum { MAX_SHARDS = 10000, MAX_GROUP = 12 };

static struct poptOption keep(struct poptOption kept[MAX_GROUP], const struct poptOption *options,
                              size_t count, const char *const *only)
{
    size_t next = 0;
    for (size_t i = 0; i < count; i++)
        if (!only || vk_is_any(options[i].longName, only))
            kept[next++] = options[i];
    kept[next] = (struct poptOption)POPT_TABLEEND;
    return (struct poptOption){.argInfo = POPT_ARG_INCLUDE_TABLE, .arg = kept};
}

struct poptOption vk_design_options(vk_run_flags *given)
{
    static struct poptOption kept[MAX_GROUP];
    void *design = (void *)&given->design;
    const struct poptOption options[] = {
        {"master", 0, POPT_ARG_STRING, design, VK_CLI_IN_ORDER,
         "a Verilog, SystemVerilog or VHDL file of your own master; may be repeated", "FILE"},
        {"top", 0, POPT_ARG_STRING, &given->top, 0,
         "that master's module (default: the first file's name)", "MODULE"},
        {NULL, 'G', POPT_ARG_STRING, design, VK_CLI_IN_ORDER,
         "set a parameter or generic of that module", "NAME=VALUE"},
        {NULL, 'D', POPT_ARG_STRING, design, VK_CLI_IN_ORDER, "define a macro", "NAME[=VALUE]"},
        {NULL, 'I', POPT_ARG_STRING, design, VK_CLI_IN_ORDER, "look for include files here", "DIR"},
        {NULL, 'f', POPT_ARG_STRING, design, VK_CLI_IN_ORDER,
         "read the master's files and these flags from a list", "FILE"},
        {NULL, 'F', POPT_ARG_STRING, design, VK_CLI_IN_ORDER,
         "the same, with paths that start from the list's folder", "FILE"},
        {"title", 0, POPT_ARG_STRING, &given->title, 0, "the report's title", "TEXT"},
        {"revision", 0, POPT_ARG_STRING, &given->revision, 0,
         "the design's revision, for the report", "TEXT"},
    };
    return keep(kept, options, VK_COUNT(options), NULL);
}

struct poptOption vk_suite_options(vk_run_flags *given, const char *const *only)
{
    static struct poptOption kept[MAX_GROUP];
    const struct poptOption options[] = {
        {"netlist", 0, POPT_ARG_NONE, &given->netlist, 0,
         "run what Yosys synthesizes for iCE40, in place of the RTL", NULL},
        {"rtl", 0, POPT_ARG_NONE, &given->rtl, 0, "with --netlist: run the RTL as well", NULL},
        {"out", 0, POPT_ARG_STRING, &given->out, 0,
         "the folder for the results (default: " VK_DEFAULT_OUT ")", "DIR"},
        {"set", 0, POPT_ARG_ARGV, &given->overrides, 0,
         "replace a setting of the vectors, such as vdd=5V, clock=1MHz or t_LOW=1200ns",
         "NAME=VALUE"},
        {"strict", 0, POPT_ARG_NONE, &given->strict, 0, "a warning fails the run", NULL},
        {"baseline", 0, POPT_ARG_STRING, &given->baseline, 0,
         "show the margins that shrank since this report.json", "FILE"},
        {"jobs", 0, POPT_ARG_STRING, &given->jobs, 0, "run N at a time (default: all cores)", "N"},
        {"shard", 0, POPT_ARG_STRING, &given->shard, 0,
         "run the K-th of N parts, for `vksim merge` to join", "K/N"},
    };
    return keep(kept, options, VK_COUNT(options), only);
}

static bool set_shard(vk_suite *suite, const char *given, vk_error *error)
{
    int64_t shard = 1, shards = 1;
    vk_label text = vk_label_of("%s", given ? given : "1/1");
    const char *count = vk_cut(text.text, '/');
    if (!(count && vk_parse_integer(count, 1, MAX_SHARDS, &shards, error) &&
          vk_parse_integer(text.text, 1, shards, &shard, error)))
        return vk_fail(error, "--shard takes K/N, as in 2/4: K is from 1 to N, and N at most %d",
                       MAX_SHARDS);
    suite->shard = (int)shard;
    suite->shards = (int)shards;
    return true;
}

bool vk_flags_same_key(const char *a, const char *b)
{
    vk_error ignored;
    vk_label first = vk_label_of("%.*s", (int)strcspn(a, "="), a);
    vk_label second = vk_label_of("%.*s", (int)strcspn(b, "="), b);
    const char *names[] = {second.text};
    return VK_CHOOSE(first.text, names, "key", &ignored) == 0;
}

const char *vk_flags_later_setting(const char *const *place)
{
    const char *last = NULL;
    for (const char *const *later = place + 1; *later; later++)
        last = vk_flags_same_key(*place, *later) ? *later : last;
    return last;
}

/* One may well take `--set vdd=3V --set vdd=5V` for two corners. */
static void note_repeats(const char *const *overrides)
{
    for (const char *const *each = overrides; each && *each; each++) {
        const char *last = vk_flags_later_setting(each);
        if (!last)
            continue;
        vk_error note;
        vk_error_set(&note, "--set %s is ignored: only the last counts, which is --set %s", *each,
                     last);
        fprintf(stderr, "vksim: %s\n", note.text);
    }
}

bool vk_flags_make_run(const vk_run_flags *given, vk_run *run, vk_error *error)
{
    *run = (vk_run){
        .plan = {.overrides = given->overrides,
                 .rtl = given->rtl || !given->netlist,
                 .netlist = given->netlist},
        .suite = {.folder = given->out ? given->out : VK_DEFAULT_OUT,
                  .terminal = stdout,
                  .title = given->title,
                  .baseline = given->baseline,
                  .strict = given->strict,
                  .writes = VK_WRITES_TRANSFERS},
        .revision = given->revision,
        .reports_interrupt = true,
    };
    note_repeats(given->overrides);
    return vk_cli_jobs(given->jobs, &run->jobs, error) &&
           set_shard(&run->suite, given->shard, error);
}

bool vk_flags_name_master(const vk_run_flags *given, vk_master **master, vk_error *error)
{
    static vk_master named;
    *master = given->design ? &named : NULL;
    if (given->design)
        return vk_master_name(&named, given->design, given->top, error);
    return !given->top || vk_fail(error, "--top names a module in the files of --master");
}

bool vk_flags_use_master(const vk_run_flags *given, vk_run *run, vk_error *error)
{
    vk_master *master;
    if (!vk_flags_name_master(given, &master, error))
        return false;
    if (master)
        return vk_run_use_master(run, master, error);
    unsigned hosts = 0;
    for (size_t i = 0; i < run->plan.count; i++)
        hosts |= 1U << run->plan.trials[i].design.host;
    return !run->revision || (run->suite.design = vk_own_identity(hosts, run->revision, error));
}

void vk_flags_append(const vk_run_flags *given, const vk_run *run, char *command)
{
    if (given->rtl && given->netlist)
        vk_append_argument(command, VK_MAX_COMMAND, "--rtl");
    if (given->netlist)
        vk_append_argument(command, VK_MAX_COMMAND, "--netlist");
    vk_append_option(command, VK_MAX_COMMAND, "--set", given->overrides);
    if (given->strict)
        vk_append_argument(command, VK_MAX_COMMAND, "--strict");
    vk_run_append_master(run, command, VK_MAX_COMMAND);
}

vk_exit vk_flags_end_run(vk_run *run, vk_exit status, vk_error *error)
{
    /* By the signal, so that a shell's loop ends too. */
    if (run->interrupt) {
        sigset_t none;
        sigemptyset(&none);
        vk_cli_conclude(status, error);
        fputs("vksim: interrupted\n", stderr);
        raise(run->interrupt);
        sigprocmask(SIG_SETMASK, &none, NULL);
    }
    vk_plan_free(&run->plan);
    json_decref(run->suite.design);
    json_decref(run->suite.qualify);
    json_decref(run->suite.failures);
    return status;
}
