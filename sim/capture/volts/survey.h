/* What a track is like as a whole: its noise, its resolution, and its two levels. */
#ifndef VK_CAPTURE_VOLTS_SURVEY_H
#define VK_CAPTURE_VOLTS_SURVEY_H

#include "capture/volts/strays.h"

/* A doubt covers so many standard deviations of the noise. */
#define VK_SIGMAS 3.5

/* One point in 26 million lies further out than so many. */
#define VK_PEAK_SIGMAS 5.5

typedef struct {
    double step;   /* of the converter; 0 if it shows none */
    double noise;  /* RMS, and no less than the steps give */
    double alike;  /* so many points in a row share their noise */
    bool dithered; /* the noise spreads a level over several steps, so a mean is finer than one */

    bool flat;
    double low, high; /* where it rests longest; the same if it is flat */
    double
        settled[2]; /* the same, or further out where only its longest pulses have time to settle */
    bool clipped_low, clipped_high;

    vk_time rounding;           /* of its times, either way */
    vk_time longest;            /* from a point to the next, gaps aside */
    uint64_t gaps;              /* in times that are otherwise even */
    vk_time first_gap, missing; /* when they begin, and how long they are together */

    vk_strays strays;
} vk_survey;

/* Takes the stray points out. An LCD pin is sampled too slowly for its points to share their noise,
 * and its curves would pass for that. */
vk_survey vk_survey_track(vk_track *track, bool of_bus);

/* The doubt that the noise leaves on a mean of so many points. */
static inline double vk_noise_doubt(const vk_survey *survey, double points)
{
    return VK_SIGMAS * survey->noise * (points > survey->alike ? sqrt(survey->alike / points) : 1);
}

/* The doubt of a level that is such a mean. */
static inline double vk_level_doubt(const vk_survey *survey, double points)
{
    double noise = vk_noise_doubt(survey, points);
    return noise > survey->step ? noise : survey->step;
}

/* Noise alone takes no point of a long capture further from its level than this. */
static inline double vk_noise_peak(const vk_survey *survey)
{
    return VK_PEAK_SIGMAS * survey->noise + survey->step / 2;
}

#endif
