/* The page in headless Chromium. */
#include "support/qualified.h"
#include "support/session_host.h"

#include <fstapi.h>
#include <math.h>
#include <stdlib.h>
#include <sys/stat.h>

#define WAVES ((vk_session_options){.folder = "out", .waves = true})

/* Loads each page into a frame that may run no script, and writes down what a reader would see. */
static const char probe[] =
    "<meta charset=utf-8><pre id=seen></pre>"
    "<iframe sandbox=allow-same-origin width=1100 src=out/index.html></iframe>"
    "<iframe sandbox=allow-same-origin width=400 src=out/index.html></iframe><script>"
    "onload = () => { const page = frames[0].document, phone = frames[1].document;"
    " const all = what => [...page.querySelectorAll(what)];"
    " const drawn = what => all(what).filter(each => each.getBoundingClientRect().width > "
    "20).length;"
    " seen.textContent = ["
    "  'first=' + page.body.innerText.trim().split('\\n')[0],"
    "  'title=' + encodeURIComponent(page.querySelector('h1').textContent),"
    "  'heading=' + page.querySelector('h2').textContent,"
    "  'background=' + frames[0].getComputedStyle(page.body).backgroundColor,"
    "  'outside=' + all('script,link,img,iframe,[src],a[href*=\":\"]').length,"
    "  'dead=' + all('a[href^=\"#\"]').filter(a => !page.getElementById(a.hash.slice(1))).length,"
    "  'overflow=' + [page, phone].some(d => d.documentElement.scrollWidth >"
    "                                        d.documentElement.clientWidth),"
    "  'cut=' + [page, phone].some(d => [...d.querySelectorAll('.matrix td')].some(cell =>"
    "     cell.scrollWidth > cell.clientWidth + 1 ||"
    "     cell.getBoundingClientRect().right > d.documentElement.clientWidth)),"
    "  'diagram=' + drawn('#c0-t_LOW path.wave'), 'bars=' + all('#c0-t_LOW rect.bad').length,"
    "  'coms=' + drawn('path.com'), 'glass=' + (drawn('svg.glass') > 0),"
    "  'hatched=' + all('.matrix td.none a').map(a => a.hash).join(''),"
    "  'links=' + all('tbody th a[href^=\".\"]').map(a => a.getAttribute('href')).join(' ')"
    " ].join(';\\n') + ';'; };</script>";

static const char *seen_in_chromium(const char *flag)
{
    outcome result =
        RUN("chromium", "--headless", "--no-sandbox", "--disable-gpu",
            "--disable-background-networking", "--disable-component-update", "--no-first-run",
            "--host-resolver-rules=MAP * ~NOTFOUND", "--allow-file-access-from-files", flag,
            text_of("--user-data-dir=%s", scratch("profile")), "--dump-dom",
            write_scratch("probe.html", probe));
    assert_status(result, 0);
    return text_of("%.*s", (int)(strstr(result.out, "</pre>") - result.out), result.out);
}

Test(page, opens_on_the_verdict_and_draws_its_plots_with_no_script_and_no_network)
{
    vkl128_run((vk_session_options){.folder = "out", .title = HOSTILE}, VK_NS(1250), VK_EXIT_FAIL);
    const char *seen = seen_in_chromium("--blink-settings=preferredColorScheme=1");
    assert_contains(seen, "first=FAIL;\n"
                          "title=%3Cb%3E%26amp%3B%22q%22'%7C*%C3%A9_%5B%C3%BC%5D(x)%60;\n"
                          "heading=What failed;\nbackground=rgb(255, 255, 255);\n"
                          "outside=0;\ndead=0;\noverflow=false;\ncut=false;\n"
                          "diagram=2;\nbars=1;\ncoms=4;\nglass=true;");
}

Test(page, of_a_suite_marks_what_nothing_exercised_and_can_be_dark)
{
    run_suite((vk_suite){.folder = "out"}, NAMES("3v", "good #1?é", "fault"), NULL);
    const char *seen = seen_in_chromium("--blink-settings=preferredColorScheme=0");
    assert_contains(seen, "first=PASS;");
    assert_contains(seen, "heading=Worst margins;\nbackground=rgb(17, 21, 26);\n"
                          "outside=0;\ndead=0;\noverflow=false;");
    assert_contains(seen, "#c1-t_SU_STA");
    cr_assert_null(strstr(seen, "#c1-t_LOW"));
    assert_contains(seen, "./good%20%231%3F%C3%A9/index.html ./fault/index.html;");
}

Test(page, matrix_has_the_value_over_its_margin_and_no_column_is_cut_off)
{
    run_suite((vk_suite){.folder = "out"}, NAMES("short", "3v"), NULL);
    assert_contains(file_of("out", "index.html"), ">fail: 1250 ns<small>margin -50 ns</small>");
    json_t *document = report_of("out");
    for (int i = 0; i < 19; i++)
        json_array_append(json_object_get(document, "chips"), chip_of(document, 1));
    publish(document);
    cr_assert_eq(occurrences(file_of("out", "index.html"), ">fail: 1250 ns<"), 20);
    assert_contains(seen_in_chromium("--blink-settings=preferredColorScheme=1"),
                    "overflow=false;\ncut=false;");
}

