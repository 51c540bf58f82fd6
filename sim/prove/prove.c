#include "prove/prove.h"

#include "build/cache.h"
#include "build/inspect.h"
#include "home/home.h"
#include "prove/design_waves.h"
#include "prove/engine.h"
#include "prove/outcome.h"
#include "prove/search.h"
#include "prove/structure.h"
#include "prove/watch.h"
#include "session/session.h"

#include <stdlib.h>
#include <string.h>

/* Of the time allowed, at most one part in this many goes into figures once the verdict stands. */
enum { SHARPENING_PARTS = 10 };

typedef struct {
    const vk_prove_request *request;
    double began;
    vk_config config;
    vk_session *session;
    vk_model *model;
    vk_cache cache;
    char scratch[VK_PATH_MAX];
    vk_arguments own_flags;
    vk_master own;
    const vk_master *master;
    vk_netlist netlist;
    vk_roles roles;
    vk_harness harness;
    vk_goals goals;
    vk_outcome outcome;
} prover;

static bool read_own_master(prover *self, vk_error *error)
{
    const vk_design *own = self->request->own;
    vk_arguments *flags = &self->own_flags;
    char home[VK_PATH_MAX];
    if (!vk_home_path(VK_HOME_DATA, home, error))
        return false;
    vk_arguments_add(flags, "--master");
    vk_arguments_add(
        flags, "%s/rtl/%s.sv", home,
        vk_host_modules[self->config.part->bus == VK_BUS_I2C ? VK_HOST_I2C : VK_HOST_3WIRE]);
    for (size_t i = 0; own && i < own->count; i++) {
        if (strncmp(own->parameters[i].name, "T_", strlen("T_")) != 0)
            continue;
        vk_arguments_add(flags, "-G");
        vk_arguments_add(flags, "%s=%d", own->parameters[i].name, own->parameters[i].value);
    }
    self->master = &self->own;
    return (!flags->failed || vk_fail(error, "out of memory")) &&
           vk_master_name(&self->own, (const char *const *)flags->words, NULL, error) &&
           vk_master_read(&self->own, self->request->clock_hz, self->cache.folder, error);
}

static bool read_design(prover *self, vk_error *error)
{
    const vk_prove_request *request = self->request;
    char yosys[128];
    if (!vk_tool_version("yosys", "yosys", yosys, error) ||
        !vk_tool_is_there(VK_ABC, "yosys", error) ||
        !vk_home_path(VK_HOME_CACHE, self->cache.folder, error) ||
        !vk_cache_open(&self->cache, error) ||
        !vk_cache_scratch(self->cache.folder, self->scratch, error))
        return false;
    vk_session_describe(self->session, "yosys", yosys);
    self->master = request->master;
    return (request->master || read_own_master(self, error)) &&
           vk_netlist_of_design(&self->netlist, self->master, request->clock_hz, self->scratch,
                                error) &&
           vk_roles_find(&self->roles, &self->netlist, self->config.part, request->ports,
                         request->ties, error);
}

static void tell(const prover *self, const char *key, const char *text)
{
    vk_path line = vk_path_of("%s", text);
    if (!*text)
        return;
    vk_session_describe(self->session, key, text);
    vk_make_printable(line.text);
    if (self->request->terminal)
        fprintf(self->request->terminal, "  %-6s %s\n", key, line.text);
}

static void tell_what_is_taken(const prover *self)
{
    FILE *terminal = self->request->terminal;
    vk_roles_text text = vk_roles_describe(&self->roles, &self->netlist);
    if (terminal)
        fprintf(terminal, "Proving %s against the %s\n", self->master->top,
                self->config.part->title);
    tell(self, "clock", vk_show(self->request->clock_hz, VK_UNIT_HZ).text);
    tell(self, "ports", text.taken);
    tell(self, "reset", self->roles.of[VK_ROLE_RST].port ? "" : "none");
    tell(self, "tied", text.tied);
    tell(self, "free", text.free);
    if (terminal)
        fflush(terminal);
}

