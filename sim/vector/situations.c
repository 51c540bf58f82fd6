/* The statements that put a master into a situation: a reset, and the patterns of its handshakes.
 */
#include "vector/parser.h"

#include <string.h>
#include <strings.h>

#define LAST_BIT "last+"

typedef bool turn_reader(vk_parser *parser, const char *text, vk_turn *turn);

static bool read_time(vk_parser *parser, const char *text, vk_turn *turn)
{
    return vk_read_short_time(parser, vk_label_of("a %s", parser->keyword).text, text,
                              &turn->value);
}

static bool read_delay(vk_parser *parser, const char *text, vk_turn *turn)
{
    turn->from_last_bit = strncasecmp(text, LAST_BIT, strlen(LAST_BIT)) == 0;
    return read_time(parser, text + (turn->from_last_bit ? strlen(LAST_BIT) : 0), turn);
}

static bool read_length(vk_parser *parser, const char *text, vk_turn *turn)
{
    return vk_parse_integer(text, 1, VK_MAX_WORD_BITS, &turn->value, parser->error);
}

static bool read_pattern(vk_parser *parser, vk_action action, turn_reader *read,
                         const char *example)
{
    int64_t total = 0;
    if (!vk_add_step(parser, (vk_step){.action = (uint8_t)action}))
        return false;
    if (vk_accept(parser, "off"))
        return true;
    for (char *item; (item = vk_take_quantity(parser));) {
        vk_turn turn = {0};
        int64_t count = vk_cut_count(parser, item, &total);
        if (!count || !read(parser, item, &turn))
            return false;
        while (count--)
            if (!vk_add_data(parser, &turn, sizeof turn))
                return false;
    }
    return total > 0 || vk_fail(parser->error, "`%s` needs a list, as in `%s %s`, or `off`",
                                parser->keyword, parser->keyword, example);
}

bool vk_read_pace(vk_parser *parser)
{
    return read_pattern(parser, VK_DO_PACE, read_delay, "0 0 5us");
}

bool vk_read_stall(vk_parser *parser)
{
    return read_pattern(parser, VK_DO_STALL, read_delay, "0 40us");
}

bool vk_read_stretch(vk_parser *parser)
{
    return read_pattern(parser, VK_DO_STRETCH, read_time, "0*8 4us");
}

bool vk_read_words(vk_parser *parser)
{
    return read_pattern(parser, VK_DO_WORDS, read_length, "3 9");
}

bool vk_read_reset(vk_parser *parser)
{
    enum { BIT, AFTER, FOR };
    static const char *const options[] = {"bit", "after", "for"};
    vk_reset reset = {0};
    bool given[VK_COUNT(options)] = {0};
    while (vk_more(parser)) {
        const char *key, *value;
        int option = vk_take_pair(parser, &key, &value, "bit=12 after=1us")
                         ? VK_CHOOSE(key, options, "option", parser->error)
                         : -1;
        if (option >= 0 && given[option])
            return vk_fail(parser->error, "%s is given twice", options[option]);
        if (option < 0 ||
            !(option == BIT ? vk_parse_integer(value, 0, INT32_MAX, &reset.bit, parser->error)
                            : vk_read_short_time(parser, options[option], value,
                                                 option == AFTER ? &reset.after : &reset.length)))
            return false;
        given[option] = true;
    }
    parser->time_waited += (double)(reset.after + reset.length);
    return vk_add_step(parser, (vk_step){.action = VK_DO_RESET}) &&
           vk_add_data(parser, &reset, sizeof reset);
}
