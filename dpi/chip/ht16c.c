#include "chip/ht16c.h"

enum { DE = 0x20, VE = 0x10, DA = 0x0F };

static const vk_ram_map *map_of(const vk_chip *chip)
{
    return vk_part_ram(chip->config->part, chip->mode.duty);
}

static unsigned last_address(const vk_chip *chip)
{
    return map_of(chip)->nibbles / 2 - 1;
}

/* VK2C24B §10.1 */
void vk_ht16c_set_pointer(vk_chip *chip, vk_time now, unsigned byte)
{
    vk_ht16c_decoder *d = chip->decoder;
    const vk_part *part = chip->config->part;
    chip->pointer = byte & ((1U << part->pointer_bits) - 1);
    chip->seen |= VK_SEEN_POINTER;
    d->phase = VK_IN_DATA;
    d->wrapped = false;
    vk_decoded(chip->transcript, "address 0x%02X", chip->pointer);
    if (chip->pointer > last_address(chip) && !(chip->mode.guessed && part->modes))
        vk_log_find(chip->log, now, VK_FOUND_BEYOND_RAM, VK_WARNING,
                    "Address 0x%02X is beyond RAM, which ends at 0x%02X at 1/%d duty (%s).%s",
                    chip->pointer, last_address(chip), chip->mode.duty, vk_cite(chip, "§7.2"),
                    part->modes ? " Set the duty before writing data." : "");
}

/* With VCCA2 bonded to VLCD (VK2C24B §6), only DE = VE = 1 adjusts. */
static unsigned adjust_vlcd(vk_chip *chip, vk_time now, unsigned byte)
{
    unsigned switches = byte & (DE | VE), step = byte & DA;
    if (step && switches == 0)
        vk_log_find(chip->log, now, VK_FOUND_UNDEFINED_SETTING, VK_WARNING,
                    "IVA 8A %02X has DE = VE = 0, for which %s asks for DA = 0. To adjust the "
                    "voltage, send 8A %02X.",
                    byte, chip->config->part->commands_at ? "the datasheet" : "§10.6",
                    DE | VE | step);
    else if (step && switches != (DE | VE))
        vk_log_find(chip->log, now, VK_FOUND_IGNORED_COMMAND, VK_NOTE,
                    "IVA 8A %02X leaves the voltage alone: in this package the adjustment needs "
                    "DE = VE = 1 (%s).",
                    byte, vk_cite(chip, "§6, §10.6"));
    return switches == (DE | VE) ? step : 0;
}

/* AiP16C22 §5.20: VE scales VDD. With neither bit set, the VLCD pin feeds the ladder. */
static unsigned adjust_vdd(vk_chip *chip, vk_time now, unsigned byte)
{
    const vk_board *board = &chip->config->board;
    unsigned step = byte & DA;
    bool tied = board->vlcd_v == 0 && board->vlcd_ohms == 0;
    chip->on_vlcd_pin = !(byte & (DE | VE));
    if (chip->on_vlcd_pin && (step ? tied : board->vlcd_ohms > 0))
        vk_log_find(
            chip->log, now, VK_FOUND_UNDEFINED_SETTING, VK_WARNING,
            "The voltage adjustment %02X has DE = VE = 0. DA must then be 0 if VLCD is tied "
            "to VDD, and not 0 if it is fed through a resistor (AiP16C22 §5.20). Here it is "
            "%s.",
            byte, tied ? "tied, unless vlcd_resistor is given" : "fed through one");
    else if (step && (byte & (DE | VE)) == DE)
        vk_log_find(chip->log, now, VK_FOUND_IGNORED_COMMAND, VK_NOTE,
                    "The voltage adjustment %02X leaves the voltage alone: it needs VE = 1.", byte);
    return byte & VE ? step : 0;
}

/* VK2C24B §10.6: X X DE VE DA3-0 */
void vk_ht16c_set_adjustment(vk_chip *chip, vk_time now, unsigned byte)
{
    const vk_part *part = chip->config->part;
    vk_decoded(chip->transcript, "DE=%d, VE=%d, step %u", !!(byte & DE), !!(byte & VE), byte & DA);
    chip->mode.adjust = (int)(part->adjusts_vdd ? adjust_vdd : adjust_vlcd)(chip, now, byte);
    chip->view.lost_seg = byte & DE ? 0 : part->vlcd_seg;
    vk_chip_apply(chip, now, VK_SEEN_ADJUST);
}

void vk_ht16c_advance(vk_chip *chip, vk_time now)
{
    vk_ht16c_decoder *d = chip->decoder;
    d->has_data = true;
    if (d->wrapped && map_of(chip)->wrap_note)
        vk_log_assume(chip->log, now, map_of(chip)->wrap_note);
    d->wrapped = chip->pointer >= last_address(chip);
    chip->pointer = d->wrapped ? 0 : chip->pointer + 1;
}

bool vk_ht16c_take_rest(vk_chip *chip, vk_time now, uint8_t byte)
{
    vk_ht16c_decoder *d = chip->decoder;
    vk_decoded_data(chip->transcript, byte, 2);
    if (d->phase == VK_AFTER_COMMAND) {
        d->phase = VK_IGNORING;
        vk_sum_up(chip->transcript, "further bytes ignored");
        return true;
    }
    if (d->phase != VK_IN_DATA)
        return false;
    if (chip->pointer <= last_address(chip)) {
        vk_chip_store(chip, now, 2 * chip->pointer, byte & 0xFU);
        vk_chip_store(chip, now, 2 * chip->pointer + 1, byte >> 4);
    }
    vk_ht16c_advance(chip, now);
    d->data_count++;
    return false;
}

void vk_ht16c_begin(vk_chip *chip)
{
    vk_ht16c_decoder *d = chip->decoder;
    d->phase = VK_IN_CODE;
    d->data_count = 0;
}

void vk_ht16c_end(vk_chip *chip, vk_time now, bool whole)
{
    const vk_ht16c_decoder *d = chip->decoder;
    (void)whole;
    vk_sum_up_count(chip->transcript, d->data_count, "byte", " of data");
    if (chip->mode.on && d->has_data && map_of(chip)->note)
        vk_log_assume(chip->log, now, map_of(chip)->note);
}

vk_ram_byte vk_ht16c_read(const vk_chip *chip)
{
    unsigned low = 2 * chip->pointer;
    if (chip->pointer > last_address(chip))
        return (vk_ram_byte){.address = chip->pointer};
    /* RAM's size and so the wrap depend on the duty, which a capture may have missed. */
    bool known = chip->ram.written[low] && !(chip->mode.guessed && chip->config->part->modes) &&
                 chip->seen & VK_SEEN_POINTER;
    return (vk_ram_byte){(uint8_t)(chip->ram.value[low + 1] << 4 | chip->ram.value[low]),
                         known ? 0xFF : 0, .address = chip->pointer};
}
