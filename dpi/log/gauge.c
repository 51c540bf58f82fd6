#include "log/gauge.h"

#include <math.h>

enum { FILE_ROUNDING_PS = 1000 }; /* analysers write their times to the nearest ns */

void vk_gauge_init(vk_gauge *gauge, vk_check_id id, vk_time doubt)
{
    vk_check *check = gauge->check;
    const vk_limit *limit = &check->limit;
    gauge->is_rate = vk_checks[id].unit == VK_UNIT_HZ;
    gauge->longest = !gauge->is_rate && isnan(limit->min);
    /* The filter takes a pulse of exactly t_SP too. */
    gauge->closed_above = gauge->is_rate || gauge->longest || id == VK_T_SP;
    double bound = isnan(limit->min) ? limit->max : limit->min;
    check->histogram_reference = bound > 0 ? bound : 100;
    gauge->reference_ps = gauge->is_rate ? 1e12 / bound : check->histogram_reference * 1000;
    gauge->limit = (vk_time)ceil(gauge->is_rate ? 1e12 / bound : bound * 1000) + (id == VK_T_SP);
    gauge->worst = gauge->longest ? INT64_MIN : INT64_MAX;
    /* A hold of zero samples passes: no analyser could show a legal hold of 0 otherwise. */
    vk_time clear = doubt && gauge->limit ? doubt - VK_ROUNDING_PS : 0;
    vk_time slack = doubt / 4 < FILE_ROUNDING_PS ? doubt / 4 : FILE_ROUNDING_PS;
    gauge->doubt = doubt;
    gauge->sure_min = gauge->longest ? INT64_MIN : gauge->limit + clear;
    gauge->sure_max = gauge->longest ? gauge->limit - clear : INT64_MAX;
    gauge->beyond = gauge->limit + (gauge->longest ? 1 : -1) * (doubt + (slack ? slack : 1));
    gauge->violated = VK_NEVER;
    gauge->quiet_min = INT64_MAX;
    gauge->quiet_max = INT64_MIN;
}

double vk_margin(double value, const vk_limit *limit)
{
    return round(fmin(value - limit->min, limit->max - value) * 1e6) / 1e6; /* fmin skips a NAN */
}

vk_status vk_status_of(double margin, double doubt, bool only_warns)
{
    return margin >= doubt    ? VK_PASS
           : margin >= -doubt ? VK_UNDECIDED
           : only_warns       ? VK_WARN
                              : VK_FAIL;
}

/* A sample period no longer than the distance to the limit, or than 1 % of it when on the limit. */
double vk_gauge_deciding_hz(const vk_gauge *gauge, bool *wholly)
{
    double distance = fabs((double)(gauge->worst - gauge->limit));
    double period = fmax(distance, gauge->reference_ps / 100);
    double hz = 1e12 / fmin(period, (double)gauge->doubt / 2);
    double step = pow(10, floor(log10(hz)) - 1);
    *wholly = distance >= period;
    return ceil(hz / step - 1e-9) * step;
}
