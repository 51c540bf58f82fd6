#include "chip/ram.h"

#include <math.h>

typedef struct {
    int seg;        /* or -1 where the package has no such pin */
    unsigned com;   /* that of bit 0 */
    unsigned wired; /* the bits that are pixels of the panel, at this duty */
} cell;

static unsigned nibbles_per_seg(const vk_ram *ram)
{
    return ((unsigned)ram->scan->mode.duty + 3) / 4;
}

int vk_ram_seg(const vk_ram *ram, unsigned nibble)
{
    return vk_part_ram(ram->config->part, ram->scan->mode.duty)->first_seg +
           (int)(nibble / nibbles_per_seg(ram));
}

static cell cell_of(const vk_ram *ram, unsigned nibble)
{
    int duty = ram->scan->mode.duty, seg = vk_ram_seg(ram, nibble);
    if (!vk_segs_has(ram->config->segs, seg) || (seg && seg == ram->view.lost_seg))
        return (cell){.seg = -1};
    unsigned com = nibble % nibbles_per_seg(ram) * 4;
    unsigned wired = (ram->wired.com[seg] & ((1U << duty) - 1)) >> com & 0xF;
    return (cell){seg, com, ram->view.alternates ? wired * 5 : wired << ram->view.first_bit};
}

static void map_nibble(vk_ram *ram, unsigned nibble)
{
    cell to = cell_of(ram, nibble);
    if (to.seg < 0)
        return;
    uint16_t *column = &ram->scan->pixels.com[to.seg];
    unsigned value = ram->value[nibble];
    *column = (uint16_t)((*column & ~(0xFU << to.com)) | value >> ram->view.first_bit << to.com);
    ram->scan->other.com[to.seg] =
        (uint16_t)(ram->view.alternates ? value >> (2 - ram->view.first_bit) : 0);
}

static void map_all(vk_ram *ram)
{
    memset(&ram->scan->pixels, 0, sizeof ram->scan->pixels);
    memset(&ram->scan->other, 0, sizeof ram->scan->other);
    for (unsigned nibble = 0; nibble < VK_RAM_NIBBLES; nibble++)
        map_nibble(ram, nibble);
}

void vk_ram_init(vk_ram *ram, const vk_config *config, vk_log *log, vk_scan *scan)
{
    *ram = (vk_ram){config, log, scan, .wired = vk_panel_wired(&config->panel)};
    ram->whole_frame_at = ram->glimpse = VK_NEVER;
    ram->bits_missed = ram->no_pin = VK_NEVER;
}

/* SplitMix64's mixer, so that a seed gives the same garbage on every machine. */
static uint8_t random_nibble(uint64_t seed, unsigned nibble)
{
    uint64_t bits = seed + (nibble + 1) * UINT64_C(0x9E3779B97F4A7C15);
    bits = (bits ^ bits >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94D049BB133111EB);
    return (uint8_t)(bits >> 60);
}

void vk_ram_power_up(vk_ram *ram)
{
    uint64_t seed = ram->config->ram_seed;
    for (unsigned nibble = 0; nibble < VK_RAM_NIBBLES; nibble++) {
        ram->value[nibble] = seed ? random_nibble(seed, nibble) : 0;
        ram->written[nibble] = 0;
    }
    if (ram->scan->mode.duty)
        map_all(ram);
}

/* The SEGs that show RAM which was never written. */
static int count_unwritten(const vk_ram *ram, int *first, int *last)
{
    int count = 0;
    *last = -1;
    for (unsigned nibble = 0; nibble < VK_RAM_NIBBLES; nibble++) {
        cell to = cell_of(ram, nibble);
        if (!(to.wired & ~ram->written[nibble]) || to.seg == *last)
            continue;
        *first = count++ ? *first : to.seg;
        *last = to.seg;
    }
    return count;
}

