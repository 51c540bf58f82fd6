#include "capture/csv/csv_spacing.h"

#include <math.h>

enum {
    SHORTEST_PERIOD_PS = 100,
    MAX_STEPS = 20000000, /* bounds the search, whatever the times are */
    TELLING_ROWS = 30,
    /* At or under these, times without a unit are more likely milliseconds. */
    SLOWEST_FOR_BUS_HZ = 100000,
    SLOWEST_FOR_GLASS_HZ = 2000,
};

/* The periods, in ps, that are still possible. */
typedef struct {
    double low, high;
} range;

static vk_time common_divisor(vk_time a, vk_time b)
{
    while (b != 0) {
        vk_time rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

/* Narrows the range with the distance of each time from an earlier one. Across a gap so long that
 * its number of samples is in doubt, it measures from the gap's end. */
static bool fits(range *period, const vk_time *times, size_t count, double slack, long *steps)
{
    vk_time anchor = times[0];
    for (size_t i = 1; i < count; i++, ++*steps) {
        double distance = (double)(times[i] - anchor);
        double fewest = ceil((distance - slack) / period->high - 1e-9);
        double most = floor((distance + slack) / period->low + 1e-9);
        if (fewest > most)
            return false;
        if (fewest < most) {
            anchor = times[i];
        } else if (most > 0) {
            period->low = fmax(period->low, (distance - slack) / most);
            period->high = fmin(period->high, (distance + slack) / most);
        }
    }
    return true;
}

/* The rate with the fewest digits: 24 MHz, not 23.9998. */
static double roundest_rate(range period)
{
    double low_hz = 1e12 / period.high * (1 - 1e-12), high_hz = 1e12 / period.low * (1 + 1e-12);
    for (int64_t step = 10000000000; step >= 1; step /= 10) {
        double hz = ceil(low_hz / (double)step) * (double)step;
        if (hz <= high_hz)
            return hz;
    }
    return low_hz;
}

double vk_spacing_rate(const vk_time *times, size_t count, vk_time resolution)
{
    vk_time exact = 0, shortest = VK_NEVER;
    for (size_t i = 1; i < count; i++) {
        vk_time gap = times[i] - times[i - 1];
        exact = common_divisor(gap, exact);
        if (gap < shortest)
            shortest = gap;
    }
    if (exact == 0)
        return 0;

    /* The shortest gap is some whole number of samples. Any times fit a period of two roundings,
     * and times on an exact grid nearly fit one that is a little wider. */
    double slack = (double)resolution;
    double least = fmax(fmax(2.4 * slack, SHORTEST_PERIOD_PS), 1.5 * (double)exact);
    long steps = 0;
    for (long samples = 1; (double)shortest / (double)samples >= least; samples++, steps++) {
        range period = {((double)shortest - slack) / (double)samples,
                        ((double)shortest + slack) / (double)samples};
        bool found = true;
        for (int pass = 0; found && pass < 2; pass++) /* the second can bridge longer gaps */
            found = fits(&period, times, count, slack, &steps);
        if (found)
            return roundest_rate(period);
        if (steps > MAX_STEPS)
            return 0;
    }
    return exact >= SHORTEST_PERIOD_PS ? 1e12 / (double)exact : 0;
}

void vk_spacing_of_levels(vk_reader *reader, const vk_time *times, size_t count, vk_time resolution)
{
    vk_capture_info *info = reader->info;
    /* The first and last rows mark the exported range, which need not end on a sample. */
    size_t trim = count >= 4;
    double spacing_hz = vk_spacing_rate(times + trim, count - 2 * trim, resolution);
    if (info->sample_hz <= 0) {
        info->sample_hz = spacing_hz;
        info->rate_from = VK_RATE_SPACING;
    } else if (count >= TELLING_ROWS && spacing_hz > 0 && 1.5 * spacing_hz < info->sample_hz) {
        vk_reader_remark(reader, VK_REMARK_SAMPLE_RATE, 0,
                         "The times lie on the samples of %s, but are judged at the %s of "
                         "--samplerate. If that is too high, so is the confidence of every pass.",
                         vk_show(spacing_hz, VK_UNIT_HZ).text,
                         vk_show(info->sample_hz, VK_UNIT_HZ).text);
    }
}

/* The mean of the intervals, less a few long ones, which are gaps. */
static double period_of(const vk_time *times, size_t count)
{
    double period = (double)INFINITY;
    for (size_t before = count, kept;; before = kept) {
        double sum = 0;
        kept = 0;
        for (size_t i = 1; i < count; i++)
            if ((double)(times[i] - times[i - 1]) <= VK_GAP_PERIODS * period)
                kept++, sum += (double)(times[i] - times[i - 1]);
        if (kept == before || (double)(count - 1 - kept) > VK_ODD_SHARE * (double)count)
            return period;
        period = sum / (double)kept;
    }
}

bool vk_spacing_of_volts(vk_reader *reader, const vk_time *times, size_t count, bool unit_assumed)
{
    vk_capture_info *info = reader->info;
    reader->error_is_of_file = true;
    if (count < 2)
        return vk_fail(reader->error, "its times do not rise from row to row: they run backwards, "
                                      "or have lost digits");
    double period = period_of(times, count);
    double hz = fmax(roundest_rate((range){period * (1 - 1e-4), period * (1 + 1e-4)}), 1);
    if (unit_assumed &&
        hz <= (reader->request->probe_count ? SLOWEST_FOR_GLASS_HZ : SLOWEST_FOR_BUS_HZ))
        return vk_fail(reader->error,
                       "the time column has no unit, and in seconds the samples would be %s apart: "
                       "label it as in Time [s] or Time [ms]",
                       vk_show_time(llround(period)).text);
    if (info->rate_from == VK_RATE_FLAG && fabs(info->sample_hz / hz - 1) > 0.01)
        vk_reader_remark(reader, VK_REMARK_SAMPLE_RATE, 0,
                         "The rows' own times give %s, and they count, not the %s of --samplerate.",
                         vk_show(hz, VK_UNIT_HZ).text, vk_show(info->sample_hz, VK_UNIT_HZ).text);
    info->sample_hz = fmin(hz, 1e12);
    info->rate_from = VK_RATE_SPACING;
    reader->error_is_of_file = false;
    return true;
}
