#include "build/master.h"

#include "base/array.h"
#include "base/encoding.h"
#include "base/text.h"
#include "build/file_list.h"
#include "build/tokens.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Lists that name each other twice would otherwise take 2 to the power of their depth. */
enum { MAX_NESTING = 16, MAX_LISTS = 1024 };

const char *const vk_host_modules[] = {"vk_i2c_master", "vk_3wire_master", "vk_lcd_controller"};

typedef struct {
    vk_master *master;
    char top[VK_PATH_MAX];   /* that a list names */
    char first[VK_PATH_MAX]; /* the file that names the top otherwise */
    int depth, lists;
} naming;

bool vk_is_vhdl(const char *path)
{
    const char *dot = strrchr(basename(path), '.');
    return dot && (vk_same_word(dot, ".vhd") || vk_same_word(dot, ".vhdl"));
}

static bool add_file(vk_master *master, const char *path, vk_error *error)
{
    struct stat about;
    if (stat(path, &about) != 0 || access(path, R_OK) != 0)
        return vk_fail(error, "%s: %s", path, strerror(errno));
    if (!S_ISREG(about.st_mode))
        return vk_fail(error, "%s: this is not a regular file", path);
    if (master->files.count == VK_MAX_MASTER_FILES)
        return vk_fail(error, "a master may have %d files at most", VK_MAX_MASTER_FILES);
    for (size_t i = 0; i < master->files.count; i++)
        if (vk_same_file(path, master->files.words[i]))
            return true;
    vk_arguments_add(&master->files, "%s", path);
    return true;
}

static bool add_folder(vk_arguments *folders, const char *path, vk_error *error)
{
    struct stat about;
    if (stat(path, &about) != 0 || !S_ISDIR(about.st_mode))
        return vk_fail(error, "%s: there is no such folder", path);
    vk_arguments_add(folders, "%s%s", path, path[strlen(path) - 1] == '/' ? "" : "/");
    return true;
}

/* A later value replaces an earlier one, as in Verilator. */
static bool set_named(vk_arguments *list, const char *flag, const char *text, vk_error *error)
{
    size_t length = strcspn(text, "=");
    if (!vk_is_plain_name(text, length))
        return vk_fail(error, "%s %s: \"%.*s\" cannot be a name in Verilog", flag, text,
                       (int)length, text);
    if (strpbrk(text, "\r\n"))
        return vk_fail(error, "%s %.*s: its value must be on one line", flag, (int)length, text);
    vk_arguments_add(list, "%s", text);
    for (size_t i = 0; i + 1 < list->count; i++) {
        if (strcspn(list->words[i], "=") != length || strncmp(list->words[i], text, length) != 0)
            continue;
        free(list->words[i]);
        list->words[i] = list->words[--list->count];
        list->words[list->count] = NULL;
    }
    return true;
}

static bool set_parameter(vk_master *master, const char *text, vk_error *error)
{
    const char *value = strchr(text, '=');
    if (!value || !value[1])
        return vk_fail(error, "-G %s: give a value, as in -G WIDTH=8", text);
    if (vk_prefix_length(text, VK_LIST("CLK_HZ=")))
        return vk_fail(error, "-G %s: " VK_CLOCK_IS_OURS, text);
    /* Verilator takes C's hexadecimal here. */
    bool c_hex = vk_prefix_length(value, VK_LIST("=0x", "=0X"));
    vk_path spelt = vk_path_of("%.*s=%s%s", (int)(value - text), text, c_hex ? "'h" : "",
                               value + (c_hex ? strlen("=0x") : 1));
    return *spelt.text
               ? set_named(&master->parameters, "-G", spelt.text, error)
               : vk_fail(error, "-G %.*s: its value is too long", (int)(value - text), text);
}

