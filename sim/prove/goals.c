#include "prove/goals.h"

#include <string.h>

enum { MAX_DOUBTS = 8 };

/* The numbers are those of the monitors. */
static const vk_rule rules[] = {
    {VK_CHECK_COUNT, VK_SENDS, VK_IDEAL, VK_IDEAL, false, false},
    {VK_CHECK_COUNT, VK_DRIVES_HIGH, VK_IDEAL, VK_IDEAL, false, false},
    {VK_CHECK_COUNT, VK_HASTY_START, VK_IDEAL, VK_IDEAL, false, false},

    {VK_F_SCL, 0, VK_IDEAL, VK_IDEAL, .from_rise = true},
    {VK_T_LOW, 1, VK_FALLS, VK_RISES, false, false},
    {VK_T_HIGH, 2, VK_RISES, VK_FALLS, .from_rise = true},
    {VK_T_HD_STA, 3, VK_FALLS, VK_FALLS, false, false},
    {VK_T_SU_STA, 4, VK_RISES, VK_FALLS, .from_rise = true},
    {VK_T_SU_STA, 10, VK_RISES, VK_FALLS, .from_rise = true, .only_violations = true},
    {VK_T_SU_STO, 5, VK_RISES, VK_RISES, .from_rise = true},
    {VK_T_BUF, 6, VK_RISES, VK_FALLS, false, false},
    {VK_T_SU_DAT, 7, VK_EITHER, VK_RISES, false, false},
    {VK_T_HD_DAT, 8, VK_FALLS, VK_EITHER, false, false},
    {VK_T_HD_DAT, 11, VK_IDEAL, VK_IDEAL, .only_violations = true},
    {VK_T_SP, 1, VK_IDEAL, VK_IDEAL, false, false},
    {VK_T_SP, 2, VK_IDEAL, VK_IDEAL, .from_rise = true},
    {VK_T_SP, 9, VK_IDEAL, VK_IDEAL, .only_violations = true},
    {VK_T_SP, 12, VK_IDEAL, VK_IDEAL, .only_violations = true},

    {VK_F_CLK, 0, VK_IDEAL, VK_IDEAL, false, false},
    {VK_T_CLK_LOW, 1, VK_FALLS, VK_RISES, false, false},
    {VK_T_CLK_HIGH, 2, VK_RISES, VK_FALLS, false, false},
    {VK_T_SU, 3, VK_EITHER, VK_RISES, false, false},
    {VK_T_H, 4, VK_RISES, VK_EITHER, false, false},
    {VK_T_SU1, 5, VK_FALLS, VK_EITHER, false, false},
    {VK_T_H1, 6, VK_EITHER, VK_RISES, false, false},
    {VK_T_CS, 7, VK_RISES, VK_FALLS, false, false},
    {VK_F_RD, 8, VK_IDEAL, VK_IDEAL, false, false},
    {VK_T_RD_LOW, 9, VK_FALLS, VK_RISES, false, false},
    {VK_T_RD_HIGH, 10, VK_RISES, VK_FALLS, false, false},
    {VK_T_CLK_MAX, 11, VK_EITHER, VK_IDEAL, false, false},
};

static bool is_event(const vk_goal *goal)
{
    return goal->rule->check == VK_CHECK_COUNT;
}

bool vk_goal_is_longest(const vk_goal *goal)
{
    return goal->rule->check == VK_T_CLK_MAX;
}

/* The second edge leaves its level soonest if its line has only just got there, which it had by the
 * first edge. The first arrives latest from a line that has long been settled. */
