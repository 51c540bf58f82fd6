/* A module's pin changes and queries, on their way to its model. */
#include "base/text.h"
#include "session/glass_text.h"
#include "sv/simulation.h"

#include <limits.h>
#include <math.h>

enum { PULLS_SDA = 4, WAKE_ME = 8, MAX_STEPS = 1000000000 };

static __attribute__((cold, noinline)) _Noreturn void refuse_time(const vk_sv_chip *chip,
                                                                  double at_ps)
{
    vk_error error;
    if (at_ps > (double)VK_TIME_MAX)
        vk_error_set(&error, "simulation time has passed 40 days: is the timescale right?");
    else
        vk_error_set(&error, "simulation time went back from %s to %s",
                     vk_show_time(chip->now).text, vk_show_time(llround(at_ps)).text);
    vk_simulation_refuse(chip, &error);
}

static vk_time move_to(vk_sv_chip *chip, double now)
{
    double at_ps = rint(now * chip->steps_per_unit) * chip->ps_per_step;
    vk_time at = at_ps <= (double)VK_TIME_MAX ? llrint(at_ps) : -1;
    if (at < chip->now)
        refuse_time(chip, at_ps);
    return chip->now = at;
}

void vk_sv_3wire(vk_sv_chip *chip, double now, unsigned char cs_n, unsigned char wr_n,
                 unsigned char data)
{
    chip->calls++;
    vk_model_pins(chip->model, move_to(chip, now),
                  (cs_n ? VK_CS_N : 0u) | (wr_n ? VK_WR_N : 0u) | (data ? VK_DATA : 0u));
}

char vk_sv_i2c(vk_sv_chip *chip, double now, unsigned char scl, unsigned char sda)
{
    chip->calls++;
    vk_answer answer =
        vk_model_pins(chip->model, move_to(chip, now), (scl ? VK_SCL : 0u) | (sda ? VK_SDA : 0u));
    bool wake = answer.wake != VK_NEVER && (answer.wake != chip->alarm || chip->alarm <= chip->now);
    if (wake)
        chip->alarm = answer.wake;
    return (char)((answer.seen & (VK_SCL | VK_SDA)) | (answer.sda_low ? PULLS_SDA : 0u) |
                  (wake ? WAKE_ME : 0u));
}

/* Rounded up to whole steps, since a model that is woken early would only ask again. A delay too
 * long for the 32 bits that Verilator 5.006 gives it is taken in parts. */
double vk_sv_time_to_wake(vk_sv_chip *chip)
{
    double steps = fmax(1, ceil((double)(chip->alarm - chip->now) / chip->ps_per_step - 1e-6));
    if (steps > MAX_STEPS) {
        steps = MAX_STEPS;
        chip->alarm = chip->now + llrint(steps * chip->ps_per_step);
    }
    return steps / chip->steps_per_unit;
}

void vk_sv_power(vk_sv_chip *chip, double now, unsigned char on)
{
    vk_model_power(chip->model, move_to(chip, now), on);
}

unsigned char vk_sv_lit(vk_sv_chip *chip, double now, int seg, int com)
{
    return vk_pixels_has(&vk_model_display(chip->model, move_to(chip, now))->lit, seg, com);
}

const char *vk_sv_lit_pixels(vk_sv_chip *chip, double now)
{
    const vk_pixels *lit = &vk_model_display(chip->model, move_to(chip, now))->lit;
    chip->text[0] = '\0';
    for (int seg = 0; seg < VK_MAX_SEG; seg++)
        for (int com = 0; com < VK_MAX_COM; com++)
            if (vk_pixels_has(lit, seg, com))
                vk_append(chip->text, sizeof chip->text, "%s%d:%d", chip->text[0] ? " " : "", seg,
                          com);
    return chip->text;
}

const char *vk_sv_text(vk_sv_chip *chip, double now)
{
    vk_error error;
    if (!vk_glass_text(chip->model, move_to(chip, now), chip->text, &error))
        vk_simulation_refuse(chip, &error);
    return chip->text;
}

void vk_sv_expect_text(vk_sv_chip *chip, double now, const char *expected)
{
    vk_error error;
    if (!vk_glass_expect_text(chip->model, move_to(chip, now), expected, &error))
        vk_simulation_refuse(chip, &error);
}

int vk_sv_violations(vk_sv_chip *chip, double now)
{
    uint64_t count = vk_model_violations(chip->model, move_to(chip, now));
    return count < INT_MAX ? (int)count : INT_MAX;
}

void vk_sv_finish(vk_sv_chip *chip, double now)
{
    /* A chip that never saw time move stays open for the finding that says so. */
    if (move_to(chip, now) > 0)
        vk_model_finish(chip->model, chip->now);
}
