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
    double hz = mode->external_clock ? config->board.oscin_hz / part->oscin_dividers[mode->rate]
                                     : vk_oscillator_hz(config, &part->rates[mode->rate]);
    return hz / (part->rates_per_com ? mode->duty : 1);
}

static vk_ladder ladder_of(const vk_drive *drive)
{
    const vk_mode *mode = &drive->scan.mode;
    vk_rails rails = vk_supply_rails(drive->config);
    if (mode->from_vdd)
        rails.top = drive->config->vdd;
    double above = mode->adjust * drive->config->part->adjust_rungs / mode->bias;
    return (vk_ladder){rails.floor, (rails.top - rails.floor) / (1 + above), mode->bias,
                       mode->duty};
}

/* The pins' voltages for one polarity of one COM's slot. */
static void set_levels(const vk_drive *drive, int com, bool mirrored, bool second_half,
                       vk_lcd_step *step)
{
    const vk_part *part = drive->config->part;
    const vk_mode *mode = &drive->scan.mode;
    vk_ladder ladder = ladder_of(drive);
    double bias = mode->bias;

    /* As fractions of Vop: the selected COM, other COMs, a lit SEG and a dark one. */
    double level[] = {1, 1 / bias, 0,
                      part->flat_half_bias && mode->bias == 2 ? 0.5 : fmin(2 / bias, 1)};
    mirrored ^= part->starts_low;
    for (size_t i = 0; i < VK_COUNT(level); i++)
        level[i] = ladder.floor + ladder.vop * (mirrored ? 1 - level[i] : level[i]);

    const vk_pixels *shown = second_half ? &drive->scan.other : &drive->scan.pixels;
    for (int seg = 0; seg < VK_MAX_SEG; seg++)
        step->seg[seg] = shown->com[seg] >> com & 1 ? level[2] : level[3];
    for (int pin = 0; pin < VK_MAX_COM; pin++) {
        bool is_com = pin < mode->duty || pin < part->com_pins;
        step->com[pin] = !is_com ? step->seg[pin - part->com_pins]
                                 : level[vk_com_of_pin(part, mode->duty, pin) != com];
    }
    for (int pin = part->com_pins; pin < mode->duty; pin++)
        step->seg[pin - part->com_pins] = step->com[pin];
}

static void end_step(vk_drive *drive, vk_time now)
{
    const vk_lcd_curves *curves =
        drive->load ? vk_load_end(drive->load, now, drive->drawn ? drive->observer : NULL) : NULL;
    if (curves)
        vk_glass_curves(drive->glass, curves);
}

static void put_out(vk_drive *drive, const vk_ladder *ladder, const vk_lcd_step *step)
{
    end_step(drive, step->at);
    if (drive->load)
        vk_load_drive(drive->load, ladder, step, drive->step);
    if (drive->scanning)
        vk_glass_step(drive->glass, step);
    else
        vk_glass_rest(drive->glass, step->at);
    drive->drawn = drive->observer && drive->observer->lcd &&
                   step->at - drive->changed_at <= WAVES_PAUSE_AFTER;
    if (drive->drawn)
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
    vk_ladder ladder = {0, level, 1, drive->scan.mode.duty ? drive->scan.mode.duty : 1};
    drive->scan.mode = drive->wanted->mode;
    for (int pin = 0; pin < VK_LCD_PINS; pin++)
        step.pin[pin] = drive->scan.mode.powered ? level : 0;
    drive->scanning = drive->frozen = false;
    drive->next = VK_NEVER;
    drive->changed_at = now;
    put_out(drive, &ladder, &step);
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
    if (part->blink_frame_hz > 0)
        counted_hz = part->blink_frame_hz;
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
        scan.other.com[seg] &= (uint16_t)(vk_segs_has(segs, seg) && scan.mode.blink ? coms : 0);
    }
    drive->stale = false;
    if (memcmp(&scan, &drive->scan, sizeof scan) == 0)
        return;
    bool new_mode = memcmp(&scan.mode, &drive->scan.mode, sizeof scan.mode) != 0;
    bool alternates = vk_pixels_any(&scan.other);
    if (new_mode || alternates || vk_pixels_any(&drive->scan.other) ||
        vk_pixels_any(&scan.pixels) != vk_pixels_any(&drive->scan.pixels))
        vk_glass_host_acted(drive->glass, now,
                            (vk_asked){1 + scan.mode.rate, scan.mode.blink, scan.mode.guessed,
                                       scan.mode.duty == 1, alternates});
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
    bool second_half = phase * 2 * drive->blink_cycles / drive->blink_periods % 2;
    vk_lcd_step step;
    vk_ladder ladder = ladder_of(drive);
    step.at = drive->next;
    step.on_glass = false;
    if (mode->frame_inversion)
        set_levels(drive, drive->step % mode->duty, drive->step >= mode->duty, second_half, &step);
    else
        set_levels(drive, drive->step / 2, drive->step % 2, second_half, &step);
    put_out(drive, &ladder, &step);

    drive->next += drive->step_length;
    if (++drive->step == 2 * mode->duty) {
        drive->step = 0;
        drive->periods++;
        drive->calm++;
        /* A loaded glass is not calm before its charge comes round again. */
        if (drive->load && drive->periods % drive->blink_periods == 0 &&
            !vk_load_repeats(drive->load) && drive->calm > drive->blink_periods)
            drive->calm = drive->blink_periods;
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
    if (drive->load)
        vk_load_shift(drive->load, repeats * length);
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
                   vk_load *load, const vk_observer *observer, vk_time now)
{
    *drive = (vk_drive){
        .config = config, .wanted = wanted, .glass = glass, .load = load, .observer = observer};
    if (load)
        vk_load_reset(load);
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
        for (int more = 0; drive->load && drive->calm < SETTLING_PERIODS && more < VK_LOAD_PATIENCE;
             more++)
            run_periods(drive, 1);
        if (drive->blink_cycles) /* from its next dark phase through a whole round */
            run_periods(drive,
                        drive->blink_periods + drive->blink_periods / 2 / drive->blink_cycles);
        now = drive->next;
        take_step(drive); /* the glass knows that a period is over when the next begins */
    }
    end_step(drive, now);
    vk_glass_flush(drive->glass, now);
}
