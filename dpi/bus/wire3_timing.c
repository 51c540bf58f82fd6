#include "bus/wire3_timing.h"

void vk_wire3_timing_init(vk_wire3_timing *bus, const vk_bus_board *board, vk_edge levels,
                          vk_time powered)
{
    *bus = (vk_wire3_timing){.log = board->log, .board = board};
    bus->powered = vk_log_limit(bus->log, VK_T_POR_3WIRE) ? powered : VK_NEVER;
    bus->cs_fell = bus->cs_rose = bus->clocked = bus->data_changed = bus->latched = VK_NEVER;
    bus->wr = bus->rd = (vk_wire3_clock){VK_NEVER, VK_NEVER, VK_NEVER};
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
        vk_board_log_edge(bus->board, edge.at, high);
    return vk_rc_drive(&bus->board->chip, &bus->lines[__builtin_ctz(line)], edge.at, high);
}

static void on_cs_fall(vk_wire3_timing *bus, vk_crossing cs)
{
    measure(bus, VK_T_CS, bus->cs_rose, cs.left);
    bus->cs_fell = cs.arrived;
    bus->clocked = bus->wr.moved = bus->wr.driven = bus->rd.moved = bus->rd.driven = VK_NEVER;
}

static void on_cs_rise(vk_wire3_timing *bus, vk_crossing cs)
{
    measure(bus, VK_T_H1, bus->clocked, cs.left);
    bus->cs_rose = cs.arrived;
    bus->selected = false;
}

static void on_data(vk_wire3_timing *bus, vk_crossing data)
{
    measure(bus, VK_T_H, bus->latched, data.left);
    bus->latched = VK_NEVER;
    bus->data_changed = data.arrived;
}

typedef struct {
    vk_check_id rate, low, high;
} clock_checks;

/* A high /CS holds the interface in reset, so a clock is free then, and a high time or a period
 * that spans it is no matter. But a low pulse that latches a bit counts from its own fall. */
static void on_clock(vk_wire3_timing *bus, vk_wire3_clock *clock, clock_checks checks, bool rose,
                     vk_time at, vk_crossing edge)
{
    if (!rose)
        clock->fell = edge.arrived;
    if (!bus->selected)
        return;
    if (bus->clocked == VK_NEVER) {
        measure(bus, VK_T_SU1, bus->cs_fell, edge.left);
        /* /CS may be low with no frame, as long as the host is in its own reset. */
        measure(bus, VK_T_POR_3WIRE, bus->powered,
                bus->cs_fell == VK_NEVER ? edge.left : bus->cs_fell);
        bus->powered = VK_NEVER;
    }
    measure(bus, rose ? checks.low : checks.high, rose ? clock->fell : clock->moved, edge.left);
    bus->clocked = clock->moved = edge.arrived;
    if (!rose)
        return;
    measure(bus, checks.rate, clock->driven, at);
    clock->driven = at;
}

static void on_wr(vk_wire3_timing *bus, vk_edge edge, vk_crossing wr)
{
    bool rose = edge.pins & VK_WR_N;
    /* With /CS low from the start, a rise may be the host leaving its reset; a fall is a clock. */
    bus->selected |= !rose && !(edge.pins & VK_CS_N);
    /* While /RD clocks, /WR has to wait. */
    if (bus->selected && bus->clocked == bus->wr.moved && vk_log_limit(bus->log, VK_T_CLK_MAX))
        measure(bus, VK_T_CLK_MAX, bus->wr.moved, wr.left);
    on_clock(bus, &bus->wr, (clock_checks){VK_F_CLK, VK_T_CLK_LOW, VK_T_CLK_HIGH}, rose, edge.at,
             wr);
    if (!rose || !bus->selected)
        return;
    measure(bus, VK_T_SU, bus->data_changed, wr.left);
    bus->latched = wr.arrived;
}

/* In this order, a clock's edge together with a /CS edge is inside the window, and DATA changing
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
    if (changed & VK_RD_N)
        on_clock(bus, &bus->rd, (clock_checks){VK_F_RD, VK_T_RD_LOW, VK_T_RD_HIGH},
                 edge.pins & VK_RD_N, edge.at, cross(bus, VK_RD_N, edge));
    if (changed & VK_CS_N & edge.pins)
        on_cs_rise(bus, cross(bus, VK_CS_N, edge));
}

void vk_wire3_timing_follow(vk_wire3_timing *bus, vk_edge edge, vk_pins changed)
{
    bus->selected = false;
    bus->clocked = bus->latched = VK_NEVER;
    if (changed & VK_CS_N)
        bus->cs_rose = cross(bus, VK_CS_N, edge).arrived;
    if (changed & VK_DATA)
        bus->data_changed = cross(bus, VK_DATA, edge).arrived;
    if (changed & VK_WR_N)
        bus->wr.fell = cross(bus, VK_WR_N, edge).arrived;
}
