#include "capture/volts/crossing.h"

enum { FEWEST_TO_FIT = 6 }; /* a parabola takes three, and as many must check it */

/* A side of the window grows to so many times the other, or it would run out along a shelf. */
enum { MOST_LOPSIDED = 4 };

/* An edge is under way at a point if its slope there is this share of that at the threshold. */
#define UNDER_WAY 0.4

/* What an RC curve leaves open even where it looks straight, as a share of the sample period; and
 * where it looks like a parabola, as a share of the window. */
#define LEAST_LINE_ERROR 0.02
#define LEAST_FIT_ERROR 0.005

/* A fit's doubt rests on more points, so it is taken even if it is so many times the line's. */
#define FIT_PREFERRED 1.5

/* The points between `before` and `after` are within reach of the threshold. */
typedef struct {
    const vk_edge_view *edge;
    double threshold;
    uint64_t before, index, after;
} window;

static double height(const window *w, uint64_t index)
{
    return w->edge->sign * (vk_track_volts(w->edge->track, index) - w->threshold);
}

static inline double between(const window *w, uint64_t from, uint64_t to)
{
    return (double)(vk_track_time(w->edge->track, to) - vk_track_time(w->edge->track, from));
}

/* Whether samples are missing before this point. The curve may do anything there. */
static bool follows_gap(const window *w, uint64_t index)
{
    return between(w, index - 1, index) > (double)w->edge->track->longest_period;
}

static void widen(window *w, double reach)
{
    uint64_t last = w->edge->end - 1;
    for (bool grew = !follows_gap(w, w->index); grew;) {
        uint64_t back = w->index - w->before, on = w->after - w->index + 1;
        bool left = w->before > w->edge->floor && back < MOST_LOPSIDED * (on + 1) &&
                    fabs(height(w, w->before)) < reach && !follows_gap(w, w->before);
        bool right = w->after < last && on < MOST_LOPSIDED * (back + 1) &&
                     fabs(height(w, w->after)) < reach && !follows_gap(w, w->after + 1);
        w->before -= left;
        w->after += right;
        grew = left || right;
    }
}

/* Half a step, of which noise averages out half. */
static double step_error(const vk_survey *survey)
{
    return survey->step / (survey->dithered ? 4 : 2);
}

/* A straight line is good only where the edge is well under way on both sides. Elsewhere it may
 * have begun or ended between the two points, and passed at any time. */
static double line_error(const window *w, double share)
{
    uint64_t i = w->index;
    double gap = between(w, i - 1, i), anywhere = fmax(share, 1 - share) * gap;
    if (i < w->edge->first + 2 || i + 1 >= w->edge->end || gap == 0 || follows_gap(w, i))
        return anywhere;
    double slope = (height(w, i) - height(w, i - 1)) / gap;
    double earlier = (height(w, i - 1) - height(w, i - 2)) / fmax(between(w, i - 2, i - 1), 1);
    double later = (height(w, i + 1) - height(w, i)) / fmax(between(w, i, i + 1), 1);
    if (!(fmin(earlier, later) > UNDER_WAY * slope))
        return anywhere;
    double bend = fmax(fabs(earlier - slope), fabs(later - slope)) / slope;
    return fmin(anywhere, gap * (LEAST_LINE_ERROR + bend * share * (1 - share)));
}

static vk_passage interpolate(const window *w)
{
    const vk_survey *survey = w->edge->survey;
    double under = height(w, w->index - 1), over = height(w, w->index);
    double gap = between(w, w->index - 1, w->index), whole = between(w, w->before, w->after);
    double share = over > under ? fmin(fmax(under / (under - over), 0), 1) : 0.5;
    double rise = height(w, w->after) - height(w, w->before);
    double ps_a_volt = fmax(rise > 0 ? whole / rise : 0, over > under ? gap / (over - under) : 0);
    double noise = rise > 0 ? fmin(vk_noise_doubt(survey, 1) * ps_a_volt, whole) : whole;
    return (vk_passage){vk_track_time(w->edge->track, w->index - 1) + llround(share * gap), noise,
                        line_error(w, share) + fmin(step_error(survey) * ps_a_volt, whole),
                        ps_a_volt};
}

/* A parabola through the window by least squares. False if it does not rise through the threshold.
 */
static bool fit(const window *w, vk_passage *found)
{
    const vk_survey *survey = w->edge->survey;
    double whole = between(w, w->before, w->after), s[5] = {0}, y[3] = {0}, squares = 0;
    vk_time origin = vk_track_time(w->edge->track, w->index);
    for (uint64_t i = w->before + 1; i < w->after; i++) {
        double x = (double)(vk_track_time(w->edge->track, i) - origin) / whole, h = height(w, i);
        s[0]++, s[1] += x, s[2] += x * x, s[3] += x * x * x, s[4] += x * x * x * x;
        y[0] += h, y[1] += h * x, y[2] += h * x * x;
        squares += h * h;
    }
    double m00 = s[2] * s[4] - s[3] * s[3], m01 = s[2] * s[3] - s[1] * s[4];
    double m02 = s[1] * s[3] - s[2] * s[2], m11 = s[0] * s[4] - s[2] * s[2];
    double m12 = s[1] * s[2] - s[0] * s[3], m22 = s[0] * s[2] - s[1] * s[1];
    double det = s[0] * m00 + s[1] * m01 + s[2] * m02;
    if (!(det > 1e-9))
        return false;
    double a = (m00 * y[0] + m01 * y[1] + m02 * y[2]) / det;
    double b = (m01 * y[0] + m11 * y[1] + m12 * y[2]) / det;
    double c = (m02 * y[0] + m12 * y[1] + m22 * y[2]) / det;
    double slope = sqrt(b * b - 4 * a * c), x = -2 * a / (b + slope);
    if (!(slope > 0 && x * whole > -between(w, w->before, w->index) &&
          x * whole < between(w, w->index, w->after)))
        return false;
    double leverage = (m00 + x * (2 * m01 + x * (2 * m02 + m11 + x * (2 * m12 + x * m22)))) / det;
    /* Twice the noise's share is let pass, and the rest counts at two standard deviations. */
    double misfit =
        (squares - a * y[0] - b * y[1] - c * y[2]) / (s[0] - 3) - 2 * survey->noise * survey->noise;
    double ps_a_volt = whole / slope;
    *found = (vk_passage){
        origin + llround(x * whole), vk_noise_doubt(survey, 1 / leverage) * ps_a_volt,
        (step_error(survey) + 2 * sqrt(fmax(misfit, 0))) * ps_a_volt + LEAST_FIT_ERROR * whole,
        ps_a_volt};
    return true;
}

vk_passage vk_find_passage(const vk_edge_view *edge, uint64_t index, double threshold, double reach)
{
    window w = {edge, threshold, index - 1, index, index};
    widen(&w, reach);
    vk_passage found = interpolate(&w), fitted;
    if (w.after - w.before > FEWEST_TO_FIT && between(&w, w.before, w.after) > 0 &&
        fit(&w, &fitted) &&
        fitted.noise + fitted.fixed < FIT_PREFERRED * (found.noise + found.fixed))
        found = fitted;
    found.fixed += (double)edge->survey->rounding;
    return found;
}
