/* A module's pin changes and queries, on their way to its model. */
#include "cosim/simulation.h"
#include "session/glass_text.h"

#include <limits.h>
#include <math.h>

enum { MAX_STEPS = 1000000000, MAX_CLOCKS = 1 << 20, LINES = VK_SCL | VK_SDA };

static __attribute__((cold, noinline)) _Noreturn void refuse_time(const vk_instance *chip,
                                                                  vk_time at)
{
    if (at > VK_TIME_MAX)
        vk_simulation_refuse(chip, "simulation time has passed 40 days: is the timescale right?");
    vk_simulation_refuse(chip, "simulation time went back from %s to %s",
                         vk_show_time(chip->now).text, vk_show_time(at).text);
}

static vk_instance *enter_at(int handle, vk_steps now)
{
    vk_instance *chip = vk_simulation_enter(handle);
    vk_time at =
        chip->ports == VK_PORTS_CLOCKED ? vk_time_of_edge(chip, now) : vk_time_of_steps(chip, now);
    if (at < chip->now || at > VK_TIME_MAX)
        refuse_time(chip, at);
    chip->now = at;
    return chip;
}

/* The simulator has resolved the host's drive and the chip's into one level, which is low unless
 * they fight. A fight is x in one simulator and high in another, and gives the same report. */
static void take_sda(vk_instance *chip, vk_pins pins)
{
    if (chip->answer.sda_low && pins & VK_UNKNOWN(VK_SDA))
        pins = (pins & ~VK_UNKNOWN(VK_SDA)) | VK_SDA;
    chip->answer = vk_model_pins(chip->model, chip->now, pins);
    bool fighting = chip->answer.sda_low && pins & (VK_SDA | VK_UNKNOWN(VK_SDA));
    if (fighting || chip->contention.fighting)
        vk_contention_note(&chip->contention, chip->model, chip->now, fighting);
}

/* The model itself finds a fight on DATA, by a level that is not the chip's. */
static void take_data(vk_instance *chip, vk_pins pins)
{
    if (chip->answer.seen & VK_CHIP_DRIVES_DATA && pins & VK_UNKNOWN(VK_DATA))
        pins = (pins & ~(VK_DATA | VK_UNKNOWN(VK_DATA))) | (~chip->answer.seen & VK_DATA);
    chip->answer = vk_model_pins(chip->model, chip->now, pins);
}

static vk_instance *enter_with(int handle, vk_steps now, vk_pins pins)
{
    vk_instance *chip = enter_at(handle, now);
    if (chip->told_at == chip->now && chip->pins == pins)
        return chip;
    chip->told_at = chip->now;
    chip->pins = pins;
    chip->calls++;
    if (chip->ports == VK_PORTS_I2C)
        take_sda(chip, pins);
    else if (chip->ports == VK_PORTS_4WIRE)
        take_data(chip, pins);
    else
        chip->answer = vk_model_pins(chip->model, chip->now, pins);
    return chip;
}

int vk_sv_pins(int handle, vk_steps now, int pins)
{
    const vk_instance *chip = enter_with(handle, now, (vk_pins)pins);
    vk_answer answer = chip->answer;
    vk_ending_leave();
    vk_pins low = chip->ports == VK_PORTS_4WIRE ? !(answer.seen & VK_DATA) : ~answer.seen & LINES;
    return (int)low | (answer.sda_low || answer.seen & VK_CHIP_DRIVES_DATA ? VK_SV_DRIVES : 0);
}

/* Rounded up to whole steps, since a model that is woken early would only ask again. A delay too
 * long for the 32 bits that Verilator 5.006 gives it is taken in parts. */
static int set_alarm(vk_instance *chip)
{
    chip->alarm = chip->answer.wake;
    uint64_t ps = chip->alarm > chip->now ? (uint64_t)(chip->alarm - chip->now) : 1;
    uint64_t steps = (ps + chip->ps_per_step - 1) / chip->ps_per_step;
    if (steps <= MAX_STEPS / chip->steps_per_ps)
        return (int)(steps * chip->steps_per_ps);
    chip->alarm = chip->now + vk_time_of_steps(chip, MAX_STEPS);
    return MAX_STEPS;
}

