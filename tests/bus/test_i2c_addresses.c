/* How each of the 128 addresses is named. */
#include "support/model_host.h"

static host *addressing(unsigned address, vk_time low)
{
    host *h = host_new("vkl128");
    h->low = low;
    i2c_start(h);
    i2c_byte(h, address << 1);
    i2c_stop(h);
    return h;
}

Test(i2c_addresses, a_host_that_misses_the_chip_is_told_which_one_it_used)
{
    for (unsigned address = 0; address < 127; address++) {
        if (address == 0x3E)
            continue;
        const char *message = finding_of(addressing(address, VK_US(6)), "other-address")->message;
        assert_contains(message, text_of("the host addressed 0x%02X.", address));
        cr_assert((strstr(message, "not shifted left") != NULL) == (address == 0x1F));
        cr_assert((strstr(message, "first byte on the wire") != NULL) == (address / 2 == 0x3E));
    }
}

Test(i2c_addresses, a_violation_names_the_address_of_its_transfer)
{
    for (unsigned address = 0; address < 127; address += 21)
        assert_contains(check_of(addressing(address, VK_NS(1200)), "t_LOW")->message,
                        text_of("in a write to 0x%02X (transfer 1), at ", address));
}
