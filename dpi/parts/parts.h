/* The parts as their datasheets give them. Each figure stands here once, with its section. */
#ifndef VK_PARTS_PARTS_H
#define VK_PARTS_PARTS_H

#include "parts/checks.h"
#include "parts/segs.h"

#include <stddef.h>

enum {
    VK_MAX_COM = 16,
    VK_ADJUST_STEPS = 16,
    VK_ANY_ADDRESS = -1,
};

/* The datasheets have columns for 3 V and 5 V only. We take the second from this supply up. */
#define VK_SECOND_COLUMN_VDD 4.5

typedef enum { VK_BUS_3WIRE, VK_BUS_I2C } vk_bus;

/* Parts of one family share their commands. */
typedef enum {
    VK_FAMILY_VK10,
    VK_FAMILY_HT1621,
    VK_FAMILY_HT1622,
    VK_FAMILY_VK2C,
    VK_FAMILY_HT16C22,
    VK_FAMILY_VKL,
    VK_FAMILY_PCF8576,
    VK_FAMILY_GENERIC, /* an I2C bus with no display */
} vk_family;

/* How far a limit can be trusted. */
typedef enum {
    VK_BASIS_DATASHEET,
    VK_BASIS_TYPICAL, /* the datasheet has a typical value only, which we take as the limit */
    VK_BASIS_ASSUMED,
    VK_BASIS_PANEL, /* the user's description of the glass */
} vk_basis;

/* In the check's unit; NAN where there is no bound, or where it depends on the panel or mode. */
typedef struct {
    bool applies;
    double min, max;
    vk_basis basis;
    char source[64]; /* "VKL128 Rev.1.3 §10.3" */
} vk_limit;

typedef struct {
    double min_hz, typical_hz, max_hz;
} vk_rate;

/* RAM at one duty. Its nibbles go to the SEGs in order, as many to each as the COMs need. */
typedef struct {
    int duty;                     /* 0 stands for any other, and ends a table */
    int first_seg;                /* that of nibble 0 */
    unsigned nibbles;             /* before the address wraps */
    unsigned stored;              /* of them, if the rest are not specified */
    const char *note, *wrap_note; /* what is assumed of the map, and of its wrap; or NULL */
} vk_ram_map;

/* What an HT16C2x's mode parameter selects, by its bits 5, 3, 1 and by 2, 0. 0 is undefined. */
typedef struct {
    int duty[8], bias[4];
} vk_mode_codes;

/* The resistance of an output to the bottom rail and to the top one, in ohms. */
typedef struct {
    double sink, source;
} vk_output;

typedef struct {
    vk_output com, seg;
} vk_outputs;

typedef enum { VK_DRIVE_WEAK, VK_DRIVE_TYPICAL } vk_drive_corner;

/* How strongly the COM and SEG pins drive. */
typedef struct {
    vk_outputs at[2][2]; /* by the datasheet's column, 3 V or 5 V, and the vk_drive_corner */
    bool bare_ladder;    /* the levels between the rails are taps of vlcd_ohms, with no buffer */
} vk_strength;

typedef struct vk_limit_row vk_limit_row;

