#include "bus/board.h"

#include <math.h>

/* Assumed of whatever pulls a line: an open-drain output that just sinks 3 mA at V_OL, or an
 * ordinary push-pull pin. */
#define V_OL 0.4
#define OPEN_DRAIN_OHMS (V_OL / 3e-3)
#define PUSH_PULL_OHMS 50.0

static double low_ohms_of(const vk_config *config)
{
    return (config->part->bus == VK_BUS_I2C ? OPEN_DRAIN_OHMS : PUSH_PULL_OHMS) +
           config->board.series_ohms;
}

static void log_level(const vk_bus_board *board, vk_check_id id, double value, double doubt)
{
    vk_sample sample = {id, .value = value, .limit = vk_config_limit(board->config, id), .seg = -1,
                        .doubt = doubt};
    /* A host on the chip's own supply is the usual case, not one that is close to failing. */
    if (id == VK_V_IH && value <= sample.limit.max)
        sample.limit.max = (double)NAN;
    /* A datasheet that is silent on it promises nothing more, but may well deliver it. */
    sample.only_warns = id == VK_C_B && sample.limit.basis == VK_BASIS_ASSUMED;
    if (sample.limit.applies)
        vk_log_sample(board->log, &sample);
}

/* A line that never reaches a threshold fails V_IH or V_IL. Timing is then judged as by a chip
 * whose thresholds suit the swing, so that one fault is reported once. */
static void set_thresholds(vk_rc *rc, double v_il, double v_ih, double supply)
{
    bool reached = rc->low_v < v_il - 1e-6 && rc->high_v > v_ih + 1e-6;
    double swing = rc->high_v - rc->low_v;
    rc->v_il = reached ? v_il : rc->low_v + swing * v_il / supply;
    rc->v_ih = reached ? v_ih : rc->low_v + swing * v_ih / supply;
}

static void suggest_pullups(vk_bus_board *board, double high_v, double farads)
{
    const vk_config *config = board->config;
    double low_ohms = low_ohms_of(config);
    double v_il = board->levels[false].max;
    double sink = vk_config_limit(config, VK_I_OL).max * 1e-3;
    double min = fmax((high_v - V_OL) / sink, low_ohms * (high_v / v_il - 1));
    double max = vk_config_limit(config, VK_T_RISE_I2C).max * 1e-9 /
                 (vk_slope_constants(VK_BUS_I2C) * farads);
    board->pullup_min_ohms = min = ceil(fmax(min, 0));
    board->pullup_max_ohms = max = floor(max);
    if (min <= max)
        vk_log_find(board->log, 0, VK_FOUND_PULLUP_RANGE, VK_NOTE,
                    "With %s, pull-ups from %s to %s meet t_R, V_IL and I_OL.",
                    vk_show(farads, VK_UNIT_FARAD).text, vk_show(min, VK_UNIT_OHM).text,
                    vk_show(max, VK_UNIT_OHM).text);
    else
        vk_log_find(board->log, 0, VK_FOUND_PULLUP_RANGE, VK_NOTE,
                    "With %s, no pull-up works: t_R needs at most %s, V_IL and I_OL at least %s.",
                    vk_show(farads, VK_UNIT_FARAD).text, vk_show(max, VK_UNIT_OHM).text,
                    vk_show(min, VK_UNIT_OHM).text);
}

/* The capacitance that gives a recorded line its rise, and the pull-ups that would suit that. */
static void log_load(vk_bus_board *board, double high_v, vk_moment constant)
{
    const vk_config *config = board->config;
    double ohms = config->board.pullup_ohms, picofarads = round((double)constant.time / ohms);
    vk_log_find(
        board->log, 0, VK_FOUND_PULLUP_RANGE, VK_NOTE,
        "With a pull-up of %s, the slowest line's rise time gives it %s, the probe included.",
        vk_show(ohms, VK_UNIT_OHM).text, vk_show(picofarads, VK_UNIT_PF).text);
    log_level(board, VK_C_B, picofarads, (double)constant.doubt / ohms);
    if (config->part->bus == VK_BUS_I2C && picofarads > 0)
        suggest_pullups(board, high_v, picofarads * 1e-12);
}

/* What a recorded trace shows is measured, and not worked out. */
static void log_description(vk_bus_board *board)
{
    const vk_config *config = board->config;
    const vk_board *given = &config->board;
    bool i2c = config->part->bus == VK_BUS_I2C, pulled = given->pullup_ohms > 0;
    double high_v = board->chip.high_v;
    log_level(board, VK_VDD, config->vdd, 0);
    if (pulled)
        log_level(board, VK_I_OL, (high_v - V_OL) / given->pullup_ohms * 1e3, 0);
    if (!board->chip.recorded) {
        if (given->host_v > 0 || pulled || board->timed)
            log_level(board, VK_V_IH, high_v, 0);
        if (pulled || (!i2c && (given->host_v > 0 || board->timed)))
            log_level(board, VK_V_IL, board->chip.low_v, 0);
        if (board->timed)
            log_level(board, VK_C_B, given->farads * 1e12, 0);
        if (i2c && board->timed)
            suggest_pullups(board, high_v, given->farads);
    }
    if (pulled || given->farads > 0)
        vk_log_assume(board->log, 0,
                      i2c ? "Whatever pulls a line low is assumed to do so through 133 Ω, as an "
                            "output that just sinks 3 mA at 0.4 V."
                          : "The host's pins are assumed to have 50 Ω.");
}

