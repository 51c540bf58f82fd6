/* Runs that cannot have worked, rules about the board, and the assumptions that a result names. */
#include "support/model_host.h"

/* Transfers parted by '|'; "off" and "on" switch the supply, and "wait" takes 50 ms. */
static host *play_on(host *h, const char *script)
{
    for (const char *step = script; *step;) {
        size_t length = strcspn(step, "|");
        const char *text = text_of("%.*s", (int)length, step);
        if (*text == 'o' || strcmp(text, "wait") == 0) {
            if (*text == 'o')
                host_power(h, text[1] == 'n');
            host_wait(h, VK_MS(*text == 'w' ? 50 : 100));
        } else if (h->config.part->bus == VK_BUS_I2C) {
            i2c_write(h, text);
        } else if (*text == 'b') {
            wire3_frame(h, text + 1);
        } else if (*text == '@') {
            wire3_write(h, (unsigned)(text[1] - '0') * 10 + (unsigned)(text[2] - '0'), text + 4);
        } else {
            wire3_commands(h, text);
        }
        step += length + (step[length] == '|');
    }
    return h;
}

typedef struct {
    const char *part, *script;
    int severity; /* -1: no such finding */
} trial;

static void assert_trials(const trial *trials, size_t count, const char *id)
{
    for (const trial *t = trials; t < trials + count; t++) {
        const vk_finding *found = finding_of(play_on(host_new(t->part), t->script), id);
        cr_assert((found ? (int)found->severity : -1) == t->severity, "%s: %s", t->script,
                  found ? found->message : "none");
    }
}

Test(diagnose, a_host_that_tries_in_vain_to_switch_the_display_on_fails)
{
    const trial trials[] = {
        {"vk1024b", "b100 00000001|b100 00000011|@19 F", VK_FAILURE},
        {"vk1024b", "b100 00000001 00101001 00000011", VK_FAILURE},
        {"vk1024b", "01 00 03", VK_FAILURE},
        {"vk1024b", "off|01 03|on|@19 F", VK_FAILURE},
        {"vk1024b", "29 01|@01 C", VK_WARNING},
        {"vk1024b", "01 03 02", VK_NOTE},
        {"vk1024b", "01 03 00|03", VK_WARNING},
        {"vk1024b", "03|01", -1},
        {"vk2c24b", "84 01", VK_FAILURE},
        {"vk2c24b", "82 00 84 03", VK_FAILURE},
        {"vk2c24b", "84 02|80 00 84 03", VK_WARNING},
        {"vkl128", "6A 3C 48", VK_FAILURE},
        {"vkl128", "EA 00 C8", VK_WARNING},
        {"vkl128", "6A C8 FF*15", VK_WARNING},
        {"vkl128", "C8 C0", VK_NOTE},
    };
    assert_trials(trials, VK_COUNT(trials), "display-off");
    host *h = host_new("vk1024b");
    host_as_capture(h, 4e7);
    assert_text(failed(play_on(h, "29 03")), "");
    assert_found(h, "display-off", "--assume-on");
}

Test(diagnose, a_set_up_that_is_lost_and_never_sent_again_warns)
{
    const trial trials[] = {
        {"vkl128", "C8|off|on|00 F0", VK_WARNING},
        {"vkl128", "C8|off|on|00 F0|off|on|C8", VK_WARNING},
        {"vkl128", "C8|off|on|off|on|00 F0", VK_WARNING},
        {"vkl128", "C8|off|on|00 F0|wait|EA C8", -1},
        {"vkl128", "C8|off|on|00 F0|C8|C0", -1},
        {"vkl128", "00 F0|C8|off|on", -1},
        {"vkl128", "C8|C0|off|on|00 F0", -1},
        {"vkl128", "C8|EA|00 F0", VK_WARNING},
        {"vkl128", "BA C8|off|on|C8", VK_WARNING},
        {"vkl128", "BA C8|EA C8", -1},
        {"vk2c24b", "82 03|84 03|off|on|84 03", VK_WARNING},
        {"vk2c24b", "8A 35|84 03|off|on|84 03", VK_WARNING},
        {"vk2c24b", "82 03|84 03|off|on|82 00|84 03", -1},
        {"vk1072d", "29 01 03|off|on|@00 F", VK_WARNING},
    };
    assert_trials(trials, VK_COUNT(trials), "lost-setup");
}

