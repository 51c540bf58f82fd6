/* Reads the VCD that fst2vcd prints, one item a line, and the FST header for what that leaves out.
 */
#include "fst/converter.h"

#include <endian.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

enum { WRAPPER_BYTES = 17, MAX_HANDLES = 1 << 28, MAX_PAUSES = 1 << 24 };

typedef struct {
    vk_fst_facts facts;
    int file;
    unsigned char header[VK_FST_HEADER_BYTES];
    bool *wanted; /* by handle */

    vk_converter converter;
    char *line;
    size_t room;
    struct fstHier item;
    bool declared, native_doubles;
} reader;

static uint64_t big_endian(const unsigned char *bytes)
{
    uint64_t number;
    memcpy(&number, bytes, sizeof number);
    return be64toh(number);
}

static uint64_t read_varint(gzFile from)
{
    uint64_t number = 0;
    for (int shift = 0, byte = 0x80; shift < 64 && byte >= 0x80; shift += 7) {
        byte = gzgetc(from);
        number |= (uint64_t)(byte & 0x7F) << shift;
    }
    return number;
}

static bool read_pauses(vk_fst_facts *self, gzFile from)
{
    uint64_t count = read_varint(from), at = 0;
    self->pauses = count <= MAX_PAUSES ? calloc(count + 1, sizeof *self->pauses) : NULL;
    for (; self->pauses && self->pause_count < count; self->pause_count++) {
        bool dumps = gzgetc(from) != 0;
        self->pauses[self->pause_count] = (struct vk_fst_pause){at += read_varint(from), dumps};
    }
    return self->pauses != NULL;
}

/* The whole file may be wrapped in gzip. A block is a type byte, and a length that counts itself.
 */
static bool read_blocks(reader *self)
{
    unsigned char head[9] = {0};
    if (pread(self->file, head, 1, 0) != 1 ||
        lseek(self->file, head[0] == FST_BL_ZWRAPPER ? WRAPPER_BYTES : 0, SEEK_SET) < 0)
        return false;
    gzFile from = gzdopen(dup(self->file), "r");
    bool ok = from && gzread(from, self->header, sizeof self->header) == sizeof self->header;
    while (ok && gzread(from, head, sizeof head) == sizeof head && head[0] != FST_BL_SKIP) {
        uint64_t size = big_endian(head + 1);
        if (head[0] == FST_BL_BLACKOUT) {
            ok = read_pauses(&self->facts, from);
            break;
        }
        ok = size >= 8 && size < INT64_MAX / 2 && gzseek(from, (z_off_t)size - 8, SEEK_CUR) >= 0;
    }
    if (from)
        gzclose(from);
    self->header[VK_FST_DATE_AT - 1] = '\0';
    self->facts.version = (const char *)self->header + VK_FST_VERSION_AT;
    self->facts.timescale = (signed char)self->header[VK_FST_TIMESCALE_AT];
    self->facts.time_zero = (int64_t)big_endian(self->header + VK_FST_TIME_ZERO_AT);
    self->facts.end = big_endian(self->header + VK_FST_END_AT);
    self->facts.variables = big_endian(self->header + VK_FST_VARIABLES_AT);
    self->facts.handles = (fstHandle)big_endian(self->header + VK_FST_HANDLES_AT);
    return ok && big_endian(self->header + VK_FST_HANDLES_AT) < MAX_HANDLES;
}

static bool next_line(reader *self)
{
    ssize_t length =
        self->converter.vcd ? getline(&self->line, &self->room, self->converter.vcd) : -1;
    if (length > 0 && self->line[length - 1] == '\n')
        self->line[length - 1] = '\0';
    return length > 0;
}

int fstReaderIterateHierRewind(void *context)
{
    reader *self = context;
    vk_converter_end(&self->converter, false);
    self->declared = false;
    return vk_converter_start(&self->converter, VK_LIST("fst2vcd", "-e", "-f", "/dev/stdin"),
                              self->file) &&
           next_line(self);
}

void *fstReaderOpen(const char *path)
{
    reader *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->file = open(path, O_RDONLY | O_CLOEXEC);
    if (self->file >= 0 && read_blocks(self) &&
        (self->wanted = calloc((size_t)fstReaderGetMaxHandle(self) + 1, sizeof *self->wanted)) &&
        fstReaderIterateHierRewind(self))
        return self;
    fstReaderClose(self);
    return NULL;
}

void fstReaderClose(void *context)
{
    reader *self = context;
    vk_converter_end(&self->converter, false);
    if (self->file >= 0)
        close(self->file);
    free(self->facts.pauses);
    free(self->wanted);
    free(self->line);
    free(self);
}

void fstReaderClrFacProcessMaskAll(void *context)
{
    memset(((reader *)context)->wanted, 0, (size_t)fstReaderGetMaxHandle(context) + 1);
}

