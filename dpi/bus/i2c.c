#include "bus/i2c.h"

enum { SCL, SDA, BOTH_LINES = VK_SCL | VK_SDA };

/* The chip's answers */

static bool will_be_pulling(const vk_i2c *port)
{
    return port->pulling ^ (port->toggle_count & 1);
}

static vk_time next_toggle(const vk_i2c *port)
{
    return port->toggle_count ? port->toggles[port->first_toggle] : VK_NEVER;
}

static void plan_toggle(vk_i2c *port, vk_time at)
{
    if (port->toggle_count == VK_MAX_ANSWERS)
        return;
    unsigned place = port->first_toggle + port->toggle_count++;
    vk_time before = port->toggle_count > 1 ? port->toggles[(place - 1) % VK_MAX_ANSWERS] : at;
    port->toggles[place % VK_MAX_ANSWERS] = at > before ? at : before;
}

static void let_go(vk_i2c *port, vk_time now)
{
    port->toggle_count = 0;
    port->answered_fall = VK_NEVER;
    if (port->pulling)
        plan_toggle(port, now);
}

/* When the chip's pull would toggle in answer to this event, or VK_NEVER. */
static vk_time answer_time(const vk_i2c *port, vk_edge event)
{
    bool scl_falls = port->wire & VK_SCL && !(event.pins & (VK_SCL | VK_UNKNOWN(VK_SCL)));
    if (!scl_falls || port->held[SCL].at != VK_NEVER ||
        port->target.will_pull == will_be_pulling(port) || port->config->capture)
        return VK_NEVER;
    return event.at + (port->target.will_pull ? port->pull_delay : port->release_delay);
}

/* Whether this event shows that the fall which the last toggle answers was a spike. */
static bool takes_back_fall(const vk_i2c *port, vk_edge event)
{
    return port->answered_fall == port->held[SCL].at && port->answered_fall != VK_NEVER &&
           (event.pins & (VK_SCL | VK_UNKNOWN(VK_SCL))) == VK_SCL;
}

/* t_AA runs from SCL being low to SDA being valid, so the chip starts its edge that much sooner. */
static vk_time answer_delay(const vk_rc *rc, vk_time t_aa, bool high)
{
    vk_rc_line scl = vk_rc_settled(rc, 0, true);
    vk_rc_line sda = vk_rc_settled(rc, 0, !high);
    vk_time edge = vk_rc_drive(rc, &sda, 0, high).arrived;
    return t_aa == 0 ? 0
                     : vk_rc_drive(rc, &scl, 0, false).arrived + (t_aa > edge ? t_aa - edge : 0);
}

/* The spike filter */

static void on_frame_event(void *context, const vk_i2c_event *event)
{
    vk_i2c *port = context;
    const vk_i2c_frame *frame = &port->frame;
    bool starts = event->kind <= VK_I2C_RESTART;
    if (event->kind == VK_I2C_RISE && frame->busy) {
        vk_log_at_clock(port->log, frame->bytes, (uint64_t)frame->bits);
    } else if (event->kind == VK_I2C_RESTART || event->kind == VK_I2C_STOP) {
        vk_log_name_last_clock(port->log, port->timing.rise_driven,
                               starts ? VK_AT_RESTART : VK_AT_STOP);
    }
    /* A START's intervals lie in the transfer that it opens, and a STOP's in the one that it ends.
     */
    if (starts)
        vk_i2c_target_event(&port->target, event);
    if (port->chip->powered)
        vk_i2c_timing_event(&port->timing, event);
    if (!starts && frame->busy)
        vk_i2c_target_event(&port->target, event);
    if (event->kind <= VK_I2C_STOP)
        let_go(port, port->now);
}

static vk_time oldest_held(const vk_i2c *port)
{
    return port->held[SCL].at < port->held[SDA].at ? port->held[SCL].at : port->held[SDA].at;
}

