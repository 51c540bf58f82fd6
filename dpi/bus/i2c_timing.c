#include "bus/i2c_timing.h"

static void forget_clock(vk_i2c_timing *bus)
{
    bus->scl_rose = bus->scl_fell = bus->sda_changed = VK_NEVER;
    bus->rise_driven = bus->scl_driven = bus->answered = VK_NEVER;
}

void vk_i2c_timing_init(vk_i2c_timing *bus, const vk_bus_board *board, const vk_i2c_frame *frame,
                        vk_time powered)
{
    *bus = (vk_i2c_timing){
        board->config,  board->log, board, frame, vk_config_sample_ps(board->config),
        .holding = true};
    bus->sees_spikes = bus->sample_ps < vk_log_limit(bus->log, VK_T_SP);
    bus->powered = vk_log_limit(bus->log, VK_T_POR) ? powered : VK_NEVER;
    bus->started = bus->stopped = bus->usual_low = VK_NEVER;
    forget_clock(bus);
}

static void hold(vk_i2c_timing *bus, vk_check_id id, vk_time from, vk_time to)
{
    if (bus->held_checks >> id & 1 && bus->held[id].to - bus->held[id].from <= to - from)
        return;
    bus->held_checks |= UINT64_C(1) << id;
    bus->held[id].from = from;
    bus->held[id].to = to;
    bus->held[id].doubt = vk_log_doubt(bus->log, from, to);
    bus->held[id].place = vk_log_place(bus->log);
}

static inline void measure(vk_i2c_timing *bus, vk_check_id id, vk_time from, vk_time to)
{
    if (from == VK_NEVER)
        return;
    if (bus->holding)
        hold(bus, id, from, to);
    else
        vk_log_interval(bus->log, id, from, to);
}

/* A transfer whose START was not seen adds only its violations, so that the figures of a capture
 * do not depend on where it was cut. */
static void release(vk_i2c_timing *bus, bool unseen)
{
    vk_log *log = bus->log;
    vk_place place = vk_log_place(log);
    for (uint64_t left = bus->held_checks; left; left &= left - 1) {
        vk_check_id id = (vk_check_id)__builtin_ctzll(left);
        vk_log_set_place(log,
                         unseen ? (vk_place){.spot = VK_IN_UNSEEN_TRANSFER} : bus->held[id].place);
        if (!unseen || vk_log_is_violation(
                           log, id, bus->held[id].to - bus->held[id].from + bus->held[id].doubt))
            vk_log_interval(log, id, bus->held[id].from, bus->held[id].to);
    }
    vk_log_set_place(log, (vk_place){.spot = VK_IN_UNSEEN_TRANSFER});
    for (int rising = 0; rising < 2 && unseen; rising++)
        if (bus->held_slopes[rising].line)
            vk_log_slope(log, vk_slope_check(VK_BUS_I2C, rising), &bus->held_slopes[rising]);
    vk_log_set_place(log, place);
    bus->held_checks = 0;
}

static void take_slope(vk_i2c_timing *bus, vk_time at, bool rising)
{
    const vk_slopes *recorded = bus->board->chip.recorded;
    const vk_slope *slope;
    if (bus->frame->busy || bus->frame->tentative)
        vk_board_log_edge(bus->board, at, rising);
    else if (recorded && (slope = vk_slopes_find(recorded, at, rising)) &&
             slope->from != VK_NEVER && slope->length.time > bus->held_slopes[rising].length.time &&
             vk_log_is_violation(bus->log, vk_slope_check(VK_BUS_I2C, rising), slope->length.time))
        bus->held_slopes[rising] = *slope;
}

static void take_for_transfer(vk_i2c_timing *bus, vk_time now)
{
    /* One that the supply came up in has no START to measure t_POR to. */
    if (!(bus->held_checks >> VK_T_POR & 1))
        measure(bus, VK_T_POR, bus->powered, now);
    release(bus, false);
    bus->holding = false;
    bus->powered = VK_NEVER;
}

/* A pulse that came through the spike filter, unless the capture could not have shown a spike. */
static void measure_pulse(vk_i2c_timing *bus, vk_time now)
{
    if (bus->sees_spikes)
        measure(bus, VK_T_SP, bus->scl_driven, now);
    bus->scl_driven = now;
}

static void on_start(vk_i2c_timing *bus, const vk_i2c_event *start)
{
    measure(bus, VK_T_POR, bus->powered, start->at);
    measure(bus, VK_T_BUF, bus->stopped, start->crossing.left);
    /* On an idle bus too, a chip can miss a START that follows SCL's rise too closely. But one that
     * does not is no sample of a repeated START. */
    if (start->kind == VK_I2C_RESTART ||
        (bus->scl_rose != VK_NEVER &&
         !vk_log_passes(bus->log, VK_T_SU_STA, start->crossing.left - bus->scl_rose)))
        measure(bus, VK_T_SU_STA, bus->scl_rose, start->crossing.left);
    bus->begun = bus->after_start = true;
    /* The period across a repeated START is the sum of three intervals that are each held. */
    bus->stopped = bus->rise_driven = bus->usual_low = VK_NEVER;
    if (start->kind == VK_I2C_START)
        bus->scl_driven = bus->scl_fell = VK_NEVER;
    bus->started = start->crossing.arrived;
    bus->answers = false;
}

void vk_i2c_timing_free(vk_i2c_timing *bus, vk_time since)
{
    bus->stopped = since;
    forget_clock(bus);
    bus->holding = true;
    bus->after_start = bus->answers = false;
}

