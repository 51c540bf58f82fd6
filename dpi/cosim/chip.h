/* The functions that the modules call as they run, from any simulator, in the DPI's types.
 * `handle` is what vk_sv_open gave. `now` is in steps of the simulation's precision; for a clocked
 * chip it is the number of rising edges so far. */
#ifndef VK_COSIM_CHIP_H
#define VK_COSIM_CHIP_H

typedef unsigned long long vk_steps;

/* The bits of an answer. The lowest say that the host reads SCL and SDA, or DATA, as low. */
enum {
    VK_SV_DRIVES = 4, /* the chip pulls SDA down, or drives DATA */
    VK_SV_DUE_SHIFT = 8,
};

/* `pins` is a vk_pins. */
int vk_sv_pins(int handle, vk_steps now, int pins);

/* After how many steps to call both again, even with no change; 0 if that is not needed, or has
 * been asked for. It may come before vk_sv_pins or after. */
int vk_sv_steps_to_wake(int handle, vk_steps now, int pins);

/* A rising edge finds these pins, at the simulation's time `steps`. From VK_SV_DUE_SHIFT up, the
 * answer has the number of edges after which to call again even with no change, or 0. */
int vk_sv_clock(int handle, vk_steps edge, int pins, vk_steps steps);

void vk_sv_power(int handle, vk_steps now, unsigned char on);
void vk_sv_refuse(int handle, vk_steps now, int byte);

/* A string lasts until the next query. */
unsigned char vk_sv_lit(int handle, vk_steps now, int seg, int com);
const char *vk_sv_lit_pixels(int handle, vk_steps now);
const char *vk_sv_text(int handle, vk_steps now);
void vk_sv_expect_text(int handle, vk_steps now, const char *expected);
int vk_sv_violations(int handle, vk_steps now);

/* The simulation has come to its proper end. The report follows when the process exits. */
void vk_sv_finish(int handle, vk_steps now);

#endif
