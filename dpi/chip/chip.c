#include "chip/chip.h"

#include "chip/diagnose.h"

#include <math.h>
#include <stdlib.h>

const vk_code *vk_find_code(const vk_code *table, unsigned code)
{
    for (; table->mask; table++)
        if ((code & table->mask) == table->code)
            return table;
    return NULL;
}

/* Only the user's own list of SEGs settles a doubt about the package's. */
static void note_assumed_seg(vk_chip *chip, vk_time now, int seg)
{
    const vk_part *part = chip->config->part;
    vk_segs assumed;
    if (part->assumed_segs && !vk_segs_count(chip->config->panel.pins) &&
        vk_segs_parse(part->assumed_segs, &assumed, &(vk_error){""}) && vk_segs_has(assumed, seg))
        vk_log_assume(chip->log, now, part->segs_note);
}

void vk_chip_store_bits(vk_chip *chip, vk_time now, unsigned nibble, unsigned value, unsigned bits)
{
    bool changes = (chip->ram.value[nibble] ^ value) & bits;
    if (value & bits) {
        chip->lost.written = true;
        note_assumed_seg(chip, now, vk_ram_seg(&chip->ram, nibble));
    }
    if (changes)
        vk_drive_advance(chip->drive, now);
    vk_ram_store(&chip->ram, now, nibble, value, bits);
    if (changes)
        vk_drive_changed(chip->drive, now);
}

void vk_chip_store(vk_chip *chip, vk_time now, unsigned nibble, unsigned value)
{
    vk_chip_store_bits(chip, now, nibble, value, 0xF);
}

static void tell_state(vk_chip *chip, vk_time now)
{
    const vk_observer *observer = vk_log_observer(chip->log);
    const vk_mode *mode = &chip->scan.mode;
    if (!observer->state)
        return;
    vk_state state = {chip->powered, .oscillator = chip->powered && chip->oscillator};
    if (mode->on)
        state = (vk_state){true,
                           true,
                           true,
                           mode->duty,
                           mode->bias,
                           mode->blink != 0,
                           vk_drive_frame_hz(chip->config, mode),
                           .fill = mode->fill};
    if (chip->powered && chip->commands->describe)
        chip->commands->describe(chip, state.more, sizeof state.more);
    if (memcmp((const void *)&state, (const void *)&chip->state, sizeof state) != 0)
        observer->state(observer->context, now, &state);
    chip->state = state;
}

static void derive_mode(vk_chip *chip)
{
    const vk_config *config = chip->config;
    chip->mode.powered = chip->powered;
    chip->mode.on = chip->powered && chip->oscillator && chip->display;
    chip->mode.guessed = !(chip->seen & VK_SEEN_MODE) &&
                         (config->part->mode_unspecified || vk_config_joined_late(config));
    chip->mode.from_vdd = config->part->adjusts_vdd && !chip->on_vlcd_pin &&
                          (config->board.vlcd_v > 0 || config->board.vlcd_ohms > 0) &&
                          (chip->seen & VK_SEEN_ADJUST || !vk_config_joined_late(config));
}

static void take_mode(vk_chip *chip, vk_time now)
{
    vk_diagnose_mode(chip, now);
    vk_ram_show(&chip->ram, now, &chip->mode, chip->view);
}

static void update(vk_chip *chip, vk_time now)
{
    vk_drive_advance(chip->drive, now);
    derive_mode(chip);
    if (memcmp(&chip->mode, &chip->scan.mode, sizeof chip->mode) != 0 ||
        memcmp(&chip->view, &chip->ram.view, sizeof chip->view) != 0) {
        take_mode(chip, now);
        vk_drive_changed(chip->drive, now);
    }
    tell_state(chip, now);
}

void vk_chip_apply(vk_chip *chip, vk_time now, unsigned seen)
{
    bool was_frozen = chip->drive->frozen;
    chip->seen |= seen;
    chip->lost.renewed |= seen;
    chip->commanded = true;
    update(chip, now);
    if (chip->drive->frozen && !was_frozen) {
        chip->commands->warn_of_no_clock(chip, now);
        vk_log_assume(chip->log, now,
                      "Without a clock, the drive is assumed to freeze where it is.");
    }
}

void vk_chip_set_blink(vk_chip *chip, vk_time now, unsigned byte)
{
    int code = chip->mode.blink = (int)(byte & 3);
    vk_decoded(chip->transcript, "blink %s",
               code ? vk_show(chip->config->part->blink_hz[code - 1], VK_UNIT_HZ).text : "off");
    vk_chip_apply(chip, now, VK_SEEN_BLINK);
}

