/* What a wrong parameter of a module says. Each case makes the module's calls in a child process,
 * which is much quicker than a build. */
#include "cosim/chip.h"
#include "cosim/parameters.h"
#include "support/testbenches.h"

#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct {
    const char *parameter, *text;
    double number;
    const char *says;
} mistake;

static void instantiate(const mistake *given)
{
    bool of_part = strcmp(given->parameter, "PART") == 0;
    int chip = vk_sv_open(of_part ? given->text : "vkl128", "TOP.tb.lcd", "i2c", 1e12);
    vk_sv_real_setting(chip, "PULLUP_OHMS", 4700);
    if (given->text)
        vk_sv_text_setting(chip, given->parameter, given->text);
    else
        vk_sv_real_setting(chip, given->parameter, given->number);
    vk_sv_start(chip, false);
    vk_sv_pins(chip, 2000, 3);
    vk_sv_pins(chip, given->number < 0 ? 1000 : (vk_steps)1e19, 3);
}

static void assert_refused(const mistake *given)
{
    const char *log = scratch("stderr"), *folder = scratch(".");
    fflush(NULL);
    pid_t child = fork();
    if (child == 0) {
        if (chdir(folder) == 0 && freopen(log, "w", stderr))
            instantiate(given);
        _exit(0);
    }
    int status = 0;
    waitpid(child, &status, 0);
    assert_contains(read_file(log), given->says);
    cr_assert(WIFEXITED(status) && WEXITSTATUS(status) == 2, "%s", read_file(log));
}

Test(parameters, a_mistake_names_the_instance_and_the_parameter_and_exits_2)
{
    static const mistake mistakes[] = {
        {"PART", "", 0, "tb.lcd: PART: name the part"},
        {"PART", "vkl12", 0, "did you mean vkl128?"},
        {"PART", "vk1024b", 0, "the VK1024B is not for this bus: use vk_3wire_chip"},
        {"ADDRESS", NULL, 0, "ADDRESS: the VKL128 has no pin that sets its address"},
        {"SUBADDRESS", NULL, 0, "SUBADDRESS: the VKL128 has no subaddress"},
        {"DRIVE", "strong", 0, "DRIVE: "},
        {"SEGS", "0..71", 0, "SEGS: the VKL128 has RAM only up to"},
        {"CLK_HZ", NULL, 12, "CLK_HZ: give the rate of clk_i in Hz"},
        {"VDD", NULL, -3.3, "vksim: tb.lcd: VDD: "},
        {"BUS_PF", NULL, 100e-12, "BUS_PF: this is in picofarads"},
        {"OSCILLATOR", "slw", 0, "OSCILLATOR: "},
        {"PANEL", "vkl128-7sg", 0, "did you mean vkl128-7seg?"},
        {"PANEL", "duty=8", 0, "PANEL: the VKL128 has no 1/8 duty"},
        {"WAIVE", "t_LOW", 0, "needs the form \"t_LOW: the reason\""},
        {"WAIVE", "t_LOW: ; t_HIGH: fine", 0, "needs the form"},
        {"WAIVE", "t_LOW: fine; t_HIHG: too", 0, "did you mean t_HIGH?"},
    };
    for (size_t i = 0; i < sizeof mistakes / sizeof mistakes[0]; i++)
        assert_refused(&mistakes[i]);
}

Test(parameters, delays_ask_for_timing)
{
    assert_refused(&(mistake){"T_AA_NS", NULL, 300, "T_AA_NS: a delay needs Verilator's --timing"});
    assert_refused(&(mistake){"BUS_PF", NULL, 50, "BUS_PF: a delay needs Verilator's --timing"});
}

Test(parameters, time_may_neither_go_back_nor_overflow)
{
    assert_refused(&(mistake){"T_AA_NS", NULL, -1, "time went back from 2 ns to 1 ns"});
    assert_refused(&(mistake){"T_AA_NS", NULL, 0, "passed 40 days"});
}
