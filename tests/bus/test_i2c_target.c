/* I2C transfers: what they hold, whom they reach, and the findings on them. */
#include "support/watching.h"

Test(i2c_target, a_transfer_has_its_times_address_direction_and_bytes)
{
    host *h = watched(captured("i2c-fast", 0), false);
    i2c_write(h, "12");
    i2c_start(h);
    i2c_byte(h, 0xFF);
    i2c_take(h, true);
    i2c_take(h, false);
    i2c_start(h);
    h->fakes_ack = false;
    i2c_byte(h, 0x00);
    i2c_stop(h);
    const vk_result *result = host_finish(h);
    /* A START takes 6 µs, a byte 108, a STOP or the way to a repeated START 12. */
    assert_text(seen, "2000-2234 50 w+ 1:12 write 0x50; 1 byte|"
                      "2240-2582 7F r+ 2:FF read 0x7F; 2 bytes|"
                      "2582-2708 00 w- 0:00 write 0x00, no ACK|");
    assert_text(events, "2000:start=0 2108:address=141 2204:byte=12 2216:ack=1 2234:stop=0 "
                        "2240:start=0 2348:address=1FF 2444:byte=FF 2456:ack=1 2552:byte=FF "
                        "2564:ack=0 2582:restart=0 2582:start=0 2690:address=0 2708:stop=0 ");
    cr_assert(result->transfers == 3 && result->transfers_reached == 2);
    cr_assert(result->first_transfer == VK_MS(2));
}

Test(i2c_target, a_transfer_that_the_input_ends_in_is_cut)
{
    host *h = watched(captured("i2c-fast", 0), false);
    i2c_start(h);
    i2c_byte(h, 0xA0);
    host_finish(h);
    assert_text(events, "2000:start=0 2108:address=141 2114:cut=0 ");
}

Test(i2c_target, the_command_trace_shows_each_byte_and_ends_empty)
{
    host *h = captured("i2c-fast", 0);
    i2c_write(h, "0A B0");
    host_finish(h);
    assert_text(h->commands, "write 0x50|0A|B0||");
}

Test(i2c_target, a_byte_is_broken_from_its_second_clock_on)
{
    host *h = host_new("vkl128");
    i2c_start(h);
    i2c_bit(h, false);
    i2c_stop(h);
    assert_found(h, "broken-byte", "A STOP came in the middle of a byte, in its clock 2");
    cr_assert(host_finish(h)->transfers == 0);
}

Test(i2c_target, input_that_ends_early_is_found_once_a_bit_was_sent)
{
    host *h = host_new("vkl128");
    i2c_start(h);
    cr_assert_null(finding_of(h, "mid-transfer"));
    h = captured("vkl128", 0);
    i2c_start(h);
    i2c_bit(h, true);
    cr_assert(finding_of(h, "mid-transfer")->severity == VK_NOTE);
    h = host_new("vkl128");
    i2c_start(h);
    i2c_byte(h, 0x7D);
    assert_found(h, "mid-transfer", "The chip is still sending");
    cr_assert_null(finding_of(h, "read-not-ended"));
}

Test(i2c_target, other_addresses_are_listed_from_the_lowest_to_the_highest)
{
    for (int ours = 0; ours < 2; ours++) {
        host *h = host_new("vkl128");
        const unsigned addresses[] = {0x00, 0x3F, 0x40, 0x7F, ours ? 0x3E : 0x01};
        for (size_t i = 0; i < VK_COUNT(addresses); i++) {
            i2c_start(h);
            i2c_byte(h, addresses[i] << 1);
        }
        i2c_stop(h);
        cr_assert(finding_of(h, "other-address")->severity == (ours ? VK_NOTE : VK_WARNING));
        if (ours)
            assert_found(h, "other-address", "Transfers to 0x00, 0x3F, 0x40, 0x7F got no ACK.");
        else
            assert_text(finding_of(h, "other-address")->message,
                        "No transfer reached the VKL128 at 0x3E: the host addressed 0x00, 0x01, "
                        "0x3F, 0x40, 0x7F.");
    }
}

Test(i2c_target, a_transfer_to_a_sleeping_chip_says_why_it_was_lost)
{
    host *h = host_new("vkl128");
    host_wait(h, VK_US(1));
    i2c_write(h, "C8");
    host_power(h, false);
    i2c_write(h, "C8");
    host_finish(h);
    assert_text(h->transfers, "write 0x3E, no ACK; ignored: in reset; 1 byte\n"
                              "write 0x3E, no ACK; ignored: no power; 1 byte\n");
    const vk_result *result = host_finish(h);
    cr_assert(result->transfers_reached == 0 && result->findings[0].count == 1);
    assert_contains(result->findings[1].message, "while the chip had no power");
}

Test(i2c_target, a_chip_that_loses_power_lets_go_of_sda_and_forgets_the_transfer)
{
    host *h = host_new("vkl128");
    i2c_start(h);
    i2c_byte(h, 0x7D);
    host_wait(h, VK_US(2));
    cr_assert(h->answer.sda_low, "RAM starts at zero");
    host_power(h, false);
    cr_assert(!h->answer.sda_low);
    cr_assert(i2c_take(h, true) == 0xFF);
}

Test(i2c_target, a_late_ack_names_t_aa_and_the_bytes_still_count)
{
    host *h = host_new("vkl128");
    host_set(h, "t_aa", "2us");
    h->low = VK_NS(1500);
    i2c_write(h, "C8");
    assert_found(h, "no-ack", "the ACK of its address, which the VKL128 gives up to 2000 ns after");
    cr_assert(host_finish(h)->transfers_reached == 1);
}

Test(i2c_target, a_start_with_no_address_after_a_transfer_is_no_second_transfer)
{
    host *h = host_new("vkl128");
    i2c_write(h, "C8");
    i2c_start(h);
    i2c_stop(h);
    cr_assert(host_finish(h)->transfers == 1);
}

Test(i2c_target, sda_moving_twice_in_one_high_time_is_a_stop_and_a_start)
{
    host *h = host_new("vkl128");
    i2c_start(h);
    i2c_byte(h, 0x7C);
    host_line(h, VK_SDA, false);
    host_wait(h, h->low);
    host_line(h, VK_SCL, true);
    host_wait(h, h->su_sto);
    host_pulse(h, VK_SDA, VK_NS(100));
    host_wait(h, h->hd_sta);
    assert_text(failed(h), "t_BUF");
}

Test(transfers, a_long_one_comes_in_pieces_and_its_text_is_cut)
{
    host *h = host_new("vkl128");
    i2c_write(h, "C8*5000");
    host_finish(h);
    cr_assert(h->transfer_bytes == 5000);
    cr_assert(strlen(h->transfers) < 1100);
    assert_contains(h->transfers, "display on, 1/3 bias; ...\n");
}

Test(i2c_target, a_missing_ack_is_put_down_to_the_hold_time_only_if_that_is_surely_short)
{
    for (int hold = 290; hold <= 291; hold++) {
        host *h = host_new("vkl128");
        host_as_capture(h, 100e6);
        h->fakes_ack = false;
        h->hd_dat = VK_NS(hold);
        i2c_write(h, "");
        cr_assert_eq(strstr(finding_of(h, "no-ack")->message, "hold time") != NULL, hold == 290);
    }
}