vk_time vk_goal_time(const vk_goals *goals, const vk_goal *goal, int32_t score)
{
    const vk_rule *rule = goal->rule;
    const vk_rc *rc = &goals->harness->board->chip;
    bool longest = vk_goal_is_longest(goal);
    vk_time length = vk_step_time(goals->harness, longest ? VK_LONGEST - score : score);
    if (goal->stretched && rule->from_rise)
        length -= vk_latest_release(goals->harness);
    if (rule->first == VK_IDEAL || length < 0)
        return length;
    bool first = (rule->first == VK_EITHER ? goal->direction : rule->first) == VK_RISES;
    bool second = (rule->second < VK_EITHER ? rule->second : goal->direction) == VK_RISES;
    first = longest ? !second : first;
    vk_rc_line one = vk_rc_settled(rc, 0, !first), other = vk_rc_settled(rc, 0, second);
    vk_rc_drive(rc, &other, 0, !second);
    return vk_rc_drive(rc, &other, length, second).left - vk_rc_drive(rc, &one, 0, first).arrived;
}

static int32_t least_passing(const vk_goals *goals, const vk_goal *goal, vk_time limit)
{
    int32_t steps = 0;
    if (!vk_goal_is_longest(goal)) {
        while (vk_goal_time(goals, goal, steps) < limit)
            steps++;
        return steps;
    }
    while (vk_goal_time(goals, goal, VK_LONGEST - steps - 1) <= limit)
        steps++;
    return VK_LONGEST - steps;
}

/* The level, as the interval ends, of the line whose edge may go either way. */
static vk_lit either_level(vk_harness *harness, vk_check_id check)
{
    const vk_lit *lines = harness->lines;
    if (check == VK_T_SU1 || check == VK_T_H1)
        return vk_and(&harness->aig, lines[1], lines[3] ? lines[3] : VK_TRUE);
    return check == VK_T_SU || check == VK_T_H ? lines[2] : lines[1];
}

static void add_goal(vk_goals *goals, const vk_model *model, vk_goal goal)
{
    vk_harness *harness = goals->harness;
    const vk_rule *rule = goal.rule;
    goal.ends = harness->intervals[rule->interval].ends;
    if (goal.direction != VK_EITHER)
        goal.ends = vk_and(&harness->aig, goal.ends,
                           either_level(harness, rule->check) ^ (goal.direction == VK_FALLS));
    goal.exact =
        is_event(&goal) || (!rule->only_violations && goal.stretched == goals->stretch_counts);
    goal.seen = VK_NO_SCORE;
    goal.bound = goal.ends ? 0 : VK_NO_SCORE;
    if (!is_event(&goal)) {
        goal.need = least_passing(goals, &goal, vk_model_limit(model, rule->check));
        goal.need += rule->only_violations && goal.need == 0;
        vk_time spike = rule->check == VK_T_SP ? 0 : vk_model_limit(model, VK_T_SP);
        while (vk_step_time(harness, goal.spike - goal.stretched) < spike)
            goal.spike++;
    }
    goals->of[goals->count++] = goal;
}

void vk_goals_init(vk_goals *goals, vk_harness *harness, const vk_model *model)
{
    goals->harness = harness;
    goals->config = vk_model_config(model);
    goals->stretches = harness->stretch;
    for (size_t i = 0; i < goals->config->waiver_count; i++)
        goals->stretches &=
            strcmp(goals->config->waivers[i].id, vk_finding_names[VK_FOUND_STRETCH]) != 0;
    goals->stretch_counts = goals->stretches && goals->config->part->stretches;
    for (const vk_rule *rule = rules; rule < rules + VK_COUNT(rules); rule++) {
        bool event = rule->check == VK_CHECK_COUNT;
        bool split =
            harness->board->chip.shaped && (rule->first == VK_EITHER || rule->second == VK_EITHER);
        if (!event && !vk_config_limit(goals->config, rule->check).applies)
            continue;
        /* A proof with stretching holds without it too, so that one comes first. */
        for (int stretched = !event && goals->stretches; stretched >= 0; stretched--)
            for (vk_edge_kind way = split ? VK_FALLS : VK_EITHER;
                 way <= (split ? VK_RISES : VK_EITHER); way++)
                add_goal(goals, model, (vk_goal){rule, way, .stretched = stretched});
    }
}

