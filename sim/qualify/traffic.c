#include "qualify/traffic.h"

#include "chip/families.h"
#include "qualify/habits.h"
#include "vector/vector.h"

#include <string.h>

/* A vector ends after about so many clocks, or bits on the bus: both cost time to simulate. */
enum { MOST_CLOCKS = 1200000, MOST_BITS = 16000 };

enum {
    BYTE_CLOCKS = 9,
    RESET_DUTY = 4,            /* of every part whose map depends on the duty */
    MOST_START_ADDRESS = 0x1F, /* that every command set takes */
    HEAD_BITS = 9,             /* of a write on three wires: the ID and the address */
    LONG_SIZE = VK_LONG_TRANSFER_SIZE + 1,
};

typedef struct {
    vk_writer writer;
    const vk_config *config;
    const vk_phrasebook *phrases;
    int64_t ram;   /* in bytes; on three wires in nibbles */
    bool wraps;    /* data may run on for ever */
    unsigned last; /* the value that was sent last */
} author;

static int64_t between(author *self, int64_t least, int64_t most)
{
    return vk_between(&self->writer.dice, least, most);
}

static bool tries(author *self, vk_situation situation, int64_t one_in)
{
    return vk_one_in(&self->writer.dice, one_in) && vk_may_try(&self->writer, situation);
}

/* Ends a line of so many bytes, or nibbles. */
static void end_line(author *self, int64_t size)
{
    vk_writer *writer = &self->writer;
    int64_t bits = writer->i2c ? BYTE_CLOCKS * (size + 1) + 2 : 4 * size + HEAD_BITS;
    writer->spent +=
        bits * (writer->bit + writer->per_bit) + (bits / BYTE_CLOCKS + 2) * writer->per_command;
    fputc('\n', writer->out);
}

/* Faults gather at the ends of the range, and where a value comes twice. */
static void write_data(author *self, int64_t count)
{
    static const unsigned corners[] = {0x00, 0xFF, 0x01, 0x80, 0x7F, 0xFE, 0x55, 0xAA};
    for (; count > 0; count--) {
        int64_t kind = between(self, 1, 8);
        unsigned any = (unsigned)between(self, 0, 0xFF);
        self->last = kind == 1 ? self->last : kind <= 3 ? corners[any % VK_COUNT(corners)] : any;
        fprintf(self->writer.out, self->writer.i2c ? " %02X" : " %X",
                self->writer.i2c ? self->last : self->last & 0xF);
    }
}

static void begin_write(author *self, const char *options, int64_t place)
{
    const vk_phrasebook *phrases = self->phrases;
    fprintf(self->writer.out, "write%s", options);
    if (phrases->before_address)
        fprintf(self->writer.out, " %02X",
                phrases->before_address + (unsigned)self->config->subaddress);
    fprintf(self->writer.out, " %02X",
            (unsigned)place * (self->writer.i2c ? phrases->addresses_per_byte : 1));
}

/* Where so many bytes or nibbles fit. */
static int64_t place_for(author *self, int64_t size)
{
    int64_t step = self->writer.i2c ? self->phrases->addresses_per_byte : 1;
    return between(self, 0, vk_earlier(self->ram - size, MOST_START_ADDRESS / step));
}

static int64_t any_size(author *self)
{
    return between(self, 1, vk_earlier(self->ram, vk_one_in(&self->writer.dice, 6) ? 40 : 4));
}

static void write_ram(author *self, const char *options)
{
    int64_t size = any_size(self);
    begin_write(self, options, place_for(self, size));
    write_data(self, size);
    end_line(self, size + 2);
}

static void write_commands(author *self, int64_t count)
{
    const vk_phrasebook *phrases = self->phrases;
    int64_t known = 0;
    while (known < (int64_t)VK_COUNT(phrases->harmless) && phrases->harmless[known])
        known++;
    fputs(self->writer.i2c ? "write" : "command", self->writer.out);
    for (int64_t i = 0; i < (phrases->chained ? count : 1); i++)
        fprintf(self->writer.out, " %s", phrases->harmless[between(self, 0, known - 1)]);
    end_line(self, self->writer.i2c ? count : 2 * count);
}

