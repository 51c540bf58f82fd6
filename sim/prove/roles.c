#include "prove/roles.h"

#include "base/text.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* Usual names, as stem_of() leaves them. */
static const struct {
    const char *name;
    bool input;
    const char *plain, *inverted;
} table[VK_ROLE_COUNT] = {
    {"clk", true, " clk clock aclk pclk hclk sysclk mclk ", ""},
    {"rst", true, " rst reset arst areset srst ",
     " rstn rstni resetn resetni nrst nreset rstb resetb arstn aresetn presetn hresetn "},
    {"scl_oe", false, " scloe sclen scllow sclpull scldrivelow ",
     " scloen scloeb sclpadoen sclt scltri sclrelease "},
    {"sda_oe", false, " sdaoe sdaen sdalow sdapull sdadrivelow ",
     " sdaoen sdaoeb sdapadoen sdat sdatri sdarelease "},
    {"scl", false, " scl sclk ", ""},
    {"sda", false, " sda sdata ", ""},
    {"scl_i", true, " scl ", ""},
    {"sda_i", true, " sda ", ""},
    {"cs_n", false, " csn csno ncs csb cs ", ""},
    {"wr_n", false, " wrn wrno nwr wrb wr ", ""},
    {"data", false, " data dat dio ", ""},
    {"rd_n", false, " rdn rdno nrd rdb rd ", ""},
};

typedef struct {
    vk_roles *roles;
    json_t *ports;
    const vk_part *part;
} finder;

static bool is_of_part(const vk_part *part, vk_role role)
{
    return role <= VK_ROLE_RST ||
           (part->bus == VK_BUS_I2C
                ? role < VK_ROLE_CS_N
                : role >= VK_ROLE_CS_N && (role != VK_ROLE_RD_N || part->has_rd));
}

static bool goes(const json_t *port, const char *direction)
{
    const char *own = json_string_value(json_object_get(port, "direction"));
    return own && strcmp(own, direction) == 0;
}

/* " sclpadoen " of "i2c_scl_padoen_o": without the words that only say where a port belongs. */
static vk_label stem_of(const char *name)
{
    static const char *const fillers[] = {
        "i",  "o", "io",  "in",  "out", "pad", "pin", "i2c", "iic",  "lcd",    "sys",
        "wb", "s", "axi", "cio", "ht",  "vk",  "m",   "twi", "axil", "ht1621", NULL};
    vk_label stem = {" "};
    for (; *name; name += *name == '_') {
        size_t length = strcspn(name, "_");
        vk_label word = vk_label_of("%.*s", (int)length, name);
        for (char *c = word.text; *c; c++)
            *c = (char)tolower((unsigned char)*c);
        if (!vk_is_any(word.text, fillers))
            vk_append(stem.text, sizeof stem.text, "%s", word.text);
        name += length;
    }
    vk_append(stem.text, sizeof stem.text, " ");
    return stem;
}

static const vk_tie *tie_of(const vk_roles *roles, const char *port)
{
    for (size_t i = 0; i < roles->tie_count; i++)
        if (strcmp(roles->ties[i].port, port) == 0)
            return &roles->ties[i];
    return NULL;
}

static bool has_role(const vk_roles *roles, const char *port)
{
    for (vk_role role = 0; role < VK_ROLE_COUNT; role++)
        if (roles->of[role].port && strcmp(roles->of[role].port, port) == 0)
            return true;
    return false;
}

/* Gives the netlist's own copy of the name. */
static const char *find_port(const finder *self, const char *wanted, vk_error *error)
{
    const char *names[VK_MAX_PORTS] = {0}, *name;
    size_t count = 0;
    json_t *port;
    json_object_foreach(self->ports, name, port)
    {
        if (strcmp(name, wanted) == 0)
            return name;
        if (count < VK_MAX_PORTS)
            names[count++] = name;
    }
    int found = vk_choose(wanted, names, count, sizeof *names, "port", error);
    return found < 0 ? NULL : names[found];
}

static void take(const finder *self, vk_role role, const char *name, size_t bit, bool inverted)
{
    const json_t *port = json_object_get(self->ports, name);
    vk_role_port *own = &self->roles->of[role];
    *own = (vk_role_port){name, "", vk_signal_net(port, bit), inverted, goes(port, "inout")};
    vk_print(own->name, sizeof own->name, "%s%s", inverted ? "!" : "", name);
}

