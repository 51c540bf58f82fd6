/* Takes frames apart: VK1024B and VK1072D Rev.1.3 §3.4, HT1621 pp. 9-11. */
#include "chip/frames.h"

#include "chip/frame_commands.h"

enum { ID_BITS = 3, COMMAND_BITS = 9, ADDRESS_BITS = 6, DATA_BITS = 4, LAST_ADDRESS = 0x3F };
enum { ID_COMMAND = 4, ID_WRITE = 5, ID_READ = 6 };
enum { IN_ID, IN_COMMAND, IN_ADDRESS, IN_DATA, IGNORING, IN_READ };

static void execute(vk_chip *chip, vk_time now, unsigned code)
{
    const vk_code *known = vk_find_code(chip->commands->codes, code);
    chip->commanded = true;
    if (!known) {
        vk_decoded(chip->transcript, "unknown command %02X", code);
        vk_log_find(
            chip->log, now, VK_FOUND_UNKNOWN_COMMAND, VK_WARNING,
            "Command %02X is not in the command table (%s). A command is 8 bits, MSB first, "
            "and one more bit of any value.",
            code, vk_cite(chip, "§4"));
        return;
    }
    if (known->take != vk_set_bias && known->take != vk_lack_command &&
        known->take != vk_lack_clock)
        vk_decoded(chip->transcript, "%s", known->name);
    if (known->take)
        known->take(chip, now, code);
}

static void take_id(vk_chip *chip, vk_time now, unsigned id)
{
    vk_frames *d = chip->decoder;
    bool has_address = id == ID_WRITE || (id == ID_READ && chip->config->part->has_rd);
    d->phase = id == ID_COMMAND ? IN_COMMAND : has_address ? IN_ADDRESS : IGNORING;
    if (d->phase != IGNORING)
        return;
    vk_decoded(chip->transcript, "unknown ID %.3s", d->bits);
    if (id == ID_READ)
        vk_log_find(chip->log, now, VK_FOUND_UNKNOWN_ID, VK_WARNING,
                    "ID 110 is the HT1621's READ, which needs a /RD pin that this part lacks.");
    else
        vk_log_find(chip->log, now, VK_FOUND_UNKNOWN_ID, VK_WARNING,
                    "A frame begins with ID %.3s, and is ignored: 100 is a command and 101 a "
                    "write, MSB first (%s).",
                    d->bits, vk_cite(chip, "§3.4.2"));
}

static void take_address(vk_chip *chip, unsigned address)
{
    vk_frames *d = chip->decoder;
    d->phase = d->bits[1] == '1' ? IN_READ : IN_DATA;
    vk_decoded(chip->transcript, "%s 0x%02X", d->phase == IN_READ ? "READ" : "WRITE", address);
    chip->pointer = address;
}

static bool is_stored(const vk_chip *chip)
{
    unsigned stored = chip->config->part->ram->stored;
    return !stored || chip->pointer < stored;
}

/* For each nibble that is written or read. */
static void note_address(vk_chip *chip, vk_time now, bool follows_another)
{
    if (chip->pointer == 0 && follows_another)
        vk_log_assume(chip->log, now, "The address is assumed to wrap from 0x3F to 0.");
    if (!is_stored(chip) && chip->config->part->has_rd)
        vk_log_assume(
            chip->log, now,
            "RAM ends at address 0x1F. Those up to 0x3F are assumed to take data and show "
            "nothing, but a chip may repeat its RAM there.");
}

static void take_nibble(vk_chip *chip, vk_time now, unsigned bits)
{
    vk_frames *d = chip->decoder;
    unsigned value = vk_reversed(bits);
    vk_decoded_data(chip->transcript, value, 1);
    note_address(chip, now, d->data_count > 0);
    if (d->read_bits % DATA_BITS)
        vk_log_find(chip->log, now, VK_FOUND_BROKEN_BYTE, VK_WARNING,
                    "A nibble is written after only %u of its bits were read. A read-modify-write "
                    "has four clocks of /RD, then four of /WR (%s).",
                    d->read_bits % DATA_BITS, vk_cite(chip, ""));
    vk_chip_store(chip, now, chip->pointer, value);
    chip->pointer = (chip->pointer + 1) & LAST_ADDRESS;
    d->data_count++;
    d->read_bits = 0;
}

