/* One chip with its bus, board and glass: timed pin changes go in, a result comes out. */
#ifndef VK_MODEL_MODEL_H
#define VK_MODEL_MODEL_H

#include "bus/recorded_levels.h"
#include "lcd/glass.h"
#include "log/proof.h"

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

/* On I2C: the next time that this byte of a transfer is sent to the chip, it gives no ACK. Its
 * address is byte 0, and -1 takes the request back. */
bool vk_model_refuse(vk_model *model, vk_time now, int64_t byte, vk_error *error);

/* From the host's reset until it has let go of the lines. The chip drops the transfer and frees
 * SDA, and only the time until the next transfer is judged. Call vk_model_pins afterwards. */
void vk_model_excuse(vk_model *model, vk_time now, bool on);

/* What the glass shows once the present settings have stood for a whole drive period, measured from
 * its pins. Valid until the next call on the model. */
const vk_display *vk_model_display(vk_model *model, vk_time now);

/* Violations of checks and failing findings up to `now`, waived ones aside. */
uint64_t vk_model_violations(vk_model *model, vk_time now);

/* Adds a finding of the caller's, such as an expectation that was not met. `id` must outlive the
 * model, and the message may have several lines. */
void vk_model_finding(vk_model *model, vk_time at, const char *id, vk_severity severity,
                      const char *message);

/* The same for one of vksim's own ids. */
void vk_model_find(vk_model *model, vk_time at, vk_finding_id id, vk_severity severity,
                   const char *format, ...) VK_PRINTF(5, 6);

const vk_config *vk_model_config(const vk_model *model);

/* What an oscilloscope shows. Its reader only measures, and hands over each thing with its doubt.
 */

/* First. `recording` must outlive the model. */
void vk_model_record(vk_model *model, const vk_recording *recording);

/* The shape of the edge that is replayed next. */
void vk_model_slope(vk_model *model, const vk_slope *slope);

void vk_model_level(vk_model *model, const vk_level *level);
void vk_model_upset(vk_model *model, const vk_upset *upset);

/* Of the pins of a config that is `probed`, in order. */
void vk_model_step(vk_model *model, const vk_probed_step *step);

/* Nothing is known from `from` until `next`, which is when the lines have its levels. */
void vk_model_gap(vk_model *model, vk_time from, vk_edge next);

/* For a config that is a `proof`. */

/* The board as the model has worked it out. This begins the input. */
const vk_bus_board *vk_model_board(vk_model *model);

/* A timing check's limit as an interval; 0 if the part has no such check. */
vk_time vk_model_limit(const vk_model *model, vk_check_id id);

/* The result will be this proof's. It must last until vk_model_finish. */
void vk_model_prove(vk_model *model, const vk_proof *proof);

/* Ends the input at `now`, runs the glass on, and judges. The result lives as long as the model;
 * after this, changes are ignored and calling again gives the same result. */
const vk_result *vk_model_finish(vk_model *model, vk_time now);

#endif