static void note_assumptions(const prover *self)
{
    const vk_harness *harness = &self->harness;
    if (harness->logic.both_edges)
        vk_model_find(
            self->model, 0, VK_FOUND_ASSUMPTION, VK_NOTE,
            "The design uses both edges of its clock, whose halves are taken to be equal.");
    if (harness->logic.deepest)
        vk_model_find(self->model, 0, VK_FOUND_ASSUMPTION, VK_NOTE,
                      "The design divides its clock. A divided clock's edge is taken to come just "
                      "after the flip-flops on the faster one have changed, as in a simulation.");
}

static bool search(prover *self, vk_error *error)
{
    const vk_prove_request *request = self->request;
    double seconds = (double)(request->time ? request->time : VK_PROVE_DEFAULT_TIME) / 1e12;
    tell_what_is_taken(self);
    if (!vk_harness_build(&self->harness, &self->netlist, &self->roles, vk_model_board(self->model),
                          request->clock_hz, self->scratch, error) ||
        !vk_judge_structure(&self->harness, self->model, error))
        return false;
    note_assumptions(self);
    vk_goals_init(&self->goals, &self->harness, self->model);
    vk_search how = {self->scratch, request->jobs ? request->jobs : 1, self->began + seconds,
                     seconds / SHARPENING_PARTS};
    return vk_search_run(&how, &self->goals, error);
}

static vk_exit report(prover *self, vk_error *error)
{
    const vk_outcome *outcome = &self->outcome;
    vk_time end = 0;
    if (!vk_outcome_of(&self->outcome, &self->goals, self->model, error) ||
        (outcome->run_count &&
         !vk_write_design_waves(vk_session_master_trace(self->session), &self->harness,
                                outcome->runs, outcome->run_count, error)))
        return VK_EXIT_BAD_INPUT;
    for (size_t i = 0; i < outcome->run_count; i++)
        end = vk_witness_replay(outcome->runs[i], &self->harness, self->model, end);
    vk_model_prove(self->model, &outcome->proof);
    return vk_session_finish(self->session, end, error);
}

/* The model only listens: the proof has a chip of its own, which may answer in any way. */
static bool open_session(prover *self, vk_error *error)
{
    const vk_prove_request *request = self->request;
    self->config = *request->config;
    self->config.proof = true;
    self->config.power_on_known = false;
    self->config.power_on = 0;
    self->config.address = VK_ANY_ADDRESS;
    self->session = vk_session_open(
        &(vk_session_options){request->folder, request->title, request->terminal, .waves = true,
                              .traces_master = true, .strict = request->strict,
                              .baseline = request->baseline},
        error);
    if (!self->session || !(self->model = vk_session_add_chip(self->session, &self->config, error)))
        return false;
    if (request->command)
        vk_session_describe(self->session, "command", request->command);
    if (request->design)
        vk_session_attach(self->session, "design", request->design);
    return true;
}

vk_exit vk_prove(const vk_prove_request *request, vk_error *error)
{
    prover *self = calloc(1, sizeof *self);
    if (!self) {
        vk_error_set(error, "out of memory");
        return VK_EXIT_BAD_INPUT;
    }
    self->request = request;
    self->began = vk_seconds();
    self->cache.in_use = -1;
    vk_exit code = open_session(self, error) && read_design(self, error) && search(self, error)
                       ? report(self, error)
                       : VK_EXIT_BAD_INPUT;
    vk_goals_free(&self->goals);
    vk_harness_free(&self->harness);
    vk_netlist_free(&self->netlist);
    vk_arguments_free(&self->own_flags);
    vk_session_close(self->session);
    if (*self->scratch)
        vk_cache_remove(self->scratch);
    vk_cache_close(&self->cache);
    free(self);
    return code;
}
