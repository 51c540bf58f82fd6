/* Failing inputs that others wrote, with their right results. They are not part of the project, and
 * this test is skipped without them. */
#include "support/support.h"

enum { INPUT, FLAGS, EXIT, MUST, SAYS, FIELDS };

static bool has_item(const json_t *chip, const char *level, const char *id)
{
    for (int list = 0; list < 2; list++) {
        const json_t *items = json_object_get(chip, list ? "findings" : "checks");
        for (size_t i = 0; i < json_array_size(items); i++) {
            const json_t *item = json_array_get(items, i);
            const char *its =
                json_string_value(json_object_get(item, list ? "severity" : "status"));
            if (strcmp(json_string_value(json_object_get(item, "id")), id) == 0 &&
                (strcmp(level, "any") == 0 || strcmp(level, its) == 0))
                return true;
        }
    }
    return false;
}

/* The terminal breaks its lines at any blank. */
static const char *unwrapped(const char *text)
{
    char *flat = (char *)text_of("%s", text), *end = flat;
    for (; *text; text++)
        if (!strchr(" \n", *text) || (end > flat && end[-1] != ' '))
            *end++ = (char)(*text == '\n' ? ' ' : *text);
    *end = '\0';
    return flat;
}

/* As a shell splits them: at blanks, but for those in quotes. NULL after the last. */
static const char *next_flag(char **rest)
{
    char *word = *rest += strspn(*rest, " "), *end = word, quote = 0;
    if (!*word)
        return NULL;
    for (char c; (c = **rest) && (++*rest, quote || c != ' ');)
        if (quote ? c == quote : c == '\'' || c == '"')
            quote = (char)(quote ^ c);
        else
            *end++ = c;
    *end = '\0';
    return word;
}

static void try_case(const char *folder, char *field[FIELDS])
{
    const char *input = field[INPUT], *out = scratch(input), *stem = strstr(input, ".vec");
    const char *argv[32] = {project("build/vksim"), stem ? "run" : "check", input, "--out", out};
    for (size_t count = 5; (argv[count] = next_flag(&field[FLAGS]));)
        cr_assert(++count < sizeof argv / sizeof *argv);
    outcome result = run_in(folder, argv);
    cr_expect(strchr(field[EXIT], '0' + result.status), "%s: exit %d", input, result.status);

    bool forbidden = *field[SAYS] == '!';
    const char *said = unwrapped(text_of("%s%s", result.out, result.err));
    cr_expect(!strstr(said, field[SAYS] + forbidden) == forbidden, "%s: %s", input, field[SAYS]);
    if (!*field[MUST] || result.status == 2)
        return;
    const char *level = strsep(&field[MUST], ":");
    json_t *report =
        read_json(text_of("%s/%.*s/report.json", out, stem ? (int)(stem - input) : 0, input));
    cr_expect(has_item(json_array_get(json_object_get(report, "chips"), 0), level, field[MUST]),
              "%s lacks %s:%s", input, level, field[MUST]);
}

static void try_table(const char *folder, const char *table)
{
    const char *path = text_of("%s/%s", folder, table);
    if (!exists(path))
        cr_skip_test("skipped: there is no %s", path);
    char *rest = (char *)read_file(path), *field[FIELDS];
    int count = 0;
    strsep(&rest, "\n");
    for (char *row; (row = strsep(&rest, "\n")) && *row; count++) {
        for (int i = 0; i < FIELDS; i++)
            cr_assert(field[i] = strsep(&row, "\t"));
        try_case(folder, field);
    }
    cr_assert(count > 0);
}

Test(shared_faults, every_case_gives_its_right_result)
{
    try_table(project("../shared/faults"), "cases.tsv");
}

Test(shared_faults, every_trace_in_volts_gives_its_right_result)
{
    try_table(project("../shared/verdicts"), "volts.tsv");
}

Test(shared_faults, every_faulty_master_gives_its_right_result)
{
    try_table(project("../shared/verdicts"), "masters.tsv");
}
