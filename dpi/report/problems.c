#include "report/problems.h"

#include "base/command_line.h"
#include "base/text.h"
#include "report/coverage.h"
#include "report/scope.h"
#include "report/verdict.h"

#include <stdlib.h>
#include <string.h>

static const char *const item_lists[] = {"checks", "findings"};

static void add_problem(json_t *list, const json_t *run, json_t *problem)
{
    vk_doc_set_text(problem, "vector", vk_doc_text(run, "name"));
    json_array_append_new(list, problem);
}

static void add_plain(json_t *list, const json_t *run, const char *level, const char *id,
                      const char *message)
{
    add_problem(
        list, run,
        json_pack("{ss ss so}", "level", level, "id", id, "message", vk_doc_new_text(message)));
}

static void add_items(json_t *list, const json_t *run, const json_t *chip, size_t chip_index)
{
    for (size_t i = 0; i < VK_COUNT(item_lists); i++) {
        VK_EACH (item, chip, item_lists[i]) {
            const char *level = vk_level_of(item);
            if (strcmp(level, "pass") == 0 || strcmp(level, "not-measured") == 0)
                continue;
            json_t *problem = vk_doc_pick(
                item, VK_LIST("id", "message", "at_ns", "margin", "advice", "waiver", "expected"));
            vk_doc_set_text(problem, "level", level);
            json_object_set_new(problem, "check", json_boolean(i == 0));
            vk_doc_add(problem, "count", vk_doc_count(item, i == 0 ? "violations" : "count"));
            vk_doc_add(problem, "chip_index", (long long)chip_index);
            if (vk_doc_size(run, "chips") > 1)
                vk_doc_set_text(problem, "chip", vk_doc_text(chip, "name"));
            add_problem(list, run, problem);
        }
    }
}

static void add_run(json_t *list, const json_t *run)
{
    const json_t *expect = json_object_get(run, "expect");
    if (vk_doc_has(run, "problem"))
        add_plain(list, run, "error", "no-report", vk_doc_text(run, "problem"));
    else if (!vk_doc_size(run, "chips"))
        add_plain(list, run, "empty", "no-chip", "The run had no chip in it.");
    if (expect && !vk_doc_flag(expect, "met"))
        add_plain(list, run, "fail", "expect", vk_doc_text(expect, "message"));
    VK_EACH (chip, run, "chips") {
        if (vk_doc_is(chip, "verdict", "empty"))
            add_plain(list, run, "empty", "no-transfer",
                      vk_say("No transfer reached the chip \"%s\", so nothing was verified.",
                             vk_doc_text(chip, "name"))
                          .text);
        add_items(list, run, chip, chip_index);
    }
}

/* What a finding says, without what differs from one vector to the next: the plain words of its
 * first sentence. Figures, bytes, paths and quotations are left out. */
static void add_gist(vk_paragraph *cause, const char *message)
{
    bool quoted = false;
    for (const char *word = message; *word && *word != '\n';) {
        size_t length = strcspn(word, " \n");
        size_t plain = strspn(word, "abcdefghijklmnopqrstuvwxyz");
        if (!quoted && plain && plain + 1 >= length)
            vk_append(cause->text, sizeof cause->text, " %.*s", (int)plain, word);
        for (size_t i = 0; i < length; i++)
            quoted ^= word[i] == '"';
        if (!quoted && length && word[length - 1] == '.')
            return;
        word += length + (word[length] == ' ');
    }
}

/* Equal for problems that are told as one. */
static vk_paragraph cause_of(const json_t *problem)
{
    vk_paragraph cause;
    vk_print(cause.text, sizeof cause.text, "%s %s %s:", vk_doc_text(problem, "level"),
             vk_doc_text(problem, "id"), vk_doc_text(problem, "waiver"));
    if (!vk_doc_has(problem, "check"))
        vk_append(cause.text, sizeof cause.text, "%s", vk_doc_text(problem, "message"));
    else if (!vk_doc_flag(problem, "check") && !vk_doc_has(problem, "waiver"))
        add_gist(&cause, vk_doc_text(problem, "message"));
    return cause;
}

