/* The traffic of busy_tb.sv through vksim.h: busy_driver FRAMES. */
#include "vksim.h"

#include <stdlib.h>
#include <string.h>

int main(int argc, char **argv)
{
    vksim *sim = vksim_open("vkl128", 0);
    vksim_delay_ms(sim, 1);
    vksim_i2c_init(sim, 400e3, 0.66);
    uint8_t bytes[20] = {0xEA, 0xBC, 0xC8, 0x00};
    long frames = argc > 1 ? strtol(argv[1], NULL, 10) : 0;
    for (long frame = 0; frame < frames; frame++) {
        size_t skipped = frame ? 3 : 0;
        memset(bytes + 4, frame % 2 ? 0x3C : 0xA5, 16);
        vksim_i2c_transfer(sim, 0x3E, bytes + skipped, sizeof bytes - skipped, NULL, 0);
    }
    int status = vksim_finish(sim);
    vksim_close(sim);
    return status;
}