static bool take_given(const finder *self, vk_role role, char *wanted, vk_error *error)
{
    bool inverted = *wanted == '!' || *wanted == '~';
    char *index = vk_cut(wanted, '[');
    const char *name = find_port(self, wanted + inverted, error);
    if (!name)
        return false;
    const json_t *port = json_object_get(self->ports, name);
    int64_t width = (int64_t)vk_signal_width(port);
    int64_t first = json_integer_value(json_object_get(port, "offset")), bit = first;
    if (!index && width != 1)
        return vk_fail(error, "%s has %lld bits: name one, as in %s[%lld]", name, (long long)width,
                       name, (long long)first);
    if (index && !vk_parse_integer(vk_trim_end(index, "]"), first, first + width - 1, &bit, error))
        return false;
    if (table[role].input ? !goes(port, "input") : goes(port, "input"))
        return vk_fail(error, "%s is %s input, and %s must %sbe one", name,
                       table[role].input ? "no" : "an", table[role].name,
                       table[role].input ? "" : "not ");
    if (tie_of(self->roles, name))
        return vk_fail(error, "%s is tied", name);
    bool rising = json_integer_value(json_object_get(port, "upto"));
    take(self, role, name, (size_t)(rising ? width - 1 - (bit - first) : bit - first), inverted);
    vk_role_port *own = &self->roles->of[role];
    if (index)
        vk_append(own->name, sizeof own->name, "[%lld]", (long long)bit);
    for (vk_role other = 0; other < VK_ROLE_COUNT; other++) {
        const vk_role_port *taken = &self->roles->of[other];
        if (other != role && taken->port == name && taken->net == own->net && own->net > VK_NET_Z)
            return vk_fail(error, "that port is %s already", table[other].name);
    }
    return true;
}

static bool read_port(const finder *self, const char *given, vk_error *error)
{
    const char *names[VK_ROLE_COUNT];
    char text[256];
    vk_print(text, sizeof text, "%s", given);
    char *wanted = vk_cut(text, '=');
    if (!wanted)
        return vk_fail(error, "write ROLE=NAME, as in clk=sys_clk");
    for (vk_role role = 0; role < VK_ROLE_COUNT; role++)
        names[role] = is_of_part(self->part, role) ? table[role].name : NULL;
    int role = VK_CHOOSE(text, names, "role", error);
    if (role >= 0 && self->roles->of[role].port)
        return vk_fail(error, "%s has been given already", names[role]);
    return role >= 0 && take_given(self, (vk_role)role, wanted, error);
}

static bool parse_value(const char *text, uint64_t *value)
{
    size_t hex = vk_prefix_length(text, VK_LIST("0x", "0X")),
           binary = vk_prefix_length(text, VK_LIST("0b", "0B"));
    char *end;
    errno = 0;
    *value = strtoull(text + hex + binary, &end, hex ? 16 : binary ? 2 : 10);
    return isxdigit((unsigned char)text[hex + binary]) && !*end && !errno;
}

static bool read_tie(const finder *self, const char *given, vk_error *error)
{
    char text[256];
    vk_tie tie;
    vk_print(text, sizeof text, "%s", given);
    const char *value = vk_cut(text, '=');
    if (!value || !parse_value(value, &tie.value))
        return vk_fail(error, "write NAME=VALUE, as in divider=33, mode=0x1F or enable=0b1");
    if (!(tie.port = find_port(self, text, error)))
        return false;
    const json_t *port = json_object_get(self->ports, tie.port);
    size_t width = vk_signal_width(port);
    if (!goes(port, "input"))
        return vk_fail(error, "%s is no input", tie.port);
    if (width < 64 && tie.value >> width)
        return vk_fail(error, "that does not fit the %zu bit%s of %s", width, width == 1 ? "" : "s",
                       tie.port);
    if (tie_of(self->roles, tie.port))
        return vk_fail(error, "%s is tied already", tie.port);
    if (self->roles->tie_count == VK_MAX_PORTS)
        return vk_fail(error, "at most %d ports can be tied", VK_MAX_PORTS);
    self->roles->ties[self->roles->tie_count++] = tie;
    return true;
}

static bool guess(const finder *self, vk_role role, vk_error *error)
{
    const char *name;
    json_t *port;
    json_object_foreach(self->ports, name, port)
    {
        vk_label stem = stem_of(name);
        bool inverted = strstr(table[role].inverted, stem.text);
        if (!stem.text[2] || (!inverted && !strstr(table[role].plain, stem.text)) ||
            vk_signal_width(port) != 1 || goes(port, "input") != table[role].input ||
            tie_of(self->roles, name) || has_role(self->roles, name))
            continue;
        if (self->roles->of[role].port)
            return vk_fail(error, "both %s and %s could be %s: say which with --port %s=NAME%s",
                           self->roles->of[role].port, name, table[role].name, table[role].name,
                           role == VK_ROLE_RST ? ", and hold the other with --tie" : "");
        take(self, role, name, 0, inverted);
    }
    return true;
}

