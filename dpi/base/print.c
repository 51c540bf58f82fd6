#include "base/print.h"

#include "base/encoding.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void vk_make_printable(char *text)
{
    for (size_t left = strlen(text); left > 0;) {
        size_t length = vk_character_length(text, left);
        unsigned c = (unsigned char)*text;
        bool control = (c < ' ' && c != '\t' && c != '\n') || c == 0x7F ||
                       (length == 2 && c == 0xC2 && (unsigned char)text[1] < 0xA0);
        if (length == 0 || control) {
            *text = '?';
            length = 1;
        }
        text += length;
        left -= length;
    }
}

static VK_PRINTF(4, 0) void print_at(char *buffer, size_t size, size_t used, const char *format,
                                     va_list arguments)
{
    int wanted = vsnprintf(buffer + used, size - used, format, arguments);
    if (wanted < 0 || (size_t)wanted < size - used || size < 2)
        return;
    size_t last = size - 2;
    while (last > used && ((unsigned char)buffer[last] & 0xC0) == 0x80)
        last--;
    if (last >= used && vk_character_length(buffer + last, size - 1 - last) == 0)
        buffer[last] = '\0';
}

void vk_append(char *buffer, size_t size, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_at(buffer, size, strlen(buffer), format, arguments);
    va_end(arguments);
}

void vk_print(char *buffer, size_t size, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_at(buffer, size, 0, format, arguments);
    va_end(arguments);
}

vk_label vk_label_of(const char *format, ...)
{
    vk_label label;
    va_list arguments;
    va_start(arguments, format);
    print_at(label.text, sizeof label.text, 0, format, arguments);
    va_end(arguments);
    return label;
}
