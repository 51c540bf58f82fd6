/* The functions that the modules import, in the DPI's types. Times are in the module's unit. */
#ifndef VK_SV_CHIP_H
#define VK_SV_CHIP_H

typedef struct vk_sv_chip vk_sv_chip;

/* Setting up, in this order. A wrong parameter ends the process with exit code 2. */
vk_sv_chip *vk_sv_open(const char *part, const char *path, double units_per_second,
                       double steps_per_unit);
void vk_sv_text_setting(vk_sv_chip *chip, const char *name, const char *value);
void vk_sv_real_setting(vk_sv_chip *chip, const char *name, double value);
void vk_sv_start(vk_sv_chip *chip, unsigned char can_wake);

void vk_sv_3wire(vk_sv_chip *chip, double now, unsigned char cs_n, unsigned char wr_n,
                 unsigned char data);

/* Bits 0 and 1 of the answer are SCL and SDA as the host sees them, and bit 2 is the chip's pull.
 * Bit 3 asks for a call after vk_sv_time_to_wake, even with no change. */
char vk_sv_i2c(vk_sv_chip *chip, double now, unsigned char scl, unsigned char sda);
double vk_sv_time_to_wake(vk_sv_chip *chip);

void vk_sv_power(vk_sv_chip *chip, double now, unsigned char on);

/* A string lasts until the next query. */
unsigned char vk_sv_lit(vk_sv_chip *chip, double now, int seg, int com);
const char *vk_sv_lit_pixels(vk_sv_chip *chip, double now);
const char *vk_sv_text(vk_sv_chip *chip, double now);
void vk_sv_expect_text(vk_sv_chip *chip, double now, const char *expected);
int vk_sv_violations(vk_sv_chip *chip, double now);

/* Ends this chip's input. The report follows when the process exits. */
void vk_sv_finish(vk_sv_chip *chip, double now);

#endif
