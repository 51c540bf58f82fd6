/* The design on its bus, as one graph: a reset at the start, a chip that may do all that it is
 * allowed to, and the monitor. What is assumed is built in as logic, so no run can be shut out. */
#ifndef VK_PROVE_HARNESS_H
#define VK_PROVE_HARNESS_H

#include "bus/board.h"
#include "prove/clocking.h"
#include "prove/roles.h"

/* After the monitor's own intervals come two events, which are over at once. */
enum {
    VK_MONITOR_INTERVALS = 13,
    VK_SENDS = VK_MONITOR_INTERVALS,
    VK_DRIVES_HIGH,
    VK_HASTY_START,
    VK_INTERVALS
};

/* As the monitors define them. */
typedef struct {
    vk_lit begins, pauses, ends, at_once;
} vk_interval;

/* Starts zeroed. */
typedef struct {
    const vk_bus_board *board;
    vk_aig aig;
    int64_t step_hz;
    vk_lit resetting;
    uint32_t reset_steps;       /* the fewest */
    vk_lit stretch;             /* an input: a device holds SCL. VK_FALSE on three wires */
    vk_lit lines[VK_MAX_LINES]; /* as judged: SDA is the design's own level, without the chip's */
    vk_interval intervals[VK_INTERVALS];

    /* The design's side. */
    vk_logic logic;
    vk_clocking clocking;
    vk_lit reset, hears[2]; /* its inputs; the two are SCL and SDA */
    vk_lit levels[VK_MAX_LINES];
    bool hears_scl; /* the pins depend on that input */
} vk_harness;

/* `folder` takes Yosys's files. The netlist and the board must outlive the harness. */
bool vk_harness_build(vk_harness *harness, const vk_netlist *netlist, const vk_roles *roles,
                      const vk_bus_board *board, int32_t clock_hz, const char *folder,
                      vk_error *error);

void vk_harness_free(vk_harness *harness);

/* When a step begins. */
vk_time vk_step_time(const vk_harness *harness, int64_t step);

/* How far into a step a device can let go of SCL, and the design still see it in the same step as
 * if it had let go at the start. */
vk_time vk_latest_release(const vk_harness *harness);

#endif
