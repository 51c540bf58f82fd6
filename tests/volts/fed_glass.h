/* Probed steps that are made by hand and given straight to a VK1072D's model. They last 2 ms, and
 * a period of 1/4 duty and 1/3 bias begins at every eighth, with the SEG's pixel lit. */
#ifndef TESTS_VOLTS_FED_GLASS_H
#define TESTS_VOLTS_FED_GLASS_H

#include "capture/volts/probed.h"
#include "volts/probe_board.h"

enum { FED_STEPS = 1000 };

typedef struct {
    double com, seg, length; /* in V and ms */
    double com_short;        /* of its level, as the step ends; NAN if that end does not show */
    double doubt, com_doubt;
    bool rest, missing, is_static;
} fed_step;

static fed_step fed[FED_STEPS];
static vk_config fed_config;
static vk_recording probes;

static inline fed_step scan_step(size_t index)
{
    static const int coms[] = {3, 0, 1, 2, 1, 2, 1, 2};
    return (fed_step){1.1 * coms[index % 8], 3.3 - 1.1 * coms[index % 8], .length = 2};
}

/* With perfect probes. */
static inline void begin_scan(const char *part)
{
    fed_config = chip(part);
    fed_config.capture = true;
    probes = (vk_recording){2, {{"CH1", .line = -1}, {"CH2", .line = -1}}, .period = VK_MS(16)};
    for (size_t i = 0; i < FED_STEPS; i++)
        fed[i] = scan_step(i);
}

static inline void feed_step(vk_model *model, const fed_step *f, vk_time at, int seg)
{
    static vk_probed_step step;
    double seconds = f->length / 1e3;
    step = (vk_probed_step){.levels.at = at,
                            .to = at + llround(f->length * 1e9),
                            .curves.coms = VK_MAX_COM,
                            .doubt = f->doubt,
                            .com_doubt = f->com_doubt,
                            .rail = (f->com > 2.7) - (f->com < 0.5),
                            .is_static = f->is_static,
                            .rest = f->rest};
    for (int com = 1; com < VK_MAX_COM; com++)
        step.levels.com[com] = step.curves.end.com[com] = (double)NAN;
    step.levels.com[0] = f->com;
    step.levels.seg[seg] = f->seg;
    step.curves.end.com[0] = f->com - f->com_short;
    step.curves.end.seg[seg] = isnan(f->com_short) ? (double)NAN : f->seg;
    step.curves.area.com[0] = f->com * seconds;
    step.curves.area.seg[seg] = f->seg * seconds;
    step.curves.square[0][seg] = (f->com - f->seg) * (f->com - f->seg) * seconds;
    if (!f->missing)
        vk_model_step(model, &step);
}

/* The result lasts until the next call. */
static inline const vk_result *feed(size_t first, size_t end)
{
    static vk_model *model;
    vk_config config = fed_config;
    vk_error error = {""};
    vk_time at = 0;
    vk_model_destroy(model);
    cr_assert(vk_probed_configure(&config, &(vk_capture_request){.com_count = 1, .probe_count = 2},
                                  &error) &&
                  (model = vk_model_create(&config, NULL, &error)),
              "%s", error.text);
    int seg = __builtin_ctzll(config.segs.word[0]);
    probes.channels[SEG].pin = VK_MAX_COM + seg;
    vk_model_record(model, &probes);
    for (size_t i = first; i < end; at += llround(fed[i++].length * 1e9))
        feed_step(model, &fed[i], at, seg);
    return vk_model_finish(model, at);
}

/* Four whole periods, from step 8 on, and four steps on either side of them. */
static inline const vk_result *feed_scan(void)
{
    return feed(4, 44);
}

static inline void add_to_seg(size_t first, size_t end, double volts)
{
    for (size_t i = first; i < end; i++)
        fed[i].seg += volts;
}

#define assert_doubt(result, id, expected) assert_close((result)->checks[id].doubt, expected, 1e-6)

#endif
