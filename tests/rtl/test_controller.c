/* vk_lcd_controller's pins, played into the chip models. One cycle of the bench is 1 µs. */
#include "rtl/simulate.h"

#include <stdlib.h>

enum { NACK = 1, SDA_STUCK = 2, SCL_STUCK = 3, MAX_TRANSFERS = 256 };

typedef struct {
    const char *part;
    int duty, bias;
    uint64_t segs; /* from the datasheet's pin table */
} glass;

#define PINS(first, last) ((2ULL << (last)) - (1ULL << (first)))
static const uint64_t vk1072d_segs = PINS(0, 5) | PINS(13, 19) | PINS(26, 30);
#define VKL128 ((glass){"vkl128", 4, 3, PINS(0, 31)})
#define VK2C24B ((glass){"vk2c24b", 4, 3, PINS(0, 54)})
#define VK1024B ((glass){"vk1024b", 4, 3, PINS(19, 24)})
#define VK1072D ((glass){"vk1072d", 4, 3, vk1072d_segs})

typedef struct {
    glass glass;
    long power_cycle_us; /* if not 0, the chip is off for 200 ms that the controller never sees */
    long reset_us;       /* if not 0, the bench resets the controller here */

    vk_model *model;
    vk_time offset, now;
    vk_pins pins;
    vk_pixels written;
    bool idle;
    int comparisons, error, errors_seen;
    long error_from_us, error_to_us;
    size_t transfers;
    struct {
        long from_us;
        int clocks; /* up to the next transfer */
    } transfer[MAX_TRANSFERS];
} scene;

static bool is_i2c(const scene *s)
{
    return !strcmp(s->glass.part, "vkl128") || !strcmp(s->glass.part, "vk2c24b");
}

static void assert_shows_what_was_written(scene *s)
{
    const vk_display *display = vk_model_display(s->model, s->now);
    cr_assert(display->on, "the display is off at %s", vk_show_time(s->now).text);
    cr_assert(display->duty == s->glass.duty && display->bias == s->glass.bias);
    for (int seg = 0; seg < VK_MAX_SEG; seg++)
        cr_assert_eq(display->lit.com[seg], s->written.com[seg], "SEG%d is %X, not %X, at %s", seg,
                     display->lit.com[seg], s->written.com[seg], vk_show_time(s->now).text);
    s->comparisons++;
}

static void on_pins(scene *s, long us, vk_pins pins)
{
    vk_pins fell = s->pins & ~pins;
    vk_pins rose = ~s->pins & pins;
    if (is_i2c(s) ? fell == VK_SDA && pins == VK_SCL : fell & VK_CS_N) {
        cr_assert_lt(s->transfers, MAX_TRANSFERS);
        s->transfer[s->transfers++].from_us = us;
    }
    if (s->transfers && rose & (is_i2c(s) ? VK_SCL : VK_WR_N))
        s->transfer[s->transfers - 1].clocks++;
    s->pins = pins;
    vk_model_pins(s->model, s->now, pins);

    /* RAM starts out random, so a display that goes on too early shows. */
    bool ended = is_i2c(s) ? rose == VK_SDA && pins & VK_SCL : rose & VK_CS_N;
    if (ended && !s->comparisons && vk_model_display(s->model, s->now)->on) {
        const vk_pixels *lit = &vk_model_display(s->model, s->now)->lit;
        for (int seg = 0; seg < VK_MAX_SEG; seg++)
            cr_assert_eq(lit->com[seg] & ~s->written.com[seg], 0, "garbage on SEG%d", seg);
    }
}

static void on_pixel(scene *s, long code)
{
    int seg = (int)(code >> 4 & 63);
    int com = (int)(code & 15);
    if (com >= s->glass.duty || !(s->glass.segs >> seg & 1))
        return;
    s->written.com[seg] &= (uint16_t) ~(1U << com);
    s->written.com[seg] |= (uint16_t)((code >> 10) << com);
}

static void on_error(scene *s, long us, int error)
{
    if (!s->errors_seen)
        s->error_from_us = us;
    s->error_to_us = us;
    s->error = error;
    s->errors_seen |= 1 << error;
}

static void interfere(scene *s, long us)
{
    if (s->power_cycle_us && us > s->power_cycle_us && !s->offset) {
        vk_model_power(s->model, VK_US(s->power_cycle_us), false);
        vk_model_power(s->model, VK_US(s->power_cycle_us) + VK_MS(200), true);
        s->offset = VK_MS(202);
        cr_assert_not(vk_model_display(s->model, VK_US(us) + s->offset)->on);
    }
    if (s->reset_us && us >= s->reset_us) {
        s->written = (vk_pixels){0};
        s->reset_us = 0;
    }
}

