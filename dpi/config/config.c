#include "config/config.h"

#include "base/text.h"
#include "config/panel_figures.h"
#include "parts/findings.h"

#include <stdlib.h>
#include <string.h>

static bool set_quantity(vk_config *config, const vk_setting *row, const char *value,
                         vk_error *error)
{
    double quantity;
    if (!vk_parse_quantity(value, row->unit, &quantity, error))
        return false;
    if (quantity < row->min || quantity > row->max)
        return vk_fail(error, "%s %s is outside what vksim models: %s to %s", row->key, value,
                       vk_show(row->min, row->unit).text, vk_show(row->max, row->unit).text);
    memcpy((char *)config + row->offset, &quantity, sizeof quantity);
    return true;
}

static bool set_vdd(vk_config *config, const vk_setting *row, const char *value, vk_error *error)
{
    if (!set_quantity(config, row, value, error))
        return false;
    if (!config->t_aa_given)
        config->t_aa = vk_part_answer_time(config->part, config->vdd);
    return true;
}

static bool set_oscillator(vk_config *config, const vk_setting *row, const char *value,
                           vk_error *error)
{
    static const char *const corners[] = {"typical", "slow", "fast"};
    size_t length = strlen(value);
    if (length < 2 || value[length - 1] != '%') {
        int corner = VK_CHOOSE(value, corners, "oscillator corner", error);
        if (corner < 0)
            return false;
        config->corner = (vk_corner)corner;
        return true;
    }
    char number[64];
    double percent;
    bool slower = value[0] == '-';
    vk_print(number, sizeof number, "%.*s", (int)length - 1 - slower, value + slower);
    if (!vk_parse_quantity(number, VK_UNIT_NONE, &percent, error))
        return false;
    if (percent > (slower ? 60 : 200))
        return vk_fail(error, "%s %s is outside what vksim models: -60%% to +200%%", row->key,
                       value);
    config->oscillator_scale = 1 + (slower ? -percent : percent) / 100;
    return true;
}

static bool set_t_aa(vk_config *config, const vk_setting *row, const char *value, vk_error *error)
{
    vk_time time;
    if (!vk_parse_time(value, &time, error))
        return false;
    if (time > VK_US(5))
        return vk_fail(error, "%s %s is outside what vksim models: 0 to 5 µs", row->key, value);
    config->t_aa = time;
    config->t_aa_given = true;
    return true;
}

static bool set_ram_seed(vk_config *config, const vk_setting *row, const char *value,
                         vk_error *error)
{
    (void)row;
    int64_t seed;
    if (!vk_parse_integer(value, 0, INT64_MAX, &seed, error))
        return false;
    config->ram_seed = (uint64_t)seed;
    return true;
}

bool vk_parse_switch(const char *text, bool *on, vk_error *error)
{
    static const char *const words[] = {"no", "yes", "off", "on", "false", "true", "0", "1"};
    int found = VK_CHOOSE(text, words, "answer", error);
    *on = found < 0 ? *on : found % 2;
    return found >= 0;
}

static bool set_powered(vk_config *config, const vk_setting *row, const char *value,
                        vk_error *error)
{
    bool powered = !config->power_on_known, valid = vk_parse_switch(value, &powered, error);
    (void)row;
    config->power_on_known = !powered;
    return valid;
}

static bool set_drive(vk_config *config, const vk_setting *row, const char *value, vk_error *error)
{
    static const char *const corners[] = {"weak", "typical"};
    int corner = VK_CHOOSE(value, corners, row->key, error);
    config->drive = corner < 0 ? config->drive : (vk_drive_corner)corner;
    return corner >= 0;
}

static bool has_glass(const vk_config *config, const vk_setting *row, vk_error *error)
{
    return vk_part_has_glass(config->part) ||
           vk_fail(error, "%s has no display, so it takes no %s", config->part->name, row->key);
}

static bool set_load(vk_config *config, const vk_setting *row, const char *value, vk_error *error)
{
    return has_glass(config, row, error) &&
           (row->unit == VK_UNIT_FARAD
                ? vk_parse_pixel_farads(value, &config->board.glass_farads, error)
                : vk_parse_track_ohms(value, &config->board.track_ohms, error));
}

