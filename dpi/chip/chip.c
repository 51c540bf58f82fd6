#include "chip/chip.h"

#include "base/text.h"
#include "chip/diagnose.h"

#include <math.h>
#include <stdlib.h>

void vk_chip_store(vk_chip *chip, vk_time now, unsigned nibble, unsigned value)
{
    bool changes = chip->ram.value[nibble] != value;
    chip->lost.written |= value != 0;
    if (changes)
        vk_drive_advance(chip->drive, now);
    vk_ram_store(&chip->ram, now, nibble, value);
    if (changes)
        vk_drive_changed(chip->drive, now);
}

static void tell_state(vk_chip *chip, vk_time now)
{
    const vk_observer *observer = &chip->log->observer;
    const vk_mode *mode = &chip->scan.mode;
    char state[sizeof chip->state];
    if (!observer->state)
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

static void derive_mode(vk_chip *chip)
{
    const vk_config *config = chip->config;
    chip->mode.powered = chip->powered;
    chip->mode.on = chip->powered && chip->oscillator && chip->display;
    chip->mode.guessed = !(chip->seen & VK_SEEN_MODE) &&
                         (config->part->mode_unspecified || vk_config_joined_late(config));
}

static void take_mode(vk_chip *chip, vk_time now)
{
    vk_diagnose_mode(chip, now);
    vk_ram_show(&chip->ram, now, &chip->mode);
}

static void update(vk_chip *chip, vk_time now)
{
    vk_drive_advance(chip->drive, now);
    derive_mode(chip);
    if (memcmp(&chip->mode, &chip->scan.mode, sizeof chip->mode) != 0) {
        take_mode(chip, now);
        vk_drive_changed(chip->drive, now);
    }
    tell_state(chip, now);
}

void vk_chip_apply(vk_chip *chip, vk_time now, unsigned seen)
{
    chip->seen |= seen;
    chip->lost.renewed |= seen;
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

/* §7.5 of both I2C datasheets. */
static void reset_registers(vk_chip *chip)
{
    chip->oscillator = chip->display = false;
    chip->mode = (vk_mode){.duty = 4, .bias = 3};
    chip->pointer = 0;
    chip->seen = chip->config->part->mode_unspecified ? VK_SEEN_ALL & ~VK_SEEN_MODE : VK_SEEN_ALL;
}

void vk_chip_soft_reset(vk_chip *chip, vk_time now)
{
    vk_diagnose_loss(chip, now, true);
    reset_registers(chip);
    vk_chip_apply(chip, now, 0);
}

static void power_up(vk_chip *chip, vk_time at)
{
    double reset_ns = vk_log_limit(chip->log, VK_T_POR).min;
    chip->powered = true;
    chip->ready_at = at + (isnan(reset_ns) ? 0 : VK_NS(reset_ns));
    reset_registers(chip);
    vk_ram_power_up(&chip->ram);
}

bool vk_chip_init(vk_chip *chip, const vk_commands *commands, vk_log *log,
                  vk_transcript *transcript, vk_drive *drive)
{
    const vk_config *config = &log->result.config;
    *chip = (vk_chip){config, log, transcript, drive, .commands = commands};
    chip->last_on = INT64_MIN;
    chip->tried_at = chip->stray_clock = chip->lost.at = VK_NEVER;
    vk_ram_init(&chip->ram, log, &chip->scan);
    power_up(chip, config->power_on);
    if (!config->power_on_known)
        chip->ready_at = INT64_MIN;
    if (config->capture && !config->power_on_known)
        chip->seen = 0;
    if (vk_config_joined_late(config)) {
        chip->mode.duty = config->panel.duty ? config->panel.duty : chip->mode.duty;
        chip->mode.bias = config->panel.bias ? config->panel.bias : chip->mode.bias;
    }
    chip->oscillator = chip->display = config->assume_on && commands;
    derive_mode(chip);
    chip->decoder = commands ? calloc(1, commands->decoder_size) : NULL;
    return chip->decoder || !commands;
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

void vk_chip_after_transfer(vk_chip *chip, vk_time now)
{
    const vk_transfer *transfer = &chip->transcript->piece;
    if (!chip->mode.on && chip->last_on < transfer->at && chip->tried_at == VK_NEVER &&
        transfer->first && chip->commands->means_on(transfer->data, transfer->size))
        chip->tried_at = now;
}

void vk_chip_finish(vk_chip *chip, vk_time now)
{
    if (!chip->log->result.transfers_reached)
        return;
    vk_ram_finish(&chip->ram, now);
    vk_diagnose_end(chip, now);
}
