#include "base/units.h"

#include "base/encoding.h"
#include "base/text.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* digits × 10^exponent, kept apart so that a time converts to picoseconds exactly. */
typedef struct {
    int64_t digits;
    int exponent;
} decimal;

typedef struct {
    const char *text;
    vk_unit unit;
    int exponent;
} suffix;

/* Letter case means nothing, since whole files come in upper case. That is safe because nobody
 * means megaseconds, millihertz or milliohms here. Times are in ns and currents in mA. */
static const suffix suffixes[] = {
    {"s", VK_UNIT_NS, 9},      {"ms", VK_UNIT_NS, 6},      {"us", VK_UNIT_NS, 3},
    {"ns", VK_UNIT_NS, 0},     {"ps", VK_UNIT_NS, -3},     {"", VK_UNIT_HZ, 0},
    {"hz", VK_UNIT_HZ, 0},     {"k", VK_UNIT_HZ, 3},       {"khz", VK_UNIT_HZ, 3},
    {"m", VK_UNIT_HZ, 6},      {"mhz", VK_UNIT_HZ, 6},     {"g", VK_UNIT_HZ, 9},
    {"ghz", VK_UNIT_HZ, 9},    {"", VK_UNIT_V, 0},         {"v", VK_UNIT_V, 0},
    {"mv", VK_UNIT_V, -3},     {"ma", VK_UNIT_MA, 0},      {"ua", VK_UNIT_MA, -3},
    {"", VK_UNIT_OHM, 0},      {"r", VK_UNIT_OHM, 0},      {"ohm", VK_UNIT_OHM, 0},
    {"ohms", VK_UNIT_OHM, 0},  {"k", VK_UNIT_OHM, 3},      {"kohm", VK_UNIT_OHM, 3},
    {"kohms", VK_UNIT_OHM, 3}, {"m", VK_UNIT_OHM, 6},      {"mohm", VK_UNIT_OHM, 6},
    {"p", VK_UNIT_FARAD, -12}, {"pf", VK_UNIT_FARAD, -12}, {"n", VK_UNIT_FARAD, -9},
    {"nf", VK_UNIT_FARAD, -9}, {"uf", VK_UNIT_FARAD, -6},  {"", VK_UNIT_NONE, 0},
};

static const char *const examples[] = {
    [VK_UNIT_NONE] = "a number",
    [VK_UNIT_NS] = "a time, such as 1300ns, 2.5us or 50ms",
    [VK_UNIT_HZ] = "a frequency, such as 400kHz or 12MHz",
    [VK_UNIT_V] = "a voltage, such as 3.3V or 50mV",
    [VK_UNIT_MA] = "a current, such as 3mA",
    [VK_UNIT_OHM] = "a resistance, such as 100 or 4.7k",
    [VK_UNIT_FARAD] = "a capacitance, such as 100pF",
};

const char *vk_unit_name(vk_unit unit)
{
    static const char *const names[] = {"", "ns", "Hz", "V", "mA", "pF", "Ω", "F"};
    return names[unit];
}

/* "12 000" is one number, but "1 5" is two. */
static bool drop_blanks(char *text)
{
    char *out = text;
    for (const char *at = text; *at; at++) {
        size_t digits = *at == ' ' ? strspn(at + 1, "0123456789") : 0;
        if (digits > 0 && digits != 3 && out > text && vk_is_digit(out[-1]))
            return false;
        if (*at != ' ')
            *out++ = *at;
    }
    *out = '\0';
    return true;
}