/* The worst sample speaks for a check, and the first for a finding. */
static void join(json_t *told, json_t *problem)
{
    long long count = vk_doc_count(told, "count") + vk_doc_count(problem, "count");
    json_t *vectors = json_object_get(told, "vectors"), *name = json_object_get(problem, "vector");
    if (!json_equal(json_array_get(vectors, json_array_size(vectors) - 1), name))
        json_array_append(vectors, name);
    if (vk_doc_number(problem, "margin") < vk_doc_number(told, "margin")) {
        json_object_del(told, "chip");
        json_object_update(told, problem);
    }
    json_object_set_new(told, "count", json_integer(count));
}

/* In `qualify`, its "failures" stand for what the vectors failed or warned on, and for the same in
 * a proof. */
static bool is_left_out(const json_t *suite, const json_t *vector, const json_t *problem)
{
    const char *level = vk_doc_text(problem, "level");
    bool told = false;
    VK_EACH (failure, suite, "failures")
        told |= vk_doc_has(vector, "proof")
                    ? vk_doc_is(failure, "id", vk_doc_text(problem, "id")) &&
                          vk_doc_is(failure, "level", level)
                    : vk_is_any(level, VK_LIST("fail", "warn"));
    return told || vk_doc_flag(problem, "expected") || strcmp(level, "note") == 0;
}

static void add_vectors(json_t *list, const json_t *suite)
{
    json_t *causes = json_object();
    VK_EACH (vector, suite, "vectors") {
        json_t *own = json_pack("{s[]}", "list");
        add_run(json_object_get(own, "list"), vector);
        VK_EACH (problem, own, "list") {
            if (is_left_out(suite, vector, problem))
                continue;
            vk_paragraph cause = cause_of(problem);
            json_t *told = json_object_get(causes, cause.text);
            if (told) {
                join(told, problem);
                continue;
            }
            json_object_set_new(problem, "vectors",
                                json_pack("[s]", vk_doc_text(problem, "vector")));
            json_object_set(causes, cause.text, problem);
            json_array_append(list, problem);
        }
        json_decref(own);
    }
    json_decref(causes);
}

static void add_note(json_t *problem, vk_phrase note)
{
    json_array_append_new(json_object_get(problem, "notes"), vk_doc_new_text(note.text));
}

static void add_failure(json_t *list, const json_t *failure)
{
    json_t *problem =
        vk_doc_pick(failure, VK_LIST("id", "message", "advice", "vector", "file", "text", "flags"));
    vk_doc_set_text(problem, "level", vk_doc_is(failure, "level", "warn") ? "warn" : "fail");
    json_object_set_new(problem, "notes", json_array());
    if (vk_doc_size(failure, "also"))
        add_note(problem, vk_say("It also breaks %s.", vk_say_list(failure, "also").text));
    if (vk_doc_has(failure, "only_under"))
        add_note(problem, vk_say("It shows only under %s.", vk_doc_text(failure, "only_under")));
    if (vk_doc_has(failure, "needs"))
        add_note(problem, vk_say("What the master needs: %s.", vk_doc_text(failure, "needs")));
    if (vk_doc_size(failure, "corners"))
        add_note(problem, vk_say("Seen at %s.", vk_say_corners(failure).text));
    json_array_append_new(list, problem);
}

static void add_gaps(json_t *list, const json_t *document)
{
    VK_EACH (situation, document, "coverage")
        if (vk_situation_is_gap(document, situation))
            add_plain(list, NULL, "undecided", vk_doc_text(situation, "id"),
                      vk_say("It was never exercised, so nothing is known of it: %s.",
                             vk_situation_title(situation))
                          .text);
}

