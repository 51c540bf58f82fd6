#include "build/diagnosis.h"

#include "base/text.h"
#include "build/entities.h"
#include "build/tokens.h"

#include <stdlib.h>
#include <string.h>

bool vk_master_locate(const vk_master *master, const char *word, vk_error *error)
{
    vk_entity entity;
    if (master->vhdl_top && vk_entity_find(master, master->top, &entity)) {
        vk_token place = word ? vk_token_find(entity.name, word) : entity.name;
        return vk_entity_locate(&entity, place.length ? place : entity.name, error);
    }
    const char *text = master->simulated ? master->simulated : "";
    if (word && master->synthesized && !strstr(text, word))
        text = master->synthesized;
    json_t *modules = vk_modules_in(text), *top = json_object_get(modules, master->top);
    vk_token module = vk_token_first(top ? text + json_integer_value(top) : "", false);
    json_decref(modules);
    vk_token place = word ? vk_token_find(module, word) : module;
    place = place.length || !word ? place : vk_token_find(vk_token_first(text, false), word);
    place = place.length ? place : module;
    vk_path file = vk_path_of("%s", master->files.words[0]);
    long line = place.length ? vk_line_at(text, place.at, &file) : 0;
    return vk_fail_at(error, file.text, line);
}

/* The length of "path:12:3:" at the start of a line if that is one of the user's files, else 0. */
static size_t users_place(const vk_master *master, const char *line)
{
    for (size_t i = 0; i < master->source_count; i++) {
        size_t length = vk_prefix_length(line, VK_LIST(master->sources[i].path));
        if (length && line[length] == ':' && vk_is_digit(line[length + 1]) &&
            line[length + 1] != '0')
            return length + strspn(line + length, ":0123456789.-");
    }
    return 0;
}

/* The first name in quotes: 'name', "name", `name' or `\name'. */
static vk_path quoted_name(const char *cause)
{
    const char *name = strpbrk(cause, "'\"`");
    name = name ? name + 1 + (name[1] == '\\') : "";
    return vk_path_of("%.*s", (int)strcspn(name, "'\""), name);
}

static void reword(vk_error *cause)
{
    const char *text = cause->text;
    vk_path name = quoted_name(text);
    if (strstr(text, "Cannot find include file: ")) {
        name = *name.text ? name : vk_path_of("%s", strstr(text, "file: ") + strlen("file: "));
        vk_error_set(cause, "there is no include file %s: name its folder with -I", name.text);
    } else if (strstr(text, "Cannot find file containing module") ||
               strstr(text, "is not part of the design")) {
        vk_error_set(cause,
                     "no file has a module %s: name its file with --master. A vendor's cell needs "
                     "a model in Yosys (Debian package yosys), which has none of PLLs and "
                     "oscillators",
                     name.text);
    } else if (strstr(text, "Define or directive not defined")) {
        vk_error_set(cause, "the macro %s is not defined: give -D, or name its file earlier",
                     name.text);
    } else if (strstr(text, "has no default value)")) {
        vk_error_set(cause, "the generic %s has no default value: give it one, as with -G",
                     name.text);
    } else if (strstr(text, "undefined reference to")) {
        vk_error_set(cause, "the design calls the C function %s, and a bench has no code of yours",
                     name.text);
    }
}

/* The tool's output begins at its first error, but for g++'s. GHDL gives the cause of a crash, and
 * of a top that it refuses, further on. */
static vk_error first_line(const char *text, bool compiled)
{
    const char *crash = strstr(text, "GHDL Bug") ? strstr(text, "\nraised ") : NULL;
    const char *found = crash ? crash + 1 : strstr(text, "undefined reference to");
    found = found || !compiled || strstr(text, "collect2:") ? found : strstr(text, "error: ");
    if (!found && strstr(text, "cannot be at the top of a design\n"))
        found = strchr(text, '\n') + 1;
    found = found ? found : text;
    vk_error line;
    vk_error_set(&line, "%s%.*s", crash ? "synthesis has crashed on this design, and " : "",
                 (int)strcspn(found, "\n"), found);
    vk_replace_all(line.text, VK_NAME_BLANK, " ");
    return line;
}

/* Cuts "%Error-PINNOTFOUND: ", "ERROR: " or "/usr/bin/ghdl-mcode: " off. */
static const char *without_label(const char *line)
{
    line += strspn(line, " ");
    const char *end = strstr(line, ": "), *ghdl = strstr(line, "ghdl");
    bool labelled = vk_prefix_length(line, VK_LIST("%Error", "ERROR:", "error:")) ||
                    (end && ghdl && ghdl < end && !vk_is_digit(end[-1]));
    return end && labelled ? end + strlen(": ") : line;
}

/* Cuts off the place in a file of vksim's own making, which would tell the user nothing. */
static const char *without_place(const char *line)
{
    const char *colon = line + strcspn(line, ": ");
    return *colon == ':' && vk_is_digit(colon[1]) ? colon + strspn(colon, ":0123456789.-") : line;
}

bool vk_master_diagnose(const vk_master *master, vk_error *error)
{
    static const char *const tools[][2] = {{"verilator failed:\n", "Verilator"},
                                           {"yosys failed:\n", "Yosys"},
                                           {"ghdl failed:\n", "GHDL"},
                                           {"g++ failed:\n", "g++"}};
    size_t tool = 0, start = 0;
    while (tool < VK_COUNT(tools) &&
           !(start = vk_prefix_length(error->text, VK_LIST(tools[tool][0]))))
        tool++;
    if (!start || strstr(error->text, "cannot find -l"))
        return false;
    bool compiled = strcmp(tools[tool][1], "g++") == 0;
    vk_error first = first_line(error->text + start, compiled), cause;
    const char *line = without_label(first.text);
    size_t place = users_place(master, line);
    vk_error_set(&cause, "%s", without_label(place ? line + place : without_place(line)));
    if (!*cause.text)
        vk_error_set(&cause, "it has ended without a word, perhaps for want of memory");
    vk_path name = quoted_name(cause.text);
    reword(&cause);
    vk_error_set(error, "%.*s%s%s (%s)", (int)place, line, place ? " " : "", cause.text,
                 tools[tool][1]);
    if (place)
        return false;
    /* A design's own C++ comes in through $c. */
    if (compiled && !strstr(first.text, "undefined reference"))
        name = vk_path_of("$c");
    return vk_master_locate(master, *name.text ? name.text : NULL, error);
}