int vk_sv_steps_to_wake(int handle, vk_steps now, int pins)
{
    vk_instance *chip = enter_with(handle, now, (vk_pins)pins);
    vk_time wake = chip->answer.wake;
    bool is_set = chip->alarm > chip->now && chip->alarm <= wake;
    int steps = wake == VK_NEVER || is_set ? 0 : set_alarm(chip);
    vk_ending_leave();
    return steps;
}

void vk_sv_power(int handle, vk_steps now, unsigned char on)
{
    vk_instance *chip = enter_at(handle, now);
    vk_model_power(chip->model, chip->now, on);
    chip->told_at = VK_NEVER;
    vk_ending_leave();
}

void vk_sv_refuse(int handle, vk_steps now, int byte)
{
    vk_instance *chip = enter_at(handle, now);
    vk_error error;
    if (!vk_model_refuse(chip->model, chip->now, byte, &error))
        vk_simulation_refuse(chip, "%s", error.text);
    vk_ending_leave();
}

unsigned char vk_sv_lit(int handle, vk_steps now, int seg, int com)
{
    vk_instance *chip = enter_at(handle, now);
    bool lit = vk_pixels_has(&vk_model_display(chip->model, chip->now)->lit, seg, com);
    vk_ending_leave();
    return lit;
}

const char *vk_sv_lit_pixels(int handle, vk_steps now)
{
    vk_instance *chip = enter_at(handle, now);
    const vk_pixels *lit = &vk_model_display(chip->model, chip->now)->lit;
    chip->text[0] = '\0';
    for (int seg = 0; seg < VK_MAX_SEG; seg++)
        for (int com = 0; com < VK_MAX_COM; com++)
            if (vk_pixels_has(lit, seg, com))
                vk_append(chip->text, sizeof chip->text, "%s%d:%d", chip->text[0] ? " " : "", seg,
                          com);
    vk_ending_leave();
    return chip->text;
}

const char *vk_sv_text(int handle, vk_steps now)
{
    vk_instance *chip = enter_at(handle, now);
    vk_error error;
    if (!vk_glass_text(chip->model, chip->now, chip->text, &error))
        vk_simulation_refuse(chip, "%s", error.text);
    vk_ending_leave();
    return chip->text;
}

void vk_sv_expect_text(int handle, vk_steps now, const char *expected)
{
    vk_instance *chip = enter_at(handle, now);
    vk_error error;
    if (!vk_glass_expect_text(chip->model, chip->now, expected, &error))
        vk_simulation_refuse(chip, "%s", error.text);
    vk_ending_leave();
}

int vk_sv_violations(int handle, vk_steps now)
{
    vk_instance *chip = enter_at(handle, now);
    vk_contention_note(&chip->contention, chip->model, chip->now, chip->contention.fighting);
    uint64_t count = vk_model_violations(chip->model, chip->now);
    vk_ending_leave();
    return count < INT_MAX ? (int)count : INT_MAX;
}

void vk_sv_finish(int handle, vk_steps now)
{
    enter_at(handle, now)->ended = true;
    vk_ending_leave();
}

/* With a wrong CLK_HZ every time would be wrong. A testbench rounds its half periods to steps. */
static void check_rate(const vk_instance *chip, vk_steps edge, vk_time counted, vk_time real)
{
    double clocks = (double)(edge - 1), elapsed = (double)(real - chip->clock.first);
    if (fabs((double)(real - counted)) > clocks * (double)chip->ps_per_step + elapsed / 1000)
        vk_simulation_refuse(chip,
                             "CLK_HZ is %s, but in simulation time clk_i has run at %s so far",
                             vk_show(chip->clock.hz, VK_UNIT_HZ).text,
                             vk_show(clocks * 1e12 / fmax(elapsed, 1), VK_UNIT_HZ).text);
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

/* The time of a synchronous host's chip is the number of clocks, and the pins that an edge finds
 * have stood since the edge before. */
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
