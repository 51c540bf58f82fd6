#include "build/preprocess.h"

#include "base/text.h"
#include "build/diagnosis.h"
#include "build/entities.h"
#include "build/tokens.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define MARK "vksim_next_file"

typedef struct {
    vk_master *master;
    const char *folder;
    vk_arguments linked; /* the user's paths; a folder's ends in a slash, or is "" */
    vk_arguments homes;  /* the folders of the files, and the current one */
    bool searches_homes; /* for include files */
    vk_error *error;
} reading;

void vk_name_links(const vk_arguments *paths, char *text, size_t size)
{
    vk_error named = {""};
    char *at = text;
    for (char *link; (link = strstr(at, VK_LINK));) {
        vk_append(named.text, sizeof named.text, "%.*s", (int)(link - at), at);
        size_t index = strtoul(link + strlen(VK_LINK), &at, 10);
        vk_append(named.text, sizeof named.text, "%s",
                  index < paths->count ? paths->words[index] : "");
        at += strspn(at, "/") + vk_prefix_length(at, VK_LIST(".vhd"));
    }
    vk_append(named.text, sizeof named.text, "%s", at);
    vk_print(text, size, "%s", named.text);
}

/* Verilator names a file that it finds beside another by its real path. */
static void name_real_path(const reading *self, char *at, size_t size)
{
    size_t longest = 0;
    vk_error named;
    for (size_t i = 0; *at == '/' && i < self->homes.count; i++) {
        char real[VK_PATH_MAX];
        const char *home = self->homes.words[i];
        size_t length =
            realpath(*home ? home : ".", real) ? vk_prefix_length(at, VK_LIST(real)) : 0;
        if (length > longest && at[length] == '/') {
            longest = length;
            vk_print(named.text, sizeof named.text, "%s%s", home, at + length + 1);
        }
    }
    if (longest)
        vk_print(at, size, "%s", named.text);
}

static size_t index_in(vk_arguments *list, const char *word)
{
    size_t index = 0;
    while (index < list->count && strcmp(list->words[index], word) != 0)
        index++;
    if (index == list->count)
        vk_arguments_add(list, "%s", word);
    return index;
}

/* Verilator cuts a path at a blank, and expands a $ in it. So it is given links. */
static bool add_link(reading *self, vk_arguments *arguments, const char *before, const char *path,
                     const char *after)
{
    char real[VK_PATH_MAX];
    vk_label link = vk_label_of(VK_LINK "%zu", index_in(&self->linked, path));
    vk_arguments_add(arguments, "%s%s%s", before, link.text, after);
    return (realpath(*path ? path : ".", real) &&
            (symlink(real, vk_path_in(self->folder, link.text).text) == 0 || errno == EEXIST)) ||
           vk_fail(self->error, "%s: cannot link to it from %s: %s", path, self->folder,
                   strerror(errno));
}

static bool add_file(reading *self, vk_arguments *arguments, const char *path)
{
    const char *name = basename(path), *dot = strrchr(name, '.');
    vk_path home = vk_path_of("%.*s", (int)(name - path), path);
    index_in(&self->homes, home.text);
    vk_arguments_add(arguments, MARK "%s", dot && strcmp(dot, ".v") == 0 ? ".v" : ".sv");
    return strpbrk(name, " \t\n\"$\\")
               ? add_link(self, arguments, "", path, "")
               : add_link(self, arguments, "", home.text, vk_path_of("/%s", name).text);
}

/* Verilator looks beside the file that includes only after all folders of -I. So the folders of the
 * other files are named only if an include file is found nowhere else. */
static bool run_verilator(reading *self, bool for_yosys, vk_content *text)
{
    vk_master *master = self->master;
    vk_arguments run = {0};
    vk_arguments_add_all(
        &run, VK_LIST("verilator", "-E", VK_QUIET_VERILATOR, "--assert", "--relative-includes"));
    if (for_yosys)
        vk_arguments_add_all(&run, VK_LIST("-UVERILATOR", "-Uverilator", "-Uverilator3",
                                           "-USYSTEMVERILOG", "-DSYNTHESIS=1", "-DYOSYS=1"));
    else
        vk_arguments_add_all(&run, VK_LIST("--timing"));
    for (size_t i = 0; i < master->defines.count; i++)
        vk_arguments_add(&run, "-D%s", master->defines.words[i]);
    bool ok = true;
    for (size_t i = 0; ok && i < master->files.count; i++)
        ok = vk_is_vhdl(master->files.words[i]) || add_file(self, &run, master->files.words[i]);
    index_in(&self->homes, "");
    for (size_t i = 0; ok && i < master->includes.count; i++)
        ok = add_link(self, &run, "-I", master->includes.words[i], "");
    for (size_t i = 0; ok && self->searches_homes && i < self->homes.count; i++)
        ok = add_link(self, &run, "-I", self->homes.words[i], "");
    if (!ok) {
        vk_arguments_free(&run);
        return false;
    }
    if (vk_arguments_run(&run, self->folder, "text", self->error))
        return vk_content_load(text, self->folder, "text", VK_MAX_SOURCE, self->error);
    if (self->searches_homes || !strstr(self->error->text, "Cannot find include file"))
        return false;
    self->searches_homes = true;
    return run_verilator(self, for_yosys, text);
}

