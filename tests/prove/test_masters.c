/* vksim's own masters, and the shared ones with their planted bugs. `make prove-matrix` has more.
 */
#include "proving.h"

#define SHARED "../shared/masters/"

/* The defaults of docs/rtl/vk_i2c_master.md in clocks of 83.333 ns. A high time has one more, for
 * the synchroniser. */
Test(masters, the_i2c_master_is_proved)
{
    outcome result = PROVE("--part", "vkl128", "--strict");
    assert_status(result, 0);
    cr_assert_null(strstr(result.out, "exercised"));

    assert_proved("f_SCL", 12e6 / 32);
    assert_proved("t_LOW", 20 / 0.012);
    assert_proved("t_HIGH", 1000);
    assert_proved("t_HD_STA", 1000);
    assert_proved("t_SU_STA", 1000);
    assert_proved("t_SU_STO", 1000);
    assert_proved("t_BUF", 2000);
    assert_proved("t_SU_DAT", 14 / 0.012);
    assert_proved("t_HD_DAT", 500);
    assert_is("input-not-synchronised", "");
}

Test(masters, the_three_wire_master_is_proved)
{
    assert_status(PROVE("--part", "vk1072d", "--strict"), 0);
    assert_proved("F_CLK", 12e6 / 84);
    assert_proved("t_CLK_low", 3500);
    assert_proved("t_CLK_high", 3500);
    assert_proved("t_su", 3500);
    assert_proved("t_su1", 8 / 0.012);
    assert_proved("t_h1", 5 / 0.012);
    assert_proved("t_CS", 5 / 0.012);
    assert_proved("t_h", 1500); /* a frame's last bit: t_h1, t_CS and t_su1 */
}

/* At 20 MHz, 50 ns under each of the BU9796's limits. */
Test(masters, each_i2c_time_fails_a_clock_short)
{
    assert_status(PROVE("--part", "bu9796", "--clock", "20MHz", "--waive", "stretch=not at stake",
                        "--set", "t_LOW=1250ns", "--set", "t_HIGH=500ns", "--set", "t_HD_STA=550ns",
                        "--set", "t_SU_STA=500ns", "--set", "t_SU_STO=500ns", "--set",
                        "t_BUF=1250ns", "--set", "t_SU_DAT=50ns"),
                  1);
    assert_broken("f_SCL", 1e9 / 1800);
    assert_broken("t_LOW", 1250);
    assert_broken("t_HIGH", 550);
    assert_broken("t_HD_STA", 550);
    assert_broken("t_SU_STA", 550);
    assert_broken("t_SU_STO", 550);
    assert_broken("t_BUF", 1250);
    assert_broken("t_SU_DAT", 50);
}

Test(masters, each_three_wire_time_fails_a_clock_short)
{
    assert_status(PROVE("--part", "ht1622", "--clock", "20MHz", "--set", "t_CLK_low=3300ns",
                        "--set", "t_CLK_high=3300ns", "--set", "t_su=50ns", "--set", "t_su1=450ns",
                        "--set", "t_h1=650ns", "--set", "t_CS=450ns"),
                  1);
    assert_broken("F_CLK", 1e9 / 6600);
    assert_broken("t_CLK_low", 3300);
    assert_broken("t_CLK_high", 3300);
    assert_broken("t_su", 50);
    assert_broken("t_su1", 450);
    assert_broken("t_h1", 650);
    assert_broken("t_CS", 450);
    assert_is("t_CLK_max", "fail"); /* the next command may come at any time */
}

static outcome prove_shared(const char *file, const char *part, const char *clock,
                            const char *macro)
{
    if (!exists(project(SHARED "bugs.tsv")))
        cr_skip_test("there is no " SHARED);
    bool stretches = strstr(macro, "SOUND") || strstr(macro, "stretch");
    return PROVE("--part", part, "--clock", clock, "--master", project(text_of(SHARED "%s", file)),
                 "-D", macro, "--strict", stretches ? NULL : "--waive=stretch=not at stake");
}

Test(shared, a_sound_three_wire_master_is_proved_and_its_bugs_are_found)
{
    assert_status(prove_shared("wire_shift.v", "vk1024b", "12MHz", "SOUND"), 0);
    assert_status(prove_shared("wire_shift.v", "vk1024b", "1.8432MHz", "BUG_whole_mhz"), 1);
    assert_is("t_CLK_low", "fail");
    assert_status(prove_shared("wire_shift.v", "vk1024b", "12MHz", "BUG_cs_back_to_back"), 1);
    assert_broken("t_CS", 1 / 0.012);
    assert_status(prove_shared("wire_shift.v", "vk1024b", "12MHz", "BUG_comb_wr"), 1);
    assert_is("pin-not-registered", "warn");
}

Test(shared, a_sound_i2c_master_is_proved)
{
    assert_status(prove_shared("i2c_queued.v", "vkl128", "12MHz", "SOUND"), 0);
}

Test(shared, a_timer_that_is_a_bit_short_is_found)
{
    assert_status(prove_shared("i2c_queued.v", "vkl128", "8MHz", "BUG_clog2"), 1);
    assert_is("t_BUF", "fail");
}

Test(shared, a_short_low_time_in_reads_is_found)
{
    assert_status(prove_shared("i2c_queued.v", "vkl128", "12MHz", "BUG_low_in_read"), 1);
    assert_broken("t_LOW", 1250);
}

Test(shared, a_set_up_time_that_a_stretch_shortens_warns)
{
    assert_status(prove_shared("i2c_queued.v", "vkl128", "12MHz", "BUG_su_sta_after_stretch"), 1);
    assert_is("t_SU_STA", "warn");
}
