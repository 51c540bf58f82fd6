#include "report/markup.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

void vk_write_escaped(FILE *out, const char *text)
{
    static const char *const entities[] = {['<'] = "&lt;",   ['>'] = "&gt;",   ['&'] = "&amp;",
                                           ['"'] = "&quot;", ['\''] = "&#39;", ['\n'] = "&#10;"};
    for (; *text; text++) {
        unsigned char c = (unsigned char)*text;
        const char *entity = c < VK_COUNT(entities) ? entities[c] : NULL;
        /* XML has no way to write most control characters, U+FFFE or U+FFFF. */
        bool banned =
            c == 0xEF && (!strncmp(text, "\xEF\xBF\xBE", 3) || !strncmp(text, "\xEF\xBF\xBF", 3));
        if (banned)
            text += 2;
        if (entity)
            fputs(entity, out);
        else
            putc_unlocked(banned || (c < ' ' && c != '\t') ? '?' : c, out);
    }
}

static void write_decimal(FILE *out, double value)
{
    long tenths = fabs(value) < 1e8 ? lround(value * 10) : 0;
    long size = tenths < 0 ? -tenths : tenths;
    fprintf(out, "%s%ld", tenths < 0 ? "-" : "", size / 10);
    if (size % 10)
        fprintf(out, ".%ld", size % 10);
}

void vk_markup(FILE *out, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    for (; *format; format++) {
        if (*format != '%' || !format[1]) {
            putc_unlocked(*format, out);
            continue;
        }
        switch (*++format) {
        case 's':
            vk_write_escaped(out, va_arg(arguments, const char *));
            break;
        case 'm':
            fputs(va_arg(arguments, const char *), out);
            break;
        case 'd':
            fprintf(out, "%d", va_arg(arguments, int));
            break;
        case 'l':
            fprintf(out, "%lld", va_arg(arguments, long long));
            break;
        case 'f':
            write_decimal(out, va_arg(arguments, double));
            break;
        default:
            putc_unlocked(*format, out);
        }
    }
    va_end(arguments);
}
