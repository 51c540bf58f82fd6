/* Which files in an output folder vksim wrote. No other is ever removed or overwritten. */
#ifndef VK_SESSION_OWN_FILES_H
#define VK_SESSION_OWN_FILES_H

#include <stdbool.h>

/* report.json says that a run is complete, so it is the first to go and the last to come. */
typedef enum {
    VK_FILE_REPORT,
    VK_FILE_JUNIT,
    VK_FILE_SUMMARY,
    VK_FILE_PAGE,
    VK_FILE_TRANSFERS,
    VK_FILE_GTKW,
    VK_FILE_FST,
    VK_FILE_LOG, /* only of a bench, and only if its design prints */
    VK_FILE_COUNT,
} vk_result_file;

/* What a run writes: so many of the files above. */
typedef enum {
    VK_WRITES_NOTHING = 0,
    VK_WRITES_REPORT = VK_FILE_PAGE + 1,
    VK_WRITES_TRANSFERS = VK_FILE_TRANSFERS + 1,
    VK_WRITES_WAVES = VK_FILE_FST + 1,
    VK_WRITES_ALL = VK_FILE_COUNT,
} vk_writes;

typedef enum { VK_ABSENT, VK_OURS, VK_FOREIGN } vk_owner;

extern const char *const vk_result_names[VK_FILE_COUNT + 1]; /* NULL-ended */

#define VK_LOG_MARK "# vksim: what the design printed\n"

/* Only ever under a temporary name. */
#define VK_MASTER_TRACE "master.fst"

#define VK_IN_THE_WAY "%s: %s, and would be overwritten: choose another output folder"

vk_owner vk_owner_of(const char *folder, vk_result_file file);

/* Whether a file of this name is what a run that was cut short leaves behind. */
bool vk_is_leftover(const char *name);

#endif
