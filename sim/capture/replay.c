#include "capture/replay.h"

#include "base/command_line.h"
#include "base/text.h"
#include "capture/reading/names.h"
#include "capture/unnamed.h"
#include "capture/volts/bus.h"
#include "capture/volts/bus_levels.h"
#include "capture/volts/lag.h"
#include "capture/volts/probed.h"
#include "parts/findings.h"

#include <stdlib.h>
#include <time.h>

enum { QUIET_MS = 500, PROGRESS_EVERY_MS = 200 };

typedef struct {
    const vk_capture_job *job;
    vk_config config;
    vk_session *session;
    vk_model *model; /* the bus's, if there is one */
    vk_capture_sink sink;
    vk_capture_info info;
    vk_swap swap;
    vk_traces traces;
    vk_recording recordings[2]; /* of the probed pins, and of the bus */
    const char *doing;
    int64_t next_progress_ms;
    bool progress_shown;
} judge;

static const struct {
    vk_finding_id id;
    vk_severity severity;
} remarks[VK_REMARK_COUNT] = {
    [VK_REMARK_CUT_OFF] = {VK_FOUND_CUT_OFF, VK_WARNING},
    [VK_REMARK_NO_TIMESCALE] = {VK_FOUND_NO_TIMESCALE, VK_WARNING},
    [VK_REMARK_DUMP_GAP] = {VK_FOUND_DUMP_GAP, VK_WARNING},
    [VK_REMARK_SAMPLE_RATE] = {VK_FOUND_SAMPLE_RATE, VK_WARNING},
    [VK_REMARK_OTHER_SIGNALS] = {VK_FOUND_OTHER_SIGNALS, VK_NOTE},
};

static const char *const rate_sources[] = {
    [VK_RATE_EXACT] = "a simulator's dump",
    [VK_RATE_FILE] = "the file",
    [VK_RATE_FLAG] = "--samplerate",
    [VK_RATE_SPACING] = "the timestamps' spacing",
};

