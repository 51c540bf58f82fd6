#include "bus/i2c_clocks.h"

enum { MOST_INTERVALS = 8, LOOK_AHEAD = 4 };

typedef struct {
    vk_check_id id;
    vk_time length;
} interval;

/* What i2c_timing.c measures in such a clock. A test holds the two to the same counts. */
static size_t intervals_of(const vk_i2c_timing *timing, const vk_clock_shape *shape, interval *list)
{
    size_t count = 0;
    list[count++] = (interval){VK_T_HIGH, shape->high};
    list[count++] = (interval){VK_T_LOW, shape->low};
    list[count++] = (interval){VK_F_SCL, shape->high + shape->low};
    if (timing->sees_spikes) {
        list[count++] = (interval){VK_T_SP, shape->high};
        list[count++] = (interval){VK_T_SP, shape->low};
    }
    if (shape->hold >= 0) {
        list[count++] = (interval){VK_T_HD_DAT, shape->hold};
        list[count++] = (interval){VK_T_SU_DAT, shape->low - shape->hold};
    }
    if (shape->answer)
        list[count++] = (interval){VK_T_AA, shape->hold};
    return count;
}

static void log_shape(const vk_i2c_timing *timing, vk_clock_shape *shape)
{
    interval list[MOST_INTERVALS];
    for (size_t i = shape->count ? intervals_of(timing, shape, list) : 0; i-- > 0;)
        vk_log_quiet(timing->log, list[i].id, list[i].length, shape->count);
    shape->count = 0;
}

void vk_i2c_clocks_flush(vk_i2c_clocks *clocks)
{
    for (size_t i = 0; i < VK_CLOCK_SHAPES; i++)
        log_shape(clocks->timing, &clocks->shapes[i]);
}

/* An interval that is quiet now stays so, since a check's worst only gets worse. */
static bool admit(const vk_i2c_clocks *clocks, vk_clock_shape *slot, vk_clock_shape shape)
{
    const vk_i2c_timing *timing = clocks->timing;
    interval list[MOST_INTERVALS];
    for (size_t i = intervals_of(timing, &shape, list); i-- > 0;)
        if (!vk_log_is_quiet(timing->log, list[i].id, list[i].length))
            return false;
    if (shape.high >= VK_I2C_LONG_PAUSE || shape.low >= VK_I2C_LONG_PAUSE)
        return false;
    log_shape(timing, slot);
    *slot = shape;
    return true;
}

static bool is_in_data(const vk_i2c_clocks *clocks)
{
    const vk_i2c_frame *frame = clocks->frame;
    const vk_i2c_timing *timing = clocks->timing;
    const vk_log *log = timing->log;
    return (frame->bytes > 0 || frame->bits == 9) && frame->scl && frame->busy &&
           !frame->tentative && !frame->undecided && !timing->holding && !timing->after_start &&
           timing->rise_driven != VK_NEVER && !timing->board->timed && !vk_log_is_drawing(log) &&
           vk_log_limit(log, VK_T_HD_DAT) == 0 && !clocks->stuck->just_let_go &&
           clocks->stuck->hung == 0 && clocks->target->chip->powered;
}

/* Whether these edges are a fall, at most one change of SDA, and a rise, with no spike among them.
 * Whether SDA moves is a matter of chance, so nothing here branches on it. */
static inline bool is_clock(vk_edge before, const vk_edge *fall, bool between, vk_time spike)
{
    const vk_edge *middle = fall + between, *rise = middle + 1;
    vk_pins in_low = (fall->pins ^ middle->pins) >> 1;
    vk_pins moves = ((before.pins ^ fall->pins) >> 1) + in_low + ((middle->pins ^ rise->pins) >> 1);
    return (((fall->pins | middle->pins) & ~(vk_pins)VK_SDA) == 0) &
           ((rise->pins | VK_SDA) == (VK_SCL | VK_SDA)) & (moves <= 1) & (in_low == between) &
           (fall[1].at - fall->at > spike) & (rise->at - middle->at > spike) &
           (rise[1].at - rise->at > spike);
}

static inline bool count_shape(vk_i2c_clocks *clocks, vk_time high, vk_time low, vk_time hold,
                               bool answer)
{
    uint64_t mix = (uint64_t)high * 0x9e3779b97f4a7c15 + (uint64_t)low * 0xc2b2ae3d27d4eb4f +
                   (uint64_t)(2 * hold + answer) * 0x165667b19e3779f9;
    vk_clock_shape *slot = &clocks->shapes[(mix ^ mix << 29) >> (64 - VK_CLOCK_SHAPE_BITS)];
    if (((slot->high ^ high) | (slot->low ^ low) | (slot->hold ^ hold) | (slot->answer ^ answer)) &&
        !admit(clocks, slot, (vk_clock_shape){high, low, hold, answer, 0}))
        return false;
    slot->count++;
    return true;
}

static inline void decode(vk_i2c_clocks *clocks, vk_edge rise)
{
    vk_i2c_frame *frame = clocks->frame;
    frame->sda = rise.pins & VK_SDA;
    vk_i2c_frame_end_clock(frame);
    vk_i2c_frame_latch(frame);
    if (frame->bits == 9 && !frame->acked)
        clocks->timing->answers = false;
    vk_log_at_clock(clocks->timing->log, frame->bytes, (uint64_t)frame->bits);
    vk_i2c_target_event(clocks->target, &(vk_i2c_event){VK_I2C_RISE, .at = rise.at});
}

size_t vk_i2c_clocks_take(vk_i2c_clocks *clocks, const vk_edge *edges, size_t count)
{
    if (!is_in_data(clocks))
        return 0;
    vk_i2c_frame *frame = clocks->frame;
    vk_i2c_timing *timing = clocks->timing;
    const vk_edge *fall = edges;
    vk_edge before = frame->last;
    vk_time fell = 0, sda_moved = clocks->stuck->sda_fell;
    while (edges + count - fall >= LOOK_AHEAD) {
        bool between = !(fall[1].pins & VK_SCL);
        const vk_edge *rise = fall + between + 1;
        if (!is_clock(before, fall, between, clocks->spike))
            break;
        bool moves = (before.pins ^ rise->pins) & VK_SDA;
        vk_time moved = fall[before.pins == (fall->pins | VK_SCL)].at, low = rise->at - fall->at;
        bool answer = timing->answers &&
                      vk_i2c_is_answer(frame->read, frame->bits, rise->pins & VK_SDA) && moves &&
                      !vk_i2c_is_stretched(timing, low);
        if (!count_shape(clocks, fall->at - before.at, low,
                         (moved - fall->at) | ((vk_time)moves - 1), answer))
            break;
        sda_moved = moves ? moved : sda_moved;
        fell = fall->at;
        before = *rise;
        fall = rise + 1;
        decode(clocks, before);
    }
    if (fall == edges)
        return 0;
    for (const vk_edge *e = fall - edges > VK_RECENT_EDGES ? fall - VK_RECENT_EDGES : edges;
         e < fall; e++)
        vk_log_edge(timing->log, *e);
    frame->last = before;
    timing->scl_fell = clocks->stuck->scl_fell = fell;
    timing->scl_rose = timing->rise_driven = timing->scl_driven = clocks->stuck->moved = before.at;
    timing->sda_changed = sda_moved >= fell ? sda_moved : VK_NEVER;
    clocks->stuck->sda_fell = sda_moved;
    clocks->stuck->low = before.at - fell;
    clocks->stuck->both_low = false;
    return (size_t)(fall - edges);
}
