/* The statements for time, power, disturbances, loops and the controller's pixels. */
#include "vector/parser.h"

#include <string.h>

bool vk_read_wait(vk_parser *parser)
{
    const char *text = vk_take_rest(parser, "50ms");
    vk_step step = {.action = VK_DO_WAIT};
    if (!text || !vk_parse_time(text, &step.time, parser->error))
        return false;
    parser->time_waited += (double)step.time;
    return vk_add_step(parser, step);
}

bool vk_read_power(vk_parser *parser)
{
    bool on = false;
    return vk_take_switch(parser, &on) &&
           vk_add_step(parser, (vk_step){.action = VK_DO_POWER, .count = on});
}

bool vk_read_disturbance(vk_parser *parser)
{
    static const char *const options[] = {"after"};
    const char *example = parser->part->bus == VK_BUS_I2C ? "scl=40ns after=5us" : "wr_n=1us";
    const char *key, *value;
    if (!vk_take_pair(parser, &key, &value, example))
        return false;
    int line = vk_read_bus_line(parser, key);
    vk_step step = {.action = strcmp(parser->keyword, "hold") == 0 ? VK_DO_HOLD : VK_DO_GLITCH};
    if (line < 0 || !vk_parse_time(value, &step.time, parser->error))
        return false;
    step.lines = (uint8_t)(1U << line);
    if (vk_more(parser) && (!vk_take_pair(parser, &key, &value, example) ||
                            VK_CHOOSE(key, options, "option", parser->error) < 0 ||
                            !vk_parse_time(value, &step.after, parser->error)))
        return false;
    if (step.time == 0 || step.time + step.after > VK_SECONDS(3600))
        return vk_fail(parser->error, "a %s must last longer than 0, and end within an hour",
                       parser->keyword);
    return vk_add_step(parser, step);
}

bool vk_read_repeat(vk_parser *parser)
{
    if (parser->depth == VK_MAX_NESTING)
        return vk_fail(parser->error, "`repeat` may be nested %d deep at most", VK_MAX_NESTING);
    const char *text = vk_take_rest(parser, "10");
    vk_step step = {.action = VK_DO_REPEAT};
    if (!text || !vk_parse_integer(text, 1, 1000000000, &step.count, parser->error) ||
        !vk_add_step(parser, step))
        return false;
    parser->blocks[parser->depth++] = (vk_open_block){parser->vector->step_count - 1, step.count,
                                                      parser->steps_played, parser->time_waited};
    parser->steps_played = parser->time_waited = 0;
    return true;
}

bool vk_read_end(vk_parser *parser)
{
    if (parser->depth == 0)
        return vk_fail(parser->error, "this `end` has no `repeat`");
    if (!vk_add_step(parser, (vk_step){.action = VK_DO_END}))
        return false;
    const vk_open_block *block = &parser->blocks[--parser->depth];
    parser->steps_played = block->steps_before + parser->steps_played * (double)block->count;
    parser->time_waited = block->time_before + parser->time_waited * (double)block->count;
    return true;
}

static vk_pixels controller_pixels(const vk_parser *parser)
{
    int duty = vk_controller_duty(parser);
    vk_segs segs = vk_config_segs(&parser->vector->config, duty);
    vk_pixels all = {0};
    VK_EACH_SEG (seg, segs)
        all.com[seg] = (uint16_t)((1U << duty) - 1);
    return all;
}

static bool add_pixel_step(vk_parser *parser, const vk_pixels *which, const vk_pixels *values)
{
    return vk_add_step(parser, (vk_step){.action = VK_DO_PIXELS}) &&
           vk_add_data(parser, which, sizeof *which) && vk_add_data(parser, values, sizeof *values);
}

bool vk_read_pixel(vk_parser *parser)
{
    bool on = false;
    vk_pixels all = controller_pixels(parser);
    vk_pixels which = all;
    if (!vk_take_switch(parser, &on) ||
        (!vk_accept(parser, "all") && !vk_take_pixels(parser, &which)))
        return false;
    for (int seg = 0; seg < VK_MAX_SEG; seg++) {
        unsigned beyond = which.com[seg] & ~(unsigned)all.com[seg];
        if (beyond)
            return vk_fail(parser->error, "there is no pixel %d:%d at the controller's 1/%d duty",
                           seg, __builtin_ctz(beyond), vk_controller_duty(parser));
    }
    return add_pixel_step(parser, &which, on ? &which : &(vk_pixels){0});
}

bool vk_read_text(vk_parser *parser)
{
    const vk_panel *panel = &parser->vector->config.panel;
    vk_pixels segments = {0}, lit = {0};
    if (!vk_take_text(parser, &lit))
        return false;
    for (size_t i = 0; i < panel->shape_count; i++)
        if (panel->shapes[i].kind == VK_SHAPE_SEGMENT)
            segments.com[panel->shapes[i].seg] |= (uint16_t)(1U << panel->shapes[i].com);
    return add_pixel_step(parser, &segments, &lit);
}
