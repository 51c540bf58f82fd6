/* GHDL's Verilog has no parameters. So each place where Verilog instantiates an entity first gets a
 * stub, which tells the values that it is given, and then a module of its own with those built in.
 */
#include "build/mixed.h"

#include "base/array.h"
#include "base/text.h"
#include "build/ghdl.h"
#include "build/preprocess.h"

#include <string.h>

typedef struct {
    vk_site site;
    vk_entity entity;
    char module[160];
} use;

typedef struct {
    const vk_mixed *design;
    use *uses;
    size_t count, room;
} mixture;

static bool fail_at(const mixture *self, const use *own, vk_error *error)
{
    vk_path file = {""};
    long line = vk_line_at(self->design->text, own->site.type.at, &file);
    return vk_fail_at(error, file.text, line);
}

static bool is_by_name(vk_token open)
{
    return *open.at == '(' && strchr(".)", *vk_token_next(open).at);
}

/* GHDL puts the inputs first, so a port's position says nothing. */
static bool add_use(mixture *self, const vk_site *site, const vk_entity *entity, vk_error *error)
{
    if (!VK_MAKE_ROOM(self->uses, self->room, self->count + 1, error))
        return false;
    use *own = &self->uses[self->count++];
    *own = (use){.site = *site, .entity = *entity};
    vk_print(own->module, sizeof own->module, "%.128s_vhdl%zu", vk_token_text(site->type).text,
             self->count);
    if (is_by_name(site->pins) && (!site->hash.length || is_by_name(vk_token_next(site->hash))))
        return true;
    vk_error_set(error, "%s is VHDL, so give its generics and ports by name, as in .clk(clk_i)",
                 vk_token_text(site->type).text);
    return fail_at(self, own, error);
}

static bool find_uses(mixture *self, vk_error *error)
{
    const vk_mixed *design = self->design;
    json_t *modules = vk_modules_in(design->text);
    bool ok = true;
    vk_entity entity;
    for (vk_site site = {0}; ok && vk_site_next(design->text, &site);)
        if (!json_object_get(modules, vk_token_text(site.type).text) &&
            vk_entity_find(design->master, vk_token_text(site.type).text, &entity))
            ok = add_use(self, &site, &entity, error);
    json_decref(modules);
    return ok;
}

/* Only the stubs take the parameters. Their lines stay, so that those below keep their numbers. */
static void write_text(const mixture *self, bool with_parameters, FILE *out)
{
    const char *at = self->design->text;
    for (const use *own = self->uses; own < self->uses + self->count; own++) {
        const vk_site *site = &own->site;
        fprintf(out, "%.*s%s ", (int)(site->type.at - at), at, own->module);
        at = site->type.at + site->type.length;
        for (vk_token token = site->hash; !with_parameters && token.at < site->name.at;
             token = vk_token_next(token)) {
            fprintf(out, "%.*s", (int)(token.at - at), at);
            at = token.at + token.length;
        }
        for (vk_token pin = site->type; (pin = vk_site_next_name(pin)).length;) {
            if (pin.at < site->pins.at)
                continue;
            fprintf(out, "%.*s%s", (int)(pin.at - at), at, vk_token_lower(pin).text);
            at = pin.at + pin.length;
            if (vk_token_is_name(pin) && *vk_token_next(pin).at != '(')
                fprintf(out, "(%.*s)", pin.length, pin.at);
        }
    }
    fputs(at, out);
}

/* One statement may make several instances, which name the same pins. */
static void write_stub_ports(const vk_site *site, FILE *out)
{
    json_t *written = json_object();
    fputc('(', out);
    for (vk_token pin = site->type; (pin = vk_site_next_name(pin)).length;) {
        vk_path name = vk_token_lower(pin);
        if (pin.at < site->pins.at || !vk_token_is_name(pin) || json_object_get(written, name.text))
            continue;
        fprintf(out, "%sinput %s ", json_object_size(written) ? ", " : "", name.text);
        json_object_set_new_nocheck(written, name.text, json_true());
    }
    fputs(");\n", out);
    json_decref(written);
}

