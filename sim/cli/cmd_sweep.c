/* vksim sweep: varies one figure of a vector, and shows where each check begins to fail. */
#include "base/text.h"
#include "cli/run_flags.h"
#include "suite/sweep.h"

#include <stdlib.h>
#include <string.h>

enum { DEFAULT_STEPS = 9, DEFAULT_REFINE = 4 };

typedef struct {
    char *vary, *from, *to, *steps, *refine;
    vk_run_flags run;
} flags;

static bool read_end(const char *flag, const char *text, vk_unit unit, double *value,
                     vk_error *error)
{
    return !text || vk_parse_quantity(text, unit, value, error) || vk_fail_at(error, flag, 0);
}

static bool choose_figure(vk_sweep *sweep, const char *key, vk_error *error)
{
    static vk_vector vector;
    vk_vector_source source = {.path = sweep->path};
    bool ok = vk_content_load(&source.text, NULL, sweep->path, VK_TEXT_MAX_BYTES, error) &&
              vk_vector_parse(&vector, &source, error);
    free(source.text.bytes);
    vk_vector_free(&vector);
    vk_setting figure;
    if (!ok || !vk_vector_figure(&vector.config, key, &figure, error))
        return false;
    *sweep = (vk_sweep){sweep->path, figure.key,   figure.unit,  figure.from,
                        figure.to,   sweep->steps, sweep->refine};
    if (strcmp(sweep->figure, "track") == 0)
        return vk_config_glass_farads(&vector.config) > 0 ||
               vk_fail(error,
                       "%s: its glass has no capacitance, so a track changes nothing: add a "
                       "line such as `panel capacitance=100pF`",
                       sweep->path);
    if (sweep->unit == VK_UNIT_OHM && strcmp(sweep->figure, "vlcd_resistor") != 0 &&
        vector.config.board.farads == 0)
        printf("The vector has no `capacitance`, so its edges are ideal at every %s.\n\n",
               sweep->figure);
    return true;
}

static bool read_sweep(vk_sweep *sweep, const flags *given, vk_error *error)
{
    if (!choose_figure(sweep, given->vary ? given->vary : "clock", error) ||
        !read_end("--from", given->from, sweep->unit, &sweep->from, error) ||
        !read_end("--to", given->to, sweep->unit, &sweep->to, error) ||
        !vk_cli_count("--steps", given->steps, 2, VK_SWEEP_MAX_STEPS, &sweep->steps, error) ||
        !vk_cli_count("--refine", given->refine, 0, VK_SWEEP_MAX_REFINE, &sweep->refine, error))
        return false;
    if (sweep->from > sweep->to) {
        double higher = sweep->from;
        sweep->from = sweep->to;
        sweep->to = higher;
    }
    return sweep->from < sweep->to || vk_fail(error, "--from and --to must differ");
}

static void write_command(char *command, const char *path, const flags *given)
{
    size_t size = VK_MAX_COMMAND;
    vk_print(command, size, "vksim sweep");
    vk_append_argument(command, size, path);
    vk_append_option(command, size, "--vary", VK_LIST(given->vary));
    vk_append_option(command, size, "--from", VK_LIST(given->from));
    vk_append_option(command, size, "--to", VK_LIST(given->to));
    vk_append_option(command, size, "--steps", VK_LIST(given->steps));
    vk_append_option(command, size, "--refine", VK_LIST(given->refine));
}

static bool read_run(vk_run *run, vk_sweep *sweep, const flags *given, const char *const *paths,
                     vk_error *error)
{
    static char command[VK_MAX_COMMAND];
    if (!paths[0] || paths[1])
        return vk_fail(error, "name one vector: vksim sweep VECTOR --vary vdd");
    *sweep = (vk_sweep){.path = paths[0], .steps = DEFAULT_STEPS, .refine = DEFAULT_REFINE};
    if (!vk_flags_make_run(&given->run, run, error) || !read_sweep(sweep, given, error) ||
        !vk_sweep_plan(sweep, run, error) || !vk_flags_use_master(&given->run, run, error))
        return false;
    write_command(command, paths[0], given);
    vk_flags_append(&given->run, run, command);
    run->suite.command = command;
    run->suite.terminal = NULL;
    run->reports_interrupt = false;
    return true;
}

/* Failing points are what a sweep is for, so they do not change its exit code. */
static vk_exit play(vk_run *run, const vk_sweep *sweep, vk_error *error)
{
    bool played = vk_run_begin(run, error) && vk_sweep_run(sweep, run, stdout, error);
    if (vk_run_finish(run, played, error) == VK_EXIT_BAD_INPUT)
        return VK_EXIT_BAD_INPUT;
    vk_path page = vk_path_of("%s/index.html", run->suite.folder);
    vk_make_printable(page.text);
    printf("Each point's report: %s\n", page.text);
    return VK_EXIT_PASS;
}

vk_exit vk_cmd_sweep(int argc, const char **argv, vk_error *error)
{
    flags given = {0};
    const struct poptOption options[] = {
        vk_design_options(&given.run),
        vk_suite_options(&given.run, VK_LIST("netlist", "out", "jobs")),
        {"vary", 0, POPT_ARG_STRING, &given.vary, 0,
         "clock (the default), vdd, pullup, another figure of the board, or a timing such as t_LOW",
         "FIGURE"},
        {"from", 0, POPT_ARG_STRING, &given.from, 0, "one end of the range", "VALUE"},
        {"to", 0, POPT_ARG_STRING, &given.to, 0, "the other end", "VALUE"},
        {"steps", 0, POPT_ARG_STRING, &given.steps, 0, "the points across the range (default: 9)",
         "N"},
        {"refine", 0, POPT_ARG_STRING, &given.refine, 0,
         "halve each step in which a check begins to fail N times (default: 4)", "N"},
        POPT_TABLEEND,
    };
    const char *usage =
        "VECTOR [OPTION...]\nVaries one figure of a vector, and shows where each check begins to "
        "fail.\n";
    const char **paths;
    vk_run run = {0};
    vk_sweep sweep;
    vk_exit status = vk_cli_read(argc, argv, options, usage, &paths, error) &&
                             read_run(&run, &sweep, &given, paths, error)
                         ? play(&run, &sweep, error)
                         : vk_cli_refuse_run(given.run.out, NULL, argc, argv);
    return vk_flags_end_run(&run, status, error);
}