/* The bits received of the field that is due. */
static unsigned spare_bits(const vk_chip *chip)
{
    const vk_frames *d = chip->decoder;
    uint64_t count = d->bit_count;
    return (unsigned)(d->phase == IN_ID        ? count
                      : d->phase == IN_COMMAND ? (count - ID_BITS) % COMMAND_BITS
                      : d->phase == IN_ADDRESS ? count - ID_BITS
                      : d->phase == IN_DATA    ? (count - ID_BITS - ADDRESS_BITS) % DATA_BITS
                                               : 0);
}

void vk_frames_begin(vk_chip *chip)
{
    vk_frames *d = chip->decoder;
    d->phase = IN_ID;
    d->code = 0;
    d->bit_count = d->data_count = d->read_count = d->read_bits = 0;
}

void vk_frames_bit(vk_chip *chip, vk_time now, bool bit)
{
    vk_frames *d = chip->decoder;
    static const unsigned widths[] = {ID_BITS, COMMAND_BITS, ADDRESS_BITS, DATA_BITS, 0, 0};
    unsigned received = spare_bits(chip) + 1;
    if (d->phase == IN_READ && d->bit_count == ID_BITS + ADDRESS_BITS)
        vk_log_find(
            chip->log, now, VK_FOUND_BROKEN_BYTE, VK_WARNING,
            "/WR clocks after the address of a read (ID 110), where it must stay high (%s). "
            "If this was meant as a command or a write, look for a stray clock.",
            vk_cite(chip, ""));
    if (received == 1 && d->phase < IGNORING)
        chip->transcript->word_at = now;
    if (d->bit_count < VK_FRAME_KEPT)
        d->bits[d->bit_count] = bit ? '1' : '0';
    d->bit_count++;
    d->code = d->code << 1 | bit;
    if (received != widths[d->phase])
        return;

    unsigned field = d->code;
    d->code = 0;
    if (d->phase == IN_ID) {
        take_id(chip, now, field);
    } else if (d->phase == IN_COMMAND) {
        vk_transcript_reached(chip->transcript);
        execute(chip, now, field >> 1);
    } else if (d->phase == IN_ADDRESS) {
        take_address(chip, field);
    } else {
        vk_transcript_reached(chip->transcript);
        take_nibble(chip, now, field);
    }
}

bool vk_frames_has_bit(const vk_chip *chip)
{
    const vk_frames *d = chip->decoder;
    return d->phase == IN_READ || (d->phase == IN_DATA && spare_bits(chip) == 0);
}

/* D0 goes first. */
vk_ram_byte vk_frames_read(const vk_chip *chip)
{
    const vk_frames *d = chip->decoder;
    unsigned bit = d->read_bits % DATA_BITS, address = chip->pointer;
    return (vk_ram_byte){chip->ram.value[address] >> bit & 1,
                         is_stored(chip) && chip->ram.written[address] && d->read_bits < DATA_BITS,
                         address, bit == DATA_BITS - 1};
}

/* Under ID 101 the address moves only after the written nibble. */
void vk_frames_read_done(vk_chip *chip, vk_time now)
{
    vk_frames *d = chip->decoder;
    if (d->read_bits % DATA_BITS == 0)
        chip->transcript->word_at = now;
    if (d->read_bits == DATA_BITS)
        vk_log_assume(chip->log, now,
                      "Two reads in a row under ID 101 are assumed to give the same nibble.");
    if (++d->read_bits % DATA_BITS)
        return;
    vk_decoded_data(chip->transcript, chip->ram.value[chip->pointer], 1);
    note_address(chip, now, d->phase == IN_READ && d->read_count > 0);
    vk_transcript_reached(chip->transcript);
    d->read_count++;
    if (d->phase == IN_READ) {
        chip->pointer = (chip->pointer + 1) & LAST_ADDRESS;
        d->read_bits = 0;
    }
}

static unsigned code_at(const char *bits)
{
    unsigned code = 0;
    for (unsigned i = 0; i < 8; i++)
        code = code << 1 | (bits[i] == '1');
    return code;
}

