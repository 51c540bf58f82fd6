#include "log/result.h"

#include <math.h>

double vk_check_bin_floor(const vk_check *check, size_t bin)
{
    if (bin == 0)
        return -(double)INFINITY;
    if (bin >= VK_HISTOGRAM_BINS)
        return (double)INFINITY;
    int octave = (int)(bin - 1) / 16 - 4;
    return check->histogram_reference * ldexp(1 + (double)((bin - 1) % 16) / 16, octave);
}

const char *vk_status_name(vk_status status)
{
    static const char *const names[] = {"not-measured", "pass", "waived",
                                        "undecided",    "warn", "fail"};
    return names[status];
}

const char *vk_severity_name(vk_severity severity)
{
    static const char *const names[] = {"note", "warn", "fail"};
    return names[severity];
}

const char *vk_verdict_name(vk_verdict verdict)
{
    static const char *const names[] = {"pass", "undecided", "empty", "fail"};
    return names[verdict];
}
