/* The scoreboard on pins that no master of the tests makes, without a simulator. */
#include "support/support.h"

#include "bench/scoreboard.h"

static vk_scoreboard board;
static vk_vector vector;
static const vk_step step = {.line = 7};
static int64_t edges;
static vk_pins host;
static unsigned others;

static void clock_once(bool takes)
{
    edges++;
    vk_scoreboard_clock(&board, VK_US(edges), edges, host | others | host << VK_OUT_SEEN_SHIFT,
                        takes);
}

/* A digit for each clock: the lines as in vk_pins. */
static void drive(const char *levels)
{
    for (; *levels; levels++) {
        host = (vk_pins)(*levels - '0');
        vk_scoreboard_pins(&board, VK_US(edges), host);
        clock_once(false);
    }
}

static void begin(const char *part)
{
    vk_error error;
    vk_config_init(&vector.config, vk_part_find(part, &error), "lcd");
    vector.design.host = vector.config.part->bus == VK_BUS_I2C ? VK_HOST_I2C : VK_HOST_3WIRE;
    vk_scoreboard_open(&board, &vector);
    board.in_reset = false;
    board.accepts = true;
    others = 0;
    drive("33");
}

static void give(unsigned select, unsigned data, bool flag)
{
    *vk_command_at(&board.commands, board.commands.offered++) =
        (vk_command){&step, 1, .data = (uint16_t)data, .select = (uint8_t)select, .flag = flag};
    clock_once(true);
}

/* Nine clocks on I2C. */
static void clock_out(unsigned bits)
{
    for (int bit = 8; bit >= 0; bit--)
        drive(bits >> bit & 1 ? "232" : "010");
}

static void start(void)
{
    begin("vkl128");
    give(VK_OP_START, 0, false);
    drive("10");
}

static void respond(unsigned outputs)
{
    others = VK_OUT_RESPONSE | outputs;
    clock_once(false);
    others = 0;
}

static void assert_fails(const char *text)
{
    cr_assert_str_eq(board.message, text);
    cr_assert(board.failed);
}

Test(scoreboard, sda_that_moves_with_scl_is_data)
{
    start();
    give(VK_OP_WRITE, 0x40, false);
    drive("123010101010101232");
    cr_assert_not(board.failed);
    cr_assert_eq(board.commands.sent, 2);
}

Test(scoreboard, finds_conditions_and_clocks_that_nobody_asked_for)
{
    begin("vkl128");
    drive("1");
    assert_fails("the bus carried a START before the first command.");

    start();
    drive("010");
    assert_fails("the bus carried a bit that was not asked for, after a command of line 7.");

    start();
    give(VK_OP_WRITE, 0, false);
    drive("10101013");
    assert_fails(
        "line 7 writes 00, and the bus carried a STOP in its clock 4. That is byte 1 of the line.");

    start();
    give(VK_OP_STOP, 0, false);
    drive("132");
    assert_fails("the bus carried a clock outside a transfer that was not asked for, after a "
                 "command of line 7.");
}

Test(scoreboard, a_reset_may_be_followed_by_a_bus_clear)
{
    begin("vkl128");
    drive("2323232013");
    cr_assert_not(board.failed);
}

Test(scoreboard, a_read_leaves_sda_to_the_chip)
{
    start();
    give(VK_OP_READ, 0, true);
    clock_out(0xEF << 1 | 1);
    assert_fails("line 7 reads a byte, and the bus carried bits of the master's own, EF, over the "
                 "chip's. That is byte 1 of the line.");
}

Test(scoreboard, a_response_is_held_to_the_bus_whichever_comes_first)
{
    for (int early = 0; early <= 1; early++) {
        start();
        give(VK_OP_READ, 0, true);
        if (early)
            respond(0xFE << VK_OUT_BYTE_SHIFT);
        clock_out(0x1FF);
        if (!early)
            respond(0xFE << VK_OUT_BYTE_SHIFT);
        assert_fails("line 7 reads a byte: the bus carried FF, and rsp_data_o was FE. That is byte "
                     "1 of the line.");
    }
}

Test(scoreboard, finds_an_extra_response_a_lost_one_and_one_that_does_not_wait)
{
    start();
    respond(0);
    assert_fails("rsp_valid_o is high, and no WRITE or READ is waiting for a response.");

    start();
    give(VK_OP_WRITE, 0xFF, false);
    clock_out(0x1FF);
    vk_scoreboard_give_up(&board);
    assert_fails("line 7 writes FF, and the bus carried it, but no response came.");

    start();
    give(VK_OP_WRITE, 0xFF, false);
    clock_out(0x1FF);
    board.accepts = false;
    respond(VK_OUT_NACK);
    clock_once(false);
    assert_fails("line 7 writes FF, and its response went away before rsp_ready_i took it.");
}

Test(scoreboard, a_command_that_a_ready_master_sits_on_is_lost)
{
    start();
    others = VK_OUT_READY;
    give(VK_OP_STOP, 0, false);
    vk_scoreboard_give_up(&board);
    assert_fails("line 7 asks for a STOP, and the master took that, but never carried it out.");
}

Test(scoreboard, idle_may_lag_by_four_clocks_and_no_more)
{
    begin("vkl128");
    others = VK_OUT_IDLE;
    give(VK_OP_START, 0, false);
    drive("3333");
    cr_assert_not(board.failed);
    drive("3");
    assert_fails("line 7 asks for a START, and idle_o is high before that is done.");

    start();
    drive("0000");
    others = VK_OUT_IDLE;
    drive("0");
    assert_fails("idle_o is high while the bus is not at rest, after a command of line 7.");
}

Test(scoreboard, what_the_vector_disturbed_is_said_and_does_not_fail)
{
    start();
    board.disturbed = true;
    drive("13");
    cr_assert(*board.message && !board.failed);
    vk_scoreboard_rest(&board);
    drive("1");
    cr_assert(board.failed);
}

Test(scoreboard, a_frame_has_its_bits_and_no_more)
{
    begin("vk1024b");
    give(1, 2, true);
    drive("246023");
    cr_assert_not(board.failed);
    give(0, 0, true);
    drive("20202");
    assert_fails("line 7 sends 0, and the bus carried one more bit. That is word 1 of the line.");
}

/* The part's t_CLK_low is 3.34 µs, and a clock here 1 µs. */
Test(scoreboard, a_reset_may_let_a_whole_bit_through_but_not_cut_one_short)
{
    for (int whole = 0; whole <= 1; whole++) {
        begin("vk1024b");
        give(3, 0, true);
        drive(whole ? "20000" : "2000");
        vk_scoreboard_reset(&board, 9);
        drive("23");
        cr_assert_str_eq(board.message,
                         whole ? ""
                               : "the reset of line 9 raises /WR before /CS, which can clock in a "
                                 "bit. Raise /CS first, and /WR a clock later.");
    }
}
