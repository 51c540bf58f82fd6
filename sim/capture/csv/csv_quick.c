#include "capture/csv/csv_quick.h"

#include "capture/reading/number.h"

#include <stdlib.h>

enum { MOST_PLACES = 12 }; /* from seconds to picoseconds */

/* The next row, or NULL. */
static inline const char *scan_row(const char *at, char separator, size_t columns,
                                   vk_decimal *numbers)
{
    char mark = separator == ',' ? '.' : ',';
    for (size_t column = 0; column < columns; column++) {
        if (column > 0 && *at++ != separator)
            return NULL;
        at = vk_scan_decimal(at + (*at == ' '), mark, &numbers[column]);
        if (!at)
            return NULL;
    }
    at += *at == separator;
    at += *at == '\r';
    return *at == '\n' ? at + 1 : NULL;
}

/* number · 10^exponent, rounded as vk_stamp_parse does; or VK_NEVER. */
static inline int64_t whole_of(vk_decimal number, int exponent)
{
    const int64_t *powers = vk_powers_of_ten;
    int power = number.power + exponent;
    int64_t size = llabs(number.digits), whole;
    if (abs(power) > MOST_PLACES || size >= INT64_C(100000000000000000))
        return VK_NEVER;
    if (power < 0)
        whole = (size + powers[-power] / 2) / powers[-power];
    else if (__builtin_mul_overflow(size, powers[power], &whole) || whole > VK_TIME_MAX)
        return VK_NEVER;
    return number.digits < 0 ? -whole : whole;
}

static inline vk_time time_of(const vk_csv_quick *state, const vk_reader *reader, vk_period period,
                              const vk_decimal *numbers)
{
    const vk_csv_time *clock = state->clock;
    if (clock->timing == VK_CSV_SECONDS) {
        vk_time time = whole_of(numbers[clock->column], clock->exponent + 12);
        return time == VK_NEVER ? time : time - state->origin;
    }
    int64_t sample = (int64_t)state->rows;
    if (clock->timing == VK_CSV_SAMPLES) {
        if (numbers[clock->column].power != 0 || clock->counts_a_sample != 1 || clock->exponent)
            return VK_NEVER;
        sample = numbers[clock->column].digits - state->origin;
    }
    return sample < 0 || (double)sample * (double)(period.whole + 1) > (double)VK_TIME_MAX / 4
               ? VK_NEVER
               : reader->start + vk_period_times(period, sample);
}

const char *vk_csv_quick_rows(vk_csv_quick *state, vk_reader *reader, const char *at,
                              const char *end)
{
    const vk_csv_header *header = state->header;
    const vk_capture_info *info = reader->info;
    vk_period period = vk_period_of(info->sample_hz);
    vk_decimal numbers[VK_CSV_QUICK_COLUMNS];
    for (const char *next; at < end; at = next) {
        next = scan_row(at, header->separator, header->columns, numbers);
        vk_time time = next ? time_of(state, reader, period, numbers) : VK_NEVER;
        if (time <= state->time || time > VK_TIME_MAX)
            break;
        for (size_t channel = 0; channel < info->channel_count; channel++) {
            size_t column = info->channels[channel].source;
            vk_reader_volts(
                reader, channel, time,
                vk_csv_volts(&header->kinds[column], vk_decimal_value(numbers[column])));
        }
        state->time = time;
        state->rows++;
    }
    return at;
}