static int64_t clock_ms(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

/* The cursor goes back to the line's start, so that a violation's message replaces this. */
static void show_progress(void *context, uint64_t done, uint64_t total)
{
    judge *j = context;
    if (clock_ms() < j->next_progress_ms)
        return;
    j->next_progress_ms = clock_ms() + PROGRESS_EVERY_MS;
    j->progress_shown = true;
    if (total > 0)
        fprintf(j->job->progress, "%s: %d %%\033[K\r", j->doing,
                (int)(100.0 * (double)done / (double)total));
    else
        fprintf(j->job->progress, "reading: %llu MB\033[K\r", (unsigned long long)(done / 1000000));
}

static void clear_progress(const judge *j)
{
    if (j->progress_shown)
        fputs("\033[K", j->job->progress);
}

static void announce(const judge *j, const vk_capture_info *info)
{
    const vk_capture_request *request = &j->job->request;
    const char *mark = ":";
    clear_progress(j);
    fputs(info->format, j->job->terminal);
    for (size_t line = 0; line < VK_MAX_LINES; line++) {
        if (!*info->signals[line])
            continue;
        bool in_volts = !((info->logic & ~info->spare) >> line & 1);
        fprintf(j->job->terminal, "%s %s is %s%s", mark, vk_line_of(request->bus, line)->title,
                info->signals[line], in_volts ? " in volts" : "");
        mark = ",";
    }
    for (const vk_channel *c = info->channels; c < info->channels + info->channel_count; c++) {
        if (c->probe == VK_NO_PROBE)
            continue;
        fprintf(j->job->terminal, "%s %s is a %s", mark, c->name,
                (size_t)c->probe < request->com_count ? "COM" : "SEG");
        mark = ",";
    }
    if (*info->origin)
        fprintf(j->job->terminal, ". Times count from %s", info->origin);
    if (info->sample_hz > 0 && info->channel_count > 0)
        fprintf(j->job->terminal,
                ".\nSample rate: %s, from %s. Each figure has the doubt that this and the noise "
                "leave.\n",
                vk_show(info->sample_hz, VK_UNIT_HZ).text, rate_sources[info->rate_from]);
    else if (info->sample_hz > 0)
        fprintf(j->job->terminal, ".\nSample rate: %s, from %s. An interval is known to ±%s.\n",
                vk_show(info->sample_hz, VK_UNIT_HZ).text, rate_sources[info->rate_from],
                vk_show(1e9 / info->sample_hz, VK_UNIT_NS).text);
    else
        fputs(".\nTimes are taken as exact, as a simulator's are. If they were sampled, give "
              "--samplerate.\n",
              j->job->terminal);
}

static void take_times(judge *j, const vk_capture_info *info)
{
    j->config.sample_hz = info->sample_hz;
    if (j->config.power_on_known)
        j->config.power_on += info->shift;
}

/* Logic is judged as it is read. With volts, all is kept until the end. */
static bool begin(void *context, const vk_capture_info *info, vk_error *error)
{
    judge *j = context;
    if (info->channel_count > 0)
        return true;
    announce(j, info);
    take_times(j, info);
    j->model = vk_session_add_chip(j->session, &j->config, error);
    return j->model != NULL;
}

static void replay(void *context, const vk_edge *edges, size_t count)
{
    judge *j = context;
    vk_swap_keep(&j->swap, edges, count);
    vk_model_replay(j->model, edges, count);
}

static void take_edges(void *context, const vk_edge *edges, size_t count)
{
    judge *j = context;
    if (j->model)
        replay(j, edges, count);
    else
        vk_traces_add_edges(&j->traces, &j->info, edges, count);
}

static void take_volts(void *context, size_t number, const vk_point *points, size_t count)
{
    vk_traces_add_volts(&((judge *)context)->traces, number, points, count);
}

static void hint_at_swap(judge *j, const vk_capture_info *info)
{
    size_t from[VK_MAX_LINES];
    bool misleads;
    if (j->swap.count == 0 || !vk_swap_find(&j->swap, &j->config, from, &misleads))
        return;
    vk_bus bus = j->config.part->bus;
    char titles[32] = "", flags[VK_MESSAGE_MAX / 2] = "";
    for (size_t line = 0; line < vk_line_count(bus); line++) {
        if (from[line] != line)
            vk_append(titles, sizeof titles, "%s%s", *titles ? " and " : "",
                      vk_line_of(bus, line)->title);
        vk_append_argument(flags, sizeof flags, vk_line_of(bus, line)->flag);
        vk_append_argument(flags, sizeof flags, info->signals[from[line]]);
    }
    vk_model_find(
        j->model, 0, VK_FOUND_SWAPPED_LINES, misleads ? VK_FAILURE : VK_WARNING,
        "%s seem to be swapped: the capture makes no sense as it is, but does with %s. Check "
        "the probes, and the wiring.",
        titles, flags);
}

static void describe(const judge *j, const vk_capture_info *info)
{
    vk_session_describe(j->session, "sha256", info->sha256);
    vk_session_describe(j->session, "format", info->format);
    vk_session_describe(j->session, "sample_rate",
                        info->sample_hz > 0 ? vk_show(info->sample_hz, VK_UNIT_HZ).text : "exact");
    vk_session_describe(j->session, "sample_rate_from", rate_sources[info->rate_from]);
    const vk_capture_request *request = &j->job->request;
    for (size_t line = 0; line < VK_MAX_LINES; line++)
        if (*info->signals[line])
            vk_session_describe(j->session, vk_line_of(request->bus, line)->flag + 2,
                                info->signals[line]);
    char text[VK_PATH_MAX + VK_SHA256_TEXT + 16], key[32];
    for (size_t i = 0; request->further && request->further[i]; i++) {
        vk_print(key, sizeof key, "input_%zu", i + 2);
        vk_print(text, sizeof text, "%s, SHA-256 %s", request->further[i], info->further_sha256[i]);
        vk_session_describe(j->session, key, text);
    }
    if (*info->origin)
        vk_session_describe(j->session, "time_origin", info->origin);
}

static bool judge_probes(judge *j, vk_error *error)
{
    const vk_capture_job *job = j->job;
    vk_config config = j->config;
    if (!vk_probed_configure(&config, &job->request, error) ||
        !(j->model = vk_session_add_chip(j->session, &config, error)))
        return false;
    return vk_play_probes(&j->traces, &job->request, job->probe_offset, j->model, &j->recordings[0],
                          &j->sink, error);
}

static bool judge_volts(judge *j, vk_error *error)
{
    const vk_capture_job *job = j->job;
    vk_capture_info *info = &j->info;
    const vk_part *part = j->config.part;
    bool find_vdd = !job->vdd_given && !vk_part_has_glass(part);
    j->doing = "measuring";
    take_times(j, info);
    if (!vk_traces_seal(&j->traces, info, part->bus, error) || !vk_take_out_lag(&j->traces, error))
        return false;
    bool has_bus = j->traces.count > job->request.probe_count;
    if (has_bus &&
        ((part->bus == VK_BUS_I2C && !vk_find_unnamed(&j->traces, &j->config, &j->swap, error)) ||
         !vk_levels_admit(&j->traces, &j->config, find_vdd, error)))
        return false;
    for (const vk_trace *t = j->traces.list; t < j->traces.list + j->traces.count; t++)
        if (t->line != VK_NO_LINE && !*info->signals[t->line])
            vk_print(info->signals[t->line], VK_NAME_MAX, "%s", t->name);
    announce(j, info);
    if (job->request.probe_count && !judge_probes(j, error))
        return false;
    if (has_bus && !(j->model = vk_session_add_chip(j->session, &j->config, error)))
        return false;
    if (has_bus)
        vk_play_bus(&j->traces, j->model, find_vdd, &j->recordings[1],
                    &(vk_capture_sink){j, .edges = replay, .progress = j->sink.progress});
    return vk_traces_are_sound(&j->traces, error);
}

static bool read_and_judge(judge *j, vk_error *error)
{
    const vk_capture_info *info = &j->info;
    if (!vk_capture_read(&j->job->request, &j->sink, &j->info, error))
        return false;
    if (info->channel_count > 0 && !judge_volts(j, error)) {
        vk_error_locate(error, vk_capture_title(j->job->request.path), 0);
        return false;
    }
    for (size_t i = 0; i < VK_REMARK_COUNT; i++)
        if (*info->remarks[i].message)
            vk_model_finding(j->model, info->remarks[i].at, vk_finding_names[remarks[i].id],
                             remarks[i].severity, info->remarks[i].message);
    hint_at_swap(j, info);
    describe(j, info);
    return true;
}

vk_exit vk_capture_judge(const vk_capture_job *job, vk_session *session, vk_error *error)
{
    judge *j = calloc(1, sizeof *j);
    if (!j) {
        vk_error_set(error, "out of memory");
        return VK_EXIT_BAD_INPUT;
    }
    j->job = job;
    j->config = job->config;
    j->session = session;
    j->traces.folder = job->folder;
    j->doing = "reading";
    j->next_progress_ms = clock_ms() + QUIET_MS;
    j->sink =
        (vk_capture_sink){j, begin, take_edges, job->progress ? show_progress : NULL, take_volts};
    bool ok = read_and_judge(j, error);
    clear_progress(j);
    vk_exit status = ok ? vk_session_finish(session, j->info.end, error) : VK_EXIT_BAD_INPUT;
    vk_traces_free(&j->traces);
    free(j);
    return status;
}
