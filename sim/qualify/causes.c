#include "qualify/causes.h"

#include "base/command_line.h"
#include "base/text.h"
#include "qualify/recipe.h"
#include "qualify/shrink.h"
#include "report/verdict.h"
#include "suite/own_vectors.h"

#include <stdlib.h>
#include <string.h>

enum { RISE_STEP_NS = 10, MAX_FLAGS = 1 << 16 };

typedef struct {
    vk_run *run;
    vk_error *error;
    bool ok;
    json_t *failures; /* {"list": the suite's} */

    /* The trial that is looked into. */
    const vk_trial *trial;
    vk_recipe recipe;
    json_t *culprit; /* the check or finding; and then that of the shortest vector so far */
    vk_path path;    /* of that vector */
} inquiry;

/* A board beyond its limits upsets any master. One that has lost track of its commands breaks other
 * things too, and a rate follows from the times. The model's findings mostly come of one of those.
 */
static size_t blame_rank(const json_t *item)
{
    const char *const *order = VK_LIST("VDD", "V_IH", "V_IL", "t_R", "t_F", "t_r", "t_f",
                                       "contention", "scoreboard", "watchdog", "cut-off");
    size_t rank = vk_rank_of(vk_doc_text(item, "id"), order);
    if (order[rank])
        return rank;
    return rank + (!vk_doc_has(item, "status") ? 2 : vk_doc_is(item, "unit", "Hz"));
}

/* The first of this level by that rank; or, with an `id`, the one of that id. */
static json_t *blame(const json_t *report, const char *level, const char *id)
{
    json_t *first = NULL;
    for (const char *const *list = VK_LIST("checks", "findings"); *list; list++)
        VK_EACH (item, vk_doc_item(report, "chips", 0), *list)
            if (strcmp(vk_level_of(item), level) == 0 && (!id || vk_doc_is(item, "id", id)) &&
                (!first || blame_rank(item) < blame_rank(first)))
                first = item;
    return json_incref(first);
}

static json_t *culprit_in(const json_t *report)
{
    json_t *failure = blame(report, "fail", NULL);
    return failure ? failure : blame(report, "warn", NULL);
}

/* NULL if the text is no vector, or could not be played. */
static json_t *play(inquiry *self, const char *text)
{
    json_t *report = NULL;
    char *own = vk_own_vector(text);
    self->ok = self->ok && (own || vk_fail(self->error, "out of memory")) &&
               vk_run_aside(self->run, self->trial, self->path.text, own, &report, self->error);
    free(own);
    return report;
}

static json_t *play_recipe(inquiry *self, const vk_recipe *recipe)
{
    char *text = vk_recipe_write(recipe);
    json_t *report = play(self, text);
    free(text);
    return report;
}

static bool still_fails(void *context, const char *text)
{
    inquiry *self = context;
    json_t *report = play(self, text);
    json_t *same = blame(report, vk_level_of(self->culprit), vk_doc_text(self->culprit, "id"));
    json_decref(report);
    if (same) {
        json_decref(self->culprit);
        self->culprit = same;
    }
    return same;
}

/* If the fault shows without the condition too, it is that plainer vector which is looked into. */
static const char *find_condition(inquiry *self)
{
    vk_recipe plain = self->recipe;
    vk_situation condition = plain.rise_ns ? VK_SLOW_EDGES : VK_STRETCH;
    if (!plain.rise_ns && (!plain.stretches || plain.campaign->part->stretches))
        return NULL;
    plain.stretches = false;
    plain.rise_ns = 0;
    json_t *report = play_recipe(self, &plain), *culprit = culprit_in(report);
    bool milder = culprit && strcmp(vk_level_of(culprit), vk_level_of(self->culprit)) != 0 &&
                  strcmp(vk_level_of(culprit), "warn") == 0;
    bool conditional = report && (!culprit || milder);
    if (culprit && !conditional) {
        json_decref(self->culprit);
        self->culprit = json_incref(culprit);
        self->recipe = plain;
    }
    json_decref(culprit);
    json_decref(report);
    return conditional ? vk_situations[condition].id : NULL;
}

static bool bears(inquiry *self, int rise_ns)
{
    vk_recipe recipe = self->recipe;
    recipe.rise_ns = rise_ns;
    json_t *report = play_recipe(self, &recipe),
           *culprit = blame(report, vk_level_of(self->culprit), NULL);
    bool borne = report && !culprit;
    json_decref(culprit);
    json_decref(report);
    return borne;
}

