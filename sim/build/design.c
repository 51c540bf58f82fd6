/* The tools run in the given folder on copies with plain names, so a space in a path does no harm.
 */
#include "build/design.h"

#include "base/text.h"
#include "build/cells.h"
#include "build/ports.h"
#include "build/stage.h"
#include "home/home.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_DEFINES = 2048 };

#define VERILATOR_FLAGS                                                                            \
    "--cc", "--exe", "--main", "--timing", "-O3", "--x-assign", "0", "--x-initial", "0",           \
        "--timescale-override", "1ps/1ps", VK_QUIET_VERILATOR, "-DNO_ICE40_DEFAULT_ASSIGNMENTS",   \
        "--top-module", "vk_bench", "--Mdir", "obj"
#define SYNTHESIS "synth_ice40 -top %s; splitnets; opt_clean -purge"

/* A master's own index is its vk_host. */
enum { CELLS = VK_HOST_CONTROLLER + 1, FIRST_SHARED };

static const char *const paths[VK_SOURCE_COUNT] = {
    [VK_HOST_I2C] = "rtl/vk_i2c_master.sv",
    [VK_HOST_3WIRE] = "rtl/vk_3wire_master.sv",
    [VK_HOST_CONTROLLER] = "rtl/vk_lcd_controller.sv",
    [CELLS] = "cells_sim.v",
    "sim/bench/vk_bench.sv",
    "sim/bench/vk_player.sv",
    "dpi/sv/vk_i2c_chip.sv",
    "dpi/sv/vk_i2c.svh",
    "dpi/sv/vk_i2c_port.svh",
    "dpi/sv/vk_answering.svh",
    "dpi/sv/vk_3wire_chip.sv",
    "dpi/sv/vk_3wire.svh",
    "dpi/sv/vk_parameters.svh",
    "dpi/sv/vk_chip.svh",
    "dpi/sv/vk_verilator.svh",
    "dpi/sv/vk_icarus.svh",
};

bool vk_sources_load(vk_sources *sources, const vk_tools *tools, vk_error *error)
{
    char home[VK_PATH_MAX];
    if (!vk_home_path(VK_HOME_DATA, home, error))
        return false;
    for (int source = 0; source < VK_SOURCE_COUNT; source++) {
        vk_content *content = &sources->contents[source];
        if (source == CELLS && !tools->yosys[0])
            continue;
        if (source == CELLS
                ? !vk_content_load(content, NULL, tools->ice40_cells, VK_MAX_SOURCE, error)
                : !vk_content_load(content, home, paths[source], VK_MAX_SOURCE, error))
            return false;
        if (source == CELLS)
            vk_cells_mend(content);
        sources->digests[source] = vk_digest_of(content->bytes, content->size);
    }
    return true;
}

void vk_sources_free(vk_sources *sources)
{
    for (int source = 0; source < VK_SOURCE_COUNT; source++)
        free(sources->contents[source].bytes);
}

static bool uses(const vk_bench *bench, int source)
{
    vk_host host = bench->design.host;
    if (source <= VK_HOST_CONTROLLER)
        return !bench->master && (source == (int)host || host == VK_HOST_CONTROLLER);
    return source >= FIRST_SHARED || bench->netlist;
}

/* "#(.CLK_HZ(12000000),.T_LOW_NS(1200))" */
static void list_parameters(const vk_design *design, char *text, size_t size)
{
    vk_append(text, size, "#(");
    if (design->part[0])
        vk_append(text, size, ".PART(\"%s\"),", design->part);
    for (size_t i = 0; i < design->count; i++)
        vk_append(text, size, "%s.%s(%d)", i ? "," : "", design->parameters[i].name,
                  design->parameters[i].value);
    vk_append(text, size, ")");
}

/* vksim's masters know only the clock's rising edge. */
static bool needs_whole_clock(const vk_bench *bench)
{
    const vk_master *master = bench->master;
    return bench->waves ||
           (master && (bench->netlist || master->pads || !master->takes_only_rises));
}

static void list_defines(const vk_bench *bench, char text[MAX_DEFINES])
{
    const vk_design *design = &bench->design;
    vk_error ignored;
    const vk_part *part = design->part[0] ? vk_part_find(design->part, &ignored) : NULL;
    bool i2c = part ? part->bus == VK_BUS_I2C : design->host == VK_HOST_I2C;
    vk_print(text, MAX_DEFINES, "`define %s\n%s%s%s", i2c ? "VK_I2C" : "VK_3WIRE",
             part ? "`define VK_CONTROLLER\n" : "", bench->waves ? "`define VK_WAVES\n" : "",
             needs_whole_clock(bench) ? "`define VK_WHOLE_CLOCK\n" : "");
    if (bench->master)
        return;
    vk_append(text, MAX_DEFINES, "`define VK_MASTER %s\n`define VK_PARAMETERS ",
              vk_host_modules[design->host]);
    if (!bench->netlist)
        list_parameters(design, text, MAX_DEFINES);
    vk_append(text, MAX_DEFINES, "\n");
}

vk_digest vk_design_digest(const vk_sources *sources, const vk_tools *tools, const vk_bench *bench)
{
    char defines[MAX_DEFINES];
    list_defines(bench, defines);
    list_parameters(&bench->design, defines, sizeof defines);
    vk_digest digest = vk_digest_with_all(
        (vk_digest){0},
        VK_LIST(VERILATOR_FLAGS, defines, bench->netlist ? tools->yosys : NULL, SYNTHESIS));
    for (int source = 0; source < VK_SOURCE_COUNT; source++)
        if (uses(bench, source))
            digest = vk_digest_with(digest, sources->digests[source].hex);
    return digest;
}

