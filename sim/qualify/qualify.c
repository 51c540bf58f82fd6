#include "qualify/qualify.h"

#include "log/slopes.h"
#include "parts/findings.h"
#include "prove/prove.h"
#include "qualify/causes.h"
#include "suite/own_vectors.h"

#include <stdlib.h>
#include <string.h>

static char *write_vector(const void *recipe)
{
    char *text = vk_recipe_write(recipe), *own = vk_own_vector(text);
    free(text);
    return own;
}

static bool has_own_board(const vk_qualification *asked)
{
    vk_config config;
    vk_recipe_config(&(vk_recipe){&asked->campaign, .vdd = asked->vdds[0]}, &config);
    return config.board.farads > 0;
}

/* False if the theme is not wanted. On the user's own board, every vector has its edges. */
static bool fit_theme(vk_recipe *recipe)
{
    const vk_campaign *campaign = recipe->campaign;
    vk_config config;
    vk_recipe_config(recipe, &config);
    if (recipe->theme == VK_WITH_STRETCH)
        return recipe->stretches = vk_part_has_situation(campaign->part, VK_STRETCH) &&
                                   !campaign->left_out[VK_STRETCH];
    if (recipe->theme != VK_WITH_SLOW_EDGES)
        return true;
    recipe->rise_ns = (int)vk_config_limit(&config, vk_slope_check(campaign->part->bus, true)).max;
    return config.board.farads == 0 && !campaign->left_out[VK_SLOW_EDGES];
}

static vk_label corner_of(const vk_recipe *recipe)
{
    return vk_label_of("%sMHz-%sV", vk_show_number(recipe->clock_hz / 1e6, 6).text,
                       vk_show_number(recipe->vdd, 4).text);
}

static bool add_proof(vk_plan *plan, const vk_recipe *recipe, vk_error *error)
{
    if (!vk_plan_add_proof(
            plan,
            vk_path_of("%s/%s-proof", recipe->campaign->part->name, corner_of(recipe).text).text,
            error))
        return false;
    vk_trial *trial = &plan->trials[plan->count - 1];
    trial->write = write_vector;
    trial->recipe = recipe;
    trial->notes = json_pack("{s{si so}}", "proof", "clock_hz", recipe->clock_hz, "vdd",
                             vk_doc_new_number(recipe->vdd, 4));
    return true;
}

static bool add_vector(vk_plan *plan, const vk_recipe *recipe, vk_error *error)
{
    static const char *const themes[] = {"values", "resets", "stretch", "slow"};
    vk_path stem = vk_path_of("%s-seed%lld-%s", corner_of(recipe).text, (long long)recipe->seed,
                              themes[recipe->theme]);
    size_t first = plan->count;
    if (!vk_plan_add_variant(plan, vk_path_of(VK_GENERATED "/%s.vec", stem.text).text,
                             vk_path_in(recipe->campaign->part->name, stem.text).text, NULL, error))
        return false;
    for (vk_trial *trial = plan->trials + first; trial < plan->trials + plan->count; trial++) {
        trial->write = write_vector;
        trial->recipe = recipe;
        trial->notes = json_pack("{s{si so sb sI}}", "corner", "clock_hz", recipe->clock_hz, "vdd",
                                 vk_doc_new_number(recipe->vdd, 4), "netlist", trial->netlist,
                                 "seed", (json_int_t)recipe->seed);
    }
    return true;
}

static json_t *describe(const vk_qualification *asked, const vk_plan *plan)
{
    json_t *clocks = json_array(), *vdds = json_array(), *left_out = json_object();
    for (size_t i = 0; i < asked->clock_count; i++)
        json_array_append_new(clocks, json_integer(asked->clocks_hz[i]));
    for (size_t i = 0; i < asked->vdd_count; i++)
        json_array_append_new(vdds, vk_doc_new_number(asked->vdds[i], 4));
    for (size_t i = 0; i < VK_SITUATION_COUNT; i++)
        vk_doc_set_text(left_out, vk_situations[i].id, asked->campaign.left_out[i]);
    return json_pack("{ss so so si si sb sb sb so}", "part", asked->campaign.part->name,
                     "clocks_hz", clocks, "vdd", vdds, "seed", asked->seed, "seeds", asked->seeds,
                     "netlist", plan->netlist, "rtl", plan->rtl, "own_board", has_own_board(asked),
                     "left_out", left_out);
}

