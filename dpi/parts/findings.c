#include "parts/findings.h"

#define NAME(id, name) name,
const char *const vk_finding_names[VK_FINDING_COUNT] = {VK_FINDINGS(NAME)};
