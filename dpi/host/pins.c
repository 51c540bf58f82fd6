/* A driver's pins and delays, in virtual time. */
#include "host/host.h"

#include <math.h>

static const struct {
    const char *name;
    vk_bus bus;
    vk_pins line;
} pins[] = {
    [VKSIM_CS_N] = {"VKSIM_CS_N", VK_BUS_3WIRE, VK_CS_N},
    [VKSIM_WR_N] = {"VKSIM_WR_N", VK_BUS_3WIRE, VK_WR_N},
    [VKSIM_DATA] = {"VKSIM_DATA", VK_BUS_3WIRE, VK_DATA},
    [VKSIM_SCL] = {"VKSIM_SCL", VK_BUS_I2C, VK_SCL},
    [VKSIM_SDA] = {"VKSIM_SDA", VK_BUS_I2C, VK_SDA},
    [VKSIM_RD_N] = {"VKSIM_RD_N", VK_BUS_3WIRE, VK_RD_N},
};

bool vk_host_ready_on(vksim *sim, vk_bus bus, const char *what)
{
    if (!vk_host_ready(sim, what))
        return false;
    const vk_part *part = sim->settings.config.part;
    return part->bus == bus ||
           vk_host_fail(sim, "%s is not for the %s, whose lines are %s", what, part->title,
                        part->bus == VK_BUS_I2C ? "SCL and SDA" : "/CS, /WR and DATA");
}

static bool has_pin(vksim *sim, const char *function, vksim_pin pin)
{
    if (!vk_host_exists(sim, function))
        return false;
    if ((size_t)pin >= VK_COUNT(pins))
        return vk_host_fail(sim, "%d is no vksim_pin", (int)pin);
    if (!vk_host_ready_on(sim, pins[pin].bus, pins[pin].name))
        return false;
    const vk_part *part = sim->settings.config.part;
    return pin != VKSIM_RD_N || part->has_rd ||
           vk_host_fail(sim, "VKSIM_RD_N is not for the %s, which has no /RD", part->title);
}

void vk_host_wait(vksim *sim, vk_time duration)
{
    if (duration > VK_TIME_MAX - sim->now) {
        vk_host_fail(sim, "virtual time has passed 40 days");
        return;
    }
    sim->now += duration;
    while (sim->answer.wake <= sim->now)
        vk_host_tell(sim, sim->answer.wake);
}

void vk_host_drive(vksim *sim, vk_pins line, bool level)
{
    vk_pins changed = level ? sim->pins | line : sim->pins & ~line;
    if (changed == sim->pins)
        return;
    sim->pins = changed;
    vk_host_tell(sim, sim->now);
}

void vksim_pin_write(vksim *sim, vksim_pin pin, bool level)
{
    if (!has_pin(sim, __func__, pin))
        return;
    vk_host_wait(sim, sim->settings.pin_write);
    vk_host_drive(sim, pins[pin].line, level);
}

void vksim_pin_mode(vksim *sim, vksim_pin pin, vksim_mode mode)
{
    if (!has_pin(sim, __func__, pin))
        return;
    if ((unsigned)mode > VKSIM_INPUT) {
        vk_host_fail(sim, "%d is no vksim_mode", (int)mode);
        return;
    }
    vk_pins line = pins[pin].line;
    vk_host_wait(sim, sim->settings.pin_write);
    sim->push_pull = (sim->push_pull & ~line) | (mode == VKSIM_PUSH_PULL ? line : 0);
    sim->inputs = (sim->inputs & ~line) | (mode == VKSIM_INPUT ? line : 0);
    vk_host_tell(sim, sim->now);
}

/* High after a mistake, so that a driver which waits for a line comes back. */
bool vksim_pin_read(vksim *sim, vksim_pin pin)
{
    if (!has_pin(sim, __func__, pin))
        return true;
    if (sim->read_at == sim->now && (sim->read & pins[pin].line))
        vk_host_wait(sim, sim->settings.pin_write > VK_NS(1) ? sim->settings.pin_write : VK_NS(1));
    sim->read = (sim->read_at == sim->now ? sim->read : 0) | pins[pin].line;
    sim->read_at = sim->now;
    return sim->answer.seen & pins[pin].line;
}

static void delay(vksim *sim, const char *function, double ns)
{
    if (!vk_host_ready(sim, function))
        return;
    if (ns >= 0)
        vk_host_wait(sim, llround(fmin(ns * 1000, 2.0 * (double)VK_TIME_MAX)));
    else
        vk_host_fail(sim, "a delay must be 0 or more");
}

void vksim_delay_ns(vksim *sim, double ns)
{
    delay(sim, __func__, ns);
}

void vksim_delay_us(vksim *sim, double us)
{
    delay(sim, __func__, us * 1e3);
}

void vksim_delay_ms(vksim *sim, double ms)
{
    delay(sim, __func__, ms * 1e6);
}

double vksim_now_ns(const vksim *sim)
{
    return vk_host_exists(sim, __func__) ? (double)sim->now / 1000 : 0;
}

void vksim_power(vksim *sim, bool on)
{
    if (!vk_host_ready(sim, __func__))
        return;
    vk_model_power(sim->model, sim->now, on);
    vk_host_tell(sim, sim->now);
}

void vksim_refuse(vksim *sim, int byte)
{
    vk_error error;
    if (vk_host_ready(sim, __func__) && !vk_model_refuse(sim->model, sim->now, byte, &error))
        vk_host_fail(sim, "%s: %s", __func__, error.text);
}
