/* What a model tells its observer of the bus, as text. */
#ifndef TESTS_SUPPORT_WATCHING_H
#define TESTS_SUPPORT_WATCHING_H

#include "support/model_host.h"

/* The transfers and their events, with times in µs; and the lines' changes, with times in ns. */
extern const char *seen, *events, *lines;

/* Starts the host's model, which fills `seen`, and `lines` if asked. */
host *watched(host *h, bool with_lines);

/* A host whose pins are a capture's. */
host *captured(const char *part, double sample_hz);

#endif
