#include "build/stage.h"

#include "base/text.h"
#include "build/cells.h"
#include "build/diagnosis.h"
#include "build/mixed.h"
#include "build/preprocess.h"

#include <stdlib.h>
#include <string.h>

/* Of the files that save_files writes, only those in plain Verilog end in .v. */
#define VERILATOR_FLAGS "--assert", "+1364-2005ext+v"

typedef struct {
    const vk_master *master;
    int32_t clock_hz;
    const char *folder;
} stage;

/* Delays are ignored, as in synthesis. */
static bool save_files(const stage *self, const char *text, vk_arguments *names, vk_error *error)
{
    for (const char *at = strstr(text, VK_NEXT_FILE), *end; at; at = end) {
        const char *kind = at + strlen(VK_NEXT_FILE);
        bool plain = vk_prefix_length(kind, VK_LIST(".2005")) ||
                     (self->master->plain_verilog && vk_prefix_length(kind, VK_LIST(".v")));
        vk_label name = vk_label_of("master%zu.%s", names->count, plain ? "v" : "sv");
        vk_file file;
        if (!vk_file_create(&file, self->folder, name.text, error))
            return false;
        end = strstr(kind, VK_NEXT_FILE);
        fputs("/*verilator timing_off*/", file.stream);
        fwrite(at, 1, end ? (size_t)(end - at) : strlen(at), file.stream);
        vk_arguments_add(names, "%s", name.text);
        if (!vk_file_commit(&file, error))
            return false;
    }
    return true;
}

void vk_master_add_parameters(const vk_master *master, int32_t clock_hz, vk_arguments *arguments)
{
    if (master->has_clock_hz && !master->vhdl_top)
        vk_arguments_add(arguments, "-GCLK_HZ=%d", clock_hz);
    for (size_t i = 0; i < master->parameters.count && !master->vhdl_top; i++)
        vk_arguments_add(arguments, "-G%s", master->parameters.words[i]);
}

static bool save_design(const stage *self, const char *text, vk_purpose purpose,
                        vk_arguments *names, vk_error *error)
{
    vk_content cells;
    FILE *out = vk_content_open(&cells);
    if (out)
        fputs(VK_NEXT_GENERATED, out);
    if (!vk_content_close(&cells, out, out && vk_cells_write(text, purpose, out, error), error))
        return false;
    bool ok = save_files(self, text, names, error) && save_files(self, cells.bytes, names, error);
    free(cells.bytes);
    return ok;
}

static bool elaborate(const void *context, const char *text, vk_content *printed, vk_error *error)
{
    const stage *self = context;
    vk_arguments run = {0};
    vk_arguments_add_all(&run, VK_LIST("verilator", "--lint-only", "--timing", VK_QUIET_VERILATOR,
                                       VERILATOR_FLAGS, "--top-module", self->master->top));
    vk_master_add_parameters(self->master, self->clock_hz, &run);
    if (save_design(self, text, VK_FOR_VERILATOR, &run, error))
        return vk_arguments_ask(&run, self->folder, printed, error);
    vk_arguments_free(&run);
    return false;
}

static bool save_all(const stage *self, vk_purpose purpose, vk_arguments *names, vk_error *error)
{
    const vk_master *master = self->master;
    const char *text = purpose == VK_FOR_VERILATOR ? master->simulated : master->synthesized;
    if (!text)
        return vk_fail(error, "%s", master->unsynthesized.text);
    vk_mixed design = {master, text, self->clock_hz, self->folder, elaborate, self};
    vk_content verilog;
    FILE *out = vk_content_open(&verilog);
    if (!vk_content_close(&verilog, out, out && vk_mixed_write(&design, out, error), error))
        return false;
    bool ok = save_design(self, verilog.bytes, purpose, names, error);
    free(verilog.bytes);
    return ok;
}

