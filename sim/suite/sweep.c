#include "suite/sweep.h"

#include "report/text_picture.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_POINTS = 1024, MAX_IDS = 64 };

typedef struct {
    double value;
    size_t trial;
    char verdict[16];
    uint64_t failing; /* bit n: ids[n] fails */
} point;

typedef struct {
    const vk_sweep *sweep;
    vk_run *run;
    size_t count, id_count;
    point points[MAX_POINTS];
    char ids[MAX_IDS][32];
} survey;

/* A range of a decade or more is stepped by ratios. */
static double between(const vk_sweep *sweep, double low, double high, double fraction)
{
    bool by_ratio = sweep->from > 0 && sweep->to >= 10 * sweep->from;
    double value = by_ratio ? low * pow(high / low, fraction) : low + (high - low) * fraction;
    if (fraction <= 0 || fraction >= 1)
        return fraction <= 0 ? low : high;
    if (sweep->unit == VK_UNIT_NS)
        return round(value);
    double place = pow(10, floor(log10(value)) - 3);
    return round(value / place) * place;
}

/* "4700ohm": as a vector takes it, and fit for a folder's name. */
static vk_label spell(double value, vk_unit unit)
{
    if (unit == VK_UNIT_FARAD)
        return vk_label_of("%spF", vk_show_number(value * 1e12, 4).text);
    return vk_label_of("%s%s", vk_show_number(value, 4).text,
                       unit == VK_UNIT_OHM ? "" : vk_unit_name(unit));
}

static vk_label override_for(const vk_sweep *sweep, double value)
{
    return vk_label_of("%s=%s", sweep->figure, spell(value, sweep->unit).text);
}

bool vk_sweep_plan(const vk_sweep *sweep, vk_run *run, vk_error *error)
{
    vk_label override = override_for(sweep, sweep->from);
    return vk_plan_add_variant(&run->plan, sweep->path, override.text, override.text, error) &&
           vk_plan_check(&run->plan, 0, error);
}

static bool add_point(survey *self, double value, vk_error *error)
{
    const vk_sweep *sweep = self->sweep;
    vk_plan *plan = &self->run->plan;
    vk_label override = override_for(sweep, value);
    for (size_t i = 0; i < plan->count; i++)
        if (strcmp(plan->trials[i].override, override.text) == 0)
            return true;
    if (self->count == MAX_POINTS)
        return vk_fail(error, "the sweep needs over %d points: lower --refine", MAX_POINTS);
    self->points[self->count++] = (point){.value = value, .trial = plan->count};
    return vk_plan_add_variant(plan, sweep->path, override.text, override.text, error);
}

static uint64_t id_bit(survey *self, const char *id)
{
    size_t index = 0;
    while (index < self->id_count && strcmp(self->ids[index], id) != 0)
        index++;
    if (index == MAX_IDS)
        return 0;
    if (index == self->id_count)
        vk_print(self->ids[self->id_count++], sizeof self->ids[0], "%s", id);
    return UINT64_C(1) << index;
}

static uint64_t failures_in(survey *self, const json_t *chip, const char *list, const char *key)
{
    uint64_t failing = 0;
    VK_EACH (item, chip, list)
        if (vk_doc_is(item, key, "fail") && !*vk_doc_text(item, "waiver"))
            failing |= id_bit(self, vk_doc_text(item, "id"));
    return failing;
}

static bool read_point(survey *self, point *own, vk_error *error)
{
    json_t *report = vk_run_report(self->run, own->trial, error);
    if (!report)
        return false;
    const json_t *chip = vk_doc_item(report, "chips", 0);
    vk_print(own->verdict, sizeof own->verdict, "%s", vk_doc_text(report, "verdict"));
    own->failing = failures_in(self, chip, "checks", "status");
    own->failing |= failures_in(self, chip, "findings", "severity");
    json_decref(report);
    return true;
}

static int by_value(const void *a, const void *b)
{
    double first = ((const point *)a)->value, second = ((const point *)b)->value;
    return (first > second) - (first < second);
}