typedef struct {
    const char *name;      /* "vkl128" */
    const char *title;     /* "VKL128" */
    const char *summary;   /* one line for `vksim parts` */
    const char *datasheet; /* "VKL128 Rev.1.3"; a relative's ends in ", borrowed" */
    const char *borrowed;  /* what it has from relatives, as a sentence with no stop; or NULL */
    const char *lender;    /* the document that most of that is from */
    const char *compared;  /* what of real silicon the model has met; or NULL */
    bool has_controller;   /* vk_lcd_controller can drive it */

    vk_bus bus;
    int address;
    bool has_sa0;        /* a pin that sets the address's lowest bit */
    int subaddresses;    /* that its pins can choose from; 0 if it has none */
    bool has_rd;         /* a /RD pin, through which RAM is read */
    bool write_only;     /* on I2C */
    bool stretches;      /* it may hold SCL low */
    bool timed_under_3v; /* the bus's timing is given for all of its supply range */

    vk_family family;
    const char *commands_at; /* cited in place of the sections that its command set's file names */
    const vk_mode_codes *modes;
    unsigned pointer_bits;
    bool steps_on_ack; /* in a read, the pointer stays on the byte that the host does not ACK */
    bool as_rohm;      /* a BU979x's own don't-care bits and figures, which Vinka's text lacks */

    const char *segs;         /* that the package has: "0..5 13..19" */
    const char *assumed_segs; /* those that may be bonded otherwise, */
    const char *segs_note;    /* and why */
    int vlcd_seg;             /* the one that a command can turn into the VLCD pin; 0 for none */
    unsigned duties;          /* bit n: 1/n duty can be selected */
    unsigned biases;          /* bit n: 1/n bias can be selected */
    int com_pins;             /* those that are never a SEG; 0 for a bus with no display */
    const vk_ram_map *ram;
    bool mode_unspecified; /* duty and bias, at power-on */

    /* Frame rates, in the order of their command codes. With rates_per_com, they are the rate of
     * COM slots, and a frame is that divided by the number of COMs. */
    const vk_rate *rates;
    size_t rate_count;
    bool rates_per_com;
    const double *blink_hz;       /* for the codes 1 to 3; NULL if it cannot blink */
    double blink_frame_hz;        /* if a blink is so many frames: the frame rate of blink_hz */
    const double *oscin_dividers; /* for each rate; NULL if it has no OSCIN pin */
    const char *oscin_note;       /* what is assumed of that clock; or NULL */
    bool grounds_oscin;           /* the pin must be grounded while the internal oscillator runs */
    bool starts_low;              /* a slot's first half has the selected COM on the lower rail */
    bool flat_half_bias;          /* at 1/2 bias a dark SEG stays in the middle */
    bool repeats_coms;            /* COM n beyond the duty repeats COM n - 2, or in static COM0 */
    double third_bias_min_vop;    /* if 1/3 bias needs more than lcd_vop's minimum */
    double high_power_min_vop;    /* likewise, a BU979x's high-power mode */
    double vlcd_ohms; /* the inner resistance that a VLCD resistor divides against; 0 if unknown */
    const char *ladder_note; /* its origin, unless that is the part's application circuit */
    bool vlcd_is_floor;      /* the levels run from VLCD up to VDD, not from ground up to VLCD */
    const double (*adjust)[VK_ADJUST_STEPS]; /* Vop / VLCD as printed, by [bias - 2][step] */
    double adjust_rungs;                     /* what each step adds above the ladder */
    bool adjusts_vdd; /* the ladder hangs from VDD, unless a command gives it to the VLCD pin */
    const vk_strength *strength;
    const char *strength_source; /* "VKL128 Rev.1.3 §10.2" */

    double input_beyond_v;    /* an input's absolute maximum: this far under VSS, and over VDD */
    const char *input_source; /* "VKL128 Rev.1.3 §10.1" */
    bool v_ih_max_assumed;    /* only V_IH's minimum was read */

    /* Read through vk_part_limit. The second table's rows replace the first's. */
    struct {
        const char *document;
        const vk_limit_row *rows;
    } limits[2];
} vk_part;

/* A part of which only the size is known, and the one that becomes it with the setting segs. */
typedef struct {
    const char *name, *size, *start_from;
} vk_sibling;

extern const vk_part vk_parts[];
extern const vk_sibling vk_siblings[];
extern const size_t vk_part_count, vk_sibling_count;

/* By name in any letter case; the error suggests a near miss. */
const vk_part *vk_part_find(const char *name, vk_error *error);

/* The limit at this supply. */
vk_limit vk_part_limit(const vk_part *part, vk_check_id id, double vdd);

/* One of this part's checks by name in any letter case; otherwise -1, with a near miss. */
int vk_part_find_check(const vk_part *part, const char *name, vk_error *error);

/* The time from a clock's fall until the chip's answer is valid, at this supply; 0 if it has none.
 */
vk_time vk_part_answer_time(const vk_part *part, double vdd);

/* How many of vk_pins' lines it has. */
static inline int vk_part_lines(const vk_part *part)
{
    return part->bus == VK_BUS_I2C ? 2 : 3 + part->has_rd;
}

/* Whether `datasheet` is its own. */
bool vk_part_has_datasheet(const vk_part *part);

vk_segs vk_part_segs(const vk_part *part);

/* Those of `segs` that are left at 1/duty: on the VK2C24B, COM4 to COM15 take the pins of SEG0 to
 * SEG11. */
static inline vk_segs vk_segs_at_duty(vk_segs segs, const vk_part *part, int duty)
{
    int shared = duty > part->com_pins ? duty - part->com_pins : 0;
    segs.word[0] = segs.word[0] >> shared << shared;
    return segs;
}

const vk_ram_map *vk_part_ram(const vk_part *part, int duty);

static inline bool vk_part_has_glass(const vk_part *part)
{
    return part->com_pins > 0;
}

/* The most COMs that the part can drive. */
int vk_part_max_duty(const vk_part *part);

/* "datasheet", "typical", "assumed", "panel". */
const char *vk_basis_name(vk_basis basis);

#endif
