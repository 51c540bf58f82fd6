#include "build/cells.h"

#include "base/text.h"
#include "build/master.h"
#include "build/tokens.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Each is read when it is first needed, and the jobs that build benches inherit it. */
typedef struct {
    const char *name;
    vk_content text;
    json_t *modules;
} family;

static family families[] = {
    {.name = "ice40"}, {.name = "ecp5"}, {.name = "xilinx"}, {.name = "gowin"}};

/* No input floats in two states, and Verilator 5.006 refuses to ask. Yosys 0.23 has a slip in
 * Gowin's IOBUF. */
void vk_cells_mend(vk_content *models)
{
    vk_replace_all(models->bytes, "=== 1'bz", "&& 1'b0");
    vk_replace_all(models->bytes, "assign I = IO;", "assign O = IO;");
    models->size = strlen(models->bytes);
}

static bool load(family *self, vk_error *error)
{
    vk_path home = vk_path_in(vk_yosys_share().text, self->name);
    if (self->modules || *home.text != '/' || access(home.text, R_OK) != 0)
        return true;
    vk_arguments run = {0};
    vk_arguments_add_all(&run, VK_LIST("verilator", "-E", "-P", VK_QUIET_VERILATOR, "cells_sim.v"));
    if (!vk_arguments_ask(&run, home.text, &self->text, error))
        return false;
    vk_cells_mend(&self->text);
    self->modules = vk_modules_in(self->text.bytes);
    return true;
}

/* From its name to its `endmodule`, for free(). A black box has ports and no behaviour. */
static char *model_of(const family *self, const char *name)
{
    const json_t *offset = json_object_get(self->modules, name);
    if (!offset)
        return NULL;
    const char *text = self->text.bytes, *start = text + json_integer_value(offset),
               *before = start;
    while (before > text && !vk_prefix_length(before, VK_LIST("endmodule")))
        before--;
    if (memmem(before, (size_t)(start - before), "blackbox", strlen("blackbox")))
        return NULL;
    return strndup(start,
                   (size_t)(vk_token_find(vk_token_first(start, false), "endmodule").at - start));
}

/* Families share names such as IOBUF and LUT4, but not the pins. */
static bool fits(const char *model, const vk_site *site)
{
    for (vk_token name = site->type; (name = vk_site_next_name(name)).length;)
        if (!vk_token_find(vk_token_first(model, false), vk_token_text(name).text).length)
            return false;
    return true;
}

/* Verilator 5.006 takes no `input E = 1'b1`, and holds an open input low unless it is a tri1. */
static void write_for_verilator(const char *model, FILE *out)
{
    for (vk_token input; (input = vk_token_find(vk_token_first(model, false), "input")).length;) {
        vk_token name = vk_token_past(vk_token_next(input), "[]"), end = vk_token_next(name);
        const char *declared = input.at + input.length, *equals = end.at;
        bool high = *equals == '=' && vk_token_is(vk_token_next(end), "1'b1");
        while (*equals == '=' && end.length && !strchr(",);", *end.at))
            end = vk_token_next(end);
        fprintf(out, "%.*s%s%.*s", (int)(declared - model), model, high ? " tri1" : "",
                (int)(equals - declared), declared);
        model = end.at;
    }
    fputs(model, out);
}

static void write_cell(const family *self, const char *name, vk_purpose purpose, json_t *known,
                       FILE *out)
{
    char *model = json_object_get(known, name) ? NULL : model_of(self, name);
    json_object_set_new_nocheck(known, name, json_true());
    if (model && !(purpose == VK_FOR_ICE40 && self == families)) {
        fputs("module ", out);
        if (purpose == VK_FOR_VERILATOR)
            write_for_verilator(model, out);
        else
            fputs(model, out);
        fputs("endmodule\n", out);
        for (vk_site site = {0}; vk_site_next(model, &site);)
            write_cell(self, vk_token_text(site.type).text, purpose, known, out);
    }
    free(model);
}

/* If no family's pins fit, the tool will say which pin the first of them lacks. */
static bool choose(const vk_site *site, const family **chosen, vk_error *error)
{
    *chosen = NULL;
    for (family *each = families; each < families + VK_COUNT(families); each++) {
        if (!load(each, error))
            return false;
        char *model = model_of(each, vk_token_text(site->type).text);
        bool fitting = model && fits(model, site);
        *chosen = fitting || (model && !*chosen) ? each : *chosen;
        free(model);
        if (fitting)
            break;
    }
    return true;
}

bool vk_cells_write(const char *text, vk_purpose purpose, FILE *out, vk_error *error)
{
    json_t *known = vk_modules_in(text);
    bool ok = true;
    for (vk_site site = {0}; ok && vk_site_next(text, &site);) {
        vk_path name = vk_token_text(site.type);
        const family *chosen = NULL;
        if (isupper((unsigned char)*name.text) && !json_object_get(known, name.text))
            ok = choose(&site, &chosen, error);
        if (chosen)
            write_cell(chosen, name.text, purpose, known, out);
    }
    json_decref(known);
    return ok;
}
