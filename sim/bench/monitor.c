#include "bench/monitor.h"

#include "parts/situations.h"

#include <stdarg.h>

enum { BYTE_BITS = 8, BYTE_CLOCKS = 9 };

static vk_label show_bits(unsigned value, unsigned count)
{
    vk_label bits = {""};
    for (unsigned i = 0; i < count; i++)
        bits.text[i] = value >> (count - 1 - i) & 1 ? '1' : '0';
    return bits;
}

vk_label vk_say_command(const vk_command *command, bool i2c)
{
    unsigned line = command->step->line;
    if (!i2c)
        return vk_label_of("line %u sends %s", line,
                           show_bits(command->data, command->select + 1U).text);
    if (command->select == VK_OP_WRITE)
        return vk_label_of("line %u writes %02X", line, command->data);
    return vk_label_of("line %u %s", line,
                       command->select == VK_OP_READ    ? "reads a byte"
                       : command->select == VK_OP_START ? "asks for a START"
                                                        : "asks for a STOP");
}

static vk_command *due(const vk_monitor *monitor)
{
    return vk_command_due(monitor->commands);
}

static bool is_due(const vk_monitor *monitor, unsigned op)
{
    return due(monitor) && due(monitor)->select == op;
}

static void begin_last_bit(vk_monitor *monitor)
{
    monitor->commands->ending = monitor->commands->sent + 1;
}

void vk_monitor_catch_up(vk_monitor *monitor)
{
    vk_commands_under_way *commands = monitor->commands;
    for (const vk_command *next; (next = due(monitor)) && (next->stray || monitor->lost);) {
        monitor->after_stray |= next->stray;
        monitor->may_clear |= next->stray;
        commands->ending = ++commands->sent;
    }
}

static void complete(vk_monitor *monitor)
{
    monitor->commands->ending = ++monitor->commands->sent;
    vk_monitor_catch_up(monitor);
}

/* What the bus carried in place of the command that is due. */
static VK_PRINTF(2, 3) void mismatch(vk_monitor *monitor, const char *format, ...)
{
    char carried[VK_MISMATCH_MAX / 2];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(carried, sizeof carried, format, arguments);
    va_end(arguments);
    vk_commands_under_way *commands = monitor->commands;
    const vk_command *command = due(monitor);
    char *text = monitor->mismatch;
    if (!command && commands->sent == 0)
        vk_print(text, VK_MISMATCH_MAX, "the bus carried %s before the first command.", carried);
    else if (!command)
        vk_print(text, VK_MISMATCH_MAX,
                 "the bus carried %s that was not asked for, after a command of line %u.", carried,
                 vk_command_at(commands, commands->sent - 1)->step->line);
    else
        vk_print(text, VK_MISMATCH_MAX, "%s, and the bus carried %s.",
                 vk_say_command(command, monitor->i2c).text, carried);
    if (command && (!monitor->i2c || command->select >= VK_OP_WRITE))
        vk_append(text, VK_MISMATCH_MAX, " That is %s.",
                  !monitor->i2c     ? vk_label_of("word %u of the line", command->number).text
                  : command->number ? vk_label_of("byte %u of the line", command->number).text
                                    : "the address");
    monitor->lost = true;
    vk_monitor_catch_up(monitor);
}

/* I2C */

static void end_ninth_clock(vk_monitor *monitor)
{
    vk_command *command = monitor->sampling;
    if (!command)
        return;
    command->sda_levels[0] = monitor->sda_levels[0];
    command->sda_levels[1] = monitor->sda_levels[1];
    monitor->sampled = command;
    monitor->sampling = NULL;
    monitor->bits = 0;
}

static void judge_byte(vk_monitor *monitor)
{
    vk_command *command = due(monitor);
    unsigned byte = monitor->value >> 1 & 0xFF;
    bool released = monitor->value & 1, reads = command->select == VK_OP_READ;
    if (!reads && byte != command->data)
        mismatch(monitor, "%02X", byte);
    else if (!reads && !released)
        mismatch(monitor, "an ACK of the master's own");
    else if (reads && byte != 0xFF)
        mismatch(monitor, "bits of the master's own, %02X, over the chip's", byte);
    else if (reads && released != command->flag)
        mismatch(monitor, "%s, where cmd_nack_i was %d", released ? "a NACK" : "an ACK",
                 command->flag);
    if (monitor->lost)
        return;
    monitor->sampling = command;
    monitor->after_stray = false;
    complete(monitor);
}

static void on_scl_rise(vk_monitor *monitor)
{
    if (!monitor->open)
        return;
    if (monitor->bits++ == 0)
        monitor->sda_levels[0] = monitor->sda_levels[1] = 0;
    monitor->value = monitor->value << 1 | !!(monitor->pins & VK_SDA);
    if (is_due(monitor, VK_OP_STOP))
        begin_last_bit(monitor);
    if (monitor->bits == BYTE_CLOCKS)
        judge_byte(monitor);
}

/* Only its fall shows that a clock was a bit, and not that of a STOP or a repeated START. */
static void on_scl_fall(vk_monitor *monitor)
{
    end_ninth_clock(monitor);
    if (!monitor->open && !monitor->may_clear)
        mismatch(monitor, "a clock outside a transfer");

    else if (monitor->bits && !is_due(monitor, VK_OP_WRITE) && !is_due(monitor, VK_OP_READ))
        mismatch(monitor, "a bit");
    else if (monitor->bits == BYTE_BITS)
        begin_last_bit(monitor);
}