/* Whenever the controller says that it is idle, the glass must show exactly what was written. */
static const vk_result *play(scene *s, const char *arguments)
{
    vk_config config = config_for(s->glass.part);
    config.ram_seed = 7;
    s->model = model_of(&config);
    const char *line = simulate(text_of("controller_tb PART=\"%s\" DUTY=%d BIAS=%d %s",
                                        s->glass.part, s->glass.duty, s->glass.bias, arguments));
    for (; *line != 'f'; line = next_line(line)) {
        char *end = NULL;
        long us = strtol(line, &end, 10);
        long value = strtol(end + 2, NULL, 10);
        interfere(s, us);
        s->now = VK_US(us) + s->offset;
        if (end[1] == 'b')
            on_pins(s, us, (vk_pins)value);
        else if (end[1] == 'p')
            on_pixel(s, value);
        else if (end[1] == 'e')
            on_error(s, us, (int)value);
        else if ((s->idle = value))
            assert_shows_what_was_written(s);
    }
    cr_assert(s->idle && s->error == 0, "it ended busy, or with error %d", s->error);
    return vk_model_finish(s->model, s->now + VK_MS(1));
}

static void assert_clean(const vk_result *result)
{
    for (size_t i = 0; i < result->finding_count; i++)
        cr_assert_eq(result->findings[i].severity, VK_NOTE, "%s", result->findings[i].message);
    for (int id = 0; id < VK_CHECK_COUNT; id++)
        cr_assert_leq(result->checks[id].status, VK_PASS, "%s", result->checks[id].message);
    cr_assert_eq(result->verdict, VK_VERDICT_PASS);
}

static void shows_random_pixels(glass on)
{
    scene s = {.glass = on};
    assert_clean(play(&s, "+pixels_from=10000 +pixels_to=20000 +cycles=36000"));
    cr_assert_geq(s.comparisons, 2);
    cr_assert_eq(s.errors_seen, 0);
    vk_model_destroy(s.model);
}

Test(controller, shows_random_pixels_on_the_3_wire_parts_at_every_duty_and_bias)
{
    shows_random_pixels(VK1024B);
    shows_random_pixels(VK1072D);
    shows_random_pixels((glass){"vk1024b", 2, 2, PINS(19, 24)});
    shows_random_pixels((glass){"vk1072d", 3, 2, vk1072d_segs});
}

Test(controller, shows_random_pixels_on_the_vk2c24b_at_every_duty_and_bias)
{
    shows_random_pixels(VK2C24B);
    shows_random_pixels((glass){"vk2c24b", 4, 2, PINS(0, 54)});
    shows_random_pixels((glass){"vk2c24b", 8, 4, PINS(4, 54)});
    shows_random_pixels((glass){"vk2c24b", 16, 5, PINS(12, 54)});
}

Test(controller, shows_random_pixels_on_the_vkl128_at_both_biases)
{
    shows_random_pixels(VKL128);
    shows_random_pixels((glass){"vkl128", 4, 2, PINS(0, 31)});
}

Test(controller, voltage_step_lowers_the_drive)
{
    scene s = {.glass = VK2C24B};
    const vk_result *result = play(&s, "VOLTAGE_STEP=5 +cycles=7000");
    cr_assert_float_eq(result->display.vop, 0.771 * 3.3, 0.01); /* VK2C24B §7.4 */
    vk_model_destroy(s.model);
}

Test(controller, sends_one_byte_for_a_pixel_however_often_it_is_written)
{
    scene s = {.glass = VKL128};
    play(&s, "+pixel=1170 +pixels_from=5000 +pixels_to=15000 +cycles=16000"); /* SEG9:COM2 on */
    cr_assert_eq(s.written.com[9], 4);
    cr_assert_lt(s.transfer[s.transfers - 2].from_us, 5000);
    cr_assert_eq(s.transfer[s.transfers - 1].clocks, 3 * 9 + 1); /* address, pointer, data; STOP */
    vk_model_destroy(s.model);
}

Test(controller, heals_a_chip_that_was_power_cycled)
{
    const glass parts[] = {VK1024B, VK1072D, VK2C24B, VKL128};
    for (size_t i = 0; i < 4; i++) {
        scene s = {.glass = parts[i], .power_cycle_us = 12000};
        assert_clean(play(&s, "REFRESH_MS=10 +pixel=1330 +pixels_to=1500 +cycles=22000"));
        cr_assert_neq(s.offset, 0);
        cr_assert_eq(s.comparisons, 2, "%s: %d", parts[i].part, s.comparisons);
        cr_assert_eq(s.written.com[19], 4, "%s", parts[i].part);
        vk_model_destroy(s.model);
    }
}

