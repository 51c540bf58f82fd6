#include "vector/parser.h"

#include <stdlib.h>
#include <string.h>

/* A setting holds for the whole run, so it may not follow a step. */
typedef enum { SETTING, ANYWHERE } placement;

enum {
    ON_I2C = 1 << VK_HOST_I2C,
    ON_3WIRE = 1 << VK_HOST_3WIRE,
    ON_CONTROLLER = 1 << VK_HOST_CONTROLLER,
    ON_ALL = ON_I2C | ON_3WIRE | ON_CONTROLLER,
    MAX_STATEMENTS = 64,
};

typedef struct {
    const char *name;
    bool (*read)(vk_parser *parser);
    placement place;
    unsigned hosts;
} statement;

static bool read_part(vk_parser *parser);

static const statement own_statements[] = {
    {"part", read_part, ANYWHERE, ON_ALL},
    {"clock", vk_read_clock, SETTING, ON_ALL},
    {"timing", vk_read_timing, SETTING, ON_ALL},
    {"skew", vk_read_skew, SETTING, ON_ALL},
    {"watchdog", vk_read_watchdog, SETTING, ON_ALL},
    {"panel", vk_read_panel, SETTING, ON_ALL},
    {"controller", vk_read_controller, SETTING, ON_ALL},
    {"waive", vk_read_waive, ANYWHERE, ON_ALL},
    {"expect", vk_read_expect, ANYWHERE, ON_ALL},
    {"wait", vk_read_wait, ANYWHERE, ON_ALL},
    {"power", vk_read_power, ANYWHERE, ON_ALL},
    {"glitch", vk_read_disturbance, ANYWHERE, ON_ALL},
    {"hold", vk_read_disturbance, ANYWHERE, ON_ALL},
    {"repeat", vk_read_repeat, ANYWHERE, ON_ALL},
    {"end", vk_read_end, ANYWHERE, ON_ALL},
    {"write", vk_read_write, ANYWHERE, ON_I2C | ON_3WIRE},
    {"read", vk_read_read, ANYWHERE, ON_I2C},
    {"restart", vk_read_restart, ANYWHERE, ON_I2C},
    {"start", vk_read_condition, ANYWHERE, ON_I2C},
    {"stop", vk_read_condition, ANYWHERE, ON_I2C},
    {"send", vk_read_send, ANYWHERE, ON_I2C},
    {"reset", vk_read_reset, ANYWHERE, ON_I2C | ON_3WIRE},
    {"pace", vk_read_pace, ANYWHERE, ON_I2C | ON_3WIRE},
    {"stall", vk_read_stall, ANYWHERE, ON_I2C},
    {"stretch", vk_read_stretch, ANYWHERE, ON_I2C},
    {"words", vk_read_words, ANYWHERE, ON_3WIRE},
    {"command", vk_read_command, ANYWHERE, ON_3WIRE},
    {"bits", vk_read_bits, ANYWHERE, ON_3WIRE},
    {"pixel", vk_read_pixel, ANYWHERE, ON_CONTROLLER},
    {"text", vk_read_text, ANYWHERE, ON_CONTROLLER},
};

typedef struct {
    vk_parser parser;
    size_t statement_count;
    statement statements[MAX_STATEMENTS];
    long part_line;
} reader;

static void list_statements(reader *self)
{
    memcpy(self->statements, own_statements, sizeof own_statements);
    self->statement_count = VK_COUNT(own_statements);
    for (const vk_setting *row = vk_settings; row->key && self->statement_count < MAX_STATEMENTS;
         row++)
        self->statements[self->statement_count++] =
            (statement){row->key, vk_read_config, SETTING, ON_ALL};
}

/* Other lines mean nothing until the part is known, so a pass of its own has read it. */
static bool read_part(vk_parser *parser)
{
    parser->next = parser->words.count;
    return true;
}

/* Splits a line and takes its keyword, which "vdd=5V" and "vdd: 5V" have too. */
static bool begin_line(vk_parser *parser, const char *line)
{
    if (!vk_words_split(&parser->words, line, parser->error))
        return false;
    parser->next = 0;
    char *first = vk_take(parser);
    parser->keyword = first;
    char *mark = first ? strpbrk(first, "=:") : NULL;
    if (mark && mark != first) {
        *mark = '\0';
        if (mark[1]) {
            parser->words.word[0] = mark + 1;
            parser->next = 0;
        }
    }
    return true;
}

static bool choose_part(vk_parser *parser)
{
    const char *name = vk_take_rest(parser, "vkl128");
    const vk_part *part = name ? vk_part_find(name, parser->error) : NULL;
    if (!part)
        return false;
    if (!vk_part_has_glass(part))
        return vk_fail(parser->error, "%s has no chip to answer: it is for `vksim check`",
                       part->name);
    parser->part = part;
    vk_config_init(&parser->vector->config, part, "bench.lcd");
    parser->vector->design.host = part->bus == VK_BUS_I2C ? VK_HOST_I2C : VK_HOST_3WIRE;
    return true;
}

