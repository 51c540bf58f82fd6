/* A module's pin changes and queries, on their way to its model. */
#include "base/text.h"
#include "host/glass_text.h"
#include "sv/simulation.h"

#include <limits.h>
#include <math.h>

enum { PULLS_SDA = 4, WAKE_ME = 8 };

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

static vk_time move_to(vk_sv_chip *chip, double at_ps)
{
    vk_time at = at_ps <= (double)VK_TIME_MAX ? llrint(at_ps) : -1;
    if (at < chip->now)
        refuse_time(chip, at_ps);
    return chip->now = at;
}

void vk_sv_3wire(vk_sv_chip *chip, double at_ps, unsigned char cs_n, unsigned char wr_n,
                 unsigned char data)
{
    chip->calls++;
    vk_model_pins(chip->model, move_to(chip, at_ps),
                  (cs_n ? VK_CS_N : 0u) | (wr_n ? VK_WR_N : 0u) | (data ? VK_DATA : 0u));
}

char vk_sv_i2c(vk_sv_chip *chip, double at_ps, unsigned char scl, unsigned char sda)
{
    chip->calls++;
    vk_answer answer =
        vk_model_pins(chip->model, move_to(chip, at_ps), (scl ? VK_SCL : 0u) | (sda ? VK_SDA : 0u));
    bool wake = answer.wake != VK_NEVER && (answer.wake != chip->alarm || chip->alarm <= chip->now);
    if (wake)
        chip->alarm = answer.wake;
    return (char)((answer.seen & (VK_SCL | VK_SDA)) | (answer.sda_low ? PULLS_SDA : 0u) |
                  (wake ? WAKE_ME : 0u));
}

/* Rounded up, since a model that is woken early would only ask again. */
double vk_sv_steps_to_wake(vk_sv_chip *chip, double ps_per_step)
{
    return fmax(1, ceil((double)(chip->alarm - chip->now) / ps_per_step - 1e-6));
}

void vk_sv_power(vk_sv_chip *chip, double at_ps, unsigned char on)
{
    vk_model_power(chip->model, move_to(chip, at_ps), on);
}

unsigned char vk_sv_lit(vk_sv_chip *chip, double at_ps, int seg, int com)
{
    return vk_pixels_has(&vk_model_display(chip->model, move_to(chip, at_ps))->lit, seg, com);
}

const char *vk_sv_lit_pixels(vk_sv_chip *chip, double at_ps)
{
    const vk_pixels *lit = &vk_model_display(chip->model, move_to(chip, at_ps))->lit;
    chip->text[0] = '\0';
    for (int seg = 0; seg < VK_MAX_SEG; seg++)
        for (int com = 0; com < VK_MAX_COM; com++)
            if (vk_pixels_has(lit, seg, com))
                vk_append(chip->text, sizeof chip->text, "%s%d:%d", chip->text[0] ? " " : "", seg,
                          com);
    return chip->text;
}

const char *vk_sv_text(vk_sv_chip *chip, double at_ps)
{
    vk_error error;
    if (!vk_glass_text(chip->model, move_to(chip, at_ps), chip->text, &error))
        vk_simulation_refuse(chip, &error);
    return chip->text;
}

void vk_sv_expect_text(vk_sv_chip *chip, double at_ps, const char *expected)
{
    vk_error error;
    if (!vk_glass_expect_text(chip->model, move_to(chip, at_ps), expected, &error))
        vk_simulation_refuse(chip, &error);
}

int vk_sv_violations(vk_sv_chip *chip, double at_ps)
{
    uint64_t count = vk_model_violations(chip->model, move_to(chip, at_ps));
    return count < INT_MAX ? (int)count : INT_MAX;
}

void vk_sv_finish(vk_sv_chip *chip, double at_ps)
{
    /* A chip that never saw time move stays open for the finding that says so. */
    if (move_to(chip, at_ps) > 0)
        vk_model_finish(chip->model, chip->now);
}
