#include "qualify/habits.h"

#include <math.h>

enum {
    TURNS = 24, /* in a pattern: about one for each command that it lasts for */
    BYTE_CLOCKS = 9,
    CLOCKS_A_BIT = 6,            /* that a master loses to rounding and to its synchronisers */
    LONG_CLOCKS = 70000,         /* more than a counter of 16 bits holds */
    LONGEST_NS = 30000000,       /* under the 35 ms after which a low SCL is a stuck line */
    LONGEST_STRETCH_NS = 200000, /* under any time-out that a master may fairly have */
};

void vk_writer_open(vk_writer *writer, FILE *out, const vk_recipe *recipe, const vk_config *config)
{
    bool i2c = config->part->bus == VK_BUS_I2C;
    vk_limit pause = vk_config_limit(config, VK_T_CLK_MAX);
    int64_t clock = llround(ceil(1e9 / recipe->clock_hz));
    *writer = (vk_writer){out,
                          recipe,
                          {(uint64_t)recipe->seed},
                          i2c,
                          clock,
                          llround(1e9 / vk_config_limit(config, i2c ? VK_F_SCL : VK_F_CLK).max) +
                              CLOCKS_A_BIT * clock,
                          .longest_pause = pause.applies ? llround(pause.max / 2) : LONGEST_NS};
    vk_dice_mix(&writer->dice, (uint64_t)recipe->clock_hz);
    vk_dice_mix(&writer->dice, (uint64_t)llround(recipe->vdd * 1e3));
    vk_dice_mix(&writer->dice, recipe->theme);
}

static vk_label show(int64_t ns)
{
    return ns == 0     ? vk_label_of("0")
           : ns < 1000 ? vk_label_of("%lldns", (long long)ns)
                       : vk_label_of("%sus", vk_show_number((double)ns / 1e3, 3).text);
}

/* Any clock of a bit and a half; or of that of a master four times as slow. */
static int64_t any_clock(vk_writer *writer)
{
    int64_t most = vk_one_in(&writer->dice, 3) ? 6 * writer->bit : writer->bit * 3 / 2;
    return vk_between(&writer->dice, 1, most);
}

static int64_t a_few_clocks(vk_writer *writer)
{
    return vk_between(&writer->dice, 1, 6 * writer->clock);
}

static int64_t some_bytes(vk_writer *writer)
{
    int64_t bytes = vk_one_in(&writer->dice, 8) ? 20 : 3;
    return vk_between(&writer->dice, 1, bytes * BYTE_CLOCKS * writer->bit);
}

/* Of `pace` or `stall`: so many in eight are 0. Returns their mean. */
static int64_t write_delays(vk_writer *writer, int64_t zeros)
{
    int64_t sum = 0;
    for (int i = 0; i < TURNS; i++) {
        bool zero = vk_between(&writer->dice, 1, 8) <= zeros;
        int64_t kind = vk_between(&writer->dice, 1, 8);
        int64_t ns = zero        ? 0
                     : kind == 1 ? some_bytes(writer)
                     : kind == 2 ? a_few_clocks(writer)
                                 : any_clock(writer);
        ns = vk_earlier(ns, writer->longest_pause);
        fprintf(writer->out, " %s%s", ns && kind > 2 ? "last+" : "", show(ns).text);
        sum += ns;
    }
    return sum / TURNS;
}

static void write_pace(vk_writer *writer)
{
    bool eager = vk_may_try(writer, VK_BACK_TO_BACK), late = vk_may_try(writer, VK_LATE_COMMAND);
    int64_t kind = vk_between(&writer->dice, 1, 8), zeros = vk_between(&writer->dice, 0, 6);
    fputs("pace", writer->out);
    if (kind > 3 && late)
        writer->per_command += write_delays(writer, eager ? zeros : 0);
    else
        fputs(kind > 1 && eager ? " 0" : " off", writer->out);
    fputc('\n', writer->out);
}

