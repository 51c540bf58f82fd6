/* The session that a simulation's command line asks for. */
#ifndef VK_COSIM_PLUSARGS_H
#define VK_COSIM_PLUSARGS_H

#include "session/session.h"

/* NULL after a mistake, which leaves no report of an earlier run either. */
vk_session *vk_session_from_plusargs(const char *title, vk_error *error);

#endif
