/* What there is to prove about each interval, and how far that has come. */
#ifndef VK_PROVE_GOALS_H
#define VK_PROVE_GOALS_H

#include "model/model.h"
#include "prove/stimulus.h"

/* An interval's score is its length in steps; under a maximum, VK_LONGEST less that. So a lower
 * score is always the worse. */
enum { VK_LONGEST = 1 << 30, VK_NO_SCORE = INT32_MAX, VK_MAX_GOALS = 49 };

typedef enum { VK_FALLS, VK_RISES, VK_EITHER, VK_IDEAL } vk_edge_kind;

typedef struct {
    vk_check_id check; /* VK_CHECK_COUNT for an event */
    int interval;      /* of the harness */
    vk_edge_kind first, second;
    bool from_rise;       /* of SCL, which a stretch can end at any phase of the clock */
    bool only_violations; /* one that meets the limit is no sample */
} vk_rule;

typedef struct {
    const vk_rule *rule;
    vk_edge_kind direction; /* of the rule's VK_EITHER, where the board makes that matter */
    bool stretched;         /* a device may hold SCL */
    bool exact;             /* the least score is wanted, and not only that it passes */
    vk_lit ends;
    int32_t need;  /* the least score that passes */
    int32_t spike; /* the least that a chip's filter lets through */

    int32_t bound; /* proved: no score is lower */
    int32_t seen;  /* the witness's score */
    vk_witness *witness;

    /* Scores under this are left aside, since the model did not fail a run that had one. */
    int32_t floor;
    int doubts;
} vk_goal;

/* Starts zeroed. */
typedef struct {
    vk_harness *harness;
    const vk_config *config;
    bool stretches;      /* stretching is looked at, */
    bool stretch_counts; /* and the part itself may do it */
    size_t count;
    vk_goal of[VK_MAX_GOALS]; /* the first are VK_SENDS, VK_DRIVES_HIGH and VK_HASTY_START */

    /* A run in which the model itself found the violation; without a stretch, and with one. */
    vk_witness *broken[VK_T_OFF][2];
} vk_goals;

/* `model` tells the limits. */
void vk_goals_init(vk_goals *goals, vk_harness *harness, const vk_model *model);
void vk_goals_free(vk_goals *goals);

bool vk_goal_is_longest(const vk_goal *goal);

/* The shortest that an interval of that score is at the chip; under a maximum, the longest. */
vk_time vk_goal_time(const vk_goals *goals, const vk_goal *goal, int32_t score);

/* It is still to be shown that no score is lower than this; 0 if there is nothing more to show. */
int32_t vk_goal_target(const vk_goals *goals, const vk_goal *goal);

/* Whether the verdict still hangs on it, and not only a figure. */
bool vk_goal_is_undecided(const vk_goals *goals, const vk_goal *goal);

/* No score from the goal's floor up to `below` can occur. */
void vk_goals_proved(vk_goals *goals, const vk_goal *goal, int32_t below);

/* Takes over a run in which the goal has this score. A violation is put to the model first. */
bool vk_goals_witnessed(vk_goals *goals, vk_goal *goal, int32_t score, vk_witness *witness,
                        vk_error *error);

/* Plays a run into a model of its own, and notes each limit that it breaks there. The caller
 * destroys the model. */
vk_model *vk_goals_judge(vk_goals *goals, vk_witness *witness, const vk_result **result,
                         vk_error *error);

#endif
