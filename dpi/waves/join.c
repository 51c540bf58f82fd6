/* fstapi hands out a file's changes only through a callback. So vksim's go to a spool, from which
 * they are taken as the design's time moves on. */
#include "waves/join.h"

#include "waves/design_view.h"
#include "waves/traces.h"

#include <errno.h>
#include <fstapi.h>
#include <stdlib.h>
#include <string.h>

enum { CHANGES_PER_BLOCK = 1000000, MAX_OWN_VALUE = 4096, ANY_SIZE = 0 };

typedef struct {
    fstHandle handle; /* in the joined file, or 0 if it is left out */
    uint32_t size;    /* of a value */
} copy;

typedef struct {
    void *reader;
    copy *copies; /* by handle */
    fstHandle count;
} source;

typedef struct {
    uint64_t at;
    fstHandle handle;
    uint32_t size;
} change;

typedef struct {
    source own, design;
    void *writer;
    FILE *spool;
    change next; /* in the spool */
    uint64_t now, changes;
    uint64_t ps_per_tick, ticks_per_ps; /* of the design; one of them is 1 */
    int64_t time_zero;
    vk_design_view view;
} joiner;

static bool open_source(source *from, const char *path, vk_error *error)
{
    from->reader = fstReaderOpen(path);
    if (!from->reader)
        return vk_fail(error, "%s: this FST file cannot be read, or holds no values", path);
    from->count = fstReaderGetMaxHandle(from->reader);
    from->copies = calloc((size_t)from->count + 1, sizeof *from->copies);
    fstReaderIterBlocksSetNativeDoublesOnCallback(from->reader, 1);
    return from->copies || vk_fail(error, "out of memory");
}

static void close_source(source *from)
{
    if (from->reader)
        fstReaderClose(from->reader);
    free(from->copies);
}

static void declare_variable(joiner *self, source *from, const struct fstHier *item)
{
    enum fstVarType type = item->u.var.typ;
    if (item->u.var.handle > from->count || type == FST_VT_VCD_PORT)
        return;
    copy *own = &from->copies[item->u.var.handle];
    uint32_t bits = type == FST_VT_GEN_STRING ? ANY_SIZE : item->u.var.length;
    own->handle = fstWriterCreateVar(self->writer, type, item->u.var.direction, bits,
                                     item->u.var.name, own->handle);
    own->size = vk_fst_is_real(type) ? sizeof(double) : bits;
    fstReaderSetFacProcessMask(from->reader, item->u.var.handle);
}

/* Of the attributes, comments hold a sample rate, and enum tables the names of states. */
static void declare(joiner *self, source *from, const char *only)
{
    int depth = only ? 0 : 1;
    fstReaderClrFacProcessMaskAll(from->reader);
    for (const struct fstHier *item; (item = fstReaderIterateHier(from->reader));) {
        if (item->htyp == FST_HT_ATTRBEGIN && item->u.attr.typ == FST_AT_MISC &&
            (item->u.attr.subtype == FST_MT_COMMENT
                 ? from == &self->own
                 : item->u.attr.subtype == FST_MT_ENUMTABLE && (depth || item->u.attr.name[0])))
            fstWriterSetAttrBegin(self->writer, FST_AT_MISC, item->u.attr.subtype,
                                  item->u.attr.name, item->u.attr.arg);
        if (item->htyp == FST_HT_SCOPE && (depth || strcmp(item->u.scope.name, only) == 0)) {
            fstWriterSetScope(self->writer, item->u.scope.typ, item->u.scope.name, NULL);
            depth++;
        }
        if (depth && from == &self->design)
            vk_design_view_add(&self->view, item);
        if (depth && item->htyp == FST_HT_VAR)
            declare_variable(self, from, item);
        if (depth > !only && item->htyp == FST_HT_UPSCOPE) {
            fstWriterSetUpscope(self->writer);
            depth--;
        }
    }
}

static void spool_text(void *context, uint64_t at, fstHandle handle, const unsigned char *value,
                       uint32_t size)
{
    joiner *self = context;
    change head = {at, handle, size < MAX_OWN_VALUE ? size : MAX_OWN_VALUE};
    fwrite_unlocked(&head, sizeof head, 1, self->spool);
    fwrite_unlocked(value, 1, head.size, self->spool);
}

static void spool_value(void *context, uint64_t at, fstHandle handle, const unsigned char *value)
{
    const joiner *self = context;
    spool_text(context, at, handle, value, self->own.copies[handle].size);
}

static void move_to(joiner *self, uint64_t at)
{
    if (at <= self->now)
        return;
    if (self->changes > CHANGES_PER_BLOCK) {
        fstWriterFlushContext(self->writer);
        self->changes = 0;
    }
    self->now = at;
    fstWriterEmitTimeChange(self->writer, at);
}

