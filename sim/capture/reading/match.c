#include "capture/reading/match.h"

#include "base/text.h"

#include <string.h>

enum { MAX_LISTED = 100, MAX_OTHERS = 3, LIST_BYTES = 3200 };

/* In a list too long to show, what may be the bus comes first, then single bits, then vectors. */
static int place_in_list(const vk_signals *signals, const vk_signal *signal, vk_bus bus)
{
    const char *name = signals->names + signal->name;
    for (size_t line = 0; signal->width == 1 && line < vk_line_count(bus); line++)
        if (strcasestr(name, vk_line_of(bus, line)->flag + 2))
            return 0;
    return signal->width == 1 || signal->volts ? 1 : signal->width > 1 ? 2 : 3;
}

static void list_signals(const vk_signals *signals, vk_bus bus, vk_error *error)
{
    size_t listed = 0, usable = 0;
    for (int place = 0; place < 3; place++) {
        for (size_t i = 0; i < signals->count; i++) {
            const vk_signal *signal = &signals->list[i];
            if (place_in_list(signals, signal, bus) != place)
                continue;
            if (usable++ >= MAX_LISTED || strlen(error->text) > LIST_BYTES)
                continue;
            vk_append(
                error->text, sizeof error->text, "%s\n  %s",
                listed++ ? "" : " The file's signals are:", vk_signals_path(signals, signal).text);
            if (signal->width > 1)
                vk_append(error->text, sizeof error->text, "[%d:%d]", signal->left, signal->right);
            if (signal->volts)
                vk_append(error->text, sizeof error->text, " (volts)");
        }
    }
    if (usable == 0)
        vk_append(error->text, sizeof error->text, " The file has no signals of levels or volts.");
    if (usable > listed)
        vk_append(error->text, sizeof error->text, "\n  and %zu more", usable - listed);
}

static bool has_logic(const vk_signals *signals)
{
    for (size_t i = 0; i < signals->count; i++)
        if (signals->list[i].width > 0)
            return true;
    return false;
}

static bool refuse_missing(const vk_search *searches, size_t lines, vk_bus bus, vk_error *error)
{
    char titles[64] = "", flags[64] = "";
    error->text[0] = '\0';
    for (size_t line = 0; line < lines; line++) {
        const vk_search *s = &searches[line];
        if (s->count == 0 && s->given) {
            vk_append(error->text, sizeof error->text,
                      "%s %.100s: no one-bit signal has that name. ", s->line->flag, s->given);
        } else if (s->count == 0 && line < vk_line_count(bus)) {
            vk_append(titles, sizeof titles, "%s%s", *titles ? " or " : "", s->line->title);
            vk_append(flags, sizeof flags, " %s NAME", s->line->flag);
        }
    }
    if (*titles)
        vk_append(error->text, sizeof error->text, "no signal is named like %s: give%s. ", titles,
                  flags);
    vk_append(error->text, sizeof error->text, "%s",
              searches->signals->unreadable
                  ? "The encoding of some names cannot be told for certain: save as UTF-8."
              : has_logic(searches->signals) ? "Bit 3 of a vector is NAME[3]."
                                             : "An LCD pin takes --com or --seg.");
    list_signals(searches->signals, bus, error);
    return false;
}

static bool refuse_crowd(const vk_search *s, const char *title, const char *flag, vk_error *error)
{
    vk_error_set(error, "%.100s is ambiguous: choose with %s NAME among", title, flag);
    for (size_t i = 0; i < s->count; i++)
        vk_append(error->text, sizeof error->text, "\n  %s",
                  vk_candidate_label(s->signals, &s->best[i]).text);
    if (s->crowded)
        vk_append(error->text, sizeof error->text, "\n  and more");
    return false;
}

