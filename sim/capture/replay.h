/* Plays a capture into a model, and tells the report where the verdict came from. */
#ifndef VK_CAPTURE_REPLAY_H
#define VK_CAPTURE_REPLAY_H

#include "capture/reading/request.h"
#include "session/session.h"

typedef struct {
    vk_capture_request request;
    vk_config config; /* its power-on is in the file's own time */
    bool vdd_given;
    double probe_offset;
    const char *folder; /* for temporary files */
    FILE *terminal;     /* is told what is read, and how */
    FILE *progress;     /* a terminal too, or NULL */
} vk_capture_job;

/* Reads the file into chips that it adds to the session, and finishes that. */
vk_exit vk_capture_judge(const vk_capture_job *job, vk_session *session, vk_error *error);

#endif
