#include "ghdl/vhpidirect.h"

#include "base/file.h"
#include "base/text.h"
#include "cosim/parameters.h"
#include "cosim/simulation.h"

#include <string.h>
#include <vpi_user.h>

/* GHDL's mcode back end exports these. Without them, the run ends at the chips' last call. */
#pragma weak vpi_get_time
#pragma weak vpi_register_cb
#pragma weak vpi_free_object

typedef struct {
    char text[2 * VK_PATH_MAX];
} c_string;

/* VHDL's integer cannot count a long run's clocks, so what vk_i2c_chip_clocked.sv keeps is here. */
static struct {
    vk_steps edges, due;
    int told, answer;
} clocks[VK_MAX_CHIPS];

static c_string from_vhdl(const vk_vhdl_string *string)
{
    c_string copy;
    if ((size_t)string->bounds->length >= sizeof copy.text)
        vk_simulation_refuse(NULL, "a string is longer than the limit of 8191 bytes");
    vk_print(copy.text, sizeof copy.text, "%.*s", string->bounds->length,
             string->bounds->length ? string->characters : "");
    return copy;
}

/* From ":tb:lcd:" to "tb.lcd". */
static c_string dotted(const vk_vhdl_string *path)
{
    c_string given = from_vhdl(path), name = {""};
    char *rest = NULL;
    for (const char *part = strtok_r(given.text, ":", &rest); part;
         part = strtok_r(NULL, ":", &rest))
        vk_append(name.text, sizeof name.text, "%s%s", name.text[0] ? "." : "", part);
    return name;
}

static vk_steps latest;

static vk_steps latest_time(void)
{
    return latest;
}

/* It cannot wait for the end: a simulation that runs out of events jumps to time'high. */
static PLI_INT32 follow_time(p_cb_data call)
{
    s_vpi_time time = {.type = vpiSimTime};
    vpi_get_time(NULL, &time);
    vk_steps now = (vk_steps)time.high << 32 | time.low;
    latest = call && now < INT64_MAX ? now : latest;
    vpi_free_object(vpi_register_cb(&(s_cb_data){.reason = cbNextSimTime, .cb_rtn = follow_time}));
    return 0;
}

static vk_steps time_of(int32_t chip, int64_t now)
{
    return vk_simulation_chip(chip)->ports == VK_PORTS_CLOCKED ? clocks[chip].edges : (vk_steps)now;
}

int32_t vk_ghdl_open(const vk_vhdl_string *part, const vk_vhdl_string *path,
                     const vk_vhdl_string *ports, int64_t second)
{
    if (vpi_register_cb && !vk_simulation_chip(0)) {
        follow_time(NULL);
        vk_simulation_ask_time(latest_time);
    }
    int chip =
        vk_sv_open(from_vhdl(part).text, dotted(path).text, from_vhdl(ports).text, (double)second);
    clocks[chip].due = 1;
    return chip;
}

void vk_ghdl_text_setting(int32_t chip, const vk_vhdl_string *name, const vk_vhdl_string *value)
{
    vk_sv_text_setting(chip, from_vhdl(name).text, from_vhdl(value).text);
}

void vk_ghdl_real_setting(int32_t chip, const vk_vhdl_string *name, double value)
{
    vk_sv_real_setting(chip, from_vhdl(name).text, value);
}

void vk_ghdl_start(int32_t chip)
{
    vk_sv_start(chip, true);
}

int32_t vk_ghdl_pins(int32_t chip, int64_t now, int32_t pins)
{
    return vk_sv_pins(chip, (vk_steps)now, pins);
}

int32_t vk_ghdl_steps_to_wake(int32_t chip, int64_t now, int32_t pins)
{
    return vk_sv_steps_to_wake(chip, (vk_steps)now, pins);
}

int32_t vk_ghdl_clock(int32_t chip, int64_t now, int32_t pins)
{
    vk_steps edges = ++clocks[chip].edges;
    if (pins != clocks[chip].told || edges == clocks[chip].due) {
        clocks[chip].told = pins;
        clocks[chip].answer = vk_sv_clock(chip, edges, pins, (vk_steps)now);
        clocks[chip].due = edges + (vk_steps)(clocks[chip].answer >> VK_SV_DUE_SHIFT);
    }
    return clocks[chip].answer;
}

void vk_ghdl_refuse(int32_t chip, int64_t now, int32_t byte)
{
    vk_sv_refuse(chip, time_of(chip, now), byte);
}

void vk_ghdl_power(int32_t chip, int64_t now, int32_t on)
{
    vk_sv_power(chip, time_of(chip, now), on != 0);
    clocks[chip].due = clocks[chip].edges + 1;
}

static bool is_called(const char *path, const char *name)
{
    size_t spare = strlen(path) - strlen(name);
    return strlen(path) >= strlen(name) && vk_same_word(path + spare, name) &&
           (spare == 0 || path[spare - 1] == '.');
}

int32_t vk_ghdl_find(const vk_vhdl_string *name)
{
    c_string wanted = dotted(name);
    char known[VK_MESSAGE_MAX] = "";
    int found = 0, count = 0;
    for (int chip = 0; vk_simulation_chip(chip); chip++) {
        const char *path = vk_simulation_chip(chip)->config.name;
        vk_append(known, sizeof known, "%s%s", chip ? ", " : "", path);
        if (is_called(path, wanted.text) && count++ == 0)
            found = chip;
    }
    if (count != 1)
        vk_simulation_refuse(NULL, "%s is called \"%s\"; the chips are: %s",
                             count ? "more than one chip" : "no chip", wanted.text, known);
    return found;
}

int32_t vk_ghdl_lit(int32_t chip, int64_t now, int32_t seg, int32_t com)
{
    return vk_sv_lit(chip, time_of(chip, now), seg, com);
}

int32_t vk_ghdl_violations(int32_t chip, int64_t now)
{
    return vk_sv_violations(chip, time_of(chip, now));
}

void vk_ghdl_expect_text(int32_t chip, int64_t now, const vk_vhdl_string *expected)
{
    vk_sv_expect_text(chip, time_of(chip, now), from_vhdl(expected).text);
}

int32_t vk_ghdl_lit_pixels(int32_t chip, int64_t now)
{
    return (int32_t)strlen(vk_sv_lit_pixels(chip, time_of(chip, now)));
}

int32_t vk_ghdl_text(int32_t chip, int64_t now)
{
    return (int32_t)strlen(vk_sv_text(chip, time_of(chip, now)));
}

int32_t vk_ghdl_character(int32_t chip, int32_t index)
{
    return (unsigned char)vk_simulation_chip(chip)->text[index];
}
