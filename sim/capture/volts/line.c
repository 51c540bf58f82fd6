#include "capture/volts/line.h"

#include "capture/volts/crossing.h"

/* A crossing is found from the curve within this share of the swing. The curve flattens out towards
 * its levels, so it takes no more than the second share of the way to one. */
#define SMOOTH_SWING 0.2
#define SMOOTH_ROOM 0.6

/* A runt gets this share of the way between the thresholds, beyond what noise does. */
#define LEAST_RUNT 0.025

/* A line that the recording ends on has come to rest, if it stays so many times as long as it took
 * to get half as far. An RC curve on its way to the other level takes twice as long at most. */
enum { RESTING = 5 };

/* Five times the slowest legal rise. A shorter stretch between two gaps may lie on one edge. */
#define LONGEST_EDGE VK_US(5)

/* A stretch of points between the thresholds. */
typedef struct {
    uint64_t first, end;            /* the point at `end` is beyond one of them, or past the last */
    uint64_t first_half, last_half; /* of those past the middle; 0 if there are none */
    double depth;                   /* how far it gets from the threshold that it left */
    bool through;
} excursion;

vk_thresholds vk_thresholds_of_swing(const vk_survey *survey, double share)
{
    double inset = share * (survey->high - survey->low);
    double low = survey->low + inset, high = survey->high - inset;
    return (vk_thresholds){low, high, low, high, -(double)INFINITY, .most = (double)INFINITY};
}

static vk_time time_of(const vk_trace_line *line, uint64_t index)
{
    return vk_track_time(line->track, index < line->end ? index : line->end - 1);
}

static double middle_of(const vk_trace_line *line)
{
    return (line->limits.v_il + line->limits.v_ih) / 2;
}

static vk_moment moment_of(vk_passage passage)
{
    return (vk_moment){passage.at, (vk_time)fmin(passage.noise + passage.fixed, 1e18)};
}

static vk_passage passage_at(const vk_trace_line *line, bool rising, uint64_t index, double volts)
{
    const vk_survey *survey = line->survey;
    double room = fmin(volts - survey->low, survey->high - volts);
    vk_edge_view view = {line->track, survey, rising ? 1 : -1, line->floor, line->end, line->first};
    return vk_find_passage(&view, index, volts,
                           fmin(SMOOTH_ROOM * room, SMOOTH_SWING * (survey->high - survey->low)));
}

/* Of a threshold, which is known no better than the oscilloscope's gain and offset. */
static vk_moment threshold_moment(const vk_trace_line *line, vk_passage passage, double volts)
{
    const vk_scope_error *error = &line->limits.error;
    passage.fixed += vk_error_at(error, error->doubt, volts) * passage.ps_a_volt;
    return moment_of(passage);
}

static double depth_at(const vk_trace_line *line, uint64_t index)
{
    double volts = vk_track_volts(line->track, index);
    return line->high ? line->limits.v_ih - volts : volts - line->limits.v_il;
}

static excursion follow(const vk_trace_line *line, uint64_t first)
{
    double band = line->limits.v_ih - line->limits.v_il;
    excursion e = {.first = first, .end = first};
    for (; e.end < line->end; e.end++) {
        double depth = depth_at(line, e.end);
        if (depth <= 0 && e.end > first)
            break;
        if (depth > band / 2) {
            e.first_half = e.first_half ? e.first_half : e.end;
            e.last_half = e.end;
        }
        e.depth = depth > e.depth ? depth : e.depth;
        if ((e.through = depth >= band && depth > 0))
            break;
    }
    return e;
}

/* An edge that the recording ends in is neither a pulse nor a runt. */
static bool is_cut_off(const vk_trace_line *line, const excursion *e)
{
    if (e->end < line->end)
        return false;
    uint64_t half = e->first;
    while (depth_at(line, half) < e->depth / 2 && half + 1 < e->end)
        half++;
    return time_of(line, e->end) - time_of(line, half) <
           RESTING * (time_of(line, half) - time_of(line, e->first) + line->track->least_gap);
}

/* Whether the edge lies wholly between this point and the one before. */
static bool is_jump(const vk_trace_line *line, uint64_t index, double low, double high)
{
    double before = vk_track_volts(line->track, index - 1),
           after = vk_track_volts(line->track, index);
    double noise = vk_noise_doubt(line->survey, 1);
    return fmin(before, after) <= low - noise && fmax(before, after) >= high + noise;
}

