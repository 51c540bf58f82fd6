/* Strings in buffers of a fixed size, which are cut and never overrun. */
#ifndef VK_BASE_PRINT_H
#define VK_BASE_PRINT_H

#include "base/error.h"

/* Adds to the string in `buffer`, cutting between UTF-8 characters when it is full. */
void vk_append(char *buffer, size_t size, const char *format, ...) VK_PRINTF(3, 4);

/* Sets the string in `buffer`, and cuts as vk_append does. */
void vk_print(char *buffer, size_t size, const char *format, ...) VK_PRINTF(3, 4);

/* A short string returned by value: printf("%s", vk_label_of("COM%d", com).text). */
typedef struct {
    char text[48];
} vk_label;

vk_label vk_label_of(const char *format, ...) VK_PRINTF(1, 2);

/* Replaces each byte that is a control character (but for tab and newline) or is not valid UTF-8
 * with '?', so that a name is safe in a terminal, JSON and XML. */
void vk_make_printable(char *text);

#endif
