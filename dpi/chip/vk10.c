/* The command set of the VK1024B and VK1072D: Rev.1.3 §4. */
#include "chip/families.h"
#include "chip/frame_commands.h"
#include "chip/frames.h"

static const vk_code codes[] = {
    {0x00, 0xFF, "SYS DIS", vk_switch_system},
    {0x01, 0xFF, "SYS EN", vk_switch_system},
    {0x02, 0xFF, "LCD OFF", vk_switch_display},
    {0x03, 0xFF, "LCD ON", vk_switch_display},
    {0x18, 0xFC, "RC 256k", NULL},
    {0x20, 0xF0, "BIAS", vk_set_bias},
    {0xE0, 0xFF, "TEST", vk_enter_test_mode},
    {0xE3, 0xFF, "NORMAL", NULL},
    /* Drivers written for the pin-compatible HT1621 send these. */
    {0x04, 0xFF, "TIMER DIS", vk_lack_command},
    {0x05, 0xFF, "WDT DIS", vk_lack_command},
    {0x06, 0xFF, "TIMER EN", vk_lack_command},
    {0x07, 0xFF, "WDT EN", vk_lack_command},
    {0x08, 0xFF, "TONE OFF", vk_lack_command},
    {0x09, 0xFF, "TONE ON", vk_lack_command},
    {0x0C, 0xFE, "CLR TIMER", vk_lack_command},
    {0x0E, 0xFE, "CLR WDT", vk_lack_command},
    {0x14, 0xFC, "XTAL 32K", vk_lack_clock},
    {0x1C, 0xFC, "EXT 256K", vk_lack_clock},
    {0x40, 0xE0, "TONE 4K", vk_lack_command},
    {0x60, 0xE0, "TONE 2K", vk_lack_command},
    {0x80, 0xE8, "IRQ DIS", vk_lack_command},
    {0x88, 0xE8, "IRQ EN", vk_lack_command},
    {0xA0, 0xE0, "time base rate", vk_lack_command},
    {0},
};

static const vk_phrasebook phrases = {
    {"00", "01", "02", "18", "28", "29", "E3"}, .chained = true, .on = "01 29 03"};

const vk_commands vk_vk10_commands = {
    .phrases = &phrases,
    .decoder_size = sizeof(vk_frames),
    .settings = VK_SEEN_OSCILLATOR | VK_SEEN_DISPLAY | VK_SEEN_MODE,
    .codes = codes,
    VK_FRAMES,
};
