/* The waves, in real GTKWave under Xvfb too. */
#include "support/session_host.h"

#include "waves/design_view.h"

#include <fstapi.h>
#include <math.h>
#include <stdlib.h>
#include <sys/stat.h>

#define WAVES ((vk_session_options){.folder = "out", .waves = true})

static const char script[] =
    "for {set i 0} {$i < 20} {incr i} {gtkwave::nop; after 20}\n"
    "puts \"traces=[gtkwave::getDisplayedSignals];\"\n"
    "puts \"A=[gtkwave::getNamedMarker A];B=[gtkwave::getNamedMarker B];\"\n"
    "puts \"from=[gtkwave::getWindowStartTime] to=[gtkwave::getWindowEndTime];\"\n"
    "puts \"violation=[gtkwave::getTraceValueAtMarkerFromName vksim.tb_lcd.violation];\"\n"
    "gtkwave::/File/Write_Save_File_As saved.gtkw\n"
    "gtkwave::/File/Quit\n";

/* Opens the save file alone, from another folder, after its own has been moved. */
static const char *seen_in_gtkwave(int screen, vk_time *from, vk_time *to)
{
    cr_assert_eq(rename(scratch("out"), scratch("moved é")), 0);
    outcome result = RUN_IN(scratch(""), "timeout", "60", "xvfb-run", "-n", text_of("%d", screen),
                            "-a", "-s", "-screen 0 1600x1000x24 -nolisten tcp", "gtkwave", "-S",
                            write_scratch("look.tcl", script), "moved é/waves.gtkw");
    assert_status(result, 0);
    assert_contains(result.out, "from=");
    *from = strtoll(strstr(result.out, "from=") + strlen("from="), NULL, 10);
    *to = strtoll(strstr(result.out, " to=") + strlen(" to="), NULL, 10);
    return result.out;
}

Test(gtkwave, opens_zoomed_on_the_first_violation_with_named_markers)
{
    vk_time from, to;
    vkl128_run(WAVES, VK_NS(1250), VK_EXIT_FAIL);
    const char *seen = seen_in_gtkwave(140, &from, &to);
    assert_contains(seen,
                    "traces=vksim.scl vksim.sda vksim.tb_lcd.command vksim.tb_lcd.violation "
                    "vksim.tb_lcd.state vksim.tb_lcd.COM0 vksim.tb_lcd.COM1 vksim.tb_lcd.COM2 "
                    "vksim.tb_lcd.COM3 vksim.tb_lcd.SEG0 vksim.tb_lcd.SEG1 "
                    "vksim.tb_lcd.lit_SEG0_COM0 vksim.tb_lcd.dark_SEG1_COM0 ;");
    /* START is at 2 ms and SCL falls 1 µs later. A bit takes 1250 + 1300 ns. */
    assert_contains(seen, "A=2002250000;B=2004800000;");
    assert_contains(seen, "violation=t_LOW;");
    cr_assert(from < VK_US(2001) && to > VK_NS(2002250) && to - from < VK_US(30), "%s", seen);

    const char *saved = read_file(scratch("saved.gtkw"));
    assert_contains(saved, "[markername] At_LOW\n");
    assert_contains(saved, "+{tb_lcd/state} vksim.tb_lcd.state\n");
    assert_contains(saved, "@c8420\n[color] 4\nvksim.tb_lcd.COM0\n");
}

Test(gtkwave, opens_on_the_first_transfer_when_nothing_is_wrong)
{
    vk_time from, to;
    host bus = start(WAVES);
    add_chip(&bus, config_of("vkl128", "tb.lcd"));
    add_chip(&bus, config_of("vk1024b", HOSTILE));
    light_vkl128(&bus);
    light_vk1024b(&bus);
    cr_assert_eq(finish(&bus), VK_EXIT_PASS);
    const char *seen = seen_in_gtkwave(160, &from, &to);
    assert_contains(seen, "A=-1;");
    assert_contains(seen, ".lit_SEG19_COM0 ");
    assert_contains(read_file(scratch("saved.gtkw")), "\n-" HOSTILE ": Bus\n");
    /* Three bytes of nine 3 µs bits. */
    cr_assert(from < VK_US(2000) && to > VK_US(2081) && to - from < VK_US(200), "%s", seen);
}

