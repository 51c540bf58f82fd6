/* The statements that put something on the bus. */
#include "vector/parser.h"

#include <string.h>

enum { ID_COMMAND = 4, ID_WRITE = 5, ID_BITS = 3, ADDRESS_BITS = 6 };

typedef struct {
    unsigned max;
    const char *what;
    bool (*add)(vk_parser *parser, unsigned value);
    bool any_allowed; /* xx stands for a value that is not compared */
} item_kind;

enum { ANY_VALUE = 0x100 };

static bool add_bits(vk_parser *parser, unsigned value, int count)
{
    uint8_t bits[16];
    for (int i = 0; i < count; i++)
        bits[i] = value >> (count - 1 - i) & 1;
    return vk_add_data(parser, bits, (size_t)count);
}

static bool add_byte(vk_parser *parser, unsigned value)
{
    return vk_add_data(parser, &(uint8_t){(uint8_t)value}, 1);
}

static bool add_expected(vk_parser *parser, unsigned value)
{
    uint8_t pair[] = {(uint8_t)value, value == ANY_VALUE ? 0 : 0xFF};
    return vk_add_data(parser, pair, sizeof pair);
}

/* Eight bits and one that does not matter. */
static bool add_command(vk_parser *parser, unsigned code)
{
    return add_bits(parser, code << 1, 9);
}

/* D0 goes first. */
static bool add_nibble(vk_parser *parser, unsigned value)
{
    uint8_t bits[] = {value & 1, value >> 1 & 1, value >> 2 & 1, value >> 3 & 1};
    return vk_add_data(parser, bits, sizeof bits);
}

static const item_kind bytes = {0xFF, "a byte", add_byte, false};
static const item_kind expected_bytes = {0xFF, "a byte", add_expected, true};
static const item_kind commands = {0xFF, "a command", add_command, false};
static const item_kind nibbles = {0xF, "a nibble", add_nibble, false};

/* The rest of the line, where 00*16 is sixteen of a value. `lacking` is NULL if it may be empty. */
static bool read_items(vk_parser *parser, const item_kind *kind, const char *lacking)
{
    int64_t total = 0;
    for (char *word; (word = vk_take_item(parser));) {
        int64_t count = vk_cut_count(parser, word, &total);
        unsigned value = ANY_VALUE;
        if (!count || (!(kind->any_allowed && vk_same_word(word, "xx")) &&
                       !vk_read_hex(parser, word, kind->max, kind->what, &value)))
            return false;
        while (count--)
            if (!kind->add(parser, value))
                return false;
    }
    return total > 0 || !lacking ||
           vk_fail(parser->error, "`%s` needs %s", parser->keyword, lacking);
}

enum { NO_BYTE = -1, LAST_BYTE = -2 };

static bool read_option(vk_parser *parser, vk_step *step)
{
    enum { ADDRESS, REFUSE };
    static const char *const options[] = {"address", "refuse"};
    const char *key, *value;
    unsigned address = 0;
    if (!vk_take_pair(parser, &key, &value, "address=3C"))
        return false;
    int option = VK_CHOOSE(key, options, "option", parser->error);
    if (option == REFUSE) {
        step->count = LAST_BYTE;
        return vk_same_word(value, "last") ||
               vk_parse_integer(value, 0, VK_MAX_LINE_ITEMS, &step->count, parser->error);
    }
    if (option < 0 || !vk_read_hex(parser, value, 0x7F, "a 7-bit address", &address))
        return false;
    step->address = (uint8_t)address;
    return true;
}

static bool read_transfer(vk_parser *parser, vk_action action, const item_kind *kind,
                          const char *lacking)
{
    vk_vector *vector = parser->vector;
    vk_step options = {(uint8_t)action, .address = (uint8_t)vector->config.address,
                       .count = NO_BYTE};
    while (vk_more(parser) && strchr(parser->words.word[parser->next], '='))
        if (!read_option(parser, &options))
            return false;
    if (!vk_add_step(parser, options) || !read_items(parser, kind, lacking))
        return false;
    vk_step *step = &vector->steps[vector->step_count - 1];
    int64_t last = action == VK_DO_READ ? 0 : step->size;
    if (step->count == LAST_BYTE)
        step->count = last;
    return step->count <= last ||
           vk_fail(parser->error,
                   "the chip cannot refuse byte %lld: it gets only the address, which is byte 0, "
                   "and %lld more from this line",
                   (long long)step->count, (long long)last);
}

bool vk_read_write(vk_parser *parser)
{
    if (parser->part->bus == VK_BUS_I2C)
        return read_transfer(parser, VK_DO_WRITE, &bytes, NULL);
    const char *word = vk_take_item(parser);
    unsigned address = 0;
    if (!word)
        return vk_fail(parser->error, "`write` needs an address and nibbles, as in `write 13 F 0`");
    return vk_read_hex(parser, word, (1U << ADDRESS_BITS) - 1, "a RAM address", &address) &&
           vk_add_step(parser, (vk_step){.action = VK_DO_BITS}) &&
           add_bits(parser, ID_WRITE, ID_BITS) && add_bits(parser, address, ADDRESS_BITS) &&
           read_items(parser, &nibbles, "nibbles after the address, as in `write 13 F 0`");
}

bool vk_read_read(vk_parser *parser)
{
    return read_transfer(parser, VK_DO_READ, &expected_bytes,
                         "the bytes to expect, or xx for any value");
}

vk_step *vk_last_transfer(vk_parser *parser, const char *statement)
{
    vk_vector *vector = parser->vector;
    vk_step *step = vector->step_count ? &vector->steps[vector->step_count - 1] : NULL;
    while (step && step > vector->steps && vk_is_pattern(step))
        step--;
    if (step && (step->action == VK_DO_WRITE || step->action == VK_DO_READ))
        return step;
    return vk_fail_null(parser->error, "`%s` must follow an I2C `write` or `read`", statement);
}

bool vk_read_restart(vk_parser *parser)
{
    vk_step *step = vk_last_transfer(parser, "restart");
    if (step)
        step->flags |= VK_NO_STOP;
    return step;
}

bool vk_read_condition(vk_parser *parser)
{
    bool starts = strcmp(parser->keyword, "start") == 0;
    return vk_add_step(parser, (vk_step){.action = starts ? VK_DO_START : VK_DO_STOP});
}

bool vk_read_send(vk_parser *parser)
{
    return vk_add_step(parser, (vk_step){.action = VK_DO_SEND}) &&
           read_items(parser, &bytes, "at least one byte");
}

bool vk_read_command(vk_parser *parser)
{
    return vk_add_step(parser, (vk_step){.action = VK_DO_BITS}) &&
           add_bits(parser, ID_COMMAND, ID_BITS) &&
           read_items(parser, &commands, "codes, as in `command 01 29 03`");
}

bool vk_read_bits(vk_parser *parser)
{
    size_t before = parser->vector->data_size;
    if (!vk_add_step(parser, (vk_step){.action = VK_DO_BITS}))
        return false;
    for (const char *word; (word = vk_take_item(parser));) {
        if (word[strspn(word, "01_-")])
            return vk_fail(parser->error, "%s is not a row of bits: write 0 and 1", word);
        for (; *word; word++)
            if ((*word == '0' || *word == '1') && !add_bits(parser, *word == '1', 1))
                return false;
    }
    return parser->vector->data_size > before ||
           vk_fail(parser->error, "`bits` needs bits, as in `bits 100 0000`");
}
