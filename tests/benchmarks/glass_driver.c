/* The circuit of glass_netlist.c through vksim.h, from power-on to the verdict on two frames. */
#include "vksim.h"

#include <string.h>

int main(void)
{
    vksim *sim = vksim_open("vk2c24b", 0);
    uint8_t dots[122] = {0x80, 0x00};
    memset(dots + 2, 0xA5, 120);
    vksim_set(sim, "panel", "duty=16 bias=5 capacitance=50pF track=20k");
    vksim_set(sim, "out", "");
    vksim_delay_ms(sim, 2);
    vksim_i2c_init(sim, 400e3, 0.66);
    vksim_i2c_transfer(sim, 0x3D, (const uint8_t[]){0x82, 0x0C}, 2, NULL, 0);
    vksim_i2c_transfer(sim, 0x3D, dots, sizeof dots, NULL, 0);
    vksim_i2c_transfer(sim, 0x3D, (const uint8_t[]){0x84, 0x03}, 2, NULL, 0);
    vksim_delay_ms(sim, 25);
    int status = vksim_finish(sim);
    vksim_close(sim);
    return status;
}
