#include "build/ports.h"

#include "base/print.h"
#include "build/diagnosis.h"
#include "build/tokens.h"

#include <stdlib.h>
#include <string.h>

#define IN VK_PORT_IN
#define OUT VK_PORT_OUT

#define I2C_COMMAND_PORTS                                                                          \
    {"clk_i", IN, 1}, {"rst_i", IN, 1}, {"cmd_valid_i", IN, 1}, {"cmd_ready_o", OUT, 1},           \
        {"cmd_op_i", IN, 2}, {"cmd_data_i", IN, 8}, {"cmd_nack_i", IN, 1},                         \
        {"rsp_valid_o", OUT, 1}, {"rsp_ready_i", IN, 1}, {"rsp_data_o", OUT, 8},                   \
        {"rsp_nack_o", OUT, 1},                                                                    \
    {                                                                                              \
        "idle_o", OUT, 1                                                                           \
    }

static const vk_port i2c_ports[] = {
    I2C_COMMAND_PORTS, {"scl_i", IN, 1},     {"scl_oe_o", OUT, 1},
    {"sda_i", IN, 1},  {"sda_oe_o", OUT, 1},
};

static const vk_port pad_ports[] = {
    I2C_COMMAND_PORTS, {"scl", VK_PORT_INOUT, 1}, {"sda", VK_PORT_INOUT, 1}};

static const vk_port wire_ports[] = {
    {"clk_i", IN, 1},       {"rst_i", IN, 1},     {"cmd_valid_i", IN, 1}, {"cmd_ready_o", OUT, 1},
    {"cmd_data_i", IN, 16}, {"cmd_msb_i", IN, 4}, {"cmd_last_i", IN, 1},  {"idle_o", OUT, 1},
    {"cs_n_o", OUT, 1},     {"wr_n_o", OUT, 1},   {"data_o", OUT, 1},
};

typedef struct {
    const char *name;
    vk_host host;
    const vk_port *ports;
    size_t count;
} model;

static const model models[] = {
    {"vk_i2c_master", VK_HOST_I2C, i2c_ports, VK_COUNT(i2c_ports)},
    {"an I2C master with pads", VK_HOST_I2C, pad_ports, VK_COUNT(pad_ports)},
    {"vk_3wire_master", VK_HOST_3WIRE, wire_ports, VK_COUNT(wire_ports)},
};

static const vk_port *find_port(const vk_port *ports, size_t count, const char *name)
{
    for (size_t i = 0; i < count; i++)
        if (strcmp(ports[i].name, name) == 0)
            return &ports[i];
    return NULL;
}

/* Gives how many of the model's ports the master has. */
static size_t list_missing(const vk_master *master, const model *wanted, char *list, size_t size)
{
    size_t missing = 0;
    *list = '\0';
    for (const vk_port *each = wanted->ports; each < wanted->ports + wanted->count; each++)
        if (!find_port(master->ports, master->port_count, each->name))
            vk_append(list, size, "%s%s", missing++ ? ", " : "", each->name);
    return wanted->count - missing;
}

/* An output of its own does no harm. */
static bool check_ports(const vk_master *master, const model *nearest, const char *lacks,
                        vk_error *error)
{
    static const char *const ways[] = {"an input", "an output", "an inout"};
    for (const vk_port *own = master->ports; own < master->ports + master->port_count; own++) {
        const vk_port *wanted = find_port(nearest->ports, nearest->count, own->name);
        if (!wanted && (own->way != OUT || *lacks))
            vk_error_set(error, "%s has the port %s, which %s has not%s%s", master->top, own->name,
                         nearest->name, *lacks ? ". It lacks " : ", so nothing would drive it",
                         lacks);
        else if (wanted && (own->way != wanted->way || own->bits != wanted->bits))
            vk_error_set(error, "%s is %s of width %d, but in %s it is %s of width %d", own->name,
                         ways[own->way], own->bits, nearest->name, ways[wanted->way], wanted->bits);
        else
            continue;
        return vk_master_locate(master, own->name, error);
    }
    if (*lacks)
        vk_error_set(error, "%s needs the ports of %s, but lacks %s", master->top, nearest->name,
                     lacks);
    return !*lacks || vk_master_locate(master, NULL, error);
}

/* Verilator would show a `pullup (sda);` as a driven 1. The bus has pull-ups of its own. */
static void drop_pullups(char *text)
{
    vk_token word = vk_token_first(text, false);
    for (; (word = vk_token_find(word, "pullup")).length; word = vk_token_next(word)) {
        vk_token open = vk_token_find(word, "("), net = vk_token_next(open);
        vk_token end = vk_token_past(open, "()");
        size_t length = (size_t)(end.at + 1 - word.at);
        if ((vk_token_is(net, "scl") || vk_token_is(net, "sda")) && *end.at == ';' &&
            !memchr(word.at, '\n', length))
            memset(text + (word.at - text), ' ', length);
    }
}

