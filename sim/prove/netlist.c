#include "prove/netlist.h"

#include "base/array.h"
#include "base/text.h"
#include "build/stage.h"
#include "home/home.h"

#include <string.h>
#include <sys/stat.h>

enum { MAX_JSON_BYTES = 120 << 20, MAX_OWN_BYTES = 1 << 20, YOSYS_FIRST_NET = 2 };

/* No pass here may optimise: those take an x, a z or a flip-flop's unknown first value for whatever
 * suits them, and another tool would choose otherwise. `proc` loses the z of a pad that a latch
 * reads, as in SB_IO, unless that is a buffer by then. An instance's place in the source would hide
 * its cells'. */
#define FLATTEN                                                                                    \
    "tribuf; proc; setattr -mod -unset keep_hierarchy; setattr -unset keep_hierarchy; "            \
    "setattr -unset src * %C; flatten; "                                                           \
    "opt_clean; memory_collect; opt_clean; "
#define TO_GATES "memory_map; pmuxtree; opt_clean; dffunmap; techmap; opt_clean; write_json "

/* Cells whose x Yosys's own techmap would lose: a reset's value, a bit beyond a vector's end, and a
 * quotient by zero. Yosys refuses a parameter that a template lacks. */
#define BINARY                                                                                     \
    "(A, B, Y); parameter A_SIGNED = 0, B_SIGNED = 0, A_WIDTH = 1, B_WIDTH = 1, Y_WIDTH = 1;\n"    \
    "input [A_WIDTH-1:0] A; input [B_WIDTH-1:0] B; output [Y_WIDTH-1:0] Y; wire [Y_WIDTH-1:0] "    \
    "y;\n"
#define SAME_SIZES                                                                                 \
    "#(.A_SIGNED(A_SIGNED), .B_SIGNED(B_SIGNED), .A_WIDTH(A_WIDTH), .B_WIDTH(B_WIDTH), "           \
    ".Y_WIDTH(Y_WIDTH)) "
#define BY_ZERO(type)                                                                              \
    "module \\" type " " BINARY "\\" type " " SAME_SIZES "plain (.A(A), .B(B), .Y(y));\n"          \
    "\\$mux #(.WIDTH(Y_WIDTH)) known (.A({Y_WIDTH{1'bx}}), .B(y), .S(|B), .Y(Y)); endmodule\n"
static const char KEEP_X[] =
    "module \\$adff (CLK, ARST, D, Q);\n"
    "parameter WIDTH = 1, CLK_POLARITY = 1, ARST_POLARITY = 1, ARST_VALUE = 0;\n"
    "input CLK, ARST; input [WIDTH-1:0] D; output [WIDTH-1:0] Q;\n"
    "wire [WIDTH-1:0] value = ARST_VALUE;\n"
    "\\$aldff #(.WIDTH(WIDTH), .CLK_POLARITY(CLK_POLARITY), .ALOAD_POLARITY(ARST_POLARITY))\n"
    "_TECHMAP_REPLACE_ (.CLK(CLK), .ALOAD(ARST), .AD(value), .D(D), .Q(Q)); endmodule\n"
    "module \\$shiftx " BINARY "wire [Y_WIDTH-1:0] in;\n"
    "\\$shift " SAME_SIZES "bits (.A(A), .B(B), .Y(y));\n"
    "\\$shift " SAME_SIZES "ones (.A({A_WIDTH{1'b1}}), .B(B), .Y(in));\n"
    "genvar i; for (i = 0; i < Y_WIDTH; i = i + 1) begin : each\n"
    "\\$_MUX_ known (.A(1'bx), .B(y[i]), .S(in[i]), .Y(Y[i])); end endmodule\n" BY_ZERO("$div")
        BY_ZERO("$mod");

#define WAY_OUT                                                                                    \
    "Name the module that drives the pins with --top, or make its memories smaller with -G."

static bool load(vk_netlist *netlist, const char *folder, const char *name, const char *top,
                 vk_error *error)
{
    vk_path path = vk_path_in(folder, name);
    struct stat about;
    json_error_t why;
    if (stat(path.text, &about) == 0 && about.st_size > MAX_JSON_BYTES)
        return vk_fail(error, "%s is too large to prove: it has over %d gates. " WAY_OUT, top,
                       VK_PROVE_MAX_GATES);
    json_decref(netlist->document);
    netlist->document = json_load_file(path.text, 0, &why);
    netlist->module = json_object_get(json_object_get(netlist->document, "modules"), top);
    return netlist->module || vk_fail(error, "cannot read what Yosys made of %s: %s", top,
                                      netlist->document ? "the module is missing" : why.text);
}

static const char *text_at(const json_t *object, const char *group, const char *key)
{
    const json_t *within = group ? json_object_get(object, group) : object;
    const char *text = json_string_value(json_object_get(within, key));
    return text ? text : "";
}

static double parameter(const json_t *cell, const char *name)
{
    return (double)strtoull(text_at(cell, "parameters", name), NULL, 2);
}

