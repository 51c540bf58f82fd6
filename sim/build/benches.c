/* Verilator's make is not used, since it cannot take a path with a space. */
#include "build/benches.h"

#include "base/version.h"
#include "build/diagnosis.h"
#include "home/home.h"
#include "pool/pool.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MAX_LIBRARY = 256 << 20 };

#define LIBRARY "libvksim-bench.a"
#define COMPILER_FLAGS                                                                             \
    "-std=gnu++20", "-w", "-fcf-protection=none", "-fno-stack-protector", "-DVL_TIME_CONTEXT",     \
        "-DVM_COVERAGE=0", "-DVM_SC=0", "-DVM_TRACE=1"
/* Verilator 5.006 keeps its triggers in arrays of bool. Unrolled and not vectorised, the loops over
 * them take half the time. */
#define FAST_FLAGS "-O2", "-fpeel-loops", "-fno-tree-vectorize"

/* What all benches share. */
enum { RUNTIME, HEADER, TRACER, SHARED_COUNT };

static const struct {
    const char *title, *kind, *file, *product;
    const char *flags[6];
    const char *text;
} shared[SHARED_COUNT] = {
    /* A bench spends next to no time in here, so it is compiled for a quick build. What a design
     * writes to standard error goes into bench.log with the rest. */
    [RUNTIME] = {"Verilator's runtime",
                 "runtime",
                 "runtime.cc",
                 "runtime.o",
                 {"-O0", "-c"},
                 "#include <cstdio>\n#undef stderr\n#define stderr stdout\n"
                 "#include \"verilated.cpp\"\n#include \"verilated_dpi.cpp\"\n"
                 "#include \"verilated_threads.cpp\"\n"},
    /* The scheduler is inlined into each bench. GCC would take main's loop for cold too, since it
     * follows cold calls. */
    [HEADER] = {"Verilator's headers",
                "header",
                "verilator.h",
                "verilator.h.gch",
                {FAST_FLAGS, "-x", "c++-header"},
                "#include \"verilated.h\"\n#include \"verilated_dpi.h\"\n"
                "#include \"verilated_timing.cpp\"\n#undef VL_ATTR_COLD\n"
                "#define VL_ATTR_COLD __attribute__((optimize(0)))\n"},
    [TRACER] = {"Verilator's tracer",
                "runtime",
                "tracer.cc",
                "tracer.o",
                {"-O1", "-c"},
                "#include \"verilated_fst_c.cpp\"\n"},
};

typedef struct {
    const vk_tools *tools;
    const char *cache;
    vk_path include, include_dpi;
    vk_sources sources;
    vk_content library;
    vk_digest library_digest;
    vk_cache_entry shared[SHARED_COUNT];
    vk_bench **missing;
} workshop;

typedef struct {
    const workshop *shop;
    size_t index; /* of what is shared */
    const vk_bench *bench;
    char translated[VK_PATH_MAX]; /* the folder with its C++ */
} task;

static bool build_shared(const void *context, const char *folder, vk_error *error)
{
    const task *own = context;
    const char *text = shared[own->index].text, *file = shared[own->index].file;
    if (!vk_content_save(folder, file, text, strlen(text), error))
        return false;
    vk_arguments compile = {0};
    vk_arguments_add_all(&compile, VK_LIST("g++", COMPILER_FLAGS, own->shop->include.text,
                                           own->shop->include_dpi.text));
    vk_arguments_add_all(&compile, shared[own->index].flags);
    vk_arguments_add(&compile, "%s", file);
    return vk_arguments_run(&compile, folder, NULL, error);
}

static bool build_object(const void *context, const char *folder, vk_error *error)
{
    const task *own = context;
    const workshop *shop = own->shop;
    vk_path header = vk_path_of("../%s/verilator.h", shop->shared[HEADER].name);
    vk_path unit = vk_path_of("../%s/unit.cc", basename(own->translated));
    return vk_tool_run(folder,
                       VK_LIST("g++", COMPILER_FLAGS, FAST_FLAGS, shop->include.text,
                               shop->include_dpi.text, "-fwhole-program", "-include", header.text,
                               "-c", unit.text, "-o", "design.o"),
                       error);
}

/* A Verilator without GTKWave's code has a writer of its own, which packs with LZ4. */
static bool build_program(const void *context, const char *folder, vk_error *error)
{
    const task *own = context;
    const workshop *shop = own->shop;
    if (!vk_content_save(folder, LIBRARY, shop->library.bytes, shop->library.size, error))
        return false;
    vk_arguments link = {0};
    vk_arguments_add_all(&link, VK_LIST("g++", "-s", "-o", "bench",
                                        vk_cache_path("..", &own->bench->object).text,
                                        vk_cache_path("..", &shop->shared[RUNTIME]).text));
    if (own->bench->waves)
        vk_arguments_add(&link, "%s", vk_cache_path("..", &shop->shared[TRACER]).text);
    if (own->bench->waves &&
        access(vk_path_in(shop->tools->verilator_root, "include/gtkwave").text, F_OK) != 0)
        vk_arguments_add(&link, "-llz4");
    vk_arguments_add_all(&link,
                         VK_LIST(LIBRARY, "-ljansson", "-lz", "-lm", "-pthread", "-latomic"));
    bool ok = vk_arguments_run(&link, folder, NULL, error);
    if (!ok && strstr(error->text, "cannot find -l"))
        vk_append(error->text, sizeof error->text,
                  "\nA bench needs the Debian packages libjansson-dev and zlib1g-dev.");
    unlink(vk_path_in(folder, LIBRARY).text);
    return ok;
}

