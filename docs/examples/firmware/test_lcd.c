/* Runs the driver on a PC:
 *
 *   cc test_lcd.c lcd.c $(pkg-config --cflags --libs vksim) -o test_lcd
 *   ./test_lcd 4000      pin writes of 4000 ns, as on a slow CPU: passes
 *   ./test_lcd 125       a fast CPU: fails, and the report says why */
#include "lcd.h"

#include <stdlib.h>
#include <vksim.h>

static vksim *chip;

void board_cs(bool level)
{
    vksim_pin_write(chip, VKSIM_CS_N, level);
}

void board_wr(bool level)
{
    vksim_pin_write(chip, VKSIM_WR_N, level);
}

void board_data(bool level)
{
    vksim_pin_write(chip, VKSIM_DATA, level);
}

void board_delay_us(unsigned us)
{
    vksim_delay_us(chip, us);
}

static void show_a_temperature(vksim *sim, void *context)
{
    (void)context;
    chip = sim;
    vksim_delay_ms(sim, 2);
    lcd_init();
    lcd_show_tenths(125);
    vksim_expect_text(sim, "12.5");
}

int main(int argc, char **argv)
{
    vksim *sim = vksim_open("vk1024b", argc > 1 ? strtod(argv[1], NULL) : 125);
    vksim_set(sim, "panel", "glass.panel");
    show_a_temperature(sim, NULL);
    vksim_min_pin_write_ns(sim, show_a_temperature, NULL);
    int status = vksim_finish(sim);
    vksim_close(sim);
    return status;
}