Test(page, of_qualify_opens_on_its_failures_and_fits_a_phone)
{
    publish(qualify_report(NAMES("good", "short")));
    const char *seen = seen_in_chromium("--blink-settings=preferredColorScheme=1");
    assert_contains(seen, "first=FAIL;");
    assert_contains(seen, "heading=What failed;");
    assert_contains(seen, "outside=0;\ndead=0;\noverflow=false;");
}

Test(page, of_a_million_edges_with_every_picture_different_is_under_2_mb)
{
    host bus = start((vk_session_options){.folder = "out"});
    vk_config *config = config_of("vk2c24b", "lcd");
    cr_assert(vk_panel_load(&config->panel, project("panels/vk2c24b-matrix.panel"), config->part,
                            &bus.error));
    add_chip(&bus, config);
    I2C_WRITE(&bus, 0x3D, 0x82, 0x06);
    I2C_WRITE(&bus, 0x3D, 0x84, 0x03);
    uint32_t seed = 1;
    for (int picture = 0; picture < 450; picture++) {
        uint8_t bytes[122] = {0x80, 0x00};
        for (size_t i = 2; i < sizeof bytes; i++)
            bytes[i] = (uint8_t)((seed = seed * 1664525 + 1013904223) >> 24);
        bus.low = VK_NS(1000 + picture * 3);
        i2c_write_bytes(&bus, 0x3D, bytes, sizeof bytes);
        bus.now += picture < 30 ? VK_MS(40) : 0;
    }
    cr_assert_eq(finish(&bus), VK_EXIT_FAIL);
    json_t *chip = chip_of(report_of("out"), 0);
    cr_assert_gt(vk_doc_count(json_object_get(chip, "traffic"), "edges"), 1000000);
    cr_assert_eq(vk_doc_size(json_object_get(chip, "film"), "pictures"), VK_MAX_FILM);
    const char *page = file_of("out", "index.html");
    cr_assert_lt(strlen(page), 2000000);
    assert_contains(page, "The first 200 of 452. All are in <a href=\"transfers.jsonl\">");
    cr_assert_eq(occurrences(file_of("out", "transfers.jsonl"), "\n"), 452);
}

/* The height of SCL, from 0 to 1, where the worst t_HIGH begins in its diagram. */
static double scl_where_t_high_begins(void)
{
    const char *card = strstr(file_of("out", "index.html"), "id=\"c0-t_HIGH\"");
    double begins =
        strtod(strstr(card, "class=\"span\" x=\"") + strlen("class=\"span\" x=\""), NULL);
    char *next = strstr(card, "class=\"wave\" d=\"M") + strlen("class=\"wave\" d=\"M");
    double x = 0, y = 0, last_x = 0, last_y = 0;
    while (x <= begins && *next == ' ') {
        last_x = x;
        last_y = y;
        x = strtod(next, &next);
        y = strtod(next, &next);
    }
    return (48 - (last_y + (y - last_y) * (begins - last_x) / (x - last_x))) / 22;
}

Test(page, marks_an_interval_from_where_the_drawn_edge_crosses_the_threshold)
{
    host bus = start((vk_session_options){.folder = "out"});
    vk_config *config = config_of("vkl128", "lcd");
    config->board = (vk_board){.pullup_ohms = 3300, .farads = 100e-12};
    add_chip(&bus, config);
    light_vkl128(&bus);
    finish(&bus);
    /* V_IH is 0.8 VDD (VKL128 Rev.1.3 §10.2). */
    cr_assert_float_eq(scl_where_t_high_begins(), 0.8, 0.04, "%g", scl_where_t_high_begins());
}

/* The opacity of a dark pixel, which is the first and palest shade on the glass. */
static int ghost_at(double threshold)
{
    host bus = start((vk_session_options){.folder = "out"});
    vk_config *config = config_of("vkl128", "lcd");
    config->panel.v_on = 1.8;
    config->panel.v_threshold = threshold;
    add_chip(&bus, config);
    light_vkl128(&bus);
    finish(&bus);
    const char *glass = strstr(file_of("out", "index.html"), "<svg class=\"glass\"");
    return (int)strtol(strstr(glass, "opacity=\"") + strlen("opacity=\""), NULL, 10);
}

Test(page, shades_a_dark_pixel_that_is_above_the_threshold)
{
    /* At 1/4 duty and 1/3 bias a dark pixel sees a third of 3.3 V. */
    cr_assert_lt(ghost_at(1.11), 10);
    cr_assert_geq(ghost_at(1.09), 20);
}
