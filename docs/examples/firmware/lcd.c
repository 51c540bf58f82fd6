/* The driver as it ships. It has a bug that a slow CPU hides. */
#include "lcd.h"

enum { ID_COMMAND = 4, ID_WRITE = 5, FIRST_SEG = 19, POINT = 0x01 };
enum { SYS_EN = 0x01, LCD_ON = 0x03, BIAS_THIRD_4_COMS = 0x29 };

/* Bits 7 to 0 are the segments f g e d a b c and the point. */
static const unsigned char digits[] = {0xBE, 0x06, 0x7C, 0x5E, 0xC6, 0xDA, 0xFA, 0x0E, 0xFE, 0xDE};

static void send(unsigned value, int bits)
{
    while (bits--) {
        board_wr(false);
        board_data(value >> bits & 1);
        board_delay_us(4);
        board_wr(true);
        /* The bug: /WR stays high only for as long as the next pin write takes. A second
         * board_delay_us(4) belongs here. */
    }
}

static void select_chip(bool selected)
{
    board_cs(!selected);
    board_delay_us(1);
}

static void command(unsigned code)
{
    select_chip(true);
    send(ID_COMMAND, 3);
    send(code << 1, 9);
    select_chip(false);
}

static void write_digits(unsigned left, unsigned middle, unsigned right)
{
    select_chip(true);
    send(ID_WRITE, 3);
    send(FIRST_SEG, 6);
    send(left << 16 | middle << 8 | right, 24);
    select_chip(false);
}

void lcd_init(void)
{
    command(SYS_EN);
    command(BIAS_THIRD_4_COMS);
    write_digits(0, 0, 0);
    command(LCD_ON);
}

void lcd_show_tenths(unsigned tenths)
{
    write_digits(digits[tenths / 100 % 10], digits[tenths / 10 % 10] | POINT, digits[tenths % 10]);
}