static int mode_at_reset(unsigned choices, int usual)
{
    return choices && !(choices >> usual & 1) ? __builtin_ctz(choices) : usual;
}

/* Every datasheet that gives reset values has these. */
static void reset_registers(vk_chip *chip)
{
    const vk_part *part = chip->config->part;
    chip->oscillator = chip->display = chip->on_vlcd_pin = false;
    chip->mode =
        (vk_mode){.duty = mode_at_reset(part->duties, 4), .bias = mode_at_reset(part->biases, 3)};
    chip->view = (vk_view){0};
    chip->pointer = 0;
    chip->seen = part->mode_unspecified ? VK_SEEN_ALL & ~VK_SEEN_MODE : VK_SEEN_ALL;
    if (chip->commands && chip->commands->reset)
        chip->commands->reset(chip);
}

void vk_chip_soft_reset(vk_chip *chip, vk_time now)
{
    vk_diagnose_loss(chip, now, true);
    reset_registers(chip);
    vk_chip_apply(chip, now, 0);
}

static void power_up(vk_chip *chip, vk_time at)
{
    double reset_ns = vk_config_limit(chip->config, VK_T_POR).min;
    chip->powered = true;
    chip->ready_at = at + (isnan(reset_ns) ? 0 : VK_NS(reset_ns));
    reset_registers(chip);
    vk_ram_power_up(&chip->ram);
}

static void guess_mode(vk_chip *chip)
{
    const vk_config *config = chip->config;
    if (vk_config_joined_late(config) && !(chip->seen & VK_SEEN_MODE)) {
        chip->mode.duty = config->panel.duty ? config->panel.duty : chip->mode.duty;
        chip->mode.bias = config->panel.bias ? config->panel.bias : chip->mode.bias;
    }
    /* Nothing can have changed the mode of a part that has only one. */
    if (__builtin_popcount(config->part->duties) == 1 &&
        __builtin_popcount(config->part->biases) == 1)
        chip->seen |= VK_SEEN_MODE;
}

bool vk_chip_init(vk_chip *chip, const vk_config *config, const vk_commands *commands, vk_log *log,
                  vk_transcript *transcript, vk_drive *drive)
{
    *chip = (vk_chip){config, log, transcript, drive, .commands = commands};
    chip->last_on = INT64_MIN;
    chip->state.duty = -1;
    chip->tried_at = chip->stray_clock = chip->lost.at = VK_NEVER;
    chip->decoder = commands ? calloc(1, commands->decoder_size) : NULL;
    if (commands && !chip->decoder)
        return false;
    vk_ram_init(&chip->ram, config, log, &chip->scan);
    power_up(chip, config->power_on);
    if (!config->power_on_known)
        chip->ready_at = INT64_MIN;
    if (config->capture && !config->power_on_known)
        chip->seen = 0;
    guess_mode(chip);
    chip->oscillator = chip->display = config->assume_on && commands;
    derive_mode(chip);
    return true;
}

void vk_chip_free(vk_chip *chip)
{
    free(chip->decoder);
}

void vk_chip_start(vk_chip *chip, vk_time now)
{
    take_mode(chip, now);
    tell_state(chip, now);
}

void vk_chip_power(vk_chip *chip, vk_time now, bool on)
{
    if (on)
        power_up(chip, now);
    else
        vk_diagnose_loss(chip, now, false);
    chip->powered = on;
    update(chip, now);
}

/* What a command has set is taken to stand, and what a reset has left is not. */
void vk_chip_miss(vk_chip *chip, vk_time now)
{
    chip->seen &= chip->lost.renewed & ~(unsigned)VK_SEEN_POINTER;
    chip->lost.at = VK_NEVER;
    memset(chip->ram.written, 0, sizeof chip->ram.written);
    guess_mode(chip);
    update(chip, now);
}

void vk_chip_after_transfer(vk_chip *chip, vk_time now)
{
    const vk_transfer *transfer = &chip->transcript->transfer;
    if (!chip->mode.on && chip->last_on < transfer->at && chip->tried_at == VK_NEVER &&
        transfer->size <= sizeof chip->transcript->head &&
        chip->commands->means_on(chip->transcript->head, transfer->size))
        chip->tried_at = now;
}

void vk_chip_finish(vk_chip *chip, vk_time now)
{
    if (!vk_log_result(chip->log)->transfers_reached)
        return;
    vk_ram_finish(&chip->ram, now);
    vk_diagnose_end(chip, now);
}
