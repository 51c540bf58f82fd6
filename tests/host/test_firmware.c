/* vksim.h, as a driver's test uses it. */
#include "support/testbenches.h"
#include "vksim.h"

#include <math.h>
#include <stdio.h>

enum { VKL128 = 0x3E };

static vksim *open_chip(const char *part, double pin_write_ns)
{
    vksim *sim = vksim_open(part, pin_write_ns);
    vksim_set(sim, "out", scratch("out"));
    vksim_set(sim, "quiet", "yes");
    vksim_set(sim, "powered", "yes");
    return sim;
}

static int finish(vksim *sim)
{
    int status = vksim_finish(sim);
    vksim_close(sim);
    return status;
}

static double worst(const char *id)
{
    return number_at(check_of(chip_in("out", 0), id), "worst");
}

/* Soft reset, power saving, display on, address 0, and "12.5" in the last three digits. */
static const uint8_t set_up_vkl128[20] = {0xEA, 0xBC, 0xC8, 0x00, [17] = 0x06, 0x7D, 0xDA};

Test(firmware, an_i2c_peripheral_writes_text_and_reads_it_back)
{
    vksim *sim = open_chip("vkl128", 0);
    vksim_set(sim, "panel", "vkl128-7seg");
    vksim_set(sim, "waves", "yes");
    vksim_i2c_init(sim, 400e3, 0.6);
    cr_assert(vksim_i2c_transfer(sim, VKL128, set_up_vkl128, 20, NULL, 0));
    uint8_t back[3];
    cr_assert(vksim_i2c_transfer(sim, VKL128, (const uint8_t[]){26}, 1, back, 3));
    cr_assert_arr_eq(back, set_up_vkl128 + 17, 3);
    cr_assert_str_eq(vksim_text(sim), "12.5");
    cr_assert(vksim_lit(sim, 27, 1) && !vksim_lit(sim, 27, 0) && !vksim_lit(sim, 64, 16));
    vksim_expect_text(sim, "12.5");
    cr_assert_eq(vksim_violations(sim), 0);
    cr_assert_eq(finish(sim), VKSIM_PASS);
    cr_assert_eq(worst("f_SCL"), 400e3);
    cr_assert_eq(worst("t_LOW"), 1500.0);
    cr_assert_eq(worst("t_SU_STA"), 1000.0);
    cr_assert(exists(scratch("out/waves.gtkw")) && exists(scratch("out/index.html")));
}

Test(firmware, equal_halves_at_400_khz_fail_unless_waived)
{
    for (int waived = 0; waived < 2; waived++) {
        vksim *sim = open_chip("vkl128", 0);
        if (waived)
            cr_assert(vksim_waive(sim, "t_LOW", "the peripheral cannot do better"));
        vksim_i2c_init(sim, 400e3, 0.5);
        cr_assert(vksim_i2c_transfer(sim, VKL128, NULL, 0, NULL, 0));
        cr_assert_eq(vksim_violations(sim), waived ? 0 : 10);
        cr_assert_eq(finish(sim), waived ? VKSIM_PASS : VKSIM_FAIL);
        cr_assert_eq(worst("t_LOW"), 1250.0);
    }
}

Test(firmware, a_wrong_address_is_not_acknowledged_and_is_no_pass)
{
    vksim *sim = open_chip("vk2c24b", 0);
    vksim_i2c_init(sim, 100e3, 0.5);
    uint8_t byte = 0;
    cr_assert_not(vksim_i2c_transfer(sim, VKL128, &byte, 1, NULL, 0));
    cr_assert_not(vksim_i2c_transfer(sim, VKL128, NULL, 0, &byte, 1));
    cr_assert_eq(finish(sim), VKSIM_EMPTY);
}

Test(firmware, dark_glass_does_not_meet_an_expectation)
{
    vksim *sim = open_chip("vkl128", 0);
    vksim_set(sim, "panel", project("panels/vkl128-7seg.panel"));
    vksim_expect_text(sim, "1");
    cr_assert_eq(finish(sim), VKSIM_FAIL);
    assert_contains(string_at(finding_of(chip_in("out", 0), "expectation"), "message"),
                    "the display is off");
}

static void spi_frame(vksim *sim, const uint8_t *data, size_t bits)
{
    vksim_pin_write(sim, VKSIM_CS_N, false);
    vksim_spi_write(sim, data, bits);
    vksim_pin_write(sim, VKSIM_CS_N, true);
}

