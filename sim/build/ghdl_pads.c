/* GHDL passes a Z through nets and registers like any value. The tools know one only in the very
 * assignment to a port. So each net that can be Z gets a twin of two bits, whose upper one says so.
 *
 * And it joins an instance's inout to the module's by assignments, through which that cannot read.
 */
#include "build/ghdl_pads.h"

#include "base/text.h"
#include "build/tokens.h"

#include <stdint.h>
#include <string.h>

#define TWIN "$z"

enum { MAX_ALIASES = 64 };

/* `target = first;` or `target <= condition ? first : second;` */
typedef struct {
    vk_token target, first, second;
} copy;

typedef struct {
    json_t *inner;    /* the nets and registers that are no ports */
    json_t *floating; /* those of them that can be Z */
    json_t *wide;     /* those that take bits of a vector with a Z in it */
    json_t *aliases;  /* by a target, the one net that is assigned to it */
    json_t *pins;     /* the nets on instances; the port that each stands for, or true */
} module_nets;

static json_t *find(const json_t *set, vk_token name)
{
    return json_object_getn(set, name.at, (size_t)name.length);
}

static void put(json_t *set, vk_token name, json_t *value)
{
    json_object_setn_new_nocheck(set, name.at, (size_t)name.length, value);
}

static bool read_copy(const char *line, copy *found)
{
    const char *equals = line + strcspn(line, "=\n"),
               *name = equals - (equals > line && equals[-1] == '<') - 1;
    if (*equals != '=' || name <= line)
        return false;
    while (name > line && name[-1] != ' ')
        name--;
    found->target = vk_token_first(name, false);
    found->first = found->second = vk_token_first(equals + 1, false);
    if (*vk_token_next(found->first).at == '?') {
        found->first = vk_token_next(vk_token_next(found->first));
        found->second = vk_token_next(vk_token_next(found->first));
    }
    return *vk_token_next(found->second).at == ';';
}

/* "  wire name;", "  reg name;" or "  localparam name = 1'bZ;" */
static vk_token read_declared(const char *line)
{
    size_t length = vk_prefix_length(line, VK_LIST("  wire ", "  reg ", "  localparam "));
    vk_token name = vk_token_first(length ? line + length : "", false);
    return vk_token_is_name(name) ? name : (vk_token){line, 0, false};
}

/* "    .pin(net)," */
static vk_token read_pin(const char *line)
{
    vk_token dot = vk_token_first(vk_prefix_length(line, VK_LIST("    .")) ? line : "", false);
    return vk_token_next(vk_token_next(vk_token_next(dot)));
}

static bool is_z(vk_token value)
{
    return vk_token_is(value, "1'bZ") || vk_token_is(value, "1'bz");
}

/* Of a line that assigns: whether a Z of several bits goes into it. */
static bool takes_wide_z(const module_nets *nets, const char *line)
{
    const char *equals = line + strcspn(line, "=\n");
    vk_token token = vk_token_first(*equals == '=' ? equals : "", false);
    for (; token.length && *token.at != ';'; token = vk_token_next(token)) {
        bool literal = vk_is_digit(*token.at) || *token.at == '"';
        if (literal ? !is_z(token) && strpbrk(vk_token_text(token).text, "zZ")
                    : find(nets->wide, token) != NULL)
            return true;
    }
    return false;
}

static bool floats(const module_nets *nets, vk_token value)
{
    return is_z(value) || find(nets->floating, value);
}

static void survey_line(const module_nets *nets, const char *line)
{
    copy each = {0};
    if (read_declared(line).length)
        put(nets->inner, read_declared(line), json_true());
    if (read_pin(line).length)
        put(nets->pins, read_pin(line), json_true());
    bool copies = read_copy(line, &each);
    if (each.target.length && takes_wide_z(nets, line))
        put(nets->wide, each.target, json_true());
    if (!copies)
        return;
    if (find(nets->inner, each.target) && (floats(nets, each.first) || floats(nets, each.second)))
        put(nets->floating, each.target, json_true());
    if (each.first.at == each.second.at && vk_prefix_length(line, VK_LIST("  assign ")))
        put(nets->aliases, each.target, json_stringn(each.first.at, (size_t)each.first.length));
}

