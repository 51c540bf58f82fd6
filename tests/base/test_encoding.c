/* Vectors and panels as Windows saves them, and as an input method types them. */
#include "base/text.h"
#include "support/model_host.h"

static vk_error error;
static vk_words words;

/* The words of the file's last line, as typed, or the error. */
static const char *last_line(const char *bytes)
{
    vk_text text;
    cr_assert(vk_text_decode(&text, bytes, strlen(bytes), "f", &error), "%s", error.text);
    bool ok = true;
    for (const char *line; ok && (line = vk_text_line(&text));)
        ok = vk_words_split(&words, line, &error);
    vk_text_free(&text);
    char joined[256] = "";
    for (size_t i = 0; ok && i < words.count; i++) {
        vk_append(joined, sizeof joined, "%s", i ? " " : "");
        vk_append_typed(joined, sizeof joined, &words, words.word[i]);
    }
    return text_of("%s", ok ? joined : error.text);
}

static const char *saved_as(const char *encoding, const char *text)
{
    outcome result = RUN("iconv", "-f", "UTF-8", "-t", encoding, write_scratch("plain", text));
    assert_status(result, 0);
    return result.out;
}

Test(encoding, units_and_punctuation_are_read_in_each_code_page)
{
    static const char *const pages[] = {"GBK", "BIG5", "SHIFT_JIS"};
    static const char *const lines[] = {"pullup 4.7kΩ", "series 100 Ω", "wait 5μs", "write EA，BC",
                                        "vdd：３．３Ｖ"};
    for (size_t page = 0; page < VK_COUNT(pages); page++)
        for (size_t i = 0; i < VK_COUNT(lines); i++)
            assert_text(last_line(saved_as(pages[page], lines[i])), lines[i]);
}

Test(encoding, names_are_read_where_the_text_shows_its_code_page)
{
    static const char *const cases[][2] = {
        {"GBK", "name 前面板"},
        {"BIG5", "name 前面板"},
        {"BIG5", "icon 電池"},
        {"BIG5", "icon 功能"},
        {"SHIFT_JIS", "name 表示パネル"},
        {"SHIFT_JIS", "icon 電池"},
        {"CP1252", "name Größe"},
        {"CP1252", "icon °C"},
        {"CP1252", "wait 5µs"},
        {"CP1252", "name l’écran"},
        {"CP1252", "name Änderung"},
        {"CP1252", "name AÇÃO"},
        {"CP1252", "icon m³/h ±5 €"},
        {"CP1252", "name été"},
        {"CP1252", "name ©ACME"},
        {"CP1252", "icon År"},
        {"BIG5", "icon 聲"},
        {"UTF-8", "name Tiếng ș"},
    };
    for (size_t i = 0; i < VK_COUNT(cases); i++)
        assert_text(last_line(saved_as(cases[i][0], cases[i][1])), cases[i][1]);
}

Test(encoding, a_name_in_doubt_is_refused_unless_a_comment_settles_it)
{
    assert_contains(last_line(saved_as("GBK", "icon 电池")), "save as UTF-8");
    assert_contains(last_line(saved_as("GBK", "name LCD显示屏")), "save as UTF-8"); /* or kana */
    assert_contains(last_line(saved_as("GBK", "icon 模式")), "save as UTF-8"); /* valid UTF-8 */
    assert_text(last_line(saved_as("GBK", "# 显示屏的说明\nicon 电池")), "icon 电池");
    assert_contains(last_line(saved_as("SHIFT_JIS", "icon ﾃﾞﾝﾁ")), "save as UTF-8");
    assert_contains(last_line(saved_as("CP1251", "name Передняя панель")), "save as UTF-8");
    assert_contains(last_line("\xEF\xBB\xBFicon \xB5\xE7"), "save as UTF-8");
}

Test(encoding, a_comment_may_be_in_any_encoding)
{
    assert_text(last_line(saved_as("CP1251", "# Передняя панель\nwait 5µs")), "wait 5µs");
    assert_text(last_line("# \xB5\xE7\xB3\xD8\nwait 5us"), "wait 5us");
    assert_text(last_line("# f\xFCr\nwait 5µs"), "wait 5µs");
}

Test(encoding, full_width_characters_are_their_ascii_twins)
{
    cr_assert(
        vk_words_split(&words, "ｗｒｉｔｅ　ＥＡ，０、1 duty ＝ 4 0。。3 ＂a　b＂＃ c", &error));
    cr_assert_eq(words.count, 5);
    assert_text(text_of("%s|%s|%s|%s|%s", words.word[0], words.word[1], words.word[2],
                        words.word[3], words.word[4]),
                "write|EA,0,1|duty=4|0..3|a b");
    double volts;
    cr_assert(vk_parse_quantity("３．３　Ｖ", VK_UNIT_V, &volts, &error) && volts == 3.3);
}

Test(encoding, a_panels_names_keep_their_full_width_characters)
{
    static vk_panel panel;
    const char *text = "name：前面板（左） Ａ\nduty　１／４\nbias 1/3\nicon 电池：满＝２：０，\n";
    cr_assert(
        vk_panel_parse(&panel, text, strlen(text), "p", vk_part_find("vkl128", &error), &error),
        "%s", error.text);
    assert_text(panel.name, "前面板（左） Ａ");
    assert_text(panel.shapes[0].name, "电池：满");
    cr_assert(panel.duty == 4 && panel.shapes[0].seg == 2);
}

Test(units, two_numbers_are_not_joined_into_one)
{
    vk_time time;
    cr_assert(!vk_parse_time("1 5ms", &time, &error));
    cr_assert(vk_parse_time("1 500 ns", &time, &error) && time == 1500000);
}
