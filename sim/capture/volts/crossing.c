#include "capture/volts/crossing.h"

enum { FEWEST_TO_FIT = 6 };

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

static double between(const window *w, uint64_t from, uint64_t to)
{
    return (double)(vk_track_time(w->edge->track, to) - vk_track_time(w->edge->track, from));
}

/* Neither side grows much longer than the other, or it would run out along a shelf. */
static void widen(window *w, double reach)
{
    uint64_t last = w->edge->track->count - 1;
    for (bool grew = true; grew;) {
        uint64_t back = w->index - w->before, on = w->after - w->index + 1;
        bool left =
            w->before > w->edge->floor && back < 4 * on + 4 && fabs(height(w, w->before)) < reach;
        bool right = w->after < last && on < 4 * back + 4 && fabs(height(w, w->after)) < reach;
        w->before -= left;
        w->after += right;
        grew = left || right;
    }
}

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
    if (i < 2 || i + 1 >= w->edge->track->count || gap == 0)
        return anywhere;
    double slope = (height(w, i) - height(w, i - 1)) / gap;
    double earlier = (height(w, i - 1) - height(w, i - 2)) / fmax(between(w, i - 2, i - 1), 1);
    double later = (height(w, i + 1) - height(w, i)) / fmax(between(w, i, i + 1), 1);
    if (!(fmin(earlier, later) > 0.4 * slope))
        return anywhere;
    double bend = fmax(fabs(earlier - slope), fabs(later - slope)) / slope;
    return fmin(anywhere, gap * (0.02 + bend * share * (1 - share)));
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
                        line_error(w, share) + fmin(step_error(survey) * ps_a_volt, whole)};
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
    double misfit =
        (squares - a * y[0] - b * y[1] - c * y[2]) / (s[0] - 3) - 2 * survey->noise * survey->noise;
    double ps_a_volt = whole / slope;
    *found =
        (vk_passage){origin + llround(x * whole), vk_noise_doubt(survey, 1 / leverage) * ps_a_volt,
                     (step_error(survey) + 2 * sqrt(fmax(misfit, 0))) * ps_a_volt + whole / 200};
    return true;
}

vk_passage vk_find_passage(const vk_edge_view *edge, uint64_t index, double threshold, double reach)
{
    window w = {edge, threshold, index - 1, index, index};
    widen(&w, reach);
    vk_passage found = interpolate(&w), fitted;
    if (w.after - w.before > FEWEST_TO_FIT && between(&w, w.before, w.after) > 0 &&
        fit(&w, &fitted) && fitted.noise + fitted.fixed < 1.5 * (found.noise + found.fixed))
        found = fitted;
    found.fixed += (double)edge->survey->rounding;
    return found;
}
