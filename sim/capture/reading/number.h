/* Decimal numbers, read quickly and whatever the locale. */
#ifndef VK_CAPTURE_READING_NUMBER_H
#define VK_CAPTURE_READING_NUMBER_H

#include "capture/reading/lines.h"

#include <math.h>
#include <string.h>

/* digits · 10^power. Of a longer number, the first 18 digits are kept. */
typedef struct {
    int64_t digits;
    int power;
} vk_decimal;

/* clang-format off */
static const int64_t vk_powers_of_ten[] = {
    1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000, 1000000000, 10000000000,
    100000000000, 1000000000000, 10000000000000, 100000000000000, 1000000000000000,
    10000000000000000, 100000000000000000};
/* clang-format on */

static inline const char *vk_scan_digits(const char *at, vk_decimal *number, int taken, int dropped)
{
    for (unsigned digit; (digit = (unsigned)(*at - '0')) <= 9; at++) {
        bool room = number->digits < INT64_C(100000000000000000);
        number->digits = room ? number->digits * 10 + digit : number->digits;
        number->power += room ? taken : dropped;
    }
    return at;
}

/* Reads "-1.5E-3" from a text that ends in something else. `mark` is a second decimal mark. Returns
 * what follows, or NULL. */
static inline const char *vk_scan_decimal(const char *at, char mark, vk_decimal *number)
{
    bool negative = *at == '-';
    const char *start = at += negative || *at == '+';
    *number = (vk_decimal){0};
    at = vk_scan_digits(at, number, 0, 1);
    if (*at == '.' || *at == mark) {
        at = vk_scan_digits(at + 1, number, -1, 0);
        start++;
    }
    if (at == start)
        return NULL;
    if ((*at | 0x20) == 'e') {
        bool down = *++at == '-';
        start = at += down || *at == '+';
        int power = 0;
        for (; (unsigned)(*at - '0') <= 9 && at < start + 3; at++)
            power = power * 10 + *at - '0';
        if (at == start)
            return NULL;
        number->power += down ? -power : power;
    }
    number->digits = negative ? -number->digits : number->digits;
    return at;
}

static inline double vk_decimal_value(vk_decimal number)
{
    static const double powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                    1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                    1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    if (number.power <= 0 && number.power >= -22)
        return (double)number.digits / powers[-number.power];
    return number.digits ? (double)number.digits * pow(10, number.power) : 0;
}

/* A span of a longer text that is one number, with a decimal point or comma. */
static inline bool vk_number_read(vk_span text, double *value)
{
    vk_decimal number;
    const char *end =
        vk_scan_decimal(text.text, memchr(text.text, ',', text.size) ? ',' : '.', &number);
    *value = vk_decimal_value(number);
    return end == text.text + text.size;
}

#endif
