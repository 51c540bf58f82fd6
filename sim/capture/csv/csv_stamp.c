#include "capture/csv/csv_stamp.h"

#include "capture/reading/number.h"

#include <time.h>

enum { PICO = -12, LARGEST_POWER = VK_COUNT(vk_powers_of_ten) - 1 };

typedef struct {
    const char *at, *end;
} cursor;

static bool take(cursor *c, const char *any_of)
{
    bool found = false;
    for (; c->at < c->end && *any_of; any_of++)
        found |= *c->at == *any_of;
    c->at += found;
    return found;
}

static vk_span take_digits(cursor *c)
{
    const char *start = c->at;
    while (c->at < c->end && *c->at >= '0' && *c->at <= '9')
        c->at++;
    return (vk_span){start, (size_t)(c->at - start)};
}

static bool take_number(cursor *c, size_t most_digits, int *number)
{
    vk_span digits = take_digits(c);
    *number = 0;
    for (size_t i = 0; i < digits.size && i < most_digits; i++)
        *number = *number * 10 + digits.text[i] - '0';
    return digits.size > 0 && digits.size <= most_digits;
}

/* The first digit counts 10^power s. Too large a time stays too large, but does not wrap. */
static void add_digits(vk_stamp *stamp, vk_span digits, long power)
{
    for (size_t i = 0; i < digits.size; i++, power--) {
        int digit = digits.text[i] - '0';
        if (power > LARGEST_POWER)
            stamp->seconds = digit ? 10 * vk_powers_of_ten[LARGEST_POWER] : stamp->seconds;
        else if (power >= 0)
            stamp->seconds += digit * vk_powers_of_ten[power];
        else if (power >= PICO)
            stamp->fraction += digit * vk_powers_of_ten[power - PICO];
        else if (power == PICO - 1)
            stamp->fraction += digit >= 5;
    }
}

static void set_digits(vk_stamp *stamp, vk_span whole, vk_span decimals, long exponent)
{
    long last = exponent - (long)decimals.size;
    long step = last < PICO ? PICO : last > 0 ? 0 : last;
    *stamp = (vk_stamp){.resolution = vk_powers_of_ten[step - PICO],
                        .padded = decimals.size > 0 && decimals.text[decimals.size - 1] == '0'};
    add_digits(stamp, whole, exponent + (long)whole.size - 1);
    add_digits(stamp, decimals, exponent - 1);
}

static vk_span take_decimals(cursor *c)
{
    return take(c, ".,") ? take_digits(c) : (vk_span){c->at, 0};
}

static bool parse_decimal(cursor c, int exponent, vk_stamp *stamp)
{
    bool negative = take(&c, "+-") && c.at[-1] == '-';
    vk_span whole = take_digits(&c), decimals = take_decimals(&c);
    if (take(&c, "eE")) {
        bool down = take(&c, "+-") && c.at[-1] == '-';
        int power;
        if (!take_number(&c, 3, &power))
            return false;
        exponent += down ? -power : power;
    }
    if (c.at != c.end || whole.size + decimals.size == 0)
        return false;
    set_digits(stamp, whole, decimals, exponent);
    if (negative) {
        stamp->seconds = -stamp->seconds;
        stamp->fraction = -stamp->fraction;
    }
    return true;
}

static bool take_zone(cursor *c, int *seconds_east)
{
    *seconds_east = 0;
    if (take(c, "Zz") || !take(c, "+-"))
        return true;
    int sign = c->at[-1] == '-' ? -1 : 1, hours, minutes = 0;
    if (!take_number(c, 4, &hours) || (take(c, ":") && !take_number(c, 2, &minutes)))
        return false;
    *seconds_east =
        sign * 60 * (hours < 100 ? hours * 60 + minutes : hours / 100 * 60 + hours % 100);
    return true;
}

static bool parse_iso(cursor c, vk_stamp *stamp)
{
    struct tm date = {0};
    int seconds_east;
    if (!(take_number(&c, 4, &date.tm_year) && take(&c, "-") && take_number(&c, 2, &date.tm_mon) &&
          take(&c, "-") && take_number(&c, 2, &date.tm_mday) && take(&c, "Tt ") &&
          take_number(&c, 2, &date.tm_hour) && take(&c, ":") && take_number(&c, 2, &date.tm_min) &&
          take(&c, ":") && take_number(&c, 2, &date.tm_sec)))
        return false;
    set_digits(stamp, (vk_span){c.at, 0}, take_decimals(&c), 0);
    if (!take_zone(&c, &seconds_east) || c.at != c.end || date.tm_mon < 1 || date.tm_mon > 12 ||
        date.tm_mday < 1 || date.tm_mday > 31 || date.tm_hour > 24 || date.tm_min > 59 ||
        date.tm_sec > 60)
        return false;
    date.tm_year -= 1900;
    date.tm_mon--;
    stamp->seconds = timegm(&date) - seconds_east;
    return true;
}

bool vk_stamp_parse(vk_span text, int exponent, vk_stamp *stamp)
{
    cursor c = {text.text, text.text + text.size};
    return parse_decimal(c, exponent, stamp) || parse_iso(c, stamp);
}

bool vk_stamp_between(const vk_stamp *from, const vk_stamp *to, vk_time *time)
{
    int64_t seconds = to->seconds - from->seconds, most = VK_TIME_MAX / VK_SECONDS(1);
    if (seconds > most || seconds < -most)
        return false;
    *time = VK_SECONDS(seconds) + to->fraction - from->fraction;
    return *time <= VK_TIME_MAX && *time >= -VK_TIME_MAX;
}
