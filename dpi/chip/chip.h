/* A chip's registers and power, and the table through which its command set is reached.
 * Not modelled: supply current, the power modes' effect on the waveform, and test mode's own. */
#ifndef VK_CHIP_CHIP_H
#define VK_CHIP_CHIP_H

#include "chip/ram.h"
#include "log/transcript.h"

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
    bool ends_nibble; /* on three wires, where it holds one bit */
} vk_ram_byte;

/* The last reset that came while the display was on. */
typedef struct {
    vk_time at; /* or VK_NEVER */
    bool deliberate;
    vk_mode mode;     /* as it was */
    unsigned renewed; /* the settings sent since */
    bool written;     /* and whether a set bit was */
} vk_loss;

typedef struct vk_chip vk_chip;

/* The codes whose bits under `mask` are `code`. A row with no mask ends a table. */
typedef struct {
    uint8_t code, mask;
    const char *name;
    void (*take)(vk_chip *chip, vk_time now, unsigned code);
} vk_code;

/* What any part of a command set may be sent after power-on, as a vector spells it. */
typedef struct {
    const char *harmless[8]; /* commands that leave the glass dark and RAM's map as it is */
    bool chained;            /* any number of them may share a transfer */
    unsigned
        before_address; /* on I2C: the command before RAM's address, less the subaddress; or 0 */
    unsigned addresses_per_byte;
    const char *on;             /* switches the display on */
    const char *external_clock; /* before that, if OSCIN is driven; or NULL */
    const char
        *vlcd_pin[2]; /* likewise if the board feeds that pin: directly, through a resistor */
} vk_phrasebook;

/* A command set. What its bus does not use is NULL. */
typedef struct {
    size_t decoder_size;
    const vk_phrasebook *phrases;
    unsigned settings;            /* those of VK_SEEN_* that it has commands of their own for */
    void (*reset)(vk_chip *chip); /* its own registers; or NULL */

    /* A transfer to the chip. `whole` is false when it is the input that ends. */
    void (*begin)(vk_chip *chip);
    void (*end)(vk_chip *chip, vk_time now, bool whole);

    /* Three wires */
    const vk_code *codes;
    void (*bit)(vk_chip *chip, vk_time now, bool bit);
    bool (*has_bit)(const vk_chip *chip); /* for a fall of /RD to shift out */

    /* I2C. A byte's first four bits are told before the whole of it, if the set asks for them.
     * `write` says whether it acknowledges. If not, `declined` follows with what the bus showed.
     */
    void (*write_half)(vk_chip *chip, vk_time now, unsigned bits);
    bool (*write)(vk_chip *chip, vk_time now, uint8_t byte);
    void (*declined)(vk_chip *chip, vk_time now, bool another_acked);

    /* The byte that is sent next, or on three wires the bit; and the step past it. */
    vk_ram_byte (*read)(const vk_chip *chip);
    void (*read_done)(vk_chip *chip, vk_time now);

    /* Adds to the chip's state what the mode does not hold; or NULL. */
    void (*describe)(const vk_chip *chip, char *text, size_t size);

    /* Whether the host means a transfer to switch the display on, however it has got it wrong. */
    bool (*means_on)(const uint8_t *data, size_t size);
    const char *(*why_dark)(const vk_chip *chip);
    void (*warn_of_no_clock)(vk_chip *chip, vk_time now); /* if a command can select one */
} vk_commands;

struct vk_chip {
    const vk_config *config;
    vk_log *log;
    vk_transcript *transcript;
    vk_drive *drive;
    const vk_commands *commands;
    void *decoder; /* the command set's own state */

    bool powered;
    vk_time ready_at; /* the end of the power-on reset */
    bool oscillator, display;
    vk_mode mode; /* commands change these two, and then call vk_chip_apply */
    vk_view view;
    bool on_vlcd_pin; /* of a part that adjusts VDD: its ladder hangs from that pin instead */
    unsigned pointer;
    vk_ram ram;
    vk_scan scan;
    vk_state state; /* as the observer was last told */

    unsigned seen;
    bool was_on, commanded;
    vk_time last_on;     /* when the display was last on, or came on */
    vk_time tried_at;    /* to switch it on, since then; or VK_NEVER */
    vk_time stray_clock; /* since when it has been on with OSCIN driven and unused; or VK_NEVER */
    vk_loss lost;
};

/* False if memory runs out. */
bool vk_chip_init(vk_chip *chip, const vk_config *config, const vk_commands *commands, vk_log *log,
                  vk_transcript *transcript, vk_drive *drive);
void vk_chip_free(vk_chip *chip);

/* At the input's first time. Start the drive from chip->scan next. */
void vk_chip_start(vk_chip *chip, vk_time now);

void vk_chip_power(vk_chip *chip, vk_time now, bool on);

/* A gap in the recording may have held any transfer. */
void vk_chip_miss(vk_chip *chip, vk_time now);

/* The transcript holds a write to the chip, whether or not it was listening. */
void vk_chip_after_transfer(vk_chip *chip, vk_time now);

/* Says what is odd about the final state. */
void vk_chip_finish(vk_chip *chip, vk_time now);

/* For the command sets. */
void vk_chip_soft_reset(vk_chip *chip, vk_time now);
void vk_chip_apply(vk_chip *chip, vk_time now, unsigned seen);
void vk_chip_store(vk_chip *chip, vk_time now, unsigned nibble, unsigned value);
void vk_chip_store_bits(vk_chip *chip, vk_time now, unsigned nibble, unsigned value, unsigned bits);
void vk_chip_set_blink(vk_chip *chip, vk_time now, unsigned byte); /* from its two lowest bits */

/* The first row that fits, or NULL. */
const vk_code *vk_find_code(const vk_code *table, unsigned code);

/* Where the part's documents have what its command set's own datasheet has in `section`. */
static inline const char *vk_cite(const vk_chip *chip, const char *section)
{
    return chip->config->part->commands_at ? chip->config->part->commands_at : section;
}

/* For the parts that send a nibble's COM0 first. */
static inline unsigned vk_reversed(unsigned nibble)
{
    return (nibble & 1) << 3 | (nibble & 2) << 1 | (nibble & 4) >> 1 | (nibble & 8) >> 3;
}

#endif
