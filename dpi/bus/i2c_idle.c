#include "bus/i2c_idle.h"

enum { BYTE_CLOCKS = 8, CLEAR_CLOCKS = 10 /* nine, and a STOP's */ };

void vk_i2c_idle_init(vk_i2c_idle *idle, const vk_config *config, vk_log *log, vk_time now)
{
    *idle = (vk_i2c_idle){log, vk_config_sample_ps(config),
                          .known = !config->capture || (config->power_on_known && !config->gapped),
                          .began = now};
}

/* Data turns SDA at least twice within its address; a bus clear or a glitch does so once at most.
 */
static void look_for_data(vk_i2c_idle *idle, vk_time now)
{
    const vk_log *log = idle->log;
    if (idle->run.missed || idle->run.clocks < BYTE_CLOCKS || idle->run.turns < 2)
        return;
    /* A pause longer than a byte was no clock's high time. */
    if (!idle->known &&
        (idle->run.clocks > BYTE_CLOCKS + 1 || idle->run.quiet < now - idle->run.at))
        return;
    /* A device that is being cleared sends the rest of its byte. */
    if (idle->run.held && idle->run.clocks <= CLEAR_CLOCKS)
        return;
    /* Within one sample, SDA may have fallen first; and a legal START may fit between two. */
    bool coarse = (idle->run.fell_together && idle->sample_ps >= vk_log_limit(log, VK_T_SP)) ||
                  idle->sample_ps >= vk_log_limit(log, VK_T_HD_STA);
    vk_log_find(idle->log, idle->run.at, VK_FOUND_MISSED_START, coarse ? VK_WARNING : VK_FAILURE,
                "SCL clocks data on an idle bus, with no START before it, so no chip listens. SDA "
                "must fall while SCL is still high.%s",
                coarse ? " The capture may be too coarse to show the START." : "");
    idle->known = idle->run.missed = true;
}

static void report_glitches(vk_i2c_idle *idle)
{
    for (uint64_t i = 0; i < idle->run.glitches; i++)
        vk_log_find(idle->log, idle->run.at, VK_FOUND_NOISE, VK_WARNING,
                    "SCL has glitches on the idle bus, too long for the input filter. In a "
                    "transfer each would be a clock: look for crosstalk or a weak pull-up.");
}

void vk_i2c_idle_clock(vk_i2c_idle *idle, vk_edge before, vk_edge edge)
{
    bool was_free = before.pins == (VK_SCL | VK_SDA);
    if (was_free && edge.at - before.at >= VK_I2C_LONG_PAUSE && idle->run.clocks > 0 &&
        idle->run.glitches == idle->run.clocks)
        vk_i2c_idle_end(idle);
    /* Lines that come up after a reset have not clocked yet. */
    if (was_free && idle->run.fell == VK_NEVER && idle->known)
        memset(&idle->run, 0, sizeof idle->run);
    if (!idle->run.moved) {
        idle->run.moved = true;
        idle->run.at = edge.at;
        idle->run.fell = VK_NEVER;
        idle->run.level = idle->run.latched = before.pins & VK_SDA;
        idle->run.held = before.pins == VK_SCL;
        idle->run.fell_together = was_free && !(edge.pins & VK_SDA);
        idle->run.quiet = was_free ? edge.at - before.at : 0;
    }
    if (edge.pins & VK_SCL) {
        idle->run.clocks++;
        idle->run.latched = edge.pins & VK_SDA;
        idle->run.glitches +=
            idle->run.fell != VK_NEVER && vk_i2c_is_glitch(idle->log, edge.at - idle->run.fell);
        return;
    }
    idle->run.fell = edge.at;
    idle->run.turns += idle->run.latched != idle->run.level;
    idle->run.level = idle->run.latched;
    look_for_data(idle, edge.at);
}

static void report_clear(vk_i2c_idle *idle)
{
    bool doubtful = idle->run.turns > 1;
    vk_log_find(idle->log, idle->run.at, doubtful ? VK_FOUND_MISSED_START : VK_FOUND_EMPTY_TRANSFER,
                doubtful ? VK_WARNING : VK_NOTE, "SCL gives %llu clocks outside a transfer: %s",
                (unsigned long long)idle->run.clocks,
                doubtful ? "either a bus clear, or an address whose START came before the input "
                           "began."
                         : "a bus clear, which an idle chip ignores.");
}

bool vk_i2c_idle_end(vk_i2c_idle *idle)
{
    uint64_t clocks = idle->run.clocks;
    bool ones = idle->run.turns == 0 && idle->run.level;
    bool in_motion = !idle->known && idle->run.at - idle->began < VK_I2C_LONG_PAUSE;
    bool clear = idle->run.held
                     ? !in_motion && clocks > 0 && clocks <= 2 * CLEAR_CLOCKS
                     : clocks >= BYTE_CLOCKS && (ones || (!in_motion && idle->run.turns < 2));
    bool noise = clocks > 0 && idle->run.glitches == clocks && (ones || !in_motion);
    bool joined = !idle->known && !clear && !noise && clocks > 1;
    if (joined)
        vk_log_find(idle->log, idle->run.at, VK_FOUND_MID_TRANSFER, VK_NOTE,
                    "The capture %s in mid-transfer: its first %llu clocks are timed, but not "
                    "decoded.",
                    vk_log_result(idle->log)->config.gapped ? "resumes" : "begins",
                    (unsigned long long)clocks);
    else if (clear && !noise && !idle->run.missed)
        report_clear(idle);
    else if (!idle->run.missed && (idle->known || noise))
        report_glitches(idle);
    memset(&idle->run, 0, sizeof idle->run);
    idle->known = true;
    return joined && in_motion;
}