static size_t count_found(const module_nets *nets)
{
    return json_object_size(nets->floating) + json_object_size(nets->wide);
}

static void survey(const module_nets *nets, const char *module)
{
    for (size_t known = SIZE_MAX; known != count_found(nets);) {
        known = count_found(nets);
        for (const char *line = module; (line = strchr(line, '\n'));)
            survey_line(nets, ++line);
    }
}

/* The net of the instance that drives an inout, if one does. */
static const char *driver_of(const module_nets *nets, const copy *port)
{
    const char *net = json_string_value(find(nets->aliases, port->target));
    if (!net || find(nets->inner, port->target) || !strstr(net, "_oport"))
        return NULL;
    for (int i = 0; i < MAX_ALIASES && json_object_get(nets->aliases, net); i++)
        net = json_string_value(json_object_get(nets->aliases, net));
    return json_object_get(nets->pins, net) && json_object_get(nets->inner, net) ? net : NULL;
}

/* A register that keeps its value is given what the inout n1_o reads, for what n1_oport drives. */
static vk_path twin_of(const module_nets *nets, vk_token value)
{
    vk_path driven = vk_path_of("%.*sport", value.length, value.at);
    if (json_object_get(nets->floating, driven.text))
        return vk_path_of("%s" TWIN, driven.text);
    if (is_z(value))
        return vk_path_of("2'b10");
    return vk_path_of("%.*s%s", value.length, value.at, floats(nets, value) ? TWIN : "");
}

static void write_copy(const module_nets *nets, const char *line, const copy *own, FILE *out)
{
    const char *driver = driver_of(nets, own), *end = own->target.at + own->target.length;
    vk_path first = twin_of(nets, own->first), target = vk_token_text(own->target);
    if (driver) {
        json_object_set_new(nets->pins, driver, json_string(target.text));
        fprintf(out, "  assign %s = %s;\n", driver, target.text);
    } else if (strstr(target.text, "_oport") && find(nets->inner, own->target) &&
               find(nets->wide, own->target)) {
        fputs(VK_GHDL_WIDE_Z "\n", out);
    } else if (find(nets->floating, own->target)) {
        fprintf(out, "%.*s" TWIN "%.*s%s", (int)(end - line), line, (int)(own->first.at - end), end,
                first.text);
        if (own->second.at != own->first.at)
            fprintf(out, " : %s", twin_of(nets, own->second).text);
        fprintf(out, "%s\n", own->second.at + own->second.length);
    } else if (find(nets->floating, own->first)) {
        fprintf(out, "  assign %s = %s[1] ? 1'bZ : %s[0];\n", target.text, first.text, first.text);
    } else {
        fprintf(out, "%s\n", line);
    }
}

/* GHDL assigns the ports before it makes any instance. */
static void write_line(const module_nets *nets, const char *line, FILE *out)
{
    vk_token declared = read_declared(line), net = read_pin(line);
    const char *port = net.length ? json_string_value(find(nets->pins, net)) : NULL;
    vk_path name = vk_token_text(declared);
    copy each;
    if (declared.length && find(nets->floating, declared))
        fprintf(out, "  %s [1:0] %s" TWIN "%s;\n  wire %s = %s" TWIN "[0];\n",
                vk_prefix_length(line, VK_LIST("  reg ")) ? "reg" : "wire", name.text,
                strchr(line, '=') ? " = 2'b10" : "", name.text, name.text);
    else if (port)
        fprintf(out, "%.*s%s%s\n", (int)(net.at - line), line, port, net.at + net.length);
    else if (read_copy(line, &each))
        write_copy(nets, line, &each, out);
    else
        fprintf(out, "%s\n", line);
}

void vk_ghdl_mend_pads(char *module, FILE *out)
{
    module_nets nets = {json_object(), json_object(), json_object(), json_object(), json_object()};
    survey(&nets, module);
    for (char *line = module, *rest; line; line = rest) {
        rest = vk_cut(line, '\n');
        write_line(&nets, line, out);
    }
    json_decref(nets.inner);
    json_decref(nets.floating);
    json_decref(nets.wide);
    json_decref(nets.aliases);
    json_decref(nets.pins);
}
