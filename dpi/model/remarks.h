/* What a report must say of a whole run, once it is over. */
#ifndef VK_MODEL_REMARKS_H
#define VK_MODEL_REMARKS_H

#include "log/log.h"

/* Why no transfer reached the chip, if none did. */
void vk_remark_on_silence(vk_log *log, vk_time now);

/* What the glass's levels rest on, if they were judged. */
void vk_remark_on_load(vk_log *log);

#endif
