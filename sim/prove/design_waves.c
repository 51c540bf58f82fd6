#include "prove/design_waves.h"

#include "base/array.h"
#include "waves/traces.h"

#include <errno.h>
#include <fstapi.h>
#include <string.h>

enum { MAX_BITS = 512, MAX_SIGNALS = 1000, FST_INPUT = 1, CHANGES_PER_BLOCK = 200000 };

/* Of a longer run only the end is written. */
enum { STEPS_SHOWN = 1 << 19 };

#define CLOCK (VK_NO_LIT - 1)

typedef struct {
    fstHandle handle;
    size_t width;
    vk_lit lits[MAX_BITS];
    char shown[MAX_BITS];
} trace;

typedef struct {
    const vk_harness *harness;
    void *fst;
    trace *traces;
    size_t count, room, changes;
    char scope[VK_NAME_MAX]; /* that is open: "a.b." */
} writer;

/* VK_NO_LIT for what the pins do not depend on, which shows as x. */
static vk_lit lit_of(const vk_harness *harness, vk_net net)
{
    vk_lit lit = vk_logic_known(&harness->logic, net);
    if (lit == VK_NO_LIT || lit <= VK_TRUE)
        return lit;
    if (lit == harness->logic.clock && !harness->logic.both_edges)
        return CLOCK;
    return vk_clocking_known(&harness->clocking, lit);
}

static void enter_scope(writer *self, const char *name)
{
    while (strncmp(name, self->scope, strlen(self->scope)) != 0) {
        self->scope[strlen(self->scope) - 1] = '\0';
        char *dot = strrchr(self->scope, '.');
        *(dot ? dot + 1 : self->scope) = '\0';
        fstWriterSetUpscope(self->fst);
    }
    for (const char *rest, *dot; (dot = strchr(rest = name + strlen(self->scope), '.'));) {
        char part[VK_NAME_MAX];
        vk_print(part, sizeof part, "%.*s", (int)(dot - rest), rest);
        fstWriterSetScope(self->fst, FST_ST_VCD_MODULE, part, NULL);
        vk_append(self->scope, sizeof self->scope, "%s.", part);
    }
}

static bool declare(writer *self, const char *name, const json_t *signal, bool is_port,
                    vk_error *error)
{
    const vk_logic *logic = &self->harness->logic;
    trace own = {.width = vk_signal_width(signal)};
    bool known = false, stored = false;
    if (own.width > MAX_BITS || self->count == MAX_SIGNALS || strpbrk(name, "$ ") ||
        strlen(name) >= VK_NAME_MAX)
        return true;
    for (size_t bit = 0; bit < own.width; bit++) {
        vk_net net = vk_signal_net(signal, bit);
        const vk_flop *flop = vk_logic_flop(logic, vk_logic_known(logic, net));
        own.lits[own.width - 1 - bit] = lit_of(self->harness, net);
        known |= lit_of(self->harness, net) != VK_NO_LIT;
        stored |= flop && flop->net == net;
    }
    if (!(is_port ? known : stored))
        return true;
    if (!VK_MAKE_ROOM(self->traces, self->room, self->count + 1, error))
        return false;
    enter_scope(self, name);
    vk_path leaf = vk_path_of("%s", name + strlen(self->scope));
    if (own.width > 1)
        vk_append(leaf.text, sizeof leaf.text, " [%zu:0]", own.width - 1);
    own.handle =
        fstWriterCreateVar(self->fst, FST_VT_VCD_WIRE, is_port ? FST_INPUT : FST_VD_IMPLICIT,
                           (uint32_t)own.width, leaf.text, 0);
    self->traces[self->count++] = own;
    return true;
}

static bool declare_all(writer *self, vk_error *error)
{
    const json_t *module = self->harness->logic.netlist->module;
    json_t *ports = json_object_get(module, "ports"), *signal;
    const char *name;
    bool ok = true;
    fstWriterSetScope(self->fst, FST_ST_VCD_MODULE, "master", NULL);
    json_object_foreach(ports, name, signal) ok = ok && declare(self, name, signal, true, error);
    json_object_foreach(json_object_get(module, "netnames"), name, signal) ok =
        ok && (json_object_get(ports, name) || declare(self, name, signal, false, error));
    enter_scope(self, "");
    fstWriterSetUpscope(self->fst);
    return ok;
}

static void emit(writer *self, const vk_lanes *lanes, int lane, vk_time at, bool clock)
{
    if (self->changes > CHANGES_PER_BLOCK) {
        fstWriterFlushContext(self->fst);
        self->changes = 0;
    }
    fstWriterEmitTimeChange(self->fst, (uint64_t)at);
    for (trace *own = self->traces; own < self->traces + self->count; own++) {
        bool changed = false;
        for (size_t bit = 0; bit < own->width && (clock || own->lits[0] == CLOCK); bit++) {
            vk_lit lit = own->lits[bit];
            char level = "01x"[lit == VK_NO_LIT ? 2
                               : lit == CLOCK   ? clock
                                                : vk_lanes_get(lanes, lit) >> lane & 1];
            changed |= level != own->shown[bit];
            own->shown[bit] = level;
        }
        if (changed)
            fstWriterEmitValueChange(self->fst, own->handle, own->shown);
        self->changes += changed;
    }
}

static bool write_run(writer *self, const vk_witness *run, vk_time start, vk_error *error)
{
    const vk_harness *harness = self->harness;
    vk_stimulus_player player;
    bool ok = vk_stimulus_begin(&player, &harness->aig, harness->stretch, run->stimulus, error);
    for (; ok && player.step < run->steps; vk_stimulus_next(&player)) {
        vk_time at = start + vk_step_time(harness, (int64_t)player.step);
        if (player.step + STEPS_SHOWN < run->steps)
            continue;
        emit(self, &player.lanes, run->lane, at, true);
        if (!harness->logic.both_edges)
            emit(self, &player.lanes, run->lane, at + vk_step_time(harness, 1) / 2, false);
    }
    vk_stimulus_end(&player);
    return ok;
}

bool vk_write_design_waves(const char *path, const vk_harness *harness, vk_witness *const *runs,
                           size_t count, vk_error *error)
{
    writer self = {harness, .fst = vk_fst_create(path)};
    if (!self.fst)
        return vk_fail(error, "%s: cannot write it: %s", path, strerror(errno));
    bool ok = declare_all(&self, error);
    vk_time start = 0;
    for (size_t i = 0; ok && i < count; i++) {
        ok = write_run(&self, runs[i], start, error);
        start += vk_step_time(harness, (int64_t)runs[i]->steps);
    }
    fstWriterClose(self.fst);
    free(self.traces);
    return ok;
}
