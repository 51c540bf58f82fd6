/* `vksim qualify`'s traffic through the masters, with their own rules watching. */
#include "support/support.h"

#include <stdlib.h>

#define QUALIFIES(bus, file, ...)                                                                  \
    assert_status(VKSIM("qualify", "--strict", "--seeds", "1", "--seed",                           \
                        getenv("VK_SEED") ? getenv("VK_SEED") : "1", "--out", scratch("out"),      \
                        "--top", text_of("ruled_%s", bus), "--master",                             \
                        "tests/rtl/ruled_masters.sv", "--master", "rtl/vk_i2c_monitor.sv",         \
                        "--master", "rtl/vk_3wire_monitor.sv", "--master",                         \
                        text_of("tests/formal/%s_rules.sv", bus), "--master", file, __VA_ARGS__),  \
                  0)
#define ON_I2C(...) QUALIFIES("i2c", "rtl/vk_i2c_master.sv", "--part", "vkl128", __VA_ARGS__)
#define ON_WIRES(...)                                                                              \
    QUALIFIES("wire3", "rtl/vk_3wire_master.sv", "--part", "vk1024b", "--vdd", "5V", __VA_ARGS__)

Test(i2c_traffic, keeps_the_rules_at_12_mhz_and_when_phases_last_one_cycle)
{
    ON_I2C("--clock", "1MHz,12MHz");
}

Test(i2c_traffic, gives_each_time_its_own_parameter)
{
    ON_I2C("--clock", "2MHz", "-GLOW=5400", "-GHIGH=4600", "-GHD_STA=3300", "-GSU_STA=5600",
           "-GSU_STO=4000", "-GBUF=7000", "-GSU_DAT=1000", "-GHD_DAT=300");
}

Test(i2c_traffic, lengthens_the_low_time_to_fit_hold_and_setup)
{
    ON_I2C("--clock", "4MHz", "-GLOW=1000", "-GSU_DAT=750", "-GHD_DAT=750");
}

Test(wire3_traffic, keeps_the_rules_at_12_mhz_and_when_phases_last_one_cycle)
{
    ON_WIRES("--clock", "250kHz,12MHz");
}

Test(wire3_traffic, gives_each_time_its_own_parameter)
{
    ON_WIRES("--clock", "4MHz", "-GLOW=2500", "-GHIGH=2000", "-GSU=500", "-GH=100", "-GSU1=750",
             "-GH1=1000", "-GCS=1250");
}

Test(wire3_traffic, keeps_a_long_hold_time_within_and_between_frames)
{
    ON_WIRES("--clock", "4MHz", "-GLOW=1750", "-GHIGH=2000", "-GSU=1000", "-GH=3250", "-GSU1=250",
             "-GH1=250", "-GCS=250");
}
