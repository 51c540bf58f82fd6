#include "capture/replay.h"

#include "base/command_line.h"
#include "base/text.h"
#include "capture/reading/names.h"
#include "capture/swap.h"
#include "parts/findings.h"

#include <stdlib.h>
#include <time.h>

enum { QUIET_MS = 500, PROGRESS_EVERY_MS = 200 };

typedef struct {
    vk_config config;
    vk_session *session;
    vk_model *model;
    vk_swap swap;
    FILE *terminal, *progress;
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
        fprintf(j->progress, "reading: %d %%\033[K\r", (int)(100.0 * (double)done / (double)total));
    else
        fprintf(j->progress, "reading: %llu MB\033[K\r", (unsigned long long)(done / 1000000));
}

static void clear_progress(const judge *j)
{
    if (j->progress_shown)
        fputs("\033[K", j->progress);
}

static void announce(const judge *j, const vk_capture_info *info)
{
    vk_bus bus = j->config.part->bus;
    fputs(info->format, j->terminal);
    for (size_t line = 0; line < vk_line_count(bus); line++)
        fprintf(j->terminal, "%s %s is %s", line ? "," : ":", vk_line_of(bus, line)->title,
                info->signals[line]);
    if (*info->origin)
        fprintf(j->terminal, ". Times count from %s", info->origin);
    if (info->sample_hz > 0)
        fprintf(j->terminal, ".\nSample rate: %s, from %s. An interval is known to ±%s.\n",
                vk_show(info->sample_hz, VK_UNIT_HZ).text, rate_sources[info->rate_from],
                vk_show(1e9 / info->sample_hz, VK_UNIT_NS).text);
    else
        fputs(".\nTimes are taken as exact, as a simulator's are. If they were sampled, give "
              "--samplerate.\n",
              j->terminal);
}

static bool begin(void *context, const vk_capture_info *info, vk_error *error)
{
    judge *j = context;
    clear_progress(j);
    announce(j, info);
    j->config.sample_hz = info->sample_hz;
    if (j->config.power_on_known)
        j->config.power_on += info->shift;
    j->model = vk_session_add_chip(j->session, &j->config, error);
    return j->model != NULL;
}

static void replay(void *context, const vk_edge *edges, size_t count)
{
    judge *j = context;
    vk_swap_keep(&j->swap, edges, count);
    vk_model_replay(j->model, edges, count);
}

static void hint_at_swap(judge *j, const vk_capture_info *info)
{
    size_t from[VK_MAX_LINES];
    bool misleads;
    if (!vk_swap_find(&j->swap, &j->config, from, &misleads))
        return;
    vk_bus bus = j->config.part->bus;
    char titles[32] = "", flags[VK_MESSAGE_MAX / 2] = "", message[VK_MESSAGE_MAX];
    for (size_t line = 0; line < vk_line_count(bus); line++) {
        if (from[line] != line)
            vk_append(titles, sizeof titles, "%s%s", *titles ? " and " : "",
                      vk_line_of(bus, line)->title);
        vk_append_argument(flags, sizeof flags, vk_line_of(bus, line)->flag);
        vk_append_argument(flags, sizeof flags, info->signals[from[line]]);
    }
    vk_print(message, sizeof message,
             "%s seem to be swapped: the capture makes no sense as it is, but does with %s. Check "
             "the probes, and the wiring.",
             titles, flags);
    vk_model_finding(j->model, 0, vk_finding_names[VK_FOUND_SWAPPED_LINES],
                     misleads ? VK_FAILURE : VK_WARNING, message);
}

static void describe(const judge *j, const vk_capture_info *info)
{
    vk_session_describe(j->session, "sha256", info->sha256);
    vk_session_describe(j->session, "format", info->format);
    vk_session_describe(j->session, "sample_rate",
                        info->sample_hz > 0 ? vk_show(info->sample_hz, VK_UNIT_HZ).text : "exact");
    vk_session_describe(j->session, "sample_rate_from", rate_sources[info->rate_from]);
    vk_bus bus = j->config.part->bus;
    for (size_t line = 0; line < vk_line_count(bus); line++)
        vk_session_describe(j->session, vk_line_of(bus, line)->flag + 2, info->signals[line]);
    if (*info->origin)
        vk_session_describe(j->session, "time_origin", info->origin);
}

bool vk_capture_judge(const vk_capture_request *request, const vk_config *config,
                      vk_session *session, FILE *terminal, FILE *progress, vk_time *end,
                      vk_error *error)
{
    judge *j = calloc(1, sizeof *j);
    if (!j)
        return vk_fail(error, "out of memory");
    j->config = *config;
    j->session = session;
    j->terminal = terminal;
    j->progress = progress;
    j->next_progress_ms = clock_ms() + QUIET_MS;

    vk_capture_sink sink = {j, begin, replay, progress ? show_progress : NULL};
    vk_capture_info info;
    bool ok = vk_capture_read(request, &sink, &info, error);
    clear_progress(j);
    if (ok) {
        for (size_t i = 0; i < VK_REMARK_COUNT; i++)
            if (*info.remarks[i].message)
                vk_model_finding(j->model, info.remarks[i].at, vk_finding_names[remarks[i].id],
                                 remarks[i].severity, info.remarks[i].message);
        hint_at_swap(j, &info);
        describe(j, &info);
        *end = info.end;
    }
    free(j);
    return ok;
}
