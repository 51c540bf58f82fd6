/* vksim qualify: signs a master off for one part, with random vectors at every corner. */
#include "base/text.h"
#include "build/identity.h"
#include "cli/run_flags.h"
#include "parts/findings.h"
#include "qualify/qualify.h"

#include <stdlib.h>
#include <string.h>

/* A UART's crystals, round ones, a power of two, and a video clock. */
#define DEFAULT_CLOCKS "1.8432MHz,7.3728MHz,12MHz,16MHz,27MHz,50MHz,100MHz"

/* By default the corners share so many seeds, so that a single one is tried the harder. */
enum { SEEDS_IN_ALL = 14, LEAST_SEEDS = 2, MOST_SEEDS = 10000, DEFAULT_PROOF_HZ = 12000000 };

typedef struct {
    vk_run_flags run;
    char *part, *seed, *seeds;
    const char **clocks, **vdds, **waivers;
    int prove;
} flags;

/* The vector parser knows every setting's range, and words its mistakes. */
static bool parse_with(const vk_part *part, const char *const *overrides, vk_vector *vector,
                       vk_error *error)
{
    vk_label text = vk_label_of("part %s", part->name);
    vk_vector_source source = {"qualify", {text.text, strlen(text.text)}, .overrides = {NULL}};
    for (size_t i = 0; overrides[i]; i++)
        source.overrides[i] = overrides[i];
    bool ok = vk_vector_parse(vector, &source, error);
    size_t skip = ok ? 0 : vk_prefix_length(error->text, VK_LIST("qualify: "));
    memmove(error->text, error->text + skip, strlen(error->text + skip) + 1);
    vk_vector_free(vector);
    return ok;
}

static bool add_value(double *values, size_t *count, size_t most, double value, vk_error *error)
{
    size_t place = 0;
    while (place < *count && values[place] < value)
        place++;
    if (place < *count && values[place] == value)
        return true;
    if (*count == most)
        return vk_fail(error, "it takes %zu values at most", most);
    memmove(values + place + 1, values + place, ((*count)++ - place) * sizeof *values);
    values[place] = value;
    return true;
}

/* In rising order. A comma parts two values, so each needs its unit: 3,3V is no 3 V and 3 V. */
static bool read_values(const vk_part *part, const char *key, const char *const *lists,
                        double *values, size_t *count, size_t most, vk_error *error)
{
    static vk_vector vector;
    bool clock = strcmp(key, "clock") == 0;
    vk_label flag = vk_label_of("--%s", key);
    for (; *lists; lists++) {
        for (const char *at = *lists;; at += strcspn(at, ",") + 1) {
            int length = (int)strcspn(at, ",");
            vk_path setting = vk_path_of("%s=%.*s", key, length, at);
            if (at[length] && length && strspn(at, "0123456789 ") == (size_t)length &&
                strpbrk(at, "MVmv") && vk_is_digit(at[length + 1]))
                return vk_fail(error,
                               "%s %s: a comma parts two values here: write a decimal point, or "
                               "give each its unit",
                               flag.text, *lists);
            if (!parse_with(part, VK_LIST(setting.text), &vector, error)) {
                const char *cause = strstr(error->text, ": ");
                vk_error why = *error;
                return vk_fail(error, "%s %s%s", flag.text, *lists,
                               cause ? why.text + (cause - error->text) : "");
            }
            if (!add_value(values, count, most, clock ? vector.clock_hz : vector.config.vdd, error))
                return vk_fail_at(error, flag.text, 0);
            if (!at[length])
                break;
        }
    }
    return true;
}