static const statement *find_statement(reader *self)
{
    int index = vk_choose(self->parser.keyword, &self->statements[0].name, self->statement_count,
                          sizeof self->statements[0], "statement", self->parser.error);
    return index < 0 ? NULL : &self->statements[index];
}

static bool find_part(reader *self, vk_text text)
{
    vk_parser *parser = &self->parser;
    for (const char *line; (line = vk_text_line(&text));) {
        parser->line = text.line;
        if (!begin_line(parser, line))
            return false;
        if (!parser->keyword)
            continue;
        const statement *found = find_statement(self);
        if (!found)
            return false;
        if (found->read == read_part) {
            self->part_line = text.line;
            return choose_part(parser);
        }
    }
    parser->line = 0;
    return vk_fail(parser->error, "the vector names no part: begin it with `part vkl128`, say");
}

static bool refuse_for_host(vk_parser *parser, const statement *found)
{
    if (parser->vector->design.host == VK_HOST_CONTROLLER)
        return vk_fail(parser->error,
                       "`%s` drives a master, but this vector drives the controller: use `pixel` "
                       "or `text`",
                       found->name);
    if (found->hosts == ON_CONTROLLER)
        return vk_fail(parser->error, "`%s` drives the controller: add a `controller` line above",
                       found->name);
    if (found->hosts == ON_3WIRE)
        return vk_fail(parser->error, "`%s` is for 3-wire parts; the %s takes commands by `write`",
                       found->name, parser->part->title);
    return vk_fail(parser->error,
                   "`%s` is for I2C parts; the %s takes `command`, `write` and `bits`", found->name,
                   parser->part->title);
}

static bool read_statement(reader *self)
{
    vk_parser *parser = &self->parser;
    const vk_vector *vector = parser->vector;
    const statement *found = find_statement(self);
    if (!found)
        return false;
    if (found->read == read_part && parser->line != self->part_line)
        return vk_fail(parser->error, "the part was already named on line %ld", self->part_line);
    if (found->place == SETTING && vector->step_count > 0)
        return vk_fail(parser->error,
                       "`%s` holds for the whole run: put it above the first step (line %u)",
                       found->name, vector->steps[0].line);
    if (!(found->hosts & (1U << vector->design.host)))
        return refuse_for_host(parser, found);
    parser->keyword = found->name;
    return found->read(parser) && vk_line_ends(parser);
}

static bool read_statements(reader *self, vk_text text)
{
    vk_parser *parser = &self->parser;
    for (const char *line; (line = vk_text_line(&text));) {
        parser->line = text.line;
        if (!begin_line(parser, line) || (parser->keyword && !read_statement(self)))
            return false;
        if (parser->time_waited > (double)VK_TIME_MAX / 2)
            return vk_fail(parser->error, "the vector waits for more than 20 days in all");
        if (parser->steps_played > 1e10)
            return vk_fail(parser->error, "the vector repeats to more than 10 billion steps");
    }
    if (parser->depth > 0) {
        parser->line = parser->vector->steps[parser->blocks[parser->depth - 1].step].line;
        return vk_fail(parser->error, "this `repeat` has no `end`");
    }
    parser->vector->steps_played = (uint64_t)parser->steps_played;
    return true;
}

static bool apply_overrides(vk_parser *parser)
{
    parser->overriding = true;
    parser->line = 0;
    for (const char *const *each = parser->source->overrides; *each; each++)
        if (!vk_apply_override(parser, *each))
            return false;
    return true;
}

bool vk_vector_parse(vk_vector *vector, const vk_vector_source *source, vk_error *error)
{
    memset(vector, 0, sizeof *vector);
    reader *self = calloc(1, sizeof *self);
    if (!self)
        return vk_fail(error, "out of memory");
    vk_parser *parser = &self->parser;
    parser->vector = vector;
    parser->source = source;
    parser->error = error;
    list_statements(self);
    vk_text text;
    bool ok = vk_text_decode(&text, source->text.bytes, source->text.size, source->path, error) &&
              ((find_part(self, text) && read_statements(self, text) && apply_overrides(parser) &&
                vk_settle(parser)) ||
               vk_fail_at(error, source->path, parser->line));
    vk_text_free(&text);
    free(self);
    if (!ok)
        vk_vector_free(vector);
    return ok;
}

void vk_vector_free(vk_vector *vector)
{
    free(vector->steps);
    free(vector->data);
    vector->steps = NULL;
    vector->data = NULL;
    vector->step_count = vector->data_size = 0;
}
