#include "bus/wire3_timing.h"

void vk_wire3_timing_init(vk_wire3_timing *bus, vk_log *log, const vk_bus_board *board,
                          vk_edge levels)
{
    *bus = (vk_wire3_timing){.log = log, .board = board};
    bus->cs_fell = bus->cs_rose = bus->wr_moved = bus->wr_fell = VK_NEVER;
    bus->data_changed = bus->latched = bus->wr_driven = VK_NEVER;
    for (unsigned line = 0; line < VK_MAX_LINES; line++)
        bus->lines[line] = vk_rc_settled(&board->chip, levels.at, levels.pins >> line & 1);
}

static void measure(vk_wire3_timing *bus, vk_check_id id, vk_time from, vk_time to)
{
    if (from != VK_NEVER)
        vk_log_interval(bus->log, id, from, to);
}

static vk_crossing cross(vk_wire3_timing *bus, vk_pins line, vk_edge edge)
{
    bool high = edge.pins & line;
    if (bus->selected && bus->board->timed)
        vk_board_log_edge(bus->board, bus->log, edge.at, high);
    return vk_rc_drive(&bus->board->chip, &bus->lines[line >> 1], edge.at, high);
}

static void on_cs_fall(vk_wire3_timing *bus, vk_crossing cs)
{
    measure(bus, VK_T_CS, bus->cs_rose, cs.left);
    bus->cs_fell = cs.arrived;
    bus->wr_moved = bus->wr_driven = VK_NEVER;
}

static void on_cs_rise(vk_wire3_timing *bus, vk_crossing cs)
{
    measure(bus, VK_T_H1, bus->wr_moved, cs.left);
    bus->cs_rose = cs.arrived;
    bus->selected = false;
}

static void on_data(vk_wire3_timing *bus, vk_crossing data)
{
    measure(bus, VK_T_H, bus->latched, data.left);
    bus->latched = VK_NEVER;
    bus->data_changed = data.arrived;
}

/* A high /CS holds the interface in reset, so /WR is free then, and a high time or a period that
 * spans it is no matter. But a low pulse that latches a bit counts from its own fall. */
static void on_wr(vk_wire3_timing *bus, vk_edge edge, vk_crossing wr)
{
    bool rose = edge.pins & VK_WR_N;
    if (!rose)
        bus->wr_fell = wr.arrived;
    /* With /CS low from the start, a rise may be the host leaving its reset; a fall is a clock. */
    bus->selected |= !rose && !(edge.pins & VK_CS_N);
    if (!bus->selected)
        return;
    if (bus->wr_moved == VK_NEVER)
        measure(bus, VK_T_SU1, bus->cs_fell, wr.left);
    measure(bus, rose ? VK_T_CLK_LOW : VK_T_CLK_HIGH, rose ? bus->wr_fell : bus->wr_moved, wr.left);
    bus->wr_moved = wr.arrived;
    if (!rose)
        return;
    measure(bus, VK_F_CLK, bus->wr_driven, edge.at);
    measure(bus, VK_T_SU, bus->data_changed, wr.left);
    bus->wr_driven = edge.at;
    bus->latched = wr.arrived;
}

/* In this order, a /WR edge together with a /CS edge is inside the window, and DATA changing
 * together with the rise has no set-up time. */
void vk_wire3_timing_edge(vk_wire3_timing *bus, vk_edge edge, vk_pins changed)
{
    if (changed & VK_CS_N & ~edge.pins) {
        bus->selected = true;
        on_cs_fall(bus, cross(bus, VK_CS_N, edge));
    }
    if (changed & VK_DATA)
        on_data(bus, cross(bus, VK_DATA, edge));
    if (changed & VK_WR_N)
        on_wr(bus, edge, cross(bus, VK_WR_N, edge));
    if (changed & VK_CS_N & edge.pins)
        on_cs_rise(bus, cross(bus, VK_CS_N, edge));
}
