/* vksim run: plays vectors through a master or the controller into a chip. */
#include "base/text.h"
#include "cli/cli.h"
#include "suite/run.h"

#include <signal.h>

enum { MAX_SHARDS = 10000, MAX_COMMAND = 1 << 16 };

typedef struct {
    char *out, *jobs, *shard, *baseline, *top;
    const char **overrides, **masters;
    int netlist, rtl, waves, strict, no_skip;
} flags;

static bool set_shard(vk_run *run, char *text, vk_error *error)
{
    int64_t shard = 1, shards = 1;
    const char *count = text ? vk_cut(text, '/') : NULL;
    if (text && !(count && vk_parse_integer(count, 1, MAX_SHARDS, &shards, error) &&
                  vk_parse_integer(text, 1, shards, &shard, error)))
        return vk_fail(error, "--shard takes K/N, as in 2/4: K is from 1 to N, and N at most %d",
                       MAX_SHARDS);
    run->suite.shard = (int)shard;
    run->suite.shards = (int)shards;
    return true;
}

static void write_command(char *command, const char *const *paths, const flags *given)
{
    vk_print(command, MAX_COMMAND, "vksim run");
    for (; *paths; paths++)
        vk_append_argument(command, MAX_COMMAND, *paths);
    if (given->rtl && given->netlist)
        vk_append_argument(command, MAX_COMMAND, "--rtl");
    if (given->netlist)
        vk_append_argument(command, MAX_COMMAND, "--netlist");
    vk_append_option(command, MAX_COMMAND, "--set", given->overrides);
    if (given->strict)
        vk_append_argument(command, MAX_COMMAND, "--strict");
}

static bool make_plan(vk_plan *plan, const char *const *paths, vk_error *error)
{
    for (; *paths; paths++)
        if (!vk_plan_add(plan, *paths, error))
            return false;
    return vk_plan_sort(plan, error) && vk_plan_check(plan, 0, error);
}

static bool use_master(vk_run *run, const flags *given, char *command, vk_error *error)
{
    static vk_master master;
    if (!given->masters)
        return !given->top || vk_fail(error, "--top names a module in the files of --master");
    if (!vk_master_name(&master, given->masters, given->top, error) ||
        !vk_run_use_master(run, &master, error))
        return false;
    vk_run_append_master(run, command, MAX_COMMAND);
    return true;
}

static bool read_run(vk_run *run, const flags *given, const char *const *paths, vk_error *error)
{
    static char command[MAX_COMMAND];
    if (!*paths)
        return vk_fail(error, "name a vector, or a folder of them: vksim run VECTOR...");
    write_command(command, paths, given);
    *run = (vk_run){
        .plan = {.overrides = given->overrides,
                 .rtl = given->rtl || !given->netlist,
                 .netlist = given->netlist},
        .suite = {.folder = given->out ? given->out : VK_DEFAULT_OUT,
                  .terminal = stdout,
                  .command = command,
                  .baseline = given->baseline,
                  .strict = given->strict,
                  .writes = given->waves ? VK_WRITES_WAVES : VK_WRITES_TRANSFERS},
        .no_skip = given->no_skip,
        .reports_interrupt = true,
    };
    return vk_cli_jobs(given->jobs, &run->jobs, error) && set_shard(run, given->shard, error) &&
           make_plan(&run->plan, paths, error) && use_master(run, given, command, error);
}

/* So that a shell's loop ends too. */
static void end_by(int interrupt, vk_exit status, vk_error *error)
{
    sigset_t none;
    sigemptyset(&none);
    vk_cli_conclude(status, error);
    fputs("vksim: interrupted\n", stderr);
    raise(interrupt);
    sigprocmask(SIG_SETMASK, &none, NULL);
}

vk_exit vk_cmd_run(int argc, const char **argv, vk_error *error)
{
    flags given = {0};
    const struct poptOption options[] = {
        {"master", 0, POPT_ARG_ARGV, &given.masters, 0,
         "a Verilog or SystemVerilog file of your own master; may be repeated", "FILE"},
        {"top", 0, POPT_ARG_STRING, &given.top, 0,
         "that master's module (default: the first file's name)", "MODULE"},
        {"netlist", 0, POPT_ARG_NONE, &given.netlist, 0,
         "run what Yosys synthesizes for iCE40, in place of the RTL", NULL},
        {"rtl", 0, POPT_ARG_NONE, &given.rtl, 0, "with --netlist: run the RTL as well", NULL},
        {"waves", 0, POPT_ARG_NONE, &given.waves, 0,
         "write waves.fst, with the master's signals, and waves.gtkw", NULL},
        {"out", 0, POPT_ARG_STRING, &given.out, 0,
         "the folder for the results (default: " VK_DEFAULT_OUT ")", "DIR"},
        {"set", 0, POPT_ARG_ARGV, &given.overrides, 0,
         "replace a setting of the vectors, such as vdd=5V, clock=1MHz or t_LOW=1200ns",
         "NAME=VALUE"},
        {"strict", 0, POPT_ARG_NONE, &given.strict, 0, "a warning fails the run", NULL},
        {"baseline", 0, POPT_ARG_STRING, &given.baseline, 0,
         "show the margins that shrank since this report.json", "FILE"},
        {"jobs", 0, POPT_ARG_STRING, &given.jobs, 0, "run N at a time (default: all cores)", "N"},
        {"shard", 0, POPT_ARG_STRING, &given.shard, 0,
         "run the K-th of N parts, for `vksim merge` to join", "K/N"},
        {"no-skip", 0, POPT_ARG_NONE, &given.no_skip, 0,
         "simulate every clock and every drive period; the results are the same", NULL},
        POPT_TABLEEND,
    };
    const char *usage =
        "VECTOR... [OPTION...]\nPlays vectors (files, or folders of .vec files) through "
        "a master into a chip.\n";
    const char **paths;
    vk_run run = {0};
    vk_exit status =
        vk_cli_read(argc, argv, options, usage, &paths, error) &&
                read_run(&run, &given, paths, error)
            ? vk_run_finish(&run, vk_run_begin(&run, error) && vk_run_trials(&run, 0, error), error)
            : vk_cli_refuse_run(given.out, given.baseline, argc, argv);
    if (run.interrupt)
        end_by(run.interrupt, status, error);
    vk_plan_free(&run.plan);
    return status;
}
