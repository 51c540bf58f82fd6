/* Quantities, text, files and settings as users give them. */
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

Test(text, any_encoding_and_line_end_gives_the_same_lines)
{
    const struct {
        const char *bytes;
        size_t size;
    } files[] = {
        BYTES("aµ\n\nz"),
        BYTES("\xEF\xBB\xBF"
              "aµ\r\n\r\nz\r\n\x1A"),
        BYTES("a\xB5\r\rz\r"),
        BYTES("\xFF\xFE"
              "a\0\xB5\0\n\0\n\0z\0"),
        BYTES("\0a\0\xB5\0\n\0\n\0z"),
        BYTES("\xFF\xFE\0\0a\0\0\0\xB5\0\0\0\n\0\0\0\n\0\0\0z\0\0\0"),
    };
    for (size_t i = 0; i < VK_COUNT(files); i++) {
        vk_text text;
        cr_assert(
            vk_text_load(&text, write_scratch_bytes("f", files[i].bytes, files[i].size), &error));
        assert_text(vk_text_line(&text), "aµ");
        assert_text(vk_text_line(&text), "");
        assert_text(vk_text_line(&text), "z");
        cr_assert(text.line == 3 && !vk_text_line(&text));
        vk_text_free(&text);
    }
}

Test(text, what_is_no_text_is_refused_with_file_and_line)
{
    vk_text text;
    cr_assert(!vk_text_decode(&text, "one\ntwo\0", 8, "x.vec", &error));
    assert_text(error.text, "x.vec:2: this is not a text file: it holds a NUL byte");
    cr_assert(!vk_text_load(&text, write_scratch("long", text_of("\n%16385s", "")), &error));
    assert_contains(error.text, "long:2: the line is over 16384 bytes long");
    cr_assert(!vk_text_load(&text, "/dev/zero", &error));
    assert_contains(error.text, "over the limit of 16 MiB");
    cr_assert(!vk_text_load(&text, scratch(""), &error));
    assert_contains(error.text, "Is a directory");
}

Test(text, words_are_split_at_blanks_outside_quotes)
{
    static vk_words words;
    cr_assert(vk_words_split(&words, "\u00a0a\tduty = 4 “1 #2” \"\" z# comment \"", &error));
    cr_assert(words.count == 5 && words.quoted[2] && !words.quoted[1]);
    assert_text(text_of("%s|%s|%s|%s|%s", words.word[0], words.word[1], words.word[2],
                        words.word[3], words.word[4]),
                "a|duty=4|1 #2||z");
    cr_assert(!vk_words_split(&words, "a \"b", &error));
}

Test(text, is_cut_between_characters_and_made_printable)
{
    char text[16];
    vk_print(text, 5, "abc%s", "é");
    assert_text(text, "abc");
    vk_print(text, sizeof text, "é\x1b[\xFF\xED\xA0\x80\n");
    vk_make_printable(text);
    assert_text(text, "é?[????\n");
}

Test(parts, a_near_miss_is_suggested_and_a_far_one_gets_the_list)
{
    cr_assert(vk_part_find("VKL128", &error) && vk_part_find("I2C_fast", &error));
    cr_assert_null(vk_part_find("vkl12", &error));
    assert_contains(error.text, "vkl12: did you mean vkl128?");
    cr_assert_null(vk_part_find("ssd1306", &error));
    assert_contains(error.text, "expected one of vk1024b, vk1072d");
    cr_assert(vk_part_find_check(vk_part_find("vk1024b", &error), "T_R", &error) ==
              VK_T_RISE_3WIRE);
    cr_assert(vk_part_find_check(vk_part_find("vkl128", &error), "t_r", &error) == VK_T_RISE_I2C);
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

Test(file, appears_whole_or_not_at_all)
{
    vk_file file;
    const char *path = write_scratch("a/b", "old");
    cr_assert(vk_file_create(&file, scratch("a"), "b", &error));
    fputs("new", file.stream);
    vk_file_discard(&file);
    assert_text(read_file(path), "old");
    cr_assert(!exists(file.temporary));
    cr_assert(vk_file_create(&file, scratch("a"), "b", &error));
    fputs("new", file.stream);
    cr_assert(vk_file_commit(&file, &error));
    assert_text(read_file(path), "new");
    cr_assert(!vk_make_folder(scratch("a/b/c"), &error));
    assert_contains(error.text, "a file has its name");
}
