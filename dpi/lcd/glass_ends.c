#include "lcd/glass_ends.h"

#include "lcd/table_levels.h"

#include <inttypes.h>

/* Of Vop: half of the least tolerance that is usual for a level. */
#define SAME_LEVEL 0.005

/* Fewer steps may be those of another setting, in which the COM begins alike. */
enum { PROVING_STEPS = 4 };

/* A drive that stops leaves a piece of a period, and one that starts again up to two stretches of a
 * period each. More than that is no start or stop. */
enum { MOST_PIECES = 3 };

/* A scan that goes on within this much of a step of where it would have been was not restarted. */
#define IN_STEP 0.125

bool vk_same_level(double a, double b, double vop, double doubt)
{
    return fabs(a - b) <= SAME_LEVEL * vop + doubt;
}

bool vk_same_picture(const vk_display *a, const vk_display *b)
{
    bool same = a->step_count == b->step_count;
    for (size_t i = 0; i < a->step_count; i++)
        VK_EACH_SEG (seg, a->segs)
            same = same && fabs(a->steps[i].seg[seg] - b->steps[i].seg[seg]) < a->vop / a->bias / 2;
    return same;
}

/* Measures the levels of `piece`, which lies just before or just after `whole`. True if it is part
 * of that scan. */
static bool hold_to(vk_glass_judge *judge, vk_steps_seen *piece, const vk_steps_seen *whole)
{
    const vk_display *scan = &whole->display, *steps = &piece->display;
    vk_stretch *stretch = &piece->stretch;
    vk_time length = scan->period / (vk_time)scan->step_count;
    vk_time phase =
        stretch->from < whole->stretch.from ? scan->period - steps->period % scan->period : 0;
    bool fits = true, stands = false;
    size_t shown = 0;
    for (size_t i = 0; i < steps->step_count; i++) {
        size_t twin = (size_t)((phase + vk_step_middle(steps, i)) / length) % scan->step_count;
        double doubt = fmax(judge->probes->resolution,
                            hypot(piece->real.com_doubts[i], whole->real.com_doubts[twin]));
        bool shows = !isnan(piece->real.ends[i].com[0]);
        stands |= (double)vk_step_length(steps, i) > (1 + VK_UNEVEN_STEP) * (double)length;
        fits &= shows ? vk_same_level(steps->steps[i].com[0], scan->steps[twin].com[0], scan->vop,
                                      doubt)
                      : i == 0 || i + 1 == steps->step_count;
        shown += shows;
    }
    fits &= !stands;
    stretch->level = vk_table_level_error(scan, steps, phase, &piece->real,
                                          whole->stretch.rail_doubt, judge->probes, judge->config);
    /* A COM that changes is excused in a period, and so proves nothing here. */
    stretch->unproven =
        fits && shown >= PROVING_STEPS && stretch->level.pin >= VK_MAX_COM ? 0 : VK_ALL_CHECKS;
    if (stands)
        vk_glass_judge_unfinished(judge, stretch, (vk_asked){0});
    if (fits) {
        stretch->mean = (vk_lcd_step){0};
        stretch->unseen = 0;
    }
    return fits;
}

static void judge_end(vk_glass_judge *judge, vk_stretch *end, const vk_steps_seen *whole)
{
    end->unproven |= whole->stretch.unproven;
    vk_glass_judge_levels(judge, end, whole->display.step_count, (vk_asked){0});
}

static void judge_late(vk_glass_judge *judge, vk_steps_seen *period, unsigned unproven)
{
    period->stretch.unproven |= unproven;
    period->fate = VK_FATE_CHANGED;
    vk_glass_judge_period(judge, &period->display, &period->stretch, (vk_asked){0});
}

/* Irregular stretches may be the host's doing: a restart, or a clock that stops. They are a fault
 * of the COM if they are too many to be excused, and the scan has kept its time twice: once may be
 * chance. */
static void end_lapse(vk_glass_ends *ends, vk_glass_judge *judge, const vk_steps_seen *next)
{
    const vk_display *scan = &ends->whole.display;
    if (ends->lapse.worst.at > 0) {
        double off =
            next && next->display.step_count == scan->step_count && next->display.bias == scan->bias
                ? remainder((double)(next->stretch.from - ends->whole.stretch.from),
                            (double)scan->period)
                : (double)scan->period;
        bool in_step = fabs(off) < IN_STEP * (double)scan->period / (double)scan->step_count;
        ends->lapse.worst.unproven =
            in_step && ends->lapse.was_in_step && !ends->lapse.excused ? 0 : VK_ALL_CHECKS;
        ends->lapse.was_in_step = in_step;
        vk_glass_judge_levels(judge, &ends->lapse.worst, scan->step_count, (vk_asked){0});
    }
    ends->lapse.worst.at = 0;
    ends->whole.display.step_count = 0;
}

