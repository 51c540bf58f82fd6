/* The VKL128's command set: Rev.1.3 §7.9 to §7.15. Bit 7 of a command says whether another command
 * follows, or data. A nibble's first bit on the wire is COM0, as in the BU9796's datasheet. */
#include "chip/chip.h"

enum { IN_COMMANDS, IN_DATA };
enum { LAST_ADDRESS = 0x1F, SIBLING_LAST_ADDRESS = 0x23 };

/* §7.10: 10X E M0 XX */
static void set_mode(vk_chip *chip, vk_time now, unsigned code)
{
    chip->oscillator = chip->display = code & 8;
    chip->mode.bias = code & 4 ? 2 : 3;
    vk_decoded(chip->transcript, "display %s, 1/%d bias", chip->display ? "on" : "off",
               chip->mode.bias);
    vk_chip_apply(chip, now, VK_SEEN_OSCILLATOR | VK_SEEN_DISPLAY | VK_SEEN_MODE);
}

/* §7.11: 11010 R CLKS */
static void set_system(vk_chip *chip, vk_time now, unsigned code)
{
    if (code & 2)
        vk_chip_reset_registers(chip);
    else
        chip->mode.external_clock = (int)(code & 1);
    vk_decoded(chip->transcript, "%s",
               code & 2   ? "soft reset"
               : code & 1 ? "external clock"
                          : "internal oscillator");
    vk_chip_apply(chip, now, VK_SEEN_CLOCK);
}

/* §7.12: 00 A4-0 */
static void set_address(vk_chip *chip, vk_time now, unsigned code)
{
    (void)now;
    chip->pointer = code;
    chip->seen |= VK_SEEN_POINTER;
    vk_decoded(chip->transcript, "address 0x%02X", code);
}

/* §7.13: 11111 AP1 AP0 */
static void set_fill(vk_chip *chip, vk_time now, unsigned code)
{
    chip->mode.fill = code & 1 ? VK_FILL_DARK : code & 2 ? VK_FILL_LIT : VK_FILL_RAM;
    vk_decoded(
        chip->transcript, "%s",
        (const char *[]){"pixels from RAM", "all pixels off", "all pixels on"}[chip->mode.fill]);
    vk_chip_apply(chip, now, VK_SEEN_FILL);
}

/* §7.15: 01 FR1 FR0 DM SR1 SR0. The power mode changes only the supply current. */
static void set_control(vk_chip *chip, vk_time now, unsigned code)
{
    static const char *const power_modes[] = {"LP1", "LP2", "NP", "HP"};
    chip->mode.rate = (int)(code >> 3 & 3);
    chip->mode.frame_inversion = (int)(code >> 2 & 1);
    vk_decoded(chip->transcript, "%s, %s inversion, power mode %s",
               vk_show(chip->config->part->rates[chip->mode.rate].typical_hz, VK_UNIT_HZ).text,
               chip->mode.frame_inversion ? "frame" : "line", power_modes[code & 3]);
    vk_chip_apply(chip, now, VK_SEEN_RATE);
}

static const struct {
    uint8_t code, mask;
    void (*take)(vk_chip *chip, vk_time now, unsigned code);
} commands[] = {
    {0x00, 0x60, set_address}, {0x20, 0x60, set_control},       {0x40, 0x60, set_mode},
    {0x68, 0x7C, set_system},  {0x70, 0x7C, vk_chip_set_blink}, {0x7C, 0x7C, set_fill},
};

static void execute(vk_chip *chip, vk_time now, unsigned byte)
{
    bool was_frozen = chip->drive->frozen;
    size_t i = 0;
    while (i < VK_COUNT(commands) && (byte & commands[i].mask) != commands[i].code)
        i++;
    if (i < VK_COUNT(commands)) {
        commands[i].take(chip, now, byte & 0x7F);
    } else {
        vk_decoded(chip->transcript, "unknown command %02X", byte);
        vk_log_find(
            chip->log, now, VK_FOUND_UNKNOWN_COMMAND, VK_WARNING,
            "%02X is none of the commands in §7.10 to §7.15. If it was meant as data, clear "
            "bit 7 of the command before it.",
            byte);
    }
    if (chip->drive->frozen && !was_frozen) {
        vk_log_find(chip->log, now, VK_FOUND_NO_CLOCK, VK_WARNING,
                    "The display is on with the external clock selected (§7.11), but OSCIN is "
                    "grounded. Clear CLKS (E8), or declare the clock's frequency as oscin.");
        vk_chip_assume(chip, now, VK_ASSUME_STOPPED_CLOCK);
    }
}

static unsigned after(unsigned address)
{
    return address >= SIBLING_LAST_ADDRESS ? 0 : address + 1;
}

void vk_vkl_advance(vk_chip *chip, vk_time now)
{
    if (chip->pointer == LAST_ADDRESS + 1)
        vk_log_find(chip->log, now, VK_FOUND_BEYOND_RAM, VK_WARNING,
                    "Data runs past address 0x1F, and what follows is not specified (§8.2). The "
                    "model wraps to 0 after 0x23, as the 36-SEG VKL144 does.");
    chip->pointer = after(chip->pointer);
}

void vk_vkl_write_half(vk_chip *chip, vk_time now, unsigned bits)
{
    if (chip->phase != IN_DATA)
        return;
    if (chip->pointer <= LAST_ADDRESS)
        vk_chip_store(chip, now, chip->pointer, vk_reversed(bits));
    vk_vkl_advance(chip, now);
}

void vk_vkl_write(vk_chip *chip, vk_time now, uint8_t byte)
{
    if (chip->phase == IN_DATA) {
        vk_decoded_data(chip->transcript, byte, 2);
        vk_vkl_write_half(chip, now, byte & 0xFU);
        chip->data_count++;
        return;
    }
    execute(chip, now, byte);
    chip->phase = byte & 0x80 ? IN_COMMANDS : IN_DATA;
}

vk_ram_byte vk_vkl_read(const vk_chip *chip)
{
    vk_ram_byte byte = {.address = chip->pointer};
    unsigned address = chip->pointer;
    for (int shift = 4; shift >= 0; shift -= 4, address = after(address)) {
        if (address > LAST_ADDRESS)
            continue;
        byte.value |= (uint8_t)(vk_reversed(chip->ram[address]) << shift);
        byte.known |= (uint8_t)(chip->written[address] ? 0xF << shift : 0);
    }
    return byte;
}