Test(gtkwave, markers_that_would_overprint_stand_as_one_with_all_their_names)
{
    host bus = start(WAVES);
    add_chip(&bus, config_of("vkl128", "tb.lcd"));
    bus.low = VK_NS(500);
    bus.high = VK_NS(300);
    I2C_WRITE(&bus, 0x3E, 0xC0);
    finish(&bus);
    const char *saved = file_of("out", "waves.gtkw");
    assert_contains(saved, "[markername] At_LOW, t_HIGH, f_SCL\n");
    cr_assert_eq(occurrences(saved, "t_HIGH"), 1);
}

Test(gtkwave, traces_of_one_name_get_aliases_that_differ)
{
    vk_time from, to;
    host bus = start(WAVES);
    vk_config *config = config_of("vkl128", "left");
    config->board.glass_farads = 100e-12;
    add_chip(&bus, config);
    add_chip(&bus, config_of("vk1024b", "right"));
    light_vkl128(&bus);
    finish(&bus);
    seen_in_gtkwave(220, &from, &to);
    const char *saved = read_file(scratch("saved.gtkw"));
    assert_contains(saved, "+{left/COM0} vksim.left.COM0\n");
    assert_contains(saved, "+{left/table/COM0} vksim.left.table.COM0\n");
    assert_contains(saved, "+{right/COM0} vksim.right.COM0\n");
}

Test(design_view, adds_as_many_scopes_to_a_name_as_tell_it_from_the_others)
{
    static vk_design_view view = {.state_count = 5,
                                  .states = {{"m.a.u.fsm[1:0]", "@22"},
                                             {"m.b.u.fsm[2:0]", "@22"},
                                             {"m.c.fsm", "@28"},
                                             {"m.data[3:0]", "@22"},
                                             {"m.phase", "@28"}}};
    vk_error error;
    cr_assert(vk_design_view_insert(&view, write_scratch("in", "@1000200\n-Bus\n"), scratch("to"),
                                    &error));
    const char *saved = read_file(scratch("to"));
    assert_contains(saved, "\n+{a/u/fsm[1:0]} m.a.u.fsm[1:0]\n");
    assert_contains(saved, "\n+{c/fsm} m.c.fsm\n");
    assert_contains(saved, "\n+{m/data[3:0]} m.data[3:0]\n");
    assert_contains(saved, "\nm.phase\n");
}

typedef struct {
    vk_time at;
    char value[512];
} question;

/* dpi/fst leaves VCD's r before a real. */
static void note_value(void *context, uint64_t at, fstHandle handle, const unsigned char *value)
{
    question *asked = context;
    (void)handle;
    if ((vk_time)at <= asked->at)
        snprintf(asked->value, sizeof asked->value, "%s", value + (*value == 'r'));
}

static const char *value_at(void *fst, const char *name, vk_time at)
{
    question asked = {.at = at};
    fstReaderIterateHierRewind(fst);
    fstReaderClrFacProcessMaskAll(fst);
    for (const struct fstHier *item; (item = fstReaderIterateHier(fst));)
        if (item->htyp == FST_HT_VAR && strcmp(item->u.var.name, name) == 0)
            fstReaderSetFacProcessMask(fst, item->u.var.handle);
    fstReaderIterBlocks2(fst, note_value, NULL, &asked, NULL);
    cr_assert(*asked.value, "no trace %s", name);
    return text_of("%s", asked.value);
}

