/* A parameter's value, as Verilog spells it. */
#ifndef VK_BUILD_LITERAL_H
#define VK_BUILD_LITERAL_H

#include "base/file.h"

typedef struct {
    enum { VK_NO_LITERAL, VK_LITERAL_NUMBER, VK_LITERAL_REAL, VK_LITERAL_STRING } kind;

    /* Of a number. */
    char bits[VK_PATH_MAX]; /* '0' and '1', the highest first */
    bool is_signed;
} vk_literal;

/* 8, -1, 12_000, 7'h3E, 1.5e3 or "text". A number that is too large for its size is none. */
void vk_literal_read(vk_literal *literal, const char *text);

#endif