Test(diagnose, set_bits_that_all_miss_the_glass_warn_and_some_are_a_note)
{
    const trial trials[] = {
        {"vk1024b", "@00 FFF|29 01 03", VK_WARNING},    {"vk1024b", "@18 FF|29 01 03", VK_NOTE},
        {"vk1024b", "29 01 03|@18 FF|@18 00", VK_NOTE}, {"vk1024b", "@18 0F|29 01 03", -1},
        {"vk1024b", "21 01 03|@19 C", VK_WARNING}, /* COM2 and COM3, at 1/2 duty */
        {"vk2c24b", "84 03|80 20 FF", VK_WARNING}, /* SEG61 and SEG62 */
        {"vk2c24b", "84 03|80 01 FF", VK_NOTE},         {"vk2c24b", "80 00 FF|82 02|84 03", -1},
    };
    assert_trials(trials, VK_COUNT(trials), "ram-gap");
    host *h = host_new("vkl128");
    h->config.panel.shape_count = 1; /* SEG0:COM0 */
    assert_found(play_on(h, "C8 00 7F"), "ram-gap", "no pixel of this glass");
}

Test(diagnose, garbage_for_less_than_a_frame_is_a_note)
{
    const trial trials[] = {{"vkl128", "C8 00 00*16", VK_NOTE},
                            {"vkl128", "C8|wait|00 00*16", VK_WARNING},
                            {"vkl128", "00 00*16|C8", -1}};
    assert_trials(trials, VK_COUNT(trials), "ram-not-written");
}

Test(diagnose, a_code_that_selects_a_clock_which_the_part_lacks_warns)
{
    const trial trials[] = {
        {"vk1024b", "14", VK_WARNING}, {"vk1072d", "1F", VK_WARNING}, {"vk1024b", "05", VK_NOTE}};
    assert_trials(trials, VK_COUNT(trials), "ignored-command");
}

Test(diagnose, a_frame_with_nothing_in_it_is_a_note)
{
    const trial trials[] = {{"vk1024b", "b100", VK_NOTE},
                            {"vk1024b", "b101 000000", VK_NOTE},
                            {"vk1024b", "01|@00 0", -1}};
    assert_trials(trials, VK_COUNT(trials), "empty-transfer");
}

Test(diagnose, the_parts_own_address_shifted_warns_unless_it_is_answered_or_part_of_a_scan)
{
    const struct {
        unsigned first, count;
        bool answered;
        const char *warns;
    } cases[] = {{0x7C, 1, false, "other-address"},
                 {0x7D, 1, false, "other-address"},
                 {0x1F, 15, false, "other-address"},
                 {0x1F, 16, false, ""},
                 {0x1F, 1, true, ""},
                 {0x50, 1, false, ""}};
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        host *h = play_on(host_new("vkl128"), "C8 00 00*16");
        h->fakes_ack = cases[i].answered;
        for (unsigned n = 0; n < cases[i].count; n++) {
            i2c_start(h);
            i2c_byte(h, (cases[i].first + n) << 1);
            i2c_stop(h);
        }
        assert_text(warned(h), cases[i].warns);
        cr_assert(!finding_of(h, "other-address") == cases[i].answered);
        if (i < 2)
            assert_found(h, "other-address", text_of("0x%X is the first byte", cases[i].first));
    }
}

Test(diagnose, a_missing_ack_names_a_short_hold_and_blames_no_other_address)
{
    for (int hold_ns = 299; hold_ns <= 300; hold_ns++) {
        host *h = host_new("vkl128");
        host_as_capture(h, 0);
        h->fakes_ack = false;
        h->hd_dat = VK_NS(hold_ns);
        i2c_write(h, "");
        i2c_start(h);
        i2c_byte(h, 0xA0);
        i2c_stop(h);
        cr_assert(!strstr(finding_of(h, "no-ack")->message, "hold time: SDA moves 299 ns") ==
                  (hold_ns == 300));
        assert_text(finding_of(h, "other-address")->message, "Transfers to 0x50 got no ACK.");
    }
}

Test(diagnose, a_dump_starts_from_the_reset_values_and_only_a_late_capture_from_the_panels)
{
    for (int late = 0; late < 2; late++) {
        host *h = host_new("vk2c24b");
        host_as_capture(h, late ? 4e7 : 0);
        h->config.panel.duty = 16;
        play_on(h, "84 03|wait");
        cr_assert(check_of(h, "lcd_duty")->status == (late ? VK_NOT_MEASURED : VK_FAIL));
    }
}

