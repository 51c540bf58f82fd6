/* Lines, words and near misses. */
#include "base/file.h"
#include "base/text.h"
#include "support/model_host.h"

static vk_error error;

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
