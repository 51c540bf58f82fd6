/* Panel files, and text on their digits. */
#include "config/panel.h"
#include "config/panel_text.h"
#include "support/support.h"

#define GLASS "duty 1/4\nbias 1/3\n"
#define LEFT "digit a=0:0 b=0:1 c=0:2 d=0:3 e=1:0 f=1:1 g=1:2 dp=1:3 colon=4:0\n"
#define RIGHT "digit a=2:0 b=2:1 c=2:2 d=2:3 e=3:0 f=3:1 g=3:2\n"

static vk_panel panel;
static vk_error error;

static bool parse(const char *part, const char *text)
{
    return vk_panel_parse(&panel, text, strlen(text), "dir/my.panel", vk_part_find(part, &error),
                          &error);
}

Test(panel, figures_are_read_with_their_units)
{
    cr_assert(parse("vkl128", GLASS "vop 2.8V..3.2V\non 1.7V\nthreshold 1200 mV\ndc 30mV\n"
                                    "frame 100Hz\nblink 0.5-2Hz\nicon \"low battery\" 31:3\n"),
              "%s", error.text);
    cr_assert_str_eq(panel.name, "my");
    cr_assert(panel.duty == 4 && panel.bias == 3);
    const double read[] = {panel.vop_min,      panel.vop_max,      panel.v_on,
                           panel.v_threshold,  panel.dc_max,       panel.frame_min_hz,
                           panel.frame_max_hz, panel.blink_min_hz, panel.blink_max_hz};
    const double expected[] = {2.8, 3.2, 1.7, 1.2, 0.03, 90, 110, 0.5, 2};
    for (size_t i = 0; i < VK_COUNT(read); i++)
        cr_assert_float_eq(read[i], expected[i], 1e-9, "figure %zu", i);
    cr_assert(panel.shape_count == 1 && panel.shapes[0].kind == VK_SHAPE_ICON);
    cr_assert_str_eq(panel.shapes[0].name, "low battery");
}

Test(panel, a_file_typed_in_other_ways_reads_the_same)
{
    static const char *const others[] = {
        "\xEF\xBB\xBF"
        "DUTY 1/4\r\nBIAS 1/3\r\nVOP 3V..3,6V\r\n\r\nDIGIT A=SEG2:COM0 B=seg2:com1\r\n",
        "duty=4 bias=3 vop=3.0~3.6V\ndigit a = 2:0, b = 2:1;  # the last",
        "digit:\ta=2:0\tb=2:1\t\t\nduty: 1 / 4\nbias = 3\nvop 3 V to 3.6 V",
    };
    cr_assert(parse("vkl128", GLASS "vop 3V..3.6V\ndigit a=2:0 b=2:1"));
    static vk_panel clean;
    clean = panel;
    for (size_t i = 0; i < VK_COUNT(others); i++) {
        cr_assert(parse("vkl128", others[i]), "%s", error.text);
        cr_assert_arr_eq(&panel, &clean, sizeof clean, "form %zu", i);
    }
}