static void pass_on(vk_i2c *port, vk_time at, bool own)
{
    vk_edge edge = {at, port->filtered};
    /* First, so that a STOP's diagram does not depend on how often the model is called. */
    if (port->frame.undecided)
        vk_i2c_frame_settle(&port->frame, at);
    vk_log_edge(port->log, edge);
    if (port->chip->powered)
        vk_i2c_stuck_edge(&port->stuck, edge);
    if (port->excused)
        vk_i2c_timing_free(&port->timing, vk_i2c_frame_follow(&port->frame, edge));
    else
        vk_i2c_frame_edge(&port->frame, edge, own);
}

static void release_held(vk_i2c *port, vk_time now)
{
    vk_time at;
    while ((at = oldest_held(port)) < now - port->spike) {
        bool own = port->held[SDA].own;
        for (unsigned line = SCL; line <= SDA; line++) {
            if (port->held[line].at == at) {
                port->held[line].at = VK_NEVER;
                port->filtered ^= 1U << line;
            }
        }
        pass_on(port, at, own);
    }
    if (port->frame.undecided)
        vk_i2c_frame_settle(&port->frame, at < now ? at : now);
}

static void drop_spike(vk_i2c *port, unsigned line, vk_time now, vk_pins wire)
{
    vk_time began = port->held[line].at;
    port->held[line].at = VK_NEVER;
    /* No chip reads SDA while SCL is low, nor either line before the bus has come up. */
    bool harmless = line == SDA && !((wire | port->wire) & VK_SCL) &&
                    (port->held[SCL].at == VK_NEVER || port->held[SCL].at <= began);
    if (harmless || port->excused || !port->chip->powered ||
        !(port->timing.begun || port->filtered == BOTH_LINES))
        return;
    vk_log_edge(port->log, (vk_edge){began, port->filtered ^ 1U << line});
    vk_log_edge(port->log, (vk_edge){now, port->filtered});
    vk_place place = vk_log_place(port->log);
    place.line = line == SCL ? "SCL" : "SDA";
    vk_log_set_place(port->log, place);
    vk_log_interval(port->log, VK_T_SP, began, now);
}

static void filter(vk_i2c *port, vk_time now, vk_pins wire, bool own)
{
    for (unsigned line = SCL; line <= SDA; line++) {
        if (!((wire ^ port->wire) >> line & 1))
            continue;
        if (port->held[line].at != VK_NEVER)
            drop_spike(port, line, now, wire);
        else
            port->held[line] = (vk_held_edge){now, own};
    }
    port->wire = wire;
}

/* The lines */

static void watch_unknown(vk_i2c *port, vk_edge event, vk_pins unknown)
{
    static const char *const names[] = {"", "SCL is", "SDA is", "SCL and SDA are"};
    vk_pins newly = unknown & ~port->unknown;
    port->unknown = unknown;
    release_held(port, event.at);
    bool busy = port->frame.busy || port->wire != BOTH_LINES;
    if (newly && port->timing.begun)
        vk_log_find(port->log, event.at, VK_FOUND_UNKNOWN_LEVEL, busy ? VK_FAILURE : VK_WARNING,
                    busy ? "%s x during a transfer: a driver is not reset, or two are fighting."
                         : "%s x on the idle bus, which a chip may take for a START.",
                    names[newly]);
    /* Before that, an x matters once the other line is at work. */
    vk_pins other = BOTH_LINES & ~unknown;
    if (unknown && (event.pins ^ port->host) & other && ++port->blind_clocks == 4)
        vk_log_find(
            port->log, event.at, VK_FOUND_UNKNOWN_LEVEL, VK_FAILURE,
            "%s x while the other line toggles: a driver is not reset, or two are fighting.",
            names[unknown]);
    if (!unknown)
        port->blind_clocks = 0;
}

