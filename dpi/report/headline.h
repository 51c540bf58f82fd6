/* A suite's "chips": for each part and supply column, each check's worst case over all vectors. */
#ifndef VK_REPORT_HEADLINE_H
#define VK_REPORT_HEADLINE_H

#include "report/document.h"

/* Takes in one vector's document, but not what it was meant to break. */
void vk_headline_add(json_t *suite, const char *vector, const json_t *run);

#endif