/* --set clock and --set vdd are taken for --clock and --vdd. */
static bool read_corners(vk_qualification *asked, const flags *given, const char *const *set,
                         vk_error *error)
{
    const vk_part *part = asked->campaign.part;
    double clocks[VK_MAX_CLOCKS] = {0};
    if ((set[0] && given->clocks) || (set[1] && given->vdds))
        return vk_fail(error, "give --%s or --set %s, not both", set[0] ? "clock" : "vdd",
                       set[0] ? "clock" : "vdd");
    if (!read_values(part, "clock",
                     given->clocks ? given->clocks : VK_LIST(set[0] ? set[0] : DEFAULT_CLOCKS),
                     clocks, &asked->clock_count, VK_MAX_CLOCKS, error) ||
        !read_values(part, "vdd", given->vdds ? given->vdds : VK_LIST(set[1] ? set[1] : "3.3V"),
                     asked->vdds, &asked->vdd_count, VK_MAX_SUPPLIES, error))
        return false;
    for (size_t i = 0; i < asked->clock_count; i++)
        asked->clocks_hz[i] = asked->proofs_hz[i] = (int32_t)clocks[i];
    asked->proof_count = given->prove ? asked->clock_count : 0;
    if (given->prove && !given->clocks && !set[0]) {
        asked->proof_count = 1;
        asked->proofs_hz[0] = DEFAULT_PROOF_HZ;
    }
    return true;
}

static bool read_settings(vk_qualification *asked, const flags *given, vk_error *error)
{
    static const char *settings[VK_MAX_OVERRIDES + 2];
    static vk_vector vector;
    const char *corners[2] = {NULL};
    size_t count = 0;
    asked->campaign.settings = settings;
    for (const char *const *each = given->run.overrides; each && *each; each++) {
        const char *value = strchr(*each, '=');
        if (value && (vk_flags_same_key(*each, "clock") || vk_flags_same_key(*each, "vdd")))
            corners[vk_flags_same_key(*each, "vdd")] = value + 1;
        else if (count == VK_MAX_OVERRIDES)
            return vk_fail(error, "--set may be given %d times at most", VK_MAX_OVERRIDES);
        else if (!vk_flags_later_setting(each))
            settings[count++] = *each;
    }
    bool ok = read_corners(asked, given, corners, error);
    for (size_t i = 0; ok && i < asked->vdd_count; i++) {
        vk_label vdd = vk_label_of("vdd=%s", vk_show_number(asked->vdds[i], 4).text);
        settings[count] = vdd.text;
        ok = parse_with(asked->campaign.part, settings, &vector, error);
        settings[count] = NULL;
    }
    return ok;
}

static bool read_waivers(vk_campaign *campaign, const char *const *waivers, vk_error *error)
{
    static vk_config config;
    const char *situations[VK_SITUATION_COUNT];
    vk_config_init(&config, campaign->part, "");
    for (vk_situation i = 0; i < VK_SITUATION_COUNT; i++)
        situations[i] = vk_part_has_situation(campaign->part, i) ? vk_situations[i].id : NULL;
    for (; waivers && *waivers; waivers++) {
        vk_error near;
        const char *reason = strchr(*waivers, '=');
        if (!reason || !reason[1 + strspn(reason + 1, " \t")])
            return vk_fail(error,
                           "--waive %s: give ID=REASON, as in --waive 'stretch=alone on its bus'",
                           *waivers);
        vk_label id = vk_label_of("%.*s", (int)(reason - *waivers), *waivers);
        int situation = VK_CHOOSE(id.text, situations, "situation", &near);
        if (situation >= 0)
            campaign->left_out[situation] = reason + 1;
        else if (!vk_config_waive(&config, id.text, reason + 1, error))
            return (strstr(near.text, "did you mean") && (*error = near, false)) ||
                   vk_fail_at(error, "--waive", 0);
    }
    campaign->waiver_count = config.waiver_count;
    memcpy(campaign->waivers, config.waivers, sizeof config.waivers);
    return true;
}

static bool read_seeds(vk_qualification *asked, const flags *given, vk_error *error)
{
    asked->seed = 1;
    asked->seeds =
        (int)vk_later(LEAST_SEEDS, SEEDS_IN_ALL / (int64_t)(asked->clock_count * asked->vdd_count));
    return vk_cli_count("--seed", given->seed, 0, INT32_MAX, &asked->seed, error) &&
           vk_cli_count("--seeds", given->seeds, 1, MOST_SEEDS, &asked->seeds, error);
}

