#include "parts/parts.h"

#include "base/text.h"
#include "parts/tables.h"

#include <string.h>

static const vk_limit_row panel_limits[] = {
    LIMIT(VK_LCD_BIAS, NONE, NONE, "the panel", .basis = VK_BASIS_PANEL),
    LIMIT(VK_LCD_DUTY, NONE, NONE, "the panel", .basis = VK_BASIS_PANEL),
    LIMIT(VK_LCD_ON_RMS, NONE, NONE, "the panel", .basis = VK_BASIS_PANEL),
    LIMIT(VK_LCD_OFF_RMS, NONE, NONE, "the panel", .basis = VK_BASIS_PANEL),
    LIMIT(VK_LCD_DC, NONE, 0.05, "a usual limit for LCD glass", ASSUMED),
    END,
};

const vk_part *vk_part_find(const char *name, vk_error *error)
{
    for (size_t i = 0; i < vk_sibling_count; i++)
        if (vk_same_word(name, vk_siblings[i].name))
            return vk_fail_null(
                error,
                "the pin-out of the %s is not known: take the part %s, and state which "
                "SEGs are bonded with segs",
                vk_siblings[i].name, vk_siblings[i].start_from);
    int index = vk_choose(name, &vk_parts[0].name, vk_part_count, sizeof *vk_parts, "part", error);
    return index < 0 ? NULL : &vk_parts[index];
}

static double at_supply(const vk_limit_row *row, double value, double vdd)
{
    return row->times_vdd ? round(value * vdd * 1e6) / 1e6 : value;
}

/* The last that holds. */
static const vk_limit_row *find_row(const vk_limit_row *rows, vk_check_id id, double vdd)
{
    const vk_limit_row *found = NULL;
    for (; rows && rows->section; rows++)
        if (rows->id == id && vdd >= rows->from_vdd)
            found = rows;
    return found;
}

vk_limit vk_part_limit(const vk_part *part, vk_check_id id, double vdd)
{
    const vk_limit_row *row = vk_part_has_glass(part) ? find_row(panel_limits, id, vdd) : NULL;
    const char *document = NULL;
    for (size_t table = VK_COUNT(part->limits); !row && table-- > 0;) {
        row = find_row(part->limits[table].rows, id, vdd);
        document = part->limits[table].document;
    }
    if (!row)
        return (vk_limit){.min = NONE, .max = NONE};
    vk_limit limit = {true, at_supply(row, row->min, vdd), at_supply(row, row->max, vdd),
                      row->basis, ""};
    if (document)
        vk_print(limit.source, sizeof limit.source, "%s %s%s", document, row->section,
                 strcmp(document, part->datasheet) == 0 ? "" : ", borrowed");
    else
        vk_print(limit.source, sizeof limit.source, "%s", row->section);
    return limit;
}

int vk_part_find_check(const vk_part *part, const char *name, vk_error *error)
{
    const char *names[VK_CHECK_COUNT];
    for (vk_check_id id = 0; id < VK_CHECK_COUNT; id++)
        names[id] = vk_part_limit(part, id, 0).applies ? vk_checks[id].name : NULL;
    return VK_CHOOSE(name, names, vk_label_of("%s check", part->title).text, error);
}

vk_time vk_part_answer_time(const vk_part *part, double vdd)
{
    /* Holtek gives none for /RD. These are the TM1621's, from its AC table. */
    if (part->has_rd)
        return vdd < VK_SECOND_COLUMN_VDD ? VK_US(2) : VK_US(1);
    return part->bus == VK_BUS_I2C ? VK_NS(vk_part_limit(part, VK_T_AA, vdd).max) : 0;
}

bool vk_part_has_datasheet(const vk_part *part)
{
    return !strstr(part->datasheet, ", borrowed");
}

vk_segs vk_part_segs(const vk_part *part)
{
    vk_segs segs = {0};
    if (part->segs)
        vk_segs_parse(part->segs, &segs, &(vk_error){""});
    return segs;
}

const vk_ram_map *vk_part_ram(const vk_part *part, int duty)
{
    const vk_ram_map *map = part->ram;
    while (map->duty && map->duty != duty)
        map++;
    return map;
}

int vk_part_max_duty(const vk_part *part)
{
    return part->duties ? 31 - __builtin_clz(part->duties) : 0;
}

const char *vk_basis_name(vk_basis basis)
{
    static const char *const names[] = {"datasheet", "typical", "assumed", "panel"};
    return names[basis];
}
