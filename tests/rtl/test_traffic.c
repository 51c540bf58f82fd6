/* Seeded random traffic through the masters. The benches hold the scoreboards and the rules. */
#include "rtl/simulate.h"

#include <stdlib.h>

/* The bench counts each kind of event that it is meant to provoke; none may be missing. */
static void survives(const char *arguments)
{
    const char *counts = strstr(simulate(arguments), "seen ");
    cr_assert_not_null(counts);
    char *end = NULL;
    for (const char *at = counts + strlen("seen"); *at == ' '; at = end)
        cr_assert_gt(strtol(at, &end, 10), 0, "the traffic left something out: %s", counts);
}

Test(i2c_traffic, matches_the_scoreboard_at_12_mhz)
{
    survives("i2c_traffic_tb +cycles=60000");
}

Test(i2c_traffic, matches_the_scoreboard_when_phases_last_one_cycle)
{
    survives("i2c_traffic_tb CLK_HZ=1000000 +cycles=30000");
}

Test(i2c_traffic, gives_each_time_its_own_parameter)
{
    survives("i2c_traffic_tb CLK_HZ=2000000 LOW=5400 HIGH=4600 HD_STA=3300 SU_STA=5600 "
             "SU_STO=4000 BUF=7000 SU_DAT=1000 HD_DAT=300 +cycles=40000");
}

Test(i2c_traffic, lengthens_the_low_time_to_fit_hold_and_setup)
{
    survives("i2c_traffic_tb CLK_HZ=4000000 LOW=1000 SU_DAT=750 HD_DAT=750 +cycles=30000");
}

Test(wire3_traffic, matches_the_scoreboard_at_12_mhz)
{
    survives("wire3_traffic_tb +cycles=60000");
}

Test(wire3_traffic, matches_the_scoreboard_when_phases_last_one_cycle)
{
    survives("wire3_traffic_tb CLK_HZ=250000 +cycles=20000");
}

Test(wire3_traffic, gives_each_time_its_own_parameter)
{
    survives("wire3_traffic_tb CLK_HZ=4000000 LOW=2500 HIGH=1750 SU=500 H=100 SU1=750 H1=1000 "
             "CS=1250 +cycles=30000");
}

Test(wire3_traffic, keeps_a_long_hold_time_within_and_between_frames)
{
    survives("wire3_traffic_tb CLK_HZ=4000000 LOW=1750 HIGH=2000 SU=1000 H=3250 SU1=250 H1=250 "
             "CS=250 +cycles=30000");
}
