/* The document as JUnit and as Markdown, and text made safe for markup. */
#ifndef VK_REPORT_MARKUP_H
#define VK_REPORT_MARKUP_H

#include "report/document.h"

void vk_write_junit(FILE *out, json_t *document);
void vk_write_markdown(FILE *out, json_t *document);

/* Text for an element or a quoted attribute of XML or HTML. */
void vk_write_escaped(FILE *out, const char *text);

/* fprintf for markup: each %s is escaped and %m is not, %d is an int, %l a long long, and %f a
 * double to one decimal in any locale. */
void vk_markup(FILE *out, const char *format, ...);

#endif