/* It is the one parameter in the design of a bench round a user's master. */
static int32_t clock_of(const vk_bench *bench)
{
    return bench->design.parameters[0].value;
}

/* A pad that is no vendor's cell is left as a tristate buffer, which has no model. */
static bool synthesize_master(const vk_bench *bench, const char *folder, vk_error *error)
{
    vk_path script = vk_path_of(SYNTHESIS "; techmap -map " VK_TOOL_FOLDER "/tristate.v t:$_TBUF_; "
                                          "write_verilog -noattr " VK_TOOL_FOLDER "/netlist.v",
                                bench->master->top);
    static const char map[] = "module \\$_TBUF_ (input A, E, output Y);\n"
                              "assign Y = E ? A : 1'bz;\nendmodule\n";
    return vk_content_save(folder, "tristate.v", map, strlen(map), error) &&
           vk_master_yosys_ice40(bench->master, clock_of(bench), folder, script.text, error);
}

static bool synthesize(const vk_bench *bench, const char *folder, vk_error *error)
{
    const vk_design *design = &bench->design;
    char script[2048] = "chparam";
    if (design->part[0])
        vk_append(script, sizeof script, " -set PART \"%s\"", design->part);
    for (size_t i = 0; i < design->count; i++)
        vk_append(script, sizeof script, " -set %s %d", design->parameters[i].name,
                  design->parameters[i].value);
    const char *top = vk_host_modules[design->host];
    vk_append(script, sizeof script, " %s; " SYNTHESIS, top, top);
    vk_arguments yosys = {0};
    vk_arguments_add_all(&yosys, VK_LIST("yosys", "-q", "-p", script, "-b", "verilog -noattr", "-o",
                                         "netlist.v", "-f", "verilog -sv -defer"));
    for (int source = 0; source <= VK_HOST_CONTROLLER; source++)
        if (uses(bench, source))
            vk_arguments_add(&yosys, "%s", basename(paths[source]));
    return vk_arguments_run(&yosys, folder, NULL, error);
}

static bool verilate(const vk_bench *bench, const char *folder, vk_error *error)
{
    char defines[MAX_DEFINES];
    list_defines(bench, defines);
    if (!vk_content_save(folder, "defines.sv", defines, strlen(defines), error))
        return false;
    vk_arguments verilator = {0};
    vk_arguments_add_all(&verilator, VK_LIST("verilator", VERILATOR_FLAGS, "defines.sv"));
    if (bench->master && !vk_master_plug(bench->master, clock_of(bench), bench->netlist, folder,
                                         &verilator, error)) {
        vk_arguments_free(&verilator);
        return false;
    }
    vk_arguments_add_all(&verilator, VK_LIST("vk_bench.sv", "vk_player.sv"));
    if (bench->waves)
        vk_arguments_add_all(&verilator, VK_LIST("--trace-fst", "--no-trace-params"));
    if (bench->netlist)
        vk_arguments_add_all(&verilator, VK_LIST("netlist.v", "-v", "cells_sim.v"));
    return bench->master && !bench->netlist
               ? vk_master_verilate(bench->master, clock_of(bench), folder, &verilator, error)
               : vk_arguments_run(&verilator, folder, NULL, error);
}

static int is_code(const struct dirent *file)
{
    const char *dot = strrchr(file->d_name, '.');
    return dot && vk_is_any(dot, VK_LIST(".cpp", ".h"));
}

static bool take_file(const char *folder, const char *name, FILE *unit, vk_digest *digest,
                      vk_error *error)
{
    vk_content code;
    if (!vk_content_load(&code, folder, name, VK_MAX_SOURCE, error))
        return false;
    *digest = vk_digest_with(*digest, vk_digest_of(code.bytes, code.size).hex);
    free(code.bytes);
    if (strstr(name, ".cpp"))
        fprintf(unit, "#include \"obj/%s\"\n", name);
    return true;
}

/* One unit, so that Verilator's headers are read once and all of a clock can be inlined. */
static bool write_unit(const char *folder, vk_digest *digest, vk_error *error)
{
    char path[VK_PATH_MAX];
    vk_file unit;
    if (!vk_path_join(path, folder, "obj", error) ||
        !vk_file_create(&unit, folder, "unit.cc", error))
        return false;
    struct dirent **files = NULL;
    int count = scandir(path, &files, is_code, alphasort);
    bool ok = true;
    *digest = (vk_digest){0};
    for (int i = 0; i < count; i++) {
        ok = ok && take_file(path, files[i]->d_name, unit.stream, digest, error);
        free(files[i]);
    }
    free((void *)files);
    ok = ok && vk_file_commit(&unit, error);
    vk_file_discard(&unit);
    return ok;
}

bool vk_design_translate(const vk_sources *sources, const vk_bench *bench, const char *folder,
                         vk_digest *digest, vk_error *error)
{
    for (int source = 0; source < VK_SOURCE_COUNT; source++)
        if (uses(bench, source) &&
            !vk_content_save(folder, basename(paths[source]), sources->contents[source].bytes,
                             sources->contents[source].size, error))
            return false;
    return (!bench->netlist ||
            (bench->master ? synthesize_master : synthesize)(bench, folder, error)) &&
           verilate(bench, folder, error) && write_unit(folder, digest, error);
}
