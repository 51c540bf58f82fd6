#include "build/master.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

const char *const vk_host_modules[] = {"vk_i2c_master", "vk_3wire_master", "vk_lcd_controller"};

static bool begins_with(const char *path, const char *mark)
{
    char head[4] = "";
    FILE *file = fopen(path, "rbe");
    size_t size = file ? fread(head, 1, sizeof head, file) : 0;
    if (file)
        fclose(file);
    return size >= strlen(mark) && strncmp(head, mark, strlen(mark)) == 0;
}

bool vk_master_name(vk_master *master, const char *const *flags, const char *top, vk_error *error)
{
    *master = (vk_master){.flags = flags};
    const char **files = master->files;
    for (size_t i = 0; flags[2 * i] && i < VK_MAX_MASTER_FILES; i++) {
        if (strcmp(flags[2 * i], "--master") != 0)
            return vk_fail(error, "%s is not supported yet", flags[2 * i]);
        files[i] = flags[2 * i + 1];
    }
    if (!files[0])
        return vk_fail(error, "--master needs a file");
    for (size_t i = 0; files[i]; i++) {
        struct stat about;
        if (i == VK_MAX_MASTER_FILES)
            return vk_fail(error, "--master may be given %d times at most", VK_MAX_MASTER_FILES);
        if (stat(files[i], &about) != 0 || access(files[i], R_OK) != 0)
            return vk_fail(error, "%s: %s", files[i], strerror(errno));
        if (!S_ISREG(about.st_mode))
            return vk_fail(error, "%s: this is not a regular file", files[i]);
        if (begins_with(files[i], "\xFF\xFE") || begins_with(files[i], "\xFE\xFF"))
            return vk_fail(error, "%s: Verilator cannot read UTF-16: save it as UTF-8", files[i]);
        if (strcasestr(basename(files[i]), ".vhd"))
            return vk_fail(error,
                           "%s: --master takes Verilog and SystemVerilog. For VHDL, put a "
                           "chip in a GHDL testbench: vksim flags --ghdl",
                           files[i]);
    }
    const char *name = top ? top : basename(files[0]);
    size_t length = top ? strlen(top) : strcspn(name, "."), good = 0;
    while (good < length && (isalnum((unsigned char)name[good]) || name[good] == '_'))
        good++;
    if (length == 0 || good < length || length >= sizeof master->top)
        return vk_fail(error, "\"%.*s\" cannot be a module's name: give the master's with --top",
                       (int)length, name);
    memcpy(master->top, name, length);
    return true;
}

/* Verilator 5.006 cuts a path at its first blank. So such a file or folder is reached through a
 * link, whose name vk_master_name_files turns back into the user's. */
#define LINK "vksim_link"

static bool plain_name(char path[VK_PATH_MAX], const char *folder, const char *link,
                       vk_error *error)
{
    char place[VK_PATH_MAX];
    if (!strpbrk(path, " \t\n\"$"))
        return true;
    if (!vk_path_join(place, folder, link, error))
        return false;
    if (symlink(path, place) != 0 && errno != EEXIST)
        return vk_fail(error, "cannot make the link %s: %s", place, strerror(errno));
    vk_print(path, VK_PATH_MAX, "%s", link);
    return true;
}

static bool add_file(const char *given, size_t index, const char *here, const char *folder,
                     vk_arguments *arguments, vk_error *error)
{
    char path[VK_PATH_MAX], home[VK_PATH_MAX], link[64];
    const char *name = basename(given), *extension = strrchr(name, '.');
    if (!vk_path_join(path, *given == '/' ? "" : here, given, error))
        return false;
    vk_print(home, sizeof home, "%.*s", (int)(strlen(path) - strlen(name)), path);
    vk_print(link, sizeof link, LINK "%zu", index);
    if (!plain_name(home, folder, link, error))
        return false;
    if (!strpbrk(name, " \t\n\"$"))
        vk_print(path, sizeof path, "%s%s%s", home, *home == '/' ? "" : "/", name);
    vk_append(link, sizeof link, "_file%s",
              extension && strcmp(extension, ".v") == 0 ? ".v" : ".sv");
    if (!plain_name(path, folder, link, error))
        return false;
    vk_arguments_add(arguments, "%s", path);
    vk_arguments_add(arguments, "-I%s", home);
    return true;
}

/* Delays are ignored, as in synthesis. An include file is looked for beside the file that names
 * it, beside the others, and in the current folder. */
