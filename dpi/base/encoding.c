#include "base/encoding.h"

#include "base/error.h"

#include <iconv.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

static const char utf8[] = "UTF-8", western[] = "WINDOWS-1252";

/* A double-byte code page, and the codes of its punctuation, Greek and first level of ideographs.
 * Text in one page is seldom made of the everyday characters of another. */
typedef struct {
    const char *name;
    unsigned lowest_trail;
    unsigned everyday[4][2];
    bool has_kana; /* of half width, in single bytes */
} code_page;

static const code_page pages[] = {
    {"GBK", 0xA1, {{0xA1A1, 0xA1FE}, {0xA3A1, 0xA3FE}, {0xA6A1, 0xA6D8}, {0xB0A1, 0xD7F9}}, false},
    {"CP950", 0x40, {{0xA140, 0xA373}, {0xA440, 0xC67E}}, false},
    {"CP932", 0x40, {{0x8140, 0x83D6}, {0x889F, 0x9872}}, true},
};

/* What a text comes to in one page. */
typedef struct {
    size_t everyday, odd, signs;
    bool invalid;
} reading;

size_t vk_character_length(const char *text, size_t left)
{
    static const unsigned smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    unsigned lead = (unsigned char)text[0];
    if (lead < 0x80)
        return 1;
    size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
    if (lead < 0xC0 || lead > 0xF4 || length > left)
        return 0;
    unsigned code = lead & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if (((unsigned char)text[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | ((unsigned char)text[i] & 0x3FU);
    }
    bool surrogate = code >= 0xD800 && code < 0xE000;
    return code < smallest[length] || code > 0x10FFFF || surrogate || (code | 1) == 0xFFFF ? 0
                                                                                           : length;
}

char vk_ascii_twin(const char *text)
{
    /* What an input method gives for the space, comma, point and minus keys. */
    static const char *const others[] = {"\u3000 ", "\u3001,", "\u3002.", "\u2212-"};
    const uint8_t *at = (const uint8_t *)text;
    if (at[0] < 0xE2)
        return 0;
    if (at[0] == 0xEF && at[1] == 0xBC && at[2] >= 0x81 && at[2] <= 0xBF)
        return (char)(at[2] - 0x81 + '!');
    if (at[0] == 0xEF && at[1] == 0xBD && at[2] >= 0x80 && at[2] <= 0x9E)
        return (char)(at[2] - 0x80 + '`');
    for (size_t i = 0; i < VK_COUNT(others); i++)
        if (strncmp(text, others[i], 3) == 0)
            return others[i][3];
    return 0;
}

void vk_narrow(char *text)
{
    char *out = text;
    while (*text) {
        char twin = vk_ascii_twin(text);
        *out++ = (char)(twin ? twin : *text);
        text += twin ? 3 : 1;
    }
    *out = '\0';
}

/* From the byte-order mark, or from where the zeros of two ASCII characters fall. */
const char *vk_wide_encoding(const void *head, size_t size)
{
    const char *at = head;
    if (size >= 4 && memcmp(at, "\xFF\xFE\0\0", 4) == 0)
        return "UTF-32LE";
    if (size >= 4 && memcmp(at, "\0\0\xFE\xFF", 4) == 0)
        return "UTF-32BE";
    if (size >= 2 && memcmp(at, "\xFF\xFE", 2) == 0)
        return "UTF-16LE";
    if (size >= 2 && memcmp(at, "\xFE\xFF", 2) == 0)
        return "UTF-16BE";
    if (size >= 4 && at[0] && !at[1] && at[2] && !at[3])
        return "UTF-16LE";
    return size >= 4 && !at[0] && at[1] && !at[2] && at[3] ? "UTF-16BE" : NULL;
}

/* 0 outside the text, and so at the index before 0. */
static unsigned byte_at(const char *bytes, size_t size, size_t at)
{
    return at < size ? (uint8_t)bytes[at] : 0;
}

static bool is_letter(unsigned c)
{
    return (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
}

static bool is_among(unsigned c, const char *set)
{
    return c && strchr(set, (int)c);
}

/* A few words of GBK can be valid UTF-8 too, but then mostly give phonetic or other rare signs. */
static bool is_utf8(const char *bytes, size_t size)
{
    bool like_gbk = true, rare = false;
    for (size_t at = 0, length; at < size; at += length) {
        length = vk_character_length(bytes + at, size - at);
        if (length == 0)
            return false;
        like_gbk &= length == 1 || (length == 2 && (uint8_t)bytes[at + 1] >= 0xA1);
        rare |= is_among((uint8_t)bytes[at], "\xC7\xC8\xC9\xCA\xCB\xCC\xCD\xD2\xD3\xD4");
    }
    return !like_gbk || !rare;
}

/* Whether so many bytes over 0x7F stand as they do in "µs", "für", "Größe" or "l’écran". */
static bool is_western_run(const char *bytes, size_t size, size_t at, size_t length)
{
    unsigned first = (uint8_t)bytes[at], last = (uint8_t)bytes[at + length - 1];
    unsigned next = byte_at(bytes, size, at + length);
    bool follows_letter = is_letter(byte_at(bytes, size, at - 1));
    if (first == 0xA0) /* a no-break space */
        return length == 1 || last == 0xA0 || last == 0xB5 || last == 0xB0;
    bool in_word = is_letter(next) && is_letter(byte_at(bytes, size, at + 2));
    if (length == 1 && first >= 0xC0) /* Big5 has its everyday characters up to 0xC6 */
        return first > 0xC6 || next < 0x40 || follows_letter || in_word ||
               (first == 0xC5 && is_among(next, "rR"));
    if (length == 1)
        return next < 0x40 || (in_word && is_among(first, "\x80\x99\xA9\xAE\xB7\xBF")) ||
               (first == 0xB5 && is_among(next, "sSFAVWHgm")) ||
               (first == 0xB0 && is_among(next, "CF")) ||
               (follows_letter && is_letter(next) && is_among(first, "\x92\x96\x97\xB2\xB3"));
    if (length > 2 || last < 0xC0)
        return false;
    return (follows_letter && is_letter(next) && (first >= 0xC0 || first == 0x92)) ||
           ((follows_letter || is_letter(next)) && first >= 0xDF && last >= 0xDF);
}

static bool is_western(const char *bytes, size_t size, size_t *longest_run)
{
    bool all = true;
    *longest_run = 0;
    for (size_t at = 0, length; at < size; at += length + 1) {
        for (length = 0; byte_at(bytes, size, at + length) >= 0x80;)
            length++;
        all = all && (length == 0 || is_western_run(bytes, size, at, length));
        *longest_run = length > *longest_run ? length : *longest_run;
    }
    return all;
}

static bool run_iconv(iconv_t converter, const char **bytes, size_t *size, char **out, size_t *room)
{
    char *in;
    memcpy(&in, bytes, sizeof in); /* iconv's prototype lacks the const */
    bool whole = iconv(converter, &in, size, out, room) != (size_t)-1;
    *bytes = in;
    return whole;
}

/* Whether a character means something to us where it stands: as syntax, or in a unit. */
static bool is_sign(const char *character, unsigned earlier, unsigned before, unsigned after)
{
    if (strcmp(character, "\u03a9") == 0)
        return is_among(before == ' ' ? earlier : before, "0123456789kKM");
    if (strcmp(character, "\u03bc") == 0)
        return is_letter(after);
    return vk_ascii_twin(character) || strstr("“”时時间間秒", character);
}

static bool is_everyday(const code_page *page, unsigned code)
{
    for (size_t i = 0; i < VK_COUNT(page->everyday); i++)
        if (code >= page->everyday[i][0] && code <= page->everyday[i][1])
            return (code & 0xFF) >= page->lowest_trail;
    return false;
}

static reading read_as(const code_page *page, iconv_t converter, const char *bytes, size_t size)
{
    reading found = {0};
    for (size_t at = 0; at < size; at++) {
        unsigned lead = (uint8_t)bytes[at];
        if (lead < 0x80)
            continue;
        unsigned before = byte_at(bytes, size, at - 1), trail = byte_at(bytes, size, at + 1);
        bool kana = page->has_kana && lead >= 0xA1 && lead <= 0xDF;
        if (kana && (before >= 0x80 || trail >= 0x80))
            continue; /* nearly any bytes are kana, so they speak neither for nor against */
        char character[8] = "", *out = character;
        const char *in = bytes + at;
        size_t left = 2, room = sizeof character - 1;
        bool valid = !kana && trail >= 0x40 && run_iconv(converter, &in, &left, &out, &room);
        found.invalid |= !valid;
        if (valid && is_everyday(page, lead << 8 | trail)) {
            found.everyday++;
            found.signs += is_sign(character, byte_at(bytes, size, at - 2), before,
                                   byte_at(bytes, size, at + 2));
        } else {
            found.odd++;
        }
        at += valid;
    }
    return found;
}

/* Above 0 if `a` is the likelier, and 0 if neither is. */
static int compare(const reading *a, const reading *b)
{
    if (a->odd != b->odd)
        return a->odd < b->odd ? 1 : -1;
    return (a->signs > b->signs) - (a->signs < b->signs);
}

const char *vk_encoding_of(const char *bytes, size_t size)
{
    enum { EVERYDAY_FOR_EACH_ODD = 8, LONGEST_WESTERN_RUN = 3 };
    size_t longest_run;
    if (is_utf8(bytes, size))
        return utf8;
    if (is_western(bytes, size, &longest_run))
        return western;
    const char *name = NULL;
    reading best = {.odd = SIZE_MAX};
    bool any_valid = false;
    for (const code_page *page = pages; page < pages + VK_COUNT(pages); page++) {
        iconv_t converter = iconv_open(utf8, page->name);
        if ((intptr_t)converter == -1)
            return NULL;
        reading found = read_as(page, converter, bytes, size);
        iconv_close(converter);
        any_valid |= !found.invalid;
        int order = compare(&found, &best);
        if (order >= 0) {
            name = order > 0 ? page->name : NULL;
            best = found;
        }
    }
    if (!any_valid && longest_run <= LONGEST_WESTERN_RUN)
        return western;
    return best.everyday > best.odd * EVERYDAY_FOR_EACH_ODD ? name : NULL;
}

/* No page has a line end, # or " as the second byte of a character. */
static const char *encoding_of_statements(const char *bytes, size_t size)
{
    char *kept = calloc(size + 1, 1);
    if (!kept)
        return NULL;
    size_t count = 0;
    bool quoted = false, comment = false;
    for (const char *c = bytes; c < bytes + size; c++) {
        bool ended = *c == '\n' || *c == '\r';
        quoted = !ended && quoted != (*c == '"');
        comment = !ended && (comment || (*c == '#' && !quoted));
        if (!comment)
            kept[count++] = *c;
    }
    const char *encoding = vk_encoding_of(kept, count);
    free(kept);
    return encoding;
}

/* Comments are evidence, but they may hold anything, and may have been pasted from elsewhere. */
const char *vk_encoding_of_file(const char *bytes, size_t size)
{
    if (vk_wide_encoding(bytes, size))
        return vk_wide_encoding(bytes, size);
    bool marked = size >= 3 && memcmp(bytes, "\xEF\xBB\xBF", 3) == 0;
    const char *whole = marked ? utf8 : vk_encoding_of(bytes, size);
    if (whole == utf8)
        return utf8;
    const char *statements = encoding_of_statements(bytes, size);
    if (!whole || (whole == western && statements == utf8))
        return statements;
    return !statements || statements == whole || whole == western ? whole : NULL;
}

char *vk_to_utf8(const char *encoding, const char *bytes, size_t *size)
{
    size_t left = *size, room = 3 * left;
    size_t unit = !encoding ? 1 : strstr(encoding, "-32") ? 4 : strstr(encoding, "-16") ? 2 : 1;
    char *text = malloc(room + 1), *out = text;
    if (!text)
        return NULL;
    iconv_t converter = iconv_open(utf8, encoding ? encoding : "ASCII");
    bool open = (intptr_t)converter != -1;
    while (left > 0 && !(open && run_iconv(converter, &bytes, &left, &out, &room)) && room >= 3) {
        bool ascii = !open && (uint8_t)*bytes < 0x80;
        size_t skipped = left < unit || ascii ? 1 : unit, written = ascii ? 1 : 3;
        memcpy(out, ascii ? bytes : VK_UNREADABLE, written);
        out += written;
        room -= written;
        bytes += skipped;
        left -= skipped;
    }
    if (open)
        iconv_close(converter);
    *out = '\0';
    *size = (size_t)(out - text);
    return text;
}
