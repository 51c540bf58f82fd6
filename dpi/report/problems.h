/* What went wrong, with each cause once, for every format to tell. */
#ifndef VK_REPORT_PROBLEMS_H
#define VK_REPORT_PROBLEMS_H

#include "base/file.h"
#include "report/phrases.h"

/* {"list": [...]}: all that is not a plain pass, the worst first and then by time. Each has "level"
 * ("error", "empty" or as vk_level_of), "id" and "message", and may have "vector", "chip",
 * "chip_index", "check", "at_ns", "count", "advice", "waiver" and "expected".
 *
 * A suite has neither notes nor what was expected. "vectors" names all that share a cause, and
 * "same_as" is the id of an earlier problem of just those. A failure of `qualify` has sentences in
 * "notes", and the "file", "text" and "flags" that replay it. */
json_t *vk_problems(const json_t *document, bool with_notes);

/* "It shows in 3 vectors: a, b, c."; or "" if in one. */
vk_phrase vk_say_others(const json_t *problem);

typedef struct {
    char text[4 * VK_PATH_MAX];
} vk_command;

/* No file may hold the output folder's name, so files put a word in its place. */
#define VK_SOME_FOLDER "DIR"
#define VK_HOW_TO_REPLAY "To replay it, with " VK_SOME_FOLDER " for this report's folder:"

/* The command that replays a failure, or "". A NULL `folder` is VK_SOME_FOLDER. */
vk_command vk_replay_command(const json_t *problem, const char *folder);

#endif
