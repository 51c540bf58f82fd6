/* Cuts the recorded volts round a check's worst sample, for the document. */
#ifndef VK_REPORT_TRACE_EXCERPT_H
#define VK_REPORT_TRACE_EXCERPT_H

#include "log/result.h"
#include "report/document.h"

/* NULL if there are none. */
json_t *vk_describe_trace(const vk_result *result, vk_check_id id);

#endif
