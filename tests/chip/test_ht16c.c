/* The commands and RAM of the HT16C21 to HT16C24, and of Vinka's parts on their dies. */
#include "support/model_host.h"

static bool one_byte(const host *h)
{
    return h->config.address == 0x3F;
}

static void write_ram(host *h, const char *pointer_and_data)
{
    cr_assert(i2c_write(h, text_of("%s%s", one_byte(h) ? "" : "80 ", pointer_and_data)));
}

static host *switch_on(host *h, const char *mode)
{
    if (!one_byte(h))
        i2c_write(h, text_of("82 %s", mode));
    write_ram(h, "00 00*120");
    cr_assert(i2c_write(h, one_byte(h) ? "8C" : "84 03"));
    return h;
}

static void adjust(host *h, unsigned bits)
{
    i2c_write(h, one_byte(h) ? text_of("%X", 0x40 | bits) : text_of("8A %X", bits));
}

static const char *const all[] = {"ht16c21", "vk2c21a", "ht16c23", "vk2c23a", "ht16c24",
                                  "vk2c24a", "ht16c22", "vk2c22a", "vk2c22b"};

/* 81 goes to the last byte, and 12 after the wrap to the first. */
Test(ht16c, ram_has_its_map_and_its_wrap_at_each_duty)
{
    static const struct {
        const char *part;
        int address;
        const char *mode, *last, *lit;
    } rows[] = {
        {"ht16c21", 0x38, "00", "09", "0:1 1:0 18:0 19:3"},
        {"ht16c21", 0x38, "02", "0F", "4:1 4:4 19:0 19:7"},
        {"vk2c21a", 0x38, "00", "09", "0:1 1:0 18:0 19:3"},
        {"vk2c21a", 0x38, "02", "0F", "4:1 4:4 19:0 19:7"},
        {"ht16c23", 0x3E, "00", "1B", "0:1 1:0 54:0 55:3"},
        {"ht16c23", 0x3E, "02", "33", "4:1 4:4 55:0 55:7"},
        {"vk2c23a", 0x3E, "00", "1B", "0:1 1:0 54:0"},
        {"vk2c23a", 0x3E, "02", "33", "4:1 4:4"},
        {"ht16c24", 0x3D, "00", "23", "0:1 1:0 70:0 71:3"},
        {"ht16c24", 0x3D, "02", "43", "4:1 4:4 71:0 71:7"},
        {"ht16c24", 0x3D, "08", "77", "12:1 12:4 71:8 71:15"},
        {"vk2c24a", 0x3D, "00", "25", ""},
        {"vk2c24a", 0x3D, "02", "43", "4:1 4:4"},
        {"vk2c24a", 0x3D, "08", "77", "12:1 12:4"},
        {"ht16c22", 0x3F, NULL, "15", "0:1 1:0 42:0 43:3"},
        {"vk2c22a", 0x3F, NULL, "15", "0:1 1:0 42:0 43:3"},
        {"vk2c22b", 0x3F, NULL, "15", "0:1 1:0"},
    };
    for (size_t i = 0; i < VK_COUNT(rows); i++) {
        host *h = switch_on(host_new(rows[i].part), rows[i].mode);
        cr_assert_eq(h->config.address, rows[i].address);
        write_ram(h, text_of("%s 81 12", rows[i].last));
        assert_lit(h, rows[i].lit);
        write_ram(h, rows[i].last);
        assert_text(i2c_read(h, 3), "81 12 00");
        write_ram(h, "00");
        assert_text(i2c_read(h, 1), "12");
        cr_assert(!finding_of(h, "beyond-ram") && !*failed(h));
    }
}

Test(ht16c, the_vk2c24a_has_the_vk2c24bs_map_out_to_seg70)
{
    host *h = switch_on(host_new("vk2c24a"), "00");
    write_ram(h, "01 10");
    write_ram(h, "24 81");
    assert_lit(h, "0:0 69:0 70:3");
}

