/* Tells what the edges of an I2C bus are: clocks, data, START or STOP. It only listens. */
#ifndef VK_BUS_I2C_FRAME_H
#define VK_BUS_I2C_FRAME_H

#include "bus/board.h"
#include "bus/i2c_idle.h"

/* The I2C specification has chips bridge this much of SCL's falling edge. */
#define VK_I2C_BRIDGED_HOLD VK_NS(300)

typedef enum {
    VK_I2C_START,
    VK_I2C_RESTART,
    VK_I2C_STOP,      /* of a transfer */
    VK_I2C_NOISE,     /* the last START, and what followed it, was no transfer after all */
    VK_I2C_LONE_STOP, /* with no START before it */
    VK_I2C_RISE,
    VK_I2C_FALL,
    VK_I2C_DATA,
    VK_I2C_EARLY_DATA, /* came before the FALL that was told just now */
} vk_i2c_kind;

typedef struct {
    vk_i2c_kind kind;
    vk_time at;
    vk_crossing crossing;
    bool own;    /* the model's own answer */
    bool joined; /* this START or STOP ends a transfer that was under way as the input began */
} vk_i2c_event;

typedef struct vk_i2c_frame vk_i2c_frame;

struct vk_i2c_frame {
    /* Where the bus stands. At a START or STOP this is still of the transfer that it ends. */
    bool scl, sda;
    bool busy;
    int bits;       /* SCL rises in this byte, up to 9 */
    uint64_t bytes; /* before this one, the address included */
    uint8_t byte;
    bool acked; /* at the last ninth rise */
    int address;
    bool read;
    bool tentative; /* all since the START on an idle bus has been as brief as a glitch */

    void (*tell)(void *context, const vk_i2c_event *event);
    void *context;
    const vk_bus_board *board;
    vk_rc_line scl_line, sda_line;

    bool undecided; /* SDA moved while SCL was high: a condition, unless SCL falls very soon */
    vk_i2c_event doubt;

    vk_edge last;
    vk_time started;
    vk_i2c_idle idle;
};

/* Set tell, context and board first. */
void vk_i2c_frame_begin(vk_i2c_frame *frame, vk_edge levels);

/* Settle up to the edge first. `own` says that a change of SDA is the model's answer. */
void vk_i2c_frame_edge(vk_i2c_frame *frame, vk_edge edge, bool own);

/* No edge before `now` is still to come. */
void vk_i2c_frame_settle(vk_i2c_frame *frame, vk_time now);

void vk_i2c_frame_finish(vk_i2c_frame *frame);

/* The transfer is over, with no STOP. */
void vk_i2c_frame_abandon(vk_i2c_frame *frame);

/* Takes an edge that means nothing, and gives the time by which both lines have their levels. */
vk_time vk_i2c_frame_follow(vk_i2c_frame *frame, vk_edge edge);

/* What SCL's rise does in a transfer, and what its fall does. */
static inline void vk_i2c_frame_latch(vk_i2c_frame *frame)
{
    if (++frame->bits <= 8)
        frame->byte = (uint8_t)(frame->byte << 1 | frame->sda);
    else
        frame->acked = !frame->sda;
}

static inline void vk_i2c_frame_end_clock(vk_i2c_frame *frame)
{
    if (frame->bits == 9) {
        frame->bits = 0;
        frame->bytes++;
    }
}

/* Whether the bits of this byte, ACK aside, come from the chip. */
static inline bool vk_i2c_frame_reading(const vk_i2c_frame *frame)
{
    return frame->read && frame->bytes > 0;
}

#endif
