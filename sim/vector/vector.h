/* A vector file as data: its settings, and the steps that the bench plays. */
#ifndef VK_VECTOR_VECTOR_H
#define VK_VECTOR_VECTOR_H

#include "base/file.h"
#include "base/pins.h"
#include "config/config.h"

enum {
    VK_MAX_PARAMETERS = 16,
    VK_MAX_EXPECTED_IDS = 32,
    VK_MAX_NESTING = 16,
    VK_MAX_WORD_BITS = 16,
    VK_MAX_OVERRIDES = 32,
    VK_MAX_LINE_ITEMS = 65536, /* bytes or nibbles on one line, with repeats such as 00*16 */
    VK_MAX_VECTOR_DATA = 64 << 20,
};

typedef enum { VK_HOST_I2C, VK_HOST_3WIRE, VK_HOST_CONTROLLER } vk_host;

typedef struct {
    char name[16]; /* "T_LOW_NS" */
    int32_t value;
} vk_parameter;

/* What is synthesized. Vectors with the same design share one bench. */
typedef struct {
    vk_host host;
    char part[16]; /* the controller's PART, else empty */
    uint32_t count;
    vk_parameter parameters[VK_MAX_PARAMETERS]; /* sorted by name */
} vk_design;

typedef enum {
    VK_DO_WAIT,   /* time */
    VK_DO_POWER,  /* count: 1 for on */
    VK_DO_GLITCH, /* lines, time, after */
    VK_DO_HOLD,   /* the same */
    VK_DO_RESET,  /* data: vk_reset */
    VK_DO_REPEAT, /* count */
    VK_DO_END,

    /* Patterns. data: vk_turn, taken in turn; none ends the pattern. */
    VK_DO_PACE,
    VK_DO_STALL,
    VK_DO_STRETCH,
    VK_DO_WORDS,

    /* For the host. */
    VK_DO_WRITE, /* address, flags, count: the byte to be refused or -1, data: bytes */
    VK_DO_READ,  /* the same, but data: pairs of a byte and the mask of its bits that count */
    VK_DO_START,
    VK_DO_STOP,
    VK_DO_SEND,   /* data: bytes */
    VK_DO_BITS,   /* data: a byte for each bit of one /CS window */
    VK_DO_PIXELS, /* data: two vk_pixels, which to write and their values */

    VK_DO_EXPECT_ERROR, /* count */

    /* On the display. */
    VK_DO_EXPECT_ON,   /* count: 1 for on */
    VK_DO_EXPECT_LIT,  /* data: vk_pixels */
    VK_DO_EXPECT_TEXT, /* data: a string */
    VK_DO_EXPECT_DUTY, /* value, as for the rest */
    VK_DO_EXPECT_BIAS,
    VK_DO_EXPECT_VOP,
    VK_DO_EXPECT_FRAME,
    VK_DO_EXPECT_BLINK,
    VK_DO_EXPECT_ON_RMS,
    VK_DO_EXPECT_OFF_RMS,
} vk_action;

typedef struct {
    int64_t value;         /* a time, or the bits of a word */
    int64_t from_last_bit; /* the time counts from there, not from the handshake */
} vk_turn;

typedef struct {
    int64_t bit; /* the fall of the bus's clock from which `after` counts; 0 for the step itself */
    vk_time after, length;
} vk_reset;

enum { VK_NO_STOP = 1, VK_EXPECT_ACK = 2, VK_EXPECT_NACK = 4 };

typedef struct {
    uint8_t action; /* vk_action */
    uint8_t flags;
    uint8_t address;
    uint8_t lines; /* vk_pins */
    uint32_t line; /* in the file */
    union {
        struct {
            uint32_t offset, size; /* in the vector's data */
        };
        vk_time after;
    };
    union {
        vk_time time;
        int64_t count;
        double value;
    };
} vk_step;

static inline bool vk_is_pattern(const vk_step *step)
{
    return step->action >= VK_DO_PACE && step->action <= VK_DO_WORDS;
}

typedef struct {
    size_t count;
    char id[VK_MAX_EXPECTED_IDS][32];
} vk_ids;

typedef struct {
    vk_config config;
    vk_design design;
    bool sets_timing; /* by a line or an override, which needs the parameters of vksim's masters */
    int32_t clock_hz;
    vk_time skew[VK_MAX_LINES];
    vk_time watchdog;
    vk_ids failing, warning;
    vk_panel_source panel_source; /* its path is empty without one */

    uint64_t steps_played; /* with every repeat */
    size_t step_count, data_size;
    vk_step *steps;
    uint8_t *data;
} vk_vector;

/* All that a vector is made from. */
typedef struct {
    const char *path; /* names it in errors, and a panel file is looked for beside it */
    vk_content text;

    /* NULL-ended: "vdd=5V", "clock=1MHz" or "t_LOW=1200ns" in place of the text's settings. A sweep
     * adds one to the user's. */
    const char *overrides[VK_MAX_OVERRIDES + 2];

    /* With a path, this stands in for the panel that the text names, and no file is read. */
    const char *panel_path;
    vk_content panel;
} vk_vector_source;

/* Nothing needs freeing after a failure. */
bool vk_vector_parse(vk_vector *vector, const vk_vector_source *source, vk_error *error);

void vk_vector_free(vk_vector *vector);

/* The unit of a figure that an override can set for this part; false, with a near miss, if there
 * is no such figure. Sets `name` to its proper spelling. */
bool vk_vector_figure(const vk_config *config, const char *key, vk_setting *figure,
                      vk_error *error);

#endif
