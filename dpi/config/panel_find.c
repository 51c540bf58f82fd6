/* From what a user calls a panel to the panel. */
#include "base/text.h"
#include "config/panel.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define SUFFIX ".panel"

/* A copy of panels/, since a library that is linked into a program cannot tell where that is. */
static const struct {
    const char *name;
    const unsigned char *bytes;
} built_in[] = {
#include "shipped_panels.inc"
};

bool vk_panel_find(vk_panel *panel, const char *name, const char *folder, const vk_part *part,
                   vk_panel_source *source, vk_error *error)
{
    char *path = source->path, stem[VK_PATH_MAX];
    source->shipped = NULL;
    if (!vk_path_join(path, folder && name[0] != '/' ? folder : "", name, error))
        return false;
    /* A path names a file of the user's: a shipped panel must not stand in for a missing one. */
    if (strchr(name, '/') || access(path, F_OK) == 0)
        return vk_panel_load(panel, path, part, error);
    const char *suffix = strrchr(name, '.');
    vk_print(stem, sizeof stem, "%.*s",
             suffix && vk_same_word(suffix, SUFFIX) ? (int)(suffix - name) : VK_PATH_MAX, name);
    int found = VK_CHOOSE_BY(stem, built_in, name, "shipped panel", error);
    if (found < 0)
        return vk_fail(error, "there is no panel file %s, and %s", path, error->text);
    vk_print(path, VK_PATH_MAX, "%s" SUFFIX, built_in[found].name);
    source->shipped = (const char *)built_in[found].bytes;
    return vk_panel_parse(panel, source->shipped, strlen(source->shipped), path, part, error);
}

static bool set_figures(vk_panel *panel, vk_words *words, const vk_part *part, vk_error *error)
{
    bool named = words->count > 1 && !strchr(words->word[0], '=') && words->word[1][0] != '=';
    if (named && !vk_panel_find(panel, words->word[0], NULL, part, &(vk_panel_source){0}, error))
        return false;
    for (size_t i = named; i < words->count; i++) {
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

bool vk_panel_choose(vk_panel *panel, const char *text, const vk_part *part, vk_error *error)
{
    if (!strchr(text, '=') || access(text, F_OK) == 0)
        return vk_panel_find(panel, text, NULL, part, &(vk_panel_source){0}, error);
    if (strlen(text) > VK_TEXT_MAX_LINE)
        return vk_fail(error, "the panel's figures are over %d bytes long", VK_TEXT_MAX_LINE);
    vk_words *words = malloc(sizeof *words);
    if (!words)
        return vk_fail(error, "out of memory");
    bool set = vk_words_split(words, text, error) && set_figures(panel, words, part, error);
    free(words);
    return set;
}