/* It prints "vksim:core_vhdl1: W=32'sb1000 N=1'b1 ", a literal for each parameter. */
static void write_stub(const use *own, FILE *out)
{
    const vk_site *site = &own->site;
    fprintf(out, "module %s ", own->module);
    write_stub_ports(site, out);
    for (int pass = 0; pass < 3; pass++) {
        if (pass > 0)
            fprintf(out, pass == 1 ? "if (1) $info(\"vksim:%s: " : "\"", own->module);
        for (vk_token each = site->type;
             (each = vk_site_next_name(each)).length && each.at < site->name.at;) {
            vk_path name = vk_token_text(each);
            if (pass == 0)
                fprintf(out, "parameter %s = 1'bx;\n", name.text);
            else if (pass == 1)
                fprintf(out, "%s=%%0d'%%0db%%b ", name.text);
            else
                fprintf(out, ", $bits(%s), %s * 0 - 1 < 0, %s", name.text, name.text, name.text);
        }
    }
    fputs(");\nendmodule\n", out);
}

static bool ask_values(const mixture *self, vk_content *printed, vk_error *error)
{
    vk_content text;
    FILE *out = vk_content_open(&text);
    if (out) {
        write_text(self, true, out);
        fputs(VK_NEXT_FILE ".sv\n", out);
        for (size_t i = 0; i < self->count; i++)
            write_stub(&self->uses[i], out);
    }
    if (!vk_content_close(&text, out, true, error))
        return false;
    bool ok = self->design->elaborate(self->design->context, text.bytes, printed, error);
    free(text.bytes);
    return ok;
}

/* The stub prints 1 or 0 in the place of a literal's s. */
static void read_values(const char *line, vk_arguments *generics)
{
    for (int length; (length = (int)strcspn(line, " \n")) > 0;
         line += length + (line[length] == ' ')) {
        int size = (int)strcspn(line, "'") + 1;
        if (size < length)
            vk_arguments_add(generics, "%.*s%s%.*s", size, line, line[size] == '1' ? "s" : "",
                             length - size - 1, line + size + 1);
    }
}

static bool write_module(const mixture *self, const use *own, const char *printed, FILE *out,
                         vk_error *error)
{
    vk_path mark = vk_path_of(": vksim:%s: ", own->module);
    const char *first = strstr(printed, mark.text);
    /* It is in a branch of a generate that is not taken. */
    if (!first)
        return true;
    for (const char *other = first; (other = strstr(other + 1, mark.text));) {
        if (strncmp(first, other, strcspn(first, "\n") + 1) == 0)
            continue;
        vk_error_set(error,
                     "this instance of the VHDL entity %s is made more than once, with different "
                     "generics: write an instance for each",
                     vk_token_text(own->site.type).text);
        return fail_at(self, own, error);
    }
    vk_arguments generics = {0};
    read_values(first + strlen(mark.text), &generics);
    bool ok =
        (!generics.failed || vk_fail(error, "out of memory")) &&
        vk_ghdl_synthesize(&own->entity, &generics, own->module, self->design->folder, out, error);
    vk_arguments_free(&generics);
    return ok;
}

static bool write_top(const vk_mixed *design, FILE *out, vk_error *error)
{
    const vk_master *master = design->master;
    vk_entity entity;
    vk_arguments generics = {0};
    if (master->has_clock_hz)
        vk_arguments_add(&generics, "CLK_HZ=%d", design->clock_hz);
    for (size_t i = 0; i < master->parameters.count; i++)
        vk_arguments_add(&generics, "%s", master->parameters.words[i]);
    vk_entity_find(master, master->top, &entity);
    fprintf(out, "%s" VK_NEXT_GENERATED, design->text);
    bool ok = (!generics.failed || vk_fail(error, "out of memory")) &&
              vk_ghdl_synthesize(&entity, &generics, master->top, design->folder, out, error);
    vk_arguments_free(&generics);
    return ok;
}

bool vk_mixed_write(const vk_mixed *design, FILE *out, vk_error *error)
{
    if (design->master->vhdl_top)
        return write_top(design, out, error);
    mixture self = {.design = design};
    vk_content printed = {0};
    bool ok = find_uses(&self, error) && (self.count == 0 || ask_values(&self, &printed, error));
    write_text(&self, false, out);
    fputs(self.count ? VK_NEXT_GENERATED : "", out);
    for (size_t i = 0; ok && i < self.count; i++)
        ok = write_module(&self, &self.uses[i], printed.bytes, out, error);
    free(printed.bytes);
    free(self.uses);
    return ok;
}
