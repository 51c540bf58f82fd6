#include "build/inspect.h"

#include "base/text.h"
#include "build/cache.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_SOURCE = 256 << 20 };

#define IN VK_PORT_IN
#define OUT VK_PORT_OUT
#define INOUT VK_PORT_INOUT
typedef vk_port port;

static const port i2c_ports[] = {
    {"clk_i", IN, 1},       {"rst_i", IN, 1},       {"cmd_valid_i", IN, 1}, {"cmd_ready_o", OUT, 1},
    {"cmd_op_i", IN, 2},    {"cmd_data_i", IN, 8},  {"cmd_nack_i", IN, 1},  {"rsp_valid_o", OUT, 1},
    {"rsp_ready_i", IN, 1}, {"rsp_data_o", OUT, 8}, {"rsp_nack_o", OUT, 1}, {"idle_o", OUT, 1},
    {"scl_i", IN, 1},       {"scl_oe_o", OUT, 1},   {"sda_i", IN, 1},       {"sda_oe_o", OUT, 1},
};

static const port wire_ports[] = {
    {"clk_i", IN, 1},       {"rst_i", IN, 1},     {"cmd_valid_i", IN, 1}, {"cmd_ready_o", OUT, 1},
    {"cmd_data_i", IN, 16}, {"cmd_msb_i", IN, 4}, {"cmd_last_i", IN, 1},  {"idle_o", OUT, 1},
    {"cs_n_o", OUT, 1},     {"wr_n_o", OUT, 1},   {"data_o", OUT, 1},
};

static const struct {
    const port *ports;
    size_t count;
} models[] = {
    [VK_HOST_I2C] = {i2c_ports, VK_COUNT(i2c_ports)},
    [VK_HOST_3WIRE] = {wire_ports, VK_COUNT(wire_ports)},
};

typedef struct {
    vk_master *master;
    char folder[VK_PATH_MAX];
    vk_content text; /* preprocessed, with `line directives */
} inspection;

static inspection last;

static bool is_of_name(char c)
{
    return isalnum((unsigned char)c) || c == '_';
}

/* `options` is NULL-ended, and what Verilator prints on standard output goes to `output`. */
static bool verilate(const inspection *self, const char *const *options, const char *output,
                     vk_error *error)
{
    vk_arguments arguments = {0};
    vk_arguments_add_all(&arguments, options);
    return vk_master_verilate(self->master, self->folder, &arguments, output, error);
}

static const char *find_word(const char *text, const char *from, const char *word)
{
    for (const char *at = from; (at = strstr(at, word)); at++)
        if ((at == text || !is_of_name(at[-1])) && !is_of_name(at[strlen(word)]))
            return at;
    return NULL;
}

static const char *find_module(const inspection *self)
{
    const char *text = self->text.bytes;
    for (const char *at = text; (at = find_word(text, at, "module")); at++) {
        const char *name = at + strlen("module");
        name += strspn(name, " \t\r\n");
        if (find_word(text, name, self->master->top) == name)
            return name;
    }
    return NULL;
}

/* Puts the file and line of a word of the top module, or of the module itself, before the error. */
static bool locate(const inspection *self, const char *word, vk_error *error)
{
    const char *text = self->text.bytes, *module = find_module(self);
    const char *place = module && word ? find_word(text, module, word) : module;
    char file[VK_PATH_MAX];
    long line = 0;
    vk_print(file, sizeof file, "%s", self->master->files[0]);
    for (const char *at = text; place && at <= place; at = strchrnul(at, '\n') + 1) {
        const char *quote = strncmp(at, "`line ", strlen("`line ")) == 0 ? strchr(at, '"') : NULL;
        line = quote ? strtol(at + strlen("`line "), NULL, 10) - 1 : line + 1;
        if (quote)
            vk_print(file, sizeof file, "%.*s", (int)strcspn(quote + 1, "\"\n"), quote + 1);
    }
    return vk_fail_at(error, file, line);
}

/* Where the files lie does not count, so that shards from two machines merge. */
static vk_digest digest_text(const char *text)
{
    vk_digest digest = {0};
    char line[VK_TEXT_MAX_LINE];
    for (const char *at = text; *at;) {
        size_t length = strcspn(at, "\n");
        length = length < sizeof line ? length : sizeof line - 1;
        memcpy(line, at, length);
        line[length] = '\0';
        if (line[strspn(line, " \t\r")] && strncmp(line, "`line ", strlen("`line ")) != 0)
            digest = vk_digest_with(digest, line);
        at += length + (at[length] == '\n');
    }
    return digest;
}

/* Every Verilator 5 declares a port in its class as in VL_IN8(&cmd_op_i,1,0); */
static void read_ports(inspection *self, const char *header)
{
    for (const char *at = header;
         self->master->port_count < VK_MAX_PORTS && (at = strstr(at, " VL_")); at++) {
        const char *kind = at + strlen(" VL_"), *name = kind + strcspn(kind, "(\n");
        bool in = strncmp(kind, "IN", 2) == 0, out = strncmp(kind, "OUT", 3) == 0;
        if (!(in || out) || strncmp(name, "(&", 2) != 0)
            continue;
        port *found = &self->master->ports[self->master->port_count++];
        size_t length = strcspn(name += 2, ",");
        char *rest = NULL;
        long msb = strtol(name + length + 1, &rest, 10), lsb = strtol(rest + 1, NULL, 10);
        vk_print(found->name, sizeof found->name, "%.*s", (int)length, name);
        found->way = out ? OUT : strncmp(kind, "INOUT", 5) == 0 ? INOUT : IN;
        found->bits = (int)labs(msb - lsb) + 1;
    }
}

