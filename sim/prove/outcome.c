#include "prove/outcome.h"

#include "log/slopes.h"

#define REMARK(check, ...) vk_append((check)->remark, sizeof(check)->remark, __VA_ARGS__)

/* One check's goals, either with stretching or without, taken together. */
typedef struct {
    bool applies;
    bool holds;   /* the limit is proved */
    bool doubted; /* the monitor saw a violation where the model did not */
    bool sharp;   /* `bound` is reached */
    vk_time bound, seen;
    const vk_goal *worst; /* the one with the worst witness, or NULL */
} summary;

static summary sum_up(const vk_goals *goals, vk_check_id id, bool stretched)
{
    summary sum = {.holds = true, .bound = VK_NEVER, .seen = VK_NEVER};
    vk_time sign = 1;
    for (const vk_goal *goal = goals->of; goal < goals->of + goals->count; goal++) {
        if (goal->rule->check != id || goal->stretched != stretched)
            continue;
        sign = vk_goal_is_longest(goal) ? -1 : 1;
        sum.applies = true;
        sum.holds &= goal->bound >= goal->need;
        sum.doubted |= goal->doubts > 0;
        if (goal->rule->only_violations)
            continue;
        if (goal->bound >= goal->need && goal->bound != VK_NO_SCORE)
            sum.bound = vk_earlier(sum.bound, sign * vk_goal_time(goals, goal, goal->bound));
        if (goal->witness && sign * vk_goal_time(goals, goal, goal->seen) < sum.seen) {
            sum.seen = sign * vk_goal_time(goals, goal, goal->seen);
            sum.worst = goal;
        }
    }
    sum.sharp = sum.bound == sum.seen;
    sum.bound *= sum.bound == VK_NEVER ? 1 : sign;
    sum.seen *= sum.seen == VK_NEVER ? 1 : sign;
    return sum;
}

static vk_label show(vk_check_id id, vk_time interval)
{
    vk_unit unit = vk_checks[id].unit;
    return vk_show(unit == VK_UNIT_HZ ? 1e12 / (double)interval : (double)interval / 1000, unit);
}

static bool take_run(vk_goals *goals, vk_witness *witness, vk_check_id id, vk_proved_check *check,
                     vk_error *error)
{
    const vk_result *result;
    vk_model *model = vk_goals_judge(goals, witness, &result, error);
    if (model)
        check->run = result->checks[id];
    check->has_run = model && check->run.count;
    vk_model_destroy(model);
    return model != NULL;
}

static void say_how_far(const vk_goals *goals, vk_check_id id, const summary *sum,
                        vk_proved_check *check)
{
    const char *name = vk_checks[id].name;
    if (sum->doubted)
        REMARK(check,
               "%s is not proved: some input comes under its limit by the count of clocks, but the "
               "chip's model does not fail that run. The chip takes those edges for a spike or for "
               "another fault, or it is too near the limit to tell.",
               name);
    else if (!goals->of[0].witness)
        REMARK(check, "The time ran out before any input was found that makes the design send.");
    else if (!sum->holds && sum->worst)
        REMARK(check,
               "The time ran out before %s was proved or broken. The worst that was found is %s.",
               name, show(id, sum->seen).text);
    else if (!sum->holds)
        REMARK(check,
               "The time ran out before %s was proved or broken, or any input was found that "
               "makes it.",
               name);
    else
        REMARK(check,
               "No input breaks %s, but that is no pass until one is found that makes it, and none "
               "was in the time allowed.",
               name);
    if (!sum->doubted)
        REMARK(check,
               " Allow more with --time, hold inputs with --tie, or shorten a long wait with -G.");
}