Test(panel, a_mistake_gets_file_line_and_cause)
{
    static const struct {
        const char *part, *text, *says;
    } mistakes[] = {
        {"vkl128", "", "my.panel: a panel needs its duty"},
        {"vkl128", "duty 4", "my.panel: a panel needs its bias"},
        {"vkl128", "\ndutty 4", "my.panel:2: unknown statement dutty: did you mean duty?"},
        {"vkl128", "duty 8", "my.panel:1: the VKL128 has no 1/8 duty, only 1/4"},
        {"vkl128", "bias 0.33", "my.panel:1: 0.33 is no bias"},
        {"vkl128", "duty", "my.panel:1: duty needs a value"},
        {"vkl128", GLASS "duty 4", "my.panel:3: duty is already given on line 1"},
        {"vkl128", "vop 3.6V..3V", "my.panel:1: the range 3.6V..3V must begin at its lower end"},
        {"vkl128", "vop 3V..", "my.panel:1: the range 3V.. has no upper end"},
        {"vkl128", "frame 30 200", "my.panel:1: frame has two values"},
        {"vkl128", "on 0V", "my.panel:1: 0V must be above 0"},
        {"vkl128", "on 1V\nthreshold 2V", "my.panel:2: the threshold, 2 V, is above"},
        {"vk1024b", GLASS "icon x 18:0", "my.panel:3: the VK1024B has no SEG18, only SEG 19-24"},
        {"vk1072d", GLASS "icon x 6:0", "only SEG 0-5, 13-19, 26-30"},
        {"vkl128", GLASS "icon x 9999:0", "my.panel:3: the VKL128 has no SEG9999"},
        {"vkl128", GLASS "icon x 0:4", "my.panel:3: the VKL128 has no COM4"},
        {"vk1024b", "icon x 19:2\nduty 2\nbias 2", "my.panel:1: COM2 is not driven at 1/2 duty"},
        {"vk2c24b", "duty 16\nicon x 11:0", "my.panel:2: the VK2C24B has no SEG11 at 1/16 duty"},
        {"vkl128", GLASS LEFT "icon x 0:1", "my.panel:4: pixel 0:1 is already used on line 3"},
        {"vkl128", "icon x COM0:SEG1", "my.panel:1: \"COM0:SEG1\" is no pixel"},
        {"vkl128", "icon x 0..1:0", "my.panel:1: x takes one pixel"},
        {"vkl128", "icon 0:0", "my.panel:1: an icon takes a name and a pixel"},
        {"vkl128", "icon abcdefghijklmnopqrstuvwxyz01 0:0", "is over 27 bytes long"},
        {"vkl128", "digit 1 a=0:0", "my.panel:1: \"1\" is no segment"},
        {"vkl128", "digit colom=0:0", "my.panel:1: unknown segment colom: did you mean colon?"},
        {"vkl128", "digit a=0:0 a=0:1", "my.panel:1: this digit has segment a twice"},
        {"vkl128", "digit dp=0:0", "my.panel:1: a digit needs"},
        {"vkl128", "row - -", "my.panel:1: row needs pixels"},
        {"vk2c24b", "row 12..54:0..15", "my.panel:1: a matrix has at most 256 columns"},
        {"i2c-fast", GLASS, "my.panel: i2c-fast has no display"},
    };
    for (size_t i = 0; i < VK_COUNT(mistakes); i++) {
        cr_assert_not(parse(mistakes[i].part, mistakes[i].text), "%s", mistakes[i].text);
        assert_contains(error.text, mistakes[i].says);
    }
}

Test(panel, dots_run_across_by_seg_and_down_by_com)
{
    cr_assert(parse("vkl128", GLASS "matrix 1..0:0..1 - 7:1..0\nrow 5:2..3"), "%s", error.text);
    static const uint8_t dots[][4] = {{1, 0, 0, 0}, {1, 1, 0, 1}, {0, 0, 1, 0}, {0, 1, 1, 1},
                                      {7, 1, 3, 0}, {7, 0, 3, 1}, {5, 2, 0, 2}, {5, 3, 1, 2}};
    cr_assert(panel.columns == 4 && panel.rows == 3 && panel.shape_count == VK_COUNT(dots));
    for (size_t i = 0; i < VK_COUNT(dots); i++) {
        const vk_shape *dot = &panel.shapes[i];
        cr_assert_arr_eq(((uint8_t[]){dot->seg, dot->com, dot->x, dot->y}), dots[i], 4, "%zu", i);
    }
}

static vk_pixels spell(const char *text)
{
    vk_pixels lit;
    cr_assert(vk_panel_spell(&panel, text, &lit, &error), "%s", error.text);
    return lit;
}

static const char *reading(vk_pixels lit)
{
    static char text[VK_PANEL_TEXT_MAX];
    vk_panel_text(&panel, &lit, text);
    return text;
}

