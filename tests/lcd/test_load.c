/* The glass as a load. The figures are ngspice 39's, or worked out by hand. */
#include "base/text.h"
#include "support/model_host.h"

static host *loaded(const char *part, const char *panel)
{
    vk_error error;
    host *h = host_new(part);
    cr_assert(vk_panel_choose(&h->config.panel, panel, h->config.part, &error), "%s", error.text);
    return h;
}

static host *show_digits(host *h)
{
    wire3_commands(h, "29 01");
    wire3_write(h, 0, "71F3A500000000000000000000000000");
    wire3_commands(h, "03");
    host_wait(h, VK_MS(400));
    return h;
}

Test(load, a_vk1072d_gives_what_ngspice_does)
{
    static const struct {
        const char *load;
        double on, off, level, dc;
        const char *fails;
    } rows[] = {
        {"capacitance=1pF", 1.905, 1.100, 0, 0, ""},
        {"capacitance=100pF", 1.887, 1.122, 0, 0.011, ""},
        {"capacitance=470pF track=5k", 1.802, 1.201, 0.018, 0.053, "lcd_dc"},
        {"capacitance=2nF track=10k", 1.542, 1.197, 0.455, 0.186, "lcd_levels lcd_on_rms lcd_dc"},
    };
    for (size_t i = 0; i < VK_COUNT(rows); i++) {
        host *h =
            show_digits(loaded("vk1072d", text_of("on=1.7V threshold=1.25V %s", rows[i].load)));
        const vk_display *display = &host_finish(h)->display;
        assert_near(display->v_on_rms, rows[i].on, 0.001);
        assert_near(display->v_off_rms, rows[i].off, 0.001);
        assert_near(display->level_error, rows[i].level, 0.001);
        assert_near(display->dc, rows[i].dc, 0.001);
        assert_near(display->vop, 3.3, 1e-9);
        assert_near(check_of(h, "lcd_on_rms")->worst, rows[i].on, 0.002);
        assert_near(check_of(h, "lcd_off_rms")->worst, rows[i].off, 0.002);
        assert_near(check_of(h, "lcd_levels")->worst, rows[i].level, 0.002);
        assert_near(check_of(h, "lcd_dc")->worst, rows[i].dc, 0.002);
        assert_text(failed(h), rows[i].fails);
        cr_assert_eq(display->lit.com[2], 0xF, "a pixel is lit though it never gets there");
    }
}

static host *show_dots(host *h)
{
    char bytes[512] = "80 00";
    for (int byte = 0; byte < 120; byte++) {
        unsigned bits = 0;
        for (int bit = 0; bit < 8; bit++)
            bits |= ((7 * (12 + byte / 2) + 3 * (byte % 2 * 8 + bit)) % 5 < 2) << bit;
        vk_append(bytes, sizeof bytes, " %02X", bits);
    }
    i2c_write(h, "82 0C");
    i2c_write(h, bytes);
    i2c_write(h, "84 03");
    host_wait(h, VK_MS(100));
    return h;
}

Test(load, a_vk2c24b_gives_what_ngspice_does)
{
    const vk_display *display =
        host_display(show_dots(loaded("vk2c24b", "capacitance=50pF track=20k")));
    assert_near(display->v_on_rms, 0.973, 0.001);
    assert_near(display->v_off_rms, 0.771, 0.001);
    assert_near(display->level_error, 0.001, 0.001);
    assert_near(display->dc, 0.001, 0.001);
}

/* One lit pixel between two outputs of 3 kΩ. */
static host *one_pixel(const char *figures)
{
    host *h = loaded("vkl128", figures);
    h->config.panel.shapes[h->config.panel.shape_count++] = (vk_shape){.seg = 5, .com = 2};
    i2c_write(h, "05 20");
    return h;
}

Test(load, a_failure_names_the_pin_and_the_step)
{
    /* With τ = 100 kΩ × 3 nF, a step of 1.5625 ms leaves e^-5.208 of a swing of 6.6 V, less what
     * the step before left of its 2.2 V. The two leads share that. */
    host *h = one_pixel("capacitance=3nF track=47k levels=0.5%");
    i2c_write(h, "C8");
    host_wait(h, VK_MS(100));
    const vk_check *levels = check_of(h, "lcd_levels");
    double left = exp(-1.5625 / 0.3);
    assert_near(levels->worst, (6.6 - 2.2 * left) * left / 2, 2e-6);
    assert_text(failed(h), "lcd_levels");
    assert_contains(levels->message, "at COM2 in step 6 of 8");
    assert_contains(levels->message, "16.5 mV maximum (the panel)");
    assert_text(levels->advice,
                "The outputs cannot charge this glass within a step. Try a lower frame rate, "
                "tracks of less resistance, a part with stronger outputs, or a smaller glass.");
}

