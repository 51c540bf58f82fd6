/* The ends of a recording. The piece of a period at each is its doing and not the drive's, and is
 * held to the whole period beside it. And what came before the first period, or after the last, is
 * not known: it may have been the same for ever, or not at all. */
#ifndef VK_LCD_GLASS_ENDS_H
#define VK_LCD_GLASS_ENDS_H

#include "lcd/glass_judge.h"

/* What the checker did with a stretch of steps. */
typedef enum {
    VK_FATE_PIECE,
    VK_FATE_HEAD,    /* the piece that a recording begins with */
    VK_FATE_FIRST,   /* the period after that, which waits for the next stretch */
    VK_FATE_EXCUSED, /* it is unlike the one before, */
    VK_FATE_CHANGED, /* or is so and was judged */
    VK_FATE_STEADY,
} vk_fate;

/* Steps, with what was measured of them. */
typedef struct {
    vk_display display;
    vk_real_steps real;
    vk_stretch stretch;
    vk_fate fate;
} vk_steps_seen;

typedef struct {
    vk_time reached;  /* by the last step */
    vk_time left_out; /* all the time in pieces and excused periods */
    vk_time rested;   /* and with the pins together */
    bool at_start;    /* the open steps began with the recording, or after a gap */
    bool head_fits;
    vk_stretch head;
    vk_steps_seen last; /* the stretch before the open one */
    vk_steps_seen
        whole; /* the last regular period; its step_count is 0 if a rest or a gap has come since */

    /* The stretches since that period. */
    struct {
        int count;
        vk_time length;
        vk_stretch worst; /* held to its levels; `at` is 0 if none was */
        bool excused;
        bool was_in_step; /* after the lapse before */
    } lapse;
} vk_glass_ends;

/* Whether two probed steps may be on one level. */
bool vk_same_level(double a, double b, double vop, double doubt);

/* Whether the SEGs of two periods are on the same rungs. */
bool vk_same_picture(const vk_display *a, const vk_display *b);

/* Judges a recording that never scans, and notes how much of it was no scan. */
void vk_ends_finish(vk_glass_ends *ends, vk_glass_judge *judge);

/* Judges what had to wait for `next`, and then that too if the recording is `cut` after it. A piece
 * that is part of its neighbour's scan loses its means: half a period has DC that no glass
 * sees. */
void vk_ends_judge(vk_glass_ends *ends, vk_glass_judge *judge, vk_steps_seen *next, bool cut);

#endif
