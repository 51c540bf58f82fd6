#include "capture/volts/usual_slope.h"

#include <inttypes.h>

enum { MOST_EDGES = 512, FEWEST_EDGES = 5 }; /* a median of fewer is hardly better than one */

/* A median has so many times the noise of a mean. */
#define MEDIAN_NOISE 1.25

/* An edge is like the others within so many times its doubt from noise: 4.4 standard deviations,
 * which hardly one in a long capture exceeds. */
#define LIKE_THE_OTHERS 1.25

void vk_usual_slopes(vk_trace_line line, vk_usual_slope usual[2])
{
    float lengths[2][MOST_EDGES], noises[2][MOST_EDGES], fixed[2][MOST_EDGES];
    usual[0] = usual[1] = (vk_usual_slope){0};
    for (size_t edge = 0; edge < 2 * MOST_EDGES && line.next.at.time != VK_NEVER; edge++) {
        bool rising = line.next.rising;
        if (line.next.from != VK_NEVER) {
            size_t nth = usual[rising].count++;
            lengths[rising][nth] = (float)line.next.length.time;
            noises[rising][nth] = (float)line.length_noise;
            fixed[rising][nth] = (float)((double)line.next.length.doubt - line.length_noise);
        }
        vk_line_advance(&line);
    }
    for (int rising = 0; rising < 2; rising++) {
        size_t count = usual[rising].count;
        if (count == 0)
            continue;
        double noise =
            vk_quantile(noises[rising], count, 0.5) * fmin(MEDIAN_NOISE / sqrt((double)count), 1);
        usual[rising].length = (vk_moment){llround(vk_quantile(lengths[rising], count, 0.5)),
                                           llround(vk_quantile(fixed[rising], count, 0.5) + noise)};
    }
}

vk_moment vk_usual_length(const vk_usual_slope *usual, const vk_trace_line *line, vk_time limit)
{
    vk_moment own = line->next.length, common = usual->length;
    if (usual->count < FEWEST_EDGES ||
        (double)imaxabs(own.time - common.time) > LIKE_THE_OTHERS * line->length_noise)
        return own;
    vk_time most = own.time + own.doubt - common.time;
    if (common.time <= limit && most > common.doubt)
        common.doubt = most;
    return common;
}
