/* vksim check: judges a waveform from a simulator, a logic analyser or an oscilloscope. */
#include "capture/reading/names.h"
#include "capture/replay.h"
#include "cli/cli.h"

#include <string.h>
#include <unistd.h>

#define USUAL_PROBE_OFFSET_V 0.02

typedef struct {
    char *part, *out, *samplerate, *power_on, *panel, *baseline, *probe_offset;
    char *settings[VK_MAX_KEYS]; /* as in vk_settings */
    char setting_flags[VK_MAX_KEYS][32];
    char *names[2][VK_MAX_LINES]; /* by bus and line */
    const char **waivers;
    char **coms, **segs;
    int strict, waves, assume_on, no_skip, analog;
} flags;

static bool blame(const char *flag, vk_error *error)
{
    return vk_fail(error, "--%s: %s", flag, error->text);
}

static bool set_power_on(vk_config *config, const char *text, vk_error *error)
{
    bool before = *text == '-';
    if (!vk_parse_time(text + before, &config->power_on, error))
        return blame("power-on", error);
    config->power_on *= before ? -1 : 1;
    config->power_on_known = true;
    return true;
}

static bool configure(const flags *given, vk_config *config, vk_error *error)
{
    const vk_part *part = vk_cli_part(given->part, error);
    if (!part)
        return false;
    vk_config_init(config, part, "capture");
    config->capture = true;
    config->power_on_known = false;
    config->assume_on = given->assume_on;
    config->no_skip = given->no_skip;
    for (size_t i = 0; vk_settings[i].key; i++)
        if (given->settings[i] &&
            !vk_config_set(config, vk_settings[i].key, given->settings[i], error))
            return blame(given->setting_flags[i], error);
    return vk_cli_waive(config, given->waivers, error) &&
           (!given->power_on || set_power_on(config, given->power_on, error)) &&
           (!given->panel || vk_panel_choose(&config->panel, given->panel, part, error) ||
            blame("panel", error)) &&
           vk_config_check(config, error);
}

static bool add_probes(char **names, vk_capture_request *request, vk_error *error)
{
    for (; names && *names; names++) {
        if (request->probe_count == VK_CAPTURE_MAX_PROBES)
            return vk_fail(error, "at most %d pins can be probed", VK_CAPTURE_MAX_PROBES);
        request->probes[request->probe_count++] = *names;
    }
    return true;
}

static bool ask_for_probes(const flags *given, vk_capture_job *job, vk_error *error)
{
    if (!given->coms && (given->segs || given->probe_offset))
        return vk_fail(error, "%s needs --com: a COM pin shows the drive's period and its slots",
                       given->segs ? "--seg" : "--probe-offset");
    if (!add_probes(given->coms, &job->request, error))
        return false;
    job->request.com_count = job->request.probe_count;
    job->probe_offset = USUAL_PROBE_OFFSET_V;
    if (given->probe_offset &&
        !vk_parse_quantity(given->probe_offset, VK_UNIT_V, &job->probe_offset, error))
        return blame("probe-offset", error);
    if (job->probe_offset > 1)
        return vk_fail(error, "--probe-offset must be at most 1 V, as in 20mV");
    return add_probes(given->segs, &job->request, error);
}

static bool ask(const flags *given, const vk_part *part, vk_capture_request *request,
                vk_error *error)
{
    vk_bus other = part->bus == VK_BUS_I2C ? VK_BUS_3WIRE : VK_BUS_I2C;
    for (size_t line = 0; line < VK_MAX_LINES; line++) {
        request->names[line] = given->names[part->bus][line];
        if (given->names[other][line])
            return vk_fail(error, "%s does not go with %s, whose lines are %s",
                           vk_line_of(other, line)->flag, part->name,
                           other == VK_BUS_I2C ? "--cs, --wr and --data" : "--scl and --sda");
    }
    if (given->names[VK_BUS_3WIRE][VK_MAX_LINES - 1] && !part->has_rd)
        return vk_fail(error, "--rd does not go with %s, which has no /RD", part->name);
    request->bus = part->bus;
    request->has_rd = part->has_rd;
    request->analog = given->analog;
    request->no_skip = given->no_skip;
    return !given->samplerate ||
           vk_parse_sample_rate(given->samplerate, &request->sample_hz, error) ||
           blame("samplerate", error);
}

/* Without the flags that change no result, so that two runs of one file give one report. */
static void describe_command(vk_session *session, const char *path, int argc, const char **argv)
{
    char command[2 * VK_PATH_MAX] = "vksim check";
    for (int i = 1; i < argc; i++) {
        if (strcmp(argv[i], "--out") == 0)
            i++;
        else if (strncmp(argv[i], "--out=", 6) != 0 && strcmp(argv[i], "--no-skip") != 0)
            vk_append_argument(command, sizeof command, argv[i]);
    }
    vk_session_describe(session, "input", vk_capture_title(path));
    vk_session_describe(session, "command", command);
}

static bool one_capture(const char **paths, vk_error *error)
{
    return *paths || vk_fail(error, "name a capture, as in: vksim check capture.sr --part vkl128");
}

