#include "support/checked.h"

json_t *chip_in(const char *folder)
{
    json_t *report = read_json(text_of("%s/report.json", folder ? folder : scratch("out")));
    return json_array_get(json_object_get(report, "chips"), 0);
}

json_t *entry_of(const json_t *chip, const char *list, const char *id)
{
    const json_t *entries = json_object_get(chip, list);
    for (size_t i = 0; i < json_array_size(entries); i++)
        if (strcmp(text_at(json_array_get(entries, i), "id"), id) == 0)
            return json_array_get(entries, i);
    return NULL;
}

const char *text_at(const json_t *object, const char *key)
{
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : "";
}

double number_at(const json_t *object, const char *key)
{
    return json_number_value(json_object_get(object, key));
}

json_t *transfers(void)
{
    static json_t *list;
    json_decref(list);
    list = json_array();
    for (const char *line = read_file(scratch("out/transfers.jsonl")); *line;) {
        size_t size = strcspn(line, "\n");
        cr_assert(json_array_append_new(list, json_loadb(line, size, 0, NULL)) == 0);
        line += size + 1;
    }
    return list;
}
