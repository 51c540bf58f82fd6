/* The report as text for a terminal or a log. */
#ifndef VK_REPORT_TERMINAL_H
#define VK_REPORT_TERMINAL_H

#include "log/observer.h"
#include "report/document.h"

/* A violation as it happens. Its advice waits for the end: only what follows tells a glitch from a
 * fast clock. */
void vk_print_violation(FILE *out, const vk_config *config, const vk_violation *violation);

/* A run's or a suite's design, tables and problems. `folder` holds its files, or is NULL. */
void vk_print_details(FILE *out, const json_t *document, const char *folder);

/* The last lines: the baseline, where the report is (unless `folder` is NULL), and the verdict. */
void vk_print_verdict(FILE *out, const json_t *document, const char *folder);

#endif
