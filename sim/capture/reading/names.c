#include "capture/reading/names.h"

#include "base/encoding.h"
#include "capture/reading/request.h"

#include <ctype.h>
#include <string.h>

enum { WORD_MAX = 24 };

static const vk_line i2c_lines[] = {
    {"SCL", "--scl", " scl ", " clk clock sck sclk ", false},
    {"SDA", "--sda", " sda ", " data dat dio ", false},
};

static const vk_line three_wire_lines[] = {
    {"/CS", "--cs", " cs csn csb ncs ", " ss nss ssn ce enable ", true},
    {"/WR", "--wr", " wr wrn wrb nwr ", " clk clock sck sclk ", true},
    {"DATA", "--data", " data dat ", " dio din mosi sdi sda ", false},
    {"/RD", "--rd", " rd rdn rdb nrd ", " ", true},
};

static const char active_low[] = " n b l bar ";

/* After the line's own word, these still mean the line. Others, as in scl_oe or data_valid, mean
 * something else. */
static const char harmless[] = " a b i in io pin pad line bus net wire w s tb lcd analog volts ";

size_t vk_line_count(vk_bus bus)
{
    return bus == VK_BUS_I2C ? VK_COUNT(i2c_lines) : VK_COUNT(three_wire_lines) - 1;
}

const vk_line *vk_line_of(vk_bus bus, size_t line)
{
    return bus == VK_BUS_I2C ? &i2c_lines[line] : &three_wire_lines[line];
}

/* The next run of letters, in lower case and between blanks, as the lists have it. With `camel`, a
 * capital after a small letter begins a new word, as in lcdCs. */
static bool next_word(const char **name, bool camel, char word[WORD_MAX], bool *numbered)
{
    const unsigned char *at = (const unsigned char *)*name;
    while (*at && !isalpha(*at))
        at++;
    size_t size = 0;
    word[size++] = ' ';
    for (bool small = false; isalpha(*at) && !(small && isupper(*at)); at++) {
        small = camel && islower(*at);
        if (size < WORD_MAX - 2)
            word[size++] = (char)tolower(*at);
    }
    word[size] = ' ';
    word[size + 1] = '\0';
    *numbered = isdigit(*at) || *at == '[';
    *name = (const char *)at;
    return size > 1;
}

static vk_fit fit_words(const vk_line *line, const char *words, const char *name, bool camel)
{
    bool found = false, decorated = false, numbered;
    char word[WORD_MAX];
    while (next_word(&name, camel, word, &numbered)) {
        if (strstr(words, word)) {
            decorated |= found || numbered;
            found = true;
        } else if (numbered || !(line->active_low && strstr(active_low, word))) {
            found &= numbered || strstr(harmless, word); /* a numbered word is a pin: PB2 */
            decorated = true;
        }
    }
    return !found ? VK_FIT_NONE : decorated ? VK_FIT_DECORATED : VK_FIT_PLAIN;
}

vk_fit vk_line_fit(const vk_line *line, const char *name)
{
    char narrow[VK_CAPTURE_MAX_NAME + 1];
    if (strchr(name, '\xef')) { /* as each full-width letter begins */
        vk_print(narrow, sizeof narrow, "%s", name);
        vk_narrow(narrow);
        name = narrow;
    }
    vk_fit fit = fit_words(line, line->usual, name, false);
    if (fit == VK_FIT_NONE)
        fit = fit_words(line, line->usual, name, true);
    if (fit == VK_FIT_NONE && fit_words(line, line->vague, name, true) != VK_FIT_NONE)
        fit = VK_FIT_VAGUE;
    return fit;
}
