/* The programs that build a bench: finding them, their versions, and running them. */
#ifndef VK_BUILD_TOOLS_H
#define VK_BUILD_TOOLS_H

#include "base/file.h"

typedef struct {
    char verilator[128], compiler[128], yosys[128]; /* versions; Yosys's is empty if not needed */
    char verilator_root[VK_PATH_MAX];
    char ice40_cells[VK_PATH_MAX]; /* Yosys's simulation models */
} vk_tools;

/* The error names every missing tool with its package. */
bool vk_tools_find(vk_tools *tools, bool with_yosys, vk_error *error);

/* The error names its Debian package. */
bool vk_tool_is_there(const char *name, const char *package, vk_error *error);

/* The folder with Yosys's models of cells, or "". */
vk_path vk_yosys_share(void);

/* The first line of `name --version`. The error names the Debian package if the tool is missing. */
bool vk_tool_version(const char *name, const char *package, char version[128], vk_error *error);

/* Runs a NULL-ended argument list in `folder`, which also takes its temporary files. Unless it
 * succeeds, the error holds what it printed. An interrupt ends the tool and all that it started. */
bool vk_tool_run(const char *folder, const char *const *argv, vk_error *error);

/* Of Verilator's warnings, only a design's own $error and $fatal count. */
#define VK_QUIET_VERILATOR                                                                         \
    "-Wno-fatal", "-Wno-lint", "-Wno-style", "-Werror-USERERROR", "-Werror-USERFATAL"

/* A command line that is put together bit by bit. Starts zeroed. */
typedef struct {
    char **words;
    size_t count, room;
    bool failed; /* memory ran out */
} vk_arguments;

void vk_arguments_add(vk_arguments *arguments, const char *format, ...) VK_PRINTF(2, 3);
void vk_arguments_add_all(vk_arguments *arguments, const char *const *words);
void vk_arguments_free(vk_arguments *arguments);

/* As vk_tool_run, and frees them. Standard output goes to a file of the name `output`, if any. */
bool vk_arguments_run(vk_arguments *arguments, const char *folder, const char *output,
                      vk_error *error);

/* The same, and gives all that the tool printed, for free(). */
bool vk_arguments_ask(vk_arguments *arguments, const char *folder, vk_content *printed,
                      vk_error *error);

/* A path with no blank or wildcard in it, by which a tool reaches its folder. */
#define VK_TOOL_FOLDER "/proc/self/fd/9"

/* As vk_arguments_run, but the tool runs in the current folder. */
bool vk_arguments_run_here(vk_arguments *arguments, const char *folder, vk_error *error);

#endif