/* A package may bond any SEG that the die's RAM reaches at its least duty. */
static bool set_segs(vk_config *config, const vk_setting *row, const char *value, vk_error *error)
{
    const vk_part *part = config->part;
    vk_segs segs;
    if (!has_glass(config, row, error) || !vk_segs_parse(value, &segs, error))
        return false;
    int duty = __builtin_ctz(part->duties);
    const vk_ram_map *ram = vk_part_ram(part, duty);
    int end = ram->first_seg + (int)(ram->stored ? ram->stored : ram->nibbles) / ((duty + 3) / 4);
    if (end < VK_MAX_SEG && vk_segs_next(segs, end) < VK_MAX_SEG)
        return vk_fail(error, "the %s has RAM only up to SEG%d, not for SEG%d", part->title,
                       end - 1, vk_segs_next(segs, end));
    config->segs = config->panel.pins = segs;
    return true;
}

/* In hex, as a vector's other addresses are; or in decimal, as a parameter may come. */
static bool set_address(vk_config *config, const vk_setting *row, const char *value,
                        vk_error *error)
{
    const vk_part *part = config->part;
    if (!part->has_sa0)
        return vk_fail(error, "the %s has no pin that sets its %s", part->title, row->key);
    for (int base = 16; base >= 10; base -= 6) {
        char *end;
        long number = strtol(value, &end, base);
        bool whole = end > value && (!*end || (base == 16 && strcasecmp(end, "h") == 0));
        if (whole && ((number & ~1L) == 0 || (number & ~1L) == part->address)) {
            config->address = part->address | (int)(number & 1);
            return true;
        }
    }
    return vk_fail(error, "address is SA0's level, 0 or 1, or what it gives: 0x%02X or 0x%02X",
                   (unsigned)part->address, (unsigned)part->address + 1);
}

static bool set_subaddress(vk_config *config, const vk_setting *row, const char *value,
                           vk_error *error)
{
    int64_t number;
    if (!config->part->subaddresses)
        return vk_fail(error, "the %s has no %s", config->part->title, row->key);
    if (!vk_parse_integer(value, 0, config->part->subaddresses - 1, &number, error))
        return false;
    config->subaddress = (int)number;
    return true;
}

#define QUANTITY(member, low, high)                                                                \
    .set = set_quantity, .offset = offsetof(vk_config, member), .min = (low), .max = (high)

const vk_setting vk_settings[] = {
    {"vdd", "VDD", VK_UNIT_V, 2, 6, "the chip's supply (3.3V)", .set = set_vdd,
     .offset = offsetof(vk_config, vdd), .min = 1, .max = 12},
    {"host", "HOST_V", VK_UNIT_V, 2, 6, "the host's high level", QUANTITY(board.host_v, 0.5, 12)},
    {"pullup", "PULLUP_OHMS", VK_UNIT_OHM, 470, 47e3, "each line's pull-up",
     QUANTITY(board.pullup_ohms, 100, 1e6)},
    {"capacitance", "BUS_PF", VK_UNIT_FARAD, 10e-12, 1e-9, "each line's, as in 100pF",
     QUANTITY(board.farads, 0, 100e-9)},
    {"series", "SERIES_OHMS", VK_UNIT_OHM, 10, 10e3, "the resistor in each line",
     QUANTITY(board.series_ohms, 0, 100e3)},
    {"vlcd", "VLCD_V", VK_UNIT_V, 1, 3, "VLCD, if it has a supply of its own",
     QUANTITY(board.vlcd_v, 0, 12)},
    {"vlcd_resistor", "VLCD_OHMS", VK_UNIT_OHM, 1e3, 1e6, "the resistor at VLCD",
     QUANTITY(board.vlcd_ohms, 0, 10e6)},
    {"oscin", "OSCIN_HZ", VK_UNIT_HZ, 10e3, 1e5, "the clock at OSCIN",
     QUANTITY(board.oscin_hz, 0, 1e6)},
    {"glass_capacitance", "GLASS_PF", VK_UNIT_FARAD, 10e-12, 10e-9,
     "each pixel's, in place of the panel's", .set = set_load},
    {"track", "TRACK_OHMS", VK_UNIT_OHM, 1e3, 1e6, "each lead's resistance, likewise",
     .set = set_load},
    {"drive", "DRIVE", .help = "the LCD outputs: weak (the default) or typical", .set = set_drive},
    {"segs", "SEGS", .help = "the SEGs that are bonded, as in '0..5 13..24'", .set = set_segs},
    {"address", "ADDRESS", .help = "the level of the SA0 pin", .set = set_address},
    {"subaddress", "SUBADDRESS", .help = "what the pins A2 to A0 say", .set = set_subaddress},
    {"oscillator", "OSCILLATOR", .set = set_oscillator},
    {"t_aa", "T_AA_NS", VK_UNIT_NS, 100, 3000, .set = set_t_aa},
    {"ram_seed", "RAM_SEED", .set = set_ram_seed},
    {"powered", "POWERED", .set = set_powered},
    {0},
};

