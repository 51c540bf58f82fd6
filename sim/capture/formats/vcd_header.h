/* The declarations of a VCD file (IEEE 1364-2005 §18.2), and the words that it is made of. */
#ifndef VK_CAPTURE_FORMATS_VCD_HEADER_H
#define VK_CAPTURE_FORMATS_VCD_HEADER_H

#include "capture/reading/reader.h"

/* Reads up to the values. A signal's source is the vk_vcd_key of its identifier code. */
bool vk_vcd_header(vk_reader *reader, vk_lines *lines, uint64_t *tick_fs);

/* A code of up to 8 bytes is its own key, first byte lowest; a longer one is hashed. Never 0. */
uint64_t vk_vcd_key(vk_span code);

#endif