static void on_stop(vk_i2c_timing *bus, const vk_i2c_event *stop)
{
    measure(bus, VK_T_SU_STO, bus->scl_rose, stop->crossing.left);
    vk_i2c_timing_free(bus, stop->crossing.arrived);
}

static void measure_answer(vk_i2c_timing *bus, vk_time low)
{
    if (bus->answered != VK_NEVER && !vk_i2c_is_stretched(bus, low))
        measure(bus, VK_T_AA, bus->scl_fell, bus->answered);
    bus->answered = VK_NEVER;
}

static void on_scl_rise(vk_i2c_timing *bus, const vk_i2c_event *scl)
{
    const vk_i2c_frame *frame = bus->frame;
    const vk_config *config = bus->config;
    measure(bus, VK_F_SCL, bus->rise_driven, scl->at);
    measure(bus, VK_T_LOW, bus->scl_fell, scl->crossing.left);
    measure(bus, VK_T_SU_DAT, bus->sda_changed, scl->crossing.left);
    measure_pulse(bus, scl->at);
    bus->scl_rose = scl->crossing.arrived;
    bus->rise_driven = scl->at;
    if (!config->capture)
        return;
    vk_time low = scl->at - bus->scl_fell;
    measure_answer(bus, low);
    if (frame->bytes == 0 && frame->bits > 1 && frame->bits <= 8 && low < bus->usual_low)
        bus->usual_low = low;
    if (frame->bits == 8 && frame->bytes == 0)
        bus->answers = config->address == VK_ANY_ADDRESS || config->address == frame->address;
    if (frame->bits == 9 && !frame->acked)
        bus->answers = false;
}

static void on_scl_fall(vk_i2c_timing *bus, const vk_i2c_event *scl)
{
    if (bus->after_start)
        measure(bus, VK_T_HD_STA, bus->started, scl->crossing.left);
    else
        measure(bus, VK_T_HIGH, bus->scl_rose, scl->crossing.left);
    measure_pulse(bus, scl->at);
    bus->after_start = false;
    bus->scl_fell = scl->crossing.arrived;
    bus->sda_changed = VK_NEVER;
}

/* In a capture: the two ends of an ACK, and the bits of a read. */
static bool may_be_the_chips(const vk_i2c_timing *bus, const vk_i2c_event *sda)
{
    const vk_i2c_frame *frame = bus->frame;
    if (!bus->config->capture || sda->kind != VK_I2C_DATA)
        return sda->own;
    if (vk_i2c_frame_reading(frame))
        return frame->acked && (frame->bits < 8 || frame->sda);
    return frame->sda ? frame->bits == 0 && frame->bytes > 0 && frame->acked : frame->bits == 8;
}

/* A hold time above 0 binds only the host: no chip upsets itself. The model's own edge is early
 * only when it was told to answer at once. */
static void on_data(vk_i2c_timing *bus, const vk_i2c_event *sda)
{
    if (vk_log_limit(bus->log, VK_T_HD_DAT) > 0
            ? !may_be_the_chips(bus, sda)
            : bus->sda_changed == VK_NEVER && !(sda->own && sda->crossing.left < bus->scl_fell))
        measure(bus, VK_T_HD_DAT, bus->scl_fell, sda->crossing.left);
    bus->sda_changed = sda->crossing.arrived;
    if (sda->kind == VK_I2C_DATA && bus->answers && bus->answered == VK_NEVER &&
        vk_i2c_is_answer(vk_i2c_frame_reading(bus->frame), bus->frame->bits, bus->frame->sda))
        bus->answered = sda->crossing.arrived;
}

/* Clocks outside a transfer are dropped, and so is the set-up time of a STOP there: an idle chip
 * does nothing with them, whether it sees them or not. */
static void on_idle_condition(vk_i2c_timing *bus, const vk_i2c_event *event)
{
    if (event->kind == VK_I2C_LONE_STOP)
        on_stop(bus, event);
    if (event->joined)
        release(bus, true);
    bus->held_checks = 0;
    bus->held_slopes[false] = bus->held_slopes[true] = (vk_slope){0};
    if (event->kind == VK_I2C_START)
        on_start(bus, event);
}

void vk_i2c_timing_event(vk_i2c_timing *bus, const vk_i2c_event *event)
{
    const vk_i2c_frame *frame = bus->frame;
    bool is_clock = event->kind == VK_I2C_RISE || event->kind == VK_I2C_FALL;
    if (bus->holding && frame->busy && !frame->tentative)
        take_for_transfer(bus, event->at);
    if (bus->board->timed && event->kind != VK_I2C_NOISE)
        take_slope(bus, event->at, is_clock ? frame->scl : frame->sda);
    if (event->kind == VK_I2C_RISE)
        on_scl_rise(bus, event);
    else if (event->kind == VK_I2C_FALL)
        on_scl_fall(bus, event);
    else if (event->kind == VK_I2C_DATA || event->kind == VK_I2C_EARLY_DATA)
        on_data(bus, event);
    else if (event->kind == VK_I2C_RESTART)
        on_start(bus, event);
    else if (event->kind == VK_I2C_STOP)
        on_stop(bus, event);
    else
        on_idle_condition(bus, event);
}

void vk_i2c_timing_finish(vk_i2c_timing *bus, vk_time now)
{
    if (bus->holding && bus->frame->busy && bus->held_checks)
        take_for_transfer(bus, now);
    /* With SCL still low, nothing says whether that is a stretch. */
    if (!bus->config->part->stretches)
        measure_answer(bus, 0);
}
