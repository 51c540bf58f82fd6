/* What people call the lines of a bus. */
#ifndef VK_CAPTURE_READING_NAMES_H
#define VK_CAPTURE_READING_NAMES_H

#include "parts/parts.h"

typedef struct {
    const char *title; /* "/CS" */
    const char *flag;  /* "--cs" */
    const char *usual; /* words between blanks */
    const char *vague; /* words that other signals go by as well, such as "clk" */
    bool active_low;
} vk_line;

/* From worst to best. */
typedef enum {
    VK_FIT_NONE,
    VK_FIT_VAGUE,     /* "CLK" for SCL */
    VK_FIT_DECORATED, /* "PB2/SCL", "lcd_cs_n" */
    VK_FIT_PLAIN,     /* "scl", "/CS", "cs_n" */
    VK_FIT_WHOLE,     /* the whole path, as the user gave it */
} vk_fit;

/* Those that it cannot do without: /RD comes after them. */
size_t vk_line_count(vk_bus bus);

/* By the line's bit in vk_pins. */
const vk_line *vk_line_of(vk_bus bus, size_t line);

vk_fit vk_line_fit(const vk_line *line, const char *name);

#endif
