#include "capture/csv/csv_label.h"

#include "base/encoding.h"

#include <ctype.h>
#include <string.h>

enum { LABEL_MAX = 128, MAX_WORDS = LABEL_MAX / 2 };

/* Lists of words, each after a blank. Where one begins another, the longer comes first. */
static const char times[] = " timestamp time zeit temps tiempo tempo tijd czas Время время"
                            " 时间戳 时间 時間 时刻 時刻 시간";
static const char seconds[] = " s sec secs second seconds sek sekunde sekunden seconde secondes"
                              " secondi segundo segundos с сек 秒 초";
static const char samples[] = " sample samples samplenumber tick ticks cycle cycles clocks count"
                              " counts index";
static const char too_coarse[] = " min mins minute minutes h hr hour hours day days 分 分钟 分鐘";

/* By powers of 1000, downwards. UTF-8's micro sign and mu may have been read as Windows-1252. */
static const char *const prefixes[] = {
    "",
    " milli mili m м 毫 ミリ",
    " micro mikro u µ μ Μ Âµ Î¼ мк 微 マイクロ",
    " nano n н 纳 納 奈 ナノ",
    " pico piko p 皮 ピコ",
    " femto f",
};
static const char *const one_character[] = {"", " ㎳", " ㎲", " ㎱", " ㎰", ""};

typedef struct {
    char text[LABEL_MAX];
    const char *word[MAX_WORDS];
    size_t count;
    size_t bracket; /* the first word in or after brackets, or `count` */
} words;

/* The rest of `word` after one of the list that it begins with, or NULL. */
static const char *after_any(const char *word, const char *list, bool whole)
{
    for (size_t size; *list++; list += size) {
        size = strcspn(list, " ");
        if (strncmp(word, list, size) == 0 && !(whole && word[size]))
            return word + size;
    }
    return NULL;
}

static bool is_any(const char *word, const char *list)
{
    return after_any(word, list, true) != NULL;
}

/* A ? stays in its word, since it stands for a character that was lost. */
static void split(vk_span label, words *found)
{
    vk_print(found->text, sizeof found->text, "%.*s", (int)label.size, label.text);
    vk_narrow(found->text);
    found->count = 0;
    found->bracket = MAX_WORDS;
    for (char *at = found->text; *at; at++) {
        if (strncmp(at, "\u00a0", 2) == 0)
            memset(at, ' ', 2);
        if (strncmp(at, "【", 3) == 0 || strncmp(at, "】", 3) == 0)
            memset(at, '[', 3);
        if (strchr("[({<", *at) && found->bracket == MAX_WORDS)
            found->bracket = found->count;
        bool inside = (uint8_t)*at >= 0x80 || isalnum((uint8_t)*at) || *at == '?';
        if (inside && (at == found->text || !at[-1]))
            found->word[found->count++] = at;
        *at = (char)(inside ? tolower((uint8_t)*at) : 0);
    }
    if (found->bracket > found->count)
        found->bracket = found->count;
}

static bool is_unit(const char *word, int *exponent)
{
    for (size_t i = 0; i < VK_COUNT(prefixes); i++) {
        const char *rest = i == 0 ? word : after_any(word, prefixes[i], false);
        if ((rest && is_any(rest, seconds)) || is_any(word, one_character[i])) {
            *exponent = -3 * (int)i;
            return true;
        }
    }
    return false;
}

static void set_scale(vk_time_label *found, vk_scale scale, int exponent)
{
    bool differs =
        found->scale != VK_SCALE_UNSAID && (found->scale != scale || found->exponent != exponent);
    found->scale = differs ? VK_SCALE_UNREADABLE : scale;
    found->exponent = exponent;
}

/* Takes a word if it gives a scale, and the next one with it in "micro seconds". Returns how many.
 */
static size_t take_scale(vk_time_label *found, const char *word, const char *next)
{
    char both[LABEL_MAX];
    int exponent;
    vk_print(both, sizeof both, "%s%s", word, next);
    size_t taken = *next && is_unit(both, &exponent) ? 2 : is_unit(word, &exponent);
    if (!taken && *word == 't' && strcmp(word, "ts") != 0 && is_unit(word + 1, &exponent))
        taken = 1;
    if (taken) {
        set_scale(found, VK_SCALE_SECONDS, exponent);
    } else if (is_any(word, too_coarse) || strchr(word, '?') || strstr(word, VK_UNREADABLE) ||
               (isdigit((uint8_t)*word) && word[strspn(word, "0123456789")])) {
        set_scale(found, VK_SCALE_UNREADABLE, 0);
        taken = 1;
    }
    return taken;
}

/* What follows the word for time in "TimeMs", or NULL. "timeout" has no such word. */
static const char *after_time(const char *word)
{
    const char *rest = after_any(word, times, false);
    int exponent;
    return rest && (!isalpha((uint8_t)*rest) || is_unit(rest, &exponent)) ? rest : NULL;
}

/* Whole labels that need no other sign. */
static bool is_certain(const words *label, const vk_time_label *found)
{
    char letters[LABEL_MAX] = "";
    for (size_t i = 0; i < label->count; i++)
        vk_append(letters, sizeof letters, "%s", label->word[i]);
    return is_any(letters, " sample samples samplenumber timestamp seconds milliseconds"
                           " microseconds nanoseconds picoseconds") ||
           (label->count > 1 && strcmp(label->word[0], "t") == 0 &&
            found->scale == VK_SCALE_SECONDS);
}

vk_time_label vk_time_label_of(vk_span label)
{
    words all;
    split(label, &all);
    vk_time_label found = {.bracketed = all.bracket < all.count};
    bool counts = false, more = false, named = false;
    for (size_t i = 0, taken; i < all.count; i += taken ? taken : 1) {
        const char *rest = after_time(all.word[i]), *word = rest ? rest : all.word[i];
        named |= rest != NULL;
        found.says_time |= rest || is_any(word, " t ts elapsed");
        taken = !*word || is_any(word, " in stamp t") ? 1 : 0;
        if (!taken)
            taken = take_scale(&found, word, i + 1 < all.count ? all.word[i + 1] : "");
        if (!taken && is_any(word, samples))
            counts = true;
        else if (!taken && (i >= all.bracket || (found.says_time && isdigit((uint8_t)*word))))
            set_scale(&found, VK_SCALE_UNREADABLE, 0);
        more |= !taken && i < all.bracket;
    }
    if (counts && found.scale == VK_SCALE_UNSAID)
        found.scale = VK_SCALE_SAMPLES;
    found.certain = (named && !more) || is_certain(&all, &found);
    return found;
}