Test(controller, retries_every_power_on_time_while_the_chip_does_not_answer)
{
    scene s = {.glass = VK2C24B};
    play(&s, "+fault=1 +fault_to=9000 +pixel=1330 +pixels_to=1500 +cycles=15000");
    cr_assert_eq(s.errors_seen, 1 << NACK | 1);
    for (size_t i = 0; i < 4; i++) {
        cr_assert_eq(s.transfer[i].clocks, 9 + 1, "it must stop after the address");
        long gap_us = s.transfer[i + 1].from_us - s.transfer[i].from_us;
        cr_assert(gap_us > 2000 && gap_us < 2100, "retried after %ld µs", gap_us);
    }
    cr_assert_gt(s.error_to_us, s.transfer[s.transfers - 1].from_us);
    vk_model_destroy(s.model);
}

Test(controller, starts_over_after_a_nack_in_mid_transfer)
{
    scene s = {.glass = VKL128};
    play(&s, "+fault=1 +fault_from=3000 +fault_to=3100 +pixel=1330 +pixels_to=1500 +cycles=8000");
    cr_assert_eq(s.errors_seen, 1 << NACK | 1);
    cr_assert(s.error_from_us > 3000 && s.error_from_us < 3070);
    vk_model_destroy(s.model);
}

Test(controller, frees_a_stuck_sda_with_nine_clocks)
{
    scene s = {.glass = VK2C24B};
    play(&s, "+fault=2 +fault_from=1500 +fault_to=99999 +stuck_clocks=9 +cycles=9000");
    cr_assert_eq(s.errors_seen, 1 << SDA_STUCK | 1);
    cr_assert_eq(s.transfer[0].clocks, 9 + 1); /* the device's pull looks like a START */
    vk_model_destroy(s.model);
}

Test(controller, keeps_trying_while_sda_stays_stuck_and_loses_no_pixel)
{
    scene s = {.glass = VKL128};
    play(&s, "+fault=2 +fault_from=5050 +fault_to=11000 +pixel=1330 +pixels_from=5000 "
             "+pixels_to=5100 +cycles=16000");
    cr_assert(s.errors_seen & 1 << SDA_STUCK);
    cr_assert(s.error_from_us < 5300 && s.error_to_us > 11000);
    vk_model_destroy(s.model);
}

Test(controller, reports_a_stuck_scl_and_refreshes_once_it_is_free)
{
    scene s = {.glass = VKL128};
    play(&s, "+fault=3 +fault_from=5000 +fault_to=9000 +cycles=14000");
    cr_assert_eq(s.errors_seen, 1 << SCL_STUCK | 1);
    cr_assert(s.error_from_us >= 6000 && s.error_from_us <= 7010);
    cr_assert_gt(s.transfer[s.transfers - 1].from_us, 9000);
    vk_model_destroy(s.model);
}

Test(controller, takes_clock_stretching_for_no_error)
{
    scene s = {.glass = VKL128};
    play(&s, "+fault=3 +fault_from=1100 +fault_to=2090 +cycles=6000");
    cr_assert_eq(s.errors_seen, 0);
    vk_model_destroy(s.model);
}

Test(controller, a_reset_in_mid_transfer_ends_in_a_blank_display)
{
    const glass parts[] = {VK1072D, VK2C24B, VKL128};
    for (size_t i = 0; i < 3; i++) {
        scene s = {.glass = parts[i], .reset_us = 7100};
        play(&s, "+pixel=1330 +pixels_from=7000 +pixels_to=7050 +fault=4 +fault_from=7100 "
                 "+fault_to=7102 +cycles=17000");
        cr_assert_geq(s.comparisons, 2);
        vk_model_destroy(s.model);
    }
}

Test(controller, yosys_reads_it_as_the_simulator_does)
{
    const char *const setups[] = {"PART=\"vk1024b\" DUTY=2 BIAS=2", "PART=\"vk1072d\" DUTY=3",
                                  "PART=\"vk2c24b\" DUTY=8 BIAS=4 VOLTAGE_STEP=5 +fault=1",
                                  "PART=\"vkl128\" +fault=2"};
    for (size_t i = 0; i < 4; i++) {
        const char *arguments = text_of("controller_tb REFRESH_MS=1 %s +fault_from=1500 "
                                        "+fault_to=2500 +pixels_to=9000 +cycles=12000",
                                        setups[i]);
        cr_assert(!strcmp(simulate(arguments), simulate(text_of("%s yosys", arguments))), "%s",
                  setups[i]);
    }
}
