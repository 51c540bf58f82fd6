#include "build/ghdl.h"

#include "base/text.h"
#include "build/diagnosis.h"
#include "build/ghdl_verilog.h"
#include "build/preprocess.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const vk_entity *entity;
    const char *folder, *standard;
    vk_arguments paths, words; /* of the files; the generics and the files' copies */
} synthesis;

/* GHDL refuses a byte-order mark. */
static bool copy_files(synthesis *self, vk_error *error)
{
    const vk_master *master = self->entity->master;
    for (const vk_source *each = master->sources; each < master->sources + master->source_count;
         each++) {
        if (!each->vhdl)
            continue;
        vk_label name = vk_label_of(VK_LINK "%zu.vhd", self->paths.count);
        size_t mark = vk_prefix_length(each->content.bytes, VK_LIST("\xEF\xBB\xBF"));
        vk_arguments_add(&self->paths, "%s", each->path);
        vk_arguments_add(&self->words, "%s", name.text);
        if (!vk_content_save(self->folder, name.text, each->content.bytes + mark,
                             each->content.size - mark, error))
            return false;
    }
    return !(self->paths.failed || self->words.failed) || vk_fail(error, "out of memory");
}

/* GHDL would make $fatal of an assertion of any severity, also before the reset. */
static bool run_ghdl(const synthesis *self, const char *format, vk_content *text, vk_error *error)
{
    vk_arguments run = {0};
    vk_arguments_add_all(&run, VK_LIST("ghdl", "--synth", self->standard, format, "-fsynopsys",
                                       "-fexplicit", "-frelaxed", "--mb-comments", "--no-formal",
                                       "--latches", "-fno-caret-diagnostics"));
    vk_arguments_add_all(&run, (const char *const *)self->words.words);
    vk_arguments_add_all(&run, VK_LIST("-e", vk_token_text(self->entity->name).text));
    return vk_arguments_run(&run, self->folder, "netlist", error) &&
           vk_content_load(text, self->folder, "netlist", VK_MAX_SOURCE, error);
}

static size_t count_lines(const char *text)
{
    size_t count = 0;
    for (; *text; text++)
        count += *text == '\n';
    return count;
}

static bool parses_as_2008(const synthesis *self)
{
    vk_error ignored;
    vk_arguments run = {0};
    vk_arguments_add_all(&run, VK_LIST("ghdl", "-i", "--std=08", "--mb-comments"));
    for (size_t i = 0; i < self->paths.count; i++)
        vk_arguments_add(&run, VK_LINK "%zu.vhd", i);
    return vk_arguments_run(&run, self->folder, NULL, &ignored);
}

/* Older VHDL may have words of VHDL-2008 as names. If neither standard will do, the one that has
 * less to say has come further. */
static bool run_either(synthesis *self, vk_content *verilog, vk_error *error)
{
    vk_error older;
    self->standard = "--std=08";
    if (run_ghdl(self, "--out=verilog", verilog, error))
        return true;
    self->standard = "--std=93c";
    if (run_ghdl(self, "--out=verilog", verilog, &older))
        return true;
    if (count_lines(older.text) < count_lines(error->text) && !parses_as_2008(self))
        *error = older;
    return false;
}

bool vk_ghdl_synthesize(const vk_entity *entity, const vk_arguments *generics, const char *module,
                        const char *folder, FILE *out, vk_error *error)
{
    synthesis self = {.entity = entity, .folder = folder};
    vk_content verilog = {0}, vhdl = {0};
    bool ok = vk_tool_is_there("ghdl", "ghdl-mcode", error);
    for (size_t i = 0; ok && i < generics->count; i++)
        ok = vk_entity_set(entity, generics->words[i], &self.words, error);
    ok = ok && copy_files(&self, error) && run_either(&self, &verilog, error) &&
         (!vk_ghdl_lacks_defaults(verilog.bytes) ||
          run_ghdl(&self, "--out=raw-vhdl", &vhdl, error)) &&
         vk_ghdl_mend(&(vk_ghdl_netlist){verilog.bytes, vhdl.bytes, module, entity->source->path,
                                         &self.paths},
                      out, error);
    if (!ok) {
        vk_name_links(&self.paths, error->text, sizeof error->text);
        vk_master_diagnose(entity->master, error);
    }
    free(verilog.bytes);
    free(vhdl.bytes);
    vk_arguments_free(&self.paths);
    vk_arguments_free(&self.words);
    return ok;
}
