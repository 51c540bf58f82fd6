#include "support/testbenches.h"

#include <stdlib.h>
#include <unistd.h>

void build_quickly(void)
{
    setenv("OBJCACHE", "ccache", 1);
    setenv("CCACHE_DIR", project("build/object-cache"), 1);
    setenv("MAKEFLAGS", "OPT_FAST=-O0 OPT_GLOBAL=-O0", 1);
}

const char *bench(const char *name, const char *arguments)
{
    /* The stamp holds the test runner's process id, so each run links today's library. */
    static const char build[] =
        "mkdir -p \"$1\"; cd \"$1\"; exec 9>lock; flock 9\n"
        "[ \"$(cat stamp 2>/dev/null)\" != \"$2\" ] || exit 0\n"
        "rm -rf obj_dir stamp; mkdir -p sv; cp \"$3\"/tests/sv/testbenches/* sv\n"
        "verilator -Wall -y sv $(\"$3/build/vksim\" flags --rtl) $4 -o bench >log\n"
        "echo \"$2\" >stamp";
    const char *folder = project(text_of("build/scratch/benches/%s", name));
    build_quickly();
    outcome built =
        SHELL_IN(NULL, build, folder, text_of("%d", getppid()), project("."), arguments);
    assert_status(built, 0);
    cr_assert_null(strstr(built.err, "%Warning"), "%s", built.err);
    return text_of("%s/obj_dir/bench", folder);
}

static json_t *chips_in(const char *folder)
{
    return json_object_get(read_json(scratch(text_of("%s/report.json", folder))), "chips");
}

static json_t *find(json_t *array, const char *key, const char *value)
{
    for (size_t i = 0; i < json_array_size(array); i++)
        if (strcmp(string_at(json_array_get(array, i), key), value) == 0)
            return json_array_get(array, i);
    return NULL;
}

json_t *chip_in(const char *folder, size_t index)
{
    json_t *chip = json_array_get(chips_in(folder), index);
    cr_assert_not_null(chip, "no chip %zu in %s", index, folder);
    return chip;
}

json_t *chip_named(const char *folder, const char *name)
{
    json_t *chip = find(chips_in(folder), "name", name);
    cr_assert_not_null(chip, "no chip %s in %s", name, folder);
    return chip;
}

json_t *check_of(json_t *chip, const char *id)
{
    json_t *check = find(json_object_get(chip, "checks"), "id", id);
    cr_assert_not_null(check, "no check %s", id);
    return check;
}

json_t *finding_of(json_t *chip, const char *id)
{
    return find(json_object_get(chip, "findings"), "id", id);
}

const char *string_at(json_t *object, const char *key)
{
    const char *value = json_string_value(json_object_get(object, key));
    cr_assert_not_null(value, "no string %s", key);
    return value;
}

double number_at(json_t *object, const char *key)
{
    cr_assert(json_is_number(json_object_get(object, key)), "no number %s", key);
    return json_number_value(json_object_get(object, key));
}