Test(firmware, spi_works_in_the_modes_that_shift_on_the_falling_edge)
{
    for (unsigned mode = 0; mode < 4; mode++) {
        vksim *sim = open_chip("vk1024b", 500);
        vksim_spi_init(sim, 125e3, mode, false);
        spi_frame(sim, (const uint8_t[]){0x80, 0x22, 0x90, 0x18}, 30); /* 100, 01, 29, 03 */
        spi_frame(sim, (const uint8_t[]){0xA9, 0xC0}, 13);             /* 101, SEG19, COM0 */
        bool works = mode == 0 || mode == 3;
        cr_assert(!works || (vksim_lit(sim, 19, 0) && !vksim_lit(sim, 19, 1)), "mode %u", mode);
        cr_assert_eq(finish(sim), works ? VKSIM_PASS : VKSIM_FAIL, "mode %u", mode);
        cr_assert_eq(worst("t_su"), works ? 4000.0 : 0.0, "mode %u", mode);
    }
}

Test(firmware, spi_can_send_the_lowest_bit_first)
{
    vksim *sim = open_chip("vk1024b", 500);
    vksim_spi_init(sim, 125e3, 3, true);
    spi_frame(sim, (const uint8_t[]){0x01, 0x04}, 12);
    finish(sim);
    assert_contains(read_file(scratch("out/transfers.jsonl")), "\"100000000010\"");
}

Test(firmware, writes_cost_time_and_polling_ends_when_the_line_has_risen)
{
    vksim *sim = open_chip("vkl128", 10);
    vksim_set(sim, "pullup", "10k");
    vksim_set(sim, "capacitance", "100pF");
    vksim_pin_write(sim, VKSIM_SCL, false);
    vksim_delay_us(sim, 5);
    vksim_pin_write(sim, VKSIM_SCL, true);
    cr_assert(!vksim_pin_read(sim, VKSIM_SCL) && vksim_pin_read(sim, VKSIM_SDA));
    cr_assert_eq(vksim_now_ns(sim), 5020.0);
    while (!vksim_pin_read(sim, VKSIM_SCL))
        ;
    /* RC is 1 us: 50 % of the rail takes 693 ns, and 80 % 1609 ns. */
    double rise_ns = vksim_now_ns(sim) - 5020;
    cr_assert(rise_ns >= 693 && rise_ns <= 1620, "%g ns", rise_ns);
    vksim_close(sim);
}

Test(firmware, a_power_cycle_switches_the_display_off)
{
    vksim *sim = open_chip("vkl128", 0);
    vksim_i2c_init(sim, 100e3, 0.5);
    vksim_i2c_transfer(sim, VKL128, set_up_vkl128, 20, NULL, 0);
    vksim_delay_us(sim, 10);
    cr_assert(vksim_lit(sim, 27, 1));
    vksim_power(sim, false);
    vksim_delay_ms(sim, 100);
    vksim_power(sim, true);
    cr_assert_not(vksim_lit(sim, 27, 1));
    finish(sim);
    assert_check(chip_in("out", 0), "t_OFF", "pass");
}

/* SYS EN, with /WR high for two pin writes and a delay of *context ns. */
static void bit_bang(vksim *sim, void *context)
{
    vksim_delay_us(sim, 1);
    vksim_pin_write(sim, VKSIM_CS_N, false);
    for (int bit = 11; bit >= 0; bit--) {
        vksim_delay_ns(sim, *(double *)context);
        vksim_pin_write(sim, VKSIM_DATA, 0x802 >> bit & 1);
        vksim_pin_write(sim, VKSIM_WR_N, false);
        vksim_delay_us(sim, 4);
        vksim_pin_write(sim, VKSIM_WR_N, true);
    }
    vksim_delay_us(sim, 1);
    vksim_pin_write(sim, VKSIM_CS_N, true);
}

static const char *cost_note(void)
{
    return string_at(finding_of(chip_in("out", 0), "pin-write-cost"), "message");
}

Test(firmware, the_smallest_cost_is_found_from_above_and_from_below)
{
    static const double stated_ns[] = {0, 125, 1669, 1670, 50000};
    for (size_t i = 0; i < sizeof stated_ns / sizeof stated_ns[0]; i++) {
        vksim *sim = open_chip("vk1024b", stated_ns[i]);
        bit_bang(sim, &(double){0});
        /* Half of the 3.34 us that /WR must be high at 3 V. */
        cr_assert_eq(vksim_min_pin_write_ns(sim, bit_bang, &(double){0}), 1670.0);
        cr_assert_eq(finish(sim), stated_ns[i] >= 1670 ? VKSIM_PASS : VKSIM_FAIL);
        assert_contains(cost_note(), "1670 ns or more");
        assert_contains(cost_note(), "t_CLK_high");
    }
}

