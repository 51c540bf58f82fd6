#include "chip/chip.h"

#include "base/text.h"

#include <math.h>

static vk_family family_of(const vk_chip *chip)
{
    return chip->config->part->family;
}

/* RAM */

/* VK2C24B §7.2: RAM begins three SEGs before SEG0 at 1/4 duty, and otherwise at the first pin that
 * is not a COM. On the other parts a nibble's address is its SEG. */
static int seg_of(const vk_chip *chip, unsigned nibble, unsigned *first_com)
{
    int duty = chip->scan.mode.duty;
    unsigned per_seg = ((unsigned)duty + 3) / 4;
    int first = family_of(chip) != VK_FAMILY_VK2C ? 0 : duty == 4 ? -3 : duty - 4;
    int seg = first + (int)(nibble / per_seg);
    *first_com = nibble % per_seg * 4;
    return seg >= 0 && seg < VK_MAX_SEG && chip->config->part->segs >> seg & 1 ? seg : -1;
}

static void map_nibble(vk_chip *chip, unsigned nibble)
{
    unsigned com;
    int seg = seg_of(chip, nibble, &com);
    if (seg < 0)
        return;
    uint16_t *column = &chip->scan.pixels.com[seg];
    *column = (uint16_t)((*column & ~(0xFU << com)) | (unsigned)chip->ram[nibble] << com);
}

static void map_ram(vk_chip *chip)
{
    memset(&chip->scan.pixels, 0, sizeof chip->scan.pixels);
    for (unsigned nibble = 0; nibble < VK_RAM_NIBBLES; nibble++)
        map_nibble(chip, nibble);
}

/* SplitMix64's mixer, so that a seed gives the same garbage on every machine. */
static uint8_t random_nibble(uint64_t seed, unsigned nibble)
{
    uint64_t bits = seed + (nibble + 1) * UINT64_C(0x9E3779B97F4A7C15);
    bits = (bits ^ bits >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94D049BB133111EB);
    return (uint8_t)(bits >> 60);
}

bool vk_chip_joined_late(const vk_chip *chip)
{
    const vk_config *config = chip->config;
    return config->capture && !config->power_on_known &&
           (config->sample_hz > 0 || config->assume_on);
}

static void look_for_garbage(vk_chip *chip, vk_time now)
{
    if (now < chip->garbage_at)
        return;
    vk_time since = chip->garbage_at;
    vk_pixels wired = vk_glass_wired(&chip->config->panel);
    int first = -1;
    int last = -1;
    int count = 0;
    chip->garbage_at = VK_NEVER;
    for (unsigned nibble = 0; nibble < VK_RAM_NIBBLES; nibble++) {
        unsigned com;
        int seg = seg_of(chip, nibble, &com);
        if (seg < 0 || chip->written[nibble] || !(wired.com[seg] >> com & 0xF))
            continue;
        first = first < 0 ? seg : first;
        count += seg != last;
        last = seg;
    }
    if (count == 0)
        return;
    chip->warned_of_garbage = true;
    bool late = vk_chip_joined_late(chip);
    vk_log_find(
        chip->log, since, VK_FOUND_RAM_NOT_WRITTEN, late ? VK_NOTE : VK_WARNING,
        "The display is on over RAM that was %s, for %d of its SEGs from SEG%d to SEG%d. %s",
        late ? "not written in this capture" : "never written", count, first, last,
        late ? "They are assumed to be dark."
             : "A real chip shows garbage there: fill RAM before switching the display on.");
}

void vk_chip_store(vk_chip *chip, vk_time now, unsigned nibble, unsigned value)
{
    look_for_garbage(chip, now);
    chip->written[nibble] = true;
    if (chip->ram[nibble] == value)
        return;
    vk_drive_advance(chip->drive, now);
    chip->ram[nibble] = (uint8_t)value;
    map_nibble(chip, nibble);
    vk_drive_changed(chip->drive, now);
}

/* Registers */

