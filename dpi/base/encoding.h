/* Which encoding a file is in, and its characters as UTF-8. */
#ifndef VK_BASE_ENCODING_H
#define VK_BASE_ENCODING_H

#include <stddef.h>

/* Stands for bytes that could not be decoded. */
#define VK_UNREADABLE "\ufffd"

/* The length of the UTF-8 character at `text`, or 0 if there is none. */
size_t vk_character_length(const char *text, size_t left);

/* The ASCII twin of a full-width character at the start of a UTF-8 string, or 0. Each such
 * character is three bytes long. */
char vk_ascii_twin(const char *text);

/* Replaces each full-width character with its twin. */
void vk_narrow(char *text);

/* The name of UTF-16 or UTF-32, for a file that begins like this; otherwise NULL. */
const char *vk_wide_encoding(const void *head, size_t size);

/* UTF-8, Windows-1252, GBK, Big5 or Shift-JIS by iconv's name; NULL unless the text shows which. */
const char *vk_encoding_of(const char *bytes, size_t size);

/* The same, for a whole file in which # begins a comment. It may also be UTF-16 or UTF-32. */
const char *vk_encoding_of_file(const char *bytes, size_t size);

/* A string to free, of `*size` bytes, or NULL without memory. What does not convert becomes
 * VK_UNREADABLE, as does all but ASCII if `encoding` is NULL or this system lacks it. */
char *vk_to_utf8(const char *encoding, const char *bytes, size_t *size);

#endif
