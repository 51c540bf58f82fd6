#include "support/qualified.h"

#include "report/terminal.h"
#include "session/folder.h"

json_t *qualify_report(const char *const *names)
{
    run_suite((vk_suite){.folder = "out"}, names, NULL);
    json_t *document = report_of("out");
    json_object_update(document, read_json(project("tests/report/qualify.json")));
    return document;
}

const char *publish(json_t *document)
{
    vk_error error;
    cr_assert(vk_folder_publish(scratch("out"), document, NULL, 0, &error), "%s", error.text);
    FILE *terminal = fopen(scratch("terminal"), "w");
    vk_print_details(terminal, document, "my out");
    vk_print_verdict(terminal, document, "my out");
    fclose(terminal);
    return read_file(scratch("terminal"));
}
