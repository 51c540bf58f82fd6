/* The part of glass_measure.h that holds the pins against the levels in the datasheet's tables. */
#include "lcd/glass_measure.h"

#include "lcd/supply.h"

#include <math.h>

/* The table's ladder: that of the measured bias, at the printed step of the adjustment that is
 * nearest to the measured swing. */
typedef struct {
    double floor, vop;
    int bias;
} ladder;

static ladder ladder_for(const vk_display *display, double doubt, const vk_config *config)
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
    /* A real supply is never quite its nominal value, and VLCD may be anything. */
    if (config->probed &&
        fmax(fabs(table.floor - display->v_low),
             fabs(table.floor + table.vop - display->v_low - display->vop)) > doubt / 2)
        return (ladder){display->v_low, display->vop, table.bias};
    return table;
}

/* A selected COM belongs on a rail and a waiting one a rung from it, so that a COM stuck on some
 * other rung is found too. A SEG may be on any. */
enum { SELECTED = 0, WAITING = 1, ANY_RUNG = -1 };

static double due_level(const ladder *table, double volts, int rungs_from_rail)
{
    double rung = table->vop / table->bias, height = volts - table->floor;
    bool upper = 2 * height > table->vop;
    if (rungs_from_rail == ANY_RUNG)
        rungs_from_rail = (int)(fmax(upper ? table->vop - height : height, 0) / rung + 0.5);
    return table->floor + (upper ? table->vop - rungs_from_rail * rung : rungs_from_rail * rung);
}

static void keep(vk_level_error *worst, double error, int pin, size_t step)
{
    if (error > worst->volts + 1e-9) /* between those that differ only by rounding, the first */
        *worst = (vk_level_error){error, worst->vop, pin, step};
}

vk_level_error vk_glass_level_error(const vk_display *display, const vk_lcd_step *ends,
                                    double doubt, const vk_config *config)
{
    ladder table = ladder_for(display, doubt, config);
    vk_level_error worst = {.vop = table.vop};
    for (size_t i = 0; i < display->step_count; i++) {
        const vk_lcd_step *step = &display->steps[i];
        int slot = vk_glass_slot(display, i);
        for (int com = 0; com < display->duty || com < config->part->com_pins; com++) {
            int role = vk_com_of_pin(config->part, display->duty, com) == slot ? SELECTED : WAITING;
            keep(&worst, fabs(ends[i].com[com] - due_level(&table, step->com[com], role)), com, i);
        }
        /* A healthy step has its SEGs on two levels. */
        double driven[2] = {(double)NAN, (double)NAN}, due[2] = {0};
        VK_EACH_SEG (seg, display->segs) {
            int known = step->seg[seg] != driven[0] && !isnan(driven[0]);
            if (step->seg[seg] != driven[known]) {
                driven[known] = step->seg[seg];
                due[known] = due_level(&table, driven[known], ANY_RUNG);
            }
            keep(&worst, fabs(ends[i].seg[seg] - due[known]), VK_MAX_COM + seg, i);
        }
    }
    return worst;
}