void vk_goals_free(vk_goals *goals)
{
    for (size_t i = 0; i < goals->count; i++)
        vk_witness_drop(goals->of[i].witness);
    for (size_t id = 0; id < VK_T_OFF; id++) {
        vk_witness_drop(goals->broken[id][false]);
        vk_witness_drop(goals->broken[id][true]);
    }
}

/* Of a design that never looks at SCL, one broken limit says all there is to say on stretching. */
static bool is_moot(const vk_goals *goals, const vk_goal *goal)
{
    bool one_will_do = goal->stretched && !goals->harness->hears_scl && !goals->stretch_counts;
    for (vk_check_id id = 0; id < VK_T_OFF; id++)
        if ((id == goal->rule->check && goals->broken[id][false]) ||
            ((id == goal->rule->check || one_will_do) && goal->stretched &&
             goals->broken[id][true]))
            return true;
    return goals->of[0].bound == VK_NO_SCORE || goal->doubts >= MAX_DOUBTS;
}

int32_t vk_goal_target(const vk_goals *goals, const vk_goal *goal)
{
    int32_t target = goal->exact && !goal->doubts ? goal->seen : goal->need;
    return is_moot(goals, goal) || target <= goal->bound || target <= goal->floor ? 0 : target;
}

bool vk_goal_is_undecided(const vk_goals *goals, const vk_goal *goal)
{
    bool has_sample = !goal->exact;
    for (const vk_goal *other = goals->of; other < goals->of + goals->count; other++)
        has_sample |= other->exact && other->witness &&
                      (is_event(goal) ? other == goal : other->rule->check == goal->rule->check);
    return vk_goal_target(goals, goal) && (goal->bound < goal->need || !has_sample);
}

static bool is_same_interval(const vk_goal *a, const vk_goal *b)
{
    return a->rule->interval == b->rule->interval && a->direction == b->direction;
}

void vk_goals_proved(vk_goals *goals, const vk_goal *goal, int32_t below)
{
    const vk_goal proved = *goal;
    for (vk_goal *other = goals->of; other < goals->of + goals->count; other++) {
        if (!is_same_interval(other, &proved) || other->stretched > proved.stretched)
            continue;
        if (proved.floor == 0 && other->bound < below)
            other->bound = below;
        else if (proved.floor > 0 && other == goal && other->floor < below)
            other->floor = below;
    }
}

vk_model *vk_goals_judge(vk_goals *goals, vk_witness *witness, const vk_result **result,
                         vk_error *error)
{
    vk_model *model = vk_model_create(goals->config, NULL, error);
    if (!model)
        return NULL;
    *result = vk_model_finish(model, vk_witness_replay(witness, goals->harness, model, 0));
    for (const vk_goal *goal = goals->of; goal < goals->of + goals->count; goal++) {
        vk_check_id id = goal->rule->check;
        if (!is_event(goal) && (*result)->checks[id].violations &&
            !goals->broken[id][witness->stretched])
            goals->broken[id][witness->stretched] = vk_witness_hold(witness);
    }
    return model;
}

bool vk_goals_witnessed(vk_goals *goals, vk_goal *goal, int32_t score, vk_witness *witness,
                        vk_error *error)
{
    if (score >= goal->need) {
        bool better = score < goal->seen;
        vk_witness_drop(better ? goal->witness : witness);
        goal->witness = better ? witness : goal->witness;
        goal->seen = better ? score : goal->seen;
        return true;
    }
    const vk_result *result;
    vk_model *model = vk_goals_judge(goals, witness, &result, error);
    if (model && !result->checks[goal->rule->check].violations) {
        int32_t floor = score < goal->spike && goal->spike < goal->need ? goal->spike : score + 1;
        goal->floor = floor > goal->floor ? floor : goal->floor;
        goal->doubts++;
    }
    vk_model_destroy(model);
    vk_witness_drop(witness);
    return model != NULL;
}
