/* What the glass showed, as its part of the document. */
#ifndef VK_REPORT_GLASS_JSON_H
#define VK_REPORT_GLASS_JSON_H

#include "log/result.h"
#include "report/document.h"

/* Adds "display", "film" and "panel" to a chip. */
void vk_describe_glass(json_t *chip, const vk_result *result);

/* The recording, if it is of COM and SEG pins: then the model has driven none. Otherwise NULL. */
const struct vk_recording *vk_recorded_pins(const vk_result *result);

/* The weakest lit or the strongest dark pixel; false when there is none of that kind. */
bool vk_worst_pixel(const vk_result *result, bool lit, int *seg, int *com);

#endif