static void on_condition(vk_monitor *monitor, bool start)
{
    const char *name = start ? "START" : "STOP";
    end_ninth_clock(monitor);
    if (!start && !monitor->open && monitor->may_clear)
        return;
    if (monitor->bits > 1) {
        mismatch(monitor, "a %s in its clock %u", name, monitor->bits);
    } else if (!is_due(monitor, start ? VK_OP_START : VK_OP_STOP)) {
        mismatch(monitor, "a %s", name);
    } else {
        monitor->starting = start ? due(monitor)->step : NULL;
        monitor->open = start;
        monitor->may_clear = false;
        monitor->bits = 0;
        complete(monitor);
    }
}

static void report_haste(vk_monitor *monitor)
{
    vk_commands_under_way *commands = monitor->commands;
    const vk_command *command = monitor->sampling ? monitor->sampling : due(monitor);
    vk_print(
        monitor->mismatch, VK_MISMATCH_MAX,
        "%s, and the master went on while another device still held SCL low.",
        vk_say_command(command ? command : vk_command_at(commands, commands->sent - 1), true).text);
    monitor->lost = true;
    vk_monitor_catch_up(monitor);
}

/* SDA that moves together with SCL is data. */
static void follow_i2c(vk_monitor *monitor, vk_pins before, bool held)
{
    vk_pins pins = monitor->pins;
    if (before & VK_SCL && held && monitor->open)
        report_haste(monitor);
    else if (before & ~pins & VK_SCL)
        on_scl_fall(monitor);
    else if (~before & pins & VK_SCL)
        on_scl_rise(monitor);
    else if (pins & VK_SCL)
        on_condition(monitor, !(pins & VK_SDA));
}

void vk_monitor_sample(vk_monitor *monitor, vk_pins seen)
{
    if (monitor->pins & seen & VK_SCL && monitor->bits)
        monitor->sda_levels[!!(seen & VK_SDA)] |= (uint16_t)(1U << BYTE_CLOCKS >> monitor->bits);
}

bool vk_monitor_is_chips_turn(const vk_monitor *monitor)
{
    return is_due(monitor, monitor->bits == BYTE_BITS ? VK_OP_WRITE : VK_OP_READ);
}

/* Three wires */

static void on_bit(vk_monitor *monitor)
{
    const vk_command *word = due(monitor);
    monitor->shortest_low = vk_earlier(monitor->shortest_low, monitor->moved_at - monitor->fell_at);
    if (!word || monitor->bits > word->select) {
        mismatch(monitor, "one more bit");
        return;
    }
    monitor->value = monitor->value << 1 | !!(monitor->pins & VK_DATA);
    if (++monitor->bits <= word->select)
        return;
    if ((monitor->value ^ word->data) & ((1U << monitor->bits) - 1)) {
        mismatch(monitor, "%s", show_bits(monitor->value, monitor->bits).text);
        return;
    }
    monitor->lengths[word->select]++;
    monitor->long_frames += ++monitor->words == VK_LONG_TRANSFER_SIZE + 1;
    if (word->flag)
        return;
    monitor->bits = 0;
    complete(monitor);
}

static void on_cs_rise(vk_monitor *monitor)
{
    const vk_command *word = due(monitor);
    if (!word || monitor->bits <= word->select) {
        mismatch(monitor, "a rise of /CS%s",
                 word ? vk_label_of(" after %u of those bits", monitor->bits).text : "");
        return;
    }
    monitor->open = false;
    monitor->bits = 0;
    complete(monitor);
}

/* An edge of /WR together with one of /CS is inside the frame. */
static void follow_wires(vk_monitor *monitor, vk_pins before)
{
    vk_pins fell = before & ~monitor->pins, rose = ~before & monitor->pins;
    if (fell & VK_CS_N) {
        monitor->open = true;
        monitor->words = 0;
        if (!due(monitor))
            mismatch(monitor, "a fall of /CS");
    }
    if (!monitor->open || monitor->lost)
        return;
    if (fell & VK_WR_N && due(monitor) && monitor->bits == due(monitor)->select)
        begin_last_bit(monitor);
    if (rose & VK_WR_N)
        on_bit(monitor);
    if (rose & VK_CS_N && !monitor->lost)
        on_cs_rise(monitor);
}

/* Both buses */

static vk_pins move(vk_monitor *monitor, vk_edge edge)
{
    vk_pins before = monitor->pins;
    monitor->pins = edge.pins;
    monitor->moved_at = edge.at;
    if (before & ~edge.pins & (monitor->i2c ? VK_SCL : VK_WR_N)) {
        monitor->falls += monitor->i2c || !(edge.pins & VK_CS_N);
        monitor->fell_at = edge.at;
    }
    return before;
}

void vk_monitor_edge(vk_monitor *monitor, vk_edge edge, bool held)
{
    vk_pins before = move(monitor, edge);
    if (monitor->lost)
        return;
    if (monitor->i2c)
        follow_i2c(monitor, before, held);
    else
        follow_wires(monitor, before);
}

/* A bit that had had its whole low time was on its way as the reset came. */
void vk_monitor_reset_edge(vk_monitor *monitor, vk_edge edge)
{
    vk_pins before = move(monitor, edge);
    bool latches = !monitor->i2c && !(before & (VK_CS_N | VK_WR_N)) && edge.pins & VK_WR_N;
    if (latches && (edge.pins & VK_CS_N || edge.at - monitor->fell_at < monitor->shortest_low))
        vk_print(monitor->mismatch, VK_MISMATCH_MAX,
                 "raises /WR %s /CS, which can clock in a bit. Raise /CS first, and /WR a "
                 "clock later.",
                 edge.pins & VK_CS_N ? "together with" : "before");
}

void vk_monitor_begin_anew(vk_monitor *monitor)
{
    vk_commands_under_way *commands = monitor->commands;
    commands->sent = commands->ending = commands->taken;
    monitor->open = monitor->lost = monitor->after_stray = false;
    monitor->may_clear = true;
    monitor->bits = 0;
    monitor->sampling = NULL;
}
