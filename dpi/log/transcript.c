#include "log/transcript.h"

#include "base/text.h"

#include <stdarg.h>
#include <stdio.h>

static void show(const vk_transcript *transcript, const char *command, unsigned value, int nibbles)
{
    const vk_observer *observer = &transcript->log->observer;
    if (observer->decoded)
        observer->decoded(observer->context,
                          &(vk_decoding){transcript->word_at, command, value, nibbles});
}

void vk_transcribe(vk_transcript *transcript, vk_event_kind kind, vk_time at, unsigned value)
{
    vk_log *log = transcript->log;
    vk_transfer *transfer = &transcript->transfer;
    if (kind == VK_EVENT_START) {
        transcript->open = true;
        transcript->word_at = at;
        transcript->text[0] = '\0';
        *transfer = (vk_transfer){at, .text = transcript->text};
        vk_log_at_start(log, at);
    } else if (!transcript->open) {
        return;
    } else if (kind == VK_EVENT_BYTE || kind == VK_EVENT_BIT) {
        transfer->counts = true;
        if (transfer->size++ < sizeof transcript->head)
            transcript->head[transfer->size - 1] =
                (uint8_t)(kind == VK_EVENT_BIT ? '0' + value : value);
    } else if (kind == VK_EVENT_ADDRESS) {
        transfer->counts = true;
        transfer->address = (int)(value >> 2);
        transfer->read = value & 2;
        transfer->acked = value & 1;
    } else if (kind >= VK_EVENT_STOP) {
        transcript->open = false;
        vk_log_at(log, VK_ON_IDLE_BUS);
        if (transfer->counts)
            vk_log_transfer(log, transfer);
    }
    if (log->observer.event)
        log->observer.event(log->observer.context, &(vk_event){kind, at, value, transfer});
}

static VK_PRINTF(3, 0) void add_words(vk_transcript *transcript, bool shown, const char *format,
                                      va_list arguments)
{
    static const char cut[] = "; ...";
    const vk_observer *observer = &transcript->log->observer;
    char words[160];
    if (!observer->event && !observer->decoded)
        return;
    vsnprintf(words, sizeof words, format, arguments);
    if (shown)
        show(transcript, words, 0, 0);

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

void vk_decoded_data(vk_transcript *transcript, unsigned value, int nibbles)
{
    show(transcript, NULL, value, nibbles);
}

void vk_sum_up_count(vk_transcript *transcript, uint64_t count, const char *noun, const char *rest)
{
    if (count)
        vk_sum_up(transcript, "%llu %s%s%s", (unsigned long long)count, noun, count == 1 ? "" : "s",
                  rest);
}
