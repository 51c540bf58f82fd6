/* The waves of a run, checked as a capture, must tell the same story. */
#include "base/error.h"
#include "capture/report.h"

#include <glob.h>
#include <math.h>
#include <stdio.h>

enum { MAX_ARGUMENTS = 32 };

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
    static const char *const flags[][2] = {
        {"part", "--part"},   {"vdd", "--vdd"},
        {"vlcd", "--vlcd"},   {"vlcd_resistor", "--vlcd-resistor"},
        {"oscin", "--oscin"}, {"panel", "--panel"}};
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

static void round_trip(const char *part)
{
    glob_t found;
    cr_assert(glob(project(text_of("vectors/%s/*.vec", part)), 0, NULL, &found) == 0);
    int compared = 0;
    for (size_t i = 0; i < found.gl_pathc; i++) {
        const char *path = found.gl_pathv[i], *vector = read_file(path);
        if (!shows_on_the_bus(vector))
            continue;
        const char *file = strrchr(path, '/') + 1;
        const char *folder = text_of("%s/%.*s", scratch("run"), (int)strlen(file) - 4, file);
        assert_status(VKSIM("run", path, "--waves", "--out", scratch("run")), 0);
        check_waves(vector, folder);
        assert_same_figures(path, chip_in(folder), chip_in(NULL));
        compared++;
    }
    globfree(&found);
    cr_assert(compared >= 5);
}

Test(round_trip, vk1024b)
{
    round_trip("vk1024b");
}

Test(round_trip, vk1072d)
{
    round_trip("vk1072d");
}

Test(round_trip, vk2c24b)
{
    round_trip("vk2c24b");
}

Test(round_trip, vkl128)
{
    round_trip("vkl128");
}