static void tell_others(const vk_search *s, vk_remark *others)
{
    char names[3 * VK_NAME_MAX] = "";
    size_t count = 0;
    for (size_t i = 0; !s->given && i < s->signals->count; i++) {
        vk_candidate found = vk_search_consider(s, &s->signals->list[i]);
        bool other = found.fit != VK_FIT_NONE;
        for (size_t n = 0; other && n < s->count; n++)
            other = !vk_same_net(&found, &s->best[n]);
        if (other && count++ < MAX_OTHERS)
            vk_append(names, sizeof names, "%s%s", *names ? ", " : "",
                      vk_candidate_label(s->signals, &found).text);
    }
    if (count > MAX_OTHERS)
        vk_append(names, sizeof names, " and %zu more", count - MAX_OTHERS);
    if (count > 0)
        vk_append(others->message, sizeof others->message,
                  "%s%s is read from %s, not from %s; %s chooses.", *others->message ? " " : "",
                  s->line->title, vk_candidate_label(s->signals, s->best).text, names,
                  s->line->flag);
}

static void add_tap(vk_taps *taps, const vk_search *s, size_t line, size_t index)
{
    const vk_candidate *found = &s->best[index];
    taps->list[taps->count++] = (vk_tap){found->signal->source, found->bit, (uint32_t)line,
                                         vk_candidate_label(s->signals, found)};
}

static void add_channel(vk_capture_info *info, const vk_signals *signals, const vk_signal *signal,
                        int line, int probe)
{
    vk_channel *channel = &info->channels[info->channel_count];
    *channel = (vk_channel){
        .line = line, .probe = probe, .source = signal->source, .number = info->channel_count++};
    vk_print(channel->name, sizeof channel->name, "%s", vk_signals_path(signals, signal).text);
}

static bool is_channel(const vk_capture_info *info, const vk_signal *signal)
{
    for (size_t i = 0; i < info->channel_count; i++)
        if (info->channels[i].source == signal->source)
            return true;
    return false;
}

size_t vk_match_other_volts(const vk_signals *signals, vk_capture_info *info)
{
    size_t count = 0;
    for (size_t i = 0; i < signals->count && count <= VK_CAPTURE_MAX_UNNAMED; i++)
        if (signals->list[i].volts && !is_channel(info, &signals->list[i]) &&
            ++count <= VK_CAPTURE_MAX_UNNAMED)
            add_channel(info, signals, &signals->list[i], VK_NO_LINE, VK_NO_PROBE);
    return count;
}

static bool lines_are_apart(const vk_search *searches, size_t count, vk_error *error)
{
    for (const vk_search *a = searches; a < searches + count; a++)
        for (const vk_search *b = a + 1; b < searches + count; b++)
            if (a->count && b->count && a->volts == b->volts && vk_same_net(a->best, b->best))
                return vk_fail(error, "%s and %s are both %s: name two signals with %s and %s",
                               a->line->title, b->line->title,
                               vk_candidate_label(a->signals, a->best).text, a->line->flag,
                               b->line->flag);
    return true;
}

static bool match_probes(const vk_signals *signals, const vk_capture_request *request,
                         vk_capture_info *info, vk_error *error)
{
    for (size_t probe = 0; probe < request->probe_count; probe++) {
        const char *flag = probe < request->com_count ? "--com" : "--seg";
        vk_search s = {.signals = signals, .given = request->probes[probe], .prefers_volts = true};
        if (!vk_search_find(&s, true)) {
            vk_error_set(error, "%s %.100s: no signal in volts has that name.", flag, s.given);
            list_signals(signals, request->bus, error);
            return false;
        }
        if (s.count > 1)
            return refuse_crowd(&s, s.given, flag, error);
        if (is_channel(info, s.best->signal))
            return vk_fail(error, "%s %.100s: that channel is taken by another pin", flag, s.given);
        add_channel(info, signals, s.best->signal, VK_NO_LINE, (int)probe);
    }
    return true;
}

/* Where some lines are logic and some volts, one that is there both ways shows the lag between the
 * two. `twin` gets the other way, and a count of 0 if there is none. */
static void find_twin(const vk_search *searches, size_t lines, vk_search *twin)
{
    bool kinds[2] = {false, false};
    for (const vk_search *s = searches; s < searches + lines; s++)
        kinds[s->volts] |= s->count > 0;
    for (size_t n = 0; kinds[0] && kinds[1] && n < 2 * lines; n++) {
        const vk_search *s = &searches[n % lines];
        *twin = (vk_search){s->signals, s->line, n < lines ? s->given : NULL,
                            .prefers_volts = !s->volts};
        if (s->count && vk_search_find(twin, false) && twin->volts != s->volts && twin->count == 1)
            return;
    }
    *twin = (vk_search){0};
}