bool vk_master_verilate(const vk_master *master, int32_t clock_hz, const char *folder,
                        vk_arguments *arguments, vk_error *error)
{
    vk_arguments_add_all(arguments, VK_LIST(VERILATOR_FLAGS));
    if (save_all(&(stage){master, clock_hz, folder}, VK_FOR_VERILATOR, arguments, error))
        return vk_arguments_run(arguments, folder, NULL, error) ||
               vk_master_diagnose(master, error);
    vk_arguments_free(arguments);
    return vk_master_diagnose(master, error);
}

/* `chparam` takes no negative or real value, and makes a number unsigned. An instance gives the
 * module its parameters just as the bench does. */
static bool save_holder(const stage *self, vk_error *error)
{
    vk_file file;
    if (!vk_file_create(&file, self->folder, "holder.sv", error))
        return false;
    fprintf(file.stream, "module vk_holder;\n%s ", self->master->top);
    vk_master_print_parameters(self->master, self->clock_hz, file.stream);
    fputs(" held ();\nendmodule\n", file.stream);
    return vk_file_commit(&file, error);
}

/* Yosys names a process that it cannot synthesize only in the line of its log before the error:
 * "... using process `\top.$proc$my.v:12$3'." A byte beyond ASCII is as in $c2. */
static void locate_process(const stage *self, vk_error *error)
{
    static const char mark[] = "$proc$";
    vk_content log;
    vk_error ignored;
    if (!vk_content_load(&log, self->folder, "yosys.log", VK_MAX_SOURCE, &ignored))
        return;
    char *end = strstr(log.bytes, "\nERROR: ");
    const char *line = end ? memrchr(log.bytes, '\n', (size_t)(end - log.bytes)) : NULL;
    const char *place = line ? memmem(line, (size_t)(end - line), mark, strlen(mark)) : NULL;
    const char *number = place ? memrchr(place, '$', (size_t)(end - place)) : NULL;
    vk_path file = {""};
    for (place = place ? place + strlen(mark) : NULL; place && place < number; place++) {
        long byte = *place == '$' ? strtol(vk_label_of("%.2s", place + 1).text, NULL, 16) : 0;
        vk_append(file.text, sizeof file.text, "%c", byte > 0x7F ? (char)byte : *place);
        place += byte > 0x7F ? 2 : 0;
    }
    if (*file.text)
        vk_error_set(error, "yosys failed:\n%s: %s", file.text, end + 1);
    free(log.bytes);
}

static bool run_yosys(const stage *self, vk_purpose purpose, const char *script, vk_error *error)
{
    vk_arguments names = {0}, yosys = {0};
    bool ok = save_all(self, purpose, &names, error) && save_holder(self, error);
    vk_arguments_add(&names, "holder.sv");
    vk_arguments_add_all(&yosys, VK_LIST("yosys", "-q", "-l", (VK_TOOL_FOLDER "/yosys.log")));
    for (size_t i = 0; i < names.count; i++)
        vk_arguments_add(&yosys, "-pread_verilog -defer %s" VK_TOOL_FOLDER "/%s",
                         strstr(names.words[i], ".sv") ? "-sv " : "", names.words[i]);
    vk_arguments_add(&yosys,
                     "-phierarchy %s-top vk_holder; setattr -mod -set top 1 vk_holder/held %%M; "
                     "delete vk_holder; rename -top %s",
                     purpose == VK_FOR_YOSYS ? "-check " : "", self->master->top);
    vk_arguments_add_all(&yosys, VK_LIST("-p", script));
    yosys.failed |= names.failed;
    vk_arguments_free(&names);
    if (!ok)
        vk_arguments_free(&yosys);
    else if (vk_arguments_run_here(&yosys, self->folder, error))
        return true;
    else
        locate_process(self, error);
    return vk_master_diagnose(self->master, error);
}

bool vk_master_yosys(const vk_master *master, int32_t clock_hz, const char *folder,
                     const char *script, vk_error *error)
{
    return run_yosys(&(stage){master, clock_hz, folder}, VK_FOR_YOSYS, script, error);
}

bool vk_master_yosys_ice40(const vk_master *master, int32_t clock_hz, const char *folder,
                           const char *script, vk_error *error)
{
    return run_yosys(&(stage){master, clock_hz, folder}, VK_FOR_ICE40, script, error);
}