Test(ht16c, the_pointer_has_as_many_bits_as_ram_needs)
{
    static const char *const rows[][3] = {{"ht16c21", "F1", "0A"},
                                          {"ht16c23", "C1", "1C"},
                                          {"ht16c24", "81", "24"},
                                          {"ht16c22", "01", "16"}};
    for (size_t i = 0; i < VK_COUNT(rows); i++) {
        host *h = switch_on(host_new(rows[i][0]), "00");
        write_ram(h, text_of("%s 01", rows[i][1]));
        write_ram(h, text_of("%s FF", rows[i][2]));
        assert_lit(h, "2:0");
        assert_found(h, "beyond-ram", text_of("Address 0x%s is beyond RAM", rows[i][2]));
    }
}

Test(ht16c, a_read_moves_the_pointer_with_each_ack)
{
    static const char *const rows[][2] = {{"ht16c24", "22"}, {"ht16c22", "22"}, {"vk2c24a", "33"}};
    for (size_t i = 0; i < VK_COUNT(rows); i++) {
        host *h = switch_on(host_new(rows[i][0]), "00");
        write_ram(h, "00 11 22 33");
        write_ram(h, "00");
        assert_text(i2c_read(h, 2), "11 22");
        assert_text(i2c_read(h, 1), rows[i][1]);
    }
}

Test(ht16c, each_die_reads_the_mode_in_its_own_way)
{
    static const struct {
        const char *part, *mode;
        int duty, bias;
    } rows[] = {
        {"ht16c24", "01", 4, 4},  {"ht16c24", "04", 4, 5}, {"ht16c24", "05", 4, 5},
        {"ht16c24", "0A", 16, 3}, {"ht16c24", "F2", 8, 3}, {"vk2c24a", "05", 4, 2},
        {"ht16c21", "01", 4, 4},  {"ht16c21", "FE", 8, 3}, {"vk2c21a", "03", 8, 4},
        {"ht16c23", "0D", 4, 4},  {"vk2c23a", "03", 8, 4},
    };
    for (size_t i = 0; i < VK_COUNT(rows); i++) {
        host *h = switch_on(host_new(rows[i].part), rows[i].mode);
        cr_assert(host_display(h)->duty == rows[i].duty && host_display(h)->bias == rows[i].bias,
                  "row %zu", i);
        cr_assert(!*warned(h) && !*failed(h));
    }
}

Test(ht16c, each_has_two_rates_three_blinks_and_a_display_that_needs_the_oscillator)
{
    for (size_t i = 0; i < VK_COUNT(all); i++) {
        host *h = switch_on(host_new(all[i]), "00");
        write_ram(h, "02 01");
        assert_near(host_display(h)->frame_hz, 80, 1e-6);
        i2c_write(h, one_byte(h) ? "9C" : "86 01");
        assert_near(host_display(h)->frame_hz, 160, 1e-6);
        for (int code = 3; code >= 0; code--) {
            i2c_write(h, text_of(one_byte(h) ? "C%d" : "88 0%d", code));
            assert_near(host_display(h)->blink_hz, ((double[]){0, 2, 1, 0.5})[code], 1e-6);
        }
        i2c_write(h, one_byte(h) ? "88" : "84 02");
        cr_assert(!host_display(h)->on);
        i2c_write(h, one_byte(h) ? "84" : "84 01");
        cr_assert(!host_display(h)->on);
        assert_found(h, "display-off", "tries to switch the display on");
    }
}

Test(ht16c, the_adjustment_has_each_dies_own_step)
{
    for (size_t i = 0; i < VK_COUNT(all); i++) {
        host *h = switch_on(host_new(all[i]), "00");
        for (unsigned step = 0; step < 16; step++) {
            adjust(h, 0x30 | step);
            host_wait(h, VK_MS(40));
        }
        assert_near(host_display(h)->vop / 3.3, one_byte(h) ? 0.6 : 0.529, 5e-4);
        cr_assert(check_of(h, "lcd_levels")->worst < 3.3 * 5e-4);
    }
}

