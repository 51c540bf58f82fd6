/* A bit-banged VK1024B driver, and what it needs from the board. */
#ifndef LCD_H
#define LCD_H

#include <stdbool.h>

void lcd_init(void);

/* Shows 125 as "12.5". */
void lcd_show_tenths(unsigned tenths);

/* GPIO writes on the microcontroller; on a PC, test_lcd.c points them at vksim. */
void board_cs(bool level);
void board_wr(bool level);
void board_data(bool level);
void board_delay_us(unsigned us);

#endif
