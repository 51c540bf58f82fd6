/* Plays a capture into a model, and tells the report where the verdict came from. */
#ifndef VK_CAPTURE_REPLAY_H
#define VK_CAPTURE_REPLAY_H

#include "capture/reading/request.h"
#include "session/session.h"

/* Adds the chip to the session and reads the file; `end` is the time for vk_session_finish. The
 * configuration's power-on is in the file's own time. What is read, and how, is told
 * on `terminal`; `progress` is a terminal too, or NULL. */
bool vk_capture_judge(const vk_capture_request *request, const vk_config *config,
                      vk_session *session, FILE *terminal, FILE *progress, vk_time *end,
                      vk_error *error);

#endif
