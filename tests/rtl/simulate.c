#include "rtl/simulate.h"

#include <stdlib.h>

const char *simulate(const char *arguments)
{
    const char *seed = getenv("VK_SEED") ? getenv("VK_SEED") : "1";
    const char *command = text_of("%s +seed=%s", arguments, seed);
    const char *argv[32] = {"bash", "tests/rtl/simulate.sh", scratch("bench")};
    size_t count = 3;
    char *words = strdup(command);
    for (char *word = strtok(words, " "); word && count < 31; word = strtok(NULL, " "))
        argv[count++] = word;

    outcome run = run_in(NULL, argv);
    free(words);
    size_t length = strlen(run.out);
    cr_assert(run.status == 0 && strstr(run.out, "finished\n"),
              "%s%s\nRepeat with: bash tests/rtl/simulate.sh build/bench %s",
              run.out + (length > 400 ? length - 400 : 0), run.err, command);
    return run.out;
}

const char *next_line(const char *text)
{
    const char *end = strchrnul(text, '\n');
    return *end ? end + 1 : end;
}

vk_config config_for(const char *part)
{
    vk_error error;
    vk_config config;
    vk_config_init(&config, vk_part_find(part, &error), "lcd");
    return config;
}

vk_model *model_of(const vk_config *config)
{
    vk_error error;
    vk_model *model = vk_model_create(config, NULL, &error);
    cr_assert_not_null(model);
    return model;
}