Test(wiring, each_rule_warns_and_its_nearest_legal_case_does_not)
{
    const char *const cases[][5] = {
        {"vkl128", "oscin", "32768Hz", "C8|wait|E9", "OSCIN"},
        {"vkl128", "oscin", "32768Hz", "C8", "OSCIN"},
        {"vkl128", "oscin", "32768Hz", "C8|E9|wait", NULL},
        {"vk2c24b", "vlcd_resistor", "12k", "8A 35|84 03", "VLCD"},
        {"vk2c24b", "vlcd_resistor", "12k", "8A 30|84 03", NULL},
        {"vk2c24b", "vlcd", "3V", "8A 35|84 03", NULL},
        {"vk1024b", "host", "3.3V", "01|off|on", "VDD + 0.3 V"},
        {"vk1024b", "series", "100", "01|off|on", "VDD + 0.3 V"},
        {"vk1024b", "capacitance", "10pF", "01|off|on", "VDD + 0.3 V"},
        {"vkl128", "pullup", "4.7k", "C8|off", "VDD + 0.3 V"},
        {"vkl128", "pullup", "4.7k", "C8", NULL},
        {"vkl128", "vdd", "3.3V", "C8|off|on", NULL},
    };
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        host *h = host_new(cases[i][0]);
        host_set(h, cases[i][1], cases[i][2]);
        play_on(h, cases[i][3]);
        if (!cases[i][4]) {
            cr_assert_null(finding_of(h, "wiring"), "case %zu", i);
            continue;
        }
        assert_found(h, "wiring", cases[i][4]);
        cr_assert(finding_of(h, "wiring")->severity == VK_WARNING &&
                  finding_of(h, "wiring")->count == 1);
    }
    host *h = host_new("vkl128");
    host_set(h, "pullup", "4.7k");
    host_pins(h, 0);
    cr_assert_null(finding_of(play_on(h, "off|on"), "wiring"), "the lines are low");
}

Test(wiring, the_generic_parts_have_the_specifications_levels_and_capacitance)
{
    const char *const cases[][5] = {{"i2c-fast", "host", "2.31V", "", ""},
                                    {"i2c-fast", "host", "2.3V", "V_IH", ""},
                                    {"i2c-standard", "series", "295", "", ""},
                                    {"i2c-standard", "series", "296", "V_IL", ""},
                                    {"i2c-standard", "capacitance", "400pF", "", ""},
                                    {"i2c-standard", "capacitance", "401pF", "C_b", ""},
                                    {"vkl128", "capacitance", "401pF", "t_R", "C_b"}};
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        host *h = host_new(cases[i][0]);
        host_as_capture(h, 0);
        host_set(h, "pullup", "1k");
        host_set(h, cases[i][1], cases[i][2]);
        i2c_write(h, "C8 00 00*16");
        assert_text(failed(h), cases[i][3]);
        assert_text(warned(h), cases[i][4]);
    }
}

static bool assumes(host *h, const char *words)
{
    const vk_result *result = host_finish(h);
    for (const vk_finding *f = result->findings; f < result->findings + result->finding_count; f++)
        if (strcmp(f->id, "assumption") == 0 && strstr(f->message, words))
            return f->count == 1;
    return false;
}

Test(assumptions, each_is_named_once_by_a_result_that_rests_on_it_and_by_no_other)
{
    const char *const cases[][4] = {
        {"vkl128", "EB", "EA", "CLKS bit"},
        {"vkl128", "00 80 80", "00 F0", "bit 7, is taken for COM0"},
        {"vkl128", "FE C8", "C8 FE", "all-pixels"},
        {"vkl128", "A1", "A2", "power-saving"},
        {"vkl128", "CC", "C4", "middle level"},
        {"vk2c24b", "80 25 00 00", "80 24 00 00", "wrap after 0x25"},
        {"vk2c24b", "80 01 10|84 03", "82 02|80 01 10|84 03", "high half"},
    };
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        cr_assert(assumes(play_on(host_new(cases[i][0]), cases[i][1]), cases[i][3]), "%zu", i);
        cr_assert(!assumes(play_on(host_new(cases[i][0]), cases[i][2]), cases[i][3]), "%zu", i);
    }
    host *h = host_new("vkl128");
    host_set(h, "vlcd_resistor", "300k");
    host_set(h, "oscin", "40kHz");
    host_set(h, "pullup", "2.2k");
    play_on(h, "EB A0 FE E9 CC 00 80");
    const char *const many[] = {"fixed resistance", "divided as", "133 Ω", "3 mA is", "COM0"};
    for (size_t i = 0; i < VK_COUNT(many); i++)
        cr_assert(assumes(h, many[i]), "%s", many[i]);
}