static void apply(vk_i2c *port, vk_edge event)
{
    vk_pins unknown = event.pins >> VK_UNKNOWN_SHIFT & BOTH_LINES;
    if (unknown | port->unknown)
        watch_unknown(port, event, unknown);
    port->now = event.at;
    port->host = event.pins;

    bool was_pulling = port->pulling;
    while (next_toggle(port) <= event.at) {
        port->pulling = !port->pulling;
        port->first_toggle = (port->first_toggle + 1) % VK_MAX_ANSWERS;
        port->toggle_count--;
    }
    vk_pins wire = (event.pins & BOTH_LINES & ~unknown) | (port->wire & unknown);
    if (port->pulling)
        wire &= ~(vk_pins)VK_SDA;

    const vk_observer *observer = vk_log_observer(port->log);
    if (observer->bus && port->shown != (wire | VK_UNKNOWN(unknown))) {
        port->shown = wire | VK_UNKNOWN(unknown);
        observer->bus(observer->context, event.at, port->shown);
    }
    if (port->board->host.shaped)
        vk_i2c_view_follow(&port->view, &port->board->host, (vk_edge){event.at, wire},
                           !port->primed);
    if (port->primed) {
        filter(port, event.at, wire,
               port->pulling != was_pulling && port->pulling != !!(wire & VK_SDA));
    } else if (!unknown) {
        port->primed = true;
        port->wire = port->filtered = wire;
        vk_log_edge(port->log, (vk_edge){event.at, wire});
        vk_i2c_frame_begin(&port->frame, (vk_edge){event.at, wire});
        vk_i2c_stuck_init(&port->stuck, port->config, port->log, &port->frame, event.at);
    }
}

void vk_i2c_settle(vk_i2c *port, vk_time now)
{
    for (;;) {
        vk_time toggle = next_toggle(port);
        port->now = toggle < now ? toggle : now;
        release_held(port, port->now);
        if (next_toggle(port) != toggle)
            continue; /* a START or STOP came out of the filter */
        if (toggle >= now)
            return;
        apply(port, (vk_edge){toggle, port->host});
    }
}

void vk_i2c_take(vk_i2c *port, vk_edge event)
{
    vk_time answer = answer_time(port, event);
    if (answer != VK_NEVER) {
        plan_toggle(port, answer);
        port->answered_fall = event.at;
    } else if (takes_back_fall(port, event)) {
        if (port->toggle_count)
            port->toggle_count--;
        else
            plan_toggle(port, event.at);
    }
    apply(port, event);
}

size_t vk_i2c_replay(vk_i2c *port, const vk_edge *edges, size_t count, uint64_t *changes)
{
    if (!port->config->capture || port->config->no_skip || !port->primed || port->unknown ||
        vk_log_observer(port->log)->bus || oldest_held(port) != VK_NEVER)
        return 0;
    size_t taken = 0;
    for (; taken + 1 < count; taken++) {
        vk_edge edge = edges[taken];
        if (edge.pins > BOTH_LINES || edges[taken + 1].at - edge.at <= port->spike)
            break;
        if (edge.pins == port->filtered)
            continue;
        size_t run = port->filtered & ~edge.pins & VK_SCL
                         ? vk_i2c_clocks_take(&port->clocks, edges + taken, count - taken)
                         : 0;
        if (run > 0) {
            *changes += run;
            taken += run - 1;
            port->now = edges[taken].at;
            port->filtered = edges[taken].pins;
            continue;
        }
        ++*changes;
        port->now = edge.at;
        port->filtered = edge.pins;
        pass_on(port, edge.at, false);
    }
    port->host = port->wire = port->filtered;
    return taken;
}

vk_answer vk_i2c_answer(vk_i2c *port, vk_edge event)
{
    bool undone = takes_back_fall(port, event);
    unsigned planned = port->toggle_count - (undone && port->toggle_count);
    vk_answer answer = {VK_NEVER, port->pulling != (undone && !port->toggle_count), 0};
    for (unsigned i = 0; i <= planned && answer.wake == VK_NEVER; i++) {
        vk_time toggle = i < planned ? port->toggles[(port->first_toggle + i) % VK_MAX_ANSWERS]
                                     : answer_time(port, event);
        if (toggle <= event.at)
            answer.sda_low = !answer.sda_low;
        else
            answer.wake = toggle;
    }
    answer.seen = event.pins & (answer.sda_low ? VK_SCL : BOTH_LINES);
    if (!port->board->host.shaped)
        return answer;
    vk_i2c_view_follow(&port->view, &port->board->host, (vk_edge){event.at, answer.seen},
                       !port->primed);
    answer.seen = vk_i2c_view_read(&port->view, &answer.wake);
    return answer;
}

