#include "base/error.h"

#include "base/print.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void vk_error_set(vk_error *error, const char *format, ...)
{
    /* The arguments may point into the message that this one replaces. */
    char text[sizeof error->text];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    vk_make_printable(text);
    memcpy(error->text, text, strlen(text) + 1);
}

void vk_error_locate(vk_error *error, const char *path, long line)
{
    if (line > 0)
        vk_error_set(error, "%s:%ld: %s", path, line, error->text);
    else
        vk_error_set(error, "%s: %s", path, error->text);
}
