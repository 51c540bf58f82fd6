/* An impossible parameter stops Verilator and Yosys with a message that names it. */
#include "support/support.h"

#define SOURCES "rtl/vk_3wire_master.sv", "rtl/vk_i2c_master.sv", "rtl/vk_lcd_controller.sv"

static outcome verilate(const char *module, const char *first, const char *second)
{
    return RUN("verilator", "--lint-only", "-Wall", "--top-module", module, SOURCES,
               text_of("-G%s", first), text_of("-G%s", second));
}

static void refused(const char *part, const char *setting, const char *message)
{
    outcome run = verilate("vk_lcd_controller", text_of("PART=\"%s\"", part), setting);
    cr_assert_neq(run.status, 0, "%s with %s was accepted", part, setting);
    assert_contains(run.err, message);
}

Test(parameters, the_controller_refuses_what_its_part_cannot_do)
{
    refused("vkl12", "DUTY=4", "PART must be vk1024b, vk1072d, vk2c24b or vkl128");
    refused("vk1024b", "DUTY=1", "DUTY must be 2, 3 or 4");
    refused("vk1072d", "DUTY=8", "DUTY must be 2, 3 or 4");
    refused("vkl128", "DUTY=3", "DUTY must be 4 on");
    refused("vk2c24b", "DUTY=0", "DUTY must be 4, 8 or 16");
    refused("vk2c24b", "DUTY=12", "DUTY must be 4, 8 or 16");
    refused("vk2c24b", "DUTY=32", "DUTY must be 4, 8 or 16");
    refused("vkl128", "BIAS=4", "BIAS must be");
    refused("vk2c24b", "BIAS=1", "BIAS must be");
    refused("vk2c24b", "BIAS=6", "BIAS must be");
    refused("vkl128", "VOLTAGE_STEP=1", "VOLTAGE_STEP must be");
    refused("vk2c24b", "VOLTAGE_STEP=16", "VOLTAGE_STEP must be");
    refused("vkl128", "POWER_ON_MS=0", "POWER_ON_MS must be at least 1");
    refused("vkl128", "REFRESH_MS=-1", "REFRESH_MS must be");
    refused("vkl128", "CLK_HZ=12", "CLK_HZ must be at least");
}

Test(parameters, the_part_may_be_in_upper_case)
{
    assert_status(verilate("vk_lcd_controller", "PART=\"VK2C24B\"", "DUTY=16"), 0);
}

Test(parameters, the_masters_refuse_no_clock_and_negative_times)
{
    assert_contains(verilate("vk_i2c_master", "CLK_HZ=0", "T_BUF_NS=1").err, "must be positive");
    assert_contains(verilate("vk_i2c_master", "CLK_HZ=1", "T_BUF_NS=-1").err, "is negative");
    assert_contains(verilate("vk_3wire_master", "CLK_HZ=0", "T_CS_NS=1").err, "must be positive");
    assert_contains(verilate("vk_3wire_master", "CLK_HZ=1", "T_CS_NS=-1").err, "is negative");
}

Test(parameters, yosys_stops_too)
{
    outcome run =
        RUN("yosys", "-q", "-f", "verilog -sv", "-p",
            "chparam -set DUTY 8 vk_lcd_controller; hierarchy -top vk_lcd_controller", SOURCES);
    cr_assert_neq(run.status, 0);
    assert_contains(run.err, "DUTY must be 4 on the VKL128");
}
