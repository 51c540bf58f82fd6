/* The transfer in progress, on its way to the observer. */
#ifndef VK_LOG_TRANSCRIPT_H
#define VK_LOG_TRANSCRIPT_H

#include "log/log.h"

typedef struct {
    vk_log *log;
    bool open;
    vk_transfer piece;
    vk_time word_at; /* where the byte, command or nibble being decoded began */
    uint8_t data[4096];
    char text[1024];
} vk_transcript;

void vk_transcript_open(vk_transcript *transcript, vk_time at);
void vk_transcript_add(vk_transcript *transcript, uint8_t item);

/* Ends the transfer. One that is not `counted` came to nothing, and is not passed on. */
void vk_transcript_close(vk_transcript *transcript, vk_time at, bool counted);

/* Names the word in the waves and in the transfer's text. */
void vk_decoded(vk_transcript *transcript, const char *format, ...) VK_PRINTF(2, 3);

/* Names a byte or nibble of data, in the waves alone. */
void vk_decoded_data(vk_transcript *transcript, unsigned value, int digits);

/* Adds to the transfer's text alone. */
void vk_sum_up(vk_transcript *transcript, const char *format, ...) VK_PRINTF(2, 3);

/* "3 bytes of data", unless there are none. */
void vk_sum_up_count(vk_transcript *transcript, uint64_t count, const char *noun, const char *rest);

#endif
