#include "config/panel_figures.h"

#include "base/text.h"

#include <string.h>

enum { VALUE_MAX = 128 };

/* A single figure stands for a window this far to either side. */
static const double TOLERANCE = 0.1;

void vk_list_ratios(unsigned offered, char *text, size_t size)
{
    text[0] = '\0';
    for (int n = 1; n <= VK_MAX_COM; n++)
        if (offered >> n & 1)
            vk_append(text, size, "%s1/%d", text[0] ? ", " : "", n);
}

bool vk_parse_ratio(const char *text, const vk_part *part, unsigned offered, const char *what,
                    int *n, vk_error *error)
{
    int64_t number = 1;
    if (strcasecmp(text, "static") != 0 &&
        !vk_parse_integer(strncmp(text, "1/", 2) == 0 ? text + 2 : text, 1, 31, &number, error))
        return vk_fail(error, "%s is no %s: write it like 1/3, or 3", text, what);
    char list[128];
    vk_list_ratios(offered, list, sizeof list);
    *n = (int)number;
    return offered >> *n & 1 ||
           vk_fail(error, "the %s has no 1/%d %s, only %s", part->title, *n, what, list);
}

static bool read_positive(const char *value, vk_unit unit, double *result, vk_error *error)
{
    double most = unit == VK_UNIT_V ? 50 : 1e5, figure;
    if (!vk_parse_quantity(value, unit, &figure, error))
        return false;
    if (!(figure > 0 && figure <= most))
        return vk_fail(error, "%s must be above 0 and at most %s", value, vk_show(most, unit).text);
    *result = figure;
    return true;
}

/* "3.0V..3.6V", also with a dash, a tilde or "to"; or one figure. */
static bool read_range(const char *value, vk_unit unit, double *min, double *max, vk_error *error)
{
    static const char *const marks[] = {"...", "..", "…", "–", "—", "~", "to", "-"};
    for (size_t i = 0; i < VK_COUNT(marks); i++) {
        const char *mark = strcasestr(value, marks[i]);
        if (!mark || mark == value)
            continue;
        char low[VALUE_MAX];
        vk_print(low, sizeof low, "%.*s", (int)(mark - value), value);
        const char *high = mark + strlen(marks[i]);
        if (!*high)
            return vk_fail(error, "the range %s has no upper end", value);
        return read_positive(low, unit, min, error) && read_positive(high, unit, max, error) &&
               (*min <= *max || vk_fail(error, "the range %s must begin at its lower end", value));
    }
    double middle;
    if (!read_positive(value, unit, &middle, error))
        return false;
    *min = middle * (1 - TOLERANCE);
    *max = middle * (1 + TOLERANCE);
    return true;
}

bool vk_parse_pixel_farads(const char *value, double *farads, vk_error *error)
{
    double figure;
    if (!vk_parse_quantity(value, VK_UNIT_FARAD, &figure, error))
        return false;
    if (figure != 0 && !(figure >= 0.999e-14 && figure <= 1.001e-7))
        return vk_fail(error,
                       "%s is no pixel's capacitance: vksim takes 0.01 pF to 100 nF, and a segment "
                       "has about 20 pF to 500 pF",
                       value);
    *farads = figure;
    return true;
}

bool vk_parse_track_ohms(const char *value, double *ohms, vk_error *error)
{
    double figure;
    if (!vk_parse_quantity(value, VK_UNIT_OHM, &figure, error))
        return false;
    if (!(figure >= 0 && figure <= 1e6))
        return vk_fail(error, "%s is no track's resistance: vksim takes 0 to 1 MΩ", value);
    *ohms = figure;
    return true;
}

static bool read_tolerance(const char *value, double *part, vk_error *error)
{
    char number[VALUE_MAX];
    double percent;
    value += vk_prefix_length(value, VK_LIST("±"));
    size_t length = strcspn(value, "%");
    vk_print(number, sizeof number, "%.*s", (int)length, value);
    if (strcmp(value + length, "%") != 0 ||
        !vk_parse_quantity(number, VK_UNIT_NONE, &percent, error) ||
        !(percent > 0 && percent <= 50))
        return vk_fail(
            error, "levels is a part of Vop, above 0%% and up to 50%%, as in 3%%: not %s", value);
    *part = percent / 100;
    return true;
}

static bool on_is_above_threshold(const vk_panel *panel, vk_error *error)
{
    return panel->v_on == 0 || panel->v_threshold <= panel->v_on ||
           vk_fail(error, "the threshold, %s, is above the on voltage, %s: are they swapped?",
                   vk_show(panel->v_threshold, VK_UNIT_V).text,
                   vk_show(panel->v_on, VK_UNIT_V).text);
}

bool vk_panel_set(vk_panel *panel, const vk_part *part, const char *key, const char *value,
                  vk_error *error)
{
    static const char *const keys[] = {VK_PANEL_FIGURES};
    enum { DUTY, BIAS, VOP, ON, THRESHOLD, DC, FRAME, BLINK, CAPACITANCE, TRACK, LEVELS };
    if (!vk_part_has_glass(part))
        return vk_fail(error, "%s has no display, so it takes no panel", part->name);
    int found = VK_CHOOSE(key, keys, "panel figure", error);
    if (found < 0)
        return false;
    if (!value[0])
        return vk_fail(error, "%s needs a value", keys[found]);
    if (strlen(value) >= VALUE_MAX)
        return vk_fail(error, "the value of %s is over %d bytes long", keys[found], VALUE_MAX - 1);
    switch (found) {
    case DUTY:
        return vk_parse_ratio(value, part, part->duties, "duty", &panel->duty, error);
    case BIAS:
        return vk_parse_ratio(value, part, part->biases, "bias", &panel->bias, error);
    case VOP:
        return read_range(value, VK_UNIT_V, &panel->vop_min, &panel->vop_max, error);
    case ON:
    case THRESHOLD:
        return read_positive(value, VK_UNIT_V, found == ON ? &panel->v_on : &panel->v_threshold,
                             error) &&
               on_is_above_threshold(panel, error);
    case DC:
        return read_positive(value, VK_UNIT_V, &panel->dc_max, error);
    case CAPACITANCE:
        return vk_parse_pixel_farads(value, &panel->farads, error);
    case TRACK:
        return vk_parse_track_ohms(value, &panel->track_ohms, error);
    case LEVELS:
        return read_tolerance(value, &panel->level_tolerance, error);
    case FRAME:
        return read_range(value, VK_UNIT_HZ, &panel->frame_min_hz, &panel->frame_max_hz, error);
    default:
        return read_range(value, VK_UNIT_HZ, &panel->blink_min_hz, &panel->blink_max_hz, error);
    }
}
