/* Quantities as people type and read them. */
#include "base/file.h"
#include "base/text.h"
#include "support/model_host.h"

static vk_error error;

Test(units, read_as_people_type_them)
{
    const struct {
        const char *text;
        vk_unit unit;
        double value;
    } cases[] = {
        {"3.3V", VK_UNIT_V, 3.3},
        {"3,3 v", VK_UNIT_V, 3.3},
        {"3V3", VK_UNIT_V, 3.3},
        {"50MV", VK_UNIT_V, 0.05},
        {"12mhz", VK_UNIT_HZ, 12e6},
        {"1.2e7", VK_UNIT_HZ, 12e6},
        {"12_000_000", VK_UNIT_HZ, 12e6},
        {"4k7", VK_UNIT_OHM, 4700},
        {"10 kΩ", VK_UNIT_OHM, 10e3},
        {"100R", VK_UNIT_OHM, 100},
        {"200PF", VK_UNIT_FARAD, 200e-12},
        {"1.5 µs", VK_UNIT_NS, 1500},
        {"1MS", VK_UNIT_NS, 1e6},
        {"0,125ms", VK_UNIT_NS, 125e3},
        {"0", VK_UNIT_NS, 0},
        {".5V", VK_UNIT_V, 0.5},
    };
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        double value;
        cr_assert(vk_parse_quantity(cases[i].text, cases[i].unit, &value, &error), "%s",
                  error.text);
        assert_near(value, cases[i].value, 0);
    }
}

Test(units, a_doubtful_time_is_refused_with_its_cause)
{
    const char *const cases[][2] = {
        {"50", "has no unit"},        {"1,200ns", "ambiguous"},
        {"-1ms", "negative"},         {"1kHz", "is not a time"},
        {"", "is not a time"},        {"0.5ps", "finer than 1 ps"},
        {"4e6s", "limit of 40 days"}, {"99999999999999999999999ps", "limit of 40 days"},
    };
    vk_time time;
    for (size_t i = 0; i < VK_COUNT(cases); i++) {
        cr_assert(!vk_parse_time(cases[i][0], &time, &error));
        assert_contains(error.text, cases[i][1]);
    }
    cr_assert(vk_parse_time("86400.000000000001s", &time, &error));
    cr_assert(time == VK_SECONDS(86400) + 1);
}

Test(units, whole_numbers_keep_to_their_range)
{
    int64_t value;
    cr_assert(vk_parse_integer("-3", -3, 9, &value, &error) && value == -3);
    cr_assert(!vk_parse_integer("10", -3, 9, &value, &error));
    cr_assert(!vk_parse_integer("1x", -3, 9, &value, &error));
    cr_assert(!vk_parse_integer("9223372036854775808", 0, INT64_MAX, &value, &error));
}

Test(units, are_shown_in_a_size_that_suits)
{
    assert_text(vk_show(1299.999, VK_UNIT_NS).text, "1299.999 ns");
    assert_text(vk_show(20e6, VK_UNIT_NS).text, "20 ms");
    assert_text(vk_show(384615.4, VK_UNIT_HZ).text, "384.615 kHz");
    assert_text(vk_show(0.05, VK_UNIT_V).text, "50 mV");
    assert_text(vk_show(4700, VK_UNIT_OHM).text, "4.7 kΩ");
    assert_text(vk_show(-1e-9, VK_UNIT_MA).text, "0 mA");
    assert_text(vk_show(NAN, VK_UNIT_V).text, "-");
    assert_text(vk_show_time(1002583000).text, "1.002583 ms");
}

#define BYTES(literal)                                                                             \
    {                                                                                              \
        literal, sizeof(literal) - 1                                                               \
    }
