/* The vectors in vectors/. */
#include "support/runs.h"

#include "base/error.h"

#include <stdlib.h>

static const char *const wire_checks[] = {
    "F_CLK", "t_CLK_low", "t_CLK_high", "t_su", "t_h", "t_su1", "t_h1", "t_CS", "t_r", "t_f", NULL};
static const char *const i2c_checks[] = {
    "f_SCL",    "t_LOW", "t_HIGH", "t_HD_STA", "t_SU_STA", "t_SU_STO", "t_BUF",     "t_SU_DAT",
    "t_HD_DAT", "t_R",   "t_F",    "t_POR",    "t_OFF",    "I_OL",     "lcd_blink", NULL};
static const char *const common_checks[] = {"VDD",        "V_IH",        "V_IL",       "lcd_bias",
                                            "lcd_duty",   "lcd_frame",   "lcd_vop",    "lcd_dc",
                                            "lcd_on_rms", "lcd_off_rms", "lcd_levels", NULL};

static json_t *chips_of(const char *name)
{
    return json_object_get(read_json(scratch(text_of("vksim-out/%s/report.json", name))), "chips");
}

/* Notes "<folder> <check> <status>" for each check with samples. */
static void note_checks(json_t *seen, const char *name, const json_t *chips)
{
    json_t *checks = json_object_get(json_array_get(chips, 0), "checks");
    for (size_t i = 0; i < json_array_size(checks); i++) {
        json_t *check = json_array_get(checks, i);
        if (json_integer_value(json_object_get(check, "count")) > 0)
            json_object_set_new(seen,
                                text_of("%.*s %s %s", (int)strcspn(name, "/"), name,
                                        text_in(check, "id"), text_in(check, "status")),
                                json_true());
    }
}

static void assert_exercised(const json_t *seen, const char *part, const char *const *checks)
{
    for (; *checks; checks++) {
        cr_expect(json_object_get(seen, text_of("%s %s pass", part, *checks)),
                  "no %s vector passes %s", part, *checks);
        cr_expect(json_object_get(seen, text_of("faults %s fail", *checks)), "no vector fails %s",
                  *checks);
    }
}

Test(shipped, all_hold_alike_on_rtl_and_netlist_and_each_check_both_passes_and_fails)
{
    assert_status(
        VKSIM("run", "vectors", "--rtl", "--netlist", "--strict", "--out", scratch("vksim-out")),
        0);
    json_t *vectors = json_object_get(read_json(scratch("vksim-out/report.json")), "vectors");
    json_t *seen = json_object();
    cr_assert_eq(json_array_size(vectors), 2 * lines_in(found_in("vectors", "*.vec")));
    for (size_t i = 0; i < json_array_size(vectors); i++) {
        const char *name = text_in(json_array_get(vectors, i), "name");
        if (strstr(name, ".netlist"))
            continue;
        json_t *chips = chips_of(name);
        cr_expect(json_equal(chips, chips_of(text_of("%s.netlist", name))), "%s differs", name);
        note_checks(seen, name, chips);
        cr_expect_eq(*read_file(text_of("vectors/%s.vec", name)), '#', "%s has no title", name);
    }
    static const char *const parts[] = {"vk1024b", "vk1072d", "vk2c24b", "vkl128"};
    for (size_t i = 0; i < VK_COUNT(parts); i++) {
        assert_exercised(seen, parts[i], i < 2 ? wire_checks : i2c_checks);
        assert_exercised(seen, parts[i], common_checks);
    }
    cr_assert_not_null(json_object_get(seen, "faults t_SP warn"));
    json_decref(seen);
}

/* Every clock of a long wait takes seconds, so these stand for the rest. */
Test(shipped, no_skip_changes_no_file)
{
#define SOME                                                                                       \
    "vectors/vk1072d", "vectors/vkl128/board.vec", "vectors/vkl128/power-cycle.vec",               \
        "vectors/vkl128/display-control.vec", "vectors/vkl128/controller.vec",                     \
        "vectors/vk2c24b/matrix.vec", "vectors/faults/sda-stuck.vec", "vectors/faults/t_SP.vec"
    assert_status(VKSIM("run", SOME, "--out", scratch("skipping")), 0);
    assert_status(VKSIM("run", SOME, "--no-skip", "--out", scratch("every-clock")), 0);
    assert_status(RUN("diff", "-r", scratch("skipping"), scratch("every-clock")), 0);
}

/* Pulses that begin and end at every offset from the idle master's clock. */
Test(shipped, no_skip_changes_nothing_when_an_idle_bus_is_disturbed)
{
    const char *text = "pullup 2.2k\ncapacitance 100pF\n" VKL128_ON;
    for (int i = 1; i <= 60; i++)
        text = text_of("%shold scl=%dns after=%dns\nwait %dns\nwrite 00 %02X\nwait 3us\n", text,
                       37 * i, 1000 + 11 * i, 900 + 97 * i, i);
    int status = play(text).status;
    cr_assert_lt(status, 2);
    assert_status(HERE("run", "v.vec", "--no-skip", "--out", "every-clock"), status);
    assert_status(RUN_IN(scratch(""), "diff", "-r", "vksim-out", "every-clock"), 0);
}
