#include "capture/volts/line.h"

#include "capture/volts/crossing.h"

/* No datasheet here has a legal pulse shorter than this. One that stays past the middle for so long
 * was meant, even if it does not reach the threshold. */
#define MEANT_PULSE VK_NS(250)

/* A stretch of points between the thresholds. */
typedef struct {
    uint64_t first, end;            /* the point at `end` is beyond one of them, or past the last */
    uint64_t first_half, last_half; /* of those past the middle; 0 if there are none */
    double peak;                    /* past the middle */
    bool through;
} excursion;

vk_thresholds vk_thresholds_of_swing(const vk_survey *survey, double low, double high)
{
    double swing = survey->high - survey->low;
    low = survey->low + low * swing;
    high = survey->low + high * swing;
    return (vk_thresholds){low, high, low, high, -(double)INFINITY, (double)INFINITY};
}

static double middle_of(const vk_trace_line *line)
{
    return (line->limits.v_il + line->limits.v_ih) / 2;
}

static vk_moment moment_of(vk_passage passage)
{
    return (vk_moment){passage.at, (vk_time)fmin(passage.noise + passage.fixed, 1e18)};
}

/* A curve flattens out towards its levels, so less of it is used near one. */
static vk_passage passage_at(const vk_trace_line *line, bool rising, uint64_t index, double volts)
{
    const vk_survey *survey = line->survey;
    double room = fmin(volts - survey->low, survey->high - volts);
    vk_edge_view view = {line->track, survey, rising ? 1 : -1, line->floor};
    return vk_find_passage(&view, index, volts,
                           fmin(0.6 * room, 0.2 * (survey->high - survey->low)));
}

static excursion follow(const vk_trace_line *line, uint64_t first)
{
    double sign = line->high ? -1 : 1, middle = sign * middle_of(line);
    double half = (line->limits.v_ih - line->limits.v_il) / 2;
    excursion e = {first, first, .peak = -half};
    for (; e.end < line->track->count; e.end++) {
        double height = sign * vk_track_volts(line->track, e.end) - middle;
        if (height <= -half && e.end > first)
            break;
        if (height > 0) {
            e.first_half = e.first_half ? e.first_half : e.end;
            e.last_half = e.end;
        }
        e.peak = height > e.peak ? height : e.peak;
        if ((e.through = height >= half && height > 0))
            break;
    }
    return e;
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
    for (; last < track->count && sign * (vk_track_volts(track, last) - to) < 0; last++)
        if (last > e->end && sign * (vk_track_volts(track, last) - middle_of(line)) < 0)
            return;
    if (first == line->floor || last == track->count)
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
    line->length_noise = hypot(left.noise, arrived.noise);
    line->next.from = left.at;
    line->next.length = moment_of((vk_passage){arrived.at > left.at ? arrived.at - left.at : 0,
                                               line->length_noise, left.fixed + arrived.fixed});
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
    vk_passage left = passage_at(line, rising, e->first, rising ? limits->v_il : limits->v_ih);
    vk_passage arrived = passage_at(line, rising, e->end, rising ? limits->v_ih : limits->v_il);
    if (e->first == e->end && is_jump(line, e->end, limits->v_il, limits->v_ih)) {
        line->next.at = line->next.left = line->next.arrived = midway(line, e->end);
    } else {
        line->next.at = moment_of(passage_at(line, rising, e->first_half, middle_of(line)));
        line->next.left = moment_of(left);
        line->next.arrived = moment_of(arrived);
    }
    measure_slope(line, e, left, arrived);
    /* Noise may have touched the threshold long before the line got there. */
    line->floor = line->index = e->end;
    while (line->index + 1 < line->track->count &&
           vk_track_time(line->track, line->index + 1) < arrived.at)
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
    if (e->end < line->track->count) {
        line->back.at = line->back.left =
            moment_of(passage_at(line, !rising, e->last_half + 1, middle_of(line)));
        line->back.arrived = moment_of(passage_at(line, !rising, e->end, near));
    }
    line->floor = line->index = e->end;
}

static void add_upset(vk_trace_line *line, uint64_t first, uint64_t end, double peak, bool runt)
{
    if (line->upset_count < VK_MAX_UPSETS)
        line->upsets[line->upset_count++] =
            (vk_upset){vk_track_time(line->track, first),
                       vk_track_time(line->track, end - (end == line->track->count)), peak, runt};
}

/* An edge that the capture ends in is no runt. */
static bool take_excursion(vk_trace_line *line, uint64_t first)
{
    excursion e = follow(line, first);
    double half = (line->limits.v_ih - line->limits.v_il) / 2;
    bool ended = e.end == line->track->count;
    vk_time past_middle = vk_track_time(line->track, e.last_half ? e.last_half : first) -
                          vk_track_time(line->track, e.first_half ? e.first_half : first);
    vk_time before_middle = vk_track_time(line->track, e.first_half ? e.first_half : first) -
                            vk_track_time(line->track, first);
    if (e.through) {
        take_edge(line, &e);
        return true;
    }
    if (past_middle >= MEANT_PULSE && e.peak > vk_noise_doubt(line->survey, 1) &&
        (!ended || past_middle > 10 * before_middle + 10 * line->track->least_gap)) {
        take_weak_pulse(line, &e);
        return true;
    }
    if (e.peak + half > vk_noise_peak(line->survey) + half / 20 && !ended)
        add_upset(line, first, e.end, middle_of(line) + (line->high ? -e.peak : e.peak), true);
    line->index = e.end;
    return false;
}

static void scan(vk_trace_line *line)
{
    const vk_thresholds *limits = &line->limits;
    double low = line->high ? limits->v_ih : limits->least;
    double high = line->high ? limits->most : limits->v_il;
    while ((line->index = vk_track_leave(line->track, line->index, low, high)) <
           line->track->count) {
        uint64_t first = line->index;
        double volts = vk_track_volts(line->track, first);
        if (line->high ? volts > limits->v_ih : volts < limits->v_il) {
            add_upset(line, first, first, volts, false);
            /* One for each level: the ringing that follows is the same fault. */
            *(line->high ? &high : &low) = line->high ? (double)INFINITY : -(double)INFINITY;
            line->index++;
        } else if (take_excursion(line, first)) {
            return;
        }
    }
}

static void find_next(vk_trace_line *line, vk_time after)
{
    line->upset_count = 0;
    line->length_noise = 0;
    if (line->weak) {
        line->weak = false;
        line->next = line->back;
    } else {
        line->next = (vk_slope){.at.time = VK_NEVER, .rising = !line->high, .from = VK_NEVER};
        if (!line->survey->flat)
            scan(line);
    }
    if (line->next.at.time != VK_NEVER)
        put_in_order(&line->next, after);
}

void vk_line_begin(vk_trace_line *line, vk_track *track, const vk_survey *survey,
                   const vk_thresholds *limits)
{
    *line = (vk_trace_line){track, survey, *limits, .settled = vk_track_start(track)};
    uint64_t first =
        survey->flat ? track->count : vk_track_leave(track, 0, limits->v_il, limits->v_ih);
    line->high =
        (first < track->count ? vk_track_volts(track, first) : survey->high) > middle_of(line);
    if (first < track->count)
        line->settled = vk_track_time(track, first);
    line->floor = first;
    line->index = first + 1;
    find_next(line, line->settled);
}

void vk_line_advance(vk_trace_line *line)
{
    line->high = !line->high;
    line->settled = line->next.arrived.time;
    find_next(line, line->next.at.time);
}
