#include "session/coverage.h"

#include "log/slopes.h"

/* Of the longest rise that is allowed. A board's parts come in steps of about this much. */
#define SLOW_SHARE 0.9

void vk_heard_add(vk_heard *heard, const vk_event *event)
{
    const vk_transfer *transfer = event->transfer;
    if (event->kind == VK_EVENT_BYTE) {
        heard->values[transfer->read][event->value] += transfer->acked;
        heard->reads += transfer->read && transfer->acked && transfer->size == 1;
        heard->long_transfers += transfer->size == VK_LONG_TRANSFER_SIZE + 1;
    } else if (event->kind == VK_EVENT_BIT) {
        heard->long_transfers += transfer->size == 8 * VK_LONG_TRANSFER_SIZE + 1;
    } else if (event->kind == VK_EVENT_ADDRESS) {
        heard->address_nacks += !transfer->acked;
        heard->answers += transfer->acked;
    } else if (event->kind == VK_EVENT_ACK) {
        heard->data_nacks += !transfer->read && transfer->acked && !event->value;
        heard->answers += transfer->read ? transfer->acked : event->value;
    } else if (event->kind == VK_EVENT_RESTART) {
        heard->restarts += transfer->counts;
    }
}

void vk_coverage_add(vk_coverage *coverage, const vk_part *part, vk_situation situation,
                     uint64_t count)
{
    if (!vk_part_has_situation(part, situation))
        return;
    coverage->listed[situation] = true;
    if (count > coverage->counts[situation])
        coverage->counts[situation] = count;
}

/* How often the rarest has been seen. Whether there were reads at all is a situation of its own. */
static uint64_t rounds_of_values(const vk_heard *heard, bool with_reads)
{
    uint64_t least = UINT64_MAX;
    for (int read = 0; read <= with_reads; read++)
        for (size_t value = 0; value < VK_COUNT(heard->values[0]); value++)
            least = heard->values[read][value] < least ? heard->values[read][value] : least;
    return least;
}

void vk_coverage_add_chip(vk_coverage *coverage, const vk_heard *heard, const vk_result *result)
{
    const vk_config *config = &result->config;
    const vk_part *part = config->part;
    const vk_check *rise = &result->checks[vk_slope_check(part->bus, true)];
    if (config->probed)
        return;
    vk_coverage_add(coverage, part, VK_LONG_TRANSFER, heard->long_transfers);
    vk_coverage_add(coverage, part, VK_READ, heard->reads);
    vk_coverage_add(coverage, part, VK_REPEATED_START, heard->restarts);
    vk_coverage_add(coverage, part, VK_ADDRESS_NACK, heard->address_nacks);
    vk_coverage_add(coverage, part, VK_DATA_NACK, heard->data_nacks);
    if (part->bus == VK_BUS_I2C)
        vk_coverage_add(coverage, part, VK_EVERY_VALUE, rounds_of_values(heard, heard->reads > 0));
    if (!config->capture || rise->count)
        vk_coverage_add(
            coverage, part, VK_SLOW_EDGES,
            rise->count && rise->worst >= SLOW_SHARE * rise->limit.max ? result->transfers : 0);
    if (config->capture)
        return;
    vk_coverage_add(coverage, part, VK_EARLY_ANSWER, config->t_aa == 0 ? heard->answers : 0);
    vk_coverage_add(coverage, part, VK_LATE_ANSWER,
                    config->t_aa >= vk_part_answer_time(part, config->vdd) ? heard->answers : 0);
}

json_t *vk_describe_coverage(const vk_coverage *coverage)
{
    json_t *list = json_array();
    for (size_t i = 0; i < VK_SITUATION_COUNT; i++)
        if (coverage->listed[i])
            json_array_append_new(list, json_pack("{ss sI ss}", "id", vk_situations[i].id, "count",
                                                  (json_int_t)coverage->counts[i], "title",
                                                  vk_situations[i].title));
    return list;
}
