#include "report/phrases.h"

#include "base/text.h"
#include "report/coverage.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

enum { NAMES_LISTED = 16 };

#define ADD(phrase, ...) vk_append((phrase).text, sizeof((phrase).text), __VA_ARGS__)

vk_phrase vk_say(const char *format, ...)
{
    vk_phrase phrase;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(phrase.text, sizeof phrase.text, format, arguments);
    va_end(arguments);
    vk_make_printable(phrase.text);
    return phrase;
}

vk_phrase vk_say_count(long long count, const char *noun)
{
    return vk_say("%lld %s%s", count, noun, count == 1 ? "" : "s");
}

vk_phrase vk_say_list(const json_t *object, const char *key)
{
    vk_phrase phrase = {""};
    size_t listed = 0;
    VK_EACH (name, object, key) {
        const char *text = json_is_string(name) ? json_string_value(name) : "";
        if (listed == NAMES_LISTED ||
            (listed && strlen(phrase.text) + strlen(text) > sizeof phrase.text / 2))
            break;
        ADD(phrase, "%s%s", listed++ ? ", " : "", text);
    }
    if (listed < vk_doc_size(object, key))
        ADD(phrase, " and %zu more", vk_doc_size(object, key) - listed);
    return phrase;
}

static vk_unit unit_of(const json_t *check)
{
    for (vk_unit unit = VK_UNIT_NS; unit <= VK_UNIT_PF; unit++)
        if (vk_doc_is(check, "unit", vk_unit_name(unit)))
            return unit;
    return VK_UNIT_NONE;
}

vk_label vk_say_value(const json_t *check, double value)
{
    if (unit_of(check) != VK_UNIT_NONE || isnan(value))
        return vk_show(value, unit_of(check));
    return vk_label_of("1/%s", vk_show_number(value, 2).text);
}

static vk_label in_full(const json_t *check, double value)
{
    int decimals = unit_of(check) == VK_UNIT_NS ? 3 : fabs(value) < 1000 ? 12 : 6;
    return vk_label_of("%s %s", vk_show_number(value, decimals).text, vk_doc_text(check, "unit"));
}

vk_label vk_say_limit(const json_t *check)
{
    double min = vk_doc_number(check, "min"), max = vk_doc_number(check, "max");
    vk_label low = vk_say_value(check, min), high = vk_say_value(check, max);
    if (min == max || (isnan(min) && isnan(max)))
        return low;
    if (isnan(min) || isnan(max))
        return isnan(max) ? vk_label_of("≥ %s", low.text) : vk_label_of("≤ %s", high.text);
    char *low_unit = strchr(low.text, ' '), *high_unit = strchr(high.text, ' ');
    if (low_unit && high_unit && strcmp(low_unit, high_unit) == 0)
        *low_unit = '\0';
    return vk_label_of("%s to %s", low.text, high.text);
}

vk_label vk_say_worst(const json_t *check)
{
    double worst = vk_doc_number(check, "worst");
    vk_label label = vk_say_value(check, worst);
    bool looks_legal =
        strcmp(label.text, vk_say_value(check, vk_doc_number(check, "min")).text) == 0 ||
        strcmp(label.text, vk_say_value(check, vk_doc_number(check, "max")).text) == 0;
    bool broken = vk_doc_number(check, "margin") < 0 && unit_of(check) != VK_UNIT_NONE;
    return broken && looks_legal ? in_full(check, worst) : label;
}

vk_label vk_say_margin(const json_t *check)
{
    double margin = vk_doc_number(check, "margin");
    if (unit_of(check) == VK_UNIT_NONE)
        return (vk_label){"-"};
    vk_label label = vk_say_value(check, margin);
    return margin < 0 && !strpbrk(label.text, "123456789") ? in_full(check, margin) : label;
}

vk_label vk_say_status(const json_t *check)
{
    bool measured = !vk_doc_is(check, "status", "not-measured");
    const char *status = vk_doc_flag(check, "proved") ? "proved" : vk_doc_text(check, "status");
    return vk_label_of("%s%s%s", measured ? status : "not measured",
                       vk_doc_flag(check, "tight") ? ", tight" : "",
                       vk_doc_flag(check, "expected") ? ", expected" : "");
}

