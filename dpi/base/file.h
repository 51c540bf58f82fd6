/* Paths, and files that are read and written whole or not at all. */
#ifndef VK_BASE_FILE_H
#define VK_BASE_FILE_H

#include "base/error.h"

#include <stdio.h>

enum { VK_PATH_MAX = 4096 };

typedef struct {
    FILE *stream;
    char path[VK_PATH_MAX];
    char temporary[VK_PATH_MAX]; /* "<path>.<pid>.vksim-tmp" */
} vk_file;

/* "folder/name"; fails when that is too long. */
bool vk_path_join(char path[VK_PATH_MAX], const char *folder, const char *name, vk_error *error);

/* Returned by value: access(vk_path_in(folder, name).text, R_OK). A path that is too long is "",
 * which leads to no file. */
typedef struct {
    char text[VK_PATH_MAX];
} vk_path;

vk_path vk_path_in(const char *folder, const char *name);
vk_path vk_path_of(const char *format, ...) VK_PRINTF(1, 2);

/* Whether two paths lead to one file or folder. */
bool vk_same_file(const char *a, const char *b);

/* Makes the folder and its parents. */
bool vk_make_folder(const char *path, vk_error *error);

/* Opens a stream on a temporary name beside folder/name. */
bool vk_file_create(vk_file *file, const char *folder, const char *name, vk_error *error);

/* Closes and renames. After any write error it removes the temporary file and fails. */
bool vk_file_commit(vk_file *file, vk_error *error);

/* Closes and removes the temporary file. Harmless on a zeroed or committed vk_file. */
void vk_file_discard(vk_file *file);

typedef struct {
    char *bytes; /* for free(); a NUL follows them */
    size_t size;
} vk_content;

/* Reads a regular file of at most `max_size` bytes. Without a folder, `name` is its path. */
bool vk_content_load(vk_content *content, const char *folder, const char *name, size_t max_size,
                     vk_error *error);

bool vk_content_save(const char *folder, const char *name, const void *bytes, size_t size,
                     vk_error *error);

/* A stream whose bytes are in `content` once it is closed. NULL without memory. */
FILE *vk_content_open(vk_content *content);

/* Takes that stream, even NULL. Unless it was `written` whole, this fails and leaves no content. */
bool vk_content_close(vk_content *content, FILE *stream, bool written, vk_error *error);

/* Fails if anything that was printed on the stream could not be written. */
bool vk_output_flush(FILE *stream, vk_error *error);

#define VK_SPOOL_PREFIX "spool.vksim-tmp."

/* A file with no name on the folder's disk, for what must wait until the end of a run. */
FILE *vk_spool_open(const char *folder, vk_error *error);

/* Goes back to the start of a spool; fails if any of it could not be written. */
bool vk_spool_rewind(FILE *spool, const char *folder, vk_error *error);

#endif