static bool read_part(vk_campaign *campaign, const char *name, vk_error *error)
{
    if (!name)
        return vk_fail(error, "name the chip that the master is for: vksim qualify --part vkl128");
    campaign->part = vk_part_find(name, error);
    return campaign->part && (vk_part_has_glass(campaign->part) ||
                              vk_fail(error, "%s has no chip to answer: it is for `vksim check`",
                                      campaign->part->name));
}

static void write_command(const vk_qualification *asked, const flags *given, vk_run *run)
{
    static char command[VK_MAX_COMMAND];
    vk_print(command, sizeof command, "vksim qualify --part %s", asked->campaign.part->name);
    vk_append_option(command, sizeof command, "--clock", given->clocks);
    vk_append_option(command, sizeof command, "--vdd", given->vdds);
    vk_append_option(command, sizeof command, "--seed", VK_LIST(given->seed));
    vk_append_option(command, sizeof command, "--seeds", VK_LIST(given->seeds));
    vk_append_option(command, sizeof command, "--waive", given->waivers);
    if (given->prove)
        vk_append_argument(command, sizeof command, "--prove");
    vk_flags_append(&given->run, run, command);
    run->suite.command = command;
}

static bool read_run(vk_qualification *asked, const flags *given, const char *const *operands,
                     vk_run *run, vk_error *error)
{
    if (*operands)
        return vk_fail(
            error,
            "qualify writes its own vectors, and takes no %s. A design's file goes after --master",
            *operands);
    if (!vk_flags_make_run(&given->run, run, error) ||
        !read_part(&asked->campaign, given->part, error) || !read_settings(asked, given, error) ||
        !read_waivers(&asked->campaign, given->waivers, error) ||
        !read_seeds(asked, given, error) || !vk_qualify_plan(asked, run, error) ||
        !vk_flags_use_master(&given->run, run, error))
        return false;
    write_command(asked, given, run);
    return run->suite.design || (run->suite.design = vk_design_identity(
                                     NULL, run->plan.trials->design.host, run->revision, error));
}

vk_exit vk_cmd_qualify(int argc, const char **argv, vk_error *error)
{
    static vk_qualification asked;
    flags given = {0};
    const struct poptOption options[] = {
        {"part", 0, POPT_ARG_STRING, &given.part, 0, "the chip, as `vksim parts` lists it", "PART"},
        {"clock", 0, POPT_ARG_ARGV, &given.clocks, 0,
         "the values of CLK_HZ (default: seven, from 1.8432 to 100 MHz)", "A,B"},
        {"vdd", 0, POPT_ARG_ARGV, &given.vdds, 0, "the chip's supplies (default: 3.3V)", "A,B"},
        {"seeds", 0, POPT_ARG_STRING, &given.seeds, 0,
         "how many seeds at each clock and supply (default: 14 among them, and 2 at least)", "N"},
        {"seed", 0, POPT_ARG_STRING, &given.seed, 0, "the first seed (default: 1)", "S"},
        {"waive", 0, POPT_ARG_ARGV, &given.waivers, 0,
         "let a check or finding fail, or leave a situation out", "ID=REASON"},
        {"prove", 0, POPT_ARG_NONE, &given.prove, 0,
         "prove its timing too, at each --clock or else at 12MHz", NULL},
        vk_design_options(&given.run),
        vk_suite_options(&given.run, NULL),
        POPT_TABLEEND,
    };
    const char *usage =
        "--part PART [--master FILE] [OPTION...]\nTries a master with random and hostile "
        "traffic, and says whether it may be shipped with this chip.\n";
    const char **operands;
    vk_run run = {0};
    vk_exit status =
        vk_cli_read(argc, argv, options, usage, &operands, error) &&
                read_run(&asked, &given, operands, &run, error)
            ? vk_run_finish(&run, vk_run_begin(&run, error) && vk_qualify_play(&run, error), error)
            : vk_cli_refuse_run(given.run.out, given.run.baseline, argc, argv);
    free(asked.recipes);
    return vk_flags_end_run(&run, status, error);
}
