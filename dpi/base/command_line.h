/* Command lines that a user can paste into a shell. */
#ifndef VK_BASE_COMMAND_LINE_H
#define VK_BASE_COMMAND_LINE_H

#include <stddef.h>

/* Adds a space, unless the line is empty, and the argument, in quotes if it needs them. */
void vk_append_argument(char *command, size_t size, const char *argument);

/* Adds the flag before each of a NULL-ended list of values. The list may be NULL. */
void vk_append_option(char *command, size_t size, const char *flag, const char *const *values);

#endif
