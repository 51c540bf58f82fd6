/* What a proof says of the bus's checks, in place of the samples of one run. */
#ifndef VK_LOG_PROOF_H
#define VK_LOG_PROOF_H

#include "log/result.h"

typedef struct {
    vk_status status;
    vk_time bound; /* with VK_PASS: no input makes a worse interval. VK_NEVER if none is proved */

    /* The check as another model measured it, in a run that has the worst interval. Without one,
     * a failure or a warning stays as this model measured it. */
    bool has_run;
    vk_check run;

    char remark[512]; /* follows the check's message */
} vk_proved_check;

typedef struct {
    bool sends; /* a transfer is possible, or may be */
    vk_proved_check checks[VK_T_OFF];
} vk_proof;

/* Once all samples are in, and before the result is closed. */
void vk_result_take_proof(vk_result *result, const vk_proof *proof);

#endif
