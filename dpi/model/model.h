/* One chip with its bus, board and glass: timed pin changes go in, a result comes out. */
#ifndef VK_MODEL_MODEL_H
#define VK_MODEL_MODEL_H

#include "log/log.h"

typedef struct vk_model vk_model;

/* Copies both arguments; `observer` may be NULL. */
vk_model *vk_model_create(const vk_config *config, const vk_observer *observer, vk_error *error);
void vk_model_destroy(vk_model *model);

/* The lines from `now` on. SDA may be the host's own level, or the wired AND of everything on the
 * bus including this chip: the result is the same. The levels at the first call's time are not
 * edges, and calls with one time are one event. Time must not run backwards or pass VK_TIME_MAX.
 * A caller that does not need the answers (a capture) may ignore `wake`. */
vk_answer vk_model_pins(vk_model *model, vk_time now, vk_pins pins);

/* vk_model_pins for many changes of a capture at once. */
void vk_model_replay(vk_model *model, const vk_edge *edges, size_t count);

/* Switches the supply. Call vk_model_pins afterwards for the answer. */
void vk_model_power(vk_model *model, vk_time now, bool on);

/* What the glass shows once the present settings have stood for a whole drive period, measured from
 * its pins. Valid until the next call on the model. */
const vk_display *vk_model_display(vk_model *model, vk_time now);

/* Violations of checks and failing findings up to `now`, waived ones aside. */
uint64_t vk_model_violations(vk_model *model, vk_time now);

/* Adds a finding of the caller's, such as an expectation that was not met. `id` must outlive the
 * model, and the message may have several lines. */
void vk_model_finding(vk_model *model, vk_time at, const char *id, vk_severity severity,
                      const char *message);

const vk_config *vk_model_config(const vk_model *model);

/* For a caller that measures what edges cannot show, as from an oscilloscope's volts. */
vk_log *vk_model_log(vk_model *model);
void *vk_model_board(vk_model *model);

/* Ends the input at `now`, runs the glass on, and judges. The result lives as long as the model;
 * after this, changes are ignored and calling again gives the same result. */
const vk_result *vk_model_finish(vk_model *model, vk_time now);

#endif
