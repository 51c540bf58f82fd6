/* The search for the fastest CPU on which a driver still passes. */
#include "host/host.h"
#include "parts/findings.h"

#include <string.h>

enum { SLOWEST_NS = 1000000, LIST_MAX = 256 };

typedef struct {
    vksim *sim;
    void (*driver)(vksim *sim, void *context);
    void *context;
    char failing[LIST_MAX]; /* what went wrong in the last run that did not pass */
} search;

static void list_failures(vksim *trial, char list[LIST_MAX])
{
    const vk_result *result = vk_model_finish(trial->model, trial->now);
    bool strict = trial->settings.strict;
    list[0] = '\0';
    for (vk_check_id id = 0; id < VK_CHECK_COUNT; id++)
        if (result->checks[id].status >= (strict ? VK_UNDECIDED : VK_FAIL))
            vk_append(list, LIST_MAX, "%s%s", list[0] ? ", " : "", vk_checks[id].name);
    for (size_t i = 0; i < result->finding_count; i++) {
        const vk_finding *finding = &result->findings[i];
        if (finding->severity >= (strict ? VK_WARNING : VK_FAILURE) && !finding->waiver &&
            !strstr(list, finding->id))
            vk_append(list, LIST_MAX, "%s%s", list[0] ? ", " : "", finding->id);
    }
    if (!list[0])
        vk_append(list, LIST_MAX, "no transfer reaches the chip");
}

static bool passes(search *hunt, long cost_ns)
{
    vksim *trial = vksim_open(hunt->sim->settings.config.part->name, 0);
    if (!trial)
        return vk_host_fail(hunt->sim, "out of memory");
    trial->settings = hunt->sim->settings;
    trial->settings.pin_write = VK_NS(cost_ns);
    trial->settings.folder[0] = trial->settings.baseline[0] = '\0';
    trial->settings.waves = false;
    trial->settings.quiet = true;
    hunt->driver(trial, hunt->context);
    int status = vksim_finish(trial);
    if (status == VKSIM_BAD_INPUT)
        vk_host_fail(hunt->sim, "with pin writes of %ld ns: %s", cost_ns, vksim_error(trial));
    else if (status != VKSIM_PASS)
        list_failures(trial, hunt->failing);
    vksim_close(trial);
    return status == VKSIM_PASS;
}

/* Up from the stated cost until a run passes, then down by halves. */
static long smallest_passing(search *hunt)
{
    long failing = -1, passing = (long)((hunt->sim->settings.pin_write + 999) / 1000);
    while (!passes(hunt, passing)) {
        if (passing >= SLOWEST_NS || hunt->sim->failed)
            return -1;
        failing = passing;
        passing = passing < SLOWEST_NS / 2 ? passing * 2 + 1 : SLOWEST_NS;
    }
    while (passing - failing > 1 && !hunt->sim->failed) {
        long middle = failing + (passing - failing) / 2;
        *(passes(hunt, middle) ? &passing : &failing) = middle;
    }
    return passing;
}

double vksim_min_pin_write_ns(vksim *sim, void (*driver)(vksim *sim, void *context), void *context)
{
    if (!vk_host_ready(sim, __func__))
        return -1;
    if (!driver) {
        vk_host_fail(sim, "%s got a null pointer", __func__);
        return -1;
    }
    search hunt = {.sim = sim, .driver = driver, .context = context};
    long cost_ns = smallest_passing(&hunt);
    if (sim->failed)
        return -1;

    char message[VK_MESSAGE_MAX];
    if (cost_ns < 0)
        vk_print(message, sizeof message,
                 "No slower CPU would help: with pin writes of 1 ms the driver still fails (%s).",
                 hunt.failing);
    else if (cost_ns <= 1)
        vk_print(message, sizeof message,
                 "The driver passes on any CPU: pin writes of %ld ns are slow enough.", cost_ns);
    else
        vk_print(message, sizeof message,
                 "The driver passes only if a pin write takes %ld ns or more; here it takes %s. "
                 "Just under that it fails (%s).",
                 cost_ns, vk_show((double)sim->settings.pin_write / 1000, VK_UNIT_NS).text,
                 hunt.failing);
    vk_model_finding(sim->model, sim->now, vk_finding_names[VK_FOUND_PIN_WRITE_COST], VK_NOTE,
                     message);
    vk_session_describe(sim->session, "min_pin_write",
                        cost_ns < 0 ? "none" : vk_show((double)cost_ns, VK_UNIT_NS).text);
    return (double)cost_ns;
}