static double width_at(const json_t *cell, const char *port)
{
    return (double)json_array_size(json_object_get(json_object_get(cell, "connections"), port));
}

/* Roughly what techmap makes of a cell of many bits. */
static double gates_of(const json_t *cell)
{
    const char *type = text_at(cell, NULL, "type");
    double a = width_at(cell, "A"), b = width_at(cell, "B"), y = width_at(cell, "Y");
    if (strncmp(type, "$mem", strlen("$mem")) == 0)
        return parameter(cell, "SIZE") * parameter(cell, "WIDTH") *
               (parameter(cell, "RD_PORTS") + 2 * parameter(cell, "WR_PORTS"));
    if (vk_is_any(type, VK_LIST("$mul", "$div", "$mod", "$divfloor", "$modfloor")))
        return 6 * y * (a < b ? a : b);
    if (vk_is_any(type, VK_LIST("$add", "$sub", "$lt", "$le", "$gt", "$ge")))
        return 3 * (a + b);
    if (strncmp(type, "$sh", strlen("$sh")) == 0 || strncmp(type, "$ssh", strlen("$ssh")) == 0)
        return (a > y ? a : y) * b;
    return a > b ? a : b;
}

static bool fits(const json_t *module, const char *top, vk_error *error)
{
    double state = 0, gates = 0;
    const char *name;
    json_t *cell;
    json_object_foreach(json_object_get(module, "cells"), name, cell)
    {
        double stored = parameter(cell, "SIZE") * parameter(cell, "WIDTH");
        state += width_at(cell, "Q") + (parameter(cell, "WR_PORTS") > 0 ? stored : 0);
        gates += gates_of(cell);
    }
    if (state > VK_PROVE_MAX_STATE_BITS)
        return vk_fail(error,
                       "%s is too large to prove: it has %.0f bits of flip-flops and memory, and "
                       "the limit is %d. " WAY_OUT,
                       top, state, VK_PROVE_MAX_STATE_BITS);
    return gates <= VK_PROVE_MAX_GATES ||
           vk_fail(
               error,
               "%s is too large to prove: it has about %.0f gates, and the limit is %d. " WAY_OUT,
               top, gates, VK_PROVE_MAX_GATES);
}

static vk_net net_of(const json_t *bit)
{
    const char *level = json_string_value(bit), *levels = "01xz";
    if (json_is_integer(bit))
        return (vk_net)json_integer_value(bit) - YOSYS_FIRST_NET + VK_NET_Z + 1;
    return level && *level && strchr(levels, *level) ? (vk_net)(strchr(levels, *level) - levels)
                                                     : VK_NET_X;
}

size_t vk_signal_width(const json_t *signal)
{
    return json_array_size(json_object_get(signal, "bits"));
}

vk_net vk_signal_net(const json_t *signal, size_t bit)
{
    return net_of(json_array_get(json_object_get(signal, "bits"), bit));
}

vk_net vk_cell_net(const vk_cell *cell, const char *port)
{
    return net_of(
        json_array_get(json_object_get(json_object_get(cell->json, "connections"), port), 0));
}

/* A port of a module that Yosys has not been given may be an output. */
static bool add_cell(vk_netlist *netlist, const char *name, json_t *cell, vk_error *error)
{
    const char *port;
    json_t *bits;
    json_object_foreach(json_object_get(cell, "connections"), port, bits)
    {
        if (strcmp(text_at(cell, "port_directions", port), "input") == 0)
            continue;
        for (size_t i = 0; i < json_array_size(bits); i++) {
            vk_net net = net_of(json_array_get(bits, i));
            if (net <= VK_NET_Z || net >= netlist->net_count)
                continue;
            if (!VK_MAKE_ROOM(netlist->cells, netlist->cell_room, netlist->cell_count + 2, error))
                return false;
            netlist->cells[++netlist->cell_count] =
                (vk_cell){name, text_at(cell, NULL, "type"), cell, netlist->drivers[net]};
            netlist->drivers[net] = (uint32_t)netlist->cell_count;
        }
    }
    return true;
}

static void join_register(vk_netlist *netlist, const json_t *signal)
{
    size_t width = vk_signal_width(signal);
    for (size_t bit = 0; bit < width; bit++) {
        uint32_t driver = netlist->drivers[vk_signal_net(signal, bit)];
        if (!driver || vk_cell_net(&netlist->cells[driver], "Q") == VK_NET_X)
            return;
    }
    for (size_t bit = 0; bit < width && width > 1; bit++)
        netlist->registers[vk_signal_net(signal, bit)] = vk_signal_net(signal, 0);
}

