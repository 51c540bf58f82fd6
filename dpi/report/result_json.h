/* A model's result as its part of the document. */
#ifndef VK_REPORT_RESULT_JSON_H
#define VK_REPORT_RESULT_JSON_H

#include "log/result.h"
#include "report/document.h"

/* One element of "chips". */
json_t *vk_describe_chip(const vk_result *result);

#endif