bool vk_master_fit(vk_master *master, vk_error *error)
{
    if (!master->has_clock_hz) {
        vk_error_set(error, "%s needs a %s CLK_HZ, for the rate of clk_i", master->top,
                     master->vhdl_top ? "generic" : "parameter");
        return vk_master_locate(master, NULL, error);
    }
    char lacks[512];
    const model *nearest = models;
    for (const model *each = models + 1; each < models + VK_COUNT(models); each++)
        if (list_missing(master, each, lacks, sizeof lacks) >
            list_missing(master, nearest, lacks, sizeof lacks))
            nearest = each;
    list_missing(master, nearest, lacks, sizeof lacks);
    master->host = nearest->host;
    master->pads = nearest->ports == pad_ports;
    if (master->pads)
        drop_pullups(master->simulated);
    if (master->pads && master->synthesized)
        drop_pullups(master->synthesized);
    return check_ports(master, nearest, lacks, error);
}

/* The nets scl and sda have no driver but the master, so they show what it does. It must read the
 * bus instead, which is later and has the chip on it: hence the force, for which the master's port
 * must stay a variable of its own. Until the first reset has ended, its registers mean nothing. */
static const char pads_body[] =
    "  wire scl, sda;\n"
    "  assign scl_oe_o = scl !== 1'bz && !scl, sda_oe_o = sda !== 1'bz && !sda;\n"
    "  always @(scl_i) force master.scl = scl_i;\n"
    "  always @(sda_i) force master.sda = sda_i;\n"
    "  import \"DPI-C\" function void vk_bench_driven_high(longint now, bit sda);\n"
    "  wire [1:0] high = {sda !== 1'bz && sda, scl !== 1'bz && scl};\n"
    "  bit running;\n"
    "  bit [1:0] told;\n"
    "  always @(posedge clk_i or negedge clk_i) begin\n"
    "    if (!rst_i) running = 1;\n"
    "    if (running && high[0] && !told[0]) vk_bench_driven_high($time, 0);\n"
    "    if (running && high[1] && !told[1]) vk_bench_driven_high($time, 1);\n"
    "    if (running) told |= high;\n"
    "  end\n"
    "endmodule\n";

static void write_pads(const vk_master *master, FILE *out)
{
    fputs("module vk_pads (", out);
    for (size_t i = 0; i < VK_COUNT(i2c_ports); i++)
        fprintf(out, "%s%s [%d:0] %s", i ? ", " : "", i2c_ports[i].way == IN ? "input" : "output",
                i2c_ports[i].bits - 1, i2c_ports[i].name);
    fprintf(out, ");\n  %s `VK_PARAMETERS master (", master->top);
    for (size_t i = 0; i < VK_COUNT(pad_ports); i++)
        fprintf(out, "%s.%s", i ? ", " : "", pad_ports[i].name);
    fprintf(out, ");\n%s`undef VK_PARAMETERS\n`define VK_PARAMETERS\n", pads_body);
}

/* Synthesis makes an output of an inout that is always driven, and an input of one that never is.
 */
static bool restore_inouts(const char *folder, vk_error *error)
{
    static const char *const ports[][2] = {{" output scl;", " inout scl;"},
                                           {" input scl;", " inout scl;"},
                                           {" output sda;", " inout sda;"},
                                           {" input sda;", " inout sda;"}};
    vk_content netlist;
    if (!vk_content_load(&netlist, folder, "netlist.v", VK_MAX_SOURCE, error))
        return false;
    for (size_t i = 0; i < VK_COUNT(ports); i++)
        vk_replace_all(netlist.bytes, ports[i][0], ports[i][1]);
    bool ok = vk_content_save(folder, "netlist.v", netlist.bytes, strlen(netlist.bytes), error);
    free(netlist.bytes);
    return ok;
}

bool vk_master_plug(const vk_master *master, int32_t clock_hz, bool netlist, const char *folder,
                    vk_arguments *verilator, vk_error *error)
{
    vk_path rules = vk_path_of("`verilator_config\nno_inline -module \"%s\"\n", master->top);
    vk_file file;
    if (master->pads && netlist && !restore_inouts(folder, error))
        return false;
    if ((master->pads &&
         !vk_content_save(folder, "pads.vlt", rules.text, strlen(rules.text), error)) ||
        !vk_file_create(&file, folder, "plug.sv", error))
        return false;
    fprintf(file.stream, "`define VK_MASTER %s\n`define VK_PARAMETERS ",
            master->pads ? "vk_pads" : master->top);
    if (!netlist)
        vk_master_print_parameters(master, clock_hz, file.stream);
    fputc('\n', file.stream);
    if (master->pads)
        write_pads(master, file.stream);
    vk_arguments_add_all(verilator, VK_LIST("plug.sv", master->pads ? "pads.vlt" : NULL));
    return vk_file_commit(&file, error);
}