static bool add_files(const vk_master *master, const char *folder, vk_arguments *arguments,
                      vk_error *error)
{
    /* The bench's own files have plain names, with no folder. */
    static const char rules[] =
        "`verilator_config\ntiming_off -file \"/*\"\ntiming_off -file \"" LINK "*\"\n";
    char here[VK_PATH_MAX];
    if (!getcwd(here, sizeof here))
        return vk_fail(error, "cannot name the current folder: %s", strerror(errno));
    vk_arguments_add_all(arguments, VK_LIST("master.vlt", "--relative-includes", "--assert",
                                            master->plain_verilog ? "+1364-2005ext+v" : NULL));
    for (size_t i = 0; master->files[i]; i++)
        if (!add_file(master->files[i], i, here, folder, arguments, error))
            return false;
    if (!plain_name(here, folder, LINK, error))
        return false;
    vk_arguments_add(arguments, "-I%s", here);
    return vk_content_save(folder, "master.vlt", rules, strlen(rules), error);
}

bool vk_master_verilate(const vk_master *master, const char *folder, vk_arguments *arguments,
                        const char *output, vk_error *error)
{
    if (add_files(master, folder, arguments, error))
        return vk_arguments_run(arguments, folder, output, error);
    vk_arguments_free(arguments);
    return false;
}

void vk_master_name_files(const vk_master *master, vk_error *error)
{
    char here[VK_PATH_MAX] = "";
    size_t count = 0, skip = 0;
    vk_error named = {""};
    if (getcwd(here, sizeof here - 1)) {
        vk_append(here, sizeof here, "/");
        skip = strlen(here);
    }
    while (master->files[count])
        count++;
    for (char *at = error->text; *at;) {
        if (skip > 2 && strncmp(at, here, skip) == 0) {
            at += skip;
        } else if (strncmp(at, LINK, strlen(LINK)) != 0) {
            size_t length = 1 + strcspn(at + 1, "/v");
            vk_append(named.text, sizeof named.text, "%.*s", (int)length, at);
            at += length;
        } else {
            const char *digits = at + strlen(LINK);
            size_t index = strtoul(digits, &at, 10);
            const char *given = at > digits && index < count ? master->files[index] : "";
            bool whole = strncmp(at, "_file", strlen("_file")) == 0;
            vk_append(named.text, sizeof named.text, "%.*s",
                      (int)(strlen(given) - (whole ? 0 : strlen(basename(given)))), given);
            at += whole ? strcspn(at, "v") + 1 : *at == '/';
        }
    }
    for (size_t i = 0; i < count && strstr(error->text, "yosys failed"); i++)
        if (begins_with(master->files[i], "\xEF\xBB\xBF"))
            vk_append(named.text, sizeof named.text,
                      "\n%s: Yosys cannot read a file that begins with a byte-order mark: save it "
                      "without one",
                      master->files[i]);
    *error = named;
}

/* Yosys splits its reader's options at blanks, so a folder with one cannot be named there. It does
 * look beside the file that includes. */
void vk_master_for_yosys(const vk_master *master, vk_arguments *arguments)
{
    char reader[4 * VK_PATH_MAX] = "verilog -defer";
    bool mixed = false;
    if (!master->plain_verilog)
        vk_append(reader, sizeof reader, " -sv");
    for (const char *const *file = master->files; *file; file++) {
        size_t length = (size_t)(basename(*file) - *file);
        mixed |= master->plain_verilog && strstr(basename(*file), ".sv");
        if (length > 0 && strcspn(*file, " \t\n\"") >= length)
            vk_append(reader, sizeof reader, " -I%.*s", (int)length, *file);
    }
    /* Without a reader, Yosys goes by each file's extension. */
    if (!mixed)
        vk_arguments_add_all(arguments, VK_LIST("-f", reader));
    for (const char *const *file = master->files; *file; file++)
        vk_arguments_add(arguments, "%s%s", **file == '/' ? "" : "./", *file);
}

bool vk_master_yosys(const vk_master *master, int32_t clock_hz, const char *folder,
                     const char *script, vk_error *error)
{
    vk_arguments yosys = {0};
    vk_arguments_add_all(&yosys, VK_LIST("yosys", "-q", "-p"));
    if (master->has_clock_hz)
        vk_arguments_add(&yosys, "chparam -set CLK_HZ %d %s; hierarchy -top %s; rename -top %s",
                         clock_hz, master->top, master->top, master->top);
    else
        vk_arguments_add(&yosys, "hierarchy -top %s", master->top);
    vk_arguments_add_all(&yosys, VK_LIST("-p", script));
    vk_master_for_yosys(master, &yosys);
    return vk_arguments_run_here(&yosys, folder, error);
}