/* The slowest rise with which this vector passes, and those before it. */
static void find_rise(inquiry *self, json_t *failure)
{
    int good = 0, bad = self->recipe.rise_ns / RISE_STEP_NS;
    if (vk_doc_has(failure, "rise_ns")) {
        bad = (int)vk_doc_count(failure, "rise_ns") / RISE_STEP_NS;
        if (bad == 0 || bears(self, bad * RISE_STEP_NS))
            return;
    }
    while (bad - good > 1) {
        int middle = (good + bad) / 2;
        *(bears(self, middle * RISE_STEP_NS) ? &good : &bad) = middle;
    }
    json_object_set_new(failure, "rise_ns", json_integer((json_int_t)good * RISE_STEP_NS));
    vk_doc_set_text(failure, "needs",
                    good ? vk_label_of("a rise under %d ns", good * RISE_STEP_NS).text
                         : "a faster rise than any board has");
}

static void set_flags(const inquiry *self, json_t *failure, bool warns)
{
    static char flags[MAX_FLAGS];
    flags[0] = '\0';
    vk_run_append_master(self->run, flags, sizeof flags);
    if (self->trial->netlist)
        vk_append_argument(flags, sizeof flags, "--netlist");
    if (warns)
        vk_append_argument(flags, sizeof flags, "--strict");
    json_object_set_new(failure, "flags", vk_doc_new_text(flags));
}

static json_t *tell(inquiry *self, const char *cause, const char *condition)
{
    char *text = vk_recipe_write(&self->recipe);
    char *shrunk = text ? vk_shrink(text, still_fails, self) : NULL, *own = vk_own_vector(shrunk);
    const char *level = vk_level_of(self->culprit);
    json_t *failure =
        json_pack("{ss ss ss}", "cause", cause, "id", vk_doc_text(self->culprit, "id"), "level",
                  condition ? "warn" : level);
    self->ok = self->ok && (own || vk_fail(self->error, "out of memory"));
    json_object_update_new(failure, vk_doc_pick(self->culprit, VK_LIST("message", "advice")));
    vk_doc_set_text(failure, "only_under", condition);
    vk_doc_set_text(failure, "needs",
                    condition && self->recipe.stretches ? "no other device may stretch SCL" : NULL);
    vk_doc_set_text(failure, "vector", self->trial->name);
    vk_doc_set_text(failure, "file", self->path.text);
    vk_doc_set_text(failure, "text", own);
    set_flags(self, failure, strcmp(level, "warn") == 0);
    json_array_append_new(self->run->suite.failures, failure);
    free(text);
    free(shrunk);
    free(own);
    return failure;
}

/* A command that a master has lost shows as a hang, or as the next one coming too soon. */
static vk_label cause_of(const json_t *culprit)
{
    return vk_label_of(
        "%s%s", vk_doc_is(culprit, "id", "watchdog") ? "scoreboard" : vk_doc_text(culprit, "id"),
        strcmp(vk_level_of(culprit), "warn") == 0 ? "-warning" : "");
}

static void look_into(inquiry *self, vk_trial *trial)
{
    self->trial = trial;
    self->recipe = *(const vk_recipe *)trial->recipe;
    self->path = vk_path_of("%s", trial->path);
    const char *condition = find_condition(self);
    vk_label own = cause_of(self->culprit);
    vk_doc_set_text(trial->notes, "cause", own.text);
    vk_doc_set_text(trial->notes, "only_under", condition);
    if (vk_doc_find(self->failures, "list", "cause", own.text))
        return;
    const char *cause = condition ? condition : own.text;
    self->path = vk_path_of(VK_FAILURES "/%s.vec", cause);
    json_t *failure = vk_doc_find(self->failures, "list", "cause", cause);
    if (!failure)
        failure = tell(self, cause, condition);
    if (condition && self->recipe.rise_ns)
        find_rise(self, failure);
}

bool vk_find_causes(vk_run *run, vk_error *error)
{
    inquiry self = {run, error, true, .failures = json_pack("{sO}", "list", run->suite.failures)};
    for (size_t i = 0; self.ok && i < run->plan.count; i++) {
        vk_trial *trial = &run->plan.trials[i];
        vk_error ignored;
        json_t *report = trial->played && trial->recipe ? vk_run_report(run, i, &ignored) : NULL;
        self.culprit = culprit_in(report);
        json_decref(report);
        if (self.culprit && !(run->interrupt && vk_doc_is(self.culprit, "id", "cut-off")))
            look_into(&self, trial);
        json_decref(self.culprit);
    }
    json_decref(self.failures);
    return self.ok;
}
