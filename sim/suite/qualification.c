#include "suite/qualification.h"

#include "base/text.h"
#include "parts/situations.h"
#include "report/coverage.h"
#include "report/problems.h"
#include "report/verdict.h"

#include <string.h>

static void keep_problems(json_t *chip, const char *list, const char *level_key, bool soften)
{
    json_t *kept = json_array();
    VK_EACH (item, chip, list) {
        if (vk_is_any(vk_level_of(item), VK_LIST("pass", "not-measured", "note")))
            continue;
        json_t *copy = json_copy(item);
        if (soften && strcmp(vk_level_of(item), "fail") == 0)
            vk_doc_set_text(copy, level_key, "warn");
        json_array_append_new(kept, copy);
    }
    json_object_set_new(chip, list, kept);
}

void vk_qualify_summary(json_t *summary, const json_t *notes)
{
    bool soften = vk_doc_has(notes, "only_under"), strict = vk_doc_flag(summary, "strict");
    json_object_update_new(summary, vk_doc_pick(notes, VK_NOTE_KEYS));
    VK_EACH (chip, summary, "chips") {
        VK_EACH (check, chip, "checks")
            if (vk_doc_flag(check, "proved"))
                vk_doc_add(summary, "proved", 1);
        keep_problems(chip, "checks", "status", soften);
        keep_problems(chip, "findings", "severity", soften);
        if (soften)
            vk_doc_set_text(chip, "verdict", "pass");
    }
    if (!soften)
        return;
    json_t *totals = json_copy(json_object_get(summary, "totals"));
    vk_doc_add(totals, "warnings", vk_doc_count(totals, "failures"));
    json_object_set_new(totals, "failures", json_integer(0));
    json_object_update_new(summary,
                           json_pack("{ss ss si so si}", "verdict", "pass", "outcome",
                                     strict ? "fail" : "pass", "exit_code",
                                     strict ? VK_EXIT_FAIL : VK_EXIT_PASS, "totals", totals,
                                     "own_exit_code", (int)vk_doc_count(summary, "exit_code")));
}

static bool has(const json_t *list, const json_t *value)
{
    for (size_t i = 0; i < json_array_size(list); i++)
        if (json_equal(json_array_get(list, i), value))
            return true;
    return false;
}

static void add_once(json_t *list, json_t *value)
{
    if (!has(list, value))
        json_array_append(list, value);
}

static void add_corner(json_t *failure, const json_t *corner)
{
    json_t *place = vk_doc_pick(corner, VK_LIST("clock_hz", "vdd", "netlist")), *found = NULL;
    VK_EACH (known, failure, "corners") {
        json_t *other = vk_doc_pick(known, VK_LIST("clock_hz", "vdd", "netlist"));
        found = json_equal(place, other) ? known : found;
        json_decref(other);
    }
    if (!found) {
        json_object_set_new(place, "seeds", json_array());
        json_array_append(json_object_get(failure, "corners"), found = place);
    }
    json_t *seeds = json_object_get(found, "seeds"), *seed = json_object_get(corner, "seed");
    size_t at = 0;
    while (json_array_get(seeds, at) && vk_doc_at(seeds, at) < json_number_value(seed))
        at++;
    if (!json_equal(json_array_get(seeds, at), seed))
        json_array_insert(seeds, at, seed);
    json_decref(place);
}

/* Findings that follow a failure are mostly its echo, but each check is a limit of its own. */
static void add_vector(json_t *failure, const json_t *vector)
{
    add_corner(failure, json_object_get(vector, "corner"));
    VK_EACH (chip, vector, "chips")
        VK_EACH (check, chip, "checks")
            if (vk_is_any(vk_level_of(check), VK_LIST("fail", "warn")) &&
                !vk_doc_is(check, "id", vk_doc_text(failure, "id")))
                add_once(json_object_get(failure, "also"), json_object_get(check, "id"));
}

/* Of shards that found one cause, the one with its first vector tells it. The need is the hardest.
 */
