#include "capture/csv/csv_volts.h"

#include "capture/csv/csv_label.h"
#include "capture/reading/number.h"

#include <string.h>

/* Whole numbers beyond this, with no unit, are a bus's values or a count. */
enum { MOST_WHOLE_VOLTS = 12 };

/* How the numbers in a column go. */
typedef struct {
    uint32_t ones, others, rises, falls;
    bool begun, fractions, large, spelt_out;
    double last;
} tally;

static vk_span without_brackets(vk_span cell)
{
    bool bracketed = cell.size >= 2 && strchr("([", *cell.text);
    return bracketed ? (vk_span){cell.text + 1, cell.size - 2} : cell;
}

static double scale_of(vk_span unit)
{
    static const struct {
        const char *name;
        double scale;
    } units[] = {{"V", 1},     {"Volt", 1},     {"Volts", 1},        {"V DC", 1},
                 {"В", 1},     {"mV", 1e-3},    {"millivolt", 1e-3}, {"millivolts", 1e-3},
                 {"мВ", 1e-3}, {"mV DC", 1e-3}, {"uV", 1e-6},        {"µV", 1e-6},
                 {"μV", 1e-6}, {"kV", 1e3}};
    for (size_t i = 0; i < VK_COUNT(units); i++)
        if (vk_span_is(without_brackets(unit), units[i].name))
            return units[i].scale;
    return 0;
}

bool vk_cell_is_volt_unit(vk_span cell)
{
    return scale_of(cell) > 0;
}

/* "CH 1 (V)", "CH1[mV]", "CH1/mV" or "CH1_mV". */
static void split_label(vk_csv_column *column, vk_span label)
{
    column->name = label;
    for (size_t at = label.size; at-- > 1;) {
        bool bracket = strchr("([", label.text[at]);
        vk_span unit = {label.text + at + !bracket, label.size - at - !bracket};
        bool other = bracket && vk_span_is_any(without_brackets(unit), VK_LIST("A", "mA", "?V"));
        if (other ||
            ((bracket || (strchr("/_ ", label.text[at]) && unit.size > 1)) && scale_of(unit) > 0)) {
            column->unit = unit;
            column->name.size = at;
        }
    }
    while (column->name.size > 0 && label.text[column->name.size - 1] == ' ')
        column->name.size--;
}

void vk_csv_column_label(vk_csv_column *column, vk_span label, vk_span unit)
{
    bool says_nothing = vk_span_is(unit, "value") || vk_span_is(unit, "-");
    *column = (vk_csv_column){.name = {"", 0}, .unit = says_nothing ? (vk_span){"", 0} : unit};
    if (scale_of(label) > 0)
        column->unit = label;
    else
        split_label(column, label);
    column->scale = column->unit.size ? scale_of(column->unit) : 1;
}

bool vk_cell_read_volts(vk_span cell, double *value)
{
    if (vk_number_read(cell, value))
        return true;
    bool negative = cell.size > 0 && *cell.text == '-';
    size_t sign = negative || (cell.size > 0 && *cell.text == '+');
    vk_span word = {cell.text + sign, cell.size - sign};
    *value = negative ? -(double)INFINITY : (double)INFINITY;
    return vk_span_is_any(word, VK_LIST("∞", "inf", "infinity"));
}

static void count_cell(tally *t, vk_span cell)
{
    double value = cell.size == 1 ? *cell.text - '0' : 0;
    if (cell.size == 1 ? value < 0 || value > 9 : !vk_number_read(cell, &value))
        return;
    t->ones += fabs(value) == 1;
    t->others += fabs(value) != 1 && value != 0;
    t->fractions |= value != floor(value);
    t->large |= fabs(value) > MOST_WHOLE_VOLTS;
    t->spelt_out |= cell.size > 1;
    t->rises += t->begun && value > t->last;
    t->falls += t->begun && value < t->last;
    t->begun = true;
    t->last = value;
}

static bool is_time(const vk_csv_column *column, const tally *t, bool may_lead)
{
    vk_time_label label = vk_time_label_of(column->name);
    if (vk_cell_is_volt_unit(column->unit))
        return false;
    return label.certain || label.says_time ||
           vk_time_label_of(column->unit).scale == VK_SCALE_SECONDS ||
           (may_lead && t->rises > 4 * t->falls);
}

/* A channel that stays at 0 V shows what it is only by its unit or its decimals. */
static vk_column_kind kind_of(const vk_csv_column *column, const tally *t, bool may_lead,
                              bool beside_volts)
{
    bool in_volts = vk_cell_is_volt_unit(column->unit);
    if (t->others == 0 && t->ones == 0 && beside_volts && !may_lead && (in_volts || t->spelt_out))
        return VK_COLUMN_VOLTS;
    if (t->others <= t->ones)
        return VK_COLUMN_LEVELS;
    return !is_time(column, t, may_lead) && (in_volts || t->fractions || !t->large)
               ? VK_COLUMN_VOLTS
               : VK_COLUMN_OTHER;
}

bool vk_csv_columns_survey(vk_csv_column *columns, size_t count, const vk_lines *lines,
                           char separator)
{
    tally tallies[VK_CAPTURE_MAX_COLUMNS] = {0};
    vk_row row;
    for (const char *at = lines->at; at < lines->end;) {
        at = vk_csv_split(at, separator, &row);
        for (size_t column = 0; column < count && column < row.filled; column++)
            count_cell(&tallies[column], row.cells[column]);
    }
    bool any = false;
    for (int pass = 0; pass < 2; pass++) {
        for (size_t column = 0; column < count; column++) {
            bool after_index = column == 1 && !tallies->fractions && tallies[1].falls == 0 &&
                               tallies[1].rises == tallies->rises;
            columns[column].kind =
                kind_of(&columns[column], &tallies[column], column == 0 || after_index, any);
            any |= columns[column].kind == VK_COLUMN_VOLTS;
        }
    }
    return any;
}
