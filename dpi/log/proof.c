#include "log/proof.h"

#include "log/gauge.h"

#include <math.h>

static void forget(vk_check *check)
{
    *check = (vk_check){check->limit,
                        .worst = (double)NAN,
                        .margin = (double)NAN,
                        .deciding_hz = (double)NAN,
                        .advice = check->advice,
                        .waiver = check->waiver};
}

static void take(vk_check *check, vk_check_id id, const vk_proved_check *proved)
{
    const char *waiver = check->waiver;
    if (proved->has_run) {
        *check = proved->run;
        check->waiver = waiver;
        check->place.spot = VK_NOWHERE; /* its message has that already */
    } else if (proved->status < VK_WARN) {
        forget(check);
    }
    check->status = proved->status;
    check->proved = proved->status == VK_PASS && proved->bound != VK_NEVER;
    if (check->proved) {
        double ps = (double)proved->bound;
        check->worst = vk_checks[id].unit == VK_UNIT_HZ ? 1e12 / ps : ps / 1000;
        check->margin = vk_margin(check->worst, &check->limit);
    }
    if (*proved->remark)
        vk_append(check->message, sizeof check->message, "%s%s", *check->message ? " " : "",
                  proved->remark);
}

void vk_result_take_proof(vk_result *result, const vk_proof *proof)
{
    for (vk_check_id id = 0; id < VK_T_OFF; id++)
        take(&result->checks[id], id, &proof->checks[id]);
    for (vk_check_id id = VK_LCD_LEVELS; id < VK_CHECK_COUNT; id++)
        forget(&result->checks[id]);
}
