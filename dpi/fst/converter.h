/* What the reader and the writer share: a running converter, and the FST header's layout. */
#ifndef VK_FST_CONVERTER_H
#define VK_FST_CONVERTER_H

#include "fst/fstapi.h"

#include <sys/types.h>

enum {
    VK_FST_END_AT = 17,
    VK_FST_VARIABLES_AT = 49,
    VK_FST_HANDLES_AT = 57,
    VK_FST_TIMESCALE_AT = 73,
    VK_FST_VERSION_AT = 74,
    VK_FST_DATE_AT = 202,
    VK_FST_TIME_ZERO_AT = 322,
    VK_FST_HEADER_BYTES = 330,

    VK_VCD_DIGITS = 94, /* a variable's code is its handle in these, from '!' on */
};

typedef struct {
    pid_t process;
    int socket;
    FILE *vcd;
} vk_converter;

/* With an `input`, the program prints VCD; with -1 it reads it. `self` must stay where it is. */
bool vk_converter_start(vk_converter *self, const char *const *argv, int input);

/* Whether it did its work. Without `waits`, it is stopped. Harmless on a zeroed one. */
bool vk_converter_end(vk_converter *self, bool waits);

/* VCD's word for a type of variable, and back. */
const char *vk_vcd_type_name(enum fstVarType type);
enum fstVarType vk_vcd_type(const char *name);

#endif