static json_t *first_telling(const json_t *found, const char *cause, const json_t *vector)
{
    json_t *first = NULL, *hardest = NULL;
    VK_EACH (each, found, "list") {
        if (!vk_doc_is(each, "cause", cause))
            continue;
        first = !first || vk_doc_is(each, "vector", vk_doc_text(vector, "name")) ? each : first;
        hardest = !hardest || vk_doc_count(each, "rise_ns") < vk_doc_count(hardest, "rise_ns")
                      ? each
                      : hardest;
    }
    json_t *told = json_copy(first);
    json_object_update_new(told, vk_doc_pick(hardest, VK_LIST("needs", "rise_ns")));
    json_object_update_new(told, json_pack("{s[] s[]}", "also", "corners"));
    return told;
}

/* What fails stands before what warns. */
static json_t *list_failure(json_t *list, json_t *failure)
{
    size_t place = json_array_size(list);
    while (place > 0 && vk_doc_is(failure, "level", "fail") &&
           vk_doc_is(json_array_get(list, place - 1), "level", "warn"))
        place--;
    json_array_insert_new(list, place, failure);
    return failure;
}

/* A condition only brings out more often what goes wrong without it too. */
static void tell_failures(json_t *document, json_t *failures)
{
    json_t *list = json_array(), *found = json_pack("{sO}", "list", failures);
    json_object_set_new(document, "failures", list);
    for (int conditional = 0; conditional <= 1; conditional++) {
        VK_EACH (vector, document, "vectors") {
            const char *cause = vk_doc_text(vector, "cause");
            if (!*cause || vk_doc_has(vector, "only_under") != conditional)
                continue;
            if (conditional && !vk_doc_find(document, "failures", "cause", cause))
                cause = vk_doc_text(vector, "only_under");
            json_t *failure = vk_doc_find(document, "failures", "cause", cause);
            if (!failure)
                failure = list_failure(list, first_telling(found, cause, vector));
            add_vector(failure, vector);
        }
    }
    json_decref(found);
}

/* The user's own board is the slowest that the master will see. */
static void count_own_board(json_t *document)
{
    json_t *entry = vk_doc_find(document, "coverage", "id", vk_situations[VK_SLOW_EDGES].id);
    json_object_set_new(entry, "count", json_integer(0));
    vk_doc_set_text(entry, "title", "a vector on the board that was described");
    VK_EACH (vector, document, "vectors")
        vk_doc_add(entry, "count", !vk_doc_has(vector, "problem") && !vk_doc_has(vector, "proof"));
}

/* They are at their limit on purpose. */
static void excuse_slow_edges(json_t *document)
{
    VK_EACH (chip, document, "chips")
        VK_EACH (check, chip, "checks")
            if (vk_is_any(vk_doc_text(check, "id"), VK_LIST("t_R", "t_r", "t_f")))
                json_object_del(check, "tight");
}

/* What is told once counts once. */
static void count_causes(json_t *document)
{
    json_t *totals = json_object_get(document, "totals");
    json_object_update_new(totals, json_pack("{si si}", "failures", 0, "warnings", 0));
    json_t *problems = vk_problems(document, false);
    VK_EACH (problem, problems, "list") {
        vk_doc_add(totals, "failures", vk_doc_is(problem, "level", "fail"));
        vk_doc_add(totals, "warnings", vk_doc_is(problem, "level", "warn"));
    }
    json_decref(problems);
}

/* A row stands for vectors at other corners too. */
static void unmark_proved(json_t *document)
{
    VK_EACH (chip, document, "chips")
        VK_EACH (check, chip, "checks")
            json_object_del(check, "proved");
}

void vk_conclude_qualification(json_t *document, json_t *failures)
{
    const json_t *asked = json_object_get(document, "qualify");

    tell_failures(document, failures);
    unmark_proved(document);
    if (vk_doc_flag(asked, "own_board"))
        count_own_board(document);
    else
        excuse_slow_edges(document);
    VK_EACH (entry, document, "coverage")
        vk_doc_set_text(entry, "waiver",
                        vk_doc_text(json_object_get(asked, "left_out"), vk_doc_text(entry, "id")));
    vk_doc_add(json_object_get(document, "totals"), "undecided",
               vk_situations_at(document, "undecided"));
    vk_judge_suite(document);
    if (vk_doc_size(document, "failures"))
        count_causes(document);
}