Test(load, the_tolerance_is_one_percent_unless_the_panel_has_its_own)
{
    static const char *const rows[][2] = {{"capacitance=3.3nF", ""},
                                          {"capacitance=3.5nF", "lcd_levels"},
                                          {"capacitance=3.5nF levels=±1.2%", ""}};
    for (size_t i = 0; i < VK_COUNT(rows); i++) {
        host *h = one_pixel(text_of("%s track=47k", rows[i][0])); /* 28.8 mV, and 37.7 mV */
        i2c_write(h, "C8");
        assert_text(failed(h), rows[i][1]);
    }
}

Test(load, the_advice_names_only_what_the_design_has)
{
    host *h = one_pixel("capacitance=100nF on=1.8V threshold=1.3V");
    i2c_write(h, "BA C8"); /* the lowest rate */
    assert_text(check_of(h, "lcd_levels")->advice,
                "The outputs cannot charge this glass within a step. "
                "Try a part with stronger outputs, or a smaller glass.");
    assert_contains(
        check_of(h, "lcd_on_rms")->advice,
        "faint, because the pins reach their levels late. Try a higher drive voltage, a part");

    h = loaded("vk1072d", "capacitance=1nF on=1.55V threshold=0.95V");
    host_set(h, "vlcd_resistor", "15k");
    assert_contains(check_of(show_digits(h), "lcd_levels")->advice,
                    "Try a smaller VLCD resistor, a part");
    assert_contains(check_of(h, "lcd_on_rms")->advice, "late. Try a smaller VLCD resistor, a part");
    assert_contains(check_of(h, "lcd_off_rms")->advice,
                    "ghost, because the pins reach their levels late. Try a larger VLCD resistor");
    assert_contains(check_of(h, "lcd_dc")->advice,
                    "weaker to one rail than to the other. Try a smaller VLCD");

    h = show_dots(loaded("vk2c24b", "capacitance=50pF track=20k on=1.04V threshold=0.7V"));
    assert_contains(check_of(h, "lcd_on_rms")->advice,
                    "Try a lower adjustment step or a higher VLCD, tracks");
    assert_contains(check_of(h, "lcd_off_rms")->advice, "no one drive voltage"); /* unloaded too */
}

Test(load, the_report_says_whether_the_levels_are_an_unloaded_chips)
{
    for (int with = 0; with < 2; with++) {
        const vk_result *result =
            host_finish(show_digits(loaded("vk1072d", with ? "capacitance=100pF" : "track=5k")));
        const char *notes = "";
        for (size_t i = 0; i < result->finding_count; i++)
            notes = text_of("%s%s\n", notes, result->findings[i].message);
        assert_contains(notes, with ? "100 pF a pixel" : "those of an unloaded chip");
        assert_contains(notes, with ? "weakest ones of VK1072D Rev.1.3 §6.2" : "");
        cr_assert((result->curve_points > 0) == with);
        cr_assert(with || fabs(result->display.v_off_rms - 1.1) < 1e-9);
    }
}

Test(load, the_settings_stand_in_for_the_panels_figures)
{
    host *h = loaded("vk1072d", "vk1072d-7seg capacitance=2nF track=10k");
    host_set(h, "glass_capacitance", "470pF");
    host_set(h, "track", "5k");
    assert_near(host_display(show_digits(h))->v_off_rms, 1.201, 0.001);
    h = loaded("vk1072d", "capacitance=2nF");
    host_set(h, "glass_capacitance", "0pF");
    assert_near(host_display(show_digits(h))->v_off_rms, 1.1, 1e-9);
}

Test(load, a_load_that_makes_no_sense_is_refused)
{
    static const char *const rows[][2] = {
        {"capacitance=-5pF", "-5pF"}, {"capacitance=1F", "such as 100pF"},
        {"capacitance=200", "200"},   {"capacitance=200uF", "0.01 pF to 100 nF"},
        {"track=-1k", "-1k"},         {"track=2M", "0 to 1 MΩ"},
        {"levels=0.03", "as in 3%"},  {"levels=0%", "as in 3%"},
        {"levels=51%", "as in 3%"},
    };
    vk_error error;
    for (size_t i = 0; i < VK_COUNT(rows); i++) {
        host *h = host_new("vkl128");
        cr_assert(!vk_panel_choose(&h->config.panel, rows[i][0], h->config.part, &error), "%s",
                  rows[i][0]);
        assert_contains(error.text, rows[i][1]);
    }
    cr_assert(!vk_config_set(&host_new("vkl128")->config, "drive", "strong", &error));
    cr_assert(!vk_config_set(&host_new("i2c-fast")->config, "glass_capacitance", "1pF", &error));
    assert_contains(error.text, "has no display");
}