bool vk_qualify_plan(vk_qualification *asked, vk_run *run, vk_error *error)
{
    size_t a_corner = (size_t)asked->seeds * VK_THEME_COUNT,
           count = asked->clock_count * asked->vdd_count * a_corner,
           proofs = asked->proof_count * asked->vdd_count;
    if (count > VK_MAX_TRIALS)
        return vk_fail(error,
                       "that makes %zu vectors, and a run may hold %d at most: lower --seeds",
                       count, VK_MAX_TRIALS);
    if (!(asked->recipes = calloc(count + proofs + 1, sizeof *asked->recipes)))
        return vk_fail(error, "out of memory");
    run->plan.overrides = NULL;
    run->stops_early = true;
    for (size_t i = 0; i < asked->campaign.waiver_count; i++)
        run->stops_early &=
            strcmp(asked->campaign.waivers[i].id, vk_finding_names[VK_FOUND_SCOREBOARD]) != 0;
    run->suite.qualify = describe(asked, &run->plan);
    run->suite.failures = json_array();
    for (size_t i = 0; i < count; i++) {
        vk_recipe *recipe = &asked->recipes[i];
        *recipe = (vk_recipe){&asked->campaign, asked->clocks_hz[i / a_corner / asked->vdd_count],
                              asked->vdds[i / a_corner % asked->vdd_count],
                              asked->seed + (int64_t)(i % a_corner / VK_THEME_COUNT),
                              .theme = (vk_theme)(i % VK_THEME_COUNT)};
        if (fit_theme(recipe) && !add_vector(&run->plan, recipe, error))
            return false;
    }
    for (size_t i = 0; i < proofs; i++) {
        vk_recipe *recipe = &asked->recipes[count + i];
        *recipe = (vk_recipe){&asked->campaign, asked->proofs_hz[i / asked->vdd_count],
                              asked->vdds[i % asked->vdd_count], .theme = VK_FOR_A_PROOF};
        if (!add_proof(&run->plan, recipe, error))
            return false;
    }
    return vk_plan_check(&run->plan, 0, error);
}

static bool save_vectors(const vk_run *run, vk_error *error)
{
    bool ok = true;
    for (size_t i = 0; ok && i < run->plan.count; i++) {
        const vk_trial *trial = &run->plan.trials[i];
        if (!run->suite.entries[i].in_shard || trial->proof)
            continue;
        char *text = trial->write(trial->recipe);
        ok = text ? vk_own_vector_save(run->suite.folder, trial->path, text, error)
                  : vk_fail(error, "out of memory");
        free(text);
    }
    return ok;
}

/* A design that cannot be proved costs only its entry, as a vector that cannot be played does. */
static bool prove(const vk_run *run, vk_trial *trial, vk_error *error)
{
    static vk_trial_input input;
    vk_error why;
    vk_path folder = vk_path_in(run->suite.folder, trial->name);
    trial->played = true;
    trial->status =
        !vk_trial_load(&run->plan, trial, &input, &why)
            ? VK_EXIT_BAD_INPUT
            : vk_prove(&(vk_prove_request){run->plan.master, &input.vector.design,
                                           &input.vector.config, trial->clock_hz, .jobs = run->jobs,
                                           .strict = run->suite.strict, .folder = folder.text,
                                           .title = trial->name, .command = run->suite.command,
                                           .design = run->suite.design},
                       &why);
    vk_trial_input_free(&input);
    return trial->status != VK_EXIT_BAD_INPUT || (trial->problem = strdup(why.text)) ||
           vk_fail(error, "out of memory");
}

bool vk_qualify_play(vk_run *run, vk_error *error)
{
    bool ok =
        save_vectors(run, error) && vk_run_trials(run, 0, error) && vk_find_causes(run, error);
    for (size_t i = 0; ok && !run->interrupt && i < run->plan.count; i++)
        if (run->plan.trials[i].proof && run->suite.entries[i].in_shard)
            ok = prove(run, &run->plan.trials[i], error);
    return ok;
}
