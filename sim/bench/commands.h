/* The commands that a master has been offered, and how far each has come. */
#ifndef VK_BENCH_COMMANDS_H
#define VK_BENCH_COMMANDS_H

#include "bench/ports.h"
#include "vector/vector.h"

/* A deeper queue in the master is never filled. */
enum { VK_MAX_COMMANDS = 4096 };

typedef struct {
    const vk_step *step;
    uint32_t number;   /* of the byte or word in its line; an address is byte 0 */
    uint32_t transfer; /* counts the vector's STARTs */
    vk_time began;     /* when that START was offered */
    uint16_t data;
    uint8_t select; /* cmd_op_i or cmd_msb_i */
    bool flag;      /* cmd_nack_i or cmd_last_i */
    bool stray;     /* outside START and STOP, where no master has promised anything */

    vk_turn stall;          /* of its response */
    const vk_step *stretch; /* the line that holds for it, or NULL */

    bool stalled; /* its response is there, and waits or has waited */
    bool heard;   /* the script has had its response */
    bool closes;  /* and is then to judge its line */

    int64_t taken_at; /* the edge */
    bool answered, sampled;
    unsigned response;      /* as in the outputs */
    uint16_t sda_levels[2]; /* its nine clocks: those in which SDA was low, and high */
} vk_command;

/* Each count is of the commands since the start, and so the place of the next one. */
typedef struct {
    vk_command ring[VK_MAX_COMMANDS];
    uint64_t offered, taken;
    uint64_t ending; /* whose last bit has begun on the bus */
    uint64_t sent;
    uint64_t answered; /* or in need of no response */
} vk_commands_under_way;

static inline vk_command *vk_command_at(vk_commands_under_way *commands, uint64_t place)
{
    return &commands->ring[place % VK_MAX_COMMANDS];
}

/* The one that the bus is to carry next, or NULL. */
static inline vk_command *vk_command_due(vk_commands_under_way *commands)
{
    return commands->sent < commands->taken ? vk_command_at(commands, commands->sent) : NULL;
}

/* The one that was sent last may still be sampled. */
static inline bool vk_commands_are_full(const vk_commands_under_way *commands)
{
    uint64_t done = commands->sent < commands->answered ? commands->sent : commands->answered;
    return commands->offered - done >= VK_MAX_COMMANDS - 1;
}

#endif