static bool index_nets(vk_netlist *netlist, vk_error *error)
{
    const char *name;
    json_t *item, *names = json_object_get(netlist->module, "netnames");
    netlist->net_count = VK_NET_Z + 1;
    json_object_foreach(names, name,
                        item) for (size_t bit = 0; bit < vk_signal_width(item);
                                   bit++) if (vk_signal_net(item, bit) >= netlist->net_count)
        netlist->net_count = vk_signal_net(item, bit) + 1;
    netlist->drivers = calloc(netlist->net_count, sizeof *netlist->drivers);
    netlist->initial = calloc(netlist->net_count, sizeof *netlist->initial);
    netlist->registers = calloc(netlist->net_count, sizeof *netlist->registers);
    if (!netlist->drivers || !netlist->initial || !netlist->registers)
        return vk_fail(error, "out of memory");
    json_object_foreach(names, name, item)
    {
        const char *initial = text_at(item, "attributes", "init");
        for (size_t bit = 0, size = strlen(initial); bit < size; bit++)
            if (strchr("01", initial[size - 1 - bit]))
                netlist->initial[vk_signal_net(item, bit)] = (signed char)initial[size - 1 - bit];
    }
    json_object_foreach(json_object_get(netlist->module, "cells"), name,
                        item) if (!add_cell(netlist, name, item, error)) return false;
    json_object_foreach(names, name, item) if (!strchr(name, '$')) join_register(netlist, item);
    return true;
}

/* Yosys reads the design twice, since 0.23 turns a z into an x when it saves its work. */
bool vk_netlist_of_design(vk_netlist *netlist, const vk_master *master, int32_t clock_hz,
                          const char *folder, vk_error *error)
{
    return vk_master_yosys(master, clock_hz, folder,
                           FLATTEN "json -o " VK_TOOL_FOLDER "/words.json A:top", error) &&
           load(netlist, folder, "words.json", master->top, error) &&
           fits(netlist->module, master->top, error) &&
           vk_content_save(folder, "keep_x.v", KEEP_X, strlen(KEEP_X), error) &&
           vk_master_yosys(master, clock_hz, folder,
                           FLATTEN "techmap -max_iter 1 -map " VK_TOOL_FOLDER
                                   "/keep_x.v; " TO_GATES VK_TOOL_FOLDER "/gates.json",
                           error) &&
           load(netlist, folder, "gates.json", master->top, error) && index_nets(netlist, error);
}

bool vk_netlist_of_own(vk_netlist *netlist, const char *file, const char *module, int64_t clock_hz,
                       const char *folder, vk_error *error)
{
    char home[VK_PATH_MAX], script[1024] = "read_verilog -sv -defer own.sv; ";
    vk_content source = {0};
    vk_append(script, sizeof script, "hierarchy -top %s", module);
    if (clock_hz)
        vk_append(script, sizeof script, " -chparam CLK_HZ %lld", (long long)clock_hz);
    vk_append(script, sizeof script, "; rename -top %s; %s", module, FLATTEN TO_GATES "gates.json");
    bool ok = vk_home_path(VK_HOME_DATA, home, error) &&
              vk_content_load(&source, vk_path_in(home, "rtl").text, file, MAX_OWN_BYTES, error) &&
              vk_content_save(folder, "own.sv", source.bytes, source.size, error) &&
              vk_tool_run(folder, VK_LIST("yosys", "-q", "-p", script), error) &&
              load(netlist, folder, "gates.json", module, error) && index_nets(netlist, error);
    free(source.bytes);
    return ok;
}

void vk_netlist_free(vk_netlist *netlist)
{
    json_decref(netlist->document);
    free(netlist->cells);
    free(netlist->drivers);
    free(netlist->initial);
    free(netlist->registers);
}

/* The shortest of its names, which is the outermost as a rule. */
vk_net_label vk_net_name(const vk_netlist *netlist, vk_net net)
{
    vk_net_label best = {"a signal with no name"};
    size_t shortest = SIZE_MAX;
    const char *name;
    json_t *signal;
    json_object_foreach(json_object_get(netlist->module, "netnames"), name, signal)
    {
        size_t width = vk_signal_width(signal);
        for (size_t bit = 0; bit < width && !strchr(name, '$') && strlen(name) < shortest; bit++) {
            if (vk_signal_net(signal, bit) != net)
                continue;
            size_t place =
                json_integer_value(json_object_get(signal, "upto")) ? width - 1 - bit : bit;
            shortest = strlen(name);
            vk_print(best.text, sizeof best.text, "%s", name);
            if (width > 1)
                vk_append(best.text, sizeof best.text, "[%lld]",
                          (long long)place + json_integer_value(json_object_get(signal, "offset")));
        }
    }
    return best;
}

/* Yosys writes "my.v:40.3-44.6", with a | between several places. */
vk_net_label vk_net_place(const vk_netlist *netlist, vk_net net)
{
    vk_net_label label = vk_net_name(netlist, net), place = {""};
    uint32_t driver = netlist->drivers[net];
    const char *source = driver ? text_at(netlist->cells[driver].json, "attributes", "src") : "";
    source += vk_prefix_length(source, VK_LIST("./"));
    vk_print(place.text, sizeof place.text, "%.*s", (int)strcspn(source, "|"), source);
    char *line = strrchr(place.text, ':');
    if (line) {
        vk_cut(line, '.');
        vk_append(label.text, sizeof label.text, " (%s)", place.text);
    }
    return label;
}
