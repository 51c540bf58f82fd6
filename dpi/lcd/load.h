/* The charge on a loaded glass, carried from one step of the drive to the next. */
#ifndef VK_LCD_LOAD_H
#define VK_LCD_LOAD_H

#include "lcd/network.h"
#include "log/observer.h"

/* A glass that is still settling after so many drive periods is judged as it is then. */
enum { VK_LOAD_PATIENCE = 200 };

typedef struct vk_load vk_load;

/* NULL if memory runs out. Free it with free(). `config` must outlive it. */
vk_load *vk_load_create(const vk_config *config);

/* The glass holds no charge, and nothing drives it. */
void vk_load_reset(vk_load *load);

/* From levels->at on, the pins are driven to `levels`, in step `index` of the drive period. */
void vk_load_drive(vk_load *load, const vk_ladder *ladder, const vk_lcd_step *levels, int index);

/* Ends that step, and gives its curves; NULL if there is none. They are valid until the next call.
 * `observer`, unless it is NULL, is shown them. */
const vk_lcd_curves *vk_load_end(vk_load *load, vk_time now, const vk_observer *observer);

/* The present step began so much later. */
void vk_load_shift(vk_load *load, vk_time by);

/* Whether the charge is what it was at the last call. */
bool vk_load_repeats(vk_load *load);

/* Resets the load, and gives `result` the curves of its display's period once they have settled.
 * They live as long as the load. */
void vk_load_draw(vk_load *load, vk_result *result);

#endif
