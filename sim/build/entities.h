/* The entities in a user's VHDL, and how GHDL is told the value of a generic. */
#ifndef VK_BUILD_ENTITIES_H
#define VK_BUILD_ENTITIES_H

#include "build/master.h"
#include "build/tokens.h"

typedef struct {
    const vk_master *master;
    const vk_source *source;
    vk_token name;
} vk_entity;

/* Names are in any letter case. */
bool vk_entity_find(const vk_master *master, const char *name, vk_entity *entity);

/* The name in its declaration, or a token of length 0. */
vk_token vk_entity_generic(const vk_entity *entity, const char *name);

/* Puts the file and line of a token of the entity before the error, and is false. */
bool vk_entity_locate(const vk_entity *entity, vk_token place, vk_error *error);

/* Adds GHDL's -g for "NAME=VALUE", whose value is a literal of Verilog or a word such as `true`.
 * GHDL checks little, so a value that does not fit the generic's type is refused here. */
bool vk_entity_set(const vk_entity *entity, const char *setting, vk_arguments *ghdl,
                   vk_error *error);

#endif
