#include "report/coverage.h"

#include <string.h>

/* What one shard has not met, another may have. A failure may have ended the vectors early. */
const char *vk_situation_level(const json_t *document, const json_t *situation)
{
    bool owed = vk_doc_has(document, "qualify") &&
                vk_doc_count(json_object_get(document, "shard"), "count") <= 1 &&
                !vk_doc_find(document, "failures", "level", "fail");
    return vk_doc_has(situation, "waiver")        ? "waived"
           : vk_doc_count(situation, "count") > 0 ? "pass"
           : owed                                 ? "undecided"
                                                  : "not-measured";
}

bool vk_situation_is_gap(const json_t *document, const json_t *situation)
{
    return strcmp(vk_situation_level(document, situation), "undecided") == 0;
}

long long vk_situations_at(const json_t *document, const char *level)
{
    long long count = 0;
    VK_EACH (situation, document, "coverage")
        count += strcmp(vk_situation_level(document, situation), level) == 0;
    return count;
}

const char *vk_situation_status(const json_t *situation)
{
    return vk_doc_has(situation, "waiver")        ? "left out"
           : vk_doc_count(situation, "count") > 0 ? "exercised"
                                                  : "never exercised";
}

const char *vk_situation_title(const json_t *situation)
{
    return vk_doc_text(situation, vk_doc_has(situation, "title") ? "title" : "id");
}
