/* The chip's end of an I2C transfer: addressing, ACKs, and bytes to and from its command set. */
#ifndef VK_BUS_I2C_TARGET_H
#define VK_BUS_I2C_TARGET_H

#include "bus/i2c_frame.h"
#include "chip/chip.h"

typedef struct {
    const vk_config *config;
    vk_log *log;
    const vk_i2c_frame *frame;
    vk_chip *chip;
    vk_transcript *transcript;
    bool will_pull;  /* SDA, after SCL's next fall */
    int64_t refusal; /* the byte that it has been asked to refuse, 0 for its address; or -1 */

    bool awake;     /* as the transfer began */
    bool addressed; /* the address has had its ACK bit */
    bool selected;
    bool took;    /* the last byte that was written, and so answers it */
    bool sending; /* until the host's NACK */
    vk_ram_byte sent;
    bool for_us;                         /* the part's address, for a write */
    bool tried;                          /* that address has been seen */
    uint64_t answered[2], unanswered[2]; /* other addresses, a bit each */
} vk_i2c_target;

void vk_i2c_target_event(vk_i2c_target *target, const vk_i2c_event *event);

/* Ends the transfer, if there is one. */
void vk_i2c_target_end(vk_i2c_target *target, vk_time now, vk_event_kind how);

/* The chip loses the transfer that it is in. */
void vk_i2c_target_drop(vk_i2c_target *target);

void vk_i2c_target_finish(vk_i2c_target *target, vk_time now);

/* Whether there were transfers, and all of them to other addresses. */
bool vk_i2c_target_passed_by(const vk_i2c_target *target);

#endif
