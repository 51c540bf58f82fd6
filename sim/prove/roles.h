/* Which of a design's ports is the clock, the reset and each line of the bus, and which are tied.
 */
#ifndef VK_PROVE_ROLES_H
#define VK_PROVE_ROLES_H

#include "prove/netlist.h"

typedef enum {
    VK_ROLE_CLK,
    VK_ROLE_RST,
    VK_ROLE_SCL_OE, /* here each role of SDA follows that of SCL, as the lines do in vk_pins */
    VK_ROLE_SDA_OE,
    VK_ROLE_SCL,
    VK_ROLE_SDA,
    VK_ROLE_SCL_I,
    VK_ROLE_SDA_I,
    VK_ROLE_CS_N, /* and so do these */
    VK_ROLE_WR_N,
    VK_ROLE_DATA,
    VK_ROLE_RD_N,
    VK_ROLE_COUNT
} vk_role;

typedef struct {
    const char *port; /* NULL if the design has none for this role */
    char name[160];   /* as --port takes it: "!rst_n", "pins[3]" */
    vk_net net;
    bool inverted, inout;
} vk_role_port;

typedef struct {
    const char *port;
    uint64_t value;
} vk_tie;

typedef struct {
    vk_role_port of[VK_ROLE_COUNT];
    size_t tie_count;
    vk_tie ties[VK_MAX_PORTS];
} vk_roles;

/* `ports` are ROLE=NAME and `ties` NAME=VALUE; each is NULL, or a NULL-ended list. What is not
 * given is found by its usual names. The result points into the netlist. */
bool vk_roles_find(vk_roles *roles, const vk_netlist *netlist, const vk_part *part,
                   const char *const *ports, const char *const *ties, vk_error *error);

/* Each is a list for people, and may be empty. */
typedef struct {
    char taken[1024], tied[1024], free[2048];
} vk_roles_text;

vk_roles_text vk_roles_describe(const vk_roles *roles, const vk_netlist *netlist);

#endif
