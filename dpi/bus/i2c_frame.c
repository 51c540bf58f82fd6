#include "bus/i2c_frame.h"

/* The I2C specification has chips bridge this much of SCL's falling edge. */
#define EARLY_DATA_WINDOW VK_NS(300)

void vk_i2c_frame_begin(vk_i2c_frame *frame, vk_edge levels)
{
    const vk_config *config = &frame->log->result.config;
    frame->scl = levels.pins & VK_SCL;
    frame->sda = levels.pins & VK_SDA;
    frame->scl_line = vk_rc_settled(frame->rc, levels.at, frame->scl);
    frame->sda_line = vk_rc_settled(frame->rc, levels.at, frame->sda);
    frame->high_since = frame->scl && frame->sda ? levels.at : VK_NEVER;
    /* Only a capture can begin in the middle of a transfer. */
    frame->idle_known = !config->capture || config->power_on_known;
}

static void on_condition(vk_i2c_frame *frame, vk_i2c_event event)
{
    bool start = !frame->sda;
    frame->undecided = false;
    if (frame->busy && frame->bits > 1)
        vk_log_find(frame->log, event.at, VK_FOUND_BROKEN_BYTE, VK_WARNING,
                    "A %s came in the middle of a byte, in its clock %d: SDA moved while SCL was "
                    "high.",
                    start ? "START" : "STOP", frame->bits);
    if (!frame->idle_known && frame->stray_clocks > 1)
        vk_log_find(frame->log, frame->stray_at, VK_FOUND_MID_TRANSFER, VK_NOTE,
                    "The capture begins in mid-transfer: its first %llu clocks are neither decoded "
                    "nor checked.",
                    (unsigned long long)frame->stray_clocks);
    if (start)
        event.kind = frame->busy ? VK_I2C_RESTART : VK_I2C_START;
    else
        event.kind = frame->busy ? VK_I2C_STOP : VK_I2C_LONE_STOP;
    frame->tell(frame->context, &event);
    frame->busy = start;
    frame->idle_known = true;
    frame->bits = 0;
    frame->bytes = frame->stray_clocks = frame->stray_changes = 0;
    frame->read = frame->missed = false;
}

static void on_stray_clock(vk_i2c_frame *frame, vk_time now)
{
    if (frame->stray_clocks++ == 0)
        frame->stray_at = now;
    /* Nine clocks that free a stuck bus carry no data. */
    if (frame->missed || frame->stray_clocks < 8 || frame->stray_changes < 2)
        return;
    /* A pause longer than a byte was no clock's high time. */
    if (!frame->idle_known && (frame->stray_clocks > 9 || frame->quiet < now - frame->stray_at))
        return;
    const vk_log *log = frame->log;
    /* Within one sample, SDA may have fallen first; and a legal START may fit between two. */
    bool coarse = (frame->fell_together && log->sample_ps >= log->gauges[VK_T_SP].limit) ||
                  log->sample_ps >= log->gauges[VK_T_HD_STA].limit;
    vk_log_find(frame->log, frame->stray_at, VK_FOUND_MISSED_START,
                coarse ? VK_WARNING : VK_FAILURE,
                "SCL clocks data on an idle bus, with no START before it, so no chip listens. SDA "
                "must fall while SCL is still high.%s",
                coarse ? " The capture may be too coarse to show the START." : "");
    frame->idle_known = frame->missed = true;
}

static void on_rise(vk_i2c_frame *frame, vk_i2c_event event)
{
    frame->scl = true;
    if (!frame->busy) {
        on_stray_clock(frame, event.at);
        return;
    }
    if (++frame->bits <= 8)
        frame->byte = (uint8_t)(frame->byte << 1 | frame->sda);
    else
        frame->acked = !frame->sda;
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
    if (!frame->busy) {
        if (frame->stray_clocks == 0 && frame->high_since != VK_NEVER)
            frame->quiet = event.at - frame->high_since;
        return;
    }
    if (frame->bits == 9) {
        frame->bits = 0;
        frame->bytes++;
    }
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
        if (frame->busy)
            frame->tell(frame->context, &event);
        else
            frame->stray_changes++;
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
    if (frame->undecided && now - frame->doubt.at >= EARLY_DATA_WINDOW)
        on_condition(frame, frame->doubt);
}

/* In this order, SDA changing together with an SCL edge is data. */
void vk_i2c_frame_edge(vk_i2c_frame *frame, vk_edge edge, bool own)
{
    bool scl = edge.pins & VK_SCL;
    bool sda = edge.pins & VK_SDA;
    vk_i2c_event event = {.at = edge.at};
    if (!frame->busy && frame->stray_clocks == 0 && frame->scl)
        frame->fell_together = frame->sda && !sda && !scl;
    if (frame->scl && !scl) {
        event.crossing = vk_rc_drive(frame->rc, &frame->scl_line, edge.at, false);
        on_fall(frame, event);
    }
    if (frame->sda != sda)
        on_sda(frame,
               (vk_i2c_event){.at = edge.at,
                              .crossing = vk_rc_drive(frame->rc, &frame->sda_line, edge.at, sda),
                              .own = own});
    if (!frame->scl && scl) {
        event.crossing = vk_rc_drive(frame->rc, &frame->scl_line, edge.at, true);
        on_rise(frame, event);
    }
    frame->high_since = scl && sda ? edge.at : VK_NEVER;
}
