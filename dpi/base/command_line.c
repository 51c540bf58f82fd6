#include "base/command_line.h"

#include "base/print.h"

#include <string.h>

void vk_append_argument(char *command, size_t size, const char *argument)
{
    static const char safe[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
                               "0123456789_-+=.,:/@%";
    if (command[0])
        vk_append(command, size, " ");
    if (argument[0] && !argument[strspn(argument, safe)]) {
        vk_append(command, size, "%s", argument);
        return;
    }
    vk_append(command, size, "'");
    for (const char *quote; (quote = strchr(argument, '\'')); argument = quote + 1)
        vk_append(command, size, "%.*s'\\''", (int)(quote - argument), argument);
    vk_append(command, size, "%s'", argument);
}

void vk_append_option(char *command, size_t size, const char *flag, const char *const *values)
{
    for (; values && *values; values++) {
        vk_append_argument(command, size, flag);
        vk_append_argument(command, size, *values);
    }
}
