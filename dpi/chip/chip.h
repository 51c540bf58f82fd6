/* A chip's registers and RAM, and what all three command sets have in common.
 * Not modelled: supply current, the power modes' effect on the waveform, and test mode's own. */
#ifndef VK_CHIP_CHIP_H
#define VK_CHIP_CHIP_H

#include "bus/transfer.h"
#include "lcd/drive.h"

enum { VK_RAM_NIBBLES = 256, VK_FRAME_KEPT = 256 };

/* The settings that a capture may have missed. */
enum {
    VK_SEEN_OSCILLATOR = 1,
    VK_SEEN_DISPLAY = 2,
    VK_SEEN_MODE = 4,
    VK_SEEN_RATE = 8,
    VK_SEEN_BLINK = 16,
    VK_SEEN_ADJUST = 32,
    VK_SEEN_CLOCK = 64,
    VK_SEEN_FILL = 128,
    VK_SEEN_POINTER = 256,
    VK_SEEN_ALL = 511,
};

typedef struct {
    uint8_t value;
    uint8_t known; /* the bits that were written */
    unsigned address;
} vk_ram_byte;

typedef struct {
    const vk_config *config;
    vk_log *log;
    vk_transcript *transcript;
    vk_drive *drive;

    bool powered;
    vk_time ready_at; /* the end of the power-on reset */
    bool oscillator, display;
    vk_mode mode; /* commands change this, and then call vk_chip_apply */
    unsigned pointer;
    uint8_t ram[VK_RAM_NIBBLES]; /* bit 0 is the lowest COM */
    bool written[VK_RAM_NIBBLES];
    vk_scan scan;

    unsigned seen;
    bool was_on, commanded;
    vk_time garbage_at; /* when the display will have shown a whole frame */
    bool warned_of_garbage;
    unsigned noted; /* bit n: vk_assumption n */
    char state[96];

    /* The transfer being decoded. */
    int phase;
    unsigned code;
    uint64_t data_count;
    uint64_t bit_count;
    char bits[VK_FRAME_KEPT];
} vk_chip;

typedef enum {
    VK_ASSUME_SEG_GAP,
    VK_ASSUME_WRAP,
    VK_ASSUME_NIBBLE_MAP,
    VK_ASSUME_EXTRA_BYTES,
    VK_ASSUME_STOPPED_CLOCK,
} vk_assumption;

void vk_chip_init(vk_chip *chip, vk_log *log, vk_transcript *transcript, vk_drive *drive);

/* At the input's first time. Start the drive from chip->scan next. */
void vk_chip_start(vk_chip *chip, vk_time now);

void vk_chip_power(vk_chip *chip, vk_time now, bool on);

/* Says what is odd about the final state. */
void vk_chip_finish(vk_chip *chip, vk_time now);

/* From an I2C transfer. A byte's first four bits are told before the whole of it. `whole` is false
 * when it is the input that ends. */
void vk_chip_write_begin(vk_chip *chip);
void vk_chip_write_half(vk_chip *chip, vk_time now, unsigned bits);
void vk_chip_write(vk_chip *chip, vk_time now, uint8_t byte);
void vk_chip_write_end(vk_chip *chip, vk_time now, bool whole);
vk_ram_byte vk_chip_read(const vk_chip *chip);
void vk_chip_read_done(vk_chip *chip, vk_time now);

/* From a /CS window. */
void vk_vk10_select(vk_chip *chip);
void vk_vk10_bit(vk_chip *chip, vk_time now, bool bit);
void vk_vk10_deselect(vk_chip *chip, vk_time now, bool whole);

/* For the command sets. */
void vk_chip_reset_registers(vk_chip *chip);
void vk_chip_apply(vk_chip *chip, vk_time now, unsigned seen);
void vk_chip_store(vk_chip *chip, vk_time now, unsigned nibble, unsigned value);
void vk_chip_assume(vk_chip *chip, vk_time now, vk_assumption assumption);

/* Both I2C parts have the blink code in a byte's two lowest bits. */
void vk_chip_set_blink(vk_chip *chip, vk_time now, unsigned byte);

/* For the parts that send a nibble's COM0 first. */
static inline unsigned vk_reversed(unsigned nibble)
{
    return (nibble & 1) << 3 | (nibble & 2) << 1 | (nibble & 4) >> 1 | (nibble & 8) >> 3;
}

/* Whether an analyser may have started after the chip was set up. */
bool vk_chip_joined_late(const vk_chip *chip);

void vk_vk2c_write(vk_chip *chip, vk_time now, uint8_t byte);
void vk_vk2c_end(vk_chip *chip, vk_time now);
vk_ram_byte vk_vk2c_read(const vk_chip *chip);
void vk_vk2c_advance(vk_chip *chip);

void vk_vkl_write_half(vk_chip *chip, vk_time now, unsigned bits);
void vk_vkl_write(vk_chip *chip, vk_time now, uint8_t byte);
vk_ram_byte vk_vkl_read(const vk_chip *chip);
void vk_vkl_advance(vk_chip *chip, vk_time now);

#endif
