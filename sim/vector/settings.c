/* The statements that hold for a whole run, but for those that shape the design. */
#include "config/panel_figures.h"
#include "vector/parser.h"

#include <string.h>

bool vk_first_time(vk_parser *parser, const char *name)
{
    if (parser->overriding)
        return true;
    for (size_t i = 0; i < parser->setting_count; i++)
        if (strcmp(parser->settings[i].name, name) == 0)
            return vk_fail(parser->error, "%s was already set on line %ld", name,
                           parser->settings[i].line);
    if (parser->setting_count < VK_MAX_SETTINGS) {
        parser->settings[parser->setting_count].name = name;
        parser->settings[parser->setting_count++].line = parser->line;
    }
    return true;
}

bool vk_read_short_time(vk_parser *parser, const char *what, const char *text, vk_time *time)
{
    return vk_parse_time(text, time, parser->error) &&
           (*time <= VK_SECONDS(1) || vk_fail(parser->error, "%s may be 1 s at most", what));
}

static bool set_skew(vk_parser *parser, const char *key, const char *value)
{
    int line = vk_read_bus_line(parser, key);
    if (line < 0)
        return false;
    if (parser->vector->skew[line])
        return vk_fail(parser->error, "%s already has a skew", key);
    return vk_read_short_time(parser, "a skew", value, &parser->vector->skew[line]);
}

bool vk_read_skew(vk_parser *parser)
{
    return vk_take_pairs(parser, parser->part->bus == VK_BUS_I2C ? "sda=300ns" : "data=3.3us",
                         set_skew);
}

bool vk_read_watchdog(vk_parser *parser)
{
    const char *text = vk_take_rest(parser, "100ms");
    vk_time *limit = &parser->vector->watchdog;
    if (!text || !vk_first_time(parser, "watchdog") || !vk_parse_time(text, limit, parser->error))
        return false;
    return (*limit > 0 && *limit <= VK_SECONDS(3600)) ||
           vk_fail(parser->error, "the watchdog's time must be above 0, and an hour at most");
}

static bool load_panel(vk_parser *parser, const char *name)
{
    if (parser->has_panel)
        return vk_fail(parser->error,
                       "the panel file %s would replace the `panel` line above: name it first",
                       name);
    const vk_vector_source *source = parser->source;
    vk_vector *vector = parser->vector;
    if (source->panel_path)
        return vk_panel_parse(&vector->config.panel, source->panel.bytes, source->panel.size,
                              source->panel_path, parser->part, parser->error);
    char folder[VK_PATH_MAX];
    vk_print(folder, sizeof folder, "%s", source->path);
    char *slash = strrchr(folder, '/');
    if (slash)
        slash[slash == folder] = '\0';
    return vk_panel_find(&vector->config.panel, name, slash ? folder : NULL, parser->part,
                         &vector->panel_source, parser->error);
}

static bool set_figure(vk_parser *parser, const char *key, const char *value)
{
    return vk_panel_set(&parser->vector->config.panel, parser->part, key, value, parser->error);
}

bool vk_read_panel(vk_parser *parser)
{
    const vk_words *words = &parser->words;
    size_t first = parser->next;
    /* In `panel duty 4` the first word is a key. */
    bool names_file = vk_more(parser) && !strchr(words->word[first], '=') &&
                      (first + 1 == words->count || strchr(words->word[first + 1], '='));
    if (names_file && !load_panel(parser, vk_take_typed(parser, 1)))
        return false;
    parser->has_panel = true;
    return (names_file && !vk_more(parser)) || vk_take_pairs(parser, "duty=4 bias=3", set_figure);
}

bool vk_read_config(vk_parser *parser)
{
    if (!vk_more(parser))
        return vk_fail(parser->error, "`%s` needs a value", parser->keyword);
    const char *text = vk_take_rest(parser, "");
    return vk_first_time(parser, parser->keyword) &&
           vk_config_set(&parser->vector->config, parser->keyword, text, parser->error);
}

bool vk_read_waive(vk_parser *parser)
{
    const char *id = vk_take(parser);
    if (!id || !vk_more(parser))
        return vk_fail(parser->error, "`waive` needs a check and a reason, as in "
                                      "`waive VDD \"measured on the bench\"`");
    return vk_config_waive(&parser->vector->config, id, vk_take_typed(parser, SIZE_MAX),
                           parser->error);
}
