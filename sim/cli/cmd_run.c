/* vksim run: plays vectors through a master or the controller into a chip. */
#include "cli/run_flags.h"

static bool read_run(vk_run *run, const vk_run_flags *given, const char *const *paths,
                     vk_error *error)
{
    static char command[VK_MAX_COMMAND];
    if (!*paths)
        return vk_fail(error, "name a vector, or a folder of them: vksim run VECTOR...");
    if (!vk_flags_make_run(given, run, error))
        return false;
    vk_print(command, sizeof command, "vksim run");
    for (; *paths; paths++) {
        vk_append_argument(command, sizeof command, *paths);
        if (!vk_plan_add(&run->plan, *paths, error))
            return false;
    }
    if (!vk_plan_sort(&run->plan, error) || !vk_plan_check(&run->plan, 0, error) ||
        !vk_flags_use_master(given, run, error))
        return false;
    vk_flags_append(given, run, command);
    run->suite.command = command;
    return true;
}

vk_exit vk_cmd_run(int argc, const char **argv, vk_error *error)
{
    vk_run_flags given = {0};
    int waves = 0, no_skip = 0;
    const struct poptOption options[] = {
        vk_design_options(&given),
        vk_suite_options(&given, NULL),
        {"waves", 0, POPT_ARG_NONE, &waves, 0,
         "write waves.fst, with the master's signals, and waves.gtkw", NULL},
        {"no-skip", 0, POPT_ARG_NONE, &no_skip, 0,
         "simulate every clock and every drive period; the results are the same", NULL},
        POPT_TABLEEND,
    };
    const char *usage =
        "VECTOR... [OPTION...]\nPlays vectors (files, or folders of .vec files) through "
        "a master into a chip.\n";
    const char **paths;
    vk_run run = {0};
    if (!vk_cli_read(argc, argv, options, usage, &paths, error) ||
        !read_run(&run, &given, paths, error))
        return vk_flags_end_run(&run, vk_cli_refuse_run(given.out, given.baseline, argc, argv),
                                error);
    run.suite.writes = waves ? VK_WRITES_WAVES : VK_WRITES_TRANSFERS;
    run.no_skip = no_skip;
    bool played = vk_run_begin(&run, error) && vk_run_trials(&run, 0, error);
    return vk_flags_end_run(&run, vk_run_finish(&run, played, error), error);
}
