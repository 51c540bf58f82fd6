#include "bus/wire3.h"

enum { FRAME_OF_CLOCKS = 12, DIRECTIONS = VK_HOST_DRIVES_DATA | VK_HOST_RELEASES_DATA };

void vk_wire3_init(vk_wire3 *port, const vk_bus_board *board, vk_chip *chip,
                   vk_transcript *transcript)
{
    const vk_config *config = board->config;
    *port = (vk_wire3){config, board->log, .board = board, .chip = chip, .transcript = transcript};
    port->output = VK_OUTPUT_OFF;
    port->powered = config->power_on_known ? config->power_on : VK_NEVER;
    port->levels = port->lines = (1U << vk_part_lines(config->part)) - 1;
    port->shown = ~0U;
    vk_log_at(port->log, VK_IN_UNSEEN_TRANSFER);
}

static void open_window(vk_wire3 *port, vk_time now)
{
    port->selected = port->ever_selected = true;
    port->heard = port->chip->powered;
    port->bits = port->data_changes = 0;
    vk_transcribe(port->transcript, VK_EVENT_START, now, 0);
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
    vk_transcribe(port->transcript, whole ? VK_EVENT_STOP : VK_EVENT_CUT, now, 0);
}

static void count_stray_clock(vk_wire3 *port, vk_time now)
{
    if (++port->stray_clocks != FRAME_OF_CLOCKS)
        return;
    if (port->unknown & VK_CS_N)
        vk_log_find(port->log, now, VK_FOUND_UNKNOWN_LEVEL, VK_FAILURE,
                    "/CS is x while /WR clocks.");
    else if (port->config->capture)
        vk_log_find(port->log, now, VK_FOUND_MID_TRANSFER, VK_WARNING,
                    "The capture %s with /CS already low: that frame is timed, but not decoded.",
                    port->config->gapped ? "resumes" : "begins");
    else
        vk_log_find(port->log, now, VK_FOUND_MID_TRANSFER, VK_WARNING,
                    "/WR clocks while /CS has been low since the start. A frame begins with a fall "
                    "of /CS, so this one is timed, but not decoded: raise /CS first.");
}

static void report_unknown(vk_wire3 *port, vk_time now, vk_pins lines)
{
    static const char *const names[] = {"/CS", "/WR", "DATA", "/RD"};
    for (unsigned line = 0; line < VK_MAX_LINES; line++)
        if (lines >> line & 1)
            vk_log_find(port->log, now, VK_FOUND_UNKNOWN_LEVEL,
                        port->selected ? VK_FAILURE : VK_WARNING,
                        port->selected ? "%s is x during a frame: it is undriven, or driven twice."
                                       : "%s is x between frames, which may select the chip.",
                        names[line]);
}

static void keep_place(vk_wire3 *port, vk_edge edge, vk_pins changed)
{
    port->data_changes += (changed & VK_DATA) != 0;
    if (changed & edge.pins & (VK_WR_N | VK_RD_N)) {
        vk_log_at_clock(port->log, 0, port->bits + 1);
        if (port->bits == 0)
            vk_log_name_transfer(port->log, "a frame", -1);
    }
    if (changed & edge.pins & VK_CS_N)
        vk_log_at(port->log, VK_AT_STOP);
}

/* An unknown line keeps its level. */
static vk_pins levels_of(const vk_wire3 *port, vk_pins pins)
{
    vk_pins unknown = pins >> VK_UNKNOWN_SHIFT;
    return ((pins & ~unknown) | (port->levels & unknown)) & port->lines;
}

/* The event as the chip's pins have it, once `output` has followed it. True if /RD shifts a bit. */
static bool resolve(const vk_wire3 *port, vk_wire3_output *output, vk_edge *event)
{
    if (!port->rd_wired)
        event->pins = (event->pins & ~VK_UNKNOWN(VK_RD_N)) | VK_RD_N;
    event->pins &= port->lines | VK_UNKNOWN(port->lines) | DIRECTIONS;
    vk_edge edge = {event->at, levels_of(port, event->pins)};
    bool shifts = vk_wire3_output_edge(output, port->selected && port->heard ? port->chip : NULL,
                                       edge, edge.pins ^ port->levels);
    event->pins = vk_wire3_output_wire(output, event->pins);
    return shifts;
}

vk_answer vk_wire3_answer(const vk_wire3 *port, vk_edge event)
{
    vk_wire3_output output = port->output;
    if (!(port->lines & VK_RD_N) || port->config->capture)
        return (vk_answer){VK_NEVER, false, event.pins & ~(vk_pins)DIRECTIONS};
    resolve(port, &output, &event);
    vk_pins seen = event.pins & ~(vk_pins)DIRECTIONS;
    if (output.drives)
        seen = (seen & ~(VK_DATA | VK_UNKNOWN(VK_DATA))) | VK_CHIP_DRIVES_DATA |
               (output.high ? VK_DATA : 0);
    return (vk_answer){output.due, false, seen};
}

