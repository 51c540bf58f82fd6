#include "bus/i2c_stuck.h"

/* I2C has no time-out. This is SMBus's, after which every device there must have given up. */
#define STUCK VK_MS(35)

void vk_i2c_stuck_init(vk_i2c_stuck *watch, const vk_config *config, vk_log *log,
                       const vk_i2c_frame *frame, vk_time now)
{
    *watch = (vk_i2c_stuck){config, log, frame, .moved = now, .scl_fell = now, .sda_fell = now};
}

static void report(const vk_i2c_stuck *watch, vk_pins line, vk_severity severity,
                   const char *sequel)
{
    bool scl = line == VK_SCL;
    vk_log_find(watch->log, scl ? watch->scl_fell : watch->sda_fell, VK_FOUND_STUCK_LINE, severity,
                "%s for %s%s", scl ? "SCL is low" : "SDA is low under a high SCL",
                vk_show((double)(scl ? watch->low : watch->hung) / 1000, VK_UNIT_NS).text, sequel);
}

/* When the supply goes, SDA may fall first, which looks like a START. */
static bool in_transfer(const vk_i2c_frame *frame)
{
    return frame->busy && (frame->bytes > 0 || frame->bits > 0);
}

static void pass_time(vk_i2c_stuck *watch, vk_time now)
{
    vk_time rest = now - watch->moved;
    watch->moved = now;
    if (rest < VK_I2C_LONG_PAUSE || watch->frame->sda)
        return;
    if (watch->frame->scl)
        watch->hung += rest;
    else
        watch->both_low |= rest >= STUCK;
}

static void end_low(vk_i2c_stuck *watch, vk_time now, bool let_go)
{
    watch->low = now - watch->scl_fell;
    if (watch->low < STUCK)
        return;
    if (watch->both_low && !in_transfer(watch->frame))
        report(watch, VK_SCL, VK_NOTE, ", and SDA with it, as in a reset or without power.");
    else if (let_go && watch->frame->busy)
        watch->just_let_go = true;
    else
        report(watch, VK_SCL, VK_WARNING,
               let_go ? " outside a transfer, in which time nothing can be sent."
                      : ", up to the end: the host has hung, or a device holds the line.");
}

static void judge_release(vk_i2c_stuck *watch, bool goes_on)
{
    watch->just_let_go = false;
    report(watch, VK_SCL, goes_on ? VK_NOTE : VK_WARNING,
           goes_on ? ", and the transfer then goes on: a stretched clock, or a pause of the host's."
                   : ", and its transfer is given up with no STOP, as after a time-out.");
}

void vk_i2c_stuck_edge(vk_i2c_stuck *watch, vk_edge edge)
{
    const vk_i2c_frame *frame = watch->frame;
    bool scl = edge.pins & VK_SCL, sda = edge.pins & VK_SDA;
    pass_time(watch, edge.at);
    if (watch->just_let_go)
        judge_release(watch, !scl || sda);
    if (frame->scl && !scl) {
        watch->scl_fell = edge.at;
        watch->both_low = false;
    } else if (!frame->scl && scl) {
        end_low(watch, edge.at, true);
    }
    if (frame->sda == sda)
        return;
    if (watch->hung >= STUCK)
        report(watch, VK_SDA, VK_WARNING, ", in which time no transfer can begin.");
    watch->hung = 0;
    watch->sda_fell = edge.at;
}

/* A STOP begins like a byte's first clock, so that is where a read without its NACK hangs. A
 * capture may also just end there, so it must show that the host has stopped clocking. */
static bool is_left_sending(const vk_i2c_stuck *watch, vk_time rest)
{
    const vk_i2c_frame *frame = watch->frame;
    bool stopped = rest > 2 * watch->low || (frame->bits == 1 && !watch->config->capture);
    return frame->busy && vk_i2c_frame_reading(frame) && frame->acked && frame->bits < 9 &&
           frame->scl && !frame->sda && stopped;
}

void vk_i2c_stuck_finish(vk_i2c_stuck *watch, vk_time now)
{
    bool left_sending = is_left_sending(watch, now - watch->moved);
    pass_time(watch, now);
    if (watch->just_let_go)
        judge_release(watch, false);
    if (left_sending)
        vk_log_find(watch->log, now, VK_FOUND_STUCK_LINE, VK_FAILURE,
                    "The chip is left holding SDA low in a read, so the bus hangs: no STOP or "
                    "START can be sent. End each read with a NACK.");
    else if (watch->hung >= STUCK)
        report(watch, VK_SDA, VK_FAILURE,
               ", up to the end: the bus hangs. Look for a short or a missing pull-up; if a device "
               "holds the line, clock SCL until it lets go, and send a STOP.");
    if (!watch->frame->scl)
        end_low(watch, now, false);
}
