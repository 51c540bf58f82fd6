/* Prints VCD into vcd2fst. */
#include "fst/converter.h"

#include "base/array.h"

#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    uint32_t bits;
    bool real;
} variable;

typedef struct {
    vk_converter converter;
    char *path;
    char version[VK_FST_DATE_AT - VK_FST_VERSION_AT],
        date[VK_FST_TIME_ZERO_AT - 1 - VK_FST_DATE_AT];
    variable *variables; /* by handle */
    size_t room;
    fstHandle count;
    bool declared, failed;
} writer;

static FILE *vcd_of(void *context)
{
    return ((writer *)context)->converter.vcd;
}

/* As fstapi does, this leaves an old file to whoever has it open. */
void *fstWriterCreate(const char *path, int packs_names)
{
    (void)packs_names;
    writer *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    unlink(path);
    self->path = strdup(path);
    if (self->path &&
        vk_converter_start(&self->converter, VK_LIST("vcd2fst", "-F", "-v", "-", "-f", path), -1))
        return self;
    free(self->path);
    free(self);
    return NULL;
}

void fstWriterSetVersion(void *context, const char *version)
{
    writer *self = context;
    snprintf(self->version, sizeof self->version, "%s", version);
}

void fstWriterSetDate(void *context, const char *date)
{
    writer *self = context;
    snprintf(self->date, sizeof self->date, "%s", date);
}

void fstWriterSetTimescale(void *context, int exponent)
{
    static const char *const units[] = {"fs", "ps", "ns", "us", "ms", "s"};
    unsigned above_fs = (unsigned)(exponent + 15) % (3 * VK_COUNT(units));
    fprintf(vcd_of(context), "$timescale\n\t1%.*s%s\n$end\n", (int)(above_fs % 3), "00",
            units[above_fs / 3]);
}

void fstWriterSetAttrBegin(void *context, int type, int subtype, const char *name,
                           uint64_t argument)
{
    (void)argument;
    if (type == FST_AT_MISC && subtype == FST_MT_COMMENT)
        fprintf(vcd_of(context), "$comment\n\t%s\n$end\n", name);
}

void fstWriterSetScope(void *context, int type, const char *name, const char *component)
{
    (void)type, (void)component;
    fprintf(vcd_of(context), "$scope module %s $end\n", name);
}

void fstWriterSetUpscope(void *context)
{
    fputs("$upscope $end\n", vcd_of(context));
}

static void put_code(FILE *vcd, fstHandle handle)
{
    for (; handle > 0; handle = (handle - 1) / VK_VCD_DIGITS)
        putc_unlocked((int)('!' + (handle - 1) % VK_VCD_DIGITS), vcd);
}

static fstHandle add_variable(writer *self, variable added)
{
    vk_error ignored;
    self->failed |= !VK_MAKE_ROOM(self->variables, self->room, (size_t)self->count + 2, &ignored);
    if (self->failed)
        return 0;
    self->variables[++self->count] = added;
    return self->count;
}

fstHandle fstWriterCreateVar(void *context, enum fstVarType type, int direction, uint32_t bits,
                             const char *name, fstHandle alias)
{
    (void)direction;
    bool real = strstr(vk_vcd_type_name(type), "real") != NULL;
    fstHandle handle = alias ? alias : add_variable(context, (variable){bits, real});
    fprintf(vcd_of(context), "$var %s %u ", vk_vcd_type_name(type), real ? 64 : bits);
    put_code(vcd_of(context), handle);
    fprintf(vcd_of(context), " %s $end\n", name);
    return handle;
}

void fstWriterEmitTimeChange(void *context, uint64_t time)
{
    writer *self = context;
    if (!self->declared)
        fputs("$enddefinitions $end\n", vcd_of(self));
    self->declared = true;
    fprintf(vcd_of(self), "#%" PRIu64 "\n", time);
}

void fstWriterEmitValueChange(void *context, fstHandle handle, const void *value)
{
    const writer *self = context;
    FILE *vcd = vcd_of(context);
    if (handle == 0 || handle > self->count)
        return;
    double number;
    if (self->variables[handle].real) {
        memcpy(&number, value, sizeof number);
        fprintf(vcd, "r%.17g ", number);
    } else if (self->variables[handle].bits == 1) {
        putc_unlocked(*(const char *)value, vcd);
    } else {
        fprintf(vcd, "b%.*s ", (int)self->variables[handle].bits, (const char *)value);
    }
    put_code(vcd, handle);
    putc_unlocked('\n', vcd);
}

void fstWriterEmitVariableLengthValueChange(void *context, fstHandle handle, const void *value,
                                            uint32_t size)
{
    FILE *vcd = vcd_of(context);
    putc_unlocked('s', vcd);
    for (const unsigned char *byte = value; size > 0; size--, byte++) {
        if (*byte > ' ' && *byte <= '~' && *byte != '\\')
            putc_unlocked(*byte, vcd);
        else
            fprintf(vcd, "\\%03o", *byte);
    }
    putc_unlocked(' ', vcd);
    put_code(vcd, handle);
    putc_unlocked('\n', vcd);
}

/* vcd2fst would add a line end to both. */
static bool sign(const writer *self)
{
    int file = open(self->path, O_WRONLY | O_CLOEXEC);
    bool signed_ = file >= 0 &&
                   pwrite(file, self->version, sizeof self->version, VK_FST_VERSION_AT) > 0 &&
                   pwrite(file, self->date, sizeof self->date, VK_FST_DATE_AT) > 0;
    return file >= 0 && close(file) == 0 && signed_;
}

/* After a failure there is no file, which the caller finds when it reads it back. */
void fstWriterClose(void *context)
{
    writer *self = context;
    if (!vk_converter_end(&self->converter, true) || self->failed || !sign(self))
        unlink(self->path);
    free(self->variables);
    free(self->path);
    free(self);
}