static void look_for_garbage(vk_ram *ram, vk_time now)
{
    int first = 0, last;
    if (now < ram->whole_frame_at)
        return;
    vk_time since = ram->whole_frame_at;
    int count = count_unwritten(ram, &first, &last);
    ram->whole_frame_at = VK_NEVER;
    if (count == 0)
        return;
    ram->told_of_garbage = true;
    bool late = vk_config_joined_late(ram->config);
    vk_log_find(
        ram->log, since, VK_FOUND_RAM_NOT_WRITTEN, late ? VK_NOTE : VK_WARNING,
        "The display is on over RAM that was %s, for %d of its SEGs from SEG%d to SEG%d. %s",
        late ? "not written in this capture" : "never written", count, first, last,
        late ? "They are assumed to be dark."
             : "A real chip shows garbage there: fill RAM before switching the display on.");
}

static void follow_bits(vk_ram *ram, vk_time now, unsigned nibble)
{
    unsigned set = ram->written[nibble] & ram->value[nibble];
    if (!set)
        return;
    cell to = cell_of(ram, nibble);
    if (set & to.wired)
        ram->bits_arrived = true;
    else if (ram->bits_missed == VK_NEVER)
        ram->bits_missed = now;
    if (to.seg < 0 && ram->no_pin == VK_NEVER)
        ram->no_pin = now;
}

static void follow_all_bits(vk_ram *ram, vk_time now)
{
    for (unsigned nibble = 0; nibble < VK_RAM_NIBBLES; nibble++)
        follow_bits(ram, now, nibble);
}

void vk_ram_store(vk_ram *ram, vk_time now, unsigned nibble, unsigned value, unsigned bits)
{
    look_for_garbage(ram, now);
    ram->written[nibble] |= (uint8_t)bits;
    ram->value[nibble] = (uint8_t)((ram->value[nibble] & ~bits) | (value & bits));
    map_nibble(ram, nibble);
    /* Until the display is on, the duty and so the map may yet change. */
    if (ram->scan->mode.on)
        follow_bits(ram, now, nibble);
}

void vk_ram_show(vk_ram *ram, vk_time now, const vk_mode *mode, vk_view view)
{
    int first = 0, last;
    bool remapped =
        mode->duty != ram->scan->mode.duty || memcmp(&view, &ram->view, sizeof view) != 0;
    bool was_on = ram->scan->mode.on;
    look_for_garbage(ram, now);
    ram->scan->mode = *mode;
    ram->view = view;
    if (remapped)
        map_all(ram);
    if (mode->on && (remapped || !was_on))
        follow_all_bits(ram, now);

    double frame_hz = vk_drive_frame_hz(ram->config, mode);
    if (!mode->on || mode->fill != VK_FILL_RAM || frame_hz <= 0 || ram->told_of_garbage) {
        ram->whole_frame_at = VK_NEVER;
    } else if (ram->whole_frame_at == VK_NEVER || remapped) {
        ram->whole_frame_at = now + llround(1e12 / frame_hz);
        if (ram->glimpse == VK_NEVER && count_unwritten(ram, &first, &last))
            ram->glimpse = now;
    }
}

void vk_ram_finish(vk_ram *ram, vk_time now)
{
    const vk_config *config = ram->config;
    bool late = vk_config_joined_late(config);
    if (ram->whole_frame_at != VK_NEVER)
        look_for_garbage(ram, ram->whole_frame_at);
    if (ram->glimpse != VK_NEVER && !ram->told_of_garbage && !late)
        vk_log_find(ram->log, ram->glimpse, VK_FOUND_RAM_NOT_WRITTEN, VK_NOTE,
                    "The display is on for less than a frame over RAM that was not yet written. "
                    "A real chip flashes garbage then: fill RAM first.");

    follow_all_bits(ram, now);
    /* A capture that joined late may hold only part of a picture. */
    if (ram->bits_missed != VK_NEVER && !ram->bits_arrived && !late)
        vk_log_find(
            ram->log, ram->bits_missed, VK_FOUND_RAM_GAP, VK_WARNING,
            "Every bit that was set went to an address %s, so the glass shows none of them. "
            "Look at the start address.",
            ram->no_pin != VK_NEVER ? "for which this package has no SEG pin"
                                    : "that is no pixel of this glass");
    else if (ram->no_pin != VK_NEVER)
        vk_log_find(ram->log, ram->no_pin, VK_FOUND_RAM_GAP, VK_NOTE,
                    "Data other than 0 went to an address for which the %s has no SEG pin, and "
                    "shows nothing.",
                    config->part->title);
}
