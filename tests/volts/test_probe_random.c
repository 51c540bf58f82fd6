/* Random drives go to the simulation's checker, and through a bad oscilloscope to the probes'.
 * DRIVE_SEED=N draws others, and prints the counts. */
#include "volts/probe_board.h"

#include <stdlib.h>

enum { DRIVES = 700 };

/* A SEG's error in most periods may be taken for its channel's. And a drive that stops leaves DC
 * for a piece of a period that may lie outside the recording. */
static double unseen(const probed_drive *d, vk_check_id id)
{
    bool lasts = d->what == SEG_OFF_LEVEL && 3 * (d->to - d->from) > d->length;
    if (lasts && (id == VK_LCD_LEVELS || id == VK_LCD_DC))
        return 0.02 + 0.03 * d->config.vdd;
    return id == VK_LCD_DC && d->what != STEADY
               ? d->config.vdd * d->scan.mode.duty * (double)drive_step(d) * 1e-12
               : 0;
}

static bool fails_beyond_doubt(const probed_drive *d, const vk_result *simulated,
                               const vk_result *traced)
{
    for (vk_check_id id = VK_LCD_LEVELS; id < VK_CHECK_COUNT; id++)
        if (simulated->checks[id].status == VK_FAIL &&
            -simulated->checks[id].margin > traced->checks[id].doubt + unseen(d, id))
            return true;
    return false;
}

Test(probe_random, a_trace_never_passes_what_the_simulation_fails_nor_fails_what_it_passes)
{
    enum { STEADY_SOUND, CHANGING_SOUND, FAULTY, KINDS, REFUSED = VK_VERDICT_FAIL + 1 };
    const char *chosen = getenv("DRIVE_SEED");
    uint64_t first = chosen ? DRIVES * strtoull(chosen, NULL, 10) : 0;
    int counts[KINDS][REFUSED + 1] = {0}, wrong = 0;
    for (uint64_t seed = first; seed < first + DRIVES; seed++) {
        const probed_drive *d = random_drive(seed);
        const vk_result *simulated;
        const vk_result *traced =
            judge_probe_trace(record_drive(d, &simulated), d->config, 1, 0.02);
        bool sound = !simulated->failures && !simulated->warnings;
        int verdict = traced ? (int)traced->verdict : REFUSED;
        counts[!sound ? FAULTY : d->what == STEADY ? STEADY_SOUND : CHANGING_SOUND][verdict]++;
        if (sound ? verdict == VK_VERDICT_FAIL
                  : verdict == VK_VERDICT_PASS && fails_beyond_doubt(d, simulated, traced)) {
            fprintf(stderr, "drive %d is wrongly %s:%s\n", (int)seed, sound ? "failed" : "passed",
                    complaints(sound ? traced : simulated));
            wrong++;
        }
    }
    for (int kind = 0; kind < KINDS && chosen; kind++)
        fprintf(stderr, "%s: %d pass, %d undecided, %d empty or refused, %d fail\n",
                NAMES("steady and sound", "changing and sound", "faulty")[kind],
                counts[kind][VK_VERDICT_PASS], counts[kind][VK_VERDICT_UNDECIDED],
                counts[kind][VK_VERDICT_EMPTY] + counts[kind][REFUSED],
                counts[kind][VK_VERDICT_FAIL]);
    cr_assert_eq(wrong, 0);
    cr_assert(counts[STEADY_SOUND][VK_VERDICT_PASS] >
              3 * counts[STEADY_SOUND][VK_VERDICT_UNDECIDED]);
    cr_assert(counts[FAULTY][VK_VERDICT_FAIL] > 3 * counts[FAULTY][VK_VERDICT_UNDECIDED]);
    for (int kind = 0; kind < KINDS; kind++)
        cr_assert(counts[kind][VK_VERDICT_EMPTY] + counts[kind][REFUSED] <= 1);
}

Test(probe_random, every_mode_of_every_part_is_measured_from_ten_points_in_a_step)
{
    for (const vk_part *part = vk_parts; part < vk_parts + vk_part_count; part++) {
        for (int mode = 0; mode < 17 * 6 * 2 && vk_part_has_glass(part); mode++) {
            int duty = mode / 12, bias = mode / 2 % 6, by_frame = mode % 2;
            bool inverts = part->family == VK_FAMILY_PCF8576 && duty > 1;
            if (!(part->duties >> duty & part->biases >> bias & 1) || (duty == 1) != (bias == 1) ||
                (by_frame != inverts && part->family != VK_FAMILY_VKL))
                continue;
            probed_drive *d = plain_drive(part->name, duty, bias);
            d->scan.mode.frame_inversion = by_frame;
            d->length *= 1 + by_frame;
            /* So that a stay of thirty steps can be counted. */
            d->points = (10.1 + mode % 5 * 0.9) * (bias == 2 && duty > 4 ? 4 : 1);
            const vk_result *result = probed(noisy(perfect(d)), d);
            const vk_display *shown = &result->display;
            cr_assert(shown->duty == duty && shown->bias == bias && !result->failures &&
                          !result->checks[VK_LCD_FRAME].undecided,
                      "%s %d %d:%s", part->name, duty, bias, complaints(result));
            assert_close(shown->frame_hz / vk_drive_frame_hz(&d->config, &d->scan.mode), 1,
                         0.1 / duty);
            assert_close(shown->vop, 3.3, 0.03);
        }
    }
}
