/* An output folder: clearing out vksim's own files, and putting a whole report in. */
#ifndef VK_REPORT_FOLDER_H
#define VK_REPORT_FOLDER_H

#include "base/file.h"
#include "report/document.h"

typedef enum {
    VK_WRITES_REPORT = 1, /* report.json, junit.xml, summary.md, index.html */
    VK_WRITES_TRANSFERS = 2,
    VK_WRITES_WAVES = 4,
} vk_writes;

/* Removes the results and temporary files that vksim wrote, but not the file `keep` (or NULL).
 * Fails if a file that stays is in the way of those that the caller `writes`. */
bool vk_folder_clear(const char *folder, unsigned writes, const char *keep, vk_error *error);

/* Writes the report's four files, and gives them and the caller's `others` their names, report.json
 * last. When anything fails, none of them is left. An unopened vk_file is passed over. */
bool vk_folder_publish(const char *folder, json_t *document, vk_file *others, size_t count,
                       vk_error *error);

/* Copies a run's results, report.json last. */
bool vk_folder_copy(const char *from, const char *to, vk_error *error);

/* Whether two paths lead to one file or folder. */
bool vk_same_file(const char *a, const char *b);

/* A file with no name on the folder's disk, for what must wait until the end of a run. */
FILE *vk_folder_spool(const char *folder, vk_error *error);

/* Goes back to the start of a spool; fails if any of it could not be written. */
bool vk_spool_rewind(FILE *spool, const char *folder, vk_error *error);

#endif
