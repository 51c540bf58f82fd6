#include "lcd/drive.h"

#include <math.h>

enum {
    /* After this many periods the glass's memory holds nothing of an earlier state. */
    SETTLING_PERIODS = 3,
};

#define WAVES_PAUSE_AFTER VK_SECONDS(5)

double vk_drive_frame_hz(const vk_config *config, const vk_mode *mode)
{
    const vk_part *part = config->part;
    if (mode->external_clock)
        return config->board.oscin_hz / part->oscin_dividers[mode->rate];
    return vk_oscillator_hz(config, &part->rates[mode->rate]) /
           (part->rates_per_com ? mode->duty : 1);
}

/* The pins' voltages for one polarity of one COM's slot. */
static void set_levels(const vk_drive *drive, int com, bool mirrored, bool dark, vk_lcd_step *step)
{
    const vk_part *part = drive->config->part;
    const vk_mode *mode = &drive->scan.mode;
    vk_rails rails = vk_supply_rails(drive->config);
    double bias = mode->bias;
    double vop = (rails.top - rails.floor) / (1 + mode->adjust * part->adjust_rungs / bias);

    /* As fractions of Vop: the selected COM, other COMs, a lit SEG and a dark one. */
    double level[] = {1, 1 / bias, 0, part->flat_half_bias && mode->bias == 2 ? 0.5 : 2 / bias};
    mirrored ^= part->starts_low;
    for (size_t i = 0; i < VK_COUNT(level); i++)
        level[i] = rails.floor + vop * (mirrored ? 1 - level[i] : level[i]);

    unsigned row = dark ? 0 : 1U << com;
    for (int seg = 0; seg < VK_MAX_SEG; seg++)
        step->seg[seg] = drive->scan.pixels.com[seg] & row ? level[2] : level[3];
    for (int pin = 0; pin < VK_MAX_COM; pin++) {
        bool is_com = pin < mode->duty || pin < part->com_pins;
        step->com[pin] = !is_com ? step->seg[pin - part->com_pins] : level[pin != com];
    }
    for (int pin = part->com_pins; pin < mode->duty; pin++)
        step->seg[pin - part->com_pins] = step->com[pin];
}

static void put_out(vk_drive *drive, const vk_lcd_step *step)
{
    vk_glass_step(drive->glass, step);
    if (drive->observer && drive->observer->lcd &&
        step->at - drive->changed_at <= WAVES_PAUSE_AFTER)
        drive->observer->lcd(drive->observer->context, step);
}

/* VK2C24B §7.5 and VKL128 §7.5 put every pin at the higher supply; we assume the same of the rest.
 */
static void rest(vk_drive *drive, vk_time now)
{
    const vk_config *config = drive->config;
    double top = vk_supply_rails(config).top;
    double level = config->part->bus == VK_BUS_I2C ? fmax(top, config->vdd) : top;
    vk_lcd_step step = {.at = now};
    drive->scan.mode = drive->wanted->mode;
    for (int pin = 0; pin < VK_MAX_COM; pin++)
        step.com[pin] = drive->scan.mode.powered ? level : 0;
    for (int pin = 0; pin < VK_MAX_SEG; pin++)
        step.seg[pin] = step.com[0];
    drive->scanning = drive->frozen = false;
    drive->next = VK_NEVER;
    drive->changed_at = now;
    put_out(drive, &step);
}

static void set_clock(vk_drive *drive)
{
    const vk_part *part = drive->config->part;
    const vk_mode *mode = &drive->scan.mode;
    double frame_hz = vk_drive_frame_hz(drive->config, mode);
    int frames = mode->frame_inversion ? 2 : 1;
    drive->step_length = frame_hz > 0 ? llround(1e12 * frames / (frame_hz * 2 * mode->duty)) : 0;
    drive->periods = 0;
    drive->blink_periods = 1;
    drive->blink_cycles = 0;
    if (!mode->blink || frame_hz <= 0)
        return;
    /* The blink is counted in frames, so it drifts with the RC oscillator. */
    double counted_hz = mode->external_clock ? frame_hz : part->rates[mode->rate].typical_hz;
    drive->blink_cycles = llround(2 * part->blink_hz[mode->blink - 1]);
    drive->blink_periods = llround(fmax(2 * counted_hz / frames, 2 * (double)drive->blink_cycles));
}

static void take_up(vk_drive *drive, vk_time now)
{
    vk_scan scan = *drive->wanted;
    vk_segs segs = vk_config_segs(drive->config, scan.mode.duty);
    unsigned coms = (1U << scan.mode.duty) - 1;
    for (int seg = 0; seg < VK_MAX_SEG; seg++) {
        unsigned lit = scan.mode.fill == VK_FILL_RAM   ? scan.pixels.com[seg]
                       : scan.mode.fill == VK_FILL_LIT ? coms
                                                       : 0;
        scan.pixels.com[seg] = (uint16_t)(vk_segs_has(segs, seg) ? lit & coms : 0);
    }
    drive->stale = false;
    if (memcmp(&scan, &drive->scan, sizeof scan) == 0)
        return;
    bool new_mode = memcmp(&scan.mode, &drive->scan.mode, sizeof scan.mode) != 0;
    if (new_mode || vk_pixels_any(&scan.pixels) != vk_pixels_any(&drive->scan.pixels))
        vk_glass_host_acted(drive->glass, now,
                            (vk_asked){1 + scan.mode.rate, scan.mode.blink, scan.mode.guessed});
    drive->scan = scan;
    drive->calm = 0;
    drive->changed_at = now;
    if (new_mode)
        set_clock(drive);
}

