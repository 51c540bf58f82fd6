/* An installed vksim, and the examples as its users run them. */
#include "support/testbenches.h"

#include <stdlib.h>

/* Puts the installed command first, and the examples into scratch("my work"). */
static void move_in(const char *prefix)
{
    build_quickly();
    setenv("PATH", text_of("%s/bin:%s", prefix, getenv("PATH")), 1);
    setenv("PKG_CONFIG_PATH", text_of("%s/lib/pkgconfig", prefix), 1);
    setenv("XDG_CACHE_HOME", scratch("my cache"), 1);
    unsetenv("VKSIM_CACHE");
    assert_status(
        RUN("cp", "-r", text_of("%s/share/doc/vksim/examples", prefix), scratch("my work")), 0);
}

static void assert_a_vector_runs(const char *prefix)
{
    static const char line[] = "set -- \"$1\"/share/vksim/vectors/vk1024b/*.vec\n"
                               "vksim run \"$1\" --out rtl\n"
                               "vksim run \"$1\" --netlist --out netlist\n"
                               "ls rtl/*/report.json netlist/*.netlist/report.json";
    assert_status(SHELL_IN(scratch("my work"), line, prefix), 0);
    cr_assert(exists(scratch("my cache/vksim")));
}

static void assert_the_testbench_runs(const char *options, int status)
{
    const char *folder = scratch("my work/testbench");
    outcome built = SHELL_IN(
        folder, "verilator --binary --timing -Wall $(vksim flags) my_tb.sv thermometer.sv $1",
        options);
    assert_status(built, 0);
    assert_contains(built.err, "cannot build in a folder whose path has a space");
    assert_status(RUN_IN(folder, "obj_dir/Vmy_tb"), status);
    json_t *chip = chip_in("my work/testbench/vksim-out", 0);
    assert_check(chip, "t_LOW", status ? "fail" : "pass");
    assert_check(chip, "lcd_on_rms", "pass");
}

/* The commands in an example's heading, which follow a "$ ". */
static void assert_the_example_runs(const char *folder, const char *file)
{
    outcome run = SHELL_IN(scratch(text_of("my work/%s", folder)),
                           "sed -n 's/^[-/]* *[$] //p' \"$1\" | sh -e", file);
    assert_status(run, 0);
    assert_check(chip_in(text_of("my work/%s/vksim-out", folder), 0), "lcd_on_rms", "pass");
}

/* pkg-config escapes a space for the shell, so its output goes through eval, as in a Makefile. */
static void assert_the_firmware_runs(const char *compile)
{
    const char *folder = scratch("my work/firmware");
    assert_status(SHELL_IN(folder, text_of("eval \"%s -Wall -Werror -o test_lcd\"", compile)), 0);
    assert_status(RUN_IN(folder, "./test_lcd", "4000"), 0);
    outcome fast = RUN_IN(folder, "./test_lcd", "125");
    assert_status(fast, 1);
    assert_contains(fast.out, "t_CLK_high is 125 ns");
    assert_contains(fast.out, "3340 ns or more");
}

Test(install, from_a_clone_that_is_then_deleted)
{
    if (!exists(project(".git")))
        cr_skip_test("this is no git checkout");
    const char *prefix = scratch("my tools");
    static const char install[] = "git clone -q \"file://$1\" 'a clone'\n"
                                  "make -C 'a clone' install CFLAGS=-O0 PREFIX=\"$2\"\n"
                                  "rm -rf 'a clone'";
    assert_status(SHELL_IN(scratch("."), install, project("."), prefix), 0);
    move_in(prefix);
    assert_a_vector_runs(prefix);
    assert_the_testbench_runs("", 0);
    assert_the_firmware_runs("cc test_lcd.c lcd.c $(pkg-config --cflags --libs vksim)");
    assert_the_firmware_runs("c++ -x c++ test_lcd.c lcd.c $(pkg-config --cflags --libs vksim)");
}

/* Unpacked, not installed, since a test must leave the system alone. */
Test(install, from_the_deb)
{
    outcome made = RUN("make", "-o", "all", "deb");
    assert_status(made, 0);
    const char *name = strstr(made.out, "build/");
    const char *package = text_of("%.*s", (int)strcspn(name, "\n"), name);
    assert_contains(RUN("dpkg-deb", "--field", package, "Depends").out, "libjansson4");
    assert_status(RUN("dpkg-deb", "--extract", package, scratch("my root")), 0);
    const char *prefix = scratch("my root/usr");
    cr_assert(exists(text_of("%s/share/man/man1/vksim.1.gz", prefix)));
    move_in(prefix);
    assert_a_vector_runs(prefix);
    assert_status(RUN_IN(scratch("my work/ice40"), "make", "./counter.json"), 0);
    assert_the_testbench_runs("-GPHASE_NS=625", 1);
    assert_the_example_runs("icarus", "my_tb.v");
    assert_the_example_runs("ghdl", "my_tb.vhd");
    assert_the_firmware_runs("cc -static test_lcd.c lcd.c "
                             "$(pkg-config --define-prefix --static --cflags --libs vksim)");
}

Test(install, uninstall_removes_what_was_installed_and_nothing_else)
{
    const char *destdir = text_of("DESTDIR=%s", scratch("it's staged"));
    assert_status(RUN("make", "-o", "all", "install", destdir, "PREFIX=/opt/lcd"), 0);
    assert_contains(read_file(scratch("it's staged/opt/lcd/lib/pkgconfig/vksim.pc")),
                    "prefix=/opt/lcd\n");
    write_scratch("it's staged/opt/lcd/share/vksim/panels/mine.panel", "");
    assert_status(RUN("make", "uninstall", destdir, "PREFIX=/opt/lcd"), 0);
    cr_assert_str_eq(RUN_IN(scratch("it's staged"), "find", ".", "!", "-type", "d").out,
                     "./opt/lcd/share/vksim/panels/mine.panel\n");
    assert_contains(RUN("make", "uninstall", destdir).err, "is not installed");
}

/* The lines that build and simulate, taken from each job; the rest is the CI service's. */
Test(install, the_ci_jobs_write_the_junit_file_that_they_publish)
{
    static const char job[] =
        "rm -rf lcd-report\n"
        "sed -n 's/^ *\\(- \\)\\{0,1\\}\\(run: \\)\\{0,1\\}\\(verilator\\|obj_dir\\|cat\\)/\\3/p' "
        "\"$1\" | GITHUB_STEP_SUMMARY=summary sh -e\n"
        "cat \"$(sed -n 's/^ *\\(junit\\|report_paths\\): //p' \"$1\")\"";
    build_quickly();
    setenv("PATH", text_of("%s:%s", project("build"), getenv("PATH")), 1);
    assert_status(RUN("cp", "-r", "docs/examples/testbench", scratch("job")), 0);
    for (int gitlab = 0; gitlab < 2; gitlab++) {
        const char *file = text_of("docs/examples/ci/%s.yml", gitlab ? "gitlab" : "github");
        outcome run = SHELL_IN(scratch("job"), job, project(file));
        assert_status(run, 0);
        assert_contains(run.out, "<testcase ");
    }
    assert_contains(read_file(scratch("job/summary")), "t_LOW");
}