Test(ht16c22, at_half_bias_it_adjusts_down_to_half_and_has_the_textbook_waveform)
{
    host *h = switch_on(host_new("ht16c22"), NULL);
    write_ram(h, "00 01");
    i2c_write(h, "8D");
    for (unsigned step = 0; step < 16; step++) {
        adjust(h, 0x30 | step);
        host_wait(h, VK_MS(40));
    }
    assert_near(host_display(h)->v_on_rms, 1.65 * 0.6614, 1e-3);
    assert_near(host_display(h)->v_off_rms, 1.65 * 0.4330, 1e-3);
    cr_assert(check_of(h, "lcd_levels")->worst < 3.3 * 5e-4);
}

Test(ht16c, de_and_ve_choose_what_feeds_the_ladder_of_the_small_dies)
{
    static const struct {
        const char *vlcd;
        unsigned bits;
        double vop;
        const char *failed, *warned;
    } rows[] = {
        {"3V", 0x00, 3, "", ""},
        {"0", 0x1F, 3, "", ""},
        {"0", 0x2F, 5, "", ""},
        {"0", 0x3F, 3, "", ""},
        {"0", 0x0F, 5, "", "undefined-setting"},
        {"3V", 0x30, 5, "lcd_levels wiring", ""},
    };
    for (size_t i = 0; i < VK_COUNT(rows); i++) {
        host *h = host_new("ht16c22");
        host_set(h, "vdd", "5V");
        host_set(h, "vlcd", rows[i].vlcd);
        adjust(h, rows[i].bits);
        assert_near(host_display(switch_on(h, NULL))->vop, rows[i].vop, 1e-3);
        assert_text(failed(h), rows[i].failed);
        assert_text(warned(h), rows[i].warned);
    }
    host *h = host_new("ht16c21");
    host_set(h, "vlcd_resistor", "12k");
    adjust(h, 0);
    assert_found(h, "undefined-setting", "fed through one");
    h = switch_on(host_new("ht16c24"), "00");
    adjust(h, 0x1F);
    assert_near(host_display(h)->vop, 3.3, 1e-9);
}

Test(ht16c, without_de_the_last_seg_is_the_vlcd_pin)
{
    static const char *const rows[][4] = {{"ht16c21", "09 11", "18:0", "19"},
                                          {"ht16c22", "15 11", "42:0", "43"},
                                          {"vk2c22b", "13 11", "38:0", "39"},
                                          {"ht16c23", "1B 11", "54:0", "55"},
                                          {"ht16c24", "23 11", "70:0", "71"}};
    for (size_t i = 0; i < VK_COUNT(rows); i++) {
        host *h = host_new(rows[i][0]);
        const char *panel =
            text_of("duty 4\nbias 3\nicon a %s\nicon b %s:0\n", rows[i][2], rows[i][3]);
        vk_error error;
        cr_assert(
            vk_panel_parse(&h->config.panel, panel, strlen(panel), "p", h->config.part, &error),
            "%s", error.text);
        write_ram(switch_on(h, "00"), rows[i][1]);
        assert_lit(h, text_of("%s %s:0", rows[i][2], rows[i][3]));
        adjust(h, 0x10);
        assert_lit(h, rows[i][2]);
        assert_text(failed(h), "wiring");
    }
}

Test(ht16c22, a_transfer_holds_one_command_of_one_byte)
{
    host *h = switch_on(host_new("ht16c22"), NULL);
    cr_assert(i2c_write(h, "C0 80"));
    static const char *const unknown[] = {"20", "82", "A0", "C4", "E0"};
    for (size_t i = 0; i < VK_COUNT(unknown); i++)
        i2c_write(h, unknown[i]);
    cr_assert(host_display(h)->on);
    assert_found(h, "ignored-command", "each command needs a transfer of its own");
    assert_contains(h->transfers,
                    "unknown command 20\nwrite 0x3F; unknown command 82\nwrite 0x3F; unknown "
                    "command A0\nwrite 0x3F; unknown command C4\nwrite 0x3F; unknown command E0\n");
}