static size_t problem_rank(const json_t *problem)
{
    static const char *const order[] = {"error",     "fail",   "empty", "warn",
                                        "undecided", "waived", NULL};
    size_t rank = vk_rank_of(vk_doc_text(problem, "level"), order);
    bool later = vk_doc_flag(problem, "expected") || vk_doc_is(problem, "level", "note");
    return later ? rank + VK_COUNT(order) : rank;
}

typedef struct {
    size_t rank, run, index;
    vk_time at;
} place;

static int compare_places(const void *left, const void *right)
{
    const place *a = left, *b = right;
    if (a->rank != b->rank)
        return a->rank < b->rank ? -1 : 1;
    if (a->run != b->run)
        return a->run < b->run ? -1 : 1;
    if (a->at != b->at)
        return a->at < b->at ? -1 : 1;
    return a->index < b->index ? -1 : 1;
}

/* One fault breaks several checks, in the same vectors. Their names are given once. */
static void refer_back(json_t *problem, const json_t *shown)
{
    for (size_t i = 0; i < json_array_size(shown) && vk_doc_size(problem, "vectors") > 1; i++) {
        const json_t *earlier = json_array_get(shown, i);
        if (json_equal(json_object_get(earlier, "vectors"), json_object_get(problem, "vectors"))) {
            vk_doc_set_text(problem, "same_as", vk_doc_text(earlier, "id"));
            return;
        }
    }
}

json_t *vk_problems(const json_t *document, bool with_notes)
{
    json_t *list = json_array();
    if (!vk_doc_is_suite(document))
        add_run(list, document);
    VK_EACH (failure, document, "failures")
        add_failure(list, failure);
    add_vectors(list, document);
    add_gaps(list, document);
    size_t count = json_array_size(list), run = 0;
    place *places = count ? calloc(count, sizeof *places) : NULL;
    for (size_t i = 0; places && i < count; i++) {
        const json_t *problem = json_array_get(list, i);
        run +=
            i && !vk_doc_is(json_array_get(list, i - 1), "vector", vk_doc_text(problem, "vector"));
        places[i] = (place){problem_rank(problem), run, i, vk_doc_time(problem, "at_ns")};
    }
    if (places)
        qsort(places, count, sizeof *places, compare_places);
    json_t *shown = json_array();
    for (size_t i = 0; i < count; i++) {
        json_t *problem = json_array_get(list, places ? places[i].index : i);
        refer_back(problem, shown);
        if (with_notes || !vk_doc_is(problem, "level", "note"))
            json_array_append(shown, problem);
    }
    free(places);
    json_decref(list);
    return json_pack("{so}", "list", shown);
}

vk_phrase vk_say_others(const json_t *problem)
{
    size_t count = vk_doc_size(problem, "vectors");
    if (count < 2)
        return (vk_phrase){""};
    if (vk_doc_has(problem, "same_as"))
        return vk_say("It shows in the same %zu vectors as %s.", count,
                      vk_doc_text(problem, "same_as"));
    return vk_say("It shows in %zu vectors: %s.", count, vk_say_list(problem, "vectors").text);
}

vk_command vk_replay_command(const json_t *problem, const char *folder)
{
    vk_command command = {""};
    if (!vk_doc_has(problem, "file"))
        return command;
    folder = folder ? folder : VK_SOME_FOLDER;
    vk_path home = vk_path_of("%s%s", *folder == '-' ? "./" : "", folder);
    const char *flags = vk_doc_text(problem, "flags");
    vk_print(command.text, sizeof command.text, "vksim run");
    vk_append_argument(command.text, sizeof command.text,
                       vk_path_in(home.text, vk_doc_text(problem, "file")).text);
    vk_append(command.text, sizeof command.text, "%s%s --waves --out", *flags ? " " : "", flags);
    vk_append_argument(command.text, sizeof command.text, vk_path_in(home.text, "replay").text);
    vk_make_printable(command.text);
    return command;
}
