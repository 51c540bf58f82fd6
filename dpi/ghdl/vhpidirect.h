/* cosim/parameters.h and chip.h as the foreign subprograms of vk_glue.vhd, in GHDL's types. */
#ifndef VK_GHDL_VHPIDIRECT_H
#define VK_GHDL_VHPIDIRECT_H

#include <stdint.h>

typedef struct {
    const char *characters;
    const struct {
        int32_t left, right, direction, length;
    } * bounds;
} vk_vhdl_string;

/* A time is in steps, of which `second` has one second's worth. */
int32_t vk_ghdl_open(const vk_vhdl_string *part, const vk_vhdl_string *path,
                     const vk_vhdl_string *ports, int64_t second);
void vk_ghdl_text_setting(int32_t chip, const vk_vhdl_string *name, const vk_vhdl_string *value);
void vk_ghdl_real_setting(int32_t chip, const vk_vhdl_string *name, double value);
void vk_ghdl_start(int32_t chip);
int32_t vk_ghdl_pins(int32_t chip, int64_t now, int32_t pins);
int32_t vk_ghdl_steps_to_wake(int32_t chip, int64_t now, int32_t pins);

/* To be called at every rising edge, which it counts. */
int32_t vk_ghdl_clock(int32_t chip, int64_t now, int32_t pins);
void vk_ghdl_power(int32_t chip, int64_t now, int32_t on);
void vk_ghdl_refuse(int32_t chip, int64_t now, int32_t byte);

/* The chip whose path is this, or ends in it. */
int32_t vk_ghdl_find(const vk_vhdl_string *name);

int32_t vk_ghdl_lit(int32_t chip, int64_t now, int32_t seg, int32_t com);
int32_t vk_ghdl_violations(int32_t chip, int64_t now);
void vk_ghdl_expect_text(int32_t chip, int64_t now, const vk_vhdl_string *expected);

/* These give the length of a text, which vk_ghdl_character then spells from index 0. */
int32_t vk_ghdl_lit_pixels(int32_t chip, int64_t now);
int32_t vk_ghdl_text(int32_t chip, int64_t now);
int32_t vk_ghdl_character(int32_t chip, int32_t index);

#endif
