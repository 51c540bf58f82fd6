/* From what a user calls a panel to the panel. */
#include "base/text.h"
#include "lcd/panel.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define SUFFIX ".panel"

enum { MAX_SHIPPED = 64 };

/* Cuts the suffix off, and says whether there was one. */
static bool cut_suffix(char *name)
{
    char *suffix = strrchr(name, '.');
    if (!suffix || !vk_same_word(suffix, SUFFIX))
        return false;
    *suffix = '\0';
    return true;
}

static bool find_shipped(const char *name, const char *shipped, char path[VK_PATH_MAX],
                         vk_error *error)
{
    char wanted[VK_PATH_MAX];
    const char *slash = strrchr(name, '/');
    vk_print(wanted, sizeof wanted, "%s", slash ? slash + 1 : name);
    cut_suffix(wanted);

    struct dirent **entries = NULL;
    int total = scandir(shipped, &entries, NULL, alphasort);
    const char *names[MAX_SHIPPED];
    size_t count = 0;
    for (int i = 0; i < total && count < MAX_SHIPPED; i++)
        if (cut_suffix(entries[i]->d_name))
            names[count++] = entries[i]->d_name;
    int found = vk_choose(wanted, names, count, sizeof names[0], "shipped panel", error);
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
    if (shipped && !strchr(name, '/') && access(path, F_OK) != 0) {
        vk_error miss;
        if (!find_shipped(name, shipped, path, &miss))
            return vk_fail(error, "there is no panel file %s, and %s", path, miss.text);
    }
    return vk_panel_load(panel, path, part, error);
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
