#include "suite/own_vectors.h"

#include "base/text.h"
#include "digest/digest.h"
#include "session/own_files.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

char *vk_own_vector(const char *text)
{
    char *own = NULL;
    return text && asprintf(&own, "# Written by vksim qualify (%.12s)\n%s",
                            vk_digest_of(text, strlen(text)).hex, text) >= 0
               ? own
               : NULL;
}

/* Its text if it is as vksim wrote it, for free(); else NULL. */
static char *load_own(const char *folder, const char *name)
{
    vk_content content = {0};
    vk_error ignored;
    const char *end = vk_content_load(&content, folder, name, VK_TEXT_MAX_BYTES, &ignored)
                          ? strchr(content.bytes, '\n')
                          : NULL;
    char *own = end ? vk_own_vector(end + 1) : NULL;
    bool same = own && strlen(own) == content.size && strcmp(own, content.bytes) == 0;
    free(content.bytes);
    if (same)
        return own;
    free(own);
    return NULL;
}

bool vk_own_vector_save(const char *folder, const char *path, const char *own, vk_error *error)
{
    const char *name = basename(path);
    vk_path home = vk_path_of("%s/%.*s", folder, (int)(name - path - 1), path);
    vk_path file = vk_path_in(home.text, name);
    char *earlier = load_own(home.text, name);
    bool free_to_use = earlier || access(file.text, F_OK) != 0;
    free(earlier);
    if (!free_to_use)
        return vk_fail(error, VK_IN_THE_WAY, file.text, "it is not as vksim wrote it");
    return vk_make_folder(home.text, error) &&
           vk_content_save(home.text, name, own, strlen(own), error);
}

static int is_vector(const struct dirent *file)
{
    const char *dot = strrchr(file->d_name, '.');
    return dot && strcmp(dot, ".vec") == 0;
}

/* Copies each to `to`; without that, removes it. */
static bool go_through(const char *folder, const char *kind, const char *to, vk_error *error)
{
    vk_path home = vk_path_in(folder, kind);
    struct dirent **files = NULL;
    int count = scandir(home.text, &files, is_vector, NULL);
    bool ok = true;
    for (int i = 0; i < count; i++) {
        char *own = ok ? load_own(home.text, files[i]->d_name) : NULL;
        if (own && to)
            ok = vk_own_vector_save(to, vk_path_in(kind, files[i]->d_name).text, own, error);
        else if (own)
            unlink(vk_path_in(home.text, files[i]->d_name).text);
        free(own);
        free(files[i]);
    }
    free((void *)files);
    if (!to && count > 0)
        rmdir(home.text);
    return ok;
}

void vk_own_vectors_clear(const char *folder)
{
    go_through(folder, VK_GENERATED, NULL, NULL);
    go_through(folder, VK_FAILURES, NULL, NULL);
}

bool vk_own_vectors_copy(const char *from, const char *to, vk_error *error)
{
    return go_through(from, VK_GENERATED, to, error);
}
