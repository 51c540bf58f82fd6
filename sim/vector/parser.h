/* What the vector parser's files share: the cursor over a line, and each statement's reader. */
#ifndef VK_VECTOR_PARSER_H
#define VK_VECTOR_PARSER_H

#include "base/text.h"
#include "vector/vector.h"

enum { VK_MAX_SETTINGS = 64 };

typedef struct {
    size_t step;
    int64_t count;
    double steps_before, time_before;
} vk_open_block;

typedef struct {
    vk_vector *vector;
    const vk_part *part;
    const vk_vector_source *source;
    vk_error *error;

    long line;
    const char *keyword;
    vk_words words;
    size_t next;
    char value[VK_TEXT_MAX_LINE * 2];

    size_t step_room, data_room;
    size_t depth;
    vk_open_block blocks[VK_MAX_NESTING];
    double steps_played, time_waited; /* so far, within the innermost block */

    bool overriding, has_panel;
    double bus_hz; /* f_SCL or F_CLK; 0 if not given */
    long timing_line, controller_line;
    size_t setting_count;
    struct {
        const char *name;
        long line;
    } settings[VK_MAX_SETTINGS];
} vk_parser;

/* cursor.c. A function that fails sets the parser's error, without file or line. */

/* The next word, or NULL. */
char *vk_take(vk_parser *parser);
bool vk_more(const vk_parser *parser);
bool vk_line_ends(vk_parser *parser);

/* Takes the next word if it is this one. */
bool vk_accept(vk_parser *parser, const char *word);

/* The rest of the line as one value, such as "3.3 V"; `example` is for the error without one. */
const char *vk_take_rest(vk_parser *parser, const char *example);

/* Up to `most` words as a name or a reason, which keeps its full-width characters. */
const char *vk_take_typed(vk_parser *parser, size_t most);

/* The next word, with a unit that stands apart, up to a comma that is no decimal one; or NULL. It
 * lasts until the next call. */
char *vk_take_quantity(vk_parser *parser);

/* Cuts the count off an item such as 00*16, and adds it to the line's `total`. 0 after an error. */
int64_t vk_cut_count(vk_parser *parser, char *item, int64_t *total);

/* "key=value" or "key value", where a unit may stand apart. The value lasts until the next call. */
bool vk_take_pair(vk_parser *parser, const char **key, const char **value, const char *example);

/* The rest of the line: one such pair or more. */
typedef bool vk_pair_setter(vk_parser *parser, const char *key, const char *value);
bool vk_take_pairs(vk_parser *parser, const char *example, vk_pair_setter *set);

/* The next item of a list that blanks or commas part, or NULL. */
char *vk_take_item(vk_parser *parser);

/* "EA", "0xEA" or "EAh", up to `max`. */
bool vk_read_hex(vk_parser *parser, const char *word, unsigned max, const char *what,
                 unsigned *value);

/* "on" or "off". */
bool vk_take_switch(vk_parser *parser, bool *on);

/* One of the bus's lines by name: its bit number in vk_pins. */
int vk_read_bus_line(vk_parser *parser, const char *name);

/* The rest of the line: SEG:COM pairs with ranges, or "none". */
bool vk_take_pixels(vk_parser *parser, vk_pixels *pixels);

/* The rest of the line: one word, which the panel's digits can show as `lit`. */
const char *vk_take_text(vk_parser *parser, vk_pixels *lit);

/* steps.c */
bool vk_add_step(vk_parser *parser, vk_step step);

/* Adds to the data of the last step. */
bool vk_add_data(vk_parser *parser, const void *data, size_t size);

/* settings.c */
bool vk_read_skew(vk_parser *parser);
bool vk_read_watchdog(vk_parser *parser);
bool vk_read_panel(vk_parser *parser);
bool vk_read_config(vk_parser *parser);
bool vk_read_waive(vk_parser *parser);

/* Refuses a second value for a setting, which is more likely a slip than a change of mind. */
bool vk_first_time(vk_parser *parser, const char *name);

/* A time of 1 s at most. */
bool vk_read_short_time(vk_parser *parser, const char *what, const char *text, vk_time *time);

/* design.c */
bool vk_read_clock(vk_parser *parser);
bool vk_read_timing(vk_parser *parser);
bool vk_read_controller(vk_parser *parser);
bool vk_apply_override(vk_parser *parser, const char *override);

/* Works out what follows from the settings. On failure `line` is the one to blame. */
bool vk_settle(vk_parser *parser);

/* The controller's DUTY, which decides the pixels that it has. */
int vk_controller_duty(const vk_parser *parser);

/* transfers.c */
bool vk_read_write(vk_parser *parser);
bool vk_read_read(vk_parser *parser);
bool vk_read_restart(vk_parser *parser);
bool vk_read_condition(vk_parser *parser);
bool vk_read_send(vk_parser *parser);
bool vk_read_command(vk_parser *parser);
bool vk_read_bits(vk_parser *parser);

/* The `write` or `read` of the line before; else NULL with an error. */
vk_step *vk_last_transfer(vk_parser *parser, const char *statement);

/* actions.c */
bool vk_read_wait(vk_parser *parser);
bool vk_read_power(vk_parser *parser);
bool vk_read_disturbance(vk_parser *parser);
bool vk_read_repeat(vk_parser *parser);
bool vk_read_end(vk_parser *parser);
bool vk_read_pixel(vk_parser *parser);
bool vk_read_text(vk_parser *parser);

/* situations.c */
bool vk_read_reset(vk_parser *parser);
bool vk_read_pace(vk_parser *parser);
bool vk_read_stall(vk_parser *parser);
bool vk_read_stretch(vk_parser *parser);
bool vk_read_words(vk_parser *parser);

/* expects.c */
bool vk_read_expect(vk_parser *parser);

#endif
