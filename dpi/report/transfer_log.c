#include "report/transfer_log.h"

#include "base/file.h"

#include <string.h>

enum { BYTES_KEPT = 32 };

/* This runs for every byte on the bus, so lines are put together by hand, not by printf. */
static char *put_unsigned(char *to, uint64_t value)
{
    char digits[20];
    int count = 0;
    do {
        digits[count++] = (char)('0' + value % 10);
        value /= 10;
    } while (value);
    while (count)
        *to++ = digits[--count];
    return to;
}

static char *put_ns(char *to, vk_time time)
{
    if (time < 0)
        *to++ = '-';
    uint64_t ps = (uint64_t)(time < 0 ? -time : time);
    to = put_unsigned(to, ps / 1000);
    ps %= 1000;
    if (ps)
        *to++ = '.';
    for (; ps; ps = ps % 100 * 10)
        *to++ = (char)('0' + ps / 100);
    return to;
}

static void spool_start(vk_transfer_log *log, const vk_transfer *transfer)
{
    char line[160];
    memcpy(line, &log->key, sizeof log->key);
    char *to = put_ns(stpcpy(line + sizeof log->key, "{\"t_ns\":"), transfer->at);
    if (log->i2c) {
        to = put_unsigned(stpcpy(to, ",\"address\":"), (uint64_t)transfer->address);
        to = stpcpy(to, transfer->read ? ",\"read\":true" : ",\"read\":false");
        to = stpcpy(to, transfer->acked ? ",\"acked\":true" : ",\"acked\":false");
    }
    to = stpcpy(to, log->i2c ? ",\"bytes\":[" : ",\"bits\":\"");
    fwrite_unlocked(line, 1, (size_t)(to - line), log->spool);
}

static void spool_item(vk_transfer_log *log, const vk_event *event)
{
    unsigned value = event->value;
    if (log->i2c && event->transfer->size > 1)
        putc_unlocked(',', log->spool);
    if (value >= 100)
        putc_unlocked('0' + (int)(value / 100), log->spool);
    if (value >= 10)
        putc_unlocked('0' + (int)(value / 10 % 10), log->spool);
    putc_unlocked('0' + (int)(value % 10), log->spool);
}

static void spool_end(vk_transfer_log *log, const char *text)
{
    fputs_unlocked(log->i2c ? "],\"text\":\"" : "\",\"text\":\"", log->spool);
    while (*text) {
        size_t plain = strcspn(text, "\"\\\n\t\r");
        fwrite_unlocked(text, 1, plain, log->spool);
        text += plain;
        if (*text) {
            fprintf(log->spool, "\\u%04x", (unsigned)*text);
            text++;
        }
    }
    fputs_unlocked("\"}\n", log->spool);
}

static void keep(vk_transfer_log *log, const vk_transfer *transfer, vk_time end)
{
    size_t most = log->i2c ? BYTES_KEPT : VK_TRANSFER_HEAD;
    size_t size = transfer->size < most ? (size_t)transfer->size : most;
    json_t *out =
        json_pack("{so so}", "t_ns", vk_doc_new_time(log->key.at), "end_ns", vk_doc_new_time(end));
    if (log->i2c) {
        json_t *bytes = json_array();
        for (size_t i = 0; i < size; i++)
            json_array_append_new(bytes, json_integer(log->head[i]));
        json_object_update_new(out,
                               json_pack("{si sb sb so}", "address", transfer->address, "read",
                                         transfer->read, "acked", transfer->acked, "bytes", bytes));
    } else {
        json_object_set_new(out, "bits", json_stringn((const char *)log->head, size));
    }
    vk_doc_add(out, "size", (long long)transfer->size);
    json_object_set_new(out, "text", vk_doc_new_text(transfer->text));
    json_array_append_new(log->kept, out);
}

bool vk_transfer_log_open(vk_transfer_log *log, const vk_config *config, const char *folder,
                          vk_error *error)
{
    *log = (vk_transfer_log){.name = vk_doc_new_text(config->name),
                             .kept = json_array(),
                             .i2c = config->part->bus == VK_BUS_I2C,
                             .own_address = config->address};
    return !folder || (log->spool = vk_spool_open(folder, error));
}

void vk_transfer_log_add(vk_transfer_log *log, const vk_event *event)
{
    const vk_transfer *transfer = event->transfer;
    if (event->kind == VK_EVENT_ACK || !transfer->counts)
        return;
    if (!log->open) {
        log->key = (struct vk_transfer_key){transfer->at, transfer->address};
        if (log->spool)
            spool_start(log, transfer);
    }
    log->open = event->kind < VK_EVENT_STOP;
    if (!log->open) {
        if (log->spool)
            spool_end(log, transfer->text);
        if (json_array_size(log->kept) < VK_TRANSFERS_KEPT)
            keep(log, transfer, event->at);
    } else if (event->kind != VK_EVENT_ADDRESS) {
        if (log->spool)
            spool_item(log, event);
        if (transfer->size <= VK_TRANSFER_HEAD)
            log->head[transfer->size - 1] = (uint8_t)(log->i2c ? event->value : '0' + event->value);
    }
}

void vk_transfer_log_close(vk_transfer_log *log)
{
    if (log->spool)
        fclose(log->spool);
    json_decref(log->name);
    json_decref(log->kept);
}

/* Copies the next line to `out`, or with NULL passes over it, and reads the key after it. */
static void take_line(vk_transfer_log *log, FILE *out, bool named)
{
    char block[4096];
    for (bool ended = false; !ended && fgets_unlocked(block, sizeof block, log->spool);) {
        size_t size = strlen(block);
        ended = size && block[size - 1] == '\n';
        if (out)
            fwrite_unlocked(block, 1, size, out);
    }
    if (out && named && fseek(out, -2, SEEK_CUR) == 0) {
        fputs(",\"chip\":", out);
        json_dumpf(log->name, out, JSON_ENCODE_ANY);
        fputs("}\n", out);
    }
    log->open = fread_unlocked(&log->key, sizeof log->key, 1, log->spool) == 1;
}

static bool is_addressed(const vk_transfer_log *log)
{
    return !log->i2c || log->key.address == log->own_address;
}

static vk_transfer_log *earliest(vk_transfer_log *logs)
{
    vk_transfer_log *first = NULL;
    for (vk_transfer_log *log = logs; log; log = log->next)
        if (log->open &&
            (!first || log->key.at < first->key.at ||
             (log->key.at == first->key.at && is_addressed(log) > is_addressed(first))))
            first = log;
    return first;
}

bool vk_write_transfers(FILE *out, vk_transfer_log *logs, const char *folder, vk_error *error)
{
    for (vk_transfer_log *log = logs; log; log = log->next) {
        if (log->open)
            spool_end(log, "");
        if (!vk_spool_rewind(log->spool, folder, error))
            return false;
        log->open = fread(&log->key, sizeof log->key, 1, log->spool) == 1;
    }
    for (vk_transfer_log *first; (first = earliest(logs));) {
        for (vk_transfer_log *log = logs; log && first->i2c; log = log->next)
            if (log != first && log->open && !is_addressed(log) && log->key.at == first->key.at &&
                log->key.address == first->key.address)
                take_line(log, NULL, false);
        take_line(first, out, logs->next != NULL);
    }
    return true;
}