static bool conclude_unbroken(vk_goals *goals, vk_check_id id, vk_proved_check *check,
                              vk_model *model, vk_error *error)
{
    summary sum = sum_up(goals, id, goals->stretch_counts);
    if (sum.holds && sum.bound == VK_NEVER) {
        REMARK(check, "No input can make this interval.");
        return true;
    }
    if (sum.holds && sum.worst && goals->of[0].witness &&
        !take_run(goals, sum.worst->witness, id, check, error))
        return false;
    check->status = check->has_run ? VK_PASS : VK_UNDECIDED;
    check->bound = sum.bound;
    if (!check->has_run)
        say_how_far(goals, id, &sum, check);
    else if (!sum.sharp)
        vk_model_find(model, 0, VK_FOUND_ASSUMPTION, VK_NOTE,
                      "%s is proved to be no worse than %s, which the table gives. The worst input "
                      "that was found makes it %s.",
                      vk_checks[id].name, show(id, sum.bound).text, show(id, sum.seen).text);
    return true;
}

static void add_run(vk_outcome *outcome, vk_witness *run)
{
    for (size_t i = 0; i < outcome->run_count; i++)
        if (outcome->runs[i] == run)
            return;
    outcome->runs[outcome->run_count++] = run;
}

static bool is_breaking(const vk_goals *goals, vk_check_id id, bool stretched)
{
    return goals->broken[id][stretched] && !(stretched && goals->broken[id][false]) &&
           (!stretched || goals->stretch_counts || goals->harness->hears_scl);
}

/* Runs with a stretch and without would spoil each other's checks, so only one kind is shown. */
static bool shows_stretches(const vk_goals *goals)
{
    bool any = false;
    for (vk_check_id id = 0; id < VK_T_OFF; id++) {
        if (is_breaking(goals, id, false))
            return false;
        any |= is_breaking(goals, id, true);
    }
    return any;
}

static bool conclude_broken(vk_outcome *outcome, vk_goals *goals, vk_check_id id, bool stretched,
                            vk_error *error)
{
    vk_proved_check *check = &outcome->proof.checks[id];
    vk_witness *run = goals->broken[id][stretched];
    summary calm = sum_up(goals, id, false);
    check->status = id == VK_T_SP || (stretched && !goals->stretch_counts) ? VK_WARN : VK_FAIL;
    if (stretched)
        REMARK(check, "This run has a device that stretches SCL%s",
               goals->stretch_counts
                   ? ". If none on your bus does, waive `stretch`."
                   : ". This part never does, so no other device on the bus may.");
    if (stretched && calm.holds && calm.bound != VK_NEVER)
        REMARK(check, " Without that, it is proved to be no worse than %s.",
               show(id, calm.bound).text);
    if (run->stimulus.any_start && (run->stimulus.bits || VK_ANY_START_LANES >> run->lane & 1))
        REMARK(check,
               "%sIn this run, flip-flops with no initial value do not all start at 0: if that is "
               "the cause, reset them or give them one.",
               stretched ? " " : "");
    if (stretched != shows_stretches(goals))
        return take_run(goals, run, id, check, error);
    add_run(outcome, run);
    return true;
}

static void find_on_stretching(const vk_goals *goals, vk_model *model)
{
    char broken[256] = "", open[256] = "";
    for (vk_check_id id = 0; id < VK_T_OFF && !goals->stretch_counts; id++) {
        summary sum = sum_up(goals, id, true);
        char *list = goals->broken[id][true] ? broken : open;
        if (sum.applies && !sum.holds && !goals->broken[id][false])
            vk_append(list, sizeof broken, "%s%s", *list ? ", " : "", vk_checks[id].name);
    }
    if (goals->harness->stretch && !goals->stretches)
        vk_model_find(model, 0, VK_FOUND_STRETCH, VK_WARNING,
                      "The proof leaves stretching out, so no device may stretch SCL.");
    else if (*broken && !goals->harness->hears_scl)
        vk_model_find(model, 0, VK_FOUND_STRETCH, VK_WARNING,
                      "The design never looks at SCL, so no other device may stretch it: that "
                      "would break %s. This part never does.",
                      broken);
    else if (*open)
        vk_model_find(model, 0, VK_FOUND_STRETCH, VK_WARNING,
                      "With a device that stretches SCL, %s could be neither proved nor broken. "
                      "This part never does.",
                      open);
}

