/* Pins that drive, release or only listen, and a chip that is asked to refuse a byte. */
#include "support/testbenches.h"
#include "vksim.h"

static vksim *open_chip(const char *part)
{
    vksim *sim = vksim_open(part, 0);
    vksim_set(sim, "out", scratch("out"));
    vksim_set(sim, "quiet", "yes");
    vksim_set(sim, "powered", "yes");
    return sim;
}

static void step(vksim *sim, vksim_pin pin, bool level, double us)
{
    vksim_pin_write(sim, pin, level);
    vksim_delay_us(sim, us);
}

/* The VKL128's address, with SDA push-pull but for the ACK. Returns whether that was seen. */
static bool address(vksim *sim, vksim_mode for_the_ack)
{
    vksim_pin_mode(sim, VKSIM_SCL, VKSIM_PUSH_PULL);
    vksim_pin_mode(sim, VKSIM_SDA, VKSIM_PUSH_PULL);
    vksim_delay_us(sim, 5);
    step(sim, VKSIM_SDA, 0, 2);
    for (int bit = 8; bit >= 0; bit--) {
        step(sim, VKSIM_SCL, 0, 0.5);
        if (bit == 0)
            vksim_pin_mode(sim, VKSIM_SDA, for_the_ack);
        step(sim, VKSIM_SDA, 0xF9 >> bit & 1, 1.5);
        step(sim, VKSIM_SCL, 1, 2);
    }
    bool acked = !vksim_pin_read(sim, VKSIM_SDA);
    step(sim, VKSIM_SCL, 0, 0.5);
    vksim_pin_write(sim, VKSIM_SDA, 0);
    vksim_pin_mode(sim, VKSIM_SDA, VKSIM_PUSH_PULL);
    vksim_delay_us(sim, 1.5);
    step(sim, VKSIM_SCL, 1, 2);
    step(sim, VKSIM_SDA, 1, 2);
    return acked;
}

Test(pin_modes, sda_may_be_push_pull_but_not_through_the_ack)
{
    for (vksim_mode mode = VKSIM_OPEN_DRAIN; mode <= VKSIM_INPUT; mode++) {
        vksim *sim = open_chip("vkl128");
        cr_assert(address(sim, mode));
        cr_assert_eq(vksim_finish(sim), mode == VKSIM_PUSH_PULL ? VKSIM_FAIL : VKSIM_PASS);
        vksim_close(sim);
        json_t *finding = finding_of(chip_in("out", 0), "contention");
        cr_assert_eq(finding != NULL, mode == VKSIM_PUSH_PULL);
        /* The ninth fall of SCL, and t_AA. */
        cr_assert(!finding || number_at(finding, "at_ns") == 7000 + 8 * 4000 + 900);
    }
}

Test(pin_modes, an_input_leaves_the_line_to_its_pull_up)
{
    vksim *sim = open_chip("vk1024b");
    step(sim, VKSIM_DATA, 0, 1);
    cr_assert_not(vksim_pin_read(sim, VKSIM_DATA));
    vksim_pin_mode(sim, VKSIM_DATA, VKSIM_INPUT);
    cr_assert(vksim_pin_read(sim, VKSIM_DATA));
    vksim_pin_write(sim, VKSIM_RD_N, 0);
    assert_contains(vksim_error(sim), "VKSIM_RD_N is not for the VK1024B, which has no /RD");
    vksim_close(sim);
}

static void send(vksim *sim, const char *bits)
{
    vksim_delay_us(sim, 4);
    step(sim, VKSIM_CS_N, 0, 4);
    for (; *bits; bits++) {
        vksim_pin_write(sim, VKSIM_WR_N, 0);
        step(sim, VKSIM_DATA, *bits == '1', 4);
        step(sim, VKSIM_WR_N, 1, 4);
    }
}

Test(pin_modes, data_must_let_go_for_a_read)
{
    for (vksim_mode mode = VKSIM_OPEN_DRAIN; mode <= VKSIM_INPUT; mode++) {
        vksim *sim = open_chip("ht1621");
        char back[5] = "";
        send(sim, "101"
                  "000011"
                  "0101");
        vksim_pin_write(sim, VKSIM_CS_N, 1);
        send(sim, "110"
                  "000011");
        vksim_pin_mode(sim, VKSIM_DATA, mode);
        for (int i = 0; i < 4; i++) {
            step(sim, VKSIM_RD_N, 0, 7);
            back[i] = "01"[vksim_pin_read(sim, VKSIM_DATA)];
            step(sim, VKSIM_RD_N, 1, 7);
        }
        step(sim, VKSIM_CS_N, 1, 4);
        cr_assert_eq(vksim_finish(sim), mode == VKSIM_PUSH_PULL ? VKSIM_FAIL : VKSIM_PASS);
        vksim_close(sim);
        cr_assert(mode == VKSIM_PUSH_PULL ? finding_of(chip_in("out", 0), "contention") != NULL
                                          : strcmp(back, "0101") == 0);
    }
}

static double count_of(const char *id)
{
    json_t *list = json_object_get(read_json(scratch("out/report.json")), "coverage");
    for (size_t i = 0; i < json_array_size(list); i++)
        if (strcmp(string_at(json_array_get(list, i), "id"), id) == 0)
            return number_at(json_array_get(list, i), "count");
    return -1;
}

Test(refusal, loses_that_byte_once_and_is_no_failure)
{
    static const uint8_t clear[17] = {0}, on[] = {0xC8}, data[] = {0x00, 0xFF, 0xFF};
    uint8_t back[2];
    vksim *sim = open_chip("vkl128");
    vksim_i2c_init(sim, 100e3, 0.5);
    cr_assert(vksim_i2c_transfer(sim, 0x3E, clear, sizeof clear, NULL, 0));
    vksim_refuse(sim, 3);
    cr_assert(vksim_i2c_transfer(sim, 0x3E, on, sizeof on, NULL, 0));
    cr_assert_not(vksim_i2c_transfer(sim, 0x3E, data, sizeof data, NULL, 0));
    vksim_refuse(sim, 0);
    cr_assert_not(vksim_i2c_transfer(sim, 0x3E, data, 1, back, sizeof back));
    vksim_refuse(sim, 0);
    vksim_refuse(sim, -1);
    cr_assert(vksim_i2c_transfer(sim, 0x3E, data, 1, back, sizeof back));
    cr_assert(back[0] == 0xFF && back[1] == 0x00);
    cr_assert_eq(vksim_finish(sim), VKSIM_PASS);
    vksim_close(sim);

    cr_assert_eq(count_of("data-nack"), 1);
    cr_assert_eq(count_of("address-nack"), 1);
    cr_assert_eq(count_of("read"), 1);
    cr_assert_eq(count_of("repeated-start"), 1);
    cr_assert_eq(count_of("long-transfer"), 0);
    cr_assert_eq(count_of("every-value"), 0);
    cr_assert_eq(count_of("back-pressure"), -1);
}

Test(refusal, needs_a_byte_and_a_part_on_i2c)
{
    vksim *wires = open_chip("vk1024b");
    vksim_refuse(wires, 0);
    assert_contains(vksim_error(wires), "the VK1024B is not on I2C");
    vksim_close(wires);
    vksim *sim = open_chip("vkl128");
    vksim_refuse(sim, -2);
    assert_contains(vksim_error(sim), "there is no byte -2");
    vksim_close(sim);
}