vk_phrase vk_say_section(const json_t *check)
{
    const char *source = vk_doc_text(check, "source"), *basis = vk_doc_text(check, "basis");
    const char *section = strstr(source, "§");
    /* A datasheet's unnumbered section follows its revision: "VK1072D Rev.1.3 Features". */
    const char *revision = strstr(source, " Rev.");
    if (!section && revision && strchr(revision + 1, ' '))
        section = strchr(revision + 1, ' ') + 1;
    if (!*basis || strcmp(basis, "datasheet") == 0)
        return vk_say("%s", section ? section : source);
    return section ? vk_say("%s, %s", section, basis) : vk_say("%s", basis);
}

/* A gap in the coverage is never drawn as a pass. */
static const char *outcome_of(const json_t *document)
{
    bool open = vk_doc_is(document, "outcome", "pass") && vk_situations_at(document, "undecided");
    return open ? "undecided" : vk_doc_text(document, "outcome");
}

const char *vk_say_outcome(const json_t *document)
{
    static const char *const words[][2] = {{"pass", "PASS"},
                                           {"undecided", "UNDECIDED"},
                                           {"empty", "EMPTY"},
                                           {"expected-fail", "EXPECTED FAIL"},
                                           {"error", "ERROR"}};
    for (size_t i = 0; i < VK_COUNT(words); i++)
        if (strcmp(outcome_of(document), words[i][0]) == 0)
            return words[i][1];
    return "FAIL";
}

const char *vk_outcome_tone(const json_t *document)
{
    bool warned = vk_doc_count(json_object_get(document, "totals"), "warnings") > 0;
    return warned && strcmp(outcome_of(document), "pass") == 0 ? "warn" : outcome_of(document);
}

static void add_part(vk_phrase *phrase, long long count, const char *what)
{
    if (count)
        ADD(*phrase, "%s%lld %s", *phrase->text ? ", " : "", count, what);
}

static long long vectors_with(const json_t *suite, const char *outcome)
{
    long long count = 0;
    VK_EACH (vector, suite, "vectors")
        count += vk_doc_is(vector, "outcome", outcome);
    return count;
}

static vk_phrase say_vectors(const json_t *suite)
{
    vk_phrase parts = {""};
    const json_t *shard = json_object_get(suite, "shard");
    add_part(&parts, vectors_with(suite, "error"), "did not run");
    add_part(&parts, vectors_with(suite, "fail"), "failed");
    add_part(&parts, vectors_with(suite, "empty"), "reached no chip");
    add_part(&parts, vectors_with(suite, "undecided"), "undecided");
    add_part(&parts, vectors_with(suite, "pass"), "passed");
    add_part(&parts, vectors_with(suite, "expected-fail"), "failed as expected");
    vk_phrase phrase = vk_say_count((long long)vk_doc_size(suite, "vectors"), "vector");
    if (vk_doc_count(shard, "count") > 1)
        ADD(phrase, " in shard %lld of %lld", vk_doc_count(shard, "index"),
            vk_doc_count(shard, "count"));
    if (*parts.text)
        ADD(phrase, " (%s)", parts.text);
    return phrase;
}

static vk_phrase say_checks(const json_t *run)
{
    const json_t *totals = json_object_get(run, "totals"), *expect = json_object_get(run, "expect");
    vk_phrase phrase = {""};
    if (expect && !vk_doc_flag(expect, "met"))
        ADD(phrase, "the vector's expectation was not met");
    else if (vk_doc_is(run, "outcome", "empty"))
        ADD(phrase, "no transfer reached %s",
            vk_doc_size(run, "chips") > 1 ? "one of the chips" : "the chip");
    add_part(&phrase, vk_doc_count(totals, "failures"), "failed");
    add_part(&phrase, vk_doc_count(totals, "expected_failures"), "failed as expected");
    add_part(&phrase, vk_doc_count(totals, "undecided"), "undecided");
    add_part(&phrase, vk_doc_count(totals, "passed"), "passed");
    if (vk_doc_count(totals, "tight"))
        ADD(phrase, " (%lld tight)", vk_doc_count(totals, "tight"));
    add_part(&phrase, vk_doc_count(totals, "not_measured"), "not measured");
    return phrase;
}