/* In ASCII and without blanks. False if the text is too long, or two numbers. */
static bool plain_spelling(const char *text, char *plain, size_t size)
{
    static const char *const signs[][2] = {
        {"\u00b5", "u"},   {"\u03bc", "u"}, {"\u039c", "u"}, {"\u03a9", "ohm"}, {"\u03c9", "ohm"},
        {"\u2126", "ohm"}, {"\u00a0", " "}, {"\u202f", " "}, {"\t", " "},       {"_", ""},
    };
    plain[0] = '\0';
    while (*text) {
        size_t i = 0;
        while (i < VK_COUNT(signs) && strncmp(text, signs[i][0], strlen(signs[i][0])) != 0)
            i++;
        if (i < VK_COUNT(signs)) {
            vk_append(plain, size, "%s", signs[i][1]);
            text += strlen(signs[i][0]);
        } else {
            char twin = vk_ascii_twin(text);
            vk_append(plain, size, "%c", twin ? twin : (unsigned char)*text < 0x80 ? *text : '?');
            text += twin ? 3 : 1;
        }
    }
    return strlen(plain) < size - 4 && drop_blanks(plain);
}

static const char *take_digits(const char *text, decimal *number, bool fraction)
{
    for (; vk_is_digit(*text); text++) {
        bool room = number->digits < INT64_MAX / 10 - 1;
        if (room)
            number->digits = number->digits * 10 + (*text - '0');
        number->exponent += (room ? 0 : 1) - (fraction ? 1 : 0);
    }
    return text;
}

static const char *take_exponent(const char *text, decimal *number)
{
    if (*text != 'e' && *text != 'E')
        return text;
    const char *digits = text + 1 + (text[1] == '-' || text[1] == '+');
    size_t length = strspn(digits, "0123456789");
    if (length < 1 || length > 2)
        return text;
    decimal power = {0};
    take_digits(digits, &power, false);
    number->exponent += (int)(text[1] == '-' ? -power.digits : power.digits);
    return digits + length;
}

static bool parse_decimal(const char *text, vk_unit unit, decimal *number, vk_error *error)
{
    char plain[80];
    bool valid = plain_spelling(text, plain, sizeof plain);
    *number = (decimal){0};
    const char *start = plain + (plain[0] == '+');
    const char *rest = take_digits(start, number, false);
    bool whole = true;
    if ((*rest == '.' || *rest == ',') && vk_is_digit(rest[1])) {
        if (*rest == ',' && number->digits != 0 && strspn(rest + 1, "0123456789") == 3)
            return vk_fail(error,
                           "%.60s is ambiguous: write a decimal point, or leave the thousands "
                           "separator out",
                           text);
        rest = take_digits(rest + 1, number, true);
        whole = false;
    }
    valid = valid && rest != start;
    rest = take_exponent(rest, number);

    /* 3V3 and 4k7 have their unit in place of the point. */
    char name[16];
    vk_print(name, sizeof name, "%s", rest);
    if (whole && *rest && vk_is_digit(rest[1]) && (unit == VK_UNIT_V || unit == VK_UNIT_OHM)) {
        valid = valid && *take_digits(rest + 1, number, true) == '\0';
        name[1] = '\0';
    }
    for (size_t i = 0; valid && i < VK_COUNT(suffixes); i++) {
        if (suffixes[i].unit == unit && vk_same_word(name, suffixes[i].text)) {
            number->exponent += suffixes[i].exponent;
            return true;
        }
    }
    if (valid && !*name && number->digits == 0)
        return true;
    if (valid && !*name)
        return vk_fail(error, "%.60s has no unit: expected %s", text, examples[unit]);
    if (plain[0] == '-' && vk_is_digit(plain[1]))
        return vk_fail(error, "%.60s is negative: expected %s", text, examples[unit]);
    return vk_fail(error, "\"%.60s\" is not %s", text, examples[unit]);
}

bool vk_parse_quantity(const char *text, vk_unit unit, double *value, vk_error *error)
{
    decimal number;
    if (!parse_decimal(text, unit, &number, error))
        return false;
    /* Dividing by an exact power of ten gives the double nearest to what was typed. */
    double digits = (double)number.digits;
    *value = number.exponent < 0 ? digits / pow(10, -number.exponent)
                                 : digits * pow(10, number.exponent);
    return true;
}

