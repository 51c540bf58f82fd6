/* Prints ngspice's netlist of a VK2C24B's loaded dots, over two frames. */
#include "spice/circuit.h"

int main(void)
{
    static circuit c = {16,
                        5,
                        .step_seconds = 1.0 / 80 / 32,
                        .top = 3.3,
                        .com = {0.3 / 250e-6, 0.3 / 140e-6},
                        .seg = {0.3 / 250e-6, 0.3 / 140e-6},
                        .farads = 50e-12,
                        .track_ohms = 20e3,
                        .periods = 2};
    for (int seg = 12; seg <= 54; seg++) {
        c.has_seg[seg] = true;
        c.wired[seg] = 0xFFFF;
        c.lit[seg] = 0xA5A5;
    }
    write_netlist(stdout, &c, NULL);
    return 0;
}
