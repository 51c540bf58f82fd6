/* The list of files and flags that -f names, in Verilator's syntax. */
#ifndef VK_BUILD_FILE_LIST_H
#define VK_BUILD_FILE_LIST_H

#include "base/error.h"

/* `flag` is --master for a file; --top, -f, -F, -G, -D, -I, -y, -v or +libext+. */
typedef bool vk_flag_taker(void *context, const char *flag, const char *value, vk_error *error);

/* With `beside`, as for -F, its paths start from its own folder. An error has its file and line. */
bool vk_file_list_read(const char *path, bool beside, vk_flag_taker *take, void *context,
                       vk_error *error);

#endif
