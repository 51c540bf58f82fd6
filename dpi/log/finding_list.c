#include "log/finding_list.h"

#include "parts/findings.h"

#include <string.h>

enum {
    WORDINGS_KEPT = 6, /* of one id and severity */
    /* The rest of the table is kept for the first finding of each kind. */
    ROOM_FOR_WORDINGS = VK_MAX_FINDINGS / 2,
};

/* The entry that counts this finding, or NULL if it needs one of its own. */
static vk_finding *find_entry(vk_result *result, const vk_finding *like, uint64_t *before)
{
    vk_finding *same = NULL;
    vk_finding *last = NULL;
    size_t wordings = 0;
    for (size_t i = 0; i < result->finding_count; i++) {
        vk_finding *entry = &result->findings[i];
        if (entry->severity != like->severity || strcmp(entry->id, like->id) != 0)
            continue;
        *before += entry->count;
        wordings++;
        last = entry;
        if (strcmp(entry->message, like->message) == 0)
            same = entry;
    }
    bool all_kept = like->id == vk_finding_names[VK_FOUND_ASSUMPTION];
    bool room = (wordings < WORDINGS_KEPT || all_kept) && result->finding_count < ROOM_FOR_WORDINGS;
    return same || room ? same : last;
}

static void insert(vk_result *result, const vk_finding *finding)
{
    vk_finding *findings = result->findings;
    if (result->finding_count == VK_MAX_FINDINGS) {
        /* Only callers' own ids can fill the table. The mildest entry goes, never a failure. */
        size_t mildest = 0;
        for (size_t i = 1; i < VK_MAX_FINDINGS; i++)
            mildest = findings[i].severity <= findings[mildest].severity ? i : mildest;
        if (findings[mildest].severity >= finding->severity)
            return;
        result->finding_count--;
        memmove(&findings[mildest], &findings[mildest + 1],
                (result->finding_count - mildest) * sizeof *findings);
    }
    size_t place = result->finding_count++;
    for (; place > 0 && findings[place - 1].at > finding->at; place--)
        findings[place] = findings[place - 1];
    findings[place] = *finding;
}

bool vk_finding_list_add(vk_result *result, const vk_finding *finding, uint64_t *before)
{
    *before = 0;
    vk_finding *entry = find_entry(result, finding, before);
    if (entry)
        entry->count++;
    else
        insert(result, finding);
    return !entry;
}
