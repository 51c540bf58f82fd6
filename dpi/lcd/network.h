/* The chip's outputs and the glass as one circuit, solved exactly for one step of the drive:
 *
 *     each pin:  its level --[ R_out ]--[ track ]-- the glass      each pixel:  COM --| C |-- SEG
 *
 * docs/lcd.md says what is assumed in it. */
#ifndef VK_LCD_NETWORK_H
#define VK_LCD_NETWORK_H

#include "lcd/glass_measure.h"
#include "lcd/modes.h"

/* What a step's levels are taken from, and how many COMs it scans. */
typedef struct {
    double floor, vop;
    int bias, duty;
} vk_ladder;

/* Pins on one level whose pixels lead to the same pins. To the rest of the circuit they are one
 * node, and what sets them apart dies away by itself. That leaves four nodes of a dot matrix. */
typedef struct {
    int first, pins, rung;
    double level;
    double own_tau;
} vk_group;

typedef struct {
    const vk_config *config;
    int duty, coms;       /* the chip's; and the COM pins that are in the circuit */
    vk_pixels pixels;     /* that load them */
    int kin[VK_LCD_PINS]; /* the first pin that is wired alike, or -1 for one that is not there */

    vk_lcd_step levels;
    int count; /* of groups, and so of modes */
    vk_group groups[VK_LCD_PINS];
    int group_of[VK_LCD_PINS];
    double apart[VK_LCD_PINS]; /* from its group's mean, at the start */
    double tau[VK_LCD_PINS];
    vk_matrix amplitude, r, c;
} vk_network;

/* Set `config`, and zero `duty`, before the first call. The pins stand at `start`, and are driven
 * to `levels`. */
void vk_network_solve(vk_network *network, const vk_ladder *ladder, const vk_lcd_step *levels,
                      const vk_lcd_step *start);

/* The rest ask about that solution. Times are in seconds from its start. */
void vk_network_integrate(vk_network *network, double length, vk_lcd_curves *curves);
void vk_network_mean(const vk_network *network, double from, double to, vk_lcd_step *mean);
double vk_network_slowest(const vk_network *network);

#endif