void vk_chip_assume(vk_chip *chip, vk_time now, vk_assumption assumption)
{
    static const char *const notes[] = {
        [VK_ASSUME_SEG_GAP] =
            "The datasheet's text gives only the ends of SEG13 to SEG30 and their "
            "number, 12. The model has SEG13 to SEG19 and SEG26 to SEG30.",
        [VK_ASSUME_WRAP] = "The address is assumed to wrap from 0x3F to 0.",
        [VK_ASSUME_NIBBLE_MAP] = "At 1/4 duty the model follows §7.2, where SEG0 is the high half "
                                 "of RAM byte 1. One of the vendor's samples starts at byte 0.",
        [VK_ASSUME_EXTRA_BYTES] =
            "Bytes after a command's parameter are assumed to be acknowledged "
            "and ignored: each command needs a transfer of its own.",
        [VK_ASSUME_STOPPED_CLOCK] = "Without a clock, the drive is assumed to freeze where it is.",
    };
    if (chip->noted >> assumption & 1)
        return;
    chip->noted |= 1U << assumption;
    vk_log_find(chip->log, now, VK_FOUND_ASSUMPTION, VK_NOTE, "%s", notes[assumption]);
}

static void tell_state(vk_chip *chip, vk_time now)
{
    const vk_observer *observer = &chip->log->observer;
    const vk_mode *mode = &chip->scan.mode;
    char state[sizeof chip->state];
    if (!observer->state || family_of(chip) == VK_FAMILY_GENERIC)
        return;
    if (mode->on)
        vk_print(state, sizeof state, "on, 1/%d duty, 1/%d bias, %s%s%s", mode->duty, mode->bias,
                 vk_show(vk_drive_frame_hz(chip->config, mode), VK_UNIT_HZ).text,
                 mode->blink ? ", blinking" : "",
                 mode->fill == VK_FILL_RAM   ? ""
                 : mode->fill == VK_FILL_LIT ? ", all lit"
                                             : ", all dark");
    else
        vk_print(state, sizeof state, "%s",
                 !chip->powered     ? "no power"
                 : chip->oscillator ? "display off"
                                    : "standby");
    if (strcmp(state, chip->state) != 0)
        observer->state(observer->context, now, state);
    memcpy(chip->state, state, sizeof state);
}

static void take_mode(vk_chip *chip, vk_time now)
{
    vk_mode before = chip->scan.mode;
    const vk_mode *mode = &chip->mode;
    chip->scan.mode = *mode;
    if (mode->duty != before.duty)
        map_ram(chip);
    chip->was_on |= mode->on;
    double frame_hz = vk_drive_frame_hz(chip->config, mode);
    if (!mode->on || mode->fill != VK_FILL_RAM || frame_hz <= 0 || chip->warned_of_garbage)
        chip->garbage_at = VK_NEVER;
    else if (chip->garbage_at == VK_NEVER || mode->duty != before.duty)
        chip->garbage_at = now + llround(1e12 / frame_hz);
    tell_state(chip, now);
}

static void derive_mode(vk_chip *chip)
{
    chip->mode.powered = chip->powered;
    chip->mode.on = chip->powered && chip->oscillator && chip->display;
    chip->log->mode_unknown = !(chip->seen & VK_SEEN_MODE);
}

static void update(vk_chip *chip, vk_time now)
{
    vk_drive_advance(chip->drive, now);
    derive_mode(chip);
    if (memcmp(&chip->mode, &chip->scan.mode, sizeof chip->mode) != 0) {
        look_for_garbage(chip, now);
        take_mode(chip, now);
        vk_drive_changed(chip->drive, now);
    }
    tell_state(chip, now);
}

void vk_chip_apply(vk_chip *chip, vk_time now, unsigned seen)
{
    chip->seen |= seen;
    chip->commanded = true;
    update(chip, now);
}

void vk_chip_set_blink(vk_chip *chip, vk_time now, unsigned byte)
{
    int code = chip->mode.blink = (int)(byte & 3);
    vk_decoded(chip->transcript, "blink %s",
               code ? vk_show(chip->config->part->blink_hz[code - 1], VK_UNIT_HZ).text : "off");
    vk_chip_apply(chip, now, VK_SEEN_BLINK);
}

