#include "report/scope.h"

#include "base/text.h"

static void add_line(json_t *list, const char *label, const char *text)
{
    if (*text)
        json_array_append_new(list,
                              json_pack("{ss so}", "label", label, "text", vk_doc_new_text(text)));
}

static void add_design(json_t *list, const json_t *design)
{
    add_line(list, "Design", vk_doc_text(design, "name"));
    add_line(list, "Revision", vk_doc_text(design, "revision"));
    add_line(list, "Flags", vk_doc_text(design, "flags"));
    VK_EACH (source, design, "sources")
        json_array_append_new(list, json_pack("{ss ss ss}", "label", "Source", "text",
                                              vk_doc_text(source, "path"), "sha256",
                                              vk_doc_text(source, "sha256")));
}

/* A clock keeps every digit, since CLK_HZ is what is qualified. */
static vk_label say_clock(double hz)
{
    return vk_label_of("%s MHz", vk_show_number(hz / 1e6, 6).text);
}

static vk_label say_volts(double volts)
{
    return vk_show(volts, VK_UNIT_V);
}

static vk_paragraph say_each(const json_t *numbers, vk_label (*say)(double))
{
    vk_paragraph all = {""};
    for (size_t i = 0; i < json_array_size(numbers); i++)
        vk_append(all.text, sizeof all.text, "%s%s", i ? ", " : "",
                  say(vk_doc_at(numbers, i)).text);
    return all;
}

static const char *say_forms(bool rtl, bool netlist)
{
    return !netlist ? "RTL" : rtl ? "RTL and netlist" : "netlist";
}

static vk_label say_run(long long first, long long last)
{
    return last > first ? vk_label_of("%lld to %lld", first, last) : vk_label_of("%lld", first);
}

static void add_qualify(json_t *list, const json_t *document)
{
    const json_t *qualify = json_object_get(document, "qualify");
    const json_t *chip = vk_doc_find(document, "chips", "part", vk_doc_text(qualify, "part"));
    long long seed = vk_doc_count(qualify, "seed"), seeds = vk_doc_count(qualify, "seeds");
    add_line(list, "Part", chip ? vk_doc_text(chip, "title") : vk_doc_text(qualify, "part"));
    add_line(list, "Clocks", say_each(json_object_get(qualify, "clocks_hz"), say_clock).text);
    add_line(list, "Supplies", say_each(json_object_get(qualify, "vdd"), say_volts).text);
    add_line(
        list, "Seeds",
        say_run(seed, (long long)((unsigned long long)seed + (unsigned long long)seeds - 1)).text);
    add_line(list, "Covers",
             vk_say("the %s, under random traffic, at these clocks and supplies only",
                    say_forms(vk_doc_flag(qualify, "rtl"), vk_doc_flag(qualify, "netlist")))
                 .text);
    VK_EACH (vector, document, "vectors") {
        const json_t *proof = json_object_get(vector, "proof");
        if (proof)
            add_line(list, "Proof",
                     vk_say("at %s and %s, for every input of the RTL: %s proved, in %s",
                            say_clock(vk_doc_number(proof, "clock_hz")).text,
                            say_volts(vk_doc_number(proof, "vdd")).text,
                            vk_say_count(vk_doc_count(vector, "proved"), "check").text,
                            vk_doc_text(vector, "name"))
                         .text);
    }
}

json_t *vk_scope_lines(const json_t *document)
{
    json_t *list = json_array();
    add_design(list, json_object_get(document, "design"));
    if (vk_doc_has(document, "qualify"))
        add_qualify(list, document);
    return json_pack("{so}", "list", list);
}

/* Keeps the numbers in order, and each once. */
static void add_to_set(json_t *set, json_t *number)
{
    size_t place = 0;
    while (vk_doc_at(set, place) < json_number_value(number))
        place++;
    if (json_is_number(number) && vk_doc_at(set, place) != json_number_value(number))
        json_array_insert(set, place, number);
}

/* Seeds that follow each other are told as a range. */
static vk_phrase say_seeds(const json_t *seeds)
{
    json_t *runs = json_array(), *holder = json_pack("{so}", "runs", runs);
    for (size_t first = 0, last = 0; first < json_array_size(seeds); first = ++last) {
        while (vk_doc_at(seeds, last + 1) - vk_doc_at(seeds, last) == 1)
            last++;
        vk_label run = say_run(json_integer_value(json_array_get(seeds, first)),
                               json_integer_value(json_array_get(seeds, last)));
        json_array_append_new(runs, json_string(run.text));
    }
    vk_phrase phrase = vk_say("seed%s %s", json_array_size(seeds) > 1 ? "s" : "",
                              vk_say_list(holder, "runs").text);
    json_decref(holder);
    return phrase;
}

vk_phrase vk_say_corners(const json_t *failure)
{
    json_t *clocks = json_array(), *supplies = json_array(), *seeds = json_array();
    bool forms[2] = {false, false};
    VK_EACH (corner, failure, "corners") {
        add_to_set(clocks, json_object_get(corner, "clock_hz"));
        add_to_set(supplies, json_object_get(corner, "vdd"));
        forms[vk_doc_flag(corner, "netlist")] = true;
        VK_EACH (seed, corner, "seeds")
            add_to_set(seeds, seed);
    }
    vk_phrase phrase = vk_say("%s; %s; %s; %s", say_each(clocks, say_clock).text,
                              say_each(supplies, say_volts).text, say_forms(forms[0], forms[1]),
                              say_seeds(seeds).text);
    json_decref(clocks);
    json_decref(supplies);
    json_decref(seeds);
    return phrase;
}
