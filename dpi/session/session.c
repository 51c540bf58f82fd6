#include "session/session.h"

#include "base/text.h"
#include "report/baseline.h"
#include "report/result_json.h"
#include "report/terminal.h"
#include "report/transfer_log.h"
#include "report/verdict.h"
#include "session/claim.h"
#include "session/folder.h"
#include "waves/join.h"
#include "waves/waves.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    FILE *terminal;
    vk_model *model;
    vk_waves *waves;
    vk_transfer_log transfers;
    vk_heard heard;
} watched_chip;

struct vk_session {
    vk_claim claim;
    const char *folder; /* the claim's, or NULL */
    FILE *terminal;
    bool waves;
    char master_trace[VK_PATH_MAX]; /* or "" */
    json_t *document;
    vk_coverage coverage;
    size_t chip_count;
    watched_chip *chips[VK_MAX_CHIPS];
};

static void on_violation(void *context, const vk_violation *violation)
{
    const watched_chip *chip = context;
    if (chip->terminal && violation->message && chip->model && !vk_model_config(chip->model)->proof)
        vk_print_violation(chip->terminal, vk_model_config(chip->model), violation);
}

static void on_event(void *context, const vk_event *event)
{
    watched_chip *chip = context;
    vk_transfer_log_add(&chip->transfers, event);
    vk_heard_add(&chip->heard, event);
}

vk_session *vk_session_open(const vk_session_options *options, vk_error *error)
{
    vk_session *session = calloc(1, sizeof *session);
    if (!session)
        return vk_fail_null(error, "out of memory");
    session->terminal = options->terminal;
    session->waves = options->waves && options->folder;
    session->document = vk_new_document(options->title ? options->title : "", options->strict);
    session->folder = options->folder ? session->claim.folder : NULL;
    if (session->waves && options->traces_master)
        vk_print(session->master_trace, VK_PATH_MAX, "%s/" VK_MASTER_TRACE ".%ld.vksim-tmp",
                 options->folder, (long)getpid());
    if (vk_claim_take(&session->claim, options->folder, options->baseline,
                      options->waves ? VK_WRITES_WAVES : VK_WRITES_TRANSFERS,
                      VK_LIST(options->input), error) &&
        (!session->waves || vk_can_write_fst(error)))
        return session;
    vk_session_close(session);
    return NULL;
}

const char *vk_session_master_trace(const vk_session *session)
{
    return session->master_trace;
}

/* fstapi keeps the names in a second file until it closes the first. */
static void remove_master_trace(vk_session *session)
{
    if (!session->master_trace[0])
        return;
    unlink(session->master_trace);
    unlink(vk_path_of("%s.hier", session->master_trace).text);
    session->master_trace[0] = '\0';
}

static void free_chip(watched_chip *chip)
{
    if (chip->model)
        vk_model_destroy(chip->model);
    vk_waves_close(chip->waves);
    vk_transfer_log_close(&chip->transfers);
    free(chip);
}

vk_model *vk_session_add_chip(vk_session *session, const vk_config *config, vk_error *error)
{
    watched_chip *chip = session->chip_count < VK_MAX_CHIPS ? calloc(1, sizeof *chip) : NULL;
    if (!chip)
        return vk_fail_null(error, VK_NO_ROOM_FOR_CHIP, VK_MAX_CHIPS);
    chip->terminal = session->terminal;
    vk_observer observer = {.context = chip, .violation = on_violation, .event = on_event};
    if (!vk_transfer_log_open(&chip->transfers, config, session->folder, error) ||
        (session->waves &&
         !(chip->waves = vk_waves_open(config, session->folder, &observer, error))) ||
        !(chip->model = vk_model_create(config, &observer, error))) {
        free_chip(chip);
        return NULL;
    }
    if (session->chip_count)
        session->chips[session->chip_count - 1]->transfers.next = &chip->transfers;
    session->chips[session->chip_count++] = chip;
    return chip->model;
}

void vk_session_describe(vk_session *session, const char *key, const char *value)
{
    bool known = vk_is_any(key, VK_LIST("input", "sha256", "command", "sample_rate", "verilator",
                                        "yosys", "sample_rate_from"));
    json_t *run = json_object_get(session->document, "run"), *name = vk_doc_new_text(key);
    json_t *place = known ? run : json_object_get(run, "parameters");
    json_object_set_new(place, json_string_value(name), vk_doc_new_text(value ? value : ""));
    json_decref(name);
}

