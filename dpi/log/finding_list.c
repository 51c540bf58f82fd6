/* The half of log.h that deals in findings, waivers and the verdict. */
#include "log/log.h"

#include "base/text.h"

#include <stdarg.h>
#include <stdio.h>

enum {
    WORDINGS_KEPT = 6, /* of one id and severity */
    /* The rest of the table is kept for the first finding of each kind. */
    ROOM_FOR_WORDINGS = VK_MAX_FINDINGS / 2,
};

const char *vk_log_waiver(const vk_log *log, const char *id)
{
    const vk_config *config = &log->result.config;
    for (size_t i = 0; i < config->waiver_count; i++)
        if (strcmp(config->waivers[i].id, id) == 0)
            return config->waivers[i].reason;
    return NULL;
}

/* The entry that counts this finding, or NULL if it needs one of its own. */
static vk_finding *find_entry(vk_result *result, const vk_finding *like, uint64_t *before)
{
    vk_finding *same = NULL;
    vk_finding *last = NULL;
    size_t wordings = 0;
    for (size_t i = 0; i < result->finding_count; i++) {
        vk_finding *entry = &result->findings[i];
        if (entry->severity != like->severity || strcmp(entry->id, like->id) != 0)
            continue;
        *before += entry->count;
        wordings++;
        last = entry;
        if (strcmp(entry->message, like->message) == 0)
            same = entry;
    }
    bool all_kept = like->id == vk_finding_names[VK_FOUND_ASSUMPTION];
    bool room = (wordings < WORDINGS_KEPT || all_kept) && result->finding_count < ROOM_FOR_WORDINGS;
    return same || room ? same : last;
}

static void insert(vk_result *result, const vk_finding *finding)
{
    vk_finding *findings = result->findings;
    if (result->finding_count == VK_MAX_FINDINGS) {
        /* Only callers' own ids can fill the table. The mildest entry goes, never a failure. */
        size_t mildest = 0;
        for (size_t i = 1; i < VK_MAX_FINDINGS; i++)
            mildest = findings[i].severity <= findings[mildest].severity ? i : mildest;
        if (findings[mildest].severity >= finding->severity)
            return;
        result->finding_count--;
        memmove(&findings[mildest], &findings[mildest + 1],
                (result->finding_count - mildest) * sizeof *findings);
    }
    size_t place = result->finding_count++;
    for (; place > 0 && findings[place - 1].at > finding->at; place--)
        findings[place] = findings[place - 1];
    findings[place] = *finding;
}

static void add_finding(vk_log *log, vk_time at, const char *id, vk_severity severity,
                        const char *message, vk_place place)
{
    vk_finding finding = {
        id, severity, at, .count = 1, .waiver = vk_log_waiver(log, id), .place = place};
    vk_print(finding.message, sizeof finding.message, "%s", message);
    vk_make_printable(finding.message);
    uint64_t before = 0;
    vk_finding *entry = find_entry(&log->result, &finding, &before);
    if (entry)
        entry->count++;
    else
        insert(&log->result, &finding);

    if (severity == VK_NOTE || !log->observer.violation)
        return;
    vk_status status = severity == VK_FAILURE ? VK_FAIL : VK_WARN;
    vk_violation violation = {
        .id = id,
        .status = finding.waiver ? VK_WAIVED : status,
        .from = at,
        .at = at,
        .nth = before + 1,
        .message = entry ? NULL : finding.message,
    };
    log->observer.violation(log->observer.context, &violation);
}

void vk_log_finding(vk_log *log, vk_time at, const char *id, vk_severity severity,
                    const char *message)
{
    add_finding(log, at, id, severity, message, (vk_place){.spot = VK_NOWHERE});
}

void vk_log_find(vk_log *log, vk_time at, vk_finding_id id, vk_severity severity,
                 const char *format, ...)
{
    char message[VK_MESSAGE_MAX];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    bool in_transfer =
        severity > VK_NOTE && log->place.spot >= VK_AT_START && at >= log->place.began;
    log->placed |= in_transfer;
    add_finding(log, at, vk_finding_names[id], severity, message,
                in_transfer ? log->place : (vk_place){.spot = VK_NOWHERE});
}

void vk_log_assume(vk_log *log, vk_time at, const char *text)
{
    for (size_t i = 0; i < log->assumption_count; i++)
        if (log->assumptions[i] == text)
            return;
    if (log->assumption_count < VK_MAX_ASSUMPTIONS)
        log->assumptions[log->assumption_count++] = text;
    vk_log_find(log, at, VK_FOUND_ASSUMPTION, VK_NOTE, "%s", text);
}

uint64_t vk_log_violations(const vk_log *log)
{
    const vk_result *result = &log->result;
    uint64_t count = 0;
    for (size_t i = 0; i < VK_CHECK_COUNT; i++)
        if (result->checks[i].status == VK_FAIL && !result->checks[i].waiver)
            count += result->checks[i].violations;
    for (size_t i = 0; i < result->finding_count; i++)
        if (result->findings[i].severity == VK_FAILURE && !result->findings[i].waiver)
            count += result->findings[i].count;
    return count;
}

void vk_log_close(vk_log *log)
{
    vk_result *result = &log->result;
    bool undecided = false;
    vk_log_advise(log);
    for (size_t i = 0; i < VK_CHECK_COUNT; i++) {
        vk_check *check = &result->checks[i];
        vk_log_word_place(log, &check->place, false, check->message, sizeof check->message);
        if (check->waiver && check->status > VK_PASS)
            check->status = VK_WAIVED;
        result->failures += check->status == VK_FAIL;
        result->warnings += check->status == VK_WARN;
        undecided |= check->status == VK_UNDECIDED;
    }
    for (size_t i = 0; i < result->finding_count; i++) {
        vk_finding *finding = &result->findings[i];
        vk_log_word_place(log, &finding->place, finding->count > 1, finding->message,
                          sizeof finding->message);
        result->failures += !finding->waiver && finding->severity == VK_FAILURE;
        result->warnings += !finding->waiver && finding->severity == VK_WARNING;
    }
    bool judged =
        result->transfers_reached || (result->config.probed && result->checks[VK_LCD_FRAME].count);
    result->verdict = result->failures ? VK_VERDICT_FAIL
                      : !judged        ? VK_VERDICT_EMPTY
                      : undecided      ? VK_VERDICT_UNDECIDED
                                       : VK_VERDICT_PASS;
}