/* A single point of a trace in volts may be a spike, unless a legal pulse could have so few. */
static vk_time longest_spike(const vk_bus_board *board)
{
    vk_time spike = vk_log_limit(board->log, VK_T_SP) - 1,
            sample = vk_config_sample_ps(board->config);
    vk_time one_point = sample * 3 / 2;
    if (board->chip.recorded && 2 * one_point <= vk_log_limit(board->log, VK_T_HIGH))
        return sample > spike ? one_point : spike;
    return sample > spike ? 0 : spike;
}

void vk_i2c_init(vk_i2c *port, const vk_bus_board *board, vk_chip *chip, vk_transcript *transcript)
{
    const vk_config *config = board->config;
    vk_log *log = board->log;
    *port = (vk_i2c){
        .config = config,
        .log = log,
        .board = board,
        .chip = chip,
        .frame = {.tell = on_frame_event, .context = port, .board = board},
        .target = {config, log, .frame = &port->frame, .chip = chip, .transcript = transcript,
                   .refusal = -1},
        .wire = BOTH_LINES,
        .shown = ~0U,
        .spike = longest_spike(board),
        .held = {{.at = VK_NEVER}, {.at = VK_NEVER}},
        .answered_fall = VK_NEVER,
        .pull_delay = answer_delay(&board->chip, config->t_aa, false),
        .release_delay = answer_delay(&board->chip, config->t_aa, true),
    };
    port->clocks = (vk_i2c_clocks){&port->frame, &port->timing, &port->stuck, &port->target,
                                   .spike = port->spike};
    vk_log_at(log, VK_ON_IDLE_BUS);
    vk_i2c_timing_init(&port->timing, board, &port->frame,
                       config->power_on_known ? config->power_on : VK_NEVER);
}

vk_time vk_i2c_decoded(const vk_i2c *port)
{
    return oldest_held(port) < port->now ? oldest_held(port) : port->now;
}

void vk_i2c_power(vk_i2c *port, vk_time now)
{
    release_held(port, now + port->spike);
    vk_i2c_target_drop(&port->target);
    let_go(port, now);
    /* No interval spans the change: a chip without power has no state to upset. */
    vk_i2c_timing_finish(&port->timing, now);
    vk_i2c_timing_init(&port->timing, port->board, &port->frame, now);
    vk_i2c_stuck_init(&port->stuck, port->config, port->log, &port->frame, now);
}

void vk_i2c_excuse(vk_i2c *port, vk_time now, bool on)
{
    release_held(port, now + port->spike);
    port->excused = on;
    if (!on)
        return;
    vk_i2c_frame_settle(&port->frame, now + VK_I2C_BRIDGED_HOLD);
    vk_i2c_timing_finish(&port->timing, now);
    if (port->frame.busy)
        vk_i2c_timing_free(&port->timing, now);
    vk_i2c_target_end(&port->target, now, VK_EVENT_CUT);
    vk_i2c_frame_abandon(&port->frame);
    vk_i2c_idle_init(&port->frame.idle, port->config, port->log, now);
    let_go(port, now);
}

static void drain(vk_i2c *port, vk_time now)
{
    vk_i2c_settle(port, now);
    release_held(port, now + VK_US(1));
    vk_i2c_clocks_flush(&port->clocks);
    vk_i2c_frame_finish(&port->frame);
    vk_i2c_timing_finish(&port->timing, now);
    if (port->primed && port->chip->powered && !port->unknown)
        vk_i2c_stuck_finish(&port->stuck, now);
}

void vk_i2c_gap(vk_i2c *port, vk_time now)
{
    drain(port, now);
    vk_i2c_target_end(&port->target, now, VK_EVENT_CUT);
    vk_i2c_timing_init(&port->timing, port->board, &port->frame, port->timing.powered);
    port->frame = (vk_i2c_frame){.tell = on_frame_event, .context = port, .board = port->board};
    port->primed = false;
}

void vk_i2c_finish(vk_i2c *port, vk_time now)
{
    drain(port, now);
    vk_i2c_target_finish(&port->target, now);
}
