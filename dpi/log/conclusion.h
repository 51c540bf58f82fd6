/* What a result's checks and findings come to as a whole. */
#ifndef VK_LOG_CONCLUSION_H
#define VK_LOG_CONCLUSION_H

#include "log/log.h"

/* Failing samples and findings, waived ones aside. */
uint64_t vk_result_violations(const vk_result *result);

/* Words the messages, applies the waivers and gives the verdict. Unless something was `judged`,
 * that is no pass. */
void vk_result_close(vk_result *result, bool judged);

#endif
