/* A user's VHDL as Verilog, through GHDL's synthesis. */
#ifndef VK_BUILD_GHDL_H
#define VK_BUILD_GHDL_H

#include "build/entities.h"

/* Writes the entity, with these "NAME=VALUE" for its generics, as a module of the name `module`
 * whose ports are in lower case. `folder` is for scratch files. */
bool vk_ghdl_synthesize(const vk_entity *entity, const vk_arguments *generics, const char *module,
                        const char *folder, FILE *out, vk_error *error);

#endif
