#include "support/runs.h"

#include <glob.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

outcome play(const char *text)
{
    write_scratch("v.vec", text);
    return HERE("run", "v.vec");
}

const char *text_in(const json_t *object, const char *key)
{
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : "";
}

json_t *item_in(const char *name, const char *id)
{
    static const char *const lists[] = {"checks", "findings"};
    json_t *report = read_json(scratch(text_of("vksim-out/%s/report.json", name)));
    json_t *chip = json_array_get(json_object_get(report, "chips"), 0);
    for (size_t i = 0; i < 2; i++) {
        json_t *list = json_object_get(chip, lists[i]);
        for (size_t k = 0; k < json_array_size(list); k++)
            if (strcmp(text_in(json_array_get(list, k), "id"), id) == 0)
                return json_array_get(list, k);
    }
    return NULL;
}

double worst_of(const char *id)
{
    json_t *worst = json_object_get(item_in("v", id), "worst");
    cr_assert(json_is_number(worst), "%s was not measured", id);
    return json_number_value(worst);
}

const char *found_in(const char *folder, const char *pattern)
{
    return RUN("find", folder, "-name", pattern).out;
}

size_t lines_in(const char *text)
{
    size_t count = 0;
    for (; *text; text++)
        count += *text == '\n';
    return count;
}

const char *use_own_cache(void)
{
    const char *cache = scratch("cache");
    unsetenv("VKSIM_CACHE");
    assert_status(VKSIM("run", "vectors/vkl128/init.vec", "--out", scratch("warm")), 0);
    cr_assert(mkdir(cache, 0777) == 0);
    glob_t shared;
    cr_assert(glob("build/cache/{runtime,header}-*", GLOB_BRACE, NULL, &shared) == 0);
    for (size_t i = 0; i < shared.gl_pathc; i++)
        cr_assert(symlink(project(shared.gl_pathv[i]),
                          text_of("%s/%s", cache, basename(shared.gl_pathv[i]))) == 0);
    globfree(&shared);
    setenv("VKSIM_CACHE", cache, 1);
    return cache;
}
