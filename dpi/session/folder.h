/* Putting a whole report into an output folder that the run has claimed. */
#ifndef VK_SESSION_FOLDER_H
#define VK_SESSION_FOLDER_H

#include "base/file.h"
#include "report/document.h"

/* vk_file_commit, unless a file of the user's has that name. Then the caller must discard it. */
bool vk_folder_commit(vk_file *file, const char *folder, vk_error *error);

/* Writes the report's four files, and gives them and the caller's `others` their names, report.json
 * last. When anything fails, none of them is left. An unopened vk_file is passed over. */
bool vk_folder_publish(const char *folder, json_t *document, vk_file *others, size_t count,
                       vk_error *error);

/* Copies a run's results, report.json last, and none of the user's files: all of them, or none. */
bool vk_folder_copy(const char *from, const char *to, vk_error *error);

#endif