static bool shared_job(void *context, size_t index, vk_error *error)
{
    const workshop *shop = context;
    return vk_cache_fill(shop->cache, &shop->shared[index], build_shared,
                         &(task){.shop = shop, .index = index}, error);
}

static const char *shared_name(void *context, size_t index)
{
    (void)context;
    return shared[index].title;
}

static bool shared_done(void *context, size_t index, int status, const char *output,
                        vk_error *error)
{
    return status == 0 ||
           vk_fail(error, "cannot compile %s: %s%s", shared_name(context, index), output,
                   strstr(output, "lz4.h") ? "\nIt needs the Debian package liblz4-dev." : "");
}

static void name_bench(const workshop *shop, vk_bench *bench, vk_digest design)
{
    vk_digest digest = vk_digest_with(design, shop->shared[HEADER].name);
    bench->object = vk_cache_name("design", digest, "design.o");
    bench->program =
        vk_cache_name("bench", vk_digest_with(digest, shop->library_digest.hex), "bench");
    vk_cache_touch(shop->cache, &bench->object);
    vk_cache_touch(shop->cache, &bench->program);
}

/* A user's master may depend on more than its sources, as on GHDL's release or a memory's file. So
 * it is translated for every run, and is known to the cache by the C++ that comes of it. The job
 * prints that digest. */
static bool bench_job(void *context, size_t index, vk_error *error)
{
    const workshop *shop = context;
    vk_bench *bench = shop->missing[index];
    task own = {.shop = shop, .bench = bench};
    vk_digest code = {0};
    bool ok = (!bench->master && vk_cache_has(shop->cache, &bench->object)) ||
              (vk_cache_scratch(shop->cache, own.translated, error) &&
               vk_design_translate(&shop->sources, bench, own.translated, &code, error));
    if (ok && bench->master)
        name_bench(shop, bench, code);
    ok = ok && vk_cache_fill(shop->cache, &bench->object, build_object, &own, error) &&
         vk_cache_fill(shop->cache, &bench->program, build_program, &own, error);
    vk_cache_remove(own.translated);
    if (!ok && bench->master)
        vk_master_diagnose(bench->master, error);
    if (ok)
        fputs(code.hex, stdout);
    return ok;
}

static const char *bench_name(void *context, size_t index)
{
    return ((const workshop *)context)->missing[index]->name;
}

static bool bench_done(void *context, size_t index, int status, const char *output, vk_error *error)
{
    const workshop *shop = context;
    vk_digest code = {0};
    vk_print(code.hex, sizeof code.hex, "%s", output);
    if (status == 0 && shop->missing[index]->master)
        name_bench(shop, shop->missing[index], code);
    return status == 0 ||
           vk_fail(error, "cannot build the bench for %s: %s", bench_name(context, index), output);
}

static bool open_workshop(workshop *shop, vk_error *error)
{
    const vk_tools *tools = shop->tools;
    char path[VK_PATH_MAX];
    shop->include = vk_path_of("-I%s/include", tools->verilator_root);
    shop->include_dpi = vk_path_of("%s/vltstd", shop->include.text);
    vk_digest digest =
        vk_digest_with_all((vk_digest){0}, VK_LIST(tools->verilator, tools->verilator_root,
                                                   tools->compiler, COMPILER_FLAGS, VK_VERSION));
    for (size_t i = 0; i < SHARED_COUNT; i++) {
        digest = vk_digest_with(vk_digest_with_all(digest, shared[i].flags), shared[i].text);
        shop->shared[i] = vk_cache_name(shared[i].kind, digest, shared[i].product);
    }
    if (!vk_home_path(VK_HOME_LIB, path, error) ||
        !vk_content_load(&shop->library, path, LIBRARY, MAX_LIBRARY, error))
        return false;
    shop->library_digest = vk_digest_with(vk_digest_of(shop->library.bytes, shop->library.size),
                                          shop->shared[TRACER].name);
    return vk_sources_load(&shop->sources, tools, error);
}

static bool build_missing(workshop *shop, vk_bench *benches, size_t count, int jobs,
                          vk_error *error)
{
    size_t missing = 0, shared_count = count && benches->waves ? SHARED_COUNT : TRACER;
    for (vk_bench *bench = benches; bench < benches + count; bench++) {
        if (!bench->master)
            name_bench(shop, bench, vk_design_digest(&shop->sources, shop->tools, bench));
        if (bench->master || !vk_cache_has(shop->cache, &bench->program))
            shop->missing[missing++] = bench;
    }
    for (size_t i = 0; i < shared_count; i++)
        vk_cache_touch(shop->cache, &shop->shared[i]);
    vk_pool first = {"compiling", shared_count, jobs,        shop,
                     shared_job,  shared_name,  shared_done, NULL};
    vk_pool own = {
        "building the bench for", missing, jobs, shop, bench_job, bench_name, bench_done, NULL};
    return missing == 0 || (vk_pool_run(&first, error) && vk_pool_run(&own, error));
}

bool vk_build_benches(const vk_tools *tools, vk_bench *benches, size_t count, int jobs,
                      const char *cache, vk_error *error)
{
    workshop shop = {.tools = tools, .cache = cache};
    shop.missing = (vk_bench **)calloc(count + 1, sizeof(vk_bench *));
    bool ok = (shop.missing || vk_fail(error, "out of memory")) && open_workshop(&shop, error) &&
              build_missing(&shop, benches, count, jobs, error);
    vk_sources_free(&shop.sources);
    free(shop.library.bytes);
    free((void *)shop.missing);
    return ok;
}
