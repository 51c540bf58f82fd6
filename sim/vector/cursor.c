/* The cursor over a line's words, and the kinds of word that several statements take. */
#include "config/panel_text.h"
#include "vector/parser.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define LACKS_VALUE "`%s` needs a value, as in `%s %s`"

bool vk_more(const vk_parser *parser)
{
    return parser->next < parser->words.count;
}

char *vk_take(vk_parser *parser)
{
    return vk_more(parser) ? parser->words.word[parser->next++] : NULL;
}

bool vk_line_ends(vk_parser *parser)
{
    const char *extra = vk_take(parser);
    return !extra ||
           vk_fail(parser->error, "`%s` does not take the word %s here (a comment begins with #)",
                   parser->keyword, extra);
}

bool vk_accept(vk_parser *parser, const char *word)
{
    if (!vk_more(parser) || !vk_same_word(parser->words.word[parser->next], word))
        return false;
    parser->next++;
    return true;
}

const char *vk_take_rest(vk_parser *parser, const char *example)
{
    if (!vk_more(parser))
        return vk_fail_null(parser->error, LACKS_VALUE, parser->keyword, parser->keyword, example);
    char *end = stpcpy(parser->value, vk_take(parser));
    while (vk_more(parser))
        end = stpcpy(stpcpy(end, " "), vk_take(parser));
    return parser->value;
}

const char *vk_take_typed(vk_parser *parser, size_t most)
{
    parser->value[0] = '\0';
    for (size_t i = 0; i < most && vk_more(parser); i++) {
        vk_append(parser->value, sizeof parser->value, "%s", i ? " " : "");
        vk_append_typed(parser->value, sizeof parser->value, &parser->words, vk_take(parser));
    }
    return parser->value;
}

static void drop_comma(char *word)
{
    size_t length = strlen(word);
    if (length > 0 && word[length - 1] == ',')
        word[length - 1] = '\0';
}

static bool unit_follows(vk_parser *parser)
{
    static const char *const units[] = {"ps", "ns",  "us",  "µs", "μs", "ms", "s",
                                        "Hz", "kHz", "MHz", "V",  "mV", "µS", "μS"};
    if (!vk_more(parser))
        return false;
    char *word = parser->words.word[parser->next];
    drop_comma(word);
    for (size_t i = 0; i < VK_COUNT(units); i++)
        if (vk_same_word(word, units[i]))
            return true;
    return false;
}

static char *with_unit(vk_parser *parser, const char *number)
{
    char *end = stpcpy(parser->value, number);
    if (unit_follows(parser))
        stpcpy(end, vk_take(parser));
    drop_comma(parser->value);
    return parser->value;
}

char *vk_take_quantity(vk_parser *parser)
{
    char *word = vk_take(parser), *unit = word ? strcasestr(word, "s,") : NULL;
    if (unit && unit[2]) {
        unit[1] = '\0';
        parser->words.word[--parser->next] = unit + 2;
    }
    return word ? with_unit(parser, word) : NULL;
}

int64_t vk_cut_count(vk_parser *parser, char *item, int64_t *total)
{
    int64_t count = 1;
    const char *text = *item == '*' ? NULL : vk_cut(item, '*');
    if (text && !vk_parse_integer(text, 1, VK_MAX_LINE_ITEMS, &count, parser->error))
        return 0;
    *total += count;
    if (*total <= VK_MAX_LINE_ITEMS)
        return count;
    vk_error_set(parser->error, "a line may hold %d values at most", VK_MAX_LINE_ITEMS);
    return 0;
}

bool vk_take_pair(vk_parser *parser, const char **key, const char **value, const char *example)
{
    char *word = vk_take(parser);
    if (!word)
        return vk_fail(parser->error, LACKS_VALUE, parser->keyword, parser->keyword, example);
    const char *joined = vk_cut(word, '='), *text = joined ? joined : vk_take(parser);
    if (!text || !*text)
        return vk_fail(parser->error, "%s needs a value, as in `%s %s`", word, parser->keyword,
                       example);
    *key = word;
    *value = with_unit(parser, text);
    return true;
}