static void add_counted(vk_phrase *phrase, long long count, const char *noun, const char *what)
{
    if (count)
        ADD(*phrase, "%s%s %s", *phrase->text ? ", " : "", vk_say_count(count, noun).text, what);
}

vk_phrase vk_say_totals(const json_t *document)
{
    const json_t *totals = json_object_get(document, "totals");
    long long warnings = vk_doc_count(totals, "warnings");
    vk_phrase phrase = vk_doc_is_suite(document) ? say_vectors(document) : say_checks(document);
    long long skipped = (long long)vk_doc_size(document, "skipped");
    add_part(&phrase, skipped,
             vk_doc_is_suite(document) ? "skipped"
             : skipped == 1            ? "skipped vector"
                                       : "skipped vectors");
    add_counted(&phrase, vk_situations_at(document, "undecided"), "situation", "never exercised");
    add_counted(&phrase, vk_situations_at(document, "waived"), "situation", "left out");
    add_part(&phrase, vk_doc_count(totals, "waived"), "waived");
    ADD(phrase, "%s%s", *phrase.text ? ", " : "", vk_say_count(warnings, "warning").text);
    if (vk_doc_count(totals, "expected_warnings"))
        ADD(phrase, " (and %lld expected)", vk_doc_count(totals, "expected_warnings"));
    if (vk_doc_flag(document, "strict") && (warnings || vk_doc_count(totals, "undecided")))
        ADD(phrase, "; --strict allows no doubt");
    return phrase;
}

vk_phrase vk_say_untried(const json_t *document)
{
    vk_phrase phrase = {""};
    VK_EACH (situation, document, "coverage")
        if (!vk_doc_count(situation, "count"))
            ADD(phrase, "%s%s",
                *phrase.text ? ", " : "Never exercised: ", vk_doc_text(situation, "id"));
    return vk_say("%s%s", phrase.text, *phrase.text ? "." : "");
}

vk_phrase vk_say_situation(const json_t *situation)
{
    return vk_say("%s%s%s", vk_situation_title(situation),
                  vk_doc_has(situation, "waiver") ? ". Waived: " : "",
                  vk_doc_text(situation, "waiver"));
}

vk_phrase vk_say_supply(const json_t *chip)
{
    double low = vk_doc_number(chip, "vdd"), high = vk_doc_number(chip, "vdd_max");
    if (high > low)
        return vk_say("%s to %s", vk_show_number(low, 3).text, vk_show(high, VK_UNIT_V).text);
    return vk_say("%s", vk_show(low, VK_UNIT_V).text);
}

vk_phrase vk_say_chip(const json_t *chip)
{
    bool named = !vk_same_word(vk_doc_text(chip, "name"), vk_doc_text(chip, "part"));
    vk_phrase phrase = vk_say("%s%s%s", named ? vk_doc_text(chip, "name") : "", named ? ": " : "",
                              vk_doc_text(chip, "title"));
    if (vk_doc_find(chip, "checks", "id", vk_checks[VK_VDD].name))
        ADD(phrase, " at %s", vk_say_supply(chip).text);
    return phrase;
}

vk_phrase vk_say_traffic(const json_t *chip)
{
    const json_t *traffic = json_object_get(chip, "traffic");
    long long transfers = vk_doc_count(traffic, "transfers");
    if (!traffic)
        return vk_say("the worst of %s", vk_say_count(vk_doc_count(chip, "runs"), "run").text);
    if (vk_doc_flag(chip, "proof"))
        return vk_say("for every input");
    if (vk_doc_flag(chip, "probed"))
        return vk_say("LCD pins over %s",
                      vk_show(vk_doc_number(traffic, "end_ns"), VK_UNIT_NS).text);
    vk_phrase phrase = vk_say("%s in %s", vk_say_count(transfers, "transfer").text,
                              vk_show(vk_doc_number(traffic, "end_ns"), VK_UNIT_NS).text);
    if (vk_doc_count(traffic, "reached") != transfers)
        ADD(phrase, ", of which %lld reached it", vk_doc_count(traffic, "reached"));
    return phrase;
}

