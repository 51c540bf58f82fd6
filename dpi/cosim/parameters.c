#include "cosim/parameters.h"

#include "base/text.h"
#include "cosim/simulation.h"
#include "parts/findings.h"

#include <math.h>
#include <string.h>

static const double MIN_CLOCK_HZ = 1e3, MAX_CLOCK_HZ = 2e9;

/* By vk_ports. */
static const char *const port_lists[] = {"i2c", "i2c_split", "i2c_clocked", "3wire", "4wire"};

static void choose_part(vk_instance *chip, const char *name)
{
    vk_error error = {"name the part, as in \"vkl128\"; `vksim parts` lists them"};
    const vk_part *part = name[0] ? vk_part_find(name, &error) : NULL;
    if (!part)
        vk_simulation_refuse(chip, "PART: %s", error.text);
    if (!vk_part_has_glass(part))
        vk_simulation_refuse(chip, "PART: %s is for captures only: it cannot answer a host",
                             part->name);
    if (part->bus != (chip->ports < VK_PORTS_3WIRE ? VK_BUS_I2C : VK_BUS_3WIRE))
        vk_simulation_refuse(chip, "PART: the %s is not for this bus: use %s", part->title,
                             part->bus == VK_BUS_I2C ? "vk_i2c_chip" : "vk_3wire_chip");
    if (chip->ports == VK_PORTS_4WIRE && !part->has_rd)
        vk_simulation_refuse(chip, "PART: the %s has no /RD: use vk_3wire_chip", part->title);
    char path[VK_NAME_MAX];
    memcpy(path, chip->config.name, sizeof path);
    vk_config_init(&chip->config, part, path);
}

int vk_sv_open(const char *part, const char *path, const char *ports, double steps_per_second)
{
    /* Verilator's own name for what lies above the design. */
    int handle = vk_simulation_add(path + vk_prefix_length(path, VK_LIST("TOP.")));
    vk_instance *chip = vk_simulation_chip(handle);
    vk_error error;
    int found = VK_CHOOSE(ports, port_lists, "kind of module", &error);
    if (found < 0)
        vk_simulation_refuse(chip, "%s", error.text);
    chip->ports = (vk_ports)found;
    if (!vk_simulation_is_directed())
        choose_part(chip, part);
    if (!(steps_per_second > 1))
        vk_simulation_refuse(chip, "`timescale: time goes in steps of a second: give the testbench "
                                   "a line such as `timescale 1ns / 1ps");
    chip->ps_per_step = (uint64_t)llround(fmax(1, 1e12 / steps_per_second));
    chip->steps_per_ps = (uint64_t)llround(fmax(1, steps_per_second / 1e12));
    return handle;
}

/* Whether the text up to the next colon could be an id; otherwise it continues a reason. */
static bool begins_waiver(const char *text)
{
    text += strspn(text, " ");
    size_t length = strcspn(text, " ;:");
    return !text[0] || (length && text[length + strspn(text + length, " ")] == ':');
}

/* "t_LOW: the reason; f_SCL: the reason". */
static bool waive(vk_config *config, const char *list, vk_error *error)
{
    while (*(list += strspn(list, " ;"))) {
        const char *end = strchrnul(list, ';');
        while (*end && !begins_waiver(end + 1))
            end = strchrnul(end + 1, ';');
        char id[VK_NAME_MAX], reason[VK_MESSAGE_MAX];
        size_t id_length = strcspn(list, " ;:");
        const char *why = list + id_length + strspn(list + id_length, " :");
        if (!begins_waiver(list) || why >= end)
            return vk_fail(error, "\"%.*s\" needs the form \"t_LOW: the reason\"",
                           (int)(end - list), list);
        vk_print(id, sizeof id, "%.*s", (int)id_length, list);
        vk_print(reason, sizeof reason, "%.*s", (int)(end - why), why);
        if (!vk_config_waive(config, id, reason, error))
            return false;
        list = end;
    }
    return true;
}

static const vk_setting *setting_of(const char *parameter)
{
    const vk_setting *row = vk_settings;
    while (row->key && strcmp(row->parameter, parameter) != 0)
        row++;
    return row;
}