static void take_step(vk_drive *drive)
{
    if (drive->step == 0 && drive->stale)
        take_up(drive, drive->next);
    const vk_mode *mode = &drive->scan.mode;
    int64_t phase = drive->periods % drive->blink_periods;
    bool dark = phase * 2 * drive->blink_cycles / drive->blink_periods % 2;
    vk_lcd_step step;
    step.at = drive->next;
    if (mode->frame_inversion)
        set_levels(drive, drive->step % mode->duty, drive->step >= mode->duty, dark, &step);
    else
        set_levels(drive, drive->step / 2, drive->step % 2, dark, &step);
    put_out(drive, &step);

    drive->next += drive->step_length;
    if (++drive->step == 2 * mode->duty) {
        drive->step = 0;
        drive->periods++;
        drive->calm++;
    }
}

static void run_periods(vk_drive *drive, int64_t count)
{
    while (count > 0) {
        take_step(drive);
        count -= drive->step == 0;
    }
}

/* At the start of a period of a waveform that repeats, shows the glass one more round of it and
 * has it count the rest. */
static void skip_repeats(vk_drive *drive, vk_time now)
{
    int64_t round = drive->blink_periods;
    vk_time length = round * 2 * drive->scan.mode.duty * drive->step_length;
    /* A blink's periods differ, so its last round is shown too, for the DC that it leaves. */
    int64_t repeats = (now - drive->next) / length - (round > 1 ? 2 : 1);
    bool drawn = drive->observer && drive->observer->lcd &&
                 drive->next - drive->changed_at <= WAVES_PAUSE_AFTER;
    if (drive->config->no_skip || drive->stale || drawn || repeats < 1 ||
        drive->calm < 2 * round + SETTLING_PERIODS)
        return;
    vk_glass_mark(drive->glass);
    run_periods(drive, round);
    vk_glass_repeat(drive->glass, (uint64_t)repeats, length);
    drive->next += repeats * length;
    drive->periods += repeats * round;
}

void vk_drive_advance(vk_drive *drive, vk_time now)
{
    while (drive->next <= now) {
        if (drive->step == 0)
            skip_repeats(drive, now);
        take_step(drive);
    }
}

static void start(vk_drive *drive, vk_time now)
{
    drive->scanning = true;
    drive->frozen = false;
    drive->step = 0;
    drive->next = now;
    drive->scan.mode.on = false; /* so that even the same mode is taken up afresh */
    take_up(drive, now);
    take_step(drive);
}

void vk_drive_changed(vk_drive *drive, vk_time now)
{
    const vk_mode *mode = &drive->wanted->mode;
    drive->stale = true;
    if (!mode->on) {
        if (drive->scanning || mode->powered != drive->scan.mode.powered)
            rest(drive, now);
        return;
    }
    bool no_clock = mode->external_clock && drive->config->board.oscin_hz <= 0;
    /* A real chip follows at once, so a set-up that begins with "on" shows no period of the mode
     * that it had before. */
    if (drive->scanning && !drive->frozen && now - drive->started < drive->step_length &&
        memcmp(mode, &drive->scan.mode, sizeof *mode) != 0)
        rest(drive, now);
    else if (!drive->scanning)
        drive->started = now;
    if (!drive->scanning || (drive->frozen && !no_clock))
        start(drive, now);
    if (no_clock) {
        drive->frozen = true;
        drive->next = VK_NEVER;
    }
}

void vk_drive_init(vk_drive *drive, const vk_config *config, const vk_scan *wanted, vk_glass *glass,
                   const vk_observer *observer, vk_time now)
{
    *drive = (vk_drive){.config = config, .wanted = wanted, .glass = glass, .observer = observer};
    rest(drive, now);
    vk_drive_changed(drive, now);
}

void vk_drive_run_on(vk_drive *drive, vk_time now)
{
    vk_drive_advance(drive, now);
    if (drive->frozen) {
        now += 2 * VK_GLASS_PATIENCE;
    } else if (drive->scanning) {
        run_periods(drive, SETTLING_PERIODS);
        if (drive->blink_cycles) /* from its next dark phase through a whole round */
            run_periods(drive,
                        drive->blink_periods + drive->blink_periods / 2 / drive->blink_cycles);
        now = drive->next;
        take_step(drive); /* the glass knows that a period is over when the next begins */
    }
    vk_glass_flush(drive->glass, now);
}