static void add_figure(vk_phrase *phrase, const char *before, double value, vk_unit unit,
                       const char *after)
{
    if (value > 0)
        ADD(*phrase, ", %s%s%s", before, vk_show(value, unit).text, after);
}

vk_phrase vk_say_display(const json_t *display)
{
    if (vk_doc_flag(display, "frozen"))
        return vk_say("driven but not scanning, which puts DC on the glass");
    if (!vk_doc_flag(display, "on"))
        return vk_say("off");
    vk_phrase phrase = vk_doc_count(display, "duty") == 1
                           ? vk_say("on, static")
                           : vk_say("on, 1/%lld duty, 1/%lld bias", vk_doc_count(display, "duty"),
                                    vk_doc_count(display, "bias"));
    add_figure(&phrase, "Vop ", vk_doc_number(display, "vop"), VK_UNIT_V, "");
    add_figure(&phrase, "", vk_doc_number(display, "frame_hz"), VK_UNIT_HZ, "");
    add_figure(&phrase, "blinking at ", vk_doc_number(display, "blink_hz"), VK_UNIT_HZ, "");
    ADD(phrase, ", %s lit", vk_say_count((long long)vk_doc_size(display, "lit"), "pixel").text);
    if (vk_doc_number(display, "v_on_rms") > 0)
        ADD(phrase, " at %s RMS", vk_show(vk_doc_number(display, "v_on_rms"), VK_UNIT_V).text);
    add_figure(&phrase, "dark at ", vk_doc_number(display, "v_off_rms"), VK_UNIT_V, "");
    return phrase;
}

vk_phrase vk_say_text(const json_t *display)
{
    vk_phrase whole = vk_say("%s", vk_doc_text(display, "text"));
    return vk_say("%s", vk_trim(whole.text, " "));
}

vk_paragraph vk_say_message(const json_t *item)
{
    vk_paragraph out = {""};
    const char *message = vk_doc_text(item, "message");
    bool check = vk_doc_has(item, "status") || vk_doc_flag(item, "check");
    long long count = vk_doc_count(item, vk_doc_has(item, "status") ? "violations" : "count");
    vk_label at = vk_show_time(vk_doc_time(item, "at_ns"));
    if (vk_doc_number(item, "at_ns") > 0 && !strstr(message, at.text))
        ADD(out, "At %s: ", at.text);
    ADD(out, "%s", message);
    const char *gap = strchr(message, '\n') ? "\n" : " ";
    if (count > 1)
        ADD(out, check ? "%sIt is the worst of %lld." : "%sIt is the first of %lld.", gap, count);
    if (vk_doc_has(item, "waiver"))
        ADD(out, "%sWaived: %s", gap, vk_doc_text(item, "waiver"));
    vk_make_printable(out.text);
    return out;
}

vk_phrase vk_say_place(const json_t *item)
{
    const char *vector = vk_doc_text(item, "vector"), *chip = vk_doc_text(item, "chip");
    return vk_say("%s%s%s", vector, *vector && *chip ? ", " : "", chip);
}

vk_phrase vk_say_shrunk(const json_t *change)
{
    double was = vk_doc_number(change, "was"), now = vk_doc_number(change, "margin");
    vk_label before = vk_say_value(change, was), after = vk_say_margin(change);
    if (isnan(now))
        return vk_say("not measured");
    if (strcmp(before.text, after.text) == 0)
        return vk_say("%s (%s less)", after.text, vk_say_value(change, was - now).text);
    return vk_say("%s", after.text);
}

vk_phrase vk_say_baseline(const json_t *baseline)
{
    long long compared = vk_doc_count(baseline, "compared");
    size_t shrunk = vk_doc_size(baseline, "shrunk");
    if (!compared)
        return vk_say("The baseline has no measured check in common with this run.");
    if (!shrunk)
        return vk_say("No margin shrank against the baseline (%lld compared).", compared);
    return vk_say("%zu of %s shrank against the baseline.", shrunk,
                  vk_say_count(compared, "margin").text);
}