/* Follows the text's lines in the file that they come from. */
typedef struct {
    const char *rest; /* NULL unless that has a `translate_off` */
    long behind;      /* by so many lines */
    bool off;
} original;

/* Takes in one line's pragmas, and gives whether that line begins with translation off. */
static bool read_pragmas(original *self, const char *line, const char *end)
{
    static const char word[] = "translate_o";
    bool begins_off = self->off;
    for (const char *at = line; (at = memmem(at, (size_t)(end - at), word, strlen(word))); at++) {
        const char *tool = at;
        while (tool > line && !strchr("/*", tool[-1]))
            tool--;
        if (tool == line ||
            !vk_prefix_length(tool + strspn(tool, " \t"), VK_LIST("synthesis ", "synopsys ")))
            continue;
        self->off = vk_prefix_length(at, VK_LIST("translate_off"));
        begins_off |= self->off && line + strspn(line, " \t/*") >= tool;
    }
    return begins_off;
}

/* The preprocessor has dropped the comments in which Yosys would find `translate_off`. */
static bool next_is_off(original *self)
{
    bool off = false;
    for (; self->rest && self->behind >= 0; self->behind--) {
        const char *end = strchrnul(self->rest, '\n');
        off = read_pragmas(self, self->rest, end);
        self->rest = end + (*end != '\0');
    }
    self->behind = 0;
    return off;
}

/* `line 1 "vksim_link0/a.vh" 1 enters a file. A user's own directive may name one that is absent.
 */
static bool take_directive(reading *self, const char *directive, original *source, FILE *out)
{
    const char *name = strchr(directive, '"') + 1;
    vk_path path = vk_path_of("%.*s", (int)strcspn(name, "\""), name);
    long line = strtol(directive + strlen("`line "), NULL, 10);
    *source = (original){.behind = line - 1};
    if (strstr(path.text, MARK))
        return true;
    bool linked = strstr(path.text, VK_LINK) || *path.text == '/';
    name_real_path(self, path.text, sizeof path.text);
    vk_name_links(&self->linked, path.text, sizeof path.text);
    vk_line_print(out, line, path.text);
    if (!linked || access(path.text, F_OK) != 0)
        return true;
    const vk_source *loaded = vk_master_load(self->master, path.text, self->error);
    source->rest =
        loaded && strstr(loaded->content.bytes, "translate_off") ? loaded->content.bytes : NULL;
    return loaded;
}

/* Gives the text the user's names, and notes each file in it as a source. */
static char *rewrite(reading *self, char *text, bool for_yosys)
{
    vk_content result;
    FILE *out = vk_content_open(&result);
    original source = {0};
    bool ok = true;
    if (for_yosys) {
        vk_replace_all(text, "/*verilator full_case*/", "/*synopsys full_case*/");
        vk_replace_all(text, "/*verilator parallel_case*/", "/*synopsys parallel_case*/");
    }
    for (char *line = text, *rest; out && ok && line; line = rest) {
        rest = vk_cut(line, '\n');
        if (vk_prefix_length(line, VK_LIST("`line ")) && strchr(line, '"'))
            ok = take_directive(self, line, &source, out);
        else if (vk_prefix_length(line, VK_LIST(MARK)))
            fprintf(out, "//%s\n", line);
        else
            fprintf(out, "%s\n", for_yosys && next_is_off(&source) ? "" : line);
    }
    return vk_content_close(&result, out, ok, self->error) ? result.bytes : NULL;
}

static bool find_in(vk_master *master, const vk_arguments *folders, const char *module)
{
    for (size_t i = 0; i < folders->count; i++) {
        for (size_t k = 0; k < master->extensions.count; k++) {
            vk_path path =
                vk_path_of("%s%s%s", folders->words[i], module, master->extensions.words[k]);
            if (access(path.text, R_OK) == 0) {
                index_in(&master->files, path.text);
                return true;
            }
        }
    }
    return false;
}

