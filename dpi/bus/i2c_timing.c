#include "bus/i2c_timing.h"

static void forget_clock(vk_i2c_timing *bus)
{
    bus->scl_rose = bus->scl_fell = bus->sda_changed = VK_NEVER;
    bus->rise_driven = bus->scl_driven = bus->answered = VK_NEVER;
}

void vk_i2c_timing_init(vk_i2c_timing *bus, vk_log *log, const vk_bus_board *board,
                        const vk_i2c_frame *frame, vk_time powered)
{
    *bus = (vk_i2c_timing){.log = log, .board = board, .frame = frame};
    bus->powered = log->result.checks[VK_T_POR].limit.applies ? powered : VK_NEVER;
    bus->started = bus->stopped = bus->last_low = VK_NEVER;
    forget_clock(bus);
}

static inline void measure(vk_i2c_timing *bus, vk_check_id id, vk_time from, vk_time to)
{
    if (from != VK_NEVER)
        vk_log_interval(bus->log, id, from, to);
}

/* A pulse that came through the spike filter, unless the capture could not have shown a spike. */
static void measure_pulse(vk_i2c_timing *bus, vk_time now)
{
    if (bus->log->sample_ps < bus->log->gauges[VK_T_SP].limit)
        measure(bus, VK_T_SP, bus->scl_driven, now);
    bus->scl_driven = now;
}

static void on_start(vk_i2c_timing *bus, const vk_i2c_event *start)
{
    measure(bus, VK_T_POR, bus->powered, start->at);
    measure(bus, VK_T_BUF, bus->stopped, start->crossing.left);
    measure(bus, VK_T_SU_STA, bus->scl_rose, start->crossing.left);
    bus->begun = bus->after_start = true;
    bus->powered = bus->stopped = bus->rise_driven = VK_NEVER;
    bus->started = start->crossing.arrived;
    bus->answers = false;
}

static void on_stop(vk_i2c_timing *bus, const vk_i2c_event *stop)
{
    measure(bus, VK_T_SU_STO, bus->scl_rose, stop->crossing.left);
    bus->stopped = stop->crossing.arrived;
    forget_clock(bus);
}

/* A chip that stretches the clock may answer as late as it likes. These parts never do, but one on
 * a generic bus is taken to when SCL stays low twice as long as the time before. */
static void measure_answer(vk_i2c_timing *bus, vk_time low)
{
    bool may_stretch = bus->log->result.config.part->family == VK_FAMILY_GENERIC;
    if (bus->answered != VK_NEVER && !(may_stretch && low / 2 > bus->last_low))
        measure(bus, VK_T_AA, bus->scl_fell, bus->answered);
    bus->answered = VK_NEVER;
    bus->last_low = low;
}

static void on_scl_rise(vk_i2c_timing *bus, const vk_i2c_event *scl)
{
    const vk_i2c_frame *frame = bus->frame;
    const vk_config *config = &bus->log->result.config;
    measure(bus, VK_F_SCL, bus->rise_driven, scl->at);
    measure(bus, VK_T_LOW, bus->scl_fell, scl->crossing.left);
    measure(bus, VK_T_SU_DAT, bus->sda_changed, scl->crossing.left);
    measure_pulse(bus, scl->at);
    bus->scl_rose = scl->crossing.arrived;
    bus->rise_driven = scl->at;
    if (!config->capture)
        return;
    measure_answer(bus, scl->at - bus->scl_fell);
    if (frame->bits == 8 && frame->bytes == 0)
        bus->answers =
            config->part->address == VK_ANY_ADDRESS || config->part->address == frame->address;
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

/* Whether only the chip can have made this edge. Where the turn passes from one to the other, a
 * rise may be the host letting go, and after a read the host may pull SDA for its STOP. */
static bool is_answer(const vk_i2c_timing *bus)
{
    const vk_i2c_frame *frame = bus->frame;
    if (!bus->answers || bus->answered != VK_NEVER)
        return false;
    if (!vk_i2c_frame_reading(frame))
        return frame->bits == 8 && !frame->sda;
    return frame->bits > 0 && frame->bits < 8;
}

static void on_data(vk_i2c_timing *bus, const vk_i2c_event *sda)
{
    /* The model's own edge is early only when it was told to answer at once. */
    if (bus->sda_changed == VK_NEVER && !(sda->own && sda->crossing.left < bus->scl_fell))
        measure(bus, VK_T_HD_DAT, bus->scl_fell, sda->crossing.left);
    bus->sda_changed = sda->crossing.arrived;
    if (sda->kind == VK_I2C_DATA && is_answer(bus))
        bus->answered = sda->at;
}

void vk_i2c_timing_event(vk_i2c_timing *bus, const vk_i2c_event *event)
{
    bool is_start = event->kind == VK_I2C_START || event->kind == VK_I2C_RESTART;
    bool is_clock = event->kind == VK_I2C_RISE || event->kind == VK_I2C_FALL;
    if (!bus->begun && !is_start)
        return;
    if (bus->board->timed && event->kind != VK_I2C_LONE_STOP)
        vk_board_log_edge(bus->board, bus->log, event->at,
                          is_clock ? bus->frame->scl : bus->frame->sda);
    if (event->kind == VK_I2C_RISE)
        on_scl_rise(bus, event);
    else if (event->kind == VK_I2C_FALL)
        on_scl_fall(bus, event);
    else if (event->kind == VK_I2C_DATA || event->kind == VK_I2C_EARLY_DATA)
        on_data(bus, event);
    else if (is_start)
        on_start(bus, event);
    else
        on_stop(bus, event);
}
