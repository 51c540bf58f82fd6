/* A build whose Verilator has no include/gtkwave, against this one. */
#include "support/runs.h"
#include "support/testbenches.h"

#include <stdlib.h>
#include <sys/stat.h>

static const char *build_without_fstapi(void)
{
    static const char build[] =
        "cp -r \"$(verilator --getenv VERILATOR_ROOT)/include\" \"$1/include\"\n"
        "rm -rf \"$1/include/gtkwave\"\n"
        "make BUILD=\"$1/build\" VERILATOR_INCLUDE=\"$1/include\" CFLAGS=-O0 \"$1/build/vksim\"";
    const char *folder = scratch("other") + strlen(project(""));
    mkdir(scratch("other"), 0777);
    outcome built = SHELL_IN(NULL, build, folder);
    assert_status(built, 0);
    assert_contains(built.out, "dpi/fst/*.c");
    return scratch("other/build/vksim");
}

/* A line for each change, with its time. */
static const char *changes_in(const char *fst)
{
    return SHELL_IN(scratch("."), "fst2vcd \"$1\" | awk '/^#/ { at = $0 } { print at, $0 }' | sort",
                    fst)
        .out;
}

static const char *joined_by(const char *vksim, const char *name)
{
    const char *copy = scratch(name);
    chmod(write_scratch("bin/gtkwave", "#!/bin/sh\ncp waves.fst \"$COPY\"; cat waves.gtkw"), 0755);
    outcome shown = RUN_IN(scratch("."), "env", "DISPLAY=none", text_of("COPY=%s", copy),
                           text_of("PATH=%s:%s", scratch("bin"), getenv("PATH")), vksim, "view",
                           "ours", "--with", "design.vcd");
    assert_status(shown, 0);
    assert_contains(shown.out, "\ntb.state[1:0]\n");
    return changes_in(copy);
}

Test(converters, read_and_write_the_same_waves_as_fstapi)
{
    const char *vksim = build_without_fstapi();
    write_scratch("v.vec", "timing t_LOW=1250ns t_HIGH=1250ns\n" VKL128_ON "wait 30ms");
    assert_status(HERE("run", "v.vec", "--waves"), 1);
#define CHECK "check", "vksim-out/v/waves.fst", "--part=vkl128", "--waves", "--out"
    assert_status(HERE(CHECK, "ours"), 1);
    for (int again = 0; again < 2; again++)
        assert_status(RUN_IN(scratch("."), vksim, CHECK, "theirs"), 1);
    assert_check(chip_in("theirs", 0), "t_LOW", "fail");
    cr_assert_str_eq(read_file(scratch("theirs/report.json")),
                     read_file(scratch("ours/report.json")));
    const char *changes = changes_in("theirs/waves.fst");
    assert_contains(changes, "st_LOW ");
    cr_assert_str_eq(changes, changes_in("ours/waves.fst"));

    write_scratch("design.vcd", "$timescale 1us $end\n$scope module tb $end\n"
                                "$var wire 2 ! state [1:0] $end\n$upscope $end\n"
                                "$enddefinitions $end\n#0\nb00 !\n#7\nb1x !\n#9\n");
    changes = joined_by(vksim, "theirs.fst");
    assert_contains(changes, "#7000000 b1x ");
    cr_assert_str_eq(changes, joined_by(project("build/vksim"), "ours.fst"));

    outcome bare = RUN_IN(scratch("."), "env", "PATH=/absent", vksim, CHECK, "bare");
    assert_status(bare, 2);
    assert_contains(bare.err, "Debian package gtkwave");
}