Test(firmware, a_driver_with_enough_delay_passes_at_no_cost)
{
    vksim *sim = open_chip("vk1024b", 125);
    cr_assert_eq(vksim_min_pin_write_ns(sim, bit_bang, &(double){4000}), 0.0);
    finish(sim);
    assert_contains(cost_note(), "any CPU");
}

Test(firmware, no_cost_mends_a_wrong_supply)
{
    vksim *sim = open_chip("vk1024b", 125);
    vksim_set(sim, "vdd", "5V");
    vksim_set(sim, "host", "3.3V");
    cr_assert_eq(vksim_min_pin_write_ns(sim, bit_bang, &(double){4000}), -1.0);
    finish(sim);
    assert_contains(cost_note(), "V_IH");
}

static void assert_mistake(vksim *sim, const char *says)
{
    cr_assert_not_null(vksim_error(sim), "expected: %s", says);
    vksim_delay_ns(sim, -1);
    cr_assert(vksim_pin_read(sim, VKSIM_SCL));
    assert_contains(vksim_error(sim), says);
    cr_assert_eq(finish(sim), VKSIM_BAD_INPUT);
    cr_assert_not(exists(scratch("out/report.json")));
}

#define ASSERT_MISTAKE(part, calls, says)                                                          \
    do {                                                                                           \
        vksim *sim = open_chip(part, 0);                                                           \
        (void)(calls);                                                                             \
        assert_mistake(sim, says);                                                                 \
    } while (0)

Test(firmware, the_first_mistake_is_kept_and_removes_the_old_report)
{
    cr_assert_eq(finish(open_chip("vkl128", 0)), VKSIM_EMPTY);
    ASSERT_MISTAKE("vkl12", 0, "did you mean vkl128?");
    ASSERT_MISTAKE("i2c-fast", 0, "for captures only");
    assert_mistake(open_chip("vkl128", NAN), "a pin write must take");
    ASSERT_MISTAKE("vkl128", vksim_set(sim, "pulup", "1k"), "did you mean pullup?");
    ASSERT_MISTAKE("vkl128", vksim_set(sim, "waves", "perhaps"), "vksim_set(\"waves\")");
    ASSERT_MISTAKE("vkl128", vksim_set(sim, "vdd", NULL), "null pointer");
    ASSERT_MISTAKE("vkl128", vksim_set(sim, "panel", "lost.panel"), "lost.panel");
    ASSERT_MISTAKE("vkl128", vksim_set(sim, "panel", "vkl128-7sg"), "did you mean vkl128-7seg?");
    ASSERT_MISTAKE("vkl128", vksim_set(sim, "panel", "./vkl128-7seg"), "No such file");
    ASSERT_MISTAKE("vkl128", vksim_waive(sim, "t_LOW", ""), "vksim_waive(\"t_LOW\")");
    ASSERT_MISTAKE("vkl128", (vksim_delay_ns(sim, 1), vksim_set(sim, "vdd", "5")), "before");
    ASSERT_MISTAKE("vkl128", vksim_pin_write(sim, VKSIM_DATA, 0), "lines are SCL and SDA");
    ASSERT_MISTAKE("vkl128", vksim_pin_read(sim, (vksim_pin)9), "9 is no vksim_pin");
    ASSERT_MISTAKE("vkl128", vksim_delay_ms(sim, INFINITY), "40 days");
    ASSERT_MISTAKE("vkl128", vksim_text(sim), "needs a panel file");
    ASSERT_MISTAKE("vkl128", vksim_min_pin_write_ns(sim, NULL, NULL), "null pointer");
}

Test(firmware, peripherals_refuse_what_no_hardware_does)
{
    ASSERT_MISTAKE("vkl128", vksim_i2c_transfer(sim, VKL128, 0, 0, 0, 0), "vksim_i2c_init first");
    ASSERT_MISTAKE("vkl128", vksim_i2c_init(sim, 0.4, 0.5), "the rate is in Hz");
    ASSERT_MISTAKE("vkl128", vksim_i2c_init(sim, 1e5, 50), "from 0.1 to 0.9");
    ASSERT_MISTAKE("vkl128",
                   (vksim_i2c_init(sim, 1e5, 0.5), vksim_i2c_transfer(sim, 0xA0, 0, 0, 0, 0)),
                   "no 7-bit address");
    ASSERT_MISTAKE("vkl128", vksim_spi_init(sim, 1e5, 0, false), "not for the VKL128");
    ASSERT_MISTAKE("vk1024b", vksim_spi_init(sim, 1e5, 4, false), "the mode is 0 to 3");
    ASSERT_MISTAKE("vk1024b", vksim_spi_write(sim, NULL, 0), "vksim_spi_init first");
}

