/* What a verdict is about: the design, and the corners at which it was tried. */
#ifndef VK_REPORT_SCOPE_H
#define VK_REPORT_SCOPE_H

#include "report/phrases.h"

/* {"list": [...]}: the lines that a report opens with. Each has a "label" and a "text", and a
 * source has its "sha256". */
json_t *vk_scope_lines(const json_t *document);

/* Where a failure shows: "12 MHz, 16 MHz; 3.3 V; RTL; seeds 1, 2". */
vk_phrase vk_say_corners(const json_t *failure);

#endif
