/* The `expect` statement. */
#include "config/panel_figures.h"
#include "vector/parser.h"

#include <string.h>

typedef struct expectation expectation;
struct expectation {
    const char *name;
    bool (*read)(vk_parser *parser, const expectation *self);
    uint8_t action; /* vk_action */
    int detail;
};

static bool has_id(const vk_ids *ids, const char *id)
{
    for (size_t i = 0; i < ids->count; i++)
        if (strcmp(ids->id[i], id) == 0)
            return true;
    return false;
}

static bool read_ids(vk_parser *parser, const expectation *self)
{
    vk_ids *ids = self->detail ? &parser->vector->failing : &parser->vector->warning;
    const char *word = vk_take_item(parser);
    if (!word)
        return vk_fail(parser->error, "`expect %s` needs the checks or findings by name",
                       self->name);
    for (; word; word = vk_take_item(parser)) {
        const char *id = vk_config_find_id(parser->part, word, parser->error);
        if (!id)
            return false;
        if (has_id(ids, id))
            continue;
        if (ids->count == VK_MAX_EXPECTED_IDS)
            return vk_fail(parser->error, "`expect %s` takes %d names at most", self->name,
                           VK_MAX_EXPECTED_IDS);
        vk_print(ids->id[ids->count++], sizeof ids->id[0], "%s", id);
    }
    return true;
}

static bool read_answer(vk_parser *parser, const expectation *self)
{
    vk_step *step =
        vk_last_transfer(parser, self->detail == VK_EXPECT_ACK ? "expect ack" : "expect nack");
    if (!step)
        return false;
    if (step->flags & (VK_EXPECT_ACK | VK_EXPECT_NACK))
        return vk_fail(parser->error, "the transfer on line %u already has its answer", step->line);
    step->flags |= (uint8_t)self->detail;
    return true;
}

static bool read_switch(vk_parser *parser, const expectation *self)
{
    return vk_add_step(parser, (vk_step){.action = self->action, .count = self->detail});
}

static bool read_error(vk_parser *parser, const expectation *self)
{
    static const char *const errors[] = {"none", "nack", "sda", "scl"};
    if (parser->vector->design.host != VK_HOST_CONTROLLER)
        return vk_fail(parser->error, "`expect error` reads the controller's error_o: add a "
                                      "`controller` line above");
    const char *word = vk_take(parser);
    if (!word)
        return vk_fail(parser->error, "`expect error` is followed by none, nack, sda or scl");
    int code = VK_CHOOSE(word, errors, "error", parser->error);
    return code >= 0 && vk_add_step(parser, (vk_step){.action = self->action, .count = code});
}

static bool read_lit(vk_parser *parser, const expectation *self)
{
    vk_pixels lit;
    return vk_take_pixels(parser, &lit) && vk_add_step(parser, (vk_step){.action = self->action}) &&
           vk_add_data(parser, &lit, sizeof lit);
}

static bool read_text(vk_parser *parser, const expectation *self)
{
    vk_pixels lit;
    const char *text = vk_take_text(parser, &lit);
    return text && vk_add_step(parser, (vk_step){.action = self->action}) &&
           vk_add_data(parser, text, strlen(text) + 1);
}

static bool read_figure(vk_parser *parser, const expectation *self)
{
    const char *key, *text;
    parser->next--;
    if (!vk_take_pair(parser, &key, &text, "duty=4 frame=80Hz"))
        return false;
    vk_step step = {.action = self->action};
    if (self->action == VK_DO_EXPECT_BLINK && vk_same_word(text, "off"))
        return vk_add_step(parser, step);
    if (self->detail != VK_UNIT_NONE)
        return vk_parse_quantity(text, (vk_unit)self->detail, &step.value, parser->error) &&
               vk_add_step(parser, step);
    unsigned allowed =
        self->action == VK_DO_EXPECT_DUTY ? parser->part->duties : parser->part->biases;
    int n = 0;
    return vk_parse_ratio(text, parser->part, allowed, self->name, &n, parser->error) &&
           vk_add_step(parser, (vk_step){.action = self->action, .value = n});
}

static const expectation expectations[] = {
    {"lit", read_lit, VK_DO_EXPECT_LIT, 0},
    {"text", read_text, VK_DO_EXPECT_TEXT, 0},
    {"on", read_switch, VK_DO_EXPECT_ON, 1},
    {"off", read_switch, VK_DO_EXPECT_ON, 0},
    {"duty", read_figure, VK_DO_EXPECT_DUTY, VK_UNIT_NONE},
    {"bias", read_figure, VK_DO_EXPECT_BIAS, VK_UNIT_NONE},
    {"vop", read_figure, VK_DO_EXPECT_VOP, VK_UNIT_V},
    {"frame", read_figure, VK_DO_EXPECT_FRAME, VK_UNIT_HZ},
    {"blink", read_figure, VK_DO_EXPECT_BLINK, VK_UNIT_HZ},
    {"on_rms", read_figure, VK_DO_EXPECT_ON_RMS, VK_UNIT_V},
    {"off_rms", read_figure, VK_DO_EXPECT_OFF_RMS, VK_UNIT_V},
    {"error", read_error, VK_DO_EXPECT_ERROR, 0},
    {.name = "ack", .read = read_answer, .detail = VK_EXPECT_ACK},
    {.name = "nack", .read = read_answer, .detail = VK_EXPECT_NACK},
    {.name = "fail", .read = read_ids, .detail = true},
    {.name = "warn", .read = read_ids, .detail = false},
};

static bool read_expectation(vk_parser *parser)
{
    char *word = vk_take(parser);
    char *value = vk_cut(word, '=');
    int index = VK_CHOOSE_BY(word, expectations, name, "expectation", parser->error);
    if (index < 0)
        return false;
    const expectation *found = &expectations[index];
    if (value && found->read == read_figure)
        value[-1] = '=';
    else if (value)
        parser->words.word[--parser->next] = value;
    return found->read(parser, found);
}

bool vk_read_expect(vk_parser *parser)
{
    if (!vk_more(parser))
        return vk_fail(parser->error, "`expect` needs something to expect, as in `expect lit 0:0`");
    while (vk_more(parser))
        if (!read_expectation(parser))
            return false;
    return true;
}
