/* An error's message on its way up to whoever can show it. */
#ifndef VK_BASE_ERROR_H
#define VK_BASE_ERROR_H

#include <stdbool.h>
#include <stddef.h>

#define VK_PRINTF(format_at, first_at) __attribute__((format(printf, format_at, first_at)))
#define VK_COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* A NULL-ended list of strings, which lasts to the end of the block. */
#define VK_LIST(...) ((const char *const[]){__VA_ARGS__, NULL})

typedef enum {
    VK_EXIT_PASS = 0,
    VK_EXIT_FAIL = 1,
    VK_EXIT_BAD_INPUT = 2,
    VK_EXIT_EMPTY = 3,
} vk_exit;

typedef struct {
    char text[4096];
} vk_error;

void vk_error_set(vk_error *error, const char *format, ...) VK_PRINTF(2, 3);

/* Puts "path:line: " before the message, or "path: " when line is 0. */
void vk_error_locate(vk_error *error, const char *path, long line);

/* Sets the message and is false, for `return vk_fail(error, ...)`. */
#define vk_fail(...) (vk_error_set(__VA_ARGS__), false)

/* The same for a function that gives a pointer. */
#define vk_fail_null(...) (vk_error_set(__VA_ARGS__), NULL)

/* Locates the message and is false, for `return step(error) || vk_fail_at(error, path, 0)`. */
#define vk_fail_at(...) (vk_error_locate(__VA_ARGS__), false)

#endif
