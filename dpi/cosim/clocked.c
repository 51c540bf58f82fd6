/* The chip of a synchronous host. Its time is the number of clocks, and the pins that an edge finds
 * have stood since the edge before. */
#include "cosim/simulation.h"

#include <math.h>

enum { MAX_CLOCKS = 1 << 20, LINES = VK_SCL | VK_SDA };

/* With a wrong CLK_HZ every time would be wrong. A testbench rounds its half periods to steps. */
static void check_rate(const vk_instance *chip, vk_steps edge, vk_time counted, vk_time real)
{
    double clocks = (double)(edge - 1), elapsed = (double)(real - chip->clock.first);
    if (fabs((double)(real - counted)) <= clocks * (double)chip->ps_per_step + elapsed / 1000)
        return;
    vk_error error;
    vk_error_set(&error, "CLK_HZ is %s, but in simulation time clk_i has run at %s so far",
                 vk_show(chip->clock.hz, VK_UNIT_HZ).text,
                 vk_show(clocks * 1e12 / fmax(elapsed, 1), VK_UNIT_HZ).text);
    vk_simulation_refuse(chip, &error);
}

static void tell(vk_instance *chip, vk_time at)
{
    chip->now = at > chip->now ? at : chip->now;
    chip->answer = vk_model_pins(chip->model, chip->now, chip->pins);
}

/* sda_o lets go only at the edge after the chip did. Where it comes back on sda_i, that rise is the
 * chip's and not a late one of the host's. */
static void take_pins(vk_instance *chip, vk_steps edge, vk_pins pins)
{
    bool own_rise = chip->clock.hears_itself && chip->clock.released + 1 == edge &&
                    pins == (chip->pins | VK_SDA);
    if (chip->answer.sda_low && pins & VK_SDA)
        chip->clock.hears_itself = false;
    chip->pins = pins;
    tell(chip, own_rise ? chip->clock.released_at : vk_time_of_edge(chip, edge - 1));
}

int vk_sv_clock(int handle, vk_steps edge, int pins, vk_steps steps)
{
    vk_instance *chip = vk_simulation_enter(handle);
    if (chip->timed && edge == 1)
        chip->clock.first = vk_time_of_steps(chip, steps) % (VK_TIME_MAX + 1);
    vk_time now = vk_time_of_edge(chip, edge);
    if (chip->timed)
        check_rate(chip, edge, now, vk_time_of_steps(chip, steps));

    if (edge == 1 || (vk_pins)pins != chip->pins || chip->answer.wake > now)
        take_pins(chip, edge, (vk_pins)pins);
    while (chip->answer.wake <= now) {
        bool pulled = chip->answer.sda_low;
        tell(chip, chip->answer.wake);
        if (pulled && !chip->answer.sda_low) {
            chip->clock.released = edge;
            chip->clock.released_at = chip->now;
        }
    }

    vk_answer answer = chip->answer;
    vk_ending_leave();
    double clocks =
        answer.wake == VK_NEVER ? 0 : (double)(answer.wake - now - 1) * chip->clock.hz / 1e12 + 1;
    return (int)(~answer.seen & LINES) | (answer.sda_low ? VK_SV_DRIVES : 0) |
           (clocks < MAX_CLOCKS ? (int)clocks : MAX_CLOCKS) << VK_SV_DUE_SHIFT;
}
