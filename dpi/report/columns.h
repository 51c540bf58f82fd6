/* Text in 100 columns, with colour only on a terminal. */
#ifndef VK_REPORT_COLUMNS_H
#define VK_REPORT_COLUMNS_H

#include <stdio.h>

enum { VK_COLUMNS = 100 };

/* `tone` is a level, an outcome or "title". */
void vk_paint(FILE *out, const char *tone, const char *text);

/* Breaks lines at blanks, and ends the last. A line that fits keeps its spacing, so pictures stay
 * whole. */
void vk_wrap(FILE *out, int column, int indent, const char *text);

/* A paragraph; or nothing, for "". */
void vk_wrap_indented(FILE *out, int indent, const char *text);

#endif
