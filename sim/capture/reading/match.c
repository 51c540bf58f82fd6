#include "capture/reading/match.h"

#include "base/text.h"
#include "capture/reading/names.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MAX_LISTED = 100, MAX_OTHERS = 3, LIST_BYTES = 3200 };

typedef struct {
    const vk_signal *signal;
    uint32_t bit;
    bool indexed; /* it was named as a bit of its signal */
    vk_fit fit;
} candidate;

/* The search for one line. */
typedef struct {
    const vk_signals *signals;
    const vk_line *line;
    const char *given; /* by the user, or NULL */
    bool any_case;
    vk_fit least;
    size_t count;
    candidate best[VK_MAX_TAPS / VK_MAX_LINES];
    bool crowded;
} search;

/* How the first `size` bytes of the given name fit the end of the signal's path. */
static vk_fit fit_path(const search *s, const vk_signal *signal, size_t size)
{
    const char *name = s->signals->names + signal->name;
    for (uint32_t scope = signal->scope;; scope = s->signals->scopes[scope - 1].parent) {
        size_t length = strlen(name);
        if (length > size)
            return VK_FIT_NONE;
        size -= length;
        if ((s->any_case ? strncasecmp : strncmp)(s->given + size, name, length) != 0)
            return VK_FIT_NONE;
        if (size == 0)
            return scope ? VK_FIT_PLAIN : VK_FIT_WHOLE;
        size--;
        if (!strchr("./:", s->given[size]))
            return VK_FIT_NONE;
        if (!scope)
            return size == 0 ? VK_FIT_WHOLE : VK_FIT_NONE; /* "/tb/scl" */
        name = s->signals->names + s->signals->scopes[scope - 1].name;
    }
}

/* "gpio[3]" or, as VHDL has it, "gpio(3)". */
static candidate fit_bit(const search *s, const vk_signal *signal)
{
    candidate found = {.signal = signal, .indexed = true};
    size_t size = strlen(s->given);
    const char *open = strrchr(s->given, size && s->given[size - 1] == ')' ? '(' : '[');
    if (!open)
        return found;
    char *close;
    long long index = strtoll(open + 1, &close, 10);
    bool inside = (index >= signal->right && index <= signal->left) ||
                  (index >= signal->left && index <= signal->right);
    if (close == open + 1 || close != s->given + size - 1 || !inside)
        return found;
    found.bit = (uint32_t)llabs(index - signal->right);
    size = (size_t)(open - s->given);
    found.fit = fit_path(s, signal, size - (size && open[-1] == ' '));
    return found;
}

static candidate consider(const search *s, const vk_signal *signal)
{
    candidate found = {.signal = signal};
    if (signal->width == 1)
        found.fit = s->given ? fit_path(s, signal, strlen(s->given))
                             : vk_line_fit(s->line, s->signals->names + signal->name);
    if (found.fit == VK_FIT_NONE && s->given && signal->width > 0)
        found = fit_bit(s, signal);
    if (found.fit < s->least)
        found.fit = VK_FIT_NONE;
    return found;
}

/* The bus is the outermost net of its name: inside a module the same name may be a register. */
static bool hides(const search *s, const candidate *a, const candidate *b)
{
    if (a->fit == VK_FIT_WHOLE || b->fit == VK_FIT_WHOLE)
        return a->fit > b->fit;
    return a->fit >= b->fit && vk_signals_within(s->signals, b->signal->scope, a->signal->scope) &&
           (a->fit > b->fit || !vk_signals_within(s->signals, a->signal->scope, b->signal->scope));
}

static bool same_net(const candidate *a, const candidate *b)
{
    return a->signal->source == b->signal->source && a->bit == b->bit;
}

static void offer(search *s, const candidate *offered)
{
    for (size_t i = 0; i < s->count; i++)
        if (hides(s, &s->best[i], offered))
            return;
    size_t kept = 0;
    bool known = false;
    for (size_t i = 0; i < s->count; i++) {
        if (hides(s, offered, &s->best[i]))
            continue;
        known |= same_net(offered, &s->best[i]);
        s->best[kept++] = s->best[i];
    }
    s->count = kept;
    if (!known && kept == VK_COUNT(s->best))
        s->crowded = true;
    else if (!known)
        s->best[s->count++] = *offered;
}

static bool gather(search *s)
{
    /* An outer net may be declared after a crowd of inner ones, which a second pass then hides. */
    for (int pass = 0; pass == 0 || (pass == 1 && s->crowded); pass++) {
        s->crowded = false;
        for (size_t i = 0; i < s->signals->count; i++) {
            candidate found = consider(s, &s->signals->list[i]);
            if (found.fit != VK_FIT_NONE)
                offer(s, &found);
        }
    }
    return s->count > 0;
}

static bool find_given(search *s)
{
    if (gather(s))
        return true;
    s->any_case = true;
    if (gather(s))
        return true;
    const char *given = s->given;
    if (given[strspn(given, "0123456789")] != '\0')
        return false;
    static const char *const channels[] = {"D", "Channel ", "CH"};
    char channel[32];
    s->given = channel;
    for (size_t i = 0; i < VK_COUNT(channels) && s->count == 0; i++) {
        vk_print(channel, sizeof channel, "%s%s", channels[i], given);
        gather(s);
    }
    s->given = given;
    return s->count > 0;
}

static bool find(search *s, bool probes)
{
    s->least = VK_FIT_DECORATED;
    if (s->given)
        return find_given(s);
    if (gather(s))
        return true;
    s->least = VK_FIT_VAGUE;
    return probes && gather(s);
}