/* "" leaves a setting alone. */
void vk_sv_text_setting(int handle, const char *name, const char *value)
{
    vk_instance *chip = vk_simulation_chip(handle);
    vk_config *config = &chip->config;
    const char *key = setting_of(name)->key;
    vk_error error;
    if (!value[0] || vk_simulation_is_directed())
        return;
    if (!(strcmp(name, "WAIVE") == 0 ? waive(config, value, &error)
          : strcmp(name, "PANEL") == 0
              ? vk_panel_choose(&config->panel, value, config->part, &error)
              : vk_config_set(config, key ? key : name, value, &error)))
        vk_simulation_refuse(chip, "%s: %s", name, error.text);
}

static void set_clock(vk_instance *chip, double hz)
{
    if (!(hz >= MIN_CLOCK_HZ && hz <= MAX_CLOCK_HZ))
        vk_simulation_refuse(chip, "CLK_HZ: give the rate of clk_i in Hz, from 1000 to 2e9");
    uint64_t whole = (uint64_t)llround(hz), second = VK_SECONDS(1);
    chip->clock.hz = (double)whole;
    chip->clock.whole_hz = whole;
    chip->clock.period = second / whole;
    chip->clock.period_rest = second % whole;
    chip->clock.hears_itself = true;
}

/* 0 leaves a setting alone, but -1 does so where 0 is a value, and the supply is always given. */
void vk_sv_real_setting(int handle, const char *name, double value)
{
    vk_instance *chip = vk_simulation_chip(handle);
    if (strcmp(name, "CLK_HZ") == 0) {
        set_clock(chip, value);
        return;
    }
    vk_unit unit = setting_of(name)->unit;
    bool is_time = unit == VK_UNIT_NS;
    if (value == (is_time || strstr(name, "ADDRESS") ? -1 : 0) && strcmp(name, "VDD") != 0)
        return;
    if (unit == VK_UNIT_FARAD && value > 0 && value < 1e-3)
        vk_simulation_refuse(chip, "%s: this is in picofarads: write 100 for 100 pF", name);
    char text[64];
    vk_print(text, sizeof text, "%s%s", vk_show_number(value, is_time ? 3 : 6).text,
             unit == VK_UNIT_OHM ? "" : vk_unit_name(unit == VK_UNIT_FARAD ? VK_UNIT_PF : unit));
    vk_sv_text_setting(handle, name, strcmp(name, "POWERED") == 0 ? "yes" : text);
}

static void start_without_wakes(vk_instance *chip)
{
    vk_config *config = &chip->config;
    if (config->board.farads > 0 || (config->t_aa_given && config->t_aa > 0))
        vk_simulation_refuse(chip,
                             "%s: a delay needs Verilator's --timing, and a harness that calls "
                             "eval() at each nextTimeSlot(); without them, leave this parameter "
                             "out, or on I2C use vk_i2c_chip_clocked",
                             config->board.farads > 0 ? "BUS_PF" : "T_AA_NS");
    config->t_aa = 0;
    vk_simulation_start(chip);
    if (!config->t_aa_given)
        vk_model_finding(chip->model, 0, vk_finding_names[VK_FOUND_ANSWERS_AT_ONCE], VK_NOTE,
                         chip->ports == VK_PORTS_4WIRE
                             ? "Built without --timing, the chip answers as /RD falls, so a host "
                               "that samples DATA too early goes unnoticed."
                             : "Built without --timing, the chip answers as SCL falls, not t_AA "
                               "later, so a host that samples SDA too early goes unnoticed.");
}

static void note_counted_time(vk_instance *chip)
{
    char message[VK_MESSAGE_MAX];
    vk_print(message, sizeof message,
             "All times are counted in clocks of %s, which is CLK_HZ. Without --timing, nothing "
             "confirms that rate.",
             vk_show(chip->clock.hz, VK_UNIT_HZ).text);
    vk_model_finding(chip->model, 0, vk_finding_names[VK_FOUND_ASSUMPTION], VK_NOTE, message);
}

void vk_sv_start(int handle, unsigned char timed)
{
    vk_instance *chip = vk_simulation_enter(handle);
    chip->timed = timed;
    chip->told_at = chip->alarm = chip->answer.wake = VK_NEVER;
    if (!timed && chip->ports != VK_PORTS_CLOCKED && chip->ports != VK_PORTS_3WIRE)
        start_without_wakes(chip);
    else
        vk_simulation_start(chip);
    if (!timed && chip->ports == VK_PORTS_CLOCKED)
        note_counted_time(chip);
    vk_ending_leave();
}