Test(load, the_glass_runs_down_after_the_drive_stops_and_that_counts_as_dc)
{
    /* What a pixel lags as it charges, it gives back as it runs down: the volt-seconds are the
     * ideal drive's. Without the tail they would be 3.3 V × 0.3 ms less each time. */
    host *h = one_pixel("capacitance=3nF track=47k");
    for (int i = 0; i < 10; i++) {
        i2c_write(h, "C8");
        host_wait(h, VK_NS(5 * 1562500) - VK_US(240));
        i2c_write(h, "C0");
        host_wait(h, VK_MS(20));
    }
    assert_near(check_of(h, "lcd_dc")->worst, 10 * 3.3 * 1.5625e-3, 1e-5);
}

Test(load, a_drive_that_stands_still_is_not_blamed_on_the_load)
{
    host *h = one_pixel("capacitance=100pF");
    i2c_write(h, "E9 C8");
    assert_contains(check_of(h, "lcd_dc")->advice, "must keep alternating");
}

Test(load, what_runs_down_between_quick_restarts_counts_in_the_rms)
{
    /* Five slots, a rest of 3.125 ms, and so on. Each step adds A²T + 2ADτ + D²τ/2 to the pixel's
     * square, where A is its level and D its distance from it as it begins. */
    static const double levels[] = {1, -1, 1, -1, -3, 3, 1, -1, 1, -1, 0, 0};
    double square = 0, tau = 0.1, step = 1.5625;
    for (size_t i = 0; i < VK_COUNT(levels); i++) {
        double a = 1.1 * levels[i], d = 1.1 * (i ? levels[i - 1] : 0) - a;
        square += a * a * step + 2 * a * d * tau + d * d * tau / 2;
    }
    host *h = one_pixel("capacitance=1nF track=47k on=1.7V");
    for (int i = 0; i < 6; i++) {
        i2c_write(h, "C8");
        host_wait(h, VK_US(15625 - 240));
        i2c_write(h, "C0");
        host_wait(h, VK_US(3125 - 240));
    }
    assert_near(check_of(h, "lcd_on_rms")->worst, sqrt(square / (12 * step)), 1e-5);
    assert_contains(check_of(h, "lcd_on_rms")->advice, "fewer slots");
}

static host *blinking(const char *load, bool no_skip, bool drawn)
{
    host *h = loaded("vk2c24b", text_of("on=1.7V threshold=1.25V %s", load));
    host_set(h, "segs", "0..5");
    h->config.no_skip = no_skip;
    h->watches_lcd = drawn;
    i2c_write(h, "80 00 00 00 F1 3A 00");
    i2c_write(h, "84 03");
    host_wait(h, VK_SECONDS(7));
    i2c_write(h, "88 01");
    host_wait(h, VK_SECONDS(17));
    return h;
}

Test(load, skipping_and_drawing_change_no_figure)
{
    static const char *const loads[] = {"capacitance=5nF", "capacitance=100nF track=200k"};
    static vk_result whole;
    for (size_t i = 0; i < VK_COUNT(loads); i++) {
        whole = *host_finish(blinking(loads[i], true, false));
        for (int drawn = 0; drawn < 2; drawn++) {
            const vk_result *other = host_finish(blinking(loads[i], false, drawn));
            for (size_t id = VK_LCD_LEVELS; id < VK_CHECK_COUNT; id++) {
                const vk_check *a = &whole.checks[id], *b = &other->checks[id];
                cr_assert(a->count == b->count && a->violations == b->violations &&
                              a->at == b->at && (!a->count || a->worst == b->worst),
                          "%s: %s", loads[i], vk_checks[id].name);
            }
        }
    }
}

Test(load, the_drawn_curves_have_the_rms_and_the_dc_that_are_reported)
{
    const vk_result *result =
        host_finish(show_digits(loaded("vk1072d", "capacitance=470pF track=5k")));
    const vk_display *display = &result->display;
    double dc = 0;
    for (int pixel = 0; pixel < 6 * 4; pixel++) {
        double mean = 0, square = 0;
        for (size_t i = 0; i < result->curve_points; i++) {
            const vk_lcd_step *point = &result->curve[i];
            vk_time to = i + 1 < result->curve_points ? point[1].at : display->period;
            double volts = point->com[pixel % 4] - point->seg[pixel / 4];
            mean += volts * (double)(to - point->at) / (double)display->period;
            square += volts * volts * (double)(to - point->at) / (double)display->period;
        }
        assert_near(sqrt(square), display->rms[pixel / 4][pixel % 4], 0.003);
        dc = fmax(dc, fabs(mean));
    }
    assert_near(dc, 0.053, 0.001);
}
