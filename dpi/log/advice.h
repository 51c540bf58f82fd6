/* Fits each check's advice to what the other checks measured. */
#ifndef VK_LOG_ADVICE_H
#define VK_LOG_ADVICE_H

#include "log/result.h"

void vk_advise(vk_result *result);

#endif