Test(waves, hold_the_bus_to_the_picosecond_and_the_pixels_in_volts)
{
    vkl128_run(WAVES, VK_NS(1700) + 1, VK_EXIT_PASS);
    void *fst = fstReaderOpen(scratch("out/waves.fst"));
    cr_assert_eq(fstReaderGetTimescale(fst), -12);
    cr_assert_str_eq(value_at(fst, "scl", VK_NS(2002700)), "0");
    cr_assert_str_eq(value_at(fst, "scl", VK_NS(2002700) + 1), "1");
    int selected = 0;
    /* One frame at the 53 Hz that light_vkl128 selects. */
    for (vk_time at = VK_MS(20); at < VK_US(38850); at += VK_US(189)) {
        double lit = fabs(strtod(value_at(fst, "lit_SEG0_COM0", at), NULL));
        cr_assert(lit == 3.3 || lit == 1.1, "%g V", lit);
        selected += lit == 3.3;
    }
    cr_assert(selected >= 23 && selected <= 27, "a quarter of 100, not %d", selected);
    fstReaderClose(fst);
    const char *text = RUN("fst2vcd", scratch("out/waves.fst")).out;
    assert_contains(text, "1/4\\040duty");
}

Test(waves, of_a_sampled_capture_keep_its_sample_rate)
{
    host bus = start(WAVES);
    vk_config *config = config_of("vkl128", "lcd");
    config->sample_hz = 2e6;
    add_chip(&bus, config);
    bus.low = VK_NS(1500);
    light_vkl128(&bus);
    finish(&bus);
    outcome again =
        VKSIM("check", scratch("out/waves.fst"), "--part", "vkl128", "--out", scratch("again"));
    assert_status(again, 0);
    cr_assert_str_eq(vk_doc_text(check_of(chip_of(report_of("again"), 0), "t_LOW"), "status"),
                     "undecided");
}

/* A stand-in for GTKWave that says where and how it was started. */
static outcome view(const char *folder, const char *display)
{
    chmod(write_scratch("bin/gtkwave", "#!/bin/sh\necho \"$PWD: $*\"\n"), 0755);
    return RUN("env", "-i", text_of("PATH=%s", scratch("bin")), display, project("build/vksim"),
               "view", scratch(folder));
}

Test(view, starts_gtkwave_on_the_folders_waves)
{
    vkl128_run((vk_session_options){.folder = "$(a) b", .waves = true}, VK_NS(1700), VK_EXIT_PASS);
    assert_contains(view("$(a) b", "DISPLAY=:1").out, "/$(a) b: waves.fst waves.gtkw\n");
    assert_contains(view("$(a) b/waves.gtkw", "DISPLAY=:1").out, "/$(a) b: waves.fst");
    assert_contains(view("$(a) b", "NO_DISPLAY=1").err, "GTKWave needs a screen");
    outcome missing = RUN("env", "-i", "PATH=/nowhere", "DISPLAY=:1", project("build/vksim"),
                          "view", scratch("$(a) b"));
    assert_status(missing, 2);
    assert_contains(missing.err, "install the package gtkwave");
}

Test(view, of_a_suite_takes_the_vector_that_failed)
{
    run_suite((vk_suite){.folder = "out"}, NAMES("good", "tight", "short"), NULL);
    outcome none = view("out", "DISPLAY=:1");
    assert_status(none, 2);
    assert_contains(none.err, "run again with --waves");
    vkl128_run((vk_session_options){.folder = "out/good", .waves = true}, VK_NS(1700),
               VK_EXIT_PASS);
    assert_contains(view("out", "DISPLAY=:1").out, "out/good: waves.fst");
    vkl128_run((vk_session_options){.folder = "out/tight", .waves = true}, VK_NS(1310),
               VK_EXIT_PASS);
    assert_contains(view("out", "DISPLAY=:1").err, "Name one:");
    vkl128_run((vk_session_options){.folder = "out/short", .waves = true}, VK_NS(1250),
               VK_EXIT_FAIL);
    assert_contains(view("out", "DISPLAY=:1").out, "out/short: waves.fst");
}