static bool take_flag(void *context, const char *flag, const char *value, vk_error *error)
{
    naming *self = context;
    vk_master *master = self->master;
    if (!*value)
        return vk_fail(error, "%s needs a value", flag);
    if (vk_is_any(flag, VK_LIST("-f", "-F"))) {
        if (++self->depth > MAX_NESTING || ++self->lists > MAX_LISTS)
            return vk_fail(error,
                           "lists are nested over %d deep, or are over %d: does %s name itself?",
                           MAX_NESTING, MAX_LISTS, value);
        bool ok = vk_file_list_read(value, flag[1] == 'F', take_flag, self, error);
        self->depth--;
        return ok;
    }
    if (strcmp(flag, "--master") == 0 && !*self->first)
        vk_print(self->first, sizeof self->first, "%s", basename(value));
    if (strcmp(flag, "--top") == 0)
        vk_print(self->top, sizeof self->top, "%s", value);
    else if (strcmp(flag, "+libext+") == 0)
        vk_arguments_add(&master->extensions, "%s", value);
    else if (strcmp(flag, "-G") == 0)
        return set_parameter(master, value, error);
    else if (strcmp(flag, "-D") == 0)
        return set_named(&master->defines, flag, value, error);
    else if (vk_is_any(flag, VK_LIST("-I", "-y")))
        return add_folder(flag[1] == 'I' ? &master->includes : &master->libraries, value, error);
    else
        return add_file(master, value, error);
    return true;
}

bool vk_master_name(vk_master *master, const char *const *flags, const char *top, vk_error *error)
{
    *master = (vk_master){.flags = flags};
    naming self = {.master = master};
    vk_arguments_add_all(&master->extensions, VK_LIST(".v", ".sv"));
    for (; *flags; flags += 2)
        if (!take_flag(&self, flags[0], flags[1], error))
            return false;
    if (master->files.failed || master->includes.failed || master->libraries.failed ||
        master->extensions.failed || master->parameters.failed || master->defines.failed)
        return vk_fail(error, "out of memory");
    if (master->files.count == 0)
        return vk_fail(error,
                       "%s is for a master of your own, but no file of one is named: give "
                       "--master FILE",
                       master->flags[0]);
    top = top ? top : *self.top ? self.top : NULL;
    const char *name = top ? top : self.first;
    size_t length = top ? strlen(top) : strcspn(name, ".");
    if (!vk_is_plain_name(name, length) || length >= sizeof master->top)
        return vk_fail(error, "\"%.*s\" cannot be a module's name: give the master's with --top",
                       (int)length, name);
    memcpy(master->top, name, length);
    return true;
}

const vk_source *vk_master_load(vk_master *master, const char *path, vk_error *error)
{
    for (size_t i = 0; i < master->source_count; i++)
        if (strcmp(master->sources[i].path, path) == 0)
            return &master->sources[i];
    for (size_t i = 0; i < master->source_count; i++)
        if (vk_same_file(master->sources[i].path, path))
            return &master->sources[i];
    vk_source source = {.vhdl = vk_is_vhdl(path)};
    if (!VK_MAKE_ROOM(master->sources, master->source_room, master->source_count + 1, error) ||
        !vk_content_load(&source.content, NULL, path, VK_MAX_SOURCE, error))
        return NULL;
    const char *wide = vk_wide_encoding(source.content.bytes, source.content.size);
    source.path = wide ? NULL : strdup(path);
    if (source.path) {
        master->sources[master->source_count] = source;
        return &master->sources[master->source_count++];
    }
    free(source.content.bytes);
    return wide ? vk_fail_null(error, "%s: %s cannot read %.6s: save it as UTF-8", path,
                               source.vhdl ? "GHDL" : "Verilator", wide)
                : vk_fail_null(error, "out of memory");
}

/* GHDL has given an entity its generics already. */
void vk_master_print_parameters(const vk_master *master, int32_t clock_hz, FILE *out)
{
    if (master->vhdl_top || (!master->has_clock_hz && master->parameters.count == 0))
        return;
    fputs("#(", out);
    if (master->has_clock_hz)
        fprintf(out, ".CLK_HZ(%d)", clock_hz);
    for (size_t i = 0; i < master->parameters.count; i++) {
        const char *each = master->parameters.words[i];
        int length = (int)strcspn(each, "=");
        fprintf(out, "%s.%.*s(%s)", i || master->has_clock_hz ? ", " : "", length, each,
                each + length + 1);
    }
    fputs(")", out);
}
