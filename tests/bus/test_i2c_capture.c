/* The model following a captured I2C bus, on which a real chip answers. */
#include "support/watching.h"

#include <stdlib.h>

Test(i2c_capture, a_missing_ack_fails_and_the_transfer_has_no_effect)
{
    host *h = host_new("vkl128");
    host_as_capture(h, 0);
    h->fakes_ack = false;
    i2c_write(h, "C8");
    assert_found(h, "no-ack", "did not acknowledge its address");
    cr_assert(!host_finish(h)->display.on);

    h = host_new("vkl128");
    host_as_capture(h, 0);
    i2c_start(h);
    i2c_byte(h, 0x7C);
    h->fakes_ack = false;
    i2c_byte(h, 0xC8);
    i2c_stop(h);
    assert_found(h, "no-ack", "did not acknowledge a byte");
}

static host *chip_returns(unsigned first, unsigned second)
{
    host *h = host_new("vkl128");
    host_as_capture(h, 0);
    i2c_write(h, "00 A5");
    i2c_write(h, "00");
    i2c_start(h);
    i2c_byte(h, 0x7D);
    i2c_byte(h, first);
    h->fakes_ack = false;
    i2c_byte(h, second);
    i2c_stop(h);
    return h;
}

Test(i2c_capture, read_data_must_be_what_was_written_where_that_is_known)
{
    assert_text(failed(chip_returns(0xA5, 0x77)), "");
    host *h = chip_returns(0xA4, 0x00);
    assert_found(h, "read-mismatch", "carried A4 from RAM address 0x00, which holds A5");
    cr_assert(check_of(h, "t_AA")->count == 2 + 5, "two ACKs, and the edges within A4");
}

Test(i2c_capture, settings_that_were_never_seen_are_named_and_not_judged)
{
    host *h = host_new("vk2c24b");
    host_as_capture(h, 50e6);
    h->config.panel.duty = 8;
    h->config.panel.bias = 4;
    h->config.assume_on = true;
    i2c_write(h, "80 00 01");
    assert_lit(h, "4:0");
    assert_found(h, "never-seen", "the display (on), duty and bias (1/8, 1/4), the frame rate");
    cr_assert(check_of(h, "lcd_bias")->status == VK_NOT_MEASURED);
    cr_assert(check_of(h, "lcd_duty")->status == VK_NOT_MEASURED);
    assert_text(warned(h), "");
}

Test(i2c_capture, data_alone_shows_what_ram_would_light)
{
    host *h = host_new("vkl128");
    host_as_capture(h, 50e6);
    i2c_write(h, "01 80");
    assert_found(h, "display-off", "--assume-on");
    assert_text(warned(h), "");
    assert_text(lit_text(&host_finish(h)->latent), "1:0");
    assert_text(lit_text(&host_finish(h)->display.lit), "");
}

Test(i2c_capture, replaying_in_bulk_gives_the_same_as_edge_by_edge)
{
    static vk_edge edges[4000];
    static vk_result bulk;
    const vk_time gaps[] = {0, VK_NS(20), VK_NS(50), VK_NS(51), VK_NS(299), VK_NS(700), VK_US(3)};
    for (unsigned run = 1; run <= 10; run++) {
        unsigned seed = run;
        vk_edge edge = {0, VK_SCL | VK_SDA};
        for (size_t i = 0; i < VK_COUNT(edges); i++) {
            edges[i] = edge;
            edges[i].pins |= rand_r(&seed) % 200 ? 0 : VK_UNKNOWN(VK_SDA);
            edge.at += rand_r(&seed) % 3 ? VK_US(2) : gaps[rand_r(&seed) % VK_COUNT(gaps)];
            edge.pins ^= rand_r(&seed) % (edge.pins & VK_SCL ? 20 : 2) ? VK_SCL : rand_r(&seed) % 4;
        }
        for (int no_skip = 0; no_skip < 2; no_skip++) {
            host *h = host_new("i2c-fast");
            host_as_capture(h, run % 2 ? 0 : 10e6);
            h->config.no_skip = no_skip;
            host_wait(h, 0);
            vk_model_replay(h->model, edges, VK_COUNT(edges));
            const vk_result *result = host_finish(h);
            if (!no_skip)
                bulk = *result;
            cr_assert(result->edges == bulk.edges && result->transfers == bulk.transfers);
            cr_assert(result->transfers > 2 && result->finding_count == bulk.finding_count);
            for (size_t id = VK_F_SCL; id <= VK_T_SP; id++)
                cr_assert(result->checks[id].at == bulk.checks[id].at &&
                              result->checks[id].edges[0].at == bulk.checks[id].edges[0].at &&
                              memcmp(result->checks[id].histogram, bulk.checks[id].histogram,
                                     sizeof bulk.checks[id].histogram) == 0,
                          "seed %u, %s", run, vk_checks[id].name);
        }
    }
}

Test(i2c_capture, a_low_time_longer_than_the_usual_is_a_stretch_and_excuses_a_late_answer)
{
    const struct {
        const char *part, *fails;
        double sample_hz;
        int low_ns;
    } cases[] = {{"i2c-fast", "t_AA", 0, 6375},
                 {"i2c-fast", "", 0, 6376},
                 {"i2c-fast", "t_AA", 2e6, 6750},
                 {"i2c-fast", "", 2e6, 6751},
                 {"vkl128", "t_AA", 0, 20000}};
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        host *h = captured(cases[i].part, cases[i].sample_hz);
        i2c_start(h);
        for (int bit = 0; bit < 8; bit++) {
            h->low = bit == 0 ? VK_US(3) : bit == 1 ? VK_US(6) : VK_US(9);
            i2c_bit(h, 0x7D << bit & 0x80);
        }
        h->low = VK_NS(cases[i].low_ns);
        h->hd_dat = VK_US(2);
        i2c_bit(h, false);
        assert_text(failed(h), cases[i].fails);
    }
}

Test(i2c_capture, an_answer_counts_even_if_the_input_ends_before_the_next_clock)
{
    host *h = captured("vkl128", 0);
    i2c_start(h);
    for (int bit = 0; bit < 8; bit++)
        i2c_bit(h, 0x7D << bit & 0x80);
    host_wait(h, VK_NS(901));
    host_line(h, VK_SDA, false);
    assert_text(failed(h), "t_AA");
}

Test(i2c_capture, samples_that_are_longer_than_a_spike_are_not_filtered)
{
    host *h = host_new("vkl128");
    host_as_capture(h, 1e6);
    i2c_start(h);
    i2c_byte(h, 0x7C);
    host_wait(h, VK_US(3));
    host_pulse(h, VK_SCL, 1);
    host_wait(h, VK_US(3));
    cr_assert(check_of(h, "t_HIGH")->worst < 1);
}
