#include "build/literal.h"

#include "base/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { INTEGER_BITS = 32 };

/* bits = bits * factor + addend. False if that overflows. */
static bool multiply_add(char *bits, int factor, int addend)
{
    for (char *bit = bits + strlen(bits); bit-- > bits; addend >>= 1) {
        addend += (*bit - '0') * factor;
        *bit = (char)('0' + (addend & 1));
    }
    return addend == 0;
}

static bool read_digits(char *bits, const char *text, int base)
{
    static const char digits[] = "0123456789abcdef";
    if (!*text || *text == '_')
        return false;
    for (; *text; text++) {
        const char *digit = memchr(digits, tolower((unsigned char)*text), (size_t)base);
        if (*text != '_' && !(digit && multiply_add(bits, base, (int)(digit - digits))))
            return false;
    }
    return true;
}

static bool read_number(vk_literal *literal, const char *text)
{
    static const char letters[] = {'b', 'o', 'd', 'h'};
    static const int bases[] = {2, 8, 10, 16};
    bool negative = *text == '-';
    text += negative;
    const char *tick = strchr(text, '\'');
    long width = tick && tick > text ? strtol(text, NULL, 10) : INTEGER_BITS;
    int base = 10;
    literal->is_signed = !tick || tolower((unsigned char)tick[1]) == 's';
    if (tick) {
        const char *letter =
            memchr(letters, tolower((unsigned char)tick[1 + literal->is_signed]), sizeof letters);
        if (!letter || negative || text + strspn(text, "0123456789") != tick)
            return false;
        base = bases[letter - letters];
        text = tick + 2 + literal->is_signed;
    }
    if (width < 1 || width >= (long)sizeof literal->bits)
        return false;
    memset(literal->bits, '0', (size_t)width);
    /* A plain number from 2^31 on would turn negative. */
    if (!read_digits(literal->bits, text, base) || (!tick && *literal->bits == '1'))
        return false;
    for (char *bit = literal->bits; negative && *bit; bit++)
        *bit ^= 1;
    multiply_add(literal->bits, 1, negative);
    return true;
}

static bool is_real(const char *text)
{
    char *end = NULL;
    strtod(text, &end);
    const char *point = strchr(text, '.');
    return !*end && vk_is_digit(text[*text == '-']) && !text[strspn(text, "0123456789.eE+-")] &&
           (point ? vk_is_digit(point[1]) : strpbrk(text, "eE") != NULL);
}

void vk_literal_read(vk_literal *literal, const char *text)
{
    *literal = (vk_literal){0};
    if (*text == '"')
        literal->kind = strcmp(text + 1 + strcspn(text + 1, "\"\\"), "\"") == 0 ? VK_LITERAL_STRING
                                                                                : VK_NO_LITERAL;
    else if (is_real(text))
        literal->kind = VK_LITERAL_REAL;
    else if (read_number(literal, text))
        literal->kind = VK_LITERAL_NUMBER;
}
