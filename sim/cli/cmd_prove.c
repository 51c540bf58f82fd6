/* vksim prove: a design's bus timing, for every input. */
#include "base/text.h"
#include "build/identity.h"
#include "cli/run_flags.h"
#include "prove/prove.h"

#include <string.h>

typedef struct {
    vk_run_flags shared;
    char *part, *clock, *vdd, *time;
    const char **ports, **ties, **waivers;
} flags;

/* A vector needs a chip, so a generic bus is read as one of about its speed. */
static const char *chip_for(const vk_part *part)
{
    if (vk_part_has_glass(part))
        return part->name;
    return vk_part_limit(part, VK_F_SCL, 0).max < 400e3 ? "pcf8576" : "vkl128";
}

/* Makes "--set: clock=0Hz: ..." into "--clock 0Hz: ...", and gives false. */
static bool blame_own_flag(const char *key, vk_error *error)
{
    const vk_error said = *error;
    size_t length =
        key ? vk_prefix_length(said.text, VK_LIST(vk_label_of("--set: %s=", key).text)) : 0;
    return length && vk_fail(error, "--%s %s", key, said.text + length);
}

/* A vector with no steps, so that the settings mean what they do for `vksim run`. */
static bool read_settings(const flags *given, vk_vector *vector, vk_error *error)
{
    const vk_part *part = vk_cli_part(given->part, error);
    if (!part)
        return false;
    vk_label text = vk_label_of("part %s\n", chip_for(part));
    vk_label clock = vk_label_of("clock=%s", given->clock ? given->clock : "");
    vk_label vdd = vk_label_of("vdd=%s", given->vdd ? given->vdd : "");
    vk_vector_source source = {"--set", .text = {text.text, strlen(text.text)}};
    size_t count = 0;
    for (const char **each = given->shared.overrides; each && *each; each++) {
        if (count == VK_MAX_OVERRIDES - 1)
            return vk_fail(error, "--set may be given %d times at most", VK_MAX_OVERRIDES - 1);
        source.overrides[count++] = *each;
    }
    if (given->clock)
        source.overrides[count++] = clock.text;
    if (given->vdd)
        source.overrides[count] = vdd.text;
    if (!vk_vector_parse(vector, &source, error))
        return blame_own_flag(given->clock ? "clock" : NULL, error) ||
               blame_own_flag(given->vdd ? "vdd" : NULL, error);
    vk_vector_free(vector);
    vector->config.part = part;
    vk_print(vector->config.name, sizeof vector->config.name, "%s", part->name);
    return vk_cli_waive(&vector->config, given->waivers, error);
}

static bool sets_clock(const flags *given)
{
    for (const char **each = given->shared.overrides; each && *each; each++)
        if (strncasecmp(*each, "clock=", strlen("clock=")) == 0)
            return true;
    return given->clock;
}

static bool read_master(const flags *given, const vk_vector *vector, vk_run *run, vk_error *error)
{
    vk_master *master;
    if (!vk_flags_name_master(&given->shared, &master, error))
        return false;
    if (!master)
        return (run->suite.design =
                    vk_design_identity(NULL, vector->design.host, run->revision, error));
    if (vector->sets_timing)
        return vk_fail(error, "--set changes the times of vksim's own masters: give yours its "
                              "parameters with -G");
    return vk_run_read_master(run, master, vector->clock_hz, error) &&
           (master->has_clock_hz || sets_clock(given) ||
            vk_fail(error,
                    "%s has no parameter CLK_HZ, so say how fast its clock is, as in "
                    "--clock 50MHz",
                    master->top));
}

/* No other time of vksim's is long enough for minutes. */
static bool read_time(const char *text, vk_time *time, vk_error *error)
{
    const char *minutes = text ? strstr(text, "min") : NULL;
    vk_label seconds =
        vk_label_of("%.*ss", minutes ? (int)(minutes - text) : 0, minutes ? text : "");
    if (text &&
        !(vk_parse_time(minutes && !minutes[strlen("min")] ? seconds.text : text, time, error) &&
          *time > 0))
        return vk_fail(error, "--time takes a time over 0, such as 30s or 10min, and not \"%s\"",
                       text);
    *time = minutes ? vk_earlier(*time, VK_TIME_MAX / 60) * 60 : *time;
    return true;
}

