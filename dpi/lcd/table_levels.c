#include "lcd/table_levels.h"

#include "lcd/supply.h"

#include <math.h>

/* Of Vop, unless the panel has its own. */
#define TOLERANCE 0.01

/* The table's ladder: that of the measured bias, at the printed step of the adjustment that is
 * nearest to the measured swing. */
typedef struct {
    double floor, vop;
    int bias;
} ladder;

static ladder ladder_for(const vk_display *display, const vk_config *config)
{
    const vk_part *part = config->part;
    vk_rails rails = vk_supply_rails(config);
    ladder table = {rails.floor, rails.top - rails.floor, display->bias < 8 ? display->bias : 8};
    while (table.bias > 0 && !(part->biases >> table.bias & 1))
        table.bias--;
    if (table.bias == 0)
        table.bias = __builtin_ctz(part->biases);
    for (int step = 1; part->adjust && step < VK_ADJUST_STEPS; step++) {
        double vop = (rails.top - rails.floor) * part->adjust[table.bias - 2][step];
        if (fabs(vop - display->vop) < fabs(table.vop - display->vop))
            table.vop = vop;
    }
    return table;
}

/* A level that is certainly beyond the limit comes first, then the one that may be farthest. */
static double badness(const vk_level_error *error)
{
    double least = error->volts - error->doubt;
    return least > error->limit && error->doubt > 0 ? 1000 + least : error->volts + error->doubt;
}

static void keep(vk_level_error *worst, vk_level_error error)
{
    if (badness(&error) >
        badness(worst) + 1e-9) /* between those that differ only by rounding, the first */
        *worst = error;
}

/* Whether a selected COM is on the top rail at this time. The polarity turns twice in each slot,
 * or twice in a period of two frames. */
static bool is_upright(const vk_display *whole, vk_time at)
{
    double turns = vk_glass_frames(whole) == 2 ? 2 : 2 * whole->duty;
    bool first = whole->steps->com[0] > whole->v_low + whole->vop / 2;
    return first == ((int64_t)(turns * (double)at / (double)whole->period) % 2 == 0);
}

/* `late`: the polarity turns so long before the slot of the first COM. */
static vk_level_error error_of(const vk_display *whole, const vk_display *piece, vk_time phase,
                               vk_time late, const vk_real_steps *real, double rail_doubt,
                               const vk_recording *probes, const vk_config *config)
{
    const vk_part *part = config->part;
    ladder table = ladder_for(whole, config);
    if (probes) /* a real supply is never quite its nominal value, and VLCD may be anything */
        table = (ladder){whole->v_low, whole->vop, table.bias};
    double tolerance =
        config->panel.level_tolerance > 0 ? config->panel.level_tolerance : TOLERANCE;
    int dark_rungs = table.bias == 1 || (table.bias == 2 && part->flat_half_bias) ? 1 : 2;
    vk_level_error worst = {.limit = tolerance * table.vop}, error = worst;
    for (size_t i = 0; i < piece->step_count; i++) {
        const vk_lcd_step *step = &piece->steps[i], *end = real->count ? &real->ends[i] : step;
        vk_time at = phase + vk_step_middle(piece, i);
        bool upright = is_upright(whole, at + late);
        double lit = table.floor + (upright ? 0 : table.vop);
        double rung = (upright ? table.vop : -table.vop) / table.bias,
               dark = lit + dark_rungs * rung;
        int slot = vk_glass_slot(whole, at);
        error.step = (size_t)(at * (vk_time)whole->step_count / whole->period) % whole->step_count;
        error.doubt = probes ? fmax(probes->resolution, hypot(real->doubts[i], rail_doubt)) : 0;
        for (error.pin = 0; error.pin < whole->duty || error.pin < part->com_pins; error.pin++) {
            bool selected = vk_com_of_pin(part, whole->duty, error.pin) == slot;
            error.volts = fabs(end->com[error.pin] - lit - (selected ? table.bias : 1) * rung);
            keep(&worst, error);
        }
        VK_EACH_SEG (seg, whole->segs) {
            bool is_lit = fabs(step->seg[seg] - lit) < fabs(step->seg[seg] - dark);
            error.volts = fabs(end->seg[seg] - (is_lit ? lit : dark));
            error.pin = VK_MAX_COM + seg;
            keep(&worst, error);
        }
    }
    return worst;
}

/* With frame inversion the polarity turns as COM0's slot begins, and the probe may be on any COM.
 */
vk_level_error vk_table_level_error(const vk_display *whole, const vk_display *piece, vk_time phase,
                                    const vk_real_steps *real, double rail_doubt,
                                    const vk_recording *probes, const vk_config *config)
{
    vk_level_error least = error_of(whole, piece, phase, 0, real, rail_doubt, probes, config);
    for (int com = 1; probes && vk_glass_frames(whole) == 2 && com < whole->duty; com++) {
        vk_level_error error = error_of(whole, piece, phase, whole->period / 2 / whole->duty * com,
                                        real, rail_doubt, probes, config);
        least = error.volts < least.volts ? error : least;
    }
    return least;
}
