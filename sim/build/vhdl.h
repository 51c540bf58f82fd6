/* The VHDL library vksim, analysed for the GHDL on PATH. */
#ifndef VK_BUILD_VHDL_H
#define VK_BUILD_VHDL_H

#include "base/file.h"

/* Gives the library's folder, and makes it if it is not there. `data` is VK_HOME_DATA, and `shared`
 * is libvksim-ghdl.so by a plain path. */
bool vk_vhdl_library(const char *data, const char *shared, char folder[VK_PATH_MAX],
                     vk_error *error);

#endif
