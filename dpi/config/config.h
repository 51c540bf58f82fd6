/* Everything that describes one chip and its surroundings before a run starts. */
#ifndef VK_CONFIG_CONFIG_H
#define VK_CONFIG_CONFIG_H

#include "config/panel.h"

enum { VK_NAME_MAX = 256, VK_MAX_WAIVERS = 32, VK_MAX_KEYS = 64 };

/* A figure that was not stated is 0. Edges are ideal until a capacitance is. */
typedef struct {
    double host_v; /* the host's high level, and the pull-ups' rail */
    double pullup_ohms;
    double farads;
    double series_ohms;
    double vlcd_ohms;
    double vlcd_v; /* VLCD from a supply of its own */
    double oscin_hz;
    double glass_farads, track_ohms; /* in place of the panel's; here, not stated is negative */
} vk_board;

typedef enum { VK_CORNER_TYPICAL, VK_CORNER_SLOW, VK_CORNER_FAST } vk_corner;

typedef struct {
    char id[32]; /* a check or a finding */
    char reason[256];
} vk_waiver;

/* Plain data, safe to copy. */
typedef struct {
    const vk_part *part;
    char name[VK_NAME_MAX]; /* "tb.lcd" */
    double vdd;
    vk_segs segs;            /* that the package bonds */
    int address, subaddress; /* as its pins set them */
    vk_board board;
    vk_panel panel;

    vk_drive_corner drive;   /* of the COM and SEG outputs */
    vk_corner corner;        /* of the RC oscillator */
    double oscillator_scale; /* on top of the corner; 1 leaves it */
    vk_time t_aa;            /* the model's delay from SCL's fall to SDA; 0 answers at once */
    bool t_aa_given;
    uint64_t ram_seed; /* 0 starts RAM at zero, another value fills it at random */

    /* `power_on` is when the supply came up; it may be negative. When it is not known, t_POR is
     * not measured, and in a capture the chip may have been set up before the file begins. */
    bool power_on_known;
    vk_time power_on;

    /* A capture: the pins hold the real chip's answers, which the model follows and checks. */
    bool capture;
    double sample_hz; /* 0 for exact times */
    bool probed;      /* it holds COM and SEG voltages, and needs no bus */
    bool gapped;      /* samples have been missing, which may have held any transfer */
    bool assume_on;   /* the display was switched on before the capture began */

    bool proof; /* the pins are a proof's: only their timing matters, and not what they carry */

    bool no_skip; /* integrate every drive period, even one that repeats */

    size_t waiver_count;
    vk_waiver waivers[VK_MAX_WAIVERS];
} vk_config;

/* The defaults: 3.3 V, ideal edges, no panel, power-on at time 0, the datasheet's t_AA. */
void vk_config_init(vk_config *config, const vk_part *part, const char *name);

/* A setting, for vectors, flags, module parameters and vksim_set alike. */
typedef struct vk_setting vk_setting;

struct vk_setting {
    const char *key, *parameter;
    vk_unit unit;     /* of a quantity, */
    double from, to;  /* and where a sweep of it runs */
    const char *help; /* if it is a flag of `vksim check` */
    bool (*set)(vk_config *config, const vk_setting *row, const char *value, vk_error *error);
    size_t offset;
    double min, max;
};

extern const vk_setting vk_settings[]; /* the last has no key */

/* "yes", "off" and the like. */
bool vk_parse_switch(const char *text, bool *on, vk_error *error);

/* Keys take any letter case and '-' for '_'. The error has no file or line. */
bool vk_config_set(vk_config *config, const char *key, const char *value, vk_error *error);

/* The part's limit at this supply. Probed pins have only the glass's, and a proof the others. */
static inline vk_limit vk_config_limit(const vk_config *config, vk_check_id id)
{
    vk_limit limit = vk_part_limit(config->part, id, config->vdd);
    limit.applies &= id >= VK_LCD_LEVELS ? !config->proof : !config->probed;
    return limit;
}

/* 0 for exact times. */
static inline vk_time vk_config_sample_ps(const vk_config *config)
{
    return config->sample_hz > 0 ? (vk_time)(1e12 / config->sample_hz + 0.5) : 0;
}

/* The SEG pins at 1/duty. */
static inline vk_segs vk_config_segs(const vk_config *config, int duty)
{
    return vk_segs_at_duty(config->segs, config->part, duty);
}

/* Of each pixel; 0 leaves the drive ideal. */
static inline double vk_config_glass_farads(const vk_config *config)
{
    return config->board.glass_farads < 0 ? config->panel.farads : config->board.glass_farads;
}

static inline double vk_config_track_ohms(const vk_config *config)
{
    return config->board.track_ohms < 0 ? config->panel.track_ohms : config->board.track_ohms;
}

static inline const vk_outputs *vk_config_outputs(const vk_config *config)
{
    return &config->part->strength->at[config->vdd >= VK_SECOND_COLUMN_VDD][config->drive];
}

/* Whether an analyser may have started after the chip was set up. A simulator's dump did not. */
static inline bool vk_config_joined_late(const vk_config *config)
{
    return config->gapped || (config->capture && !config->power_on_known &&
                              (config->sample_hz > 0 || config->assume_on));
}

/* Waives one of the part's checks, or a finding. The reason may not be empty. */
bool vk_config_waive(vk_config *config, const char *id, const char *reason, vk_error *error);

/* Refuses settings that make no sense together. vk_model_create calls it too. */
bool vk_config_check(const vk_config *config, vk_error *error);

/* The proper spelling of one of the part's checks or of a finding; NULL, with a near miss. */
const char *vk_config_find_id(const vk_part *part, const char *id, vk_error *error);

#endif