bool vk_parse_time(const char *text, vk_time *time, vk_error *error)
{
    decimal number;
    if (!parse_decimal(text, VK_UNIT_NS, &number, error))
        return false;
    vk_time ps = number.digits;
    int exponent = number.exponent + 3;
    for (; exponent < 0; exponent++) {
        if (ps % 10 != 0)
            return vk_fail(error, "%.60s is finer than 1 ps", text);
        ps /= 10;
    }
    for (; exponent > 0 && ps <= VK_TIME_MAX / 10; exponent--)
        ps *= 10;
    if (exponent > 0 || ps > VK_TIME_MAX)
        return vk_fail(error, "%.60s is beyond the limit of 40 days", text);
    *time = ps;
    return true;
}

bool vk_parse_integer(const char *text, int64_t min, int64_t max, int64_t *value, vk_error *error)
{
    const char *digits = text + (*text == '-' || *text == '+');
    errno = 0;
    int64_t number = strtoll(text, NULL, 10);
    if (errno || !*digits || digits[strspn(digits, "0123456789")] || number < min || number > max)
        return vk_fail(error, "\"%.60s\" is not a whole number from %lld to %lld", text,
                       (long long)min, (long long)max);
    *value = number;
    return true;
}

vk_label vk_show_number(double value, int decimals)
{
    char raw[sizeof(vk_label)];
    snprintf(raw, sizeof raw, "%.*f", decimals, value);
    size_t whole = strspn(raw, "-0123456789");
    const char *fraction = raw + whole + strcspn(raw + whole, "0123456789"); /* past any locale's */
    size_t places = strlen(fraction);
    while (places > 0 && fraction[places - 1] == '0')
        places--;
    if (!isfinite(value))
        return (vk_label){"-"};
    if (places == 0 && whole == 2 && strncmp(raw, "-0", 2) == 0)
        return (vk_label){"0"};
    return vk_label_of("%.*s%s%.*s", (int)whole, raw, places ? "." : "", (int)places, fraction);
}

static vk_label scaled(double value, double scale, int decimals, const char *unit)
{
    return vk_label_of("%s %s", vk_show_number(value / scale, decimals).text, unit);
}

vk_label vk_show(double value, vk_unit unit)
{
    double size = fabs(value);
    if (!isfinite(value))
        return (vk_label){"-"};
    switch (unit) {
    case VK_UNIT_NS:
        if (size >= 1e9)
            return scaled(value, 1e9, 3, "s");
        if (size >= 1e6)
            return scaled(value, 1e6, 3, "ms");
        return size >= 1e4 ? scaled(value, 1e3, 3, "µs") : scaled(value, 1, 3, "ns");
    case VK_UNIT_HZ:
        if (size >= 1e6)
            return scaled(value, 1e6, 3, "MHz");
        return size >= 1e3 ? scaled(value, 1e3, 3, "kHz") : scaled(value, 1, 3, "Hz");
    case VK_UNIT_V:
        return size > 0 && size < 0.1 ? scaled(value, 1e-3, 2, "mV") : scaled(value, 1, 3, "V");
    case VK_UNIT_MA:
    case VK_UNIT_PF:
        return scaled(value, 1, 3, vk_unit_name(unit));
    case VK_UNIT_OHM:
        if (size >= 1e6)
            return scaled(value, 1e6, 2, "MΩ");
        return size >= 1e3 ? scaled(value, 1e3, 2, "kΩ") : scaled(value, 1, 0, "Ω");
    case VK_UNIT_FARAD:
        return scaled(value, 1e-12, 1, "pF");
    default:
        return vk_show_number(value, 3);
    }
}

vk_label vk_show_time(vk_time time)
{
    double ps = (double)time;
    if (fabs(ps) >= 1e12)
        return scaled(ps, 1e12, 9, "s");
    if (fabs(ps) >= 1e9)
        return scaled(ps, 1e9, 6, "ms");
    return fabs(ps) >= 1e6 ? scaled(ps, 1e6, 3, "µs") : scaled(ps, 1e3, 3, "ns");
}
