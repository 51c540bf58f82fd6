/* The commands and RAM of the BU9792, BU9796, VKL060 and VKL144. */
#include "config/panel_text.h"
#include "support/model_host.h"

static host *switch_on(host *h)
{
    cr_assert(i2c_write(h, "EA 00 00*18") && i2c_write(h, "C8"));
    return h;
}

static const char *const all[] = {"bu9792", "bu9796", "vkl060", "vkl144"};

Test(bu979x, the_address_wraps_at_the_end_of_each_dies_ram)
{
    static const char *const rows[][3] = {
        {"bu9796", "13 18", "0:0 19:3"},
        {"bu9792", "EC 03 18", "0:0 35:3"},
        {"vkl144", "EC 03 18", "0:0 35:3"},
        {"vkl060", "0A F8 00*6 1F", "11:0 24:3 25:0 25:1 25:2 25:3"}};
    for (size_t i = 0; i < VK_COUNT(rows); i++) {
        host *h = switch_on(host_new(rows[i][0]));
        i2c_write(h, rows[i][1]);
        assert_lit(h, rows[i][2]);
        assert_text(failed(h), "");
    }
}

Test(bu979x, address_bit_5_waits_for_the_next_address_and_stays_until_it_is_cleared)
{
    host *h = switch_on(host_new("bu9792"));
    i2c_write(h, "84 6C 80");
    i2c_write(h, "01 80");
    i2c_write(h, "E8 01 40");
    i2c_write(h, "EC EA C8 07 20");
    assert_lit(h, "1:1 4:0 7:2 33:0");
    assert_text(warned(h), "");
}

Test(bu979x, an_address_beyond_ram_is_0)
{
    static const char *const rows[][2] = {{"bu9796", "14 80"}, {"bu9792", "EC 04 80"}};
    for (size_t i = 0; i < VK_COUNT(rows); i++) {
        host *h = switch_on(host_new(rows[i][0]));
        i2c_write(h, rows[i][1]);
        assert_lit(h, "0:0");
        assert_text(warned(h), "beyond-ram");
    }
}

Test(bu979x, each_obeys_every_command)
{
    for (size_t i = 0; i < VK_COUNT(all); i++) {
        host *h = host_new(all[i]);
        host_set(h, "oscin", "38.4kHz");
        i2c_write(switch_on(h), "0C 80");
        for (int rate = 0; rate < 4; rate++) {
            i2c_write(h, text_of("E9 %X", 0xA2 | rate << 3));
            assert_near(host_display(h)->frame_hz, 38400.0 / ((int[]){512, 576, 648, 768})[rate],
                        1e-4);
            i2c_write(h, "E8");
            assert_near(host_display(h)->frame_hz, ((int[]){80, 71, 64, 53})[rate], 1e-4);
        }
        i2c_write(h, "A6");
        cr_assert_eq(host_display(h)->period, VK_MS(25));
        for (int code = 3; code >= 0; code--) {
            i2c_write(h, text_of("F%d", code));
            assert_near(host_display(h)->blink_hz, ((double[]){0, 0.5, 1, 2})[code], 1e-6);
        }
        i2c_write(h, "FE");
        cr_assert_eq(host_display(h)->lit.com[19], 0xF);
        i2c_write(h, "FF");
        assert_lit(h, "");
        i2c_write(h, "FC CC");
        cr_assert_eq(host_display(h)->bias, 2);
        i2c_write(h, "EA");
        cr_assert(!host_display(h)->on);
        i2c_write(h, "C8");
        assert_lit(h, "12:0");
        i2c_write(h, "C0");
        cr_assert(!host_display(h)->on && !finding_of(h, "unknown-command"));
    }
}

Test(bu979x, rohm_leaves_two_bits_free_that_vinka_does_not)
{
    static const char *const rows[][3] = {{"bu9796", "EC F4 01 80", ""},
                                          {"bu9796", "E0", "unknown-command"},
                                          {"bu9796", "F8", "unknown-command"},
                                          {"vkl144", "F4", "unknown-command"},
                                          {"vkl060", "EC", "unknown-command"}};
    for (size_t i = 0; i < VK_COUNT(rows); i++) {
        host *h = switch_on(host_new(rows[i][0]));
        i2c_write(h, rows[i][1]);
        cr_assert_eq(finding_of(h, "unknown-command") != NULL, *rows[i][2] != 0);
    }
}

Test(bu979x, only_vinkas_can_be_read)
{
    host *h = switch_on(host_new("vkl144"));
    i2c_write(h, "EC 03 18");
    i2c_write(h, "03");
    assert_text(i2c_read(h, 1), "18");

    h = switch_on(host_new("bu9796"));
    i2c_start(h);
    cr_assert(!i2c_byte(h, 0x7D));
    i2c_stop(h);
    assert_text(failed(h), "no-ack");
    assert_found(h, "no-ack", "describes only writes. It gets no ACK.");

    h = host_new("bu9796");
    host_as_capture(h, 0);
    i2c_read(switch_on(h), 1);
    assert_text(failed(h), "");
    assert_found(h, "no-ack", "What answers is not judged.");
}

Test(bu9792, its_high_power_mode_needs_3_volts)
{
    for (int low = 0; low < 2; low++) {
        host *h = host_new("bu9792");
        host_set(h, "vdd", low ? "2.99V" : "3V");
        i2c_write(switch_on(h), "A3");
        assert_text(failed(h), low ? "undefined-setting" : "");
    }
}

Test(bu9796, rohms_worked_example_shows_9_796)
{
    static const char panel[] = "duty 4\nbias 3\n"
                                "digit a=2:0 b=3:1 c=3:2 d=2:3 e=1:2 f=1:0 g=2:1 dp=3:3\n"
                                "digit a=4:0 b=5:0 c=5:2 d=4:3 e=4:2 f=4:1 g=5:1 dp=5:3\n"
                                "digit a=7:0 b=8:1 c=8:2 d=7:3 e=6:2 f=6:0 g=7:1 dp=8:3\n"
                                "digit a=9:0 b=10:0 c=10:2 d=9:3 e=9:2 f=9:1 g=10:1 dp=10:3\n";
    char text[VK_PANEL_TEXT_MAX];
    vk_error error;
    host *h = host_new("bu9796");
    cr_assert(vk_panel_parse(&h->config.panel, panel, strlen(panel), "p", h->config.part, &error),
              "%s", error.text);
    i2c_write(switch_on(h), "00 08 D7 CA 8D 6F 60");
    vk_panel_trimmed_text(&h->config.panel, &host_display(h)->lit, text);
    assert_text(text, "9.796");
}