/* As Verilator does, a module that is missing is looked for in a file of its name. */
static void find_module(reading *self, json_t *known, const char *name)
{
    vk_master *master = self->master;
    vk_entity entity;
    if (!json_object_get(known, name) && vk_is_plain_name(name, strlen(name)) &&
        !vk_entity_find(master, name, &entity) && !find_in(master, &master->libraries, name) &&
        !find_in(master, &master->includes, name))
        find_in(master, &self->homes, name);
    json_object_set_new_nocheck(known, name, json_true());
}

/* The file that the error is in may be one that is not yet known as a source. */
static void explain(const reading *self)
{
    char *text = self->error->text, *label = strstr(text, "%Error"),
         *place = label ? strchr(label, ' ') : NULL;
    if (place) {
        size_t room = sizeof self->error->text - (size_t)(place + 1 - text);
        name_real_path(self, place + 1, room);
        vk_name_links(&self->linked, place + 1, room);
        vk_master_load(self->master,
                       vk_path_of("%.*s", (int)strcspn(place + 1, ":"), place + 1).text,
                       &(vk_error){""});
    }
    vk_master_diagnose(self->master, self->error);
}

static char *read_text(reading *self, bool for_yosys)
{
    vk_content printed = {0};
    char *text =
        run_verilator(self, for_yosys, &printed) ? rewrite(self, printed.bytes, for_yosys) : NULL;
    free(printed.bytes);
    if (!text) {
        explain(self);
        return NULL;
    }
    size_t before = self->master->files.count;
    json_t *known = vk_modules_in(text);
    find_module(self, known, self->master->top);
    for (vk_site site = {0}; vk_site_next(text, &site);)
        find_module(self, known, vk_token_text(site.type).text);
    json_decref(known);
    if (self->master->files.count == before)
        return text;
    free(text);
    return read_text(self, for_yosys);
}

static bool differs_in_synthesis(const vk_master *master)
{
    static const char *const signs[] = {"SYNTHESIS",     "YOSYS",         "VERILATOR",
                                        "def verilator", "SYSTEMVERILOG", "translate_off",
                                        "full_case",     "parallel_case"};
    for (size_t i = 0; i < master->source_count; i++)
        for (size_t k = 0; !master->sources[i].vhdl && k < VK_COUNT(signs); k++)
            if (strstr(master->sources[i].content.bytes, signs[k]))
                return true;
    return false;
}

/* A memory's file is read by the tools, from the current folder. It is a source all the same. */
static void note_memories(vk_master *master)
{
    vk_error ignored;
    for (const char *at = master->simulated; (at = strstr(at, "$readmem")); at++) {
        vk_token name = vk_token_next(vk_token_next(vk_token_first(at, false)));
        if (*name.at == '"' && name.length > 2)
            vk_master_load(master, vk_path_of("%.*s", name.length - 2, name.at + 1).text, &ignored);
    }
}

/* Where the files lie does not count, so that shards from two machines merge. */
static vk_digest digest_of(const vk_master *master)
{
    vk_digest digest = vk_digest_with((vk_digest){0}, master->top);
    for (const vk_source *each = master->sources; each < master->sources + master->source_count;
         each++)
        digest = vk_digest_with(digest, vk_digest_of(each->content.bytes, each->content.size).hex);
    for (size_t i = 0; i < master->parameters.count; i++)
        digest = vk_digest_with_all(digest, VK_LIST("-G", master->parameters.words[i]));
    for (size_t i = 0; i < master->defines.count; i++)
        digest = vk_digest_with_all(digest, VK_LIST("-D", master->defines.words[i]));
    for (const char *line = master->simulated; *line; line = strchr(line, '\n') + 1)
        if (*line != '\n' && !vk_prefix_length(line, VK_LIST("`line ")))
            digest = vk_digest_with(digest, vk_digest_of(line, strcspn(line, "\n")).hex);
    return digest;
}

bool vk_master_preprocess(vk_master *master, const char *folder, vk_error *error)
{
    reading self = {.master = master, .folder = folder, .error = error};
    bool ok = vk_content_save(folder, MARK ".v", MARK ".v\n", strlen(MARK ".v\n"), error) &&
              vk_content_save(folder, MARK ".sv", MARK ".sv\n", strlen(MARK ".sv\n"), error);
    bool has_verilog = false;
    for (size_t i = 0; ok && i < master->files.count; i++) {
        ok = vk_master_load(master, master->files.words[i], error);
        has_verilog |= !vk_is_vhdl(master->files.words[i]);
    }
    master->simulated = !ok ? NULL : has_verilog ? read_text(&self, false) : strdup("");
    if (master->simulated) {
        self.error = &master->unsynthesized;
        master->synthesized =
            differs_in_synthesis(master) ? read_text(&self, true) : master->simulated;
        note_memories(master);
        master->digest = digest_of(master);
    }
    vk_arguments_free(&self.linked);
    vk_arguments_free(&self.homes);
    return master->simulated;
}
