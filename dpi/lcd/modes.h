/* The natural modes of a network of resistors and capacitors. */
#ifndef VK_LCD_MODES_H
#define VK_LCD_MODES_H

#include "log/result.h"

#define VK_AT_ONCE 1e-18 /* s */

typedef double vk_matrix[VK_LCD_PINS][VK_LCD_PINS];

/* Solves R C x' = -x for n nodes, where R is symmetric and positive definite, and C symmetric and
 * perhaps singular. From x = `start`, node a follows the sum over k of
 *
 *     amplitude[a][k] * exp(-t / tau[k]).
 *
 * A mode that moves no charge is gone at once: its tau is VK_AT_ONCE. `r` and `c` are used up. */
void vk_find_modes(int n, vk_matrix r, vk_matrix c, const double *start, double *tau,
                   vk_matrix amplitude);

#endif
