#include "bench/printed.h"

#include "base/text.h"
#include "session/folder.h"
#include "session/own_files.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* So much is kept of the beginning, and as much of the end, where a failure shows. */
enum { KEPT = 512 << 10, MAX_PASSED_ON = 4096 };

static char head[KEPT], tail[KEPT];
static unsigned long long total;

/* The file behind standard output holds only the last few, so that it cannot grow either. */
static void pass_on(const char *bytes, size_t size)
{
    if (lseek(STDOUT_FILENO, 0, SEEK_END) > MAX_PASSED_ON && ftruncate(STDOUT_FILENO, 0) == 0)
        lseek(STDOUT_FILENO, 0, SEEK_SET);
    dprintf(STDOUT_FILENO, "%.*s", (int)(size < MAX_PASSED_ON ? size : MAX_PASSED_ON), bytes);
}

/* Verilator remarks on the player's $finish, and later releases on the time that the run took. */
static bool is_remark(const char *bytes, size_t size)
{
    return *bytes == '-' &&
           vk_prefix_length(vk_label_of("%.*s", (int)size, bytes).text,
                            VK_LIST("- vk_player.sv:", "- S i m u l a t i o n", "- Verilator: "));
}

/* The stream has no buffer, so this gets each message by itself. */
static ssize_t take(void *unused, const char *bytes, size_t size)
{
    (void)unused;
    if (size == 0 || is_remark(bytes, size))
        return (ssize_t)size;
    if (memmem(bytes, size, "%Error", strlen("%Error")) ||
        memmem(bytes, size, "%Fatal", strlen("%Fatal")))
        pass_on(bytes, size);
    for (size_t i = 0; i < size; i++, total++)
        (total < KEPT ? head : tail)[total % KEPT] = bytes[i];
    return (ssize_t)size;
}

bool vk_printed_catch(vk_error *error)
{
    FILE *stream = fopencookie(NULL, "w", (cookie_io_functions_t){.write = take});
    if (!stream)
        return vk_fail(error, "out of memory");
    setvbuf(stream, NULL, _IONBF, 0);
    stdout = stream;
    return true;
}

bool vk_printed_save(const char *folder, vk_error *error)
{
    vk_file file;
    if (total == 0)
        return true;
    if (!vk_file_create(&file, folder, vk_result_names[VK_FILE_LOG], error))
        return false;
    fputs(VK_LOG_MARK, file.stream);
    fwrite(head, 1, total < KEPT ? total : KEPT, file.stream);
    if (total > 2ULL * KEPT)
        fprintf(file.stream, "\n# vksim: %llu bytes are left out here.\n", total - 2ULL * KEPT);
    if (total >= 2ULL * KEPT)
        fwrite(tail + total % KEPT, 1, KEPT - total % KEPT, file.stream);
    if (total > KEPT)
        fwrite(tail, 1, total % KEPT, file.stream);
    bool ok = vk_folder_commit(&file, folder, error);
    vk_file_discard(&file);
    return ok;
}