static void show(vk_wire3 *port, vk_edge event)
{
    const vk_observer *observer = vk_log_observer(port->log);
    vk_pins pins = event.pins & ~(vk_pins)DIRECTIONS;
    if (observer->bus && pins != port->shown)
        observer->bus(observer->context, event.at, pins);
    port->shown = pins;
}

static void take_clocks(vk_wire3 *port, vk_edge edge, vk_pins changed, bool shifts)
{
    vk_pins rose = changed & edge.pins;
    bool bit = edge.pins & VK_DATA;
    if (rose & VK_WR_N || (rose & VK_RD_N && port->output.sending)) {
        port->bits++;
        vk_transcribe(port->transcript, VK_EVENT_BIT, edge.at, bit);
    }
    if (!port->heard)
        return;
    if (rose & VK_WR_N)
        port->chip->commands->bit(port->chip, edge.at, bit);
    if (shifts)
        port->chip->commands->read_done(port->chip, edge.at);
    else if (changed & VK_RD_N & ~edge.pins && !(edge.pins & VK_CS_N))
        vk_log_find(
            port->log, edge.at, VK_FOUND_BROKEN_BYTE, VK_WARNING,
            "/RD clocks where the frame has nothing to read. A read follows ID 110 or 101 and "
            "the address, or a whole nibble.");
}

static void take(vk_wire3 *port, vk_edge event)
{
    bool shifts = resolve(port, &port->output, &event);
    vk_pins unknown = event.pins >> VK_UNKNOWN_SHIFT & port->lines;
    vk_pins newly_unknown = unknown & ~port->unknown;
    vk_edge edge = {event.at, levels_of(port, event.pins)};
    vk_pins changed = edge.pins ^ port->levels;
    bool wr_rose = changed & edge.pins & VK_WR_N;
    show(port, event);
    port->levels = edge.pins;
    port->unknown = unknown;
    if (port->excused && port->primed) {
        vk_log_edge(port->log, edge);
        vk_wire3_timing_follow(&port->timing, edge, changed);
        return;
    }
    if (wr_rose && !port->selected && (unknown & VK_CS_N || !((edge.pins | changed) & VK_CS_N)))
        count_stray_clock(port, edge.at);
    if (!port->primed) {
        port->primed = !(unknown & VK_CS_N);
        vk_wire3_timing_init(&port->timing, port->board, edge, port->powered);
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
    if (port->selected)
        take_clocks(port, edge, changed, shifts);
    vk_wire3_output_judge(&port->output, port->chip, event, changed & edge.pins & VK_RD_N);
    /* In a read, an x on DATA is either the time before the chip's bit, or a fight. */
    if (port->output.sending) {
        port->unknown &= ~(vk_pins)VK_DATA;
        newly_unknown &= ~(vk_pins)VK_DATA;
    }
    if (port->selected && changed & VK_CS_N & edge.pins)
        close_window(port, edge.at, true);
    if (newly_unknown && port->ever_selected)
        report_unknown(port, edge.at, port->selected ? newly_unknown : newly_unknown & VK_CS_N);
}

/* The chip's own edge, unless the wire tells of it. */
static void catch_up(vk_wire3 *port, vk_time now)
{
    if (port->output.due < now && port->host & DIRECTIONS)
        take(port, (vk_edge){port->output.due, port->host});
}

void vk_wire3_event(vk_wire3 *port, vk_edge event)
{
    catch_up(port, event.at);
    port->host = event.pins;
    port->rd_wired |= (event.pins & (VK_RD_N | VK_UNKNOWN(VK_RD_N))) == VK_RD_N;
    take(port, event);
}

void vk_wire3_power(vk_wire3 *port, vk_time now)
{
    catch_up(port, now);
    port->heard = false;
    port->powered = now;
    /* No interval spans the change: a chip without power has no state to upset. */
    vk_wire3_timing_init(&port->timing, port->board, (vk_edge){now, port->levels}, now);
}

void vk_wire3_excuse(vk_wire3 *port, vk_time now, bool on)
{
    if (on && port->selected)
        close_window(port, now, false);
    port->excused = on;
}

void vk_wire3_gap(vk_wire3 *port, vk_time now)
{
    if (port->selected)
        close_window(port, now, false);
    vk_time powered = port->timing.powered;
    vk_wire3_init(port, port->board, port->chip, port->transcript);
    port->powered = powered;
}

void vk_wire3_finish(vk_wire3 *port, vk_time now)
{
    catch_up(port, now);
    if (!port->selected)
        return;
    if (port->bits)
        vk_log_find(port->log, now, VK_FOUND_MID_TRANSFER,
                    port->config->capture ? VK_NOTE : VK_WARNING,
                    "The input ends in mid-frame, with /CS still low.");
    close_window(port, now, false);
}
