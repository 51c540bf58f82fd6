/* Every tool runs in its entry's folder on copies with plain names, and Verilator's make is not
 * used. So what is built is what was checksummed, and a space in a path does no harm. */
#include "run/build.h"

#include "base/text.h"
#include "base/version.h"
#include "home/home.h"
#include "run/pool.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_SOURCE = 256 << 20 };

#define COMPILER_FLAGS                                                                             \
    "-std=gnu++20", "-w", "-fcf-protection=none", "-fno-stack-protector", "-DVL_TIME_CONTEXT",     \
        "-DVM_COVERAGE=0", "-DVM_SC=0", "-DVM_TRACE=0"
/* Verilator 5.006 keeps its triggers in arrays of bool. Unrolled and not vectorised, the loops over
 * them take half the time. */
#define FAST_FLAGS "-O2", "-fpeel-loops", "-fno-tree-vectorize"
#define VERILATOR_FLAGS                                                                            \
    "--cc", "--exe", "--main", "--timing", "-O3", "--x-assign", "0", "--x-initial", "0",           \
        "--timescale", "1ps/1ps", "--converge-limit", "10000", "-Wno-fatal", "-Wno-lint",          \
        "-Wno-style", "-Werror-USERERROR", "-DNO_ICE40_DEFAULT_ASSIGNMENTS", "--top-module",       \
        "vk_bench", "--Mdir", "obj"
#define SYNTHESIS                                                                                  \
    "synth_ice40 -top %s; splitnets; opt_clean -purge; write_verilog -noattr netlist.v"

static const char RUNTIME[] = "#include \"verilated.cpp\"\n#include \"verilated_dpi.cpp\"\n"
                              "#include \"verilated_threads.cpp\"\n"
                              "#include \"verilated_timing.cpp\"\n";
static const char HEADER[] = "#include \"verilated.h\"\n#include \"verilated_dpi.h\"\n"
                             "#include \"verilated_timing.h\"\n";

/* A master's own index is its vk_host. */
enum { BENCH = VK_HOST_CONTROLLER + 1, CELLS, LIBRARY, SOURCE_COUNT };

static const char *const source_names[SOURCE_COUNT] = {
    [VK_HOST_I2C] = "vk_i2c_master.sv",
    [VK_HOST_3WIRE] = "vk_3wire_master.sv",
    [VK_HOST_CONTROLLER] = "vk_lcd_controller.sv",
    [BENCH] = "vk_bench.sv",
    [CELLS] = "cells_sim.v",
    [LIBRARY] = "libvksim-bench.a",
};

typedef struct {
    const vk_tools *tools;
    const char *cache;
    char include[VK_PATH_MAX], include_dpi[VK_PATH_MAX];
    vk_content sources[SOURCE_COUNT];
    vk_digest digests[SOURCE_COUNT];
    vk_cache_entry runtime, header;
    const vk_bench **missing;
} workshop;

typedef struct {
    const workshop *shop;
    const vk_bench *bench;
} task;

const char *vk_design_module(const vk_design *design)
{
    static const char *const modules[] = {"vk_i2c_master", "vk_3wire_master", "vk_lcd_controller"};
    return modules[design->host];
}

static bool uses(const vk_bench *bench, int source)
{
    vk_host host = bench->design.host;
    if (source <= VK_HOST_CONTROLLER)
        return source == (int)host || host == VK_HOST_CONTROLLER;
    return source == BENCH || (source == CELLS && bench->netlist);
}

static bool copy_source(const workshop *shop, int source, const char *folder, vk_error *error)
{
    const vk_content *content = &shop->sources[source];
    return vk_content_save(folder, source_names[source], content->bytes, content->size, error);
}