static vk_moment midway(const vk_trace_line *line, uint64_t index)
{
    vk_time to = vk_track_time(line->track, index);
    vk_time half = (to - vk_track_time(line->track, index - 1)) / 2;
    return (vk_moment){to - half, half + line->survey->rounding};
}

/* An edge that turns back before the second threshold has no rise time of its own. */
static void measure_slope(vk_trace_line *line, const excursion *e, vk_passage left,
                          vk_passage arrived)
{
    const vk_thresholds *limits = &line->limits;
    vk_track *track = line->track;
    bool rising = !line->high;
    double sign = rising ? 1 : -1;
    double from = rising ? limits->slope_low : limits->slope_high;
    double to = rising ? limits->slope_high : limits->slope_low;
    uint64_t first = e->end, last = e->first;
    while (first > line->floor && sign * (vk_track_volts(track, first - 1) - from) > 0)
        first--;
    for (; last < line->end && sign * (vk_track_volts(track, last) - to) < 0; last++)
        if (last > e->end && sign * (vk_track_volts(track, last) - middle_of(line)) < 0)
            return;
    if (first == line->floor || last == line->end)
        return;
    if (first == last && is_jump(line, last, limits->slope_low, limits->slope_high)) {
        vk_moment half = midway(line, last);
        line->next.length = (vk_moment){vk_track_time(track, last) - half.time, half.doubt};
        line->next.from = half.time - line->next.length.time / 2;
        return;
    }
    if (from != (rising ? limits->v_il : limits->v_ih))
        left = passage_at(line, rising, first, from);
    if (to != (rising ? limits->v_ih : limits->v_il))
        arrived = passage_at(line, rising, last, to);
    /* An error of gain or offset moves both ends the same way. */
    const vk_scope_error *error = &limits->slope_error;
    for (int end = 0; end < 2; end++) {
        double doubt[2] = {end ? 0 : error->doubt[0], end ? error->doubt[1] : 0};
        left.fixed += fabs(vk_error_at(error, doubt, to) * arrived.ps_a_volt -
                           vk_error_at(error, doubt, from) * left.ps_a_volt);
    }
    line->length_noise = hypot(left.noise, arrived.noise);
    line->next.from = left.at;
    line->next.length =
        moment_of((vk_passage){arrived.at > left.at ? arrived.at - left.at : 0, line->length_noise,
                               .fixed = left.fixed + arrived.fixed});
}

static void put_in_order(vk_slope *slope, vk_time after)
{
    slope->at.time = slope->at.time > after ? slope->at.time : after + 1;
    if (slope->left.time >= slope->at.time)
        slope->left.time = slope->at.time;
    if (slope->arrived.time <= slope->at.time)
        slope->arrived.time = slope->at.time;
}

static void take_edge(vk_trace_line *line, const excursion *e)
{
    const vk_thresholds *limits = &line->limits;
    bool rising = !line->high;
    double near = rising ? limits->v_il : limits->v_ih, far = rising ? limits->v_ih : limits->v_il;
    vk_passage left = passage_at(line, rising, e->first, near);
    vk_passage arrived = passage_at(line, rising, e->end, far);
    if (e->first == e->end && is_jump(line, e->end, limits->v_il, limits->v_ih)) {
        line->next.at = line->next.left = line->next.arrived = midway(line, e->end);
    } else {
        line->next.at = moment_of(passage_at(line, rising, e->first_half, middle_of(line)));
        line->next.left = threshold_moment(line, left, near);
        line->next.arrived = threshold_moment(line, arrived, far);
    }
    measure_slope(line, e, left, arrived);
    /* Noise may have touched the threshold long before the line got there. */
    line->floor = line->index = e->end;
    while (line->index + 1 < line->end && time_of(line, line->index + 1) < arrived.at)
        line->index++;
}

/* Its two edges end in the middle, for want of the other threshold. */
static void take_weak_pulse(vk_trace_line *line, const excursion *e)
{
    bool rising = !line->high;
    double near = rising ? line->limits.v_il : line->limits.v_ih;
    line->weak = true;
    line->next.left = moment_of(passage_at(line, rising, e->first, near));
    line->next.at = line->next.arrived =
        moment_of(passage_at(line, rising, e->first_half, middle_of(line)));
    line->back = (vk_slope){.at.time = VK_NEVER, .rising = !rising, .from = VK_NEVER};
    line->floor = e->first_half;
    if (e->end < line->end) {
        line->back.at = line->back.left =
            moment_of(passage_at(line, !rising, e->last_half + 1, middle_of(line)));
        line->back.arrived = moment_of(passage_at(line, !rising, e->end, near));
    }
    line->floor = line->index = e->end;
}

