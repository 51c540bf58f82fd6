/* The one report of a simulation's process: its chips, its plusargs and its exit code. */
#ifndef VK_SV_SIMULATION_H
#define VK_SV_SIMULATION_H

#include "model/model.h"
#include "sv/chip.h"

struct vk_sv_chip {
    vk_model *model;
    double steps_per_unit, ps_per_step; /* a step is the simulation's precision */
    vk_time now;
    vk_time alarm; /* the wake-up that was last asked for */
    uint64_t calls;
    bool t_aa_given;
    vk_sv_chip *next;
    vk_config config;
    char text[VK_PANEL_MAX_SHAPES * sizeof "63:15"];
};

/* A zeroed chip, but for the defaults of its config. The first one opens the report. */
vk_sv_chip *vk_simulation_add(const char *part, const char *name);

/* Makes the chip's model from its config. */
void vk_simulation_start(vk_sv_chip *chip);

/* Prints the error after the chip's name, if there is a chip, and exits with code 2. */
_Noreturn void vk_simulation_refuse(const vk_sv_chip *chip, const vk_error *error);

#endif