static void emit(joiner *self, copy to, uint64_t at, const void *value, uint32_t size)
{
    if (!to.handle)
        return;
    move_to(self, at);
    self->changes++;
    if (to.size == ANY_SIZE)
        fstWriterEmitVariableLengthValueChange(self->writer, to.handle, value, size);
    else
        fstWriterEmitValueChange(self->writer, to.handle, value);
}

static void read_next(joiner *self)
{
    if (fread_unlocked(&self->next, sizeof self->next, 1, self->spool) != 1)
        self->next.at = UINT64_MAX;
}

static void emit_own_until(joiner *self, uint64_t at)
{
    for (char value[MAX_OWN_VALUE]; self->next.at <= at; read_next(self))
        emit(self, self->own.copies[self->next.handle], self->next.at, value,
             (uint32_t)fread_unlocked(value, 1, self->next.size, self->spool));
}

static uint64_t ps_of(const joiner *self, uint64_t ticks)
{
    int64_t shifted = (int64_t)ticks + self->time_zero;
    uint64_t whole = shifted > 0 ? ((uint64_t)shifted + self->ticks_per_ps / 2) : 0;
    whole = self->ticks_per_ps > 1 ? whole / self->ticks_per_ps : whole;
    return __builtin_mul_overflow(whole, self->ps_per_tick, &whole) || whole > VK_TIME_MAX
               ? VK_TIME_MAX
               : whole;
}

static void design_text(void *context, uint64_t ticks, fstHandle handle, const unsigned char *value,
                        uint32_t size)
{
    joiner *self = context;
    uint64_t at = ps_of(self, ticks);
    if (self->next.at <= at)
        emit_own_until(self, at);
    emit(self, self->design.copies[handle], at, value, size);
}

static void design_value(void *context, uint64_t ticks, fstHandle handle,
                         const unsigned char *value)
{
    design_text(context, ticks, handle, value, 0);
}

static void read_timescale(joiner *self)
{
    int exponent = (int)fstReaderGetTimescale(self->design.reader);
    self->ps_per_tick = self->ticks_per_ps = 1;
    for (; exponent > VK_PICOSECONDS; exponent--)
        self->ps_per_tick *= 10;
    for (; exponent < VK_PICOSECONDS && self->ticks_per_ps < UINT32_MAX; exponent++)
        self->ticks_per_ps *= 10;
    self->time_zero = fstReaderGetTimezero(self->design.reader);
}

/* The writer puts a new file in the place of an old one, so a reader of that is not disturbed. */
static bool write_fst(joiner *self, const vk_join *join, vk_error *error)
{
    self->writer = vk_fst_create(join->to_fst);
    if (!self->writer)
        return vk_fail(error, "%s: cannot write it: %s", join->to_fst, strerror(errno));
    declare(self, &self->own, NULL);
    declare(self, &self->design, join->scope);
    read_timescale(self);
    fstWriterEmitTimeChange(self->writer, 0);

    fstReaderIterBlocks2(self->own.reader, spool_value, spool_text, self, NULL);
    bool ok = vk_spool_rewind(self->spool, join->spool_folder, error);
    if (ok) {
        read_next(self);
        fstReaderIterBlocks2(self->design.reader, design_value, design_text, self, NULL);
        emit_own_until(self, UINT64_MAX - 1);
        self->changes = 0;
        move_to(self, fstReaderGetEndTime(self->own.reader));
    }
    fstWriterClose(self->writer);
    return ok && (!fstReaderGetFseekFailed(self->design.reader) ||
                  vk_fail(error, "%s: this FST file is corrupt", join->design));
}

bool vk_waves_join(const vk_join *join, vk_error *error)
{
    joiner *self = calloc(1, sizeof *self);
    if (!self)
        return vk_fail(error, "out of memory");
    self->spool = vk_spool_open(join->spool_folder, error);
    bool ok =
        self->spool && open_source(&self->own, join->fst, error) &&
        open_source(&self->design, join->design, error) && write_fst(self, join, error) &&
        (vk_fst_is_whole(join->to_fst, self->now, error) || vk_fail_at(error, join->to_fst, 0)) &&
        vk_design_view_insert(&self->view, join->gtkw, join->to_gtkw, error);
    close_source(&self->own);
    close_source(&self->design);
    if (self->spool)
        fclose(self->spool);
    free(self);
    return ok;
}

bool vk_can_write_fst(vk_error *error)
{
#ifdef VK_FST_CONVERTERS
    return vk_fst_find_converters(error);
#else
    (void)error;
    return true;
#endif
}
