/* Files that appear whole or not at all. */
#include "base/file.h"
#include "base/text.h"
#include "support/model_host.h"

static vk_error error;

#define BYTES(literal)                                                                             \
    {                                                                                              \
        literal, sizeof(literal) - 1                                                               \
    }

Test(file, appears_whole_or_not_at_all)
{
    vk_file file;
    const char *path = write_scratch("a/b", "old");
    cr_assert(vk_file_create(&file, scratch("a"), "b", &error));
    fputs("new", file.stream);
    vk_file_discard(&file);
    assert_text(read_file(path), "old");
    cr_assert(!exists(file.temporary));
    cr_assert(vk_file_create(&file, scratch("a"), "b", &error));
    fputs("new", file.stream);
    cr_assert(vk_file_commit(&file, &error));
    assert_text(read_file(path), "new");
    cr_assert(!vk_make_folder(scratch("a/b/c"), &error));
    assert_contains(error.text, "a file has its name");
}
