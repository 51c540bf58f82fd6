/* Settings and waivers. */
#include "base/file.h"
#include "base/text.h"
#include "support/model_host.h"

static vk_error error;

#define BYTES(literal)                                                                             \
    {                                                                                              \
        literal, sizeof(literal) - 1                                                               \
    }

Test(config, settings_that_make_no_sense_are_refused)
{
    const char *const cases[][4] = {
        {"vkl128", "vdd", "33V", "outside what vksim models"},
        {"vkl128", "pulup", "1k", "did you mean pullup?"},
        {"vkl128", "oscillator", "-70%", "outside what vksim models"},
        {"vkl128", "t_aa", "1ms", "outside what vksim models"},
        {"vkl128", "capacitance", "100pF", "needs its pullup too"},
        {"vkl128", "vlcd", "3.3V", "must be under vdd"},
        {"vkl128", "oscin", "10Hz", "at least 1 kHz"},
        {"vk2c24b", "oscin", "32kHz", "has no OSCIN pin"},
    };
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        vk_config *config = &host_new(cases[i][0])->config;
        cr_assert(!vk_config_set(config, cases[i][1], cases[i][2], &error) ||
                  !vk_model_create(config, NULL, &error));
        assert_contains(error.text, cases[i][3]);
    }
}

Test(config, a_waiver_needs_a_known_id_and_a_reason)
{
    vk_config *config = &host_new("vkl128")->config;
    cr_assert(!vk_config_waive(config, "t_su1", "why", &error));
    cr_assert(!vk_config_waive(config, "t_LOW", " ", &error));
    cr_assert(vk_config_waive(config, "NO_ACK", "why", &error));
    assert_text(config->waivers[0].id, "no-ack");
}

Test(config, the_address_is_the_level_of_sa0_or_what_that_gives)
{
    static const struct {
        const char *text;
        int address;
    } rows[] = {{"0", 0x38}, {"1", 0x39}, {"38", 0x38}, {"0x39", 0x39}, {"39h", 0x39}, {"57", 0x39},
                {"2", -1},   {"3A", -1},  {"0x70", -1}, {"", -1},       {"1x", -1},    {"57h", -1}};
    static vk_config config;
    vk_error error;
    for (size_t i = 0; i < VK_COUNT(rows); i++) {
        vk_config_init(&config, vk_part_find("pcf8576", &error), "lcd");
        bool taken = vk_config_set(&config, "address", rows[i].text, &error);
        cr_assert_eq(taken ? config.address : -1, rows[i].address, "%s", rows[i].text);
    }
}
