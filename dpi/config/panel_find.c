/* From what a user calls a panel to the panel. */
#include "base/text.h"
#include "config/panel.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define SUFFIX ".panel"

enum { MAX_SHIPPED = 64 };

/* A copy of panels/, since a library that is linked into a program cannot tell where that is. */
static const struct {
    const char *name;
    const unsigned char *bytes;
} built_in[] = {
#include "shipped_panels.inc"
};

/* Cuts the suffix off, and says whether there was one. */
static bool cut_suffix(char *name)
{
    char *suffix = strrchr(name, '.');
    if (!suffix || !vk_same_word(suffix, SUFFIX))
        return false;
    *suffix = '\0';
    return true;
}

static int choose_shipped(const char *name, const char *const *names, size_t count, size_t stride,
                          vk_error *error)
{
    char wanted[VK_PATH_MAX];
    vk_print(wanted, sizeof wanted, "%s", name);
    cut_suffix(wanted);
    return vk_choose(wanted, names, count, stride, "shipped panel", error);
}

static bool find_shipped(const char *name, const char *shipped, char path[VK_PATH_MAX],
                         vk_error *error)
{
    struct dirent **entries = NULL;
    int total = scandir(shipped, &entries, NULL, alphasort);
    const char *names[MAX_SHIPPED];
    size_t count = 0;
    for (int i = 0; i < total && count < MAX_SHIPPED; i++)
        if (cut_suffix(entries[i]->d_name))
            names[count++] = entries[i]->d_name;
    int found = choose_shipped(name, names, count, sizeof names[0], error);
    if (found >= 0)
        vk_print(path, VK_PATH_MAX, "%s/%s" SUFFIX, shipped, names[found]);
    for (int i = 0; i < total; i++)
        free(entries[i]);
    free((void *)entries);
    return found >= 0;
}

bool vk_panel_find(vk_panel *panel, const char *name, const char *folder, const char *shipped,
                   const vk_part *part, char path[VK_PATH_MAX], vk_error *error)
{
    if (!folder || name[0] == '/')
        vk_print(path, VK_PATH_MAX, "%s", name);
    else if (!vk_path_join(path, folder, name, error))
        return false;
    /* A path names a file of the user's: a shipped panel must not stand in for a missing one. */
    if (strchr(name, '/') || access(path, F_OK) == 0)
        return vk_panel_load(panel, path, part, error);
    vk_error miss;
    if (shipped && find_shipped(name, shipped, path, &miss))
        return vk_panel_load(panel, path, part, error);
    int found = shipped ? -1
                        : choose_shipped(name, &built_in[0].name, VK_COUNT(built_in),
                                         sizeof built_in[0], &miss);
    if (found < 0)
        return vk_fail(error, "there is no panel file %s, and %s", path, miss.text);
    vk_print(path, VK_PATH_MAX, "%s" SUFFIX, built_in[found].name);
    return vk_panel_parse(panel, built_in[found].bytes, strlen((const char *)built_in[found].bytes),
                          path, part, error);
}

static bool set_figures(vk_panel *panel, vk_words *words, const vk_part *part, vk_error *error)
{
    for (size_t i = 0; i < words->count; i++) {
        char *value = strchr(words->word[i], '=');
        if (!value)
            return vk_fail(error, "\"%s\" is no panel figure: write them like duty=4 bias=3",
                           words->word[i]);
        *value++ = '\0';
        if (!vk_panel_set(panel, part, words->word[i], value, error))
            return false;
    }
    return true;
}

bool vk_panel_choose(vk_panel *panel, const char *text, const char *shipped, const vk_part *part,
                     vk_error *error)
{
    if (!strchr(text, '=') || access(text, F_OK) == 0) {
        char path[VK_PATH_MAX];
        return vk_panel_find(panel, text, NULL, shipped, part, path, error);
    }
    if (strlen(text) > VK_TEXT_MAX_LINE)
        return vk_fail(error, "the panel's figures are over %d bytes long", VK_TEXT_MAX_LINE);
    vk_words *words = malloc(sizeof *words);
    if (!words)
        return vk_fail(error, "out of memory");
    bool set = vk_words_split(words, text, error) && set_figures(panel, words, part, error);
    free(words);
    return set;
}
