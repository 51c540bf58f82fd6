/* What others recorded of real chips and drivers, against what they say of it. The files are not
 * part of the project, and these tests are skipped without them. */
#include "support/checked.h"

static const char *shared(const char *name)
{
    const char *path = project(text_of("../shared/captures/%s", name));
    if (!exists(path))
        cr_skip_test("skipped: there is no %s", path);
    return path;
}

static json_t *display(void)
{
    return json_object_get(chip_in(NULL), "display");
}

static const char *pixels(const char *key)
{
    static char text[256];
    text[json_dumpb(json_object_get(display(), key), text, sizeof text - 1, JSON_COMPACT) %
         sizeof text] = 0;
    return text;
}

Test(recorded, valerionews_library_shows_123456_on_the_pdc_6x1)
{
    assert_status(CHECK(shared("drivers/3wire_valerionew_avr.vcd"), "--part", "ht1621", "--panel",
                        "pdc-6x1", "--strict"),
                  0);
    cr_assert_str_eq(text_at(display(), "text"), "123456");
    assert_status(CHECK(shared("drivers/3wire_valerionew_prefix-esp32.vcd"), "--part", "ht1621",
                        "--panel", "pdc-6x1"),
                  1);
    cr_assert_str_eq(text_at(display(), "text"), "123456");
    cr_assert_str_eq(status_of("t_CLK_low"), "fail");
}

Test(recorded, a_real_ht1621_misses_sys_en_and_would_show_an_8_on_the_right)
{
    const char *path = shared("chips/ht1621_pdc6x1_ch32v003.vcd");
    outcome result = CHECK(path, "--part", "ht1621", "--panel", "pdc-6x1", "--vdd", "5V");
    assert_status(result, 1);
    assert_contains(text_at(finding("display-off"), "message"), "but not SYS EN (01)");
    assert_contains(text_at(finding("broken-byte"), "message"), "(ID 110)");
    cr_assert_str_eq(pixels("latent"), "[[0,1],[0,2],[0,3],[1,0],[1,1],[1,2],[1,3]]");
    CHECK(path, "--part", "ht1621", "--panel", "pdc-6x1", "--vdd", "5V", "--samplerate", "4MHz",
          "--assume-on");
    cr_assert_str_eq(text_at(display(), "text"), "     8");
}

Test(recorded, a_real_aip16c22_acknowledges_all_and_is_left_with_one_pixel)
{
    assert_status(CHECK(shared("chips/aip16c22_arduino.vcd"), "--part", "ht16c22", "--vdd", "5V",
                        "--samplerate", "16MHz"),
                  0);
    cr_assert_eq(number_at(json_object_get(chip_in(NULL), "traffic"), "reached"), 45);
    cr_assert(number_at(display(), "bias") == 2 && number_at(display(), "frame_hz") == 80);
    cr_assert_float_eq(number_at(display(), "vop"), 5 * 0.833, 0.003);
    cr_assert_str_eq(pixels("lit"), "[[15,1]]");
}