static void take_lines(const vk_search *searches, size_t lines, vk_taps *taps,
                       vk_capture_info *info)
{
    vk_search twin;
    find_twin(searches, lines, &twin);
    for (size_t line = 0; line < lines; line++) {
        const vk_search *s = &searches[line],
                        *other = twin.count && twin.line == s->line ? &twin : NULL;
        if (s->count == 0)
            continue;
        vk_print(info->signals[line], VK_NAME_MAX, "%s",
                 vk_candidate_label(s->signals, s->best).text);
        tell_others(s, &info->remarks[VK_REMARK_OTHER_SIGNALS]);
        const vk_search *volts = s->volts ? s : other, *logic = s->volts ? other : s;
        if (volts) {
            add_channel(info, s->signals, volts->best->signal, (int)line, VK_NO_PROBE);
            info->channels[info->channel_count - 1].spare = volts != s;
        }
        if (!logic)
            continue;
        info->logic |= 1U << line;
        info->spare |= (vk_pins)(logic != s) << line;
        taps->lines[taps->line_count] = s->line;
        add_tap(taps, logic, taps->line_count++, 0);
    }
    for (size_t line = 0, logic = 0; line < lines; logic += info->logic >> line++ & 1)
        for (size_t i = 1; i < searches[line].count; i++)
            add_tap(taps, &searches[line], logic, i);
}

bool vk_match(const vk_signals *signals, const vk_capture_request *request, bool analyser,
              vk_taps *taps, vk_capture_info *info, vk_error *error)
{
    size_t needed = vk_line_count(request->bus), lines = needed + request->has_rd;
    size_t unnamed = 0, given = 0;
    bool lost = false;
    vk_search searches[VK_MAX_LINES] = {0};
    for (size_t line = 0; line < lines; line++)
        given += request->names[line] != NULL;
    taps->line_count = taps->count = 0;
    /* Beside probed pins, a bus is read only if it is asked for. */
    if (request->probe_count && !given)
        return match_probes(signals, request, info, error);

    for (size_t line = 0; line < lines; line++) {
        vk_search *s = &searches[line];
        *s = (vk_search){.signals = signals,
                         .line = vk_line_of(request->bus, line),
                         .given = request->names[line],
                         .prefers_volts = request->analog};
        if (!vk_search_find(s, analyser || signals->count == needed)) {
            lost |= s->given != NULL;
            unnamed += line < needed;
        }
        if (s->crowded || (s->volts && s->count > 1))
            return refuse_crowd(s, s->line->title, s->line->flag, error);
    }
    bool by_traffic = request->bus == VK_BUS_I2C && (analyser || !has_logic(signals));
    if (lost || (unnamed && !by_traffic))
        return refuse_missing(searches, lines, request->bus, error);
    if (!lines_are_apart(searches, lines, error))
        return false;
    take_lines(searches, lines, taps, info);
    if (!match_probes(signals, request, info, error))
        return false;
    size_t others = unnamed ? vk_match_other_volts(signals, info) : 0;
    return (others >= unnamed && others <= VK_CAPTURE_MAX_UNNAMED) ||
           refuse_missing(searches, lines, request->bus, error);
}

void vk_match_differs(const vk_taps *taps, size_t tap, vk_time at, vk_error *error)
{
    uint32_t line = taps->list[tap].line;
    vk_error_set(error, "%s is ambiguous: %s and %s differ at %s.", taps->lines[line]->title,
                 taps->list[line].name.text, taps->list[tap].name.text, vk_show_time(at).text);
    for (line = 0; line < taps->line_count; line++) {
        char names[LIST_BYTES / VK_MAX_LINES] = "";
        size_t count = 0;
        for (size_t i = 0; i < taps->count; i++)
            if (taps->list[i].line == line)
                vk_append(names, sizeof names, "%s%s", count++ ? ", " : "",
                          taps->list[i].name.text);
        if (count > 1)
            vk_append(error->text, sizeof error->text, "\n  Choose with %s among %s",
                      taps->lines[line]->flag, names);
    }
}