Test(firmware, a_mistake_leaves_the_baseline_and_no_other_report)
{
    cr_assert_eq(finish(open_chip("vkl128", 0)), VKSIM_EMPTY);
    for (int late = 0; late < 2; late++) {
        vksim *sim = open_chip(late ? "vkl128" : "vkl12", 0);
        vksim_set(sim, "baseline", scratch("out/report.json"));
        vksim_delay_ns(sim, -1);
        cr_assert_eq(vksim_finish(sim), VKSIM_BAD_INPUT);
        cr_assert_str_eq(RUN("ls", "-A", scratch("out")).out, "report.json\n");
        vksim_close(sim);
    }
    vksim_close(open_chip("vkl12", 0));
    cr_assert_str_empty(RUN("ls", "-A", scratch("out")).out);
}

Test(firmware, a_folder_takes_a_second_handle_only_once_the_first_has_finished)
{
    vksim *first = open_chip("vkl128", 0), *second = open_chip("vkl128", 0);
    vksim_delay_ns(first, 1);
    vksim_delay_ns(second, 1);
    assert_contains(vksim_error(second), "another run is using this folder");
    cr_assert_eq(vksim_finish(first), VKSIM_EMPTY);
    cr_assert_eq(finish(second), VKSIM_BAD_INPUT);
    cr_assert(exists(scratch("out/report.json")));
    cr_assert_eq(finish(open_chip("vkl128", 0)), VKSIM_EMPTY);
    vksim_close(first);
}

Test(firmware, every_function_takes_a_null_handle_and_says_so_once)
{
    cr_assert(freopen(scratch("stderr"), "w", stderr));
    vksim_pin_write(NULL, VKSIM_SDA, false);
    vksim_pin_read(NULL, VKSIM_SDA);
    vksim_delay_ns(NULL, 1);
    vksim_delay_us(NULL, 1);
    cr_assert_not(vksim_set(NULL, "vdd", "5V") || vksim_waive(NULL, "t_LOW", "why"));
    vksim_pin_write(NULL, VKSIM_SCL, false);
    vksim_delay_ms(NULL, 1);
    vksim_power(NULL, false);
    vksim_i2c_init(NULL, 1e5, 0.5);
    vksim_spi_init(NULL, 1e5, 0, false);
    vksim_spi_write(NULL, NULL, 0);
    vksim_expect_text(NULL, "1");
    cr_assert_not(vksim_i2c_transfer(NULL, VKL128, NULL, 0, NULL, 0) || vksim_lit(NULL, 0, 0));
    cr_assert(vksim_now_ns(NULL) == 0 && vksim_violations(NULL) == 0 && !*vksim_text(NULL));
    cr_assert_eq(vksim_min_pin_write_ns(NULL, bit_bang, NULL), -1.0);
    assert_mistake(NULL, "out of memory");
    fflush(stderr);
    static const char line[] =
        "sed 's/^vksim: vksim_\\([^ ]*\\) was called on a NULL handle.*/\\1/' "
        "stderr | LC_ALL=C sort | xargs";
    cr_assert_str_eq(SHELL_IN(scratch(""), line).out,
                     "delay_ms delay_ns delay_us expect_text finish i2c_init i2c_transfer lit "
                     "min_pin_write_ns now_ns pin_read pin_write power set spi_init spi_write text "
                     "violations waive\n");
}

Test(firmware, the_shared_library_exports_the_header_and_no_more)
{
    const char *exported = SHELL_IN(NULL, "nm -D --defined-only -j build/libvksim.so | sort").out;
    const char *declared =
        SHELL_IN(NULL, "grep -o 'vksim_[a-z0-9_]*(' dpi/include/vksim.h | tr -d '(' | sort -u").out;
    assert_contains(exported, "vksim_open");
    cr_assert_str_eq(exported, declared);
}

Test(firmware, a_heavy_glass_fails)
{
    vksim *sim = open_chip("vkl128", 0);
    vksim_set(sim, "panel", "vkl128-7seg capacitance=20nF track=50k");
    vksim_i2c_init(sim, 100e3, 0.5);
    vksim_i2c_transfer(sim, 0x3E, (const uint8_t[20]){0xEA, 0xBC, 0xC8, 0x00, 0xFF}, 20, NULL, 0);
    vksim_delay_ms(sim, 50);
    cr_assert_eq(vksim_finish(sim), VKSIM_FAIL);
    vksim_close(sim);
    assert_check(chip_in("out", 0), "lcd_levels", "fail");
}
