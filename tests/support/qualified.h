/* A report of `vksim qualify`, with no simulator. */
#ifndef TESTS_SUPPORT_QUALIFIED_H
#define TESTS_SUPPORT_QUALIFIED_H

#include "support/session_host.h"

/* The report of run_suite on these names, with the members of tests/report/qualify.json. */
json_t *qualify_report(const char *const *names);

/* Writes its files into scratch("out"), and gives what a terminal shows for the folder "my out". */
const char *publish(json_t *document);

#endif