void vk_session_attach(vk_session *session, const char *key, json_t *value)
{
    json_object_set(session->document, key, value);
}

void vk_session_expect(vk_session *session, const char *level, const char *id)
{
    if (!vk_doc_has(session->document, "expect"))
        json_object_set_new(session->document, "expect", json_pack("{s[] s[]}", "fail", "warn"));
    json_array_append_new(json_object_get(json_object_get(session->document, "expect"), level),
                          vk_doc_new_text(id));
}

vk_coverage *vk_session_coverage(vk_session *session)
{
    return &session->coverage;
}

/* A simulator that was stopped in its tracks has left no trace that can be read. */
static bool add_master(vk_session *session, vk_file *fst, vk_file *gtkw, vk_error *error)
{
    if (!session->master_trace[0] || access(session->master_trace, F_OK) != 0 ||
        access(vk_path_of("%s.hier", session->master_trace).text, F_OK) == 0)
        return true;
    return vk_output_flush(gtkw->stream, error) &&
           vk_waves_join(&(vk_join){.fst = fst->temporary,
                                    .gtkw = gtkw->temporary,
                                    .design = session->master_trace,
                                    .scope = "master",
                                    .spool_folder = session->folder,
                                    .to_fst = fst->temporary,
                                    .to_gtkw = gtkw->temporary},
                         error);
}

static bool write_files(vk_session *session, vk_error *error)
{
    vk_file files[3] = {0};
    vk_waves *waves[VK_MAX_CHIPS];
    for (size_t i = 0; i < session->chip_count; i++)
        waves[i] = session->chips[i]->waves;
    vk_transfer_log *logs = session->chip_count ? &session->chips[0]->transfers : NULL;
    bool ok = vk_file_create(&files[0], session->folder, "transfers.jsonl", error) &&
              vk_write_transfers(files[0].stream, logs, session->folder, error) &&
              (!session->waves || !session->chip_count ||
               (vk_waves_write(waves, session->chip_count, session->folder, &files[1], &files[2],
                               error) &&
                add_master(session, &files[1], &files[2], error))) &&
              vk_folder_publish(session->folder, session->document, files, VK_COUNT(files), error);
    for (size_t i = 0; i < VK_COUNT(files); i++)
        vk_file_discard(&files[i]);
    return ok;
}

vk_exit vk_session_finish(vk_session *session, vk_time now, vk_error *error)
{
    json_t *document = session->document, *chips = json_array();
    for (size_t i = 0; i < session->chip_count; i++) {
        const watched_chip *chip = session->chips[i];
        const vk_result *result = vk_model_finish(chip->model, now);
        json_t *described = vk_describe_chip(result);
        json_object_set(described, "transfers", chip->transfers.kept);
        json_array_append_new(chips, described);
        if (!result->config.proof)
            vk_coverage_add_chip(&session->coverage, &chip->heard, result);
        if (chip->waves)
            vk_waves_end(chip->waves, result);
    }
    json_object_set_new(document, "coverage", vk_describe_coverage(&session->coverage));
    json_object_set_new(document, "chips", chips);
    vk_judge_run(document);
    if (session->claim.baseline)
        vk_compare_baseline(document, session->claim.baseline);

    bool written = !session->folder || write_files(session, error);
    remove_master_trace(session);
    vk_claim_release(&session->claim);
    if (session->terminal) {
        vk_print_details(session->terminal, document, session->folder);
        if (written)
            vk_print_verdict(session->terminal, document, session->folder);
        written = written && vk_output_flush(session->terminal, error);
    }
    return written ? (vk_exit)vk_doc_count(document, "exit_code") : VK_EXIT_BAD_INPUT;
}

void vk_session_close(vk_session *session)
{
    if (!session)
        return;
    for (size_t i = 0; i < session->chip_count; i++)
        free_chip(session->chips[i]);
    json_decref(session->document);
    remove_master_trace(session);
    vk_claim_release(&session->claim);
    free(session);
}
