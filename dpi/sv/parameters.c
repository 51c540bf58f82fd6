/* From a module's parameters to its model. */
#include "base/text.h"
#include "parts/findings.h"
#include "sv/simulation.h"

#include <math.h>
#include <string.h>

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

static const vk_setting *setting_of(const char *parameter)
{
    const vk_setting *row = vk_settings;
    while (row->key && strcmp(row->parameter, parameter) != 0)
        row++;
    return row;
}

void vk_sv_text_setting(vk_sv_chip *chip, const char *name, const char *value)
{
    vk_config *config = &chip->config;
    const char *key = setting_of(name)->key;
    vk_error error;
    if (!(strcmp(name, "WAIVE") == 0 ? waive(config, value, &error)
          : strcmp(name, "PANEL") == 0
              ? !*value || vk_panel_choose(&config->panel, value, config->part, &error)
              : vk_config_set(config, key ? key : name, value, &error)))
        refuse(chip, name, &error);
}

/* 0 leaves a setting alone, but -1 does so for a time, and the supply is always given. */
void vk_sv_real_setting(vk_sv_chip *chip, const char *name, double value)
{
    vk_unit unit = setting_of(name)->unit;
    bool is_time = unit == VK_UNIT_NS;
    if (value == (is_time ? -1 : 0) && strcmp(name, "VDD") != 0)
        return;
    if (unit == VK_UNIT_FARAD && value > 0 && value < 1e-3)
        refuse(chip, name, &(vk_error){"this is in picofarads: write 100 for 100 pF"});
    char text[64];
    vk_print(text, sizeof text, "%s%s", vk_show_number(value, is_time ? 3 : 6).text,
             unit == VK_UNIT_OHM ? "" : vk_unit_name(unit == VK_UNIT_FARAD ? VK_UNIT_PF : unit));
    vk_sv_text_setting(chip, name, strcmp(name, "POWERED") == 0 ? "yes" : text);
    chip->t_aa_given |= is_time;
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
