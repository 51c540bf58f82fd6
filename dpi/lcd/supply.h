/* What the board gives the LCD drive: its rails and its clock. */
#ifndef VK_LCD_SUPPLY_H
#define VK_LCD_SUPPLY_H

#include "config/config.h"

/* The voltages of the two supply pins that the bias ladder hangs between. */
typedef struct {
    double floor, top;
} vk_rails;

vk_rails vk_supply_rails(const vk_config *config);

/* One of the part's rates, at the oscillator's declared corner. */
double vk_oscillator_hz(const vk_config *config, const vk_rate *rate);

#endif
