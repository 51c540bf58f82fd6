/* vksim flags: what a simulator needs to build a user's testbench with the chips' modules. */
#include "build/vhdl.h"
#include "cli/cli.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Verilator's make refuses a folder with a space in its path. A link named obj_dir moves the build
 * and leaves the program where the user looks for it. */
static bool move_the_build(vk_error *error)
{
    char here[VK_PATH_MAX], folder[VK_PATH_MAX], build[VK_PATH_MAX];
    if (!getcwd(here, sizeof here) || !strpbrk(here, " \t\n"))
        return true;
    if (!vk_plain_folder_for(here, folder, error) ||
        !vk_path_join(build, folder, "obj_dir", error) || !vk_make_folder(build, error))
        return false;
    fputs("vksim: Verilator's make cannot build in a folder whose path has a space, ", stderr);
    struct stat info;
    if (symlink(build, "obj_dir") == 0)
        fprintf(stderr, "so obj_dir is now a link to %s.\n", build);
    else if (errno != EEXIST)
        fprintf(stderr, "so add --Mdir %s.\n", build);
    else if (lstat("obj_dir", &info) == 0 && S_ISLNK(info.st_mode) && access("obj_dir", W_OK) == 0)
        fputs("so it builds where the link obj_dir leads.\n", stderr);
    else
        fprintf(stderr, "so remove obj_dir and try again, or add --Mdir %s.\n", build);
    return true;
}

typedef struct {
    char data[VK_PATH_MAX], lib[VK_PATH_MAX], library[VK_PATH_MAX];
} places;

static bool find_places(places *found, const char *library, vk_error *error)
{
    return vk_plain_home(VK_HOME_DATA, found->data, error) &&
           vk_plain_home(VK_HOME_LIB, found->lib, error) &&
           vk_path_join(found->library, found->lib, library, error) &&
           (access(found->library, R_OK) == 0 ||
            vk_fail(error, "%s: %s; 'make' builds it", found->library, strerror(errno)));
}

static bool print_for_verilator(bool with_rtl, vk_error *error)
{
    places found;
    if (!find_places(&found, "libvksim.a", error) || !move_the_build(error))
        return false;
    /* Verilator looks in a -y folder before the current one, so rtl/ is only there on request: it
     * would silently stand in for a user's own copy of a master. */
    if (with_rtl)
        printf("-y %s/rtl ", found.data);
    /* g++ 14 warns of the code that Verilator makes for a fork. */
    printf("-CFLAGS -Wno-subobject-linkage ");
    /* The extension keeps these files SystemVerilog under a --default-language. */
    printf("+1800-2017ext+sv -y %s/dpi/sv -LDFLAGS %s -LDFLAGS -ljansson -LDFLAGS -lz\n",
           found.data, found.library);
    return true;
}

/* The path of the VPI module goes into iverilog's output, so vvp needs no flag. */
static bool print_for_icarus(bool with_rtl, vk_error *error)
{
    places found;
    if (!find_places(&found, "vksim.vpi", error))
        return false;
    if (with_rtl)
        printf("-y %s/rtl ", found.data);
    printf("-Y .sv -y %s/dpi/sv -I %s/dpi/sv -L %s -m vksim\n", found.data, found.data, found.lib);
    return true;
}

static bool print_for_ghdl(bool with_rtl, vk_error *error)
{
    places found;
    char folder[VK_PATH_MAX];
    if (with_rtl)
        return vk_fail(error, "--rtl is not for GHDL: vksim's masters are SystemVerilog");
    if (!find_places(&found, "libvksim-ghdl.so", error) ||
        !vk_vhdl_library(found.data, found.library, folder, error))
        return false;
    printf("-P%s\n", folder);
    return true;
}

vk_exit vk_cmd_flags(int argc, const char **argv, vk_error *error)
{
    int with_rtl = 0, icarus = 0, ghdl = 0;
    const struct poptOption options[] = {
        {"rtl", 0, POPT_ARG_NONE, &with_rtl, 0, "find vksim's masters and controller too", NULL},
        {"icarus", 0, POPT_ARG_NONE, &icarus, 0, "for Icarus Verilog, in place of Verilator", NULL},
        {"ghdl", 0, POPT_ARG_NONE, &ghdl, 0, "for GHDL, in place of Verilator", NULL},
        POPT_TABLEEND,
    };
    const char *usage =
        "[OPTION...]\nPrints what a simulator needs to find the chips' modules and the library:\n"
        "  verilator --binary --timing $(vksim flags) my_tb.sv\n"
        "  iverilog -g2012 $(vksim flags --icarus) my_tb.v -o my_tb && vvp my_tb\n"
        "  ghdl -c --std=08 $(vksim flags --ghdl) my_tb.vhd -r my_tb\n";
    const char **extra;
    if (!vk_cli_read(argc, argv, options, usage, &extra, error))
        return VK_EXIT_BAD_INPUT;
    bool done = *extra           ? vk_fail(error, "flags takes no argument, but got %s", *extra)
                : icarus && ghdl ? vk_fail(error, "give --icarus or --ghdl, not both")
                : icarus         ? print_for_icarus(with_rtl, error)
                : ghdl           ? print_for_ghdl(with_rtl, error)
                                 : print_for_verilator(with_rtl, error);
    return done ? VK_EXIT_PASS : VK_EXIT_BAD_INPUT;
}
