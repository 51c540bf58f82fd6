/* A model's result as its part of the document. */
#ifndef VK_REPORT_RESULT_JSON_H
#define VK_REPORT_RESULT_JSON_H

#include "log/result.h"
#include "report/document.h"

/* One element of "chips". */
json_t *vk_describe_chip(const vk_result *result);

/* Adds "display", "film" and "panel" to it. */
void vk_describe_glass(json_t *chip, const vk_result *result);

/* The weakest lit or the strongest dark pixel; false when there is none of that kind. */
bool vk_worst_pixel(const vk_result *result, bool lit, int *seg, int *com);

/* The recorded volts round a check's worst sample, or NULL if there are none. */
json_t *vk_describe_trace(const vk_result *result, vk_check_id id);

#endif