/* An enable that was passed over would move the line unseen, and an input would be free. */
static bool no_stray_port(const finder *self, const vk_roles *given, int line, vk_error *error)
{
    const vk_role_port *of = self->roles->of;
    const char *stem = table[VK_ROLE_SCL + line].name, *name;
    json_t *port;
    json_object_foreach(self->ports, name, port)
    {
        bool settled = goes(port, "input")
                           ? of[VK_ROLE_SCL_I + line].port || of[VK_ROLE_SCL + line].inout
                           : given->of[VK_ROLE_SCL_OE + line].port ||
                                 given->of[VK_ROLE_SCL + line].port || of[VK_ROLE_SCL + line].inout;
        if (!settled && strcasestr(name, stem) && vk_signal_width(port) == 1 &&
            !has_role(self->roles, name) && !tie_of(self->roles, name))
            return goes(port, "input")
                       ? vk_fail(error,
                                 "%s may be the line's level: say so with --port %s_i=%s, or hold "
                                 "it with --tie",
                                 name, stem, name)
                       : vk_fail(error,
                                 "%s may be one of the ports that drive the line: name them with "
                                 "--port "
                                 "%s_oe=NAME for what pulls it low, and --port %s=NAME for a level",
                                 name, stem, stem);
    }
    return true;
}

static bool require(const finder *self, vk_role role, vk_role instead, vk_error *error)
{
    const char *name;
    json_t *port;
    if (self->roles->of[role].port || self->roles->of[instead].port)
        return true;
    vk_error_set(error, "no port has a usual name for %s: name it with --port %s=NAME",
                 table[role].name, table[role].name);
    if (instead != role)
        vk_append(error->text, sizeof error->text,
                  " if 1 pulls the line low, or with --port %s=NAME if it is the line itself",
                  table[instead].name);
    vk_append(error->text, sizeof error->text,
              ". The %s are:", table[role].input ? "inputs" : "outputs");
    json_object_foreach(self->ports, name, port) if (goes(port, "input") == table[role].input)
        vk_append(error->text, sizeof error->text, " %s", name);
    return false;
}

static bool blame(const char *flag, const char *given, vk_error *error)
{
    return vk_fail_at(error, vk_path_of("%s %s", flag, given).text, 0);
}

bool vk_roles_find(vk_roles *roles, const vk_netlist *netlist, const vk_part *part,
                   const char *const *ports, const char *const *ties, vk_error *error)
{
    const finder self = {roles, json_object_get(netlist->module, "ports"), part};
    memset(roles, 0, sizeof *roles);
    for (; ties && *ties; ties++)
        if (!read_tie(&self, *ties, error))
            return blame("--tie", *ties, error);
    for (; ports && *ports; ports++)
        if (!read_port(&self, *ports, error))
            return blame("--port", *ports, error);
    const vk_roles given = *roles;
    for (vk_role role = 0; role < VK_ROLE_COUNT; role++)
        if (is_of_part(part, role) && !roles->of[role].port && !guess(&self, role, error))
            return false;
    if (!require(&self, VK_ROLE_CLK, VK_ROLE_CLK, error))
        return false;
    if (part->bus == VK_BUS_I2C)
        return require(&self, VK_ROLE_SCL_OE, VK_ROLE_SCL, error) &&
               require(&self, VK_ROLE_SDA_OE, VK_ROLE_SDA, error) &&
               no_stray_port(&self, &given, 0, error) && no_stray_port(&self, &given, 1, error);
    for (vk_role role = VK_ROLE_CS_N; role <= VK_ROLE_DATA; role++)
        if (!require(&self, role, role, error))
            return false;
    return true;
}

#define ADD(list, format, ...)                                                                     \
    vk_append(list, sizeof(list), "%s" format, *(list) ? " " : "", __VA_ARGS__)

vk_roles_text vk_roles_describe(const vk_roles *roles, const vk_netlist *netlist)
{
    vk_roles_text text = {0};
    const char *name;
    json_t *port;
    for (vk_role role = 0; role < VK_ROLE_COUNT; role++)
        if (roles->of[role].port)
            ADD(text.taken, "%s=%s", table[role].name, roles->of[role].name);
    json_object_foreach(json_object_get(netlist->module, "ports"), name, port)
    {
        const vk_tie *tie = tie_of(roles, name);
        if (tie)
            ADD(text.tied, "%s=%llu", name, (unsigned long long)tie->value);
        else if (goes(port, "input") && (!has_role(roles, name) || vk_signal_width(port) > 1))
            ADD(text.free, "%s", name);
    }
    return text;
}
