/* One run's models and its output: live messages, the table, and the files of one folder. */
#ifndef VK_SESSION_SESSION_H
#define VK_SESSION_SESSION_H

#include "model/model.h"
#include "session/coverage.h"

#include <jansson.h>
#include <stdio.h>

enum { VK_MAX_CHIPS = 256 };

#define VK_NO_ROOM_FOR_CHIP "no room for another chip: one report holds up to %d"

typedef struct vk_session vk_session;

/* Strings are copied. */
typedef struct {
    const char *folder; /* NULL writes no files */
    const char *title;  /* the vector's, capture's or testbench's name */
    FILE *terminal;     /* for violations as they happen and the table; NULL is silent */
    bool waves;
    bool traces_master;   /* see vk_session_master_trace */
    bool strict;          /* undecided and warn give exit code 1 */
    const char *baseline; /* an earlier report.json, or NULL */
    const char *input;    /* a file to leave alone though it is an earlier result, or NULL */
} vk_session_options;

/* Locks the folder, and removes the results of an earlier run from it at once. */
vk_session *vk_session_open(const vk_session_options *options, vk_error *error);

/* A model that the session owns and observes. */
vk_model *vk_session_add_chip(vk_session *session, const vk_config *config, vk_error *error);

/* Where the simulator is to write an FST file with a scope `master`, which then goes into the
 * waves. It must have closed the file by vk_session_finish. */
const char *vk_session_master_trace(const vk_session *session);

/* A line of "what was run", kept in order. The report gives these keys a place of their own:
 * "input", "sha256", "command" (one that reproduces the run), "sample_rate", "sample_rate_from",
 * "verilator", "yosys". Any other is a parameter. Give nothing that differs between two runs of
 * the same input, such as the date or the output folder. */
void vk_session_describe(vk_session *session, const char *key, const char *value);

/* Makes `value` a member of the report itself, such as "design". */
void vk_session_attach(vk_session *session, const char *key, json_t *value);

/* A vector's `expect`. With "fail", the run succeeds only if exactly the ids given here fail, among
 * checks and findings, and its verdict stays `fail`. With "warn", only if this id warns. */
void vk_session_expect(vk_session *session, const char *level, const char *id);

/* For situations that the pins do not show. */
vk_coverage *vk_session_coverage(vk_session *session);

/* Once: finishes the models, prints the table, writes the files, unlocks the folder, and gives the
 * exit code. With VK_EXIT_BAD_INPUT the error says what could not be written: the files, and then
 * there are none, or the table. */
vk_exit vk_session_finish(vk_session *session, vk_time now, vk_error *error);

/* Frees the session and its models. Without vk_session_finish before, it leaves no files, but
 * for a baseline that was in the folder. */
void vk_session_close(vk_session *session);

#endif
