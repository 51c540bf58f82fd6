#include "session/contention.h"

#include "parts/findings.h"

void vk_contention_note(vk_contention *contention, vk_model *model, vk_time now, bool fighting)
{
    if (contention->fighting && !contention->reported && now > contention->since) {
        contention->reported = true;
        vk_model_finding(model, contention->since, vk_finding_names[VK_FOUND_CONTENTION],
                         VK_FAILURE,
                         "The host drives SDA while the chip pulls it low, which is a short "
                         "circuit on a board. Make the pin open-drain: it may pull SDA low, or "
                         "release it.");
    }
    if (fighting != contention->fighting)
        *contention = (vk_contention){.fighting = fighting, .since = now};
}