void fstReaderSetFacProcessMask(void *context, fstHandle handle)
{
    if (handle <= fstReaderGetMaxHandle(context))
        ((reader *)context)->wanted[handle] = handle > 0;
}

void fstReaderIterBlocksSetNativeDoublesOnCallback(void *context, int enable)
{
    ((reader *)context)->native_doubles = enable;
}

/* 0 for a code that is no variable's. */
static fstHandle handle_of(reader *self, const char *code)
{
    uint64_t handle = 0;
    for (size_t i = strlen(code); i-- > 0 && handle < MAX_HANDLES;)
        handle = handle * VK_VCD_DIGITS + (uint64_t)(unsigned char)(code[i] - ' ');
    return handle <= fstReaderGetMaxHandle(self) ? (fstHandle)handle : 0;
}

static const char *take_word(char **rest)
{
    return *rest ? strsep(rest, " ") : "";
}

/* "$var wire 8 ! data [7:0] $end", and its like. */
static bool read_item(reader *self, struct fstHier *item)
{
    char *rest = self->line, *end = strrchr(rest, ' ');
    if (end && strcmp(end, " $end") == 0)
        *end = '\0';
    const char *keyword = take_word(&rest);
    *item = (struct fstHier){.htyp = FST_HT_UPSCOPE};
    self->declared = strcmp(keyword, "$enddefinitions") == 0;
    if (strcmp(keyword, "$scope") == 0 && take_word(&rest) && rest) {
        item->htyp = FST_HT_SCOPE;
        item->u.scope.name = rest;
        item->u.scope.name_length = (uint32_t)strlen(rest);
    } else if (strcmp(keyword, "$var") == 0) {
        item->htyp = FST_HT_VAR;
        item->u.var.typ = (unsigned char)vk_vcd_type(take_word(&rest));
        item->u.var.direction = FST_VD_IMPLICIT;
        item->u.var.length = (uint32_t)strtoul(take_word(&rest), NULL, 10);
        item->u.var.handle = handle_of(self, take_word(&rest));
        item->u.var.name = rest ? rest : "";
        item->u.var.name_length = (uint32_t)strlen(item->u.var.name);
    } else if (strcmp(keyword, "$comment") == 0 && next_line(self)) {
        item->htyp = FST_HT_ATTRBEGIN;
        item->u.attr.typ = FST_AT_MISC;
        item->u.attr.subtype = FST_MT_COMMENT;
        item->u.attr.name = self->line + strspn(self->line, "\t");
    } else {
        return strcmp(keyword, "$upscope") == 0;
    }
    return true;
}

struct fstHier *fstReaderIterateHier(void *context)
{
    reader *self = context;
    while (!self->declared && next_line(self))
        if (read_item(self, &self->item))
            return &self->item;
    return NULL;
}

/* In place; returns the length. */
static uint32_t unescape(char *text)
{
    static const char letters[] = "abfnrtv", meanings[] = "\a\b\f\n\r\t\v";
    char *to = text;
    for (const char *from = text; *from; from++) {
        if (*from != '\\' || !from[1]) {
            *to++ = *from;
        } else if (strspn(++from, "01234567") >= 3) {
            *to++ = (char)strtol((char[]){from[0], from[1], from[2], '\0'}, NULL, 8);
            from += 2;
        } else {
            const char *letter = strchr(letters, *from);
            *to++ = *(letter ? meanings + (letter - letters) : from);
        }
    }
    return (uint32_t)(to - text);
}

int fstReaderIterBlocks2(void *context, vk_fst_value_callback *on_value,
                         vk_fst_text_callback *on_text, void *user, FILE *unused)
{
    reader *self = context;
    (void)unused;
    while (fstReaderIterateHier(self))
        continue;
    for (uint64_t now = 0; next_line(self);) {
        char kind = self->line[0], *value = self->line + 1, *blank = strchr(self->line, ' ');
        if (kind == '#')
            now = strtoull(value, NULL, 10);
        fstHandle handle =
            kind && !strchr("#$p", kind) ? handle_of(self, blank ? blank + 1 : value) : 0;
        if (!self->wanted[handle])
            continue;
        *(blank ? blank : value) = '\0';
        if (kind == 's' && on_text) {
            on_text(user, now, handle, (unsigned char *)value, unescape(value));
        } else if (kind == 'r' && self->native_doubles) {
            on_value(user, now, handle, (const unsigned char *)&(double){strtod(value, NULL)});
        } else if (kind != 's') {
            on_value(user, now, handle, (unsigned char *)(kind == 'b' ? value : self->line));
        }
    }
    self->facts.failed = !vk_converter_end(&self->converter, true);
    return !self->facts.failed;
}
