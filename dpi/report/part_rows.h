/* A suite in one row a part, for the terminal, Markdown and the page. */
#ifndef VK_REPORT_PART_ROWS_H
#define VK_REPORT_PART_ROWS_H

#include "report/phrases.h"

/* With more parts than this, the rows stand in place of the terminal's tables. */
enum { VK_FEW_PARTS = 4 };

/* {"list": [...]} in the order of the parts; empty unless a suite has several. Each has "title",
 * "runs", "verdict", "tone", "tightest", "tightest_tone" and "not_measured", and "chip_index" if it
 * has a table. A title ends in '*' where figures are borrowed: "borrowed", beside the list, says
 * from what. */
json_t *vk_part_rows(const json_t *document);

#endif
