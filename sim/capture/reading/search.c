#include "capture/reading/search.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* How the first `size` bytes of the given name fit the end of the signal's path. */
static vk_fit fit_path(const vk_search *s, const vk_signal *signal, size_t size)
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
static vk_candidate fit_bit(const vk_search *s, const vk_signal *signal)
{
    vk_candidate found = {.signal = signal, .indexed = true};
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

vk_candidate vk_search_consider(const vk_search *s, const vk_signal *signal)
{
    vk_candidate found = {.signal = signal};
    if (signal->volts != s->volts)
        return found;
    if (signal->width == 1 || signal->volts)
        found.fit = s->given ? fit_path(s, signal, strlen(s->given))
                             : vk_line_fit(s->line, s->signals->names + signal->name);
    if (found.fit == VK_FIT_NONE && s->given && signal->width > 0)
        found = fit_bit(s, signal);
    if (found.fit < s->least)
        found.fit = VK_FIT_NONE;
    return found;
}

/* The bus is the outermost net of its name: inside a module the same name may be a register. */
static bool hides(const vk_search *s, const vk_candidate *a, const vk_candidate *b)
{
    if (a->fit == VK_FIT_WHOLE || b->fit == VK_FIT_WHOLE)
        return a->fit > b->fit;
    return a->fit >= b->fit && vk_signals_within(s->signals, b->signal->scope, a->signal->scope) &&
           (a->fit > b->fit || !vk_signals_within(s->signals, a->signal->scope, b->signal->scope));
}

bool vk_same_net(const vk_candidate *a, const vk_candidate *b)
{
    return a->signal->source == b->signal->source && a->bit == b->bit;
}

static void offer(vk_search *s, const vk_candidate *offered)
{
    for (size_t i = 0; i < s->count; i++)
        if (hides(s, &s->best[i], offered))
            return;
    size_t kept = 0;
    bool known = false;
    for (size_t i = 0; i < s->count; i++) {
        if (hides(s, offered, &s->best[i]))
            continue;
        known |= vk_same_net(offered, &s->best[i]);
        s->best[kept++] = s->best[i];
    }
    s->count = kept;
    if (!known && kept == VK_COUNT(s->best))
        s->crowded = true;
    else if (!known)
        s->best[s->count++] = *offered;
}

static bool gather(vk_search *s)
{
    /* An outer net may be declared after a crowd of inner ones, which a second pass then hides. */
    for (int pass = 0; pass == 0 || (pass == 1 && s->crowded); pass++) {
        s->crowded = false;
        for (size_t i = 0; i < s->signals->count; i++) {
            vk_candidate found = vk_search_consider(s, &s->signals->list[i]);
            if (found.fit != VK_FIT_NONE)
                offer(s, &found);
        }
    }
    return s->count > 0;
}

static bool gather_either(vk_search *s)
{
    s->volts = s->prefers_volts;
    if (gather(s) || !s->line)
        return s->count > 0;
    s->volts = !s->volts;
    return gather(s);
}

/* "2" and "CH2" both mean whatever the instrument calls that channel. */
static bool find_by_number(vk_search *s)
{
    static const char *const channels[] = {"D", "Channel ", "CH", "CH ", "C", ""};
    const char *given = s->given, *number = given;
    if (strncasecmp(number, "CH", 2) == 0)
        number += 2;
    bool numbered = *number && number[strspn(number, "0123456789")] == '\0';
    if (!numbered && !(strlen(number) == 1 && isalpha((uint8_t)*number)))
        return false;
    char channel[32];
    s->given = channel;
    for (size_t i = number != given || !numbered; i < VK_COUNT(channels) && s->count == 0; i++) {
        vk_print(channel, sizeof channel, "%s%s", channels[i], number);
        gather_either(s);
    }
    s->given = given;
    return s->count > 0;
}

bool vk_search_find(vk_search *s, bool few)
{
    s->least = VK_FIT_DECORATED;
    if (gather_either(s))
        return true;
    s->any_case = true;
    if (s->given)
        return gather_either(s) || find_by_number(s);
    s->least = VK_FIT_VAGUE;
    return few && gather_either(s);
}

vk_signal_label vk_candidate_label(const vk_signals *signals, const vk_candidate *found)
{
    const vk_signal *signal = found->signal;
    vk_signal_label path = vk_signals_path(signals, signal);
    long long step = signal->left < signal->right ? -1 : 1;
    if (found->indexed)
        vk_append(path.text, sizeof path.text, "[%lld]", signal->right + step * found->bit);
    return path;
}
