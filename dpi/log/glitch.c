#include "log/glitch.h"

#include <stdlib.h>

/* No divider's rounding makes one pulse three times as long as the next of its level. */
#define RUNT_RATIO 3
/* Two times of one clock count as the same within an eighth, which allows for a capture's samples.
 */
#define SAME_WITHIN 8

/* When one line changed. Pulse n lasts from change n to the next. */
typedef struct {
    int count;
    vk_time at[VK_DIAGRAM_EDGES];
    vk_pins pins[VK_DIAGRAM_EDGES];
} changes;

static changes changes_of(const vk_check *check, vk_pins line)
{
    changes found = {0};
    for (size_t i = 1; i < check->edge_count; i++) {
        if ((check->edges[i].pins ^ check->edges[i - 1].pins) & line) {
            found.at[found.count] = check->edges[i].at;
            found.pins[found.count++] = check->edges[i].pins;
        }
    }
    return found;
}

/* 0 for a pulse that is not in view as a whole. */
static vk_time length_of(const changes *line, int pulse)
{
    return pulse >= 0 && pulse + 1 < line->count ? line->at[pulse + 1] - line->at[pulse] : 0;
}

static int pulse_at(const changes *line, vk_time time)
{
    int pulse = line->count - 1;
    while (pulse >= 0 && line->at[pulse] > time)
        pulse--;
    return pulse;
}

static bool same_time(vk_time a, vk_time b)
{
    return a > 0 && b > 0 && llabs(a - b) <= b / SAME_WITHIN;
}

static bool is_under(const vk_result *result, vk_check_id id, vk_time length)
{
    return (double)length / 1000 < result->checks[id].limit.min;
}

/* Under half of the limit, between like pulses that are far longer; or under the limit, and it cuts
 * what would be one pulse in two. */
static bool strays_from_clock(const vk_result *result, vk_check_id id, const changes *clock, int n)
{
    vk_time own = length_of(clock, n), before = length_of(clock, n - 2);
    vk_time after = length_of(clock, n + 2);
    vk_time left = length_of(clock, n - 1), right = length_of(clock, n + 1);
    bool alone = (before || after) && (!before || before / RUNT_RATIO > own) &&
                 (!after || after / RUNT_RATIO > own);
    bool splits =
        left && right && own < before && same_time(left + own + right, length_of(clock, n - 3));
    return (alone && is_under(result, id, 2 * own)) || (splits && is_under(result, id, own));
}

/* While SCL is low, SDA has short pulses by right: between the chip's turn and the host's. A short
 * high one may also be a STOP and a START with no rest between, but then SCL waits for both. */
static bool is_stray_on_i2c(const vk_result *result, const changes *clock, const changes *own,
                            vk_pins line, int n)
{
    vk_time length = length_of(own, n);
    bool high = own->pins[n] & line;
    if (line == VK_SCL)
        return strays_from_clock(result, high ? VK_T_HIGH : VK_T_LOW, own, n);
    int round = pulse_at(clock, own->at[n]);
    return own->pins[n] & VK_SCL && round == pulse_at(clock, own->at[n + 1]) &&
           is_under(result, VK_T_HIGH, length) &&
           (!high || same_time(length_of(clock, round), length_of(clock, round - 2)));
}

/* DATA that stands for less than its set-up time carries no bit. /CS that rises while /WR is high
 * may be the end of a frame. */
static bool is_stray_on_three_wires(const vk_result *result, const changes *own, vk_pins line,
                                    int n)
{
    vk_time length = length_of(own, n);
    bool high = own->pins[n] & line;
    if (line == VK_WR_N)
        return strays_from_clock(result, high ? VK_T_CLK_HIGH : VK_T_CLK_LOW, own, n);
    if (line == VK_DATA)
        return is_under(result, VK_T_SU, length);
    return high && is_under(result, VK_T_CS, length) &&
           !((own->pins[n] | own->pins[n + 1]) & VK_WR_N);
}

vk_glitch vk_glitch_at(const vk_result *result, vk_check_id id)
{
    const vk_check *check = &result->checks[id];
    bool i2c = result->config.part->bus == VK_BUS_I2C;
    changes clock = changes_of(check, i2c ? VK_SCL : VK_WR_N);
    /* On a board, an interval begins a little after the edge that was driven. */
    vk_time from = check->from;
    for (size_t i = 0; i < check->edge_count && check->edges[i].at <= check->from; i++)
        from = check->edges[i].at;
    /* A glitch on another line leaves the clock's own times as they are. */
    bool of_clock = id <= VK_T_CLK_HIGH || (id >= VK_F_SCL && id <= VK_T_HIGH);
    for (vk_pins line = 1; line <= (i2c ? VK_SDA : VK_DATA); line <<= 1) {
        if (of_clock && line != (i2c ? VK_SCL : VK_WR_N))
            continue;
        changes own = changes_of(check, line);
        for (int n = 0; n + 1 < own.count && own.at[n] <= check->at; n++)
            if (own.at[n + 1] >= from && (i2c ? is_stray_on_i2c(result, &clock, &own, line, n)
                                              : is_stray_on_three_wires(result, &own, line, n)))
                return (vk_glitch){line, own.pins[n] & line};
    }
    return (vk_glitch){0};
}