static const char *command_of(const flags *given, const vk_run *run)
{
    static char command[VK_MAX_COMMAND] = "vksim prove";
    vk_append_option(command, sizeof command, "--part", VK_LIST(given->part));
    vk_append_option(command, sizeof command, "--clock", VK_LIST(given->clock));
    vk_append_option(command, sizeof command, "--vdd", VK_LIST(given->vdd));
    vk_flags_append(&given->shared, run, command);
    vk_append_option(command, sizeof command, "--port", given->ports);
    vk_append_option(command, sizeof command, "--tie", given->ties);
    vk_append_option(command, sizeof command, "--waive", given->waivers);
    vk_append_option(command, sizeof command, "--time", VK_LIST(given->time));
    return command;
}

static vk_exit prove(const flags *given, const vk_vector *vector, const vk_run *run, vk_time time,
                     vk_error *error)
{
    const vk_master *master = run->plan.master;
    const char *top = master ? master->top : vk_host_modules[vector->design.host];
    vk_path title = vk_path_of("Proof of %s", top);
    return vk_prove(&(vk_prove_request){.master = master,
                                        .own = &vector->design,
                                        .config = &vector->config,
                                        .clock_hz = vector->clock_hz,
                                        .ports = given->ports,
                                        .ties = given->ties,
                                        .time = time,
                                        .jobs = run->jobs,
                                        .strict = run->suite.strict,
                                        .folder = run->suite.folder,
                                        .title = run->suite.title ? run->suite.title : title.text,
                                        .command = command_of(given, run),
                                        .design = run->suite.design,
                                        .baseline = run->suite.baseline,
                                        .terminal = stdout},
                    error);
}

vk_exit vk_cmd_prove(int argc, const char **argv, vk_error *error)
{
    flags given = {0};
    const struct poptOption options[] = {
        {"part", 0, POPT_ARG_STRING, &given.part, 0, "the chip; 'vksim parts' lists them", "PART"},
        {"clock", 0, POPT_ARG_STRING, &given.clock, 0,
         "the clock's frequency, which CLK_HZ gets too (default: 12MHz)", "F"},
        {"port", 0, POPT_ARG_ARGV, &given.ports, 0,
         "which port is clk, rst, scl_oe, sda_oe, scl_i, sda_i, scl, sda, cs_n, wr_n, data or "
         "rd_n; "
         "!NAME inverts it",
         "ROLE=NAME"},
        {"tie", 0, POPT_ARG_ARGV, &given.ties, 0,
         "hold an input; all others are free on every clock", "NAME=VALUE"},
        {"time", 0, POPT_ARG_STRING, &given.time, 0, "the time allowed (default: 10min)", "T"},
        {"vdd", 0, POPT_ARG_STRING, &given.vdd, 0, "the chip's supply (default: 3.3V)", "V"},
        {"waive", 0, POPT_ARG_ARGV, &given.waivers, 0, "accept a check or a finding; repeatable",
         "ID=REASON"},
        vk_design_options(&given.shared),
        vk_suite_options(&given.shared, VK_LIST("out", "set", "strict", "baseline", "jobs")),
        POPT_TABLEEND,
    };
    const char *usage = "--part PART [--master FILE] [OPTION...]\nProves that no input makes a "
                        "design break the part's bus timing, or gives one that does.\n";
    const char **operands;
    static vk_vector vector;
    vk_run run = {0};
    vk_time time = 0;
    bool ok =
        vk_cli_read(argc, argv, options, usage, &operands, error) &&
        (!*operands || vk_fail(error, "%s: name a design's files with --master", *operands)) &&
        read_time(given.time, &time, error) && read_settings(&given, &vector, error) &&
        vk_flags_make_run(&given.shared, &run, error) && read_master(&given, &vector, &run, error);
    vk_exit status = ok ? prove(&given, &vector, &run, time, error)
                        : vk_cli_refuse_run(given.shared.out, given.shared.baseline, argc, argv);
    return vk_flags_end_run(&run, status, error);
}
