#include "log/conclusion.h"

#include "log/advice.h"
#include "log/wording.h"

uint64_t vk_result_violations(const vk_result *result)
{
    uint64_t count = 0;
    for (size_t i = 0; i < VK_CHECK_COUNT; i++)
        if (result->checks[i].status == VK_FAIL && !result->checks[i].waiver)
            count += result->checks[i].violations;
    for (size_t i = 0; i < result->finding_count; i++)
        if (result->findings[i].severity == VK_FAILURE && !result->findings[i].waiver)
            count += result->findings[i].count;
    return count;
}

void vk_result_close(vk_result *result, bool judged)
{
    vk_bus bus = result->config.part->bus;
    bool undecided = false;
    vk_advise(result);
    for (size_t i = 0; i < VK_CHECK_COUNT; i++) {
        vk_check *check = &result->checks[i];
        vk_word_place(&check->place, bus, false, check->message, sizeof check->message);
        if (check->waiver && check->status > VK_PASS)
            check->status = VK_WAIVED;
        result->failures += check->status == VK_FAIL;
        result->warnings += check->status == VK_WARN;
        undecided |= check->status == VK_UNDECIDED;
    }
    for (size_t i = 0; i < result->finding_count; i++) {
        vk_finding *finding = &result->findings[i];
        vk_word_place(&finding->place, bus, finding->count > 1, finding->message,
                      sizeof finding->message);
        result->failures += !finding->waiver && finding->severity == VK_FAILURE;
        result->warnings += !finding->waiver && finding->severity == VK_WARNING;
    }
    result->verdict = result->failures ? VK_VERDICT_FAIL
                      : !judged        ? VK_VERDICT_EMPTY
                      : undecided      ? VK_VERDICT_UNDECIDED
                                       : VK_VERDICT_PASS;
}