static const port *find_port(const port *ports, size_t count, const char *name)
{
    for (size_t i = 0; i < count; i++)
        if (strcmp(ports[i].name, name) == 0)
            return &ports[i];
    return NULL;
}

static size_t count_missing(const inspection *self, vk_host host, char *list, size_t size)
{
    size_t missing = 0;
    for (const port *each = models[host].ports; each < models[host].ports + models[host].count;
         each++)
        if (!find_port(self->master->ports, self->master->port_count, each->name))
            vk_append(list, size, "%s%s", missing++ ? ", " : "", each->name);
    return missing;
}

/* An output of its own does no harm. */
static bool check_ports(const inspection *self, vk_error *error)
{
    static const char *const ways[] = {"an input", "an output", "an inout"};
    char missing[2][512] = {"", ""};
    size_t lacks_i2c = count_missing(self, VK_HOST_I2C, missing[VK_HOST_I2C], sizeof missing[0]);
    size_t lacks_wire =
        count_missing(self, VK_HOST_3WIRE, missing[VK_HOST_3WIRE], sizeof missing[0]);
    vk_host host = VK_COUNT(i2c_ports) - lacks_i2c >= VK_COUNT(wire_ports) - lacks_wire
                       ? VK_HOST_I2C
                       : VK_HOST_3WIRE;
    const char *top = self->master->top, *model = vk_host_modules[host], *lacks = missing[host];
    self->master->host = host;
    for (const port *own = self->master->ports;
         own < self->master->ports + self->master->port_count; own++) {
        const port *wanted = find_port(models[host].ports, models[host].count, own->name);
        if (!wanted && (own->way != OUT || *lacks))
            vk_error_set(error, "%s has the port %s, which %s has not%s%s", top, own->name, model,
                         *lacks ? ". It lacks " : ", so nothing would drive it", lacks);
        else if (wanted && (own->way != wanted->way || own->bits != wanted->bits))
            vk_error_set(error, "%s is %s of width %d, but in %s it is %s of width %d", own->name,
                         ways[own->way], own->bits, model, ways[wanted->way], wanted->bits);
        else
            continue;
        return locate(self, own->name, error);
    }
    if (*lacks)
        vk_error_set(error, "%s needs the ports of %s, but lacks %s", top, model, lacks);
    return !*lacks || locate(self, NULL, error);
}

static bool elaborate(inspection *self, int32_t clock_hz, vk_error *error)
{
    vk_label clock = vk_label_of("-GCLK_HZ=%d", clock_hz);
    const char *const *options = VK_LIST(
        "verilator", "--cc", "--timing", VK_QUIET_VERILATOR, "--prefix", "Vtop", "--top-module",
        self->master->top, "--Mdir", ".", self->master->has_clock_hz ? clock.text : NULL);
    if (verilate(self, options, NULL, error))
        return true;
    vk_error second;
    self->master->plain_verilog = strstr(error->text, "syntax error") != NULL;
    if (self->master->plain_verilog && verilate(self, options, NULL, &second))
        return true;
    if (self->master->plain_verilog && !strstr(second.text, "syntax error"))
        *error = second;
    if (strstr(error->text, "not found in the design: CLK_HZ")) {
        self->master->has_clock_hz = false;
        return elaborate(self, clock_hz, error);
    }
    if (strstr(error->text, "--top-module"))
        vk_error_set(error, "no --master file has a module %s: name the master with --top",
                     self->master->top);
    return false;
}

bool vk_master_read(vk_master *master, int32_t clock_hz, const char *cache, vk_error *error)
{
    inspection self = {.master = master};
    vk_content header = {0};
    master->has_clock_hz = true;
    bool ok = vk_cache_scratch(cache, self.folder, error) &&
              verilate(&self, VK_LIST("verilator", "-E", VK_QUIET_VERILATOR), "text", error) &&
              vk_content_load(&self.text, self.folder, "text", MAX_SOURCE, error) &&
              elaborate(&self, clock_hz, error) &&
              vk_content_load(&header, self.folder, "Vtop.h", MAX_SOURCE, error);
    if (ok) {
        master->digest = vk_digest_with(digest_text(self.text.bytes), master->top);
        read_ports(&self, header.bytes);
    }
    if (!ok)
        vk_master_name_files(master, error);
    vk_cache_remove(self.folder);
    free(header.bytes);
    last = self;
    return ok;
}

bool vk_master_fit(vk_master *master, vk_error *error)
{
    vk_error_set(error, "%s needs a parameter CLK_HZ, for the rate of clk_i", master->top);
    if (master->has_clock_hz ? check_ports(&last, error) : locate(&last, NULL, error))
        return true;
    vk_master_name_files(master, error);
    return false;
}
