/* Which design a report is about: its member "design". */
#ifndef VK_BUILD_IDENTITY_H
#define VK_BUILD_IDENTITY_H

#include "build/master.h"

#include <jansson.h>

/* For json_decref(): the name, the revision (NULL: none), the sources with their checksums, and the
 * flags of a master that has been read. Without one, it is vksim's own for this `host`. */
json_t *vk_design_identity(const vk_master *master, vk_host host, const char *revision,
                           vk_error *error);

/* The same for several of vksim's own: `hosts` has a bit for each vk_host. */
json_t *vk_own_identity(unsigned hosts, const char *revision, vk_error *error);

#endif
