#include "build/inspect.h"

#include "base/text.h"
#include "build/cache.h"
#include "build/clock_use.h"
#include "build/diagnosis.h"
#include "build/entities.h"
#include "build/literal.h"
#include "build/preprocess.h"
#include "build/stage.h"

#include <stdlib.h>
#include <string.h>

#define NOT_FOUND "not found in the design:"

/* Every Verilator 5 declares a port in its class as in VL_IN8(&cmd_op_i,1,0); */
static bool read_ports(vk_master *master, const char *header, vk_error *error)
{
    for (const char *at = header; (at = strstr(at, " VL_")); at++) {
        const char *kind = at + strlen(" VL_"), *name = kind + strcspn(kind, "(\n");
        bool in = strncmp(kind, "IN", 2) == 0, out = strncmp(kind, "OUT", 3) == 0;
        if (!(in || out) || strncmp(name, "(&", 2) != 0)
            continue;
        if (master->port_count == VK_MAX_PORTS) {
            vk_error_set(error, "%s has over %d ports", master->top, VK_MAX_PORTS);
            return vk_master_locate(master, NULL, error);
        }
        vk_port *found = &master->ports[master->port_count++];
        size_t length = strcspn(name += 2, ",");
        char *rest = NULL;
        long msb = strtol(name + length + 1, &rest, 10), lsb = strtol(rest + 1, NULL, 10);
        vk_print(found->name, sizeof found->name, "%.*s", (int)length, name);
        found->way = out                              ? VK_PORT_OUT
                     : strncmp(kind, "INOUT", 5) == 0 ? VK_PORT_INOUT
                                                      : VK_PORT_IN;
        found->bits = (int)labs(msb - lsb) + 1;
    }
    return true;
}

static bool check_parameter(const vk_master *master, const char *setting, vk_error *error)
{
    int length = (int)strcspn(setting, "=");
    const char *value = setting + length + 1;
    if (master->vhdl_top)
        return strncasecmp(setting, "CLK_HZ=", strlen("CLK_HZ=")) != 0 ||
               vk_fail(error, "-G %s: " VK_CLOCK_IS_OURS, setting);
    vk_literal literal;
    vk_literal_read(&literal, value);
    return literal.kind != VK_NO_LITERAL ||
           vk_fail(
               error,
               "-G %s: the value must be a number that fits its size, such as 8, 7'h3E or 1.5, or "
               "a string with no backslash, whose quotes a shell must leave: -G '%.*s=\"text\"'",
               setting, length, setting);
}

/* A top that is nowhere is left for Verilator, since a syntax error may be hiding it. */
static bool find_top(vk_master *master, vk_error *error)
{
    vk_entity entity;
    json_t *modules = vk_modules_in(master->simulated);
    master->vhdl_top =
        !json_object_get(modules, master->top) && vk_entity_find(master, master->top, &entity);
    json_decref(modules);
    if (master->vhdl_top)
        master->has_clock_hz = vk_entity_generic(&entity, "CLK_HZ").length;
    else if (*master->simulated)
        master->has_clock_hz = strstr(master->simulated, "CLK_HZ");
    else
        return vk_fail(error, "no --master file has an entity %s: name the master with --top",
                       master->top);
    for (size_t i = 0; i < master->parameters.count; i++)
        if (!check_parameter(master, master->parameters.words[i], error))
            return false;
    return true;
}

static bool verilate(const vk_master *master, int32_t clock_hz, const char *folder, vk_error *error)
{
    vk_arguments run = {0};
    vk_arguments_add_all(&run,
                         VK_LIST("verilator", "--cc", "--timing", VK_QUIET_VERILATOR, "--prefix",
                                 "Vtop", "--top-module", master->top, "--Mdir", "."));
    vk_master_add_parameters(master, clock_hz, &run);
    return vk_master_verilate(master, clock_hz, folder, &run, error);
}

static bool elaborate(vk_master *master, int32_t clock_hz, const char *folder, vk_error *error)
{
    if (verilate(master, clock_hz, folder, error))
        return true;
    if (strstr(error->text, "syntax error") && !master->plain_verilog) {
        vk_error second;
        master->plain_verilog = true;
        if (elaborate(master, clock_hz, folder, &second))
            return true;
        *error = strstr(second.text, "syntax error") ? *error : second;
        return false;
    }
    const char *missing = strstr(error->text, NOT_FOUND);
    vk_path name = vk_token_text(vk_token_first(missing ? missing + strlen(NOT_FOUND) : "", false));
    if (strcmp(name.text, "CLK_HZ") == 0 && master->has_clock_hz) {
        master->has_clock_hz = false;
        return elaborate(master, clock_hz, folder, error);
    }
    if (missing) {
        vk_error_set(error, "%s has no parameter %s for -G to set", master->top, name.text);
        return vk_master_locate(master, NULL, error);
    }
    if (strstr(error->text, "--top-module"))
        vk_error_set(error, "no --master file has a module %s: name the master with --top",
                     master->top);
    return false;
}

bool vk_master_read(vk_master *master, int32_t clock_hz, const char *cache, vk_error *error)
{
    char folder[VK_PATH_MAX] = "";
    vk_content header = {0};
    bool ok = vk_cache_scratch(cache, folder, error) &&
              vk_master_preprocess(master, folder, error) && find_top(master, error) &&
              elaborate(master, clock_hz, folder, error) &&
              vk_content_load(&header, folder, "Vtop.h", VK_MAX_SOURCE, error) &&
              read_ports(master, header.bytes, error);
    master->takes_only_rises = ok && !master->vhdl_top && vk_takes_only_rises(master->simulated);
    vk_cache_remove(folder);
    free(header.bytes);
    return ok;
}