static void remove_from(const char *folder, const char *name)
{
    char path[VK_PATH_MAX];
    vk_print(path, sizeof path, "%s/%s", folder, name);
    vk_cache_remove(path);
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

static bool synthesize(const vk_bench *bench, const char *folder, vk_error *error)
{
    const vk_design *design = &bench->design;
    char script[2048] = "read_verilog -sv -defer";
    for (int source = 0; source <= VK_HOST_CONTROLLER; source++)
        if (uses(bench, source))
            vk_append(script, sizeof script, " %s", source_names[source]);
    vk_append(script, sizeof script, "; chparam");
    if (design->part[0])
        vk_append(script, sizeof script, " -set PART \"%s\"", design->part);
    for (size_t i = 0; i < design->count; i++)
        vk_append(script, sizeof script, " -set %s %d", design->parameters[i].name,
                  design->parameters[i].value);
    vk_append(script, sizeof script, " %s; " SYNTHESIS, vk_design_module(design),
              vk_design_module(design));
    return vk_tool_run(folder, (const char *const[]){"yosys", "-q", "-p", script, NULL}, error);
}

static bool verilate(const vk_bench *bench, const char *folder, vk_error *error)
{
    static const char *const hosts[] = {"VK_I2C", "VK_3WIRE", "VK_CONTROLLER"};
    char defines[1024];
    vk_print(defines, sizeof defines, "`define %s\n`define VK_PARAMETERS ",
             hosts[bench->design.host]);
    if (!bench->netlist)
        list_parameters(&bench->design, defines, sizeof defines);
    vk_append(defines, sizeof defines, "\n");
    const char *const rtl[] = {"verilator", VERILATOR_FLAGS, "defines.sv", "vk_bench.sv", NULL};
    const char *const netlist[] = {
        "verilator", VERILATOR_FLAGS, "defines.sv", "vk_bench.sv", "netlist.v",
        "-v",        "cells_sim.v",   NULL};
    return vk_content_save(folder, "defines.sv", defines, strlen(defines), error) &&
           vk_tool_run(folder, bench->netlist ? netlist : rtl, error);
}

static int is_cpp(const struct dirent *file)
{
    const char *dot = strrchr(file->d_name, '.');
    return dot && strcmp(dot, ".cpp") == 0;
}

/* One unit, so that Verilator's headers are read once and all of a clock can be inlined. */
static bool write_unit(const char *folder, vk_error *error)
{
    char path[VK_PATH_MAX];
    vk_file unit;
    if (!vk_path_join(path, folder, "obj", error) || !vk_file_create(&unit, path, "unit.cc", error))
        return false;
    struct dirent **files = NULL;
    int count = scandir(path, &files, is_cpp, alphasort);
    for (int i = 0; i < count; i++) {
        fprintf(unit.stream, "#include \"%s\"\n", files[i]->d_name);
        free(files[i]);
    }
    free(files);
    return vk_file_commit(&unit, error);
}

static bool build_object(const void *context, const char *folder, vk_error *error)
{
    const workshop *shop = ((const task *)context)->shop;
    const vk_bench *bench = ((const task *)context)->bench;
    for (int source = 0; source < SOURCE_COUNT; source++)
        if (uses(bench, source) && !copy_source(shop, source, folder, error))
            return false;
    char header[VK_PATH_MAX];
    vk_print(header, sizeof header, "../%s/verilator.h", shop->header.name);
    const char *const compile[] = {"g++",
                                   COMPILER_FLAGS,
                                   FAST_FLAGS,
                                   shop->include,
                                   shop->include_dpi,
                                   "-fwhole-program",
                                   "-include",
                                   header,
                                   "-c",
                                   "obj/unit.cc",
                                   "-o",
                                   "design.o",
                                   NULL};
    bool ok = (!bench->netlist || synthesize(bench, folder, error)) &&
              verilate(bench, folder, error) && write_unit(folder, error) &&
              vk_tool_run(folder, compile, error);
    remove_from(folder, "obj");
    remove_from(folder, source_names[CELLS]);
    return ok;
}

static bool build_program(const void *context, const char *folder, vk_error *error)
{
    const workshop *shop = ((const task *)context)->shop;
    char object[VK_PATH_MAX], runtime[VK_PATH_MAX];
    vk_cache_path("..", &((const task *)context)->bench->object, object);
    vk_cache_path("..", &shop->runtime, runtime);
    const char *const link[] = {"g++",       "-s",    object, runtime,    source_names[LIBRARY],
                                "-ljansson", "-lz",   "-lm",  "-pthread", "-latomic",
                                "-o",        "bench", NULL};
    if (!copy_source(shop, LIBRARY, folder, error))
        return false;
    bool ok = vk_tool_run(folder, link, error);
    if (!ok && strstr(error->text, "cannot find -l"))
        vk_append(error->text, sizeof error->text,
                  "\nA bench needs the Debian packages libjansson-dev and zlib1g-dev.");
    remove_from(folder, source_names[LIBRARY]);
    return ok;
}

/* A bench spends next to no time in the runtime, so it is compiled for a quick build. */
static bool build_runtime(const void *context, const char *folder, vk_error *error)
{
    const workshop *shop = context;
    const char *const compile[] = {"g++", COMPILER_FLAGS, "-O0", shop->include, shop->include_dpi,
                                   "-c",  "runtime.cc",   NULL};
    return vk_content_save(folder, "runtime.cc", RUNTIME, strlen(RUNTIME), error) &&
           vk_tool_run(folder, compile, error);
}

static bool build_header(const void *context, const char *folder, vk_error *error)
{
    const workshop *shop = context;
    const char *const compile[] = {"g++",         COMPILER_FLAGS,    FAST_FLAGS,
                                   shop->include, shop->include_dpi, "-x",
                                   "c++-header",  "verilator.h",     NULL};
    return vk_content_save(folder, "verilator.h", HEADER, strlen(HEADER), error) &&
           vk_tool_run(folder, compile, error);
}

static int job_status(bool ok, const vk_error *error)
{
    if (!ok)
        fputs(error->text, stderr);
    return !ok;
}

static int shared_job(void *context, size_t index)
{
    const workshop *shop = context;
    vk_error error;
    return job_status(index == 0
                          ? vk_cache_fill(shop->cache, &shop->runtime, build_runtime, shop, &error)
                          : vk_cache_fill(shop->cache, &shop->header, build_header, shop, &error),
                      &error);
}

static const char *shared_name(void *context, size_t index)
{
    (void)context;
    return index == 0 ? "Verilator's runtime" : "Verilator's headers";
}

static bool shared_done(void *context, size_t index, int status, const char *output,
                        vk_error *error)
{
    return status == 0 ||
           vk_fail(error, "cannot compile %s: %s", shared_name(context, index), output);
}

static int bench_job(void *context, size_t index)
{
    const workshop *shop = context;
    task own = {shop, shop->missing[index]};
    vk_error error;
    return job_status(
        vk_cache_fill(shop->cache, &own.bench->object, build_object, &own, &error) &&
            vk_cache_fill(shop->cache, &own.bench->program, build_program, &own, &error),
        &error);
}

static const char *bench_name(void *context, size_t index)
{
    return ((const workshop *)context)->missing[index]->name;
}

static bool bench_done(void *context, size_t index, int status, const char *output, vk_error *error)
{
    return status == 0 ||
           vk_fail(error, "cannot build the bench for %s: %s", bench_name(context, index), output);
}

static bool load_source(workshop *shop, int source, vk_error *error)
{
    char home[VK_PATH_MAX], path[VK_PATH_MAX];
    if (!vk_home_path(source == LIBRARY ? VK_HOME_LIB : VK_HOME_DATA, home, error))
        return false;
    vk_print(path, sizeof path, "%s/%s%s", home,
             source == LIBRARY ? ""
             : source == BENCH ? "sim/bench/"
                               : "rtl/",
             source_names[source]);
    vk_content *content = &shop->sources[source];
    if (!vk_content_load(content, source == CELLS ? shop->tools->ice40_cells : path, MAX_SOURCE,
                         error))
        return false;
    shop->digests[source] = vk_digest_of(content->bytes, content->size);
    return true;
}

static vk_digest with_words(vk_digest digest, const char *const *words)
{
    for (; *words; words++)
        digest = vk_digest_with(digest, *words);
    return digest;
}

static void name_bench(const workshop *shop, vk_bench *bench)
{
    char parameters[1024] = "";
    list_parameters(&bench->design, parameters, sizeof parameters);
    vk_digest digest =
        with_words((vk_digest){0},
                   (const char *const[]){
                       shop->header.name, VERILATOR_FLAGS, vk_design_module(&bench->design),
                       parameters, bench->netlist ? shop->tools->yosys : NULL, SYNTHESIS, NULL});
    for (int source = 0; source < SOURCE_COUNT; source++)
        if (uses(bench, source))
            digest = vk_digest_with(digest, shop->digests[source].hex);
    bench->object = vk_cache_name("design", digest, "design.o");
    bench->program =
        vk_cache_name("bench", vk_digest_with(digest, shop->digests[LIBRARY].hex), "bench");
}

static bool open_workshop(workshop *shop, vk_error *error)
{
    const vk_tools *tools = shop->tools;
    vk_print(shop->include, VK_PATH_MAX, "-I%s/include", tools->verilator_root);
    vk_print(shop->include_dpi, VK_PATH_MAX, "%s/vltstd", shop->include);
    vk_digest digest = with_words((vk_digest){0},
                                  (const char *const[]){tools->verilator, tools->verilator_root,
                                                        tools->compiler, COMPILER_FLAGS, FAST_FLAGS,
                                                        VK_VERSION, RUNTIME, HEADER, NULL});
    shop->runtime = vk_cache_name("runtime", digest, "runtime.o");
    shop->header = vk_cache_name("header", digest, "verilator.h.gch");
    for (int source = 0; source < SOURCE_COUNT; source++)
        if ((source != CELLS || tools->yosys[0]) && !load_source(shop, source, error))
            return false;
    return true;
}

static bool build_missing(workshop *shop, vk_bench *benches, size_t count, int jobs,
                          vk_error *error)
{
    size_t missing = 0;
    for (size_t i = 0; i < count; i++) {
        name_bench(shop, &benches[i]);
        if (!vk_cache_has(shop->cache, &benches[i].program))
            shop->missing[missing++] = &benches[i];
        vk_cache_touch(shop->cache, &benches[i].object);
        vk_cache_touch(shop->cache, &benches[i].program);
    }
    vk_cache_touch(shop->cache, &shop->header);
    vk_cache_touch(shop->cache, &shop->runtime);
    vk_pool shared = {"compiling", 2, jobs, shop, shared_job, shared_name, shared_done};
    vk_pool own = {
        "building the bench for", missing, jobs, shop, bench_job, bench_name, bench_done};
    return missing == 0 || (vk_pool_run(&shared, error) && vk_pool_run(&own, error));
}

bool vk_build_benches(const vk_tools *tools, vk_bench *benches, size_t count, int jobs,
                      const char *cache, vk_error *error)
{
    workshop shop = {.tools = tools, .cache = cache};
    shop.missing = calloc(count + 1, sizeof(const vk_bench *));
    bool ok = (shop.missing || vk_fail(error, "out of memory")) && open_workshop(&shop, error) &&
              build_missing(&shop, benches, count, jobs, error);
    for (int source = 0; source < SOURCE_COUNT; source++)
        free(shop.sources[source].bytes);
    free(shop.missing);
    return ok;
}