static vk_signal_label label(const vk_signals *signals, const candidate *found)
{
    const vk_signal *signal = found->signal;
    vk_signal_label path = vk_signals_path(signals, signal);
    long long step = signal->left < signal->right ? -1 : 1;
    if (found->indexed)
        vk_append(path.text, sizeof path.text, "[%lld]", signal->right + step * found->bit);
    return path;
}

/* In a list too long to show, what may be the bus comes first, then single bits, then vectors. */
static int place_in_list(const vk_signals *signals, const vk_signal *signal, vk_bus bus)
{
    const char *name = signals->names + signal->name;
    for (size_t line = 0; signal->width == 1 && line < vk_line_count(bus); line++)
        if (strcasestr(name, vk_line_of(bus, line)->flag + 2))
            return 0;
    return signal->width == 1 ? 1 : signal->width > 1 ? 2 : 3;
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
        }
    }
    if (usable == 0)
        vk_append(error->text, sizeof error->text, " The file has no digital signals.");
    if (usable > listed)
        vk_append(error->text, sizeof error->text, "\n  and %zu more", usable - listed);
}

static bool refuse_missing(const search *searches, vk_bus bus, vk_error *error)
{
    char titles[64] = "", flags[64] = "";
    error->text[0] = '\0';
    for (size_t line = 0; line < vk_line_count(bus); line++) {
        const search *s = &searches[line];
        if (s->count == 0 && s->given) {
            vk_append(error->text, sizeof error->text,
                      "%s %.100s: no one-bit signal has that name. ", s->line->flag, s->given);
        } else if (s->count == 0) {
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
                  : "Bit 3 of a vector is NAME[3].");
    list_signals(searches->signals, bus, error);
    return false;
}

static bool refuse_crowd(const search *s, vk_error *error)
{
    vk_error_set(error, "%s is ambiguous: choose with %s NAME among", s->line->title,
                 s->line->flag);
    for (size_t i = 0; i < s->count; i++)
        vk_append(error->text, sizeof error->text, "\n  %s", label(s->signals, &s->best[i]).text);
    vk_append(error->text, sizeof error->text, "\n  and more");
    return false;
}

static void tell_others(const search *s, vk_remark *others)
{
    char names[3 * VK_NAME_MAX] = "";
    size_t count = 0;
    for (size_t i = 0; !s->given && i < s->signals->count; i++) {
        candidate found = consider(s, &s->signals->list[i]);
        bool other = found.fit != VK_FIT_NONE;
        for (size_t n = 0; other && n < s->count; n++)
            other = !same_net(&found, &s->best[n]);
        if (other && count++ < MAX_OTHERS)
            vk_append(names, sizeof names, "%s%s", *names ? ", " : "",
                      label(s->signals, &found).text);
    }
    if (count > MAX_OTHERS)
        vk_append(names, sizeof names, " and %zu more", count - MAX_OTHERS);
    if (count > 0)
        vk_append(others->message, sizeof others->message,
                  "%s%s is read from %s, not from %s; %s chooses.", *others->message ? " " : "",
                  s->line->title, label(s->signals, s->best).text, names, s->line->flag);
}

static void add_tap(vk_taps *taps, const search *s, size_t line, size_t index)
{
    const candidate *found = &s->best[index];
    taps->list[taps->count++] =
        (vk_tap){found->signal->source, found->bit, (uint32_t)line, label(s->signals, found)};
}

static bool lines_are_apart(const search *searches, size_t count, vk_error *error)
{
    for (const search *a = searches; a < searches + count; a++)
        for (const search *b = a + 1; b < searches + count; b++)
            if (same_net(a->best, b->best))
                return vk_fail(error, "%s and %s are both %s: name two signals with %s and %s",
                               a->line->title, b->line->title, label(a->signals, a->best).text,
                               a->line->flag, b->line->flag);
    return true;
}

bool vk_match(const vk_signals *signals, const vk_capture_request *request, bool analyser,
              vk_taps *taps, vk_remark *others, vk_error *error)
{
    size_t lines = vk_line_count(request->bus);
    search searches[VK_MAX_LINES];
    bool all_found = true;
    for (size_t line = 0; line < lines; line++) {
        searches[line] = (search){.signals = signals,
                                  .line = vk_line_of(request->bus, line),
                                  .given = request->names[line]};
        all_found &= find(&searches[line], analyser || signals->count == lines);
        if (searches[line].crowded)
            return refuse_crowd(&searches[line], error);
    }
    if (!all_found)
        return refuse_missing(searches, request->bus, error);

    taps->bus = request->bus;
    taps->line_count = lines;
    taps->count = 0;
    for (size_t line = 0; line < lines; line++)
        add_tap(taps, &searches[line], line, 0);
    for (size_t line = 0; line < lines; line++) {
        for (size_t i = 1; i < searches[line].count; i++)
            add_tap(taps, &searches[line], line, i);
        tell_others(&searches[line], others);
    }
    return lines_are_apart(searches, lines, error);
}

void vk_match_differs(const vk_taps *taps, size_t tap, vk_time at, vk_error *error)
{
    uint32_t line = taps->list[tap].line;
    vk_error_set(error, "%s is ambiguous: %s and %s differ at %s.",
                 vk_line_of(taps->bus, line)->title, taps->list[line].name.text,
                 taps->list[tap].name.text, vk_show_time(at).text);
    for (line = 0; line < taps->line_count; line++) {
        char names[LIST_BYTES / VK_MAX_LINES] = "";
        size_t count = 0;
        for (size_t i = 0; i < taps->count; i++)
            if (taps->list[i].line == line)
                vk_append(names, sizeof names, "%s%s", count++ ? ", " : "",
                          taps->list[i].name.text);
        if (count > 1)
            vk_append(error->text, sizeof error->text, "\n  Choose with %s among %s",
                      vk_line_of(taps->bus, line)->flag, names);
    }
}
