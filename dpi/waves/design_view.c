#include "waves/design_view.h"

#include "base/text.h"
#include "waves/traces.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

static bool names_a_state(const char *name)
{
    return strcasestr(name, "state") || strcasestr(name, "phase") || strcasestr(name, "fsm");
}

/* The value that a register is about to take says no more than the register. */
static bool names_a_next_value(const char *name)
{
    size_t length = strcspn(name, " [");
    return strcasestr(name, "next") || strcasestr(name, "nxt") ||
           (length > 2 && strncmp(name + length - 2, "_d", 2) == 0);
}

/* GTKWave knows "data [7:0]" as "data[7:0]", and gives a range to a vector that has none. */
static vk_view_trace trace_of(const vk_design_view *view, const struct fstHier *item)
{
    const char *name = item->u.var.name, *range = strchr(name, ' ');
    uint32_t bits = item->u.var.typ == FST_VT_GEN_STRING ? 0 : item->u.var.length;
    vk_view_trace trace = {.flags = view->enum_follows ? VK_AS_ENUM
                                    : bits == 0        ? VK_AS_TEXT
                                    : bits == 1        ? VK_AS_BIT
                                                       : VK_AS_HEX};
    vk_print(trace.name, sizeof trace.name, "%s%.*s%s", view->path, (int)strcspn(name, " "), name,
             range ? range + 1 : "");
    bool integer = item->u.var.typ == FST_VT_VCD_INTEGER;
    if (bits > 1 && !strchr(name, ':') && !integer)
        vk_append(trace.name, sizeof trace.name, "[%u:0]", bits - 1);
    vk_make_printable(trace.name);
    return trace;
}

static void add_variable(vk_design_view *view, const struct fstHier *item)
{
    enum fstVarType type = item->u.var.typ;
    const char *name = item->u.var.name;
    if (view->depth == 0 || view->depth > VK_VIEW_DEPTH || type == FST_VT_VCD_PARAMETER ||
        type == FST_VT_VCD_PORT || vk_fst_is_real(type))
        return;
    vk_view_scope *scope = &view->open[view->depth - 1];
    bool port = item->u.var.direction != FST_VD_IMPLICIT;
    if (!port && (view->enum_follows || names_a_state(name)) && !names_a_next_value(name)) {
        for (size_t i = 0; view->state_count == 0 && i < view->depth; i++)
            view->open[i].holds_state = true;
        if (view->state_count < VK_VIEW_STATES)
            view->states[view->state_count++] = trace_of(view, item);
        return;
    }
    if (port && !scope->has_ports)
        scope->count = 0;
    scope->has_ports |= port;
    if (port == scope->has_ports && scope->count < VK_VIEW_SIGNALS)
        scope->signals[scope->count++] = trace_of(view, item);
}

/* Best is the outermost scope with ports round the first state, and then that state's own. */
static void leave_scope(vk_design_view *view)
{
    if (view->depth == 0 || --view->depth >= VK_VIEW_DEPTH)
        return;
    const vk_view_scope *scope = &view->open[view->depth], *shown = &view->shown;
    view->path[scope->path_length] = '\0';
    bool better = scope->holds_state
                      ? scope->has_ports || !shown->holds_state
                      : !shown->holds_state && (!shown->count || view->depth < view->shown_depth);
    if (better && scope->count > 0) {
        view->shown = *scope;
        view->shown_depth = view->depth;
    }
}

void vk_design_view_add(vk_design_view *view, const struct fstHier *item)
{
    if (item->htyp == FST_HT_SCOPE && view->depth++ < VK_VIEW_DEPTH) {
        view->open[view->depth - 1] = (vk_view_scope){.path_length = strlen(view->path)};
        vk_append(view->path, sizeof view->path, "%s.", item->u.scope.name);
    } else if (item->htyp == FST_HT_UPSCOPE) {
        leave_scope(view);
    } else if (item->htyp == FST_HT_VAR) {
        add_variable(view, item);
    }
    /* An enum table without a name refers the next variable to one that has. */
    view->enum_follows =
        item->htyp == FST_HT_ATTRBEGIN &&
        (view->enum_follows || (item->u.attr.typ == FST_AT_MISC &&
                                item->u.attr.subtype == FST_MT_ENUMTABLE && !item->u.attr.name[0]));
}

/* Without the range that ends it. */
static size_t bare_length(const char *name)
{
    const char *range = strrchr(name, '[');
    return range && !strchr(range, '.') && strchr(range, ':') ? (size_t)(range - name)
                                                              : strlen(name);
}

/* Whether another trace of the view ends as `name` does from `tail` on. */
static bool is_shared(const vk_design_view *view, const char *name, const char *tail)
{
    size_t length = bare_length(tail);
    /* Those of gtkw.c's traces that a design may well have too. */
    if (vk_is_any(vk_label_of("%.*s", (int)length, tail).text,
                  VK_LIST("scl", "sda", "cs_n", "wr_n", "data", "rd_n", "command", "violation")))
        return true;
    for (size_t i = 0; i < view->state_count + view->shown.count; i++) {
        const char *other = i < view->state_count ? view->states[i].name
                                                  : view->shown.signals[i - view->state_count].name;
        size_t end = bare_length(other);
        if (other != name && end > length && other[end - length - 1] == '.' &&
            strncmp(other + end - length, tail, length) == 0)
            return true;
    }
    return false;
}

/* The scope before `tail`, with it. */
static const char *longer_tail(const char *name, const char *tail)
{
    const char *dot = tail > name ? memrchr(name, '.', (size_t)(tail - name) - 1) : NULL;
    return dot ? dot + 1 : name;
}

static void write_alias(FILE *out, const char *path)
{
    fputs("+{", out);
    for (; *path; path++)
        fputc(strchr(".{}", *path) ? '/' : *path, out);
    fputs("} ", out);
}

/* GTKWave shows a name only from its last dot on. Where that is not enough, an alias adds scopes.
 */
static void write_traces(FILE *out, const vk_design_view *view, const vk_view_trace *traces,
                         size_t count, int colour)
{
    for (size_t i = 0; i < count; i++) {
        const char *name = traces[i].name, *last = longer_tail(name, name + strlen(name));
        const char *tail = last;
        while (tail > name && is_shared(view, name, tail))
            tail = longer_tail(name, tail);
        fprintf(out, "%s\n[color] %d\n", traces[i].flags, colour);
        if (tail != last)
            write_alias(out, tail);
        fprintf(out, "%s\n", name);
    }
}

bool vk_design_view_insert(const vk_design_view *view, const char *from, const char *to,
                           vk_error *error)
{
    vk_text text;
    if (!vk_text_load(&text, from, error))
        return false;
    FILE *out = fopen(to, "we");
    int groups_ended = 0;
    bool ends_group = false;
    for (const char *line; out && (line = vk_text_line(&text));) {
        fprintf(out, "%s\n", line);
        if (ends_group && groups_ended++ == 0) {
            fputs(VK_GROUP_BEGIN "\n-Design\n", out);
            write_traces(out, view, view->states, view->state_count, VK_VIOLET);
            write_traces(out, view, view->shown.signals, view->shown.count, VK_GREEN);
            fputs(VK_GROUP_END "\n-Design\n", out);
        }
        ends_group = strcmp(line, VK_GROUP_END) == 0;
    }
    vk_text_free(&text);
    return (out && fclose(out) == 0) ||
           vk_fail(error, "%s: cannot write it: %s", to, strerror(errno));
}