/* §7.5 of both I2C datasheets. The 3-wire parts' duty and bias are unspecified. */
void vk_chip_reset_registers(vk_chip *chip)
{
    chip->oscillator = chip->display = false;
    chip->mode = (vk_mode){.duty = 4, .bias = 3};
    chip->pointer = 0;
    chip->seen = family_of(chip) == VK_FAMILY_VK10 ? VK_SEEN_ALL & ~VK_SEEN_MODE : VK_SEEN_ALL;
}

static void power_up(vk_chip *chip, vk_time at)
{
    double reset_ns = vk_log_limit(chip->log, VK_T_POR).min;
    uint64_t seed = chip->config->ram_seed;
    chip->powered = true;
    chip->ready_at = at + (isnan(reset_ns) ? 0 : VK_NS(reset_ns));
    vk_chip_reset_registers(chip);
    for (unsigned nibble = 0; nibble < VK_RAM_NIBBLES; nibble++) {
        chip->ram[nibble] = seed ? random_nibble(seed, nibble) : 0;
        chip->written[nibble] = false;
    }
}

void vk_chip_init(vk_chip *chip, vk_log *log, vk_transcript *transcript, vk_drive *drive)
{
    const vk_config *config = &log->result.config;
    *chip = (vk_chip){.config = config, .log = log, .transcript = transcript, .drive = drive};
    chip->garbage_at = VK_NEVER;
    power_up(chip, config->power_on);
    if (!config->power_on_known)
        chip->ready_at = INT64_MIN;
    if (config->capture && !config->power_on_known) {
        chip->seen = 0;
        chip->mode.duty = config->panel.duty ? config->panel.duty : chip->mode.duty;
        chip->mode.bias = config->panel.bias ? config->panel.bias : chip->mode.bias;
    }
    chip->oscillator = chip->display = config->assume_on && family_of(chip) != VK_FAMILY_GENERIC;
    derive_mode(chip);
}

void vk_chip_start(vk_chip *chip, vk_time now)
{
    take_mode(chip, now);
}

void vk_chip_power(vk_chip *chip, vk_time now, bool on)
{
    chip->powered = on;
    if (on)
        power_up(chip, now);
    update(chip, now);
    map_ram(chip);
}

/* I2C */

void vk_chip_write_begin(vk_chip *chip)
{
    chip->phase = 0;
    chip->data_count = 0;
}

void vk_chip_write_half(vk_chip *chip, vk_time now, unsigned bits)
{
    if (family_of(chip) == VK_FAMILY_VKL)
        vk_vkl_write_half(chip, now, bits);
}

void vk_chip_write(vk_chip *chip, vk_time now, uint8_t byte)
{
    (family_of(chip) == VK_FAMILY_VKL ? vk_vkl_write : vk_vk2c_write)(chip, now, byte);
}

void vk_chip_write_end(vk_chip *chip, vk_time now, bool whole)
{
    if (chip->data_count)
        vk_sum_up(chip->transcript, "%llu byte%s of data", (unsigned long long)chip->data_count,
                  chip->data_count == 1 ? "" : "s");
    if (whole && family_of(chip) == VK_FAMILY_VK2C)
        vk_vk2c_end(chip, now);
}

vk_ram_byte vk_chip_read(const vk_chip *chip)
{
    vk_ram_byte byte = family_of(chip) == VK_FAMILY_VKL ? vk_vkl_read(chip) : vk_vk2c_read(chip);
    if (!(chip->seen & VK_SEEN_POINTER))
        byte.known = 0;
    return byte;
}

void vk_chip_read_done(vk_chip *chip, vk_time now)
{
    if (family_of(chip) == VK_FAMILY_VKL) {
        vk_vkl_advance(chip, now);
        vk_vkl_advance(chip, now);
    } else {
        vk_vk2c_advance(chip);
    }
}