/* The scoreboard holds what is read against the bus, and the model holds that against RAM. */
static void read_ram(author *self, int64_t place, int64_t size, bool in_one)
{
    begin_write(self, "", place);
    end_line(self, 2);
    fprintf(self->writer.out, "%sread xx*%lld", in_one ? "restart\n" : "", (long long)size);
    end_line(self, size);
}

/* An address that is the part's own, shifted by a bit, would be taken for a slip. */
static void miss_address(author *self)
{
    int own = self->config->address, other = (int)between(self, 0x00, 0x7F);
    bool reads = tries(self, VK_READ, 3), stranger = vk_one_in(&self->writer.dice, 2);
    fprintf(self->writer.out, "%s refuse=0", reads ? "read" : "write");
    if (stranger && other / 2 != own && other != own / 2)
        fprintf(self->writer.out, " address=%02X", (unsigned)other);
    if (reads)
        fputs(" xx", self->writer.out);
    else
        write_data(self, between(self, 0, 2));
    end_line(self, 1);
}

/* A reset may lose a write, so a read that follows it has its pointer in the same transfer. */
static void write_transfer(author *self, bool is_reset)
{
    bool in_one = tries(self, VK_REPEATED_START, is_reset ? 1 : 2);
    if (tries(self, VK_READ, 4) && (in_one || !is_reset)) {
        int64_t size = any_size(self);
        read_ram(self, place_for(self, size), size, in_one);
    } else if (tries(self, VK_ADDRESS_NACK, 7)) {
        miss_address(self);
    } else if (tries(self, VK_DATA_NACK, 6)) {
        write_ram(self, vk_one_in(&self->writer.dice, 3)
                            ? vk_label_of(" refuse=%d", (int)between(self, 1, 2)).text
                            : " refuse=last");
    } else if (vk_one_in(&self->writer.dice, 12) && self->writer.i2c) {
        fputs("write", self->writer.out);
        end_line(self, 0);
    } else if (vk_one_in(&self->writer.dice, 4)) {
        write_commands(self, between(self, 1, 3));
    } else {
        write_ram(self, "");
    }
}

static void write_scene(author *self)
{
    vk_theme theme = self->writer.recipe->theme;
    vk_write_habits(&self->writer);
    for (int64_t left = between(self, 2, 5); left > 0; left--) {
        bool is_reset =
            theme != VK_WITH_VALUES && tries(self, VK_RESET, theme == VK_WITH_RESETS ? 2 : 6);
        if (is_reset)
            vk_write_reset(&self->writer);
        else if (vk_one_in(&self->writer.dice, 6))
            vk_write_rest(&self->writer, false);
        write_transfer(self, is_reset);
        while (tries(self, VK_REPEATED_START, 4)) {
            fputs("restart\n", self->writer.out);
            write_transfer(self, true);
        }
    }
}

static void write_every_byte(author *self)
{
    uint8_t values[256];
    for (int i = 0; i < (int)sizeof values; i++) {
        int64_t other = between(self, 0, i);
        values[i] = other < i ? values[other] : 0;
        values[other] = (uint8_t)i;
    }
    for (int64_t done = 0, size; done < (int64_t)sizeof values; done += size) {
        size = vk_earlier(self->ram, (int64_t)sizeof values - done);
        begin_write(self, "", 0);
        for (int64_t i = 0; i < size; i++)
            fprintf(self->writer.out, " %02X", values[done + i]);
        end_line(self, size + 2);
        if (vk_may_try(&self->writer, VK_READ))
            read_ram(self, 0, size, tries(self, VK_REPEATED_START, 2));
    }
}

