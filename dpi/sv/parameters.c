/* From a module's parameters to its model. */
#include "base/text.h"
#include "parts/findings.h"
#include "sv/simulation.h"

#include <math.h>
#include <string.h>

/* Those that are numbers, with the value that leaves the setting alone. */
static const struct {
    const char *parameter, *key, *unit;
    double unset;
} numbers[] = {
    {"VDD", "vdd", "V", (double)NAN}, {"RAM_SEED", "ram_seed", "", 0},
    {"HOST_V", "host", "V", 0},       {"BUS_PF", "capacitance", "pF", 0},
    {"PULLUP_OHMS", "pullup", "", 0}, {"SERIES_OHMS", "series", "", 0},
    {"VLCD_V", "vlcd", "V", 0},       {"VLCD_OHMS", "vlcd_resistor", "", 0},
    {"OSCIN_HZ", "oscin", "Hz", 0},   {"T_AA_NS", "t_aa", "ns", -1},
};

static _Noreturn void refuse(const vk_sv_chip *chip, const char *parameter, vk_error *error)
{
    vk_error_locate(error, parameter, 0);
    vk_simulation_refuse(chip, error);
}

vk_sv_chip *vk_sv_open(const char *part, const char *path, double units_per_second,
                       double steps_per_unit)
{
    /* Verilator's own name for what lies above the design. */
    static const char top[] = "TOP.";
    vk_sv_chip *chip =
        vk_simulation_add(part, strncmp(path, top, strlen(top)) ? path : path + strlen(top));
    chip->steps_per_unit = steps_per_unit;
    chip->ps_per_step = round(1e15 / units_per_second / steps_per_unit) / 1000;
    return chip;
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

void vk_sv_text_setting(vk_sv_chip *chip, const char *name, const char *value)
{
    vk_error error;
    if (!(strcmp(name, "WAIVE") == 0 ? waive(&chip->config, value, &error)
                                     : vk_config_set(&chip->config, name, value, &error)))
        refuse(chip, name, &error);
}

void vk_sv_real_setting(vk_sv_chip *chip, const char *name, double value)
{
    if (strcmp(name, "POWERED") == 0) {
        vk_sv_text_setting(chip, name, value != 0 ? "yes" : "no");
        return;
    }
    vk_error error;
    int found = VK_CHOOSE_BY(name, numbers, parameter, "parameter", &error);
    if (found < 0)
        refuse(chip, name, &error);
    if (value == numbers[found].unset)
        return;
    if (strcmp(name, "BUS_PF") == 0 && value > 0 && value < 1e-3) {
        vk_error_set(&error, "this is in picofarads: write 100 for 100 pF");
        refuse(chip, name, &error);
    }
    bool is_t_aa = strcmp(name, "T_AA_NS") == 0;
    char text[64];
    vk_print(text, sizeof text, "%s%s", vk_show_number(value, is_t_aa ? 3 : 6).text,
             numbers[found].unit);
    if (!vk_config_set(&chip->config, numbers[found].key, text, &error))
        refuse(chip, name, &error);
    chip->t_aa_given |= is_t_aa;
}

void vk_sv_panel(vk_sv_chip *chip, const char *panel, const char *source_file)
{
    const char *slash = strrchr(source_file, '/');
    char shipped[VK_PATH_MAX];
    vk_print(shipped, sizeof shipped, "%.*s../../panels",
             slash ? (int)(slash + 1 - source_file) : 0, source_file);
    vk_error error;
    if (panel[0] &&
        !vk_panel_choose(&chip->config.panel, panel, shipped, chip->config.part, &error))
        refuse(chip, "PANEL", &error);
}

static void start_without_wakes(vk_sv_chip *chip)
{
    vk_config *config = &chip->config;
    if (config->board.farads > 0 || (chip->t_aa_given && config->t_aa > 0)) {
        vk_error error = {"a delay needs Verilator's --timing, and a harness that calls eval() at "
                          "each nextTimeSlot(); without them, leave this parameter out"};
        refuse(chip, config->board.farads > 0 ? "BUS_PF" : "T_AA_NS", &error);
    }
    config->t_aa = 0;
    vk_simulation_start(chip);
    if (!chip->t_aa_given)
        vk_model_finding(chip->model, 0, vk_finding_names[VK_FOUND_ANSWERS_AT_ONCE], VK_NOTE,
                         "Built without --timing, the chip answers as SCL falls, not t_AA later, "
                         "so a host that samples SDA too early goes unnoticed.");
}

void vk_sv_start(vk_sv_chip *chip, unsigned char can_wake)
{
    chip->alarm = VK_NEVER;
    if (can_wake)
        vk_simulation_start(chip);
    else
        start_without_wakes(chip);
}
