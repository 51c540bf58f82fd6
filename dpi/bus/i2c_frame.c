#include "bus/i2c_frame.h"

void vk_i2c_frame_begin(vk_i2c_frame *frame, vk_edge levels)
{
    frame->scl = levels.pins & VK_SCL;
    frame->sda = levels.pins & VK_SDA;
    frame->scl_line = vk_rc_settled(&frame->board->chip, levels.at, frame->scl);
    frame->sda_line = vk_rc_settled(&frame->board->chip, levels.at, frame->sda);
    frame->last = levels;
    vk_i2c_idle_init(&frame->idle, frame->board->config, frame->board->log, levels.at);
}

void vk_i2c_frame_abandon(vk_i2c_frame *frame)
{
    frame->busy = frame->tentative = false;
    frame->bits = 0;
}

vk_time vk_i2c_frame_follow(vk_i2c_frame *frame, vk_edge edge)
{
    const vk_rc *rc = &frame->board->chip;
    frame->scl = edge.pins & VK_SCL;
    frame->sda = edge.pins & VK_SDA;
    frame->last = edge;
    return vk_later(vk_rc_drive(rc, &frame->scl_line, edge.at, frame->scl).arrived,
                    vk_rc_drive(rc, &frame->sda_line, edge.at, frame->sda).arrived);
}

/* A chip sees a START and one bit at most, and the next START resets it. */
static void take_for_noise(vk_i2c_frame *frame, vk_time now)
{
    frame->tell(frame->context, &(vk_i2c_event){VK_I2C_NOISE, .at = now});
    vk_i2c_frame_abandon(frame);
    vk_log_find(frame->board->log, frame->started, VK_FOUND_NOISE, VK_WARNING,
                "SDA has a glitch on the idle bus, too long for the input filter, which a chip "
                "takes for a START. Look for crosstalk or a weak pull-up.");
}

static void look_at_ending(vk_i2c_frame *frame, vk_time now, bool start)
{
    /* After a read's NACK no chip listens, so a bus clear may go on for as long as it likes. */
    bool released = vk_i2c_frame_reading(frame) && !frame->acked;
    if (frame->bits > 1 && !released)
        vk_log_find(frame->board->log, now, VK_FOUND_BROKEN_BYTE, VK_WARNING,
                    "A %s came in the middle of a byte, in its clock %d: SDA moved while SCL was "
                    "high.",
                    start ? "START" : "STOP", frame->bits);
    else if (frame->bytes == 0)
        vk_log_find(frame->board->log, now, VK_FOUND_EMPTY_TRANSFER, VK_NOTE,
                    "A START is followed by a %s, with no address between. Chips pass over it, and "
                    "some drivers send it to reset the bus.",
                    start ? "START" : "STOP");
}

static void on_condition(vk_i2c_frame *frame, vk_i2c_event event)
{
    bool start = !frame->sda;
    frame->undecided = false;
    if (frame->tentative &&
        (start || vk_i2c_is_glitch(frame->board->log, event.at - frame->started)))
        take_for_noise(frame, event.at);
    if (frame->busy)
        look_at_ending(frame, event.at, start);
    else
        event.joined = vk_i2c_idle_end(&frame->idle);
    if (start)
        event.kind = frame->busy ? VK_I2C_RESTART : VK_I2C_START;
    else
        event.kind = frame->busy ? VK_I2C_STOP : VK_I2C_LONE_STOP;
    frame->tentative = event.kind == VK_I2C_START;
    frame->started = event.at;
    frame->tell(frame->context, &event);
    frame->busy = start;
    frame->bits = 0;
    frame->bytes = 0;
    frame->read = false;
}

static void on_rise(vk_i2c_frame *frame, vk_i2c_event event)
{
    frame->scl = true;
    if (frame->busy)
        vk_i2c_frame_latch(frame);
    if (frame->bits == 8 && frame->bytes == 0) {
        frame->address = frame->byte >> 1;
        frame->read = frame->byte & 1;
    }
    event.kind = VK_I2C_RISE;
    frame->tell(frame->context, &event);
}

static void on_fall(vk_i2c_frame *frame, vk_i2c_event event)
{
    frame->scl = false;
    vk_i2c_frame_end_clock(frame);
    event.kind = VK_I2C_FALL;
    frame->tell(frame->context, &event);
    if (frame->undecided) {
        frame->undecided = false;
        frame->doubt.kind = VK_I2C_EARLY_DATA;
        frame->tell(frame->context, &frame->doubt);
    }
}

static void on_sda(vk_i2c_frame *frame, vk_i2c_event event)
{
    if (frame->undecided)
        on_condition(frame, frame->doubt);
    frame->sda = !frame->sda;
    if (!frame->scl) {
        event.kind = VK_I2C_DATA;
        frame->tell(frame->context, &event);
    } else if (event.own) {
        return;
    } else if (!frame->busy || (!frame->sda && frame->bits <= 1)) {
        on_condition(frame, event);
    } else {
        frame->undecided = true;
        frame->doubt = event;
    }
}

void vk_i2c_frame_settle(vk_i2c_frame *frame, vk_time now)
{
    if (frame->undecided && now - frame->doubt.at >= VK_I2C_BRIDGED_HOLD)
        on_condition(frame, frame->doubt);
}

/* A START has become a transfer once an edge other than another START's comes later than a
 * glitch's would, or with a second clock. */
static void weigh_start(vk_i2c_frame *frame, vk_edge edge)
{
    bool was_free = frame->last.pins == (VK_SCL | VK_SDA);
    if (was_free && edge.at - frame->last.at >= VK_I2C_LONG_PAUSE)
        take_for_noise(frame, edge.at);
    else if (!was_free || edge.pins != VK_SCL)
        frame->tentative = vk_i2c_is_glitch(frame->board->log, edge.at - frame->started) &&
                           (frame->bits == 0 || frame->scl);
}

/* In this order, SDA changing together with an SCL edge is data. */
void vk_i2c_frame_edge(vk_i2c_frame *frame, vk_edge edge, bool own)
{
    bool scl = edge.pins & VK_SCL;
    bool sda = edge.pins & VK_SDA;
    vk_i2c_event event = {.at = edge.at};
    if (frame->tentative)
        weigh_start(frame, edge);
    if (!frame->busy && frame->scl != scl)
        vk_i2c_idle_clock(&frame->idle, frame->last, edge);
    if (frame->scl && !scl) {
        event.crossing = vk_rc_drive(&frame->board->chip, &frame->scl_line, edge.at, false);
        on_fall(frame, event);
    }
    if (frame->sda != sda)
        on_sda(frame, (vk_i2c_event){.at = edge.at,
                                     .crossing = vk_rc_drive(&frame->board->chip, &frame->sda_line,
                                                             edge.at, sda),
                                     .own = own});
    if (!frame->scl && scl) {
        event.crossing = vk_rc_drive(&frame->board->chip, &frame->scl_line, edge.at, true);
        on_rise(frame, event);
    }
    frame->last = edge;
}

void vk_i2c_frame_finish(vk_i2c_frame *frame)
{
    if (frame->tentative && frame->scl && frame->sda)
        take_for_noise(frame, frame->last.at);
    if (!frame->busy && frame->idle.log)
        vk_i2c_idle_end(&frame->idle);
}