static void scan(vk_trace_line *line)
{
    const vk_thresholds *limits = &line->limits;
    double low = line->high ? limits->v_ih : -(double)INFINITY;
    double high = line->high ? (double)INFINITY : limits->v_il;
    while ((line->leaves = vk_track_leave_by(line->track, line->index, line->end, low, high)) <
           line->end) {
        excursion e = follow(line, line->leaves);
        line->index = e.end;
        if (e.through) {
            take_edge(line, &e);
            return;
        }
        if (is_cut_off(line, &e)) {
            line->steady = 2 * time_of(line, e.first - 1) - time_of(line, e.end);
            return;
        }
        if (e.first_half &&
            time_of(line, e.last_half) - time_of(line, e.first_half) >= VK_SHORTEST_PULSE &&
            e.depth > (limits->v_ih - limits->v_il) / 2 + vk_noise_doubt(line->survey, 1)) {
            take_weak_pulse(line, &e);
            return;
        }
    }
}

vk_upset vk_line_upset(vk_trace_line *line)
{
    const vk_thresholds *limits = &line->limits;
    double most = line->overshot ? (double)INFINITY : limits->most;
    double least = line->overshot ? -(double)INFINITY : limits->least;
    double least_depth = vk_noise_peak(line->survey) + LEAST_RUNT * (limits->v_ih - limits->v_il);
    for (uint64_t first;
         (first = vk_track_leave_by(line->track, line->unsearched, line->leaves,
                                    line->high ? limits->v_ih : least,
                                    line->high ? most : limits->v_il)) < line->leaves;) {
        vk_upset upset = {.high = line->high, .from = time_of(line, first)};
        upset.runt = depth_at(line, first) > 0;
        excursion e = upset.runt ? follow(line, first) : (excursion){.end = first + 1};
        line->unsearched = e.end;
        line->overshot |= !upset.runt;
        upset.to = time_of(line, e.end);
        upset.peak = e.depth <= least_depth ? (double)NAN
                     : line->high           ? limits->v_ih - e.depth
                                            : limits->v_il + e.depth;
        if (!upset.runt || e.depth > least_depth || upset.to - upset.from >= VK_SHORTEST_PULSE)
            return upset;
    }
    return (vk_upset){.from = VK_NEVER};
}

static void find_next(vk_trace_line *line, vk_time after)
{
    const vk_slope *next = &line->next;
    line->length_noise = 0;
    line->overshot = false;
    line->unsearched = line->leaves = line->index;
    line->steady = VK_NEVER;
    if ((line->falls_short = line->weak)) {
        line->weak = false;
        line->next = line->back;
    } else {
        line->next = (vk_slope){.at.time = VK_NEVER, .rising = !line->high, .from = VK_NEVER};
        if (!line->survey->flat)
            scan(line);
    }
    if (next->at.time == VK_NEVER)
        return;
    put_in_order(&line->next, after);
    line->steady = next->left.time - next->left.doubt - (next->at.time - next->left.time);
}

void vk_line_begin(vk_trace_line *line, vk_track *track, const vk_survey *survey,
                   const vk_thresholds *limits, vk_time from, vk_time to)
{
    *line = (vk_trace_line){track, survey, *limits, vk_track_index(track, from),
                            .end = vk_track_index(track, to) + 1};
    uint64_t first =
        survey->flat ? line->end
                     : vk_track_leave_by(track, line->first, line->end, limits->v_il, limits->v_ih);
    bool leaves = first < line->end;
    line->high =
        (survey->flat ? survey->high : vk_track_volts(track, first - !leaves)) > middle_of(line);
    line->settled = time_of(line, leaves ? first : line->first);
    line->floor = first;
    line->index = first + 1;
    find_next(line, line->settled);
    if (!leaves && !survey->flat && to - from < LONGEST_EDGE)
        line->steady = line->settled - 1;
}

void vk_line_advance(vk_trace_line *line)
{
    line->high = !line->high;
    line->settled = line->next.arrived.time;
    find_next(line, line->next.at.time);
}
