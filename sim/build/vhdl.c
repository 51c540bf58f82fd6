/* A foreign subprogram names its library by path, so the package is finished where it is used. A
 * folder is analysed only once, since GHDL would take all that depends on it for out of date. */
#include "build/vhdl.h"

#include "base/text.h"
#include "build/tools.h"
#include "digest/digest.h"
#include "home/home.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#define MARK "@LIBRARY@"
#define SOURCE "vksim.vhd"

static bool append_source(FILE *to, const char *data, const char *name, const char *shared,
                          vk_error *error)
{
    vk_content content;
    if (!vk_content_load(&content, data, name, VK_TEXT_MAX_BYTES, error))
        return false;
    const char *rest = content.bytes;
    for (const char *mark; (mark = strstr(rest, MARK)); rest = mark + strlen(MARK))
        fprintf(to, "%.*s%s", (int)(mark - rest), rest, shared);
    fputs(rest, to);
    free(content.bytes);
    return true;
}

static bool analyse(const char *folder, const vk_content *source, vk_error *error)
{
    static const char *const standards[][2] = {{"--std=93", "vksim-obj93.cf"},
                                               {"--std=08", "vksim-obj08.cf"}};
    char path[VK_PATH_MAX];
    int lock = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    bool ok = (lock >= 0 && flock(lock, LOCK_EX) == 0) ||
              vk_fail(error, "cannot lock %s: %s", folder, strerror(errno));
    ok = ok && vk_path_join(path, folder, SOURCE, error) &&
         (access(path, R_OK) == 0 ||
          vk_content_save(folder, SOURCE, source->bytes, source->size, error));
    for (size_t i = 0; ok && i < VK_COUNT(standards); i++)
        ok = access(vk_path_in(folder, standards[i][1]).text, R_OK) == 0 ||
             vk_tool_run(folder, VK_LIST("ghdl", "-a", standards[i][0], "--work=vksim", path),
                         error);
    if (lock >= 0)
        close(lock);
    return ok;
}

bool vk_vhdl_library(const char *data, const char *shared, char folder[VK_PATH_MAX],
                     vk_error *error)
{
    char version[128], link[VK_PATH_MAX];
    vk_content source = {0};
    FILE *text = open_memstream(&source.bytes, &source.size);
    if (!text)
        return vk_fail(error, "out of memory");
    bool ok = vk_tool_version("ghdl", "ghdl-mcode", version, error) &&
              vk_short_path(shared, link, error) &&
              append_source(text, data, "dpi/ghdl/vk_glue.vhd", link, error) &&
              append_source(text, data, "dpi/ghdl/vk_chips.vhd", link, error);
    ok = (fclose(text) == 0 || vk_fail(error, "out of memory")) && ok &&
         vk_plain_folder_for(vk_digest_with(vk_digest_of(source.bytes, source.size), version).hex,
                             folder, error) &&
         analyse(folder, &source, error);
    free(source.bytes);
    return ok;
}