static void follow_lapse(vk_glass_ends *ends, vk_glass_judge *judge, const vk_steps_seen *next)
{
    const vk_steps_seen *whole = &ends->whole;
    vk_stretch stretch = next->stretch;
    ends->lapse.length += next->display.period;
    ends->lapse.excused =
        (ends->lapse.count++ == 0 || ends->lapse.excused) && next->fate != VK_FATE_CHANGED;
    stretch.unproven = VK_ALL_CHECKS;
    if (ends->lapse.count > MOST_PIECES || ends->lapse.length > MOST_PIECES * judge->probes->period)
        vk_glass_judge_unfinished(judge, &stretch, (vk_asked){0});
    if (!whole->display.step_count)
        return;
    stretch.level =
        vk_table_level_error(&whole->display, &next->display,
                             (stretch.from - whole->stretch.from) % whole->display.period,
                             &next->real, whole->stretch.rail_doubt, judge->probes, judge->config);
    if (!ends->lapse.worst.at || stretch.level.volts - stretch.level.doubt >
                                     ends->lapse.worst.level.volts - ends->lapse.worst.level.doubt)
        ends->lapse.worst = stretch;
}

void vk_ends_judge(vk_glass_ends *ends, vk_glass_judge *judge, vk_steps_seen *next, bool cut)
{
    vk_steps_seen *last = &ends->last;
    bool follows = last->fate != VK_FATE_PIECE && last->stretch.at == next->stretch.from;
    /* A pixel keeps one polarity for a frame, or for a step, which is a quarter of a period at
     * most. */
    if (cut || ends->at_start)
        next->stretch.unseen = judge->config->vdd * (double)judge->probes->period /
                               (judge->probes->first_rail ? 2 : 4);
    bool is_tail = cut && follows && !last->display.frozen && next->fate == VK_FATE_PIECE;
    bool tail_fits = is_tail && hold_to(judge, next, last);
    if (last->fate == VK_FATE_HEAD) {
        ends->head_fits = next->fate == VK_FATE_FIRST && hold_to(judge, last, next);
        ends->head = last->stretch;
        ends->left_out += ends->head_fits ? 0 : last->display.period;
    }
    if (last->fate == VK_FATE_FIRST) {
        judge_late(judge, last,
                   next->fate == VK_FATE_STEADY   ? VK_CHECK_BIT(VK_LCD_DC)
                   : tail_fits && ends->head_fits ? 0
                                                  : VK_ALL_CHECKS);
        judge_end(judge, &ends->head, last);
    }
    /* A setting may have changed in mid-period; or the COM is at fault now and then. */
    if (next->fate == VK_FATE_EXCUSED && follows && !next->display.frozen)
        judge_late(judge, next, VK_ALL_CHECKS);
    else if (next->fate == VK_FATE_EXCUSED || (next->fate == VK_FATE_PIECE && !tail_fits))
        ends->left_out += next->display.period;
    if (last->fate == VK_FATE_EXCUSED && cut && follows)
        judge_late(judge, last, VK_ALL_CHECKS);
    if (is_tail)
        judge_end(judge, &next->stretch, last);

    if (last->stretch.at != next->stretch.from)
        end_lapse(ends, judge, NULL);
    if (!next->display.frozen) {
        end_lapse(ends, judge, next);
        ends->whole = *next;
        ends->lapse.count = 0;
        ends->lapse.length = 0;
    } else if (!is_tail && next->fate != VK_FATE_HEAD) {
        follow_lapse(ends, judge, next);
    }
}

void vk_ends_finish(vk_glass_ends *ends, vk_glass_judge *judge)
{
    vk_log *log = judge->log;
    end_lapse(ends, judge, NULL);
    if (ends->left_out > ends->rested && !judge->probes->period)
        vk_glass_judge_unfinished(judge, &(vk_stretch){.at = ends->reached}, (vk_asked){0});
    if (ends->left_out > 0)
        vk_log_find(log, 0, VK_FOUND_ASSUMPTION, VK_NOTE,
                    "For %s the drive is in a period that changes, or in a piece of one. That time "
                    "counts only towards the DC.",
                    vk_show(round((double)ends->left_out / 1e6) * 1e3, VK_UNIT_NS).text);
    if (ends->rested > 0)
        vk_log_find(
            log, 0, VK_FOUND_ASSUMPTION, VK_NOTE,
            "For %s the probed pins rest together, so the display is taken to be off. Without a "
            "lit pixel among them, a drive that has lost its clock may look the same.",
            vk_show(round((double)ends->rested / 1e6) * 1e3, VK_UNIT_NS).text);
}