/* The frame's commands, if they lay `stride` bits apart. */
static void list_commands(const vk_chip *chip, unsigned stride, char *list, size_t size)
{
    const vk_frames *d = chip->decoder;
    list[0] = '\0';
    for (unsigned at = ID_BITS; at + stride <= d->bit_count; at += stride) {
        unsigned code = code_at(d->bits + at);
        const vk_code *known = vk_find_code(chip->commands->codes, code);
        vk_append(list, size, "%s%02X (%s)", *list ? ", " : "", code,
                  known ? known->name : "unknown");
    }
}

static void report_short_frame(vk_chip *chip, vk_time now, unsigned spare)
{
    vk_frames *d = chip->decoder;
    static const char *const fields[] = {"the ID", "a command", "the address", "a nibble"};
    char hint[1500] = "";
    if (d->phase == IN_COMMAND && d->bit_count <= VK_FRAME_KEPT &&
        (d->bit_count - ID_BITS) % 8 <= 1) {
        char meant[640];
        char taken[640];
        list_commands(chip, 8, meant, sizeof meant);
        list_commands(chip, COMMAND_BITS, taken, sizeof taken);
        if (*meant)
            vk_print(hint, sizeof hint,
                     " It fits commands of 8 bits, but each needs a ninth bit of any value (%s). "
                     "The host seems to mean %s; the chip took %s.",
                     vk_cite(chip, "§4"), meant, *taken ? taken : "none");
    }
    vk_log_find(chip->log, now, VK_FOUND_SHORT_FRAME, VK_WARNING,
                "A %llu-bit frame ends %u bit%s into %s, which the chip drops.%s",
                (unsigned long long)d->bit_count, spare, spare == 1 ? "" : "s", fields[d->phase],
                hint);
}

void vk_frames_end(vk_chip *chip, vk_time now, bool whole)
{
    vk_frames *d = chip->decoder;
    unsigned spare = spare_bits(chip);
    /* Hardware SPI fills a frame up to whole bytes, which takes less than one. */
    bool padding = d->bit_count % 8 == 0 && d->bit_count > 8 && spare < 8;
    vk_sum_up_count(chip->transcript, d->read_count, "nibble", " read");
    vk_sum_up_count(chip->transcript, d->data_count, "nibble", "");
    vk_sum_up_count(chip->transcript, spare, "bit", padding ? " of padding" : " dropped");
    if (spare && !padding && whole)
        report_short_frame(chip, now, spare);
    else if (whole && d->phase == IN_READ && d->bit_count == ID_BITS + ADDRESS_BITS &&
             !d->read_count && !d->read_bits)
        vk_log_find(chip->log, now, VK_FOUND_STUCK_LINE, VK_WARNING,
                    "A read frame has no clock on /RD, so the chip sends nothing.%s",
                    chip->config->capture ? " If /RD was recorded, name it with --rd." : "");
    else if (whole && d->phase < IGNORING && d->bit_count > 0 && !d->data_count && !d->read_count &&
             (d->phase != IN_COMMAND || d->bit_count == ID_BITS))
        vk_log_find(chip->log, now, VK_FOUND_EMPTY_TRANSFER, VK_NOTE,
                    "A frame ends before its first command or nibble.");
}

/* Its commands may have their ninth bit, or lack it. */
bool vk_frames_means_on(const uint8_t *data, size_t size)
{
    const char *bits = (const char *)data;
    if (size < ID_BITS || memcmp(bits, "100", ID_BITS) != 0)
        return false;
    size_t shortest = (size - ID_BITS) % COMMAND_BITS ? 8 : COMMAND_BITS;
    for (size_t stride = shortest; stride <= COMMAND_BITS; stride++)
        for (size_t at = ID_BITS; at + 8 <= size; at += stride)
            if (code_at(bits + at) == 0x03)
                return true;
    return false;
}

const char *vk_frames_why_dark(const vk_chip *chip)
{
    return chip->oscillator ? "the chip has SYS EN (01), but not LCD ON (03)"
           : chip->display  ? "the chip has LCD ON (03), but not SYS EN (01)"
                            : "the chip has neither SYS EN (01) nor LCD ON (03)";
}