double vk_board_rise_ohms(const vk_config *config)
{
    return config->board.pullup_ohms > 0 ? config->board.pullup_ohms : low_ohms_of(config);
}

void vk_board_init(vk_bus_board *board, const vk_config *config, vk_log *log,
                   const vk_recording *recording, const vk_slopes *slopes)
{
    const vk_board *given = &config->board;
    double pullup = given->pullup_ohms, low_ohms = low_ohms_of(config);
    double pulled = pullup > 0 ? pullup / (pullup + low_ohms) : 1;
    vk_rc rc = {.high_v = given->host_v > 0 ? given->host_v : config->vdd};
    rc.low_v = rc.high_v * (1 - pulled);
    rc.rise_ps = vk_board_rise_ohms(config) * given->farads * 1e12;
    rc.fall_ps = low_ohms * pulled * given->farads * 1e12;
    /* A capture's edges have been through the real board already. */
    rc.shaped = given->farads > 0 && !config->capture;

    double constants = vk_slope_constants(config->part->bus);
    *board = (vk_bus_board){config,
                            log,
                            {vk_config_limit(config, VK_V_IL), vk_config_limit(config, VK_V_IH)},
                            rc,
                            rc,
                            .timed = given->farads > 0 || slopes,
                            .rise = llround(constants * rc.rise_ps),
                            .fall = llround(constants * rc.fall_ps),
                            .described = given->host_v > 0 || pullup > 0 || given->farads > 0 ||
                                         given->series_ohms > 0,
                            .pullup_min_ohms = (double)NAN,
                            .pullup_max_ohms = (double)NAN};
    set_thresholds(&board->chip, board->levels[false].max, board->levels[true].min, config->vdd);
    set_thresholds(&board->host, VK_I2C_LEVEL_SHARE * rc.high_v,
                   (1 - VK_I2C_LEVEL_SHARE) * rc.high_v, rc.high_v);
    board->chip.shaped |= slopes != NULL;
    board->chip.recorded = slopes;
    vk_log_follow(log, slopes);
    if (slopes && recording->rise_constant.time > 0 && pullup > 0)
        log_load(board, recording->rise_to, recording->rise_constant);
    log_description(board);
}

void vk_board_hold_unpowered(vk_bus_board *board, vk_edge lines)
{
    vk_pins high = lines.pins & ~(lines.pins >> VK_UNKNOWN_SHIFT) & ((1U << VK_MAX_LINES) - 1);
    if (!high || !board->described || board->overdriven)
        return;
    board->overdriven = true;
    vk_log_finding(board->log, lines.at, vk_finding_names[VK_FOUND_WIRING], VK_WARNING,
                   "A line is high while the chip has no power. That is over the absolute maximum "
                   "of VDD + 0.3 V, and can feed the chip through its pins so that it never "
                   "resets. Take the lines low with the supply, or switch the pull-ups with it.");
}

void vk_board_log_edge(const vk_bus_board *board, vk_time at, bool rising)
{
    vk_check_id id = vk_slope_check(board->config->part->bus, rising);
    const vk_slope *slope =
        board->chip.recorded ? vk_slopes_find(board->chip.recorded, at, rising) : NULL;
    if (slope && slope->from != VK_NEVER)
        vk_log_slope(board->log, id, slope);
    else if (!slope && board->config->board.farads > 0)
        vk_log_interval(board->log, id, at, at + (rising ? board->rise : board->fall));
}

vk_rc_line vk_rc_settled(const vk_rc *rc, vk_time now, bool high)
{
    return (vk_rc_line){now, high ? rc->high_v : rc->low_v, high};
}

static vk_time time_to_pass(double volts, double threshold, double target, double constant_ps)
{
    double ratio = (target - volts) / (target - threshold);
    return ratio > 1 ? llround(constant_ps * log(ratio)) : 0;
}

vk_crossing vk_rc_shape(const vk_rc *rc, vk_rc_line *line, vk_time now, bool high)
{
    if (rc->recorded) {
        const vk_slope *slope = vk_slopes_find(rc->recorded, now, high);
        return slope ? (vk_crossing){slope->left.time, slope->arrived.time}
                     : (vk_crossing){now, now};
    }
    double target = line->high ? rc->high_v : rc->low_v;
    double constant = line->high ? rc->rise_ps : rc->fall_ps;
    double volts = target + (line->volts - target) * exp((double)(line->since - now) / constant);
    *line = (vk_rc_line){now, volts, high};

    target = high ? rc->high_v : rc->low_v;
    constant = high ? rc->rise_ps : rc->fall_ps;
    return (vk_crossing){now + time_to_pass(volts, high ? rc->v_il : rc->v_ih, target, constant),
                         now + time_to_pass(volts, high ? rc->v_ih : rc->v_il, target, constant)};
}