/* The final state */

static void report_unseen(vk_chip *chip)
{
    enum { VK10 = 1 << VK_FAMILY_VK10, VK2C = 1 << VK_FAMILY_VK2C, VKL = 1 << VK_FAMILY_VKL };
    char mode[48];
    vk_print(mode, sizeof mode, "duty and bias (1/%d, 1/%d)", chip->mode.duty, chip->mode.bias);
    const struct {
        unsigned setting, families;
        const char *assumed;
    } settings[] = {
        {VK_SEEN_OSCILLATOR, VK10,
         chip->oscillator ? "the oscillator (on)" : "the oscillator (off)"},
        {VK_SEEN_DISPLAY, VK10 | VK2C | VKL,
         chip->display ? "the display (on)" : "the display (off)"},
        {VK_SEEN_MODE, VK10 | VK2C | VKL, mode},
        {VK_SEEN_RATE, VK2C | VKL, "the frame rate (80 Hz)"},
        {VK_SEEN_BLINK, VK2C | VKL, "blinking (off)"},
        {VK_SEEN_ADJUST, VK2C, "the voltage adjustment (step 0)"},
        {VK_SEEN_CLOCK, VKL, "the clock source (internal)"},
        {VK_SEEN_FILL, VKL, "all pixels on or off (neither)"},
    };
    char list[512] = "";
    for (size_t i = 0; i < VK_COUNT(settings); i++)
        if (settings[i].families >> family_of(chip) & 1 && !(chip->seen & settings[i].setting))
            vk_append(list, sizeof list, "%s%s", *list ? ", " : "", settings[i].assumed);
    if (*list)
        vk_log_find(chip->log, 0, VK_FOUND_NEVER_SEEN, VK_NOTE,
                    "Never seen being set, and so assumed: %s.", list);
}

static void report_dark(vk_chip *chip, vk_time now)
{
    const char *cause;
    if (family_of(chip) == VK_FAMILY_VK10)
        cause = chip->oscillator ? "the chip has SYS EN (01), but not LCD ON (03)"
                : chip->display  ? "the chip has LCD ON (03), but not SYS EN (01)"
                                 : "the chip has neither SYS EN (01) nor LCD ON (03)";
    else if (family_of(chip) == VK_FAMILY_VK2C)
        cause = "the system command needs both S and E set (84 03)";
    else
        cause = "the mode command needs E set (C8)";
    /* A capture of nothing but data was most likely taken after the set-up. */
    bool only_data = !chip->commanded && !(chip->seen & VK_SEEN_DISPLAY);
    bool unseen = !(chip->seen & VK_SEEN_DISPLAY) || !(chip->seen & VK_SEEN_OSCILLATOR);
    if (chip->was_on)
        vk_log_find(chip->log, now, VK_FOUND_DISPLAY_OFF, VK_NOTE,
                    "The display was on, and is left off: %s.",
                    chip->powered ? cause : "the chip has no power");
    else
        vk_log_find(chip->log, now, VK_FOUND_DISPLAY_OFF,
                    only_data && vk_chip_joined_late(chip) ? VK_NOTE : VK_WARNING,
                    "The display never came on, so the glass stays dark: %s.%s", cause,
                    unseen && (only_data || vk_chip_joined_late(chip))
                        ? " If it was switched on before the capture began, add --assume-on."
                        : "");
}

void vk_chip_finish(vk_chip *chip, vk_time now)
{
    if (family_of(chip) == VK_FAMILY_GENERIC || !chip->log->result.transfers_reached)
        return;
    if (chip->garbage_at != VK_NEVER)
        look_for_garbage(chip, chip->garbage_at);
    if (chip->config->capture && !chip->config->power_on_known)
        report_unseen(chip);
    if (!chip->mode.on)
        report_dark(chip, now);
    else if (family_of(chip) == VK_FAMILY_VK2C && chip->mode.duty == 4)
        vk_chip_assume(chip, now, VK_ASSUME_NIBBLE_MAP);
}
