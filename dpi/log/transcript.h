/* The transfer in progress, on its way to the observer. */
#ifndef VK_LOG_TRANSCRIPT_H
#define VK_LOG_TRANSCRIPT_H

#include "log/log.h"

typedef struct {
    vk_log *log;
    bool open;
    vk_transfer transfer;
    vk_time word_at;    /* where the byte, command or nibble being decoded began */
    uint8_t head[4096]; /* its first bytes, or on three wires '0' and '1' */
    char text[1024];
} vk_transcript;

/* Each event of a transfer, from its start to its end. An address comes as on the wire, with its
 * direction, and under that 1 for an ACK. */
void vk_transcribe(vk_transcript *transcript, vk_event_kind kind, vk_time at, unsigned value);

/* The chip has taken this transfer, or a command or a nibble of it. */
static inline void vk_transcript_reached(vk_transcript *transcript)
{
    transcript->transfer.reached = true;
}

/* Names the word in the waves and in the transfer's text. */
void vk_decoded(vk_transcript *transcript, const char *format, ...) VK_PRINTF(2, 3);

/* Names a byte or nibble of data, in the waves alone. */
void vk_decoded_data(vk_transcript *transcript, unsigned value, int nibbles);

/* Adds to the transfer's text alone. */
void vk_sum_up(vk_transcript *transcript, const char *format, ...) VK_PRINTF(2, 3);

/* "3 bytes of data", unless there are none. */
void vk_sum_up_count(vk_transcript *transcript, uint64_t count, const char *noun, const char *rest);

#endif
