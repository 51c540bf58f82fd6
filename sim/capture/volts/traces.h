/* All that a capture with volts holds. It is judged only once it has been read to its end, since
 * the thresholds and the doubts rest on the whole. */
#ifndef VK_CAPTURE_VOLTS_TRACES_H
#define VK_CAPTURE_VOLTS_TRACES_H

#include "capture/reading/request.h"
#include "capture/volts/survey.h"

typedef struct {
    vk_track *track;
    vk_survey survey;
    const char *name; /* in the file */
    char title[64];   /* for messages: "SDA (CH1)" */
    int line, probe;  /* as in vk_channel */
    bool logic;       /* its volts are 0 and 1 */
    vk_time unknown;  /* when it first went to x, or VK_NEVER */
} vk_trace;

/* Starts zeroed, but for the folder. */
typedef struct {
    const char *folder; /* for temporary files */
    vk_error error;     /* "" unless one could not be made */
    vk_track *tracks[VK_MAX_CHANNELS + VK_MAX_LINES];
    vk_time unknown[VK_MAX_LINES]; /* 0 if never */
    size_t count;
    vk_trace list[VK_MAX_CHANNELS + VK_MAX_LINES];
    vk_trace spare;   /* a line of the list once more, as logic or as volts; or without a track */
    vk_time end, lag; /* of the file; and of its volts behind its logic, which is taken out */
} vk_traces;

void vk_traces_add_volts(vk_traces *traces, size_t number, const vk_point *points, size_t count);
void vk_traces_add_edges(vk_traces *traces, const vk_capture_info *info, const vk_edge *edges,
                         size_t count);

/* Makes the list. `info` must outlive it. */
bool vk_traces_seal(vk_traces *traces, const vk_capture_info *info, vk_bus bus, vk_error *error);

void vk_traces_assign(vk_trace *trace, vk_bus bus, int line);

/* NULL if there is none. */
vk_trace *vk_traces_line(vk_traces *traces, int line);

/* Adds a trace to what the report and the waves draw. */
vk_recorded *vk_traces_show(const vk_trace *trace, vk_recording *recording, const char *title);

/* Fails if a temporary file did. */
bool vk_traces_are_sound(const vk_traces *traces, vk_error *error);

void vk_traces_free(vk_traces *traces);

#endif
