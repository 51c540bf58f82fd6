/* report.json in memory. Every other format is drawn from this document alone, so a merge of shards
 * gives the same bytes as one run. docs/report.schema.json describes it. */
#ifndef VK_REPORT_DOCUMENT_H
#define VK_REPORT_DOCUMENT_H

#include "base/units.h"
#include "config/panel.h"

#include <jansson.h>
#include <stdio.h>

enum { VK_SCHEMA = 1 };

/* Runs its statement with `item` as each element of the array object[key], which may be missing. */
#define VK_EACH(item, object, key)                                                                 \
    for (json_t *item##_list = json_object_get(object, key), *(item) = NULL; item##_list;          \
         item##_list = NULL)                                                                       \
        for (size_t item##_index = 0; ((item) = json_array_get(item##_list, item##_index));        \
             item##_index++)

/* A member that is missing, or of another type, reads as "", NAN, 0 or false. */
const char *vk_doc_text(const json_t *object, const char *key);
double vk_doc_number(const json_t *object, const char *key);
long long vk_doc_count(const json_t *object, const char *key);
size_t vk_doc_size(const json_t *object, const char *key);
bool vk_doc_flag(const json_t *object, const char *key);
bool vk_doc_has(const json_t *object, const char *key);
bool vk_doc_is(const json_t *object, const char *key, const char *text);
vk_time vk_doc_time(const json_t *object, const char *key); /* of a member in ns */
double vk_doc_at(const json_t *array, size_t index);

/* Element `index` of the array object[list], or NULL. */
json_t *vk_doc_item(const json_t *object, const char *list, size_t index);

/* The element of array object[list] whose member `key` is `text`, or NULL. */
json_t *vk_doc_find(const json_t *object, const char *list, const char *key, const char *text);

/* New values. Text is made printable; NULL text and a number that is not finite give null. */
json_t *vk_doc_new_text(const char *text);
json_t *vk_doc_new_number(double value, int decimals);
json_t *vk_doc_new_time(vk_time time);

void vk_doc_set_text(json_t *object, const char *key, const char *text); /* unless NULL or "" */
void vk_doc_add(json_t *object, const char *key, long long amount);

/* A new object with those of the NULL-ended keys that `object` has. */
json_t *vk_doc_pick(const json_t *object, const char *const *keys);

/* Whether this is the report on many vectors. */
bool vk_doc_is_suite(const json_t *document);

/* A list of [SEG, COM] pairs, and a chip's panel, as plain data again. */
vk_pixels vk_doc_pixels(const json_t *pairs);
void vk_doc_panel(const json_t *chip, vk_panel *panel);
vk_segs vk_doc_segs(const json_t *display);

/* Refuses a file that is not a report of this schema. */
json_t *vk_doc_load(const char *path, vk_error *error);
void vk_doc_write(FILE *out, json_t *document);

#endif