static void write_stall(vk_writer *writer)
{
    bool stalls = vk_one_in(&writer->dice, 2);
    fputs(stalls ? "stall" : "stall off", writer->out);
    if (stalls)
        writer->per_command += write_delays(writer, vk_between(&writer->dice, 0, 6));
    fputc('\n', writer->out);
}

/* The count has no factor in common with a byte's nine clocks, so each turn comes before each. */
static void write_stretch(vk_writer *writer)
{
    enum { STRETCH_TURNS = 23 };
    char line[STRETCH_TURNS * sizeof(vk_label)] = "";
    int64_t rarity = vk_between(&writer->dice, 1, 5);
    for (int i = 0; i < STRETCH_TURNS; i++) {
        int64_t kind = vk_between(&writer->dice, 1, 40);
        int64_t ns = kind == 1   ? vk_between(&writer->dice, 1, LONGEST_STRETCH_NS)
                     : kind < 10 ? a_few_clocks(writer)
                                 : any_clock(writer);
        ns = vk_one_in(&writer->dice, rarity) ? ns : 0;
        vk_append(line, sizeof line, " %s", show(ns).text);
        writer->per_bit += ns / STRETCH_TURNS;
    }
    if (writer->recipe->stretches)
        fprintf(writer->out, "stretch%s\n", line);
}

static void write_words(vk_writer *writer)
{
    int64_t count = vk_between(&writer->dice, 1, 7);
    fputs("words", writer->out);
    for (; count > 0; count--)
        fprintf(writer->out, " %d",
                vk_may_try(writer, VK_EVERY_VALUE) ? (int)vk_between(&writer->dice, 1, 16) : 16);
    fputc('\n', writer->out);
}

void vk_write_habits(vk_writer *writer)
{
    writer->per_command = writer->per_bit = 0;
    write_pace(writer);
    if (vk_may_try(writer, VK_BACK_PRESSURE))
        write_stall(writer);
    if (writer->recipe->theme == VK_WITH_STRETCH)
        write_stretch(writer);
    if (!writer->i2c)
        write_words(writer);
}

void vk_write_flood(vk_writer *writer, int64_t commands)
{
    int64_t ns = vk_earlier(commands * BYTE_CLOCKS * writer->bit, LONGEST_NS);
    writer->per_command = 0;
    fprintf(writer->out, "pace %s\n", vk_may_try(writer, VK_BACK_TO_BACK) ? "0" : "off");
    if (!vk_may_try(writer, VK_BACK_PRESSURE))
        return;
    fprintf(writer->out, commands ? "stall %s 0*9999\n" : "stall off\n", show(ns).text);
    writer->spent += ns;
}

void vk_write_long_pause(vk_writer *writer)
{
    int64_t ns = vk_earlier(LONG_CLOCKS * writer->clock, writer->longest_pause);
    int before = (int)vk_between(&writer->dice, 1, 4);
    if (!vk_may_try(writer, VK_LATE_COMMAND))
        return;
    fprintf(writer->out, "pace last+0*%d last+%s last+0*999\n", before, show(ns).text);
    writer->spent += ns;
}

void vk_write_reset(vk_writer *writer)
{
    enum { PAST_THE_END = 9999 };
    int64_t bit =
        vk_one_in(&writer->dice, 3) ? PAST_THE_END : vk_between(&writer->dice, 0, 5 * BYTE_CLOCKS);
    int64_t after = any_clock(writer);
    fprintf(writer->out, "reset bit=%d after=%s", (int)bit, show(after).text);
    if (vk_one_in(&writer->dice, 8))
        fprintf(writer->out, " for=%s", show(any_clock(writer)).text);
    fputc('\n', writer->out);
}

void vk_write_rest(vk_writer *writer, bool at_length)
{
    int64_t ns = at_length                     ? vk_earlier(LONG_CLOCKS * writer->clock, LONGEST_NS)
                 : vk_one_in(&writer->dice, 2) ? a_few_clocks(writer) - 1
                                               : any_clock(writer);
    fprintf(writer->out, "wait %s\n", show(ns).text);
    writer->spent += ns;
}