static vk_exit check(const flags *given, const char **paths, int argc, const char **argv,
                     vk_error *error)
{
    vk_capture_job job = {{.path = paths[0], .further = paths + 1},
                          .folder = given->out ? given->out : VK_DEFAULT_OUT,
                          .terminal = stdout,
                          .progress = isatty(STDERR_FILENO) ? stderr : NULL};
    const char *title = vk_capture_title(paths[0]);
    vk_session_options options = {.folder = job.folder,
                                  .title = basename(title),
                                  .terminal = stdout,
                                  .waves = given->waves,
                                  .strict = given->strict,
                                  .baseline = given->baseline,
                                  .input = title == paths[0] ? title : "/dev/stdin"};

    /* First, so that no mistake below leaves an older report behind. */
    vk_session *session = vk_session_open(&options, error);
    if (!session)
        return VK_EXIT_BAD_INPUT;
    describe_command(session, paths[0], argc, argv);
    for (size_t i = 0; vk_settings[i].key; i++)
        job.vdd_given |= given->settings[i] && strcmp(vk_settings[i].key, "vdd") == 0;
    bool ok = configure(given, &job.config, error) &&
              ask(given, job.config.part, &job.request, error) &&
              ask_for_probes(given, &job, error);
    vk_exit status = ok ? vk_capture_judge(&job, session, error) : VK_EXIT_BAD_INPUT;
    vk_session_close(session);
    return status;
}

static void add_settings(flags *given, struct poptOption *option)
{
    for (size_t i = 0; vk_settings[i].key; i++) {
        char *flag = given->setting_flags[i];
        vk_print(flag, sizeof given->setting_flags[i], "%s", vk_settings[i].key);
        for (char *c = flag; (c = strchr(c, '_'));)
            *c = '-';
        if (vk_settings[i].help)
            *option++ = (struct poptOption){
                flag, 0, POPT_ARG_STRING, &given->settings[i], 0, vk_settings[i].help, "VALUE"};
    }
}

vk_exit vk_cmd_check(int argc, const char **argv, vk_error *error)
{
    flags f = {0};
    char **i2c = f.names[VK_BUS_I2C], **wires = f.names[VK_BUS_3WIRE];
    const struct poptOption own[] = {
        {"part", 0, POPT_ARG_STRING, &f.part, 0, "the chip; 'vksim parts' lists them", "PART"},
        {"out", 0, POPT_ARG_STRING, &f.out, 0, "the folder for results (vksim-out)", "DIR"},
        {"scl", 0, POPT_ARG_STRING, &i2c[0], 0, "SCL's signal: D0, tb.scl or gpio[3]", "NAME"},
        {"sda", 0, POPT_ARG_STRING, &i2c[1], 0, "SDA's signal", "NAME"},
        {"cs", 0, POPT_ARG_STRING, &wires[0], 0, "/CS's signal", "NAME"},
        {"wr", 0, POPT_ARG_STRING, &wires[1], 0, "/WR's signal", "NAME"},
        {"data", 0, POPT_ARG_STRING, &wires[2], 0, "DATA's signal", "NAME"},
        {"rd", 0, POPT_ARG_STRING, &wires[3], 0, "/RD's signal, on a part that has one", "NAME"},
        {"analog", 0, POPT_ARG_NONE, &f.analog, 0,
         "take a line's volts where it is there as logic too", NULL},
        {"com", 0, POPT_ARG_ARGV, &f.coms, 0, "a channel on a COM pin; repeatable", "NAME"},
        {"seg", 0, POPT_ARG_ARGV, &f.segs, 0, "a channel on a SEG pin; repeatable", "NAME"},
        {"probe-offset", 0, POPT_ARG_STRING, &f.probe_offset, 0,
         "how far two probes read apart (20mV)", "VOLTS"},
        {"samplerate", 0, POPT_ARG_STRING, &f.samplerate, 0, "the analyser's rate, as in 24MHz",
         "RATE"},
        {"power-on", 0, POPT_ARG_STRING, &f.power_on, 0,
         "when the supply came up, in the file's time; may be negative", "TIME"},
        {"assume-on", 0, POPT_ARG_NONE, &f.assume_on, 0,
         "the display was switched on before the capture began", NULL},
        {"panel", 0, POPT_ARG_STRING, &f.panel, 0,
         "a panel file, a shipped panel, or 'duty=4 bias=3'", "PANEL"},
        {"waive", 0, POPT_ARG_ARGV, &f.waivers, 0, "accept a check or a finding; repeatable",
         "ID=REASON"},
        {"strict", 0, POPT_ARG_NONE, &f.strict, 0, "exit with 1 on undecided and warn too", NULL},
        {"baseline", 0, POPT_ARG_STRING, &f.baseline, 0, "compare with an earlier report.json",
         "FILE"},
        {"waves", 0, POPT_ARG_NONE, &f.waves, 0, "write waves.fst and waves.gtkw", NULL},
        {"no-skip", 0, POPT_ARG_NONE, &f.no_skip, 0, "take no shortcuts; the result is the same",
         NULL},
    };
    struct poptOption options[VK_COUNT(own) + VK_MAX_KEYS] = {0};
    memcpy(options, own, sizeof own);
    add_settings(&f, options + VK_COUNT(own));
    const char *usage =
        "CAPTURE... --part PART [OPTION...]\nJudges a VCD, FST, sigrok .sr, DSView .dsl, CSV or "
        "ISF file; "
        "- is standard input.\nAn oscilloscope's files of one channel each are one capture.\n";
    const char **paths;
    if (!vk_cli_read(argc, argv, options, usage, &paths, error) || !one_capture(paths, error))
        return vk_cli_refuse_run(f.out, f.baseline, argc, argv);
    return check(&f, paths, argc, argv, error);
}
