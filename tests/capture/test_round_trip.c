/* The waves of a run, checked as a capture, must tell the same story. */
#include "parts/parts.h"
#include "support/checked.h"

#include <glob.h>
#include <math.h>
#include <stdio.h>

enum { MAX_ARGUMENTS = 128 };

/* The rest of the vector's first line that begins with `key`, or NULL. */
static const char *setting(const char *vector, const char *key)
{
    const char *line = strstr(vector, text_of("\n%s ", key));
    char value[64];
    if (!line || sscanf(line + strlen(key) + 1, " %63[^#\n]", value) != 1)
        return NULL;
    for (size_t size = strlen(value); value[size - 1] == ' '; size--)
        value[size - 1] = '\0';
    return text_of("%s", value);
}

/* A capture shows neither the supply, nor slopes, nor the oscillator. */
static bool shows_on_the_bus(const char *vector)
{
    return !setting(vector, "power") && !setting(vector, "capacitance") &&
           !setting(vector, "oscillator");
}

static void assert_same_figures(const char *name, const json_t *run, const json_t *checked)
{
    const json_t *checks = json_object_get(run, "checks");
    int compared = 0;
    for (size_t i = 0; i < json_array_size(checks); i++) {
        const json_t *check = json_array_get(checks, i);
        const char *id = text_at(check, "id");
        if (id[1] != '_' || !strchr("tfF", *id) || !strcmp(id, "t_POR") || !strcmp(id, "t_AA"))
            continue;
        const json_t *again = entry_of(checked, "checks", id);
        cr_expect(strcmp(text_at(check, "status"), text_at(again, "status")) == 0 &&
                      fabs(number_at(check, "worst") - number_at(again, "worst")) < 0.002,
                  "%s: %s was %s at %.3f, and is %s at %.3f", name, id, text_at(check, "status"),
                  number_at(check, "worst"), text_at(again, "status"), number_at(again, "worst"));
        compared += number_at(check, "count") > 0;
    }
    cr_expect(compared >= 5, "%s", name);
    cr_expect(json_equal(json_object_get(run, "display"), json_object_get(checked, "display")),
              "%s: another display", name);
}

static void check_waves(const char *vector, const char *folder)
{
    static const char *const flags[][2] = {{"part", "--part"},
                                           {"vdd", "--vdd"},
                                           {"vlcd", "--vlcd"},
                                           {"vlcd_resistor", "--vlcd-resistor"},
                                           {"oscin", "--oscin"},
                                           {"panel", "--panel"},
                                           {"segs", "--segs"},
                                           {"address", "--address"},
                                           {"subaddress", "--subaddress"},
                                           {"drive", "--drive"}};
    const char *argv[MAX_ARGUMENTS] = {project("build/vksim"), "check",
                                       text_of("%s/waves.fst", folder), "--out", scratch("out")};
    size_t count = 5;
    for (size_t i = 0; i < VK_COUNT(flags); i++) {
        const char *value = setting(vector, flags[i][0]);
        if (value)
            argv[count++] = text_of("%s=%s", flags[i][1], value);
    }
    outcome result = run_in(NULL, argv);
    cr_expect(result.status == 0, "%s: status %d\n%.900s%s", folder, result.status, result.out,
              result.err);
}

Test(round_trip, the_waves_of_each_vector_give_its_display_and_timing)
{
    static const char *const parts[] = {"vk1024b", "vk1072d", "vk2c24b",
                                        "vkl128",  "ht1621",  "pcf8576"};
    for (size_t nth = 0; nth < VK_COUNT(parts); nth++) {
        const vk_part *part = vk_part_find(parts[nth], &(vk_error){0});
        glob_t found;
        cr_assert(glob(project(text_of("vectors/%s/*.vec", part->name)), 0, NULL, &found) == 0);
        enum { FIRST = 5 };
        const char *argv[MAX_ARGUMENTS] = {project("build/vksim"), "run", "--waves", "--out",
                                           scratch(part->name)};
        size_t count = FIRST;
        for (size_t i = 0; i < found.gl_pathc && count < MAX_ARGUMENTS - 1; i++)
            if (shows_on_the_bus(read_file(found.gl_pathv[i])))
                argv[count++] = found.gl_pathv[i];
        cr_assert(count >= FIRST + (part->has_controller ? 5 : 1));
        assert_status(run_in(NULL, argv), 0);
        for (size_t i = FIRST; i < count; i++) {
            const char *file = strrchr(argv[i], '/') + 1;
            const char *folder =
                text_of("%s/%.*s", scratch(part->name), (int)strlen(file) - 4, file);
            check_waves(read_file(argv[i]), folder);
            assert_same_figures(argv[i], chip_in(folder), chip_in(NULL));
        }
        globfree(&found);
    }
}