bool vk_take_pairs(vk_parser *parser, const char *example, vk_pair_setter *set)
{
    const char *key, *value;
    do {
        if (!vk_take_pair(parser, &key, &value, example) || !set(parser, key, value))
            return false;
    } while (vk_more(parser));
    return true;
}

char *vk_take_item(vk_parser *parser)
{
    for (char *word; (word = vk_take(parser));) {
        word += strspn(word, ",");
        char *rest = vk_cut(word, ',');
        if (rest)
            parser->words.word[--parser->next] = rest;
        if (*word)
            return word;
    }
    return NULL;
}

bool vk_read_hex(vk_parser *parser, const char *word, unsigned max, const char *what,
                 unsigned *value)
{
    const char *digits = strncasecmp(word, "0x", 2) == 0 ? word + 2 : word;
    size_t length = strspn(digits, "0123456789abcdefABCDEF");
    bool well_formed = length >= 1 && length <= 2 &&
                       (!digits[length] || (digits == word && vk_same_word(digits + length, "h")));
    *value = well_formed ? (unsigned)strtoul(digits, NULL, 16) : 0;
    if (!well_formed || *value > max)
        return vk_fail(parser->error, "%s is not %s: write it in hex, from 0 to %X", word, what,
                       max);
    return true;
}

bool vk_take_switch(vk_parser *parser, bool *on)
{
    *on = vk_accept(parser, "on");
    return *on || vk_accept(parser, "off") ||
           vk_fail(parser->error, "`%s` is followed by on or off", parser->keyword);
}

int vk_read_bus_line(vk_parser *parser, const char *name)
{
    static const char *const i2c[] = {"scl", "sda"};
    static const char *const wires[] = {"cs_n", "wr_n", "data"};
    if (parser->part->bus == VK_BUS_I2C)
        return VK_CHOOSE(name, i2c, "line", parser->error);
    name += name[0] == '/';
    if (vk_same_word(name, "cs") || vk_same_word(name, "wr"))
        return vk_same_word(name, "wr");
    return VK_CHOOSE(name, wires, "line", parser->error);
}

static bool add_pixels(vk_parser *parser, const char *word, vk_pixels *pixels)
{
    vk_pin_run seg, com;
    if (!vk_parse_pixels(word, &seg, &com) || seg.first > seg.last || com.first > com.last)
        return vk_fail(parser->error,
                       "%s is not a pixel: write SEG:COM in decimal, as in 12:3 or 12..15:0..3",
                       word);
    if (com.last >= vk_part_max_duty(parser->part))
        return vk_fail(parser->error, "the %s has no COM%d", parser->part->title, com.last);
    for (int s = seg.first; s <= seg.last; s++) {
        if (!vk_segs_has(parser->vector->config.segs, s))
            return vk_fail(parser->error, "the %s has no SEG%d", parser->part->title, s);
        pixels->com[s] |= (uint16_t)((2U << com.last) - (1U << com.first));
    }
    return true;
}

bool vk_take_pixels(vk_parser *parser, vk_pixels *pixels)
{
    memset(pixels, 0, sizeof *pixels);
    if (vk_accept(parser, "none"))
        return true;
    const char *word = vk_take_item(parser);
    if (!word)
        return vk_fail(parser->error, "no pixel is named: list SEG:COM pairs, or write `none`");
    for (; word; word = vk_take_item(parser))
        if (!add_pixels(parser, word, pixels))
            return false;
    return true;
}

const char *vk_take_text(vk_parser *parser, vk_pixels *lit)
{
    const vk_panel *panel = &parser->vector->config.panel;
    const char *text = vk_take(parser);
    if (!text || vk_more(parser))
        vk_error_set(parser->error, "text goes in one pair of quotes, as in \"12.5\"");
    else if (panel->digits == 0)
        vk_error_set(parser->error, "text needs a panel with digits: add `panel %s-7seg` above",
                     parser->part->name);
    else if (vk_panel_spell(panel, text, lit, parser->error))
        return text;
    return NULL;
}
