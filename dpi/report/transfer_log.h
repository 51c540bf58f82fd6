/* transfers.jsonl, and the first transfers for the report. Memory stays flat. */
#ifndef VK_REPORT_TRANSFER_LOG_H
#define VK_REPORT_TRANSFER_LOG_H

#include "log/observer.h"
#include "report/document.h"

enum { VK_TRANSFERS_KEPT = 200, VK_TRANSFER_HEAD = 96 };

/* One chip's transfers. */
typedef struct vk_transfer_log {
    struct vk_transfer_log *next;
    FILE *spool; /* NULL when no files are written */
    json_t *name;
    json_t *kept; /* the chip's "transfers" */
    bool i2c;
    int own_address;

    /* The transfer under way; in the merge, the one that is next. */
    bool open;
    struct vk_transfer_key {
        vk_time at;
        int64_t address;
    } key;
    uint8_t head[VK_TRANSFER_HEAD];
} vk_transfer_log;

/* `folder` may be NULL. */
bool vk_transfer_log_open(vk_transfer_log *log, const vk_config *config, const char *folder,
                          vk_error *error);
void vk_transfer_log_add(vk_transfer_log *log, const vk_event *event);
void vk_transfer_log_close(vk_transfer_log *log);

/* Merges a list of logs by time. With several, each line names its chip, and a transfer that
 * several chips heard is listed under the one that it was for. */
bool vk_write_transfers(FILE *out, vk_transfer_log *logs, const char *folder, vk_error *error);

#endif
