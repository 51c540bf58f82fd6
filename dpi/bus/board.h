/* The bus's analog side: each line is one RC, pulled between a low and a high level.
 * Not modelled: ringing, crosstalk, clamp diodes, and the 3-wire chips' weak inner pull-ups. */
#ifndef VK_BUS_BOARD_H
#define VK_BUS_BOARD_H

#include "log/log.h"
#include "log/recording.h"

/* When an edge left the old valid level, and when it reached the new one. An interval runs from
 * one edge's arrival to the next one's leaving, as in the datasheets' timing diagrams. */
typedef struct {
    vk_time left, arrived;
} vk_crossing;

typedef struct {
    bool shaped; /* false: edges are ideal */
    double low_v, high_v;
    double rise_ps, fall_ps;   /* time constants */
    double v_il, v_ih;         /* the thresholds of whoever listens */
    const vk_slopes *recorded; /* in place of all those; or NULL */
} vk_rc;

typedef struct {
    vk_time since;
    double volts; /* at `since` */
    bool high;
} vk_rc_line;

typedef struct {
    const vk_config *config;
    vk_log *log;
    vk_limit levels[2]; /* V_IL and V_IH */
    vk_rc chip, host;
    bool timed; /* rise and fall are known */
    vk_time rise, fall;
    bool described; /* so a high line is at a known voltage */
    bool overdriven;
    double pullup_min_ohms, pullup_max_ohms; /* as in vk_result */
} vk_bus_board;

/* Works the board out, and logs its checks against the DC table. Of a bus that was recorded in
 * volts, `slopes` will hold the latest edges; else both are NULL. */
void vk_board_init(vk_bus_board *board, const vk_config *config, vk_log *log,
                   const vk_recording *recording, const vk_slopes *slopes);

/* What a line is charged through. */
double vk_board_rise_ohms(const vk_config *config);

/* The lines have stood so for a while, and the chip had no power. */
void vk_board_hold_unpowered(vk_bus_board *board, vk_edge lines);

/* Logs the rise or fall time of an edge at `at`. */
void vk_board_log_edge(const vk_bus_board *board, vk_time at, bool rising);

/* A line that has long been at this level. */
vk_rc_line vk_rc_settled(const vk_rc *rc, vk_time now, bool high);

vk_crossing vk_rc_shape(const vk_rc *rc, vk_rc_line *line, vk_time now, bool high);

/* Pulls the line to a level from `now` on. The arrival may lie beyond the next change. */
static inline vk_crossing vk_rc_drive(const vk_rc *rc, vk_rc_line *line, vk_time now, bool high)
{
    return rc->shaped ? vk_rc_shape(rc, line, now, high) : (vk_crossing){now, now};
}

#endif