/* Each length as a frame's first word, in its middle, and as its last. */
static void write_every_length(author *self)
{
    for (int length = 1; length <= VK_MAX_WORD_BITS; length++) {
        int64_t nibbles = (2 * length + 3) / 4, rest = HEAD_BITS + 4 * nibbles - 2 * length;
        fprintf(self->writer.out, "words %d %d %d\n", length, (int)rest, length);
        begin_write(self, "", place_for(self, nibbles));
        write_data(self, nibbles);
        end_line(self, nibbles);
    }
    /* Words of all ones and all zeros. Then frames of one word: an ID, an address, and one that is
     * padded to whole bytes. */
    fprintf(self->writer.out, "words %d 16 16 %d\nwrite 00 F*4 0*4 F*4\n", HEAD_BITS,
            (int)between(self, 1, 16));
    fputs("words 16\nbits 100\nbits 101 000000\nbits 101 000000 1010 000\n", self->writer.out);
}

static void write_long_transfer(author *self)
{
    vk_writer *writer = &self->writer;
    bool affordable = 4 * LONG_SIZE * BYTE_CLOCKS * writer->bit < MOST_CLOCKS * writer->clock;
    int64_t size = between(self, LONG_SIZE, LONG_SIZE + 40);
    size *= vk_one_in(&writer->dice, 2) && affordable ? 4 : 1;
    vk_write_flood(writer, vk_one_in(&writer->dice, 2) ? size : 0);
    if (!writer->i2c) {
        fputs("words 1 2\n", writer->out);
        write_commands(self, size / 6 + 1);
    } else if (!self->wraps) {
        write_commands(self, size);
    } else {
        begin_write(self, "", 0);
        write_data(self, size);
        end_line(self, size);
    }
    if (tries(self, VK_REPEATED_START, 2))
        fputs("restart\n", writer->out);
    if (!vk_may_try(writer, VK_READ))
        return;
    vk_write_flood(writer, size);
    for (int64_t done = 0, each = self->wraps ? size : self->ram; done < size; done += each)
        read_ram(self, 0, each, false);
}

static void write_line(author *self, const char *commands)
{
    if (commands)
        fprintf(self->writer.out, "%s %s\n", self->writer.i2c ? "write" : "command", commands);
}

static void switch_on(author *self)
{
    const vk_board *board = &self->config->board;
    const vk_phrasebook *phrases = self->phrases;
    fputc('\n', self->writer.out);
    begin_write(self, "", 0);
    fprintf(self->writer.out, " %s*%lld\n", self->writer.i2c ? "A5" : "5", (long long)self->ram);
    write_line(self, board->oscin_hz > 0 ? phrases->external_clock : NULL);
    if (self->config->part->adjusts_vdd && (board->vlcd_v > 0 || board->vlcd_ohms > 0))
        write_line(self, phrases->vlcd_pin[board->vlcd_ohms > 0]);
    write_line(self, phrases->on);
}

static void write_values(author *self)
{
    vk_writer *writer = &self->writer;
    if (vk_may_try(writer, VK_EVERY_VALUE))
        (writer->i2c ? write_every_byte : write_every_length)(self);
    vk_write_long_pause(writer);
    fputs(writer->i2c ? "" : "words 2\n", writer->out);
    write_ram(self, "");
    vk_write_rest(writer, true);
}

/* What must be there comes last, so that a fault which any traffic shows is found early. */
void vk_write_traffic(FILE *out, const vk_recipe *recipe, const vk_config *config)
{
    const vk_part *part = config->part;
    const vk_ram_map *map = vk_part_ram(part, RESET_DUTY);
    author self = {.config = config,
                   .phrases = vk_commands_of(part)->phrases,
                   .wraps = !map->stored && !part->subaddresses};
    vk_writer *writer = &self.writer;
    vk_writer_open(writer, out, recipe, config);
    self.ram = (map->stored ? map->stored : map->nibbles) / (writer->i2c ? 2 : 1);
    int64_t allowed = vk_earlier(MOST_CLOCKS * writer->clock, MOST_BITS * writer->bit);
    for (int scenes = 0; writer->spent < allowed || scenes < 8; scenes++)
        write_scene(&self);
    vk_write_flood(writer, 0);
    if (recipe->theme == VK_WITH_VALUES)
        write_values(&self);
    else if (recipe->theme == VK_WITH_RESETS && vk_may_try(writer, VK_LONG_TRANSFER))
        write_long_transfer(&self);
    switch_on(&self);
}
