#include "log/transcript.h"

#include "base/text.h"

#include <stdarg.h>
#include <stdio.h>

static void pass_on(vk_transcript *transcript)
{
    const vk_observer *observer = &transcript->log->observer;
    if (observer->transfer)
        observer->transfer(observer->context, &transcript->piece);
    transcript->piece.first = false;
    transcript->piece.size = 0;
}

static void show(vk_transcript *transcript, vk_time at, const char *text)
{
    const vk_observer *observer = &transcript->log->observer;
    if (observer->command)
        observer->command(observer->context, at, text);
}

void vk_transcript_open(vk_transcript *transcript, vk_time at)
{
    transcript->open = true;
    transcript->piece = (vk_transfer){.at = at, .first = true, .data = transcript->data};
    transcript->word_at = at;
    transcript->log->place = (vk_place){VK_AT_START, .began = at};
    transcript->log->placed = false;
    transcript->text[0] = '\0';
}

void vk_transcript_add(vk_transcript *transcript, uint8_t item)
{
    if (transcript->piece.size == sizeof transcript->data)
        pass_on(transcript);
    transcript->data[transcript->piece.size++] = item;
}

void vk_transcript_close(vk_transcript *transcript, vk_time at, bool counted)
{
    if (!transcript->open)
        return;
    transcript->open = false;
    transcript->log->place.spot = VK_ON_IDLE_BUS;
    show(transcript, at, "");
    if (!counted)
        return;
    vk_result *result = &transcript->log->result;
    if (result->transfers++ == 0)
        result->first_transfer = transcript->piece.at;
    transcript->piece.end = at;
    transcript->piece.last = true;
    transcript->piece.text = transcript->text;
    pass_on(transcript);
}

static VK_PRINTF(3, 0) void add_words(vk_transcript *transcript, bool shown, const char *format,
                                      va_list arguments)
{
    static const char cut[] = "; ...";
    const vk_observer *observer = &transcript->log->observer;
    char words[160];
    if (!observer->transfer && !observer->command)
        return;
    vsnprintf(words, sizeof words, format, arguments);
    if (shown)
        show(transcript, transcript->word_at, words);

    size_t used = strlen(transcript->text);
    if (used + sizeof words + 2 * sizeof cut < sizeof transcript->text)
        vk_append(transcript->text, sizeof transcript->text, "%s%s", used ? "; " : "", words);
    else if (strcmp(transcript->text + used - strlen(cut), cut) != 0)
        vk_append(transcript->text, sizeof transcript->text, "%s", cut);
}

void vk_decoded(vk_transcript *transcript, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_words(transcript, true, format, arguments);
    va_end(arguments);
}

void vk_sum_up(vk_transcript *transcript, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_words(transcript, false, format, arguments);
    va_end(arguments);
}

void vk_decoded_data(vk_transcript *transcript, unsigned value, int digits)
{
    if (!transcript->log->observer.command)
        return;
    char text[16];
    snprintf(text, sizeof text, "%0*X", digits, value);
    show(transcript, transcript->word_at, text);
}

void vk_sum_up_count(vk_transcript *transcript, uint64_t count, const char *noun, const char *rest)
{
    if (count)
        vk_sum_up(transcript, "%llu %s%s%s", (unsigned long long)count, noun, count == 1 ? "" : "s",
                  rest);
}
