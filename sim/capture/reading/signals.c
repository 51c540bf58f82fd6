#include "capture/reading/signals.h"

#include "base/array.h"
#include "base/encoding.h"

#include <string.h>

static bool keep_name(vk_signals *signals, vk_span name, uint32_t *offset, vk_error *error)
{
    if (name.size > VK_CAPTURE_MAX_NAME)
        return vk_fail(error, "a name is longer than the limit of %d bytes", VK_CAPTURE_MAX_NAME);
    if (name.size > 1 && name.text[0] == '\\') /* Verilog's escape is no part of the name */
        name = (vk_span){name.text + 1, name.size - 1};
    size_t needed = signals->name_bytes + name.size + 1;
    if (needed > VK_CAPTURE_MAX_NAME_BYTES)
        return vk_fail(error, "the signals' names take more than the limit of %d MiB",
                       VK_CAPTURE_MAX_NAME_BYTES >> 20);
    if (!VK_MAKE_ROOM(signals->names, signals->name_capacity, needed, error))
        return false;
    *offset = (uint32_t)signals->name_bytes;
    memcpy(signals->names + *offset, name.text, name.size);
    signals->names[needed - 1] = '\0';
    signals->name_bytes = needed;
    return true;
}

void vk_signals_free(vk_signals *signals)
{
    free(signals->list);
    free(signals->scopes);
    free(signals->names);
    *signals = (vk_signals){0};
}

static uint32_t depth_of(const vk_signals *signals, uint32_t scope)
{
    return scope ? signals->scopes[scope - 1].depth : 0;
}

bool vk_signals_enter(vk_signals *signals, vk_span name, vk_error *error)
{
    vk_scope scope = {.parent = signals->open_scope,
                      .depth = depth_of(signals, signals->open_scope) + 1};
    if (scope.depth > VK_CAPTURE_MAX_DEPTH)
        return vk_fail(error, "scopes nest deeper than the limit of %d", VK_CAPTURE_MAX_DEPTH);
    if (signals->scope_count == VK_CAPTURE_MAX_SIGNALS)
        return vk_fail(error, "more scopes than the limit of %d", VK_CAPTURE_MAX_SIGNALS);
    if (!keep_name(signals, name, &scope.name, error) ||
        !VK_MAKE_ROOM(signals->scopes, signals->scope_capacity, signals->scope_count + 1, error))
        return false;
    signals->scopes[signals->scope_count++] = scope;
    signals->open_scope = (uint32_t)signals->scope_count;
    return true;
}

void vk_signals_leave(vk_signals *signals)
{
    if (signals->open_scope)
        signals->open_scope = signals->scopes[signals->open_scope - 1].parent;
}

/* Moves a range that fits the width from the name into the signal. Some tools declare a vector bit
 * by bit, as "count [2]": that stays in the name. */
static void split_range(char *name, vk_signal *signal)
{
    char *bracket = strrchr(name, '[');
    if (!bracket || bracket == name)
        return;
    char *stem_end = bracket, *colon, *close;
    while (stem_end > name && stem_end[-1] == ' ')
        stem_end--;
    long left = strtol(bracket + 1, &colon, 10);
    if (colon == bracket + 1 || left < -INT32_MAX || left > INT32_MAX)
        return;
    if (*colon != ':') {
        memmove(stem_end, bracket, strlen(bracket) + 1);
        return;
    }
    long right = strtol(colon + 1, &close, 10);
    if (strcmp(close, "]") != 0 || right < -INT32_MAX || right > INT32_MAX ||
        llabs((long long)left - right) + 1 != signal->width)
        return;
    signal->left = (int32_t)left;
    signal->right = (int32_t)right;
    *stem_end = '\0';
}

bool vk_signals_add(vk_signals *signals, vk_span name, uint32_t width, uint64_t source,
                    vk_error *error)
{
    if (signals->count == VK_CAPTURE_MAX_SIGNALS)
        return vk_fail(error, "more signals than the limit of %d: dump only the bus",
                       VK_CAPTURE_MAX_SIGNALS);
    vk_signal signal = {.source = source, .scope = signals->open_scope};
    signal.width = width > INT32_MAX ? 0 : width;
    signal.left = (int32_t)signal.width - 1;
    if (!keep_name(signals, name, &signal.name, error) ||
        !VK_MAKE_ROOM(signals->list, signals->capacity, signals->count + 1, error))
        return false;
    split_range(signals->names + signal.name, &signal);
    signals->list[signals->count++] = signal;
    return true;
}

bool vk_signals_add_volts(vk_signals *signals, vk_span name, uint64_t source, vk_error *error)
{
    if (!vk_signals_add(signals, name, 0, source, error))
        return false;
    signals->list[signals->count - 1].volts = true;
    return true;
}

static bool decode_name(vk_signals *signals, const char *encoding, uint32_t *offset,
                        vk_error *error)
{
    const char *name = signals->names + *offset, *end = name;
    while (*end >= ' ' && *end <= '~')
        end++;
    if (!*end)
        return true;
    size_t size = strlen(name);
    char *decoded = vk_to_utf8(encoding, name, &size);
    if (!decoded)
        return vk_fail(error, "out of memory");
    vk_make_printable(decoded);
    signals->unreadable |= strstr(decoded, VK_UNREADABLE) != NULL;
    bool kept = keep_name(signals, (vk_span){decoded, size}, offset, error);
    free(decoded);
    return kept;
}

bool vk_signals_decode(vk_signals *signals, vk_error *error)
{
    const char *encoding = vk_encoding_of(signals->names, signals->name_bytes);
    for (size_t i = 0; i < signals->scope_count; i++)
        if (!decode_name(signals, encoding, &signals->scopes[i].name, error))
            return false;
    for (size_t i = 0; i < signals->count; i++)
        if (!decode_name(signals, encoding, &signals->list[i].name, error))
            return false;
    return true;
}

bool vk_signals_within(const vk_signals *signals, uint32_t inner, uint32_t outer)
{
    while (depth_of(signals, inner) > depth_of(signals, outer))
        inner = signals->scopes[inner - 1].parent;

    /* By name, because a file may open one scope many times. */
    while (inner != outer) {
        if (!inner || !outer)
            return false;
        const vk_scope *a = &signals->scopes[inner - 1], *b = &signals->scopes[outer - 1];
        if (strcmp(signals->names + a->name, signals->names + b->name) != 0)
            return false;
        inner = a->parent;
        outer = b->parent;
    }
    return true;
}

vk_signal_label vk_signals_path(const vk_signals *signals, const vk_signal *signal)
{
    vk_signal_label path;
    vk_print(path.text, sizeof path.text, "%s", signals->names + signal->name);
    for (uint32_t scope = signal->scope; scope; scope = signals->scopes[scope - 1].parent) {
        const char *name = signals->names + signals->scopes[scope - 1].name;
        vk_signal_label inner = path;
        if (strlen(name) + strlen(inner.text) + 2 > sizeof path.text)
            break; /* the end of a path is still a name for the signal */
        vk_print(path.text, sizeof path.text, "%s.%s", name, inner.text);
    }
    return path;
}
