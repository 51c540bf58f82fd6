/* One recorded channel in a timing diagram. */
#ifndef VK_HTML_SVG_TRACE_H
#define VK_HTML_SVG_TRACE_H

#include "html/svg.h"

#include <jansson.h>

enum { VK_TRACE_PITCH = 76, VK_TRACE_LEFT = 84 };

void vk_svg_trace(FILE *out, const json_t *channel, const vk_scale *axis, int top);

#endif
