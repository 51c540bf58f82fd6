/* A microcontroller's I2C and SPI peripherals, as pin changes. */
#include "host/host.h"

#include <math.h>

enum { MAX_ADDRESS = 0x7F, SPI_CPOL = 2, SPI_CPHA = 1 };

/* Rounded up, so that a bus set to its limit is not over it. */
static bool read_period(vksim *sim, const char *function, double hz, vk_time *period)
{
    if (!(hz >= 100 && hz <= 1e9))
        return vk_host_fail(sim, "%s: the rate is in Hz, from 100 to 1e9", function);
    *period = (vk_time)ceil(1e12 / hz);
    return true;
}

void vksim_i2c_init(vksim *sim, double hz, double low_share)
{
    vk_time period = 0;
    if (!vk_host_ready_on(sim, VK_BUS_I2C, __func__) || !read_period(sim, __func__, hz, &period))
        return;
    if (!(low_share >= 0.1 && low_share <= 0.9)) {
        vk_host_fail(sim, "%s: SCL's low share of a period is from 0.1 to 0.9", __func__);
        return;
    }
    sim->i2c.low = llround((double)period * low_share);
    sim->i2c.high = period - sim->i2c.low;
}

/* From SCL's fall to the end of its next high time, which counts from when the line is high. */
static void clock_high(vksim *sim, bool sda)
{
    vk_host_wait(sim, sim->i2c.low / 4);
    vk_host_drive(sim, VK_SDA, sda);
    vk_host_wait(sim, sim->i2c.low - sim->i2c.low / 4);
    vk_host_drive(sim, VK_SCL, true);
    while (!(sim->answer.seen & VK_SCL) && sim->answer.wake != VK_NEVER && !sim->failed)
        vk_host_wait(sim, sim->answer.wake - sim->now);
    vk_host_wait(sim, sim->i2c.high);
}

static void start(vksim *sim)
{
    vk_host_drive(sim, VK_SDA, false);
    vk_host_wait(sim, sim->i2c.high);
    vk_host_drive(sim, VK_SCL, false);
}

/* Sends a byte and its ACK bit, and returns the nine bits that were on SDA. */
static unsigned exchange(vksim *sim, unsigned byte, bool nack)
{
    unsigned sent = byte << 1 | nack, seen = 0;
    for (int bit = 8; bit >= 0; bit--) {
        clock_high(sim, sent >> bit & 1);
        seen = seen << 1 | ((sim->answer.seen & VK_SDA) != 0);
        vk_host_drive(sim, VK_SCL, false);
    }
    return seen;
}

static bool send(vksim *sim, unsigned byte)
{
    return !(exchange(sim, byte, true) & 1);
}

static bool write_then_read(vksim *sim, unsigned address, const uint8_t *out, size_t out_size,
                            uint8_t *in, size_t in_size)
{
    if (out_size || !in_size) {
        if (!send(sim, address << 1))
            return false;
        for (size_t i = 0; i < out_size; i++)
            if (!send(sim, out[i]))
                return false;
        if (!in_size)
            return true;
        clock_high(sim, true);
        start(sim);
    }
    if (!send(sim, address << 1 | 1))
        return false;
    for (size_t i = 0; i < in_size; i++)
        in[i] = (uint8_t)(exchange(sim, 0xFF, i + 1 == in_size) >> 1);
    return true;
}

bool vksim_i2c_transfer(vksim *sim, unsigned address, const uint8_t *out, size_t out_size,
                        uint8_t *in, size_t in_size)
{
    if (!vk_host_ready_on(sim, VK_BUS_I2C, __func__))
        return false;
    if (!sim->i2c.low)
        return vk_host_fail(sim, "%s needs vksim_i2c_init first", __func__);
    if (address > MAX_ADDRESS)
        return vk_host_fail(sim, "%s: 0x%X is no 7-bit address: leave the R/W bit out", __func__,
                            address);
    if ((out_size && !out) || (in_size && !in))
        return vk_host_fail(sim, "%s got a null pointer", __func__);
    vk_host_wait(sim, sim->i2c.low); /* the bus must have been free for this long */
    start(sim);
    bool acked = write_then_read(sim, address, out, out_size, in, in_size);
    clock_high(sim, false);
    vk_host_drive(sim, VK_SDA, true);
    while (!(sim->answer.seen & VK_SDA) && sim->answer.wake != VK_NEVER && !sim->failed)
        vk_host_wait(sim, sim->answer.wake - sim->now);
    return acked && !sim->failed;
}

void vksim_spi_init(vksim *sim, double hz, unsigned mode, bool lsb_first)
{
    vk_time period = 0;
    if (!vk_host_ready_on(sim, VK_BUS_3WIRE, __func__) || !read_period(sim, __func__, hz, &period))
        return;
    if (mode > (SPI_CPOL | SPI_CPHA)) {
        vk_host_fail(sim, "%s: the mode is 0 to 3, not %u", __func__, mode);
        return;
    }
    sim->spi.half = (period + 1) / 2;
    sim->spi.idles_high = mode & SPI_CPOL;
    sim->spi.shifts_first = mode & SPI_CPHA;
    sim->spi.lsb_first = lsb_first;
    vk_host_drive(sim, VK_WR_N, sim->spi.idles_high);
    vk_host_wait(sim, sim->spi.half);
}

/* Half a period lies before the first edge of SCK, and after the last. */
void vksim_spi_write(vksim *sim, const uint8_t *data, size_t bits)
{
    if (!vk_host_ready_on(sim, VK_BUS_3WIRE, __func__))
        return;
    if (!sim->spi.half || (bits && !data)) {
        vk_host_fail(sim, "%s %s", __func__,
                     sim->spi.half ? "got a null pointer" : "needs vksim_spi_init first");
        return;
    }
    for (size_t i = 0; i < bits; i++) {
        bool bit = data[i / 8] >> (sim->spi.lsb_first ? i % 8 : 7 - i % 8) & 1;
        if (!sim->spi.shifts_first)
            vk_host_drive(sim, VK_DATA, bit);
        vk_host_wait(sim, sim->spi.half);
        vk_host_drive(sim, VK_WR_N, !sim->spi.idles_high);
        vk_host_drive(sim, VK_DATA, bit);
        vk_host_wait(sim, sim->spi.half);
        vk_host_drive(sim, VK_WR_N, sim->spi.idles_high);
    }
    vk_host_wait(sim, sim->spi.half);
}