static void find_contention(const vk_goals *goals, vk_model *model)
{
    const vk_goal *goal = &goals->of[1];
    if (goal->bound != VK_NO_SCORE)
        vk_model_find(model, 0, VK_FOUND_CONTENTION, goal->witness ? VK_FAILURE : VK_WARNING,
                      "The design %s SCL or SDA high, against any device that pulls it low. An I2C "
                      "pad is only ever 0 or z.",
                      goal->witness ? "drives" : "was not proved never to drive");
}

/* It is no failure, since a byte that a free input asks for with no START may begin so too. */
static void find_hasty_start(vk_outcome *outcome, const vk_goals *goals, vk_model *model)
{
    const vk_goal *goal = &goals->of[2];
    if (goal->bound == VK_NO_SCORE)
        return;
    vk_model_find(
        model, 0, VK_FOUND_MISSED_START, VK_WARNING,
        "%s SDA and SCL fall together on a free bus. As a START, that has a t_HD_STA of 0: no chip "
        "sees it, and the transfer after it is not timed.",
        goal->witness ? "Some input makes"
                      : "The time ran out before it was proved that no input makes");
    if (goal->witness && outcome->run_count == 0)
        add_run(outcome, goal->witness);
}

/* They are the board's, and the same in any transfer. */
static bool take_slopes(vk_outcome *outcome, vk_goals *goals, vk_error *error)
{
    for (int rising = 0; rising < 2 && goals->of[0].witness; rising++) {
        vk_check_id id = vk_slope_check(goals->config->part->bus, rising);
        vk_proved_check *check = &outcome->proof.checks[id];
        if (!take_run(goals, goals->of[0].witness, id, check, error))
            return false;
        check->status = check->run.violations ? VK_FAIL : check->run.status;
    }
    return true;
}

/* The model has the last word on every run that a pass will rest on. */
static bool judge_witnesses(vk_goals *goals, vk_error *error)
{
    for (const vk_goal *goal = goals->of; goal < goals->of + goals->count; goal++) {
        const vk_result *result;
        vk_model *model =
            goal->witness ? vk_goals_judge(goals, goal->witness, &result, error) : NULL;
        if (goal->witness && !model)
            return false;
        vk_model_destroy(model);
    }
    return true;
}

bool vk_outcome_of(vk_outcome *outcome, vk_goals *goals, vk_model *model, vk_error *error)
{
    outcome->proof.sends = goals->of[0].bound != VK_NO_SCORE;
    for (vk_check_id id = 0; id < VK_T_OFF; id++)
        outcome->proof.checks[id].bound = VK_NEVER;
    if (!outcome->proof.sends) {
        vk_model_find(model, 0, VK_FOUND_NO_TRAFFIC, VK_WARNING,
                      "No input makes the design send %s. Look at the reset's polarity, at which "
                      "ports were taken for the lines and whether they are inverted, and at what "
                      "is tied.",
                      goals->config->part->bus == VK_BUS_I2C ? "a START and a byte"
                                                             : "a bit after a fall of /CS");
        return true;
    }
    bool ok = judge_witnesses(goals, error) && take_slopes(outcome, goals, error);
    for (vk_check_id id = 0; ok && id < VK_T_OFF; id++) {
        if (is_breaking(goals, id, false) || is_breaking(goals, id, true))
            ok = conclude_broken(outcome, goals, id, is_breaking(goals, id, true), error);
        else if (sum_up(goals, id, false).applies)
            ok = conclude_unbroken(goals, id, &outcome->proof.checks[id], model, error);
    }
    find_hasty_start(outcome, goals, model);
    if (outcome->run_count == 0 && goals->of[0].witness)
        add_run(outcome, goals->of[0].witness);
    find_on_stretching(goals, model);
    find_contention(goals, model);
    return ok;
}