Test(panel, numerals_have_their_usual_segments)
{
    static const unsigned gfedcba[] = {0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F};
    cr_assert(parse("vkl128", GLASS LEFT RIGHT));
    for (int n = 0; n < 10; n++) {
        vk_pixels lit = spell(text_of("%d", n));
        cr_assert_eq((unsigned)(lit.com[2] | lit.com[3] << 4), gfedcba[n]);
        cr_assert_str_eq(reading(lit), text_of(" %d", n));
    }
    cr_assert_str_eq(reading((vk_pixels){{0x5, 0x8, 0, 0, 1}}), "?.: ");
}

Test(panel, text_matches_wherever_it_stands_and_by_its_looks)
{
    cr_assert(parse("vkl128", GLASS LEFT RIGHT));
    vk_pixels left = spell("5 "), both = spell("1.5"), tailless_six = spell("b");
    cr_assert(vk_panel_shows(&panel, &left, "5") && vk_panel_shows(&panel, &left, "   S"));
    cr_assert(vk_panel_shows(&panel, &both, "1,5") && vk_panel_shows(&panel, &tailless_six, "6"));
    cr_assert(vk_panel_shows(&panel, &(vk_pixels){0}, ""));
    static const char *const others[] = {"", "5", "1.", "15", "1:5", "1.50", "1. 5", "1.M"};
    for (size_t i = 0; i < VK_COUNT(others); i++)
        cr_assert_not(vk_panel_shows(&panel, &both, others[i]), "%s", others[i]);
    cr_assert_str_eq(reading(spell("7.")), "7. ");
    cr_assert_str_eq(reading(spell("°f")), "°F");
}

Test(panel, text_that_cannot_be_shown_says_why)
{
    static const char *const cases[][2] = {{"123", "takes 3 digits, but the panel has 2"},
                                           {"Ω", "cannot show the 'Ω'"},
                                           {"12.", "lack a segment, point or colon"}};
    cr_assert(parse("vkl128", GLASS LEFT RIGHT));
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        cr_assert_not(vk_panel_spell(&panel, cases[i][0], &(vk_pixels){0}, &error));
        assert_contains(error.text, cases[i][1]);
    }
}

static bool find(const char *part, const char *name)
{
    return vk_panel_find(&panel, name, scratch("."), vk_part_find(part, &error),
                         &(vk_panel_source){0}, &error);
}

Test(panel, a_file_of_the_users_wins_and_a_path_is_never_a_shipped_panel)
{
    cr_assert(find("vkl128", "VKL128-7seg.panel") && panel.digits == 16, "%s", error.text);
    write_scratch("vkl128-7seg.panel", GLASS RIGHT);
    cr_assert(find("vkl128", "vkl128-7seg.panel") && panel.digits == 1);
    cr_assert_not(find("vkl128", "lost/vkl128-7seg.panel"));
    assert_contains(error.text, "lost/vkl128-7seg.panel");
}

Test(panel, shipped_panels_suit_their_parts_at_3v3)
{
    static const struct {
        const char *part, *kind;
        size_t pixels;
        double on, off; /* the closed form's share of Vop */
    } shipped[] = {
        {"vk1024b", "7seg", 24, 0.5774, 0.3333},    {"vk1072d", "7seg", 72, 0.5774, 0.3333},
        {"vk2c24b", "7seg", 96, 0.5774, 0.3333},    {"vkl128", "7seg", 128, 0.5774, 0.3333},
        {"vk2c24b", "matrix", 688, 0.3162, 0.2449},
    };
    for (size_t i = 0; i < VK_COUNT(shipped); i++) {
        cr_assert(find(shipped[i].part, text_of("%s-%s", shipped[i].part, shipped[i].kind)), "%s",
                  error.text);
        cr_assert_eq(panel.shape_count, shipped[i].pixels);
        cr_assert(panel.v_on < 3.3 * shipped[i].on && panel.v_threshold > 3.3 * shipped[i].off);
    }
}