/* Each point is one trial, so the new ones of both begin at `first`. */
static bool play_points(survey *self, size_t first, vk_error *error)
{
    vk_plan *plan = &self->run->plan;
    if (!vk_plan_check(plan, first, error) ||
        (plan->master && !vk_plan_for_master(plan, plan->master, error)) ||
        !vk_run_trials(self->run, first, error))
        return false;
    for (size_t i = first; i < self->count; i++)
        if (!read_point(self, &self->points[i], error))
            return false;
    qsort(self->points, self->count, sizeof *self->points, by_value);
    return true;
}

static bool refine(survey *self, vk_error *error)
{
    size_t known = self->count;
    for (const point *low = self->points; low + 1 < self->points + known; low++)
        if (low[0].failing != low[1].failing &&
            !add_point(self, between(self->sweep, low[0].value, low[1].value, 0.5), error))
            return false;
    return self->count == known || play_points(self, known, error);
}

static void print_table(const survey *self, FILE *terminal)
{
    fprintf(terminal, "%14s  verdict  fails\n", self->sweep->figure);
    for (const point *own = self->points; own < self->points + self->count; own++) {
        vk_label value = vk_show(own->value, self->sweep->unit);
        fprintf(terminal, "%*s  %-*s", 14 + (int)strlen(value.text) - vk_text_width(value.text),
                value.text, own->failing ? 8 : 0, own->verdict);
        for (size_t id = 0; id < self->id_count; id++)
            if (own->failing >> id & 1)
                fprintf(terminal, " %s", self->ids[id]);
        fputc('\n', terminal);
    }
}

static void print_borders(const survey *self, size_t id, FILE *terminal)
{
    vk_unit unit = self->sweep->unit;
    uint64_t bit = UINT64_C(1) << id;
    bool any = false;
    for (const point *low = self->points; low + 1 < self->points + self->count; low++) {
        /* By a mask: GCC 12.2 miscompiles a comparison of two bits that are shifted down. */
        if (!((low[0].failing ^ low[1].failing) & bit))
            continue;
        bool low_fails = low[0].failing & bit;
        any = true;
        fprintf(terminal, "%s begins to fail going %s: it holds at %s and fails at %s.\n",
                self->ids[id], low_fails ? "down" : "up", vk_show(low[low_fails].value, unit).text,
                vk_show(low[!low_fails].value, unit).text);
    }
    if (!any)
        fprintf(terminal, "%s fails at every point.\n", self->ids[id]);
}

static void print_passing(const survey *self, FILE *terminal)
{
    const point *end = self->points + self->count;
    vk_unit unit = self->sweep->unit;
    bool any = false;
    for (const point *own = self->points; own < end; own++) {
        if (strcmp(own->verdict, "pass") != 0)
            continue;
        const point *first = own;
        while (own + 1 < end && strcmp(own[1].verdict, "pass") == 0)
            own++;
        any = true;
        if (own == first)
            fprintf(terminal, "The vector passes at %s.\n", vk_show(own->value, unit).text);
        else
            fprintf(terminal, "The vector passes at every point from %s to %s.\n",
                    vk_show(first->value, unit).text, vk_show(own->value, unit).text);
    }
    if (!any)
        fputs("The vector passes at no point.\n", terminal);
}

bool vk_sweep_run(const vk_sweep *sweep, vk_run *run, FILE *terminal, vk_error *error)
{
    survey self = {.sweep = sweep, .run = run, .count = 1, .points = {{.value = sweep->from}}};
    for (int i = 1; i < sweep->steps; i++)
        if (!add_point(&self, between(sweep, sweep->from, sweep->to, i / (sweep->steps - 1.0)),
                       error))
            return false;
    if (!play_points(&self, 0, error))
        return false;
    for (int i = 0; i < sweep->refine; i++)
        if (!refine(&self, error))
            return false;
    print_table(&self, terminal);
    fputc('\n', terminal);
    for (size_t id = 0; id < self.id_count; id++)
        print_borders(&self, id, terminal);
    print_passing(&self, terminal);
    return true;
}
