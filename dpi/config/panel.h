/* The user's glass: its electrical figures, and which pixel is which segment. */
#ifndef VK_CONFIG_PANEL_H
#define VK_CONFIG_PANEL_H

#include "base/file.h"
#include "parts/parts.h"

enum { VK_PANEL_MAX_SHAPES = VK_MAX_SEG * VK_MAX_COM, VK_PANEL_TEXT_MAX = 256 };

/* A set of pixels: bit c of com[s] is SEG s, COM c. */
typedef struct {
    uint16_t com[VK_MAX_SEG];
} vk_pixels;

typedef enum { VK_SHAPE_SEGMENT, VK_SHAPE_ICON, VK_SHAPE_DOT } vk_shape_kind;

/* What one pixel looks like. */
typedef struct {
    vk_shape_kind kind;
    uint8_t seg, com;
    uint8_t x, y;  /* a segment: x is its digit, from 0 at the left. A dot: column and row */
    char name[28]; /* a segment: "a" to "g", "dp" or "colon" (both follow the digit). An icon's */
} vk_shape;

/* Plain data, safe to copy. A figure that was not declared is 0; all zeros is "no panel". */
typedef struct {
    vk_segs pins; /* that it may use, if not the part's own. Reading a panel keeps them */
    char name[64];
    int duty, bias; /* the n of 1/n */
    double vop_min, vop_max;
    double v_on;        /* RMS volts above which a pixel is lit */
    double v_threshold; /* RMS volts below which a pixel is dark */
    double dc_max;
    double frame_min_hz, frame_max_hz;
    double blink_min_hz, blink_max_hz;
    double farads;          /* of each pixel */
    double track_ohms;      /* in each pin's lead */
    double level_tolerance; /* as a part of Vop */
    int digits;             /* seven-segment digits */
    int columns, rows;      /* of the dot matrix */
    size_t shape_count;
    vk_shape shapes[VK_PANEL_MAX_SHAPES];
} vk_panel;

/* Reads a panel file, refusing pins, a duty or a bias that `part` lacks. The error has file, line
 * and cause. */
bool vk_panel_load(vk_panel *panel, const char *path, const vk_part *part, vk_error *error);

/* The same for a file's bytes; `path` only names them. */
bool vk_panel_parse(vk_panel *panel, const void *bytes, size_t size, const char *path,
                    const vk_part *part, vk_error *error);

typedef struct {
    char path[VK_PATH_MAX];
    const char *shipped; /* its text, if it is no file */
} vk_panel_source;

/* Loads the file `name`, looked for from `folder` (NULL: the current one), or a shipped panel. */
bool vk_panel_find(vk_panel *panel, const char *name, const char *folder, const vk_part *part,
                   vk_panel_source *source, vk_error *error);

/* A name for vk_panel_find, figures such as "duty=4 bias=3", or the one and then the other. */
bool vk_panel_choose(vk_panel *panel, const char *text, const vk_part *part, vk_error *error);

/* One pin, or a run in either direction. */
typedef struct {
    int first, last;
} vk_pin_run;

/* Reads "19:0", "12..19:3-0" or "SEG12:COM0". */
bool vk_parse_pixels(const char *text, vk_pin_run *segs, vk_pin_run *coms);

/* Whether SEG `seg`, COM `com` is in the set; false for numbers that no part has. */
static inline bool vk_pixels_has(const vk_pixels *pixels, int seg, int com)
{
    return seg >= 0 && seg < VK_MAX_SEG && com >= 0 && com < VK_MAX_COM &&
           (pixels->com[seg] >> com & 1);
}

/* The pixels that a panel has; all of them where it names none. */
vk_pixels vk_panel_wired(const vk_panel *panel);

static inline bool vk_pixels_any(const vk_pixels *pixels)
{
    unsigned any = 0;
    for (int seg = 0; seg < VK_MAX_SEG; seg++)
        any |= pixels->com[seg];
    return any != 0;
}

#endif