void vk_config_init(vk_config *config, const vk_part *part, const char *name)
{
    memset(config, 0, sizeof *config);
    config->part = part;
    vk_print(config->name, sizeof config->name, "%s", name);
    vk_make_printable(config->name);
    config->vdd = 3.3;
    config->segs = vk_part_segs(part);
    config->address = part->address;
    config->board.glass_farads = config->board.track_ohms = -1;
    config->oscillator_scale = 1;
    config->power_on_known = true;
    config->t_aa = vk_part_answer_time(part, config->vdd);
}

bool vk_config_set(vk_config *config, const char *key, const char *value, vk_error *error)
{
    int index = VK_CHOOSE_BY(key, vk_settings, key, "setting", error);
    return index >= 0 && vk_settings[index].set(config, &vk_settings[index], value, error);
}

const char *vk_config_find_id(const vk_part *part, const char *id, vk_error *error)
{
    const char *names[VK_CHECK_COUNT + VK_FINDING_COUNT];
    for (vk_check_id check = 0; check < VK_CHECK_COUNT; check++)
        names[check] = vk_part_limit(part, check, 0).applies ? vk_checks[check].name : NULL;
    memcpy(names + VK_CHECK_COUNT, vk_finding_names, sizeof vk_finding_names);
    int index = VK_CHOOSE(id, names, vk_label_of("%s check or finding", part->title).text, error);
    return index < 0 ? NULL : names[index];
}

bool vk_config_waive(vk_config *config, const char *id, const char *reason, vk_error *error)
{
    const char *name = vk_config_find_id(config->part, id, error);
    if (!name)
        return false;
    if (reason[strspn(reason, " \t")] == '\0')
        return vk_fail(error, "the waiver of %s needs a reason", name);
    if (config->waiver_count == VK_MAX_WAIVERS)
        return vk_fail(error, "a chip can have at most %d waivers", VK_MAX_WAIVERS);
    vk_waiver *waiver = &config->waivers[config->waiver_count++];
    vk_print(waiver->id, sizeof waiver->id, "%s", name);
    vk_print(waiver->reason, sizeof waiver->reason, "%s", reason);
    vk_make_printable(waiver->reason);
    return true;
}

bool vk_config_check(const vk_config *config, vk_error *error)
{
    const vk_board *board = &config->board;
    const vk_part *part = config->part;
    if (part->bus == VK_BUS_I2C && board->farads > 0 && board->pullup_ohms == 0)
        return vk_fail(error, "an I2C bus with a capacitance needs its pullup too");
    if (board->vlcd_v > 0 && board->vlcd_ohms > 0)
        return vk_fail(error, "give vlcd or vlcd_resistor, not both");
    if (board->vlcd_ohms > 0 && part->vlcd_ohms == 0 && vk_part_has_glass(part))
        return vk_fail(error,
                       "the %s's inner resistance is not known: give vlcd, the voltage, in "
                       "place of vlcd_resistor",
                       part->title);
    if (part->vlcd_is_floor && board->vlcd_v > config->vdd - 0.1)
        return vk_fail(error, "the %s drives the glass with VDD - VLCD, so vlcd must be under vdd",
                       part->title);
    if (!part->vlcd_is_floor && board->vlcd_v > 0 && board->vlcd_v < 0.1)
        return vk_fail(error, "vlcd is under 0.1 V, which drives nothing");
    if (board->oscin_hz > 0 && !part->oscin_dividers)
        return vk_fail(error, "the %s has no OSCIN pin", part->title);
    if (board->oscin_hz > 0 && board->oscin_hz < 1000)
        return vk_fail(error, "oscin must be 0, for a grounded pin, or at least 1 kHz");
    for (size_t i = 0; i < config->panel.shape_count; i++)
        if (!vk_segs_has(config->segs, config->panel.shapes[i].seg))
            return vk_fail(error, "the panel uses SEG%d, which is not among the segs",
                           config->panel.shapes[i].seg);
    if (!(config->sample_hz >= 0 && config->sample_hz <= 1e12) ||
        (config->sample_hz > 0 && config->sample_hz < 1))
        return vk_fail(error, "the sample rate must be from 1 Hz to 1000 GHz");
    return true;
}
