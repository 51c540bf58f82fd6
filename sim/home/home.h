/* Where vksim's own files are, and paths to them that Verilator's make can take. */
#ifndef VK_HOME_HOME_H
#define VK_HOME_HOME_H

#include "base/file.h"

/* Each is found from the running command, in a checkout or an install. */
typedef enum {
    VK_HOME_DATA,  /* holds rtl/, dpi/sv/, sim/bench/, vectors/ and panels/ */
    VK_HOME_LIB,   /* holds libvksim.a, and libvksim-bench.a */
    VK_HOME_CACHE, /* build/cache in a checkout, else under XDG_CACHE_HOME; VKSIM_CACHE wins */
} vk_home;

bool vk_home_path(vk_home which, char path[VK_PATH_MAX], vk_error *error);

/* Verilator's make and an unquoted $(vksim flags) cannot take a path with a space or the like. This
 * makes a folder whose path is plain, and which belongs to `owner`, a path, and to no other. */
bool vk_plain_folder_for(const char *owner, char path[VK_PATH_MAX], vk_error *error);

/* vk_home_path by a plain path, which leads through a symbolic link if it must. */
bool vk_plain_home(vk_home which, char path[VK_PATH_MAX], vk_error *error);

/* GHDL 2.0 takes no longer path to a shared library. */
enum { VK_SHORT_PATH = 32 };

/* A plain, absolute path as it is if it is short, and else a link to it in /tmp/vksim-<uid>. */
bool vk_short_path(const char *target, char path[VK_PATH_MAX], vk_error *error);

#endif
