/* The margins that shrank since an earlier report. */
#ifndef VK_REPORT_BASELINE_H
#define VK_REPORT_BASELINE_H

#include "report/document.h"

/* Adds "baseline" to the document. Either may be the report on a run or on a suite. */
void vk_compare_baseline(json_t *document, const json_t *baseline);

#endif
