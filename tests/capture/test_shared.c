/* Traffic that others wrote, with values from another implementation. The files are not part of the
 * project, and these tests are skipped without them. */
#include "support/checked.h"
#include "support/reading.h"

#include <math.h>
#include <zlib.h>

static const char *shared(const char *name)
{
    const char *path = project(text_of("../shared/captures/%s", name));
    if (!exists(path))
        cr_skip_test("skipped: there is no %s", path);
    return path;
}

static void assert_checks(const char *name, json_t *expected)
{
    const json_t *chip = chip_in(NULL), *values;
    const char *id;
    json_object_foreach(expected, id, values)
    {
        const json_t *check = entry_of(chip, "checks", id);
        cr_expect_str_eq(text_at(check, "status"), text_at(values, "status"), "%s: %s is %s", name,
                         id, text_at(check, "status"));
        cr_expect(json_is_null(json_object_get(check, "worst")) ==
                          json_is_null(json_object_get(values, "worst")) &&
                      fabs(number_at(check, "worst") - number_at(values, "worst")) < 0.11,
                  "%s: %s is %.3f", name, id, number_at(check, "worst"));
    }
}

static void assert_transfers(const char *name, const json_t *expected)
{
    const json_t *list = transfers();
    cr_expect_eq(json_array_size(list), number_at(expected, "transfers"), "%s: %zu transfers", name,
                 json_array_size(list));
    if (!json_object_get(expected, "data_crc32"))
        return;
    unsigned long crc = 0, count = 0;
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *bytes = json_object_get(json_array_get(list, i), "bytes");
        for (size_t n = 0; n < json_array_size(bytes); n++, count++)
            crc = crc32(crc, &(Bytef){(Bytef)json_integer_value(json_array_get(bytes, n))}, 1);
    }
    cr_expect_eq(count, number_at(expected, "data_bytes"), "%s: %lu bytes", name, count);
    cr_expect_str_eq(text_of("%08lx", crc), text_at(expected, "data_crc32"), "%s", name);
}

Test(shared, every_capture_gives_its_expected_values_with_no_signal_named)
{
    json_t *all = read_json(shared("expected.json")), *expected;
    const char *name;
    cr_assert(json_object_size(all) > 0);
    json_object_foreach(all, name, expected)
    {
        double vdd = number_at(expected, "vdd");
        outcome result = CHECK(shared(name), "--part", text_at(expected, "part"), "--vdd",
                               text_of("%g", vdd > 0 ? vdd : 3.3));
        cr_assert(result.status < 2, "%s: status %d: %s", name, result.status, result.err);
        assert_checks(name, json_object_get(expected, "checks"));
        assert_transfers(name, expected);
        cr_expect_null(finding("swapped-lines"), "%s", name);

        const json_t *display = json_object_get(chip_in(NULL), "display"), *value;
        const char *key;
        json_object_foreach(json_object_get(expected, "display"), key, value)
        {
            cr_expect(json_equal(json_object_get(display, key), value), "%s: display %s", name,
                      key);
        }
    }
}

Test(shared, every_driver_with_its_clock_and_data_swapped_gets_the_hint)
{
    json_t *all = read_json(shared("expected.json")), *expected;
    const char *name;
    json_object_foreach(all, name, expected)
    {
        const char *part = text_at(expected, "part");
        if (strstr(name, "drivers/i2c"))
            CHECK(shared(name), "--part", part, "--scl=sda", "--sda=scl");
        else if (strstr(name, "drivers/3wire"))
            CHECK(shared(name), "--part", part, "--wr=data", "--data=wr_n");
        else
            continue;
        cr_expect(finding("swapped-lines"), "%s", name);
    }
}

Test(shared, a_session_without_a_rate_points_to_the_flag)
{
    const char *path = shared("analyser/rtc_ds1307_200khz_no_samplerate.sr");
    outcome result = CHECK(path, "--part", "i2c-standard");
    assert_status(result, 2);
    assert_contains(result.err, "--samplerate");
    cr_assert(CHECK(path, "--part", "i2c-fast", "--samplerate", "200kHz").status < 2);
}

Test(shared, commands_chained_with_8_bits_are_explained)
{
    outcome result = CHECK(shared("drivers/3wire_marcgist_chained-8bit.vcd"), "--part", "vk1072d");
    cr_assert(finding("display-off"));
    assert_contains(result.out, "8 bits");
    assert_contains(result.out, "ninth bit");
}

Test(shared, every_dialect_lists_its_signals_and_is_read_to_its_end)
{
    static const struct {
        const char *file, *scl, *sda;
        double sample_hz;
    } dialects[] = {
        {"ghdl", "cin", "cout", 0},
        {"migen", "orgate0", "sys_clk", 0},
        {"nvc", "sl_signal", "bit_signal", 0},
        {"quartus", "clock", "mi_RegWrite", 0},
        {"questa-sim", "clk", "test.count[2]", 0},
        {"riviera-pro", "clock", "reset", 0},
        {"vcs", "Psel", "Pwrite", 0},
        {"vivado", "_TRIGGER", "_GAP", 100e6}, /* an ILA's, which counts samples */
    };
    for (size_t i = 0; i < VK_COUNT(dialects); i++) {
        const char *path = shared(text_of("dialects/%s.vcd", dialects[i].file));
        assert_refused(READ_FILE(path), dialects[i].scl);
        reading result = READ_FILE(path, .names = {dialects[i].scl, dialects[i].sda},
                                   .sample_hz = dialects[i].sample_hz);
        cr_assert(result.ok, "%s", result.error);
        cr_assert(result.info.end > 0 && !*result.info.remarks[VK_REMARK_CUT_OFF].message);
    }
}
