#include "bus/wire3.h"

#include "base/text.h"

enum { ALL_LINES = VK_CS_N | VK_WR_N | VK_DATA, FRAME_OF_CLOCKS = 12 };

void vk_wire3_init(vk_wire3 *port, vk_log *log, const vk_bus_board *board, vk_chip *chip,
                   vk_transcript *transcript)
{
    *port = (vk_wire3){
        .log = log, .board = board, .chip = chip, .transcript = transcript, .levels = ALL_LINES};
    log->place = (vk_place){.spot = VK_IN_UNSEEN_TRANSFER};
}

static void open_window(vk_wire3 *port, vk_time now)
{
    port->selected = port->ever_selected = true;
    port->heard = port->chip->powered;
    port->bits = port->data_changes = 0;
    vk_transcript_open(port->transcript, now);
    port->chip->commands->begin(port->chip);
}

static void close_window(vk_wire3 *port, vk_time now, bool whole)
{
    port->selected = false;
    if (port->heard) {
        port->chip->commands->end(port->chip, now, whole);
    } else if (port->bits) {
        vk_sum_up(port->transcript, "ignored: no power");
        vk_log_find(port->log, now, VK_FOUND_NOT_READY, VK_NOTE,
                    "A frame was sent while the chip had no power, and is lost.");
    }
    if (port->bits)
        vk_chip_after_transfer(port->chip, now);
    else if (port->data_changes > 2)
        vk_log_find(port->log, now, VK_FOUND_STUCK_LINE, VK_WARNING,
                    "DATA moves while /CS is low, but /WR stays %s, so the chip gets nothing.",
                    port->levels & VK_WR_N ? "high" : "low");
    else if (whole)
        vk_log_find(port->log, now, VK_FOUND_EMPTY_TRANSFER, VK_NOTE,
                    "/CS falls and rises with no bit between, which only resets the interface.");
    vk_transcript_close(port->transcript, now, port->bits > 0);
}

static void count_stray_clock(vk_wire3 *port, vk_time now)
{
    if (++port->stray_clocks != FRAME_OF_CLOCKS)
        return;
    if (port->unknown & VK_CS_N)
        vk_log_find(port->log, now, VK_FOUND_UNKNOWN_LEVEL, VK_FAILURE,
                    "/CS is x while /WR clocks.");
    else if (port->log->result.config.capture)
        vk_log_find(
            port->log, now, VK_FOUND_MID_TRANSFER, VK_WARNING,
            "The capture begins with /CS already low: that frame is timed, but not decoded.");
    else
        vk_log_find(port->log, now, VK_FOUND_MID_TRANSFER, VK_WARNING,
                    "/WR clocks while /CS has been low since the start. A frame begins with a fall "
                    "of /CS, so this one is timed, but not decoded: raise /CS first.");
}

static void report_unknown(vk_wire3 *port, vk_time now, vk_pins lines)
{
    static const char *const names[] = {"/CS", "/WR", "DATA"};
    for (unsigned line = 0; line < VK_COUNT(names); line++)
        if (lines >> line & 1)
            vk_log_find(port->log, now, VK_FOUND_UNKNOWN_LEVEL,
                        port->selected ? VK_FAILURE : VK_WARNING,
                        port->selected ? "%s is x during a frame: it is undriven, or driven twice."
                                       : "%s is x between frames, which may select the chip.",
                        names[line]);
}

static void keep_place(vk_wire3 *port, vk_edge edge, vk_pins changed)
{
    vk_place *place = &port->log->place;
    port->data_changes += (changed & VK_DATA) != 0;
    if (changed & edge.pins & VK_WR_N) {
        place->spot = VK_AT_CLOCK;
        place->clock = port->bits + 1;
        if (port->bits == 0)
            vk_log_name_transfer(port->log, "a frame", -1);
    }
    if (changed & edge.pins & VK_CS_N)
        place->spot = VK_AT_STOP;
}

void vk_wire3_event(vk_wire3 *port, vk_edge event)
{
    vk_pins unknown = event.pins >> VK_UNKNOWN_SHIFT & ALL_LINES;
    vk_pins newly_unknown = unknown & ~port->unknown;
    vk_edge edge = {event.at, (event.pins & ~unknown & ALL_LINES) | (port->levels & unknown)};
    vk_pins changed = edge.pins ^ port->levels;
    bool wr_rose = changed & edge.pins & VK_WR_N;
    port->levels = edge.pins;
    port->unknown = unknown;
    if (wr_rose && !port->selected && (unknown & VK_CS_N || !((edge.pins | changed) & VK_CS_N)))
        count_stray_clock(port, edge.at);
    if (!port->primed) {
        port->primed = !(unknown & VK_CS_N);
        vk_wire3_timing_init(&port->timing, port->log, port->board, edge);
        vk_log_edge(port->log, edge);
        return;
    }

    if (changed & VK_CS_N & ~edge.pins) {
        open_window(port, edge.at);
        newly_unknown = unknown;
    }
    if (port->selected)
        keep_place(port, edge, changed);
    if (changed) {
        vk_log_edge(port->log, edge);
        if (port->chip->powered)
            vk_wire3_timing_edge(&port->timing, edge, changed);
    }
    if (port->selected && wr_rose) {
        bool bit = edge.pins & VK_DATA;
        port->bits++;
        vk_transcript_add(port->transcript, bit ? '1' : '0');
        if (port->heard)
            port->chip->commands->bit(port->chip, edge.at, bit);
    }
    if (port->selected && changed & VK_CS_N & edge.pins)
        close_window(port, edge.at, true);
    if (newly_unknown && port->ever_selected)
        report_unknown(port, edge.at, port->selected ? newly_unknown : newly_unknown & VK_CS_N);
}

void vk_wire3_power(vk_wire3 *port, vk_time now)
{
    port->heard = false;
    /* No interval spans the change: a chip without power has no state to upset. */
    vk_wire3_timing_init(&port->timing, port->log, port->board, (vk_edge){now, port->levels});
}

void vk_wire3_finish(vk_wire3 *port, vk_time now)
{
    if (!port->selected)
        return;
    if (port->bits)
        vk_log_find(port->log, now, VK_FOUND_MID_TRANSFER,
                    port->log->result.config.capture ? VK_NOTE : VK_WARNING,
                    "The input ends in mid-frame, with /CS still low.");
    close_window(port, now, false);
}
