/* What only some parts ask of a capture. */
#include "support/checked.h"
#include "support/traffic.h"

/* The chip's ACK of a byte that ends in 1 comes, and goes, `answer` after SCL falls. */
static const char *acked_after(vk_time answer, vk_time hold)
{
    traffic *bus = traffic_begin(2, VK_US(1));
    traffic_i2c(bus, "S 7C C9 C9 P");
    for (size_t i = 1, falls = 0; i < bus->count; i++) {
        vk_pins changed = bus->edges[i].pins ^ bus->edges[i - 1].pins;
        falls += (changed & VK_SCL & ~bus->edges[i].pins) != 0;
        if (changed == VK_SDA && !(bus->edges[i].pins & VK_SCL))
            bus->edges[i].at = bus->edges[i - 1].at + (falls > 1 && falls % 9 <= 1 ? answer : hold);
    }
    return write_vcd(bus, "a.vcd", NAMES("scl", "sda"));
}

Test(check_parts, a_hold_time_of_100_ns_binds_the_host_and_not_the_chips_ack)
{
    CHECK(acked_after(VK_NS(50), VK_NS(110)), "--part", "bu9796");
    cr_assert_str_eq(status_of("t_HD_DAT"), "pass");
    cr_assert_eq(number_at(entry_of(chip_in(NULL), "checks", "t_HD_DAT"), "worst"), 110);
    CHECK(acked_after(VK_NS(300), VK_NS(90)), "--part", "bu9796");
    cr_assert_str_eq(status_of("t_HD_DAT"), "fail");
}

/* Writes A to address 0, and reads it back as `bits`. */
static const traffic *read_back(const char *bits)
{
    traffic *bus = traffic_begin(4, VK_US(4));
    traffic_3wire(bus, "101 000000 0101");
    traffic_3wire(bus, "110 000000");
    bus->pins = bus->edges[--bus->count - 1].pins; /* /CS stays low */
    for (; *bits; bits++) {
        traffic_set(bus, VK_RD_N, false);
        traffic_set(bus, VK_DATA, *bits == '1');
        traffic_set(bus, VK_RD_N, true);
        bus->now += bus->step;
    }
    traffic_set(bus, VK_CS_N, true);
    return bus;
}

Test(check_parts, rd_is_found_by_its_name_or_its_flag_and_may_be_missing)
{
    const char *path = write_vcd(read_back("0101"), "a.vcd", NAMES("cs", "wr", "data", "rd_n"));
    assert_contains(CHECK(path, "--part", "ht1621").out, "/RD is tb.rd_n");
    cr_assert_null(finding("read-mismatch"));
    path = write_vcd(read_back("0111"), "a.vcd", NAMES("cs", "wr", "data", "pb4"));
    assert_status(CHECK(path, "--part", "ht1621", "--rd", "pb4"), 1);
    cr_assert_not_null(finding("read-mismatch"));
    assert_contains(CHECK(path, "--part", "ht1621").out, "--rd");
    assert_contains(CHECK(path, "--part", "ht1621", "--rd", "pb5").err,
                    "--rd pb5: no one-bit signal");
    assert_contains(CHECK(path, "--part", "vk1072d", "--rd", "pb4").err, "which has no /RD");
}
