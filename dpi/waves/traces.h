/* What the writers of the waves share: one chip's spooled streams, and its traces' names. */
#ifndef VK_WAVES_TRACES_H
#define VK_WAVES_TRACES_H

#include "waves/waves.h"

#define VK_TOP_SCOPE "vksim"
#define VK_TABLE_SCOPE "table"

/* GTKWave's trace flags and colours, as its save files have them. */
#define VK_AS_BIT "@28"
#define VK_AS_HEX "@22"
#define VK_AS_TEXT "@20"
#define VK_AS_ENUM "@100000028"
#define VK_AS_STEPS "@c8420" /* real, scaled to the whole run */
#define VK_GROUP_BEGIN "@800200"
#define VK_GROUP_END "@1000200"
enum { VK_RED = 1, VK_ORANGE, VK_YELLOW, VK_GREEN, VK_BLUE, VK_VIOLET = 7 };

enum {
    VK_STREAM_BUS,
    VK_STREAM_COMMAND,
    VK_STREAM_STATE,
    VK_STREAM_LCD,
    VK_STREAM_TABLE,      /* with a load: the levels that the pins are driven to */
    VK_STREAM_VIOLATIONS, /* one from here on for each id, since only those are in order of time */
    VK_MAX_STREAMS = VK_STREAM_VIOLATIONS + 96,

    VK_MARKS_PER_ID = 3,
    VK_LCD_STEPS_PER_VOLT = 10000,
    VK_RECORD_MAX = 512,
    VK_PICOSECONDS = -12,
};

/* In a spool, `size` bytes follow: vk_pins; text; an int32_t for each COM and SEG; or, for a
 * violation, one byte where it begins and none where it ends. */
typedef struct {
    vk_time at;
    int64_t size;
} vk_record;

typedef struct {
    const char *id;
    vk_status status;
    vk_time from, at;
    int nth; /* 0 for a check's worst sample */
} vk_mark;

typedef struct {
    FILE *spool;
    vk_time last;
    size_t mark_count;
    vk_mark marks[VK_MARKS_PER_ID + 1]; /* the first has the stream's id */
} vk_stream;

typedef struct {
    int seg, com;
    vk_label name;
} vk_shown_pixel;

struct vk_waves {
    vk_observer next;
    const char *folder;
    const vk_part *part;
    bool loaded;    /* each voltage has a twin of its name in VK_TABLE_SCOPE */
    vk_error error; /* "" unless a spool could not be made */
    size_t stream_count;
    vk_stream streams[VK_MAX_STREAMS];
    vk_time first_length, bit; /* of the first transfer's first piece, and of a bit in it */

    const vk_result *result;
    char scope[VK_NAME_MAX + 16];
    int pixel_count; /* the weakest lit pixel and the strongest dark one; 0 without a drive */
    vk_shown_pixel pixels[2];
};

/* The name of a bus's line, or NULL past the last. */
static inline const char *vk_part_line_name(const vk_part *part, int line)
{
    static const char *const names[][VK_MAX_LINES] = {
        [VK_BUS_3WIRE] = {"cs_n", "wr_n", "data", "rd_n"}, [VK_BUS_I2C] = {"scl", "sda"}};
    return line < vk_part_lines(part) ? names[part->bus][line] : NULL;
}

/* The least time for which the violation trace shows a name: about half a bit. */
static inline vk_time vk_shortest_violation(vk_bus bus)
{
    return bus == VK_BUS_I2C ? VK_US(1) : VK_US(3);
}

/* fstapi's writer on a new file of vksim's, or NULL. */
void *vk_fst_create(const char *path);

/* fstapi does not say when the disk is full, so this reads the file back. */
bool vk_fst_is_whole(const char *path, uint64_t end, vk_error *error);

bool vk_write_fst(const char *path, vk_waves *const *chips, size_t count, vk_error *error);
void vk_write_gtkw(FILE *out, vk_waves *const *chips, size_t count);

#endif
