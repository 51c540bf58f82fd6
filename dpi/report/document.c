#include "report/document.h"

#include "base/text.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { MAX_REPORT_MB = 512 };

const char *vk_doc_text(const json_t *object, const char *key)
{
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : "";
}

static double number_of(const json_t *value)
{
    return json_is_number(value) ? json_number_value(value) : (double)NAN;
}

double vk_doc_number(const json_t *object, const char *key)
{
    return number_of(json_object_get(object, key));
}

double vk_doc_at(const json_t *array, size_t index)
{
    return number_of(json_array_get(array, index));
}

long long vk_doc_count(const json_t *object, const char *key)
{
    return json_integer_value(json_object_get(object, key));
}

size_t vk_doc_size(const json_t *object, const char *key)
{
    return json_array_size(json_object_get(object, key));
}

bool vk_doc_flag(const json_t *object, const char *key)
{
    const json_t *value = json_object_get(object, key);
    return json_is_true(value);
}

bool vk_doc_has(const json_t *object, const char *key)
{
    const json_t *value = json_object_get(object, key);
    return value && !json_is_null(value);
}

bool vk_doc_is(const json_t *object, const char *key, const char *text)
{
    return strcmp(vk_doc_text(object, key), text) == 0;
}

vk_time vk_doc_time(const json_t *object, const char *key)
{
    double ps = vk_doc_number(object, key) * 1000;
    return fabs(ps) < 2 * (double)VK_TIME_MAX ? llround(ps) : 0;
}

json_t *vk_doc_item(const json_t *object, const char *list, size_t index)
{
    return json_array_get(json_object_get(object, list), index);
}

json_t *vk_doc_find(const json_t *object, const char *list, const char *key, const char *text)
{
    VK_EACH (item, object, list)
        if (vk_doc_is(item, key, text))
            return item;
    return NULL;
}

json_t *vk_doc_new_text(const char *text)
{
    char *copy = text ? strdup(text) : NULL;
    if (!copy)
        return json_null();
    vk_make_printable(copy);
    json_t *value = json_string(copy);
    free(copy);
    return value;
}

json_t *vk_doc_new_number(double value, int decimals)
{
    if (!isfinite(value))
        return json_null();
    double scale = 1;
    while (decimals-- > 0)
        scale *= 10;
    double rounded = round(value * scale) / scale;
    bool whole = rounded == floor(rounded) && fabs(rounded) < 9e18;
    return whole ? json_integer((json_int_t)rounded) : json_real(rounded);
}

json_t *vk_doc_new_time(vk_time time)
{
    if (time == VK_NEVER)
        return json_null();
    return time % 1000 ? json_real((double)time / 1000) : json_integer(time / 1000);
}

void vk_doc_set_text(json_t *object, const char *key, const char *text)
{
    if (text && *text)
        json_object_set_new(object, key, vk_doc_new_text(text));
}

void vk_doc_add(json_t *object, const char *key, long long amount)
{
    unsigned long long sum =
        (unsigned long long)vk_doc_count(object, key) + (unsigned long long)amount;
    json_object_set_new(object, key, json_integer((json_int_t)sum));
}

json_t *vk_doc_pick(const json_t *object, const char *const *keys)
{
    json_t *picked = json_object();
    for (; *keys; keys++) {
        json_t *value = json_object_get(object, *keys);
        if (value)
            json_object_set_nocheck(picked, *keys, value);
    }
    return picked;
}

bool vk_doc_is_suite(const json_t *document)
{
    return vk_doc_has(document, "vectors");
}

/* Element `index` if it lies from 0 up to `limit`, else 0. */
static uint8_t small_at(const json_t *array, size_t index, int limit)
{
    json_int_t value = json_integer_value(json_array_get(array, index));
    return value >= 0 && value < limit ? (uint8_t)value : 0;
}

vk_pixels vk_doc_pixels(const json_t *pairs)
{
    vk_pixels pixels = {0};
    for (size_t i = 0; i < json_array_size(pairs); i++) {
        const json_t *pair = json_array_get(pairs, i);
        pixels.com[small_at(pair, 0, VK_MAX_SEG)] |=
            (uint16_t)(1U << small_at(pair, 1, VK_MAX_COM));
    }
    return pixels;
}

vk_segs vk_doc_segs(const json_t *display)
{
    vk_segs segs = {0};
    VK_EACH (seg, display, "segs")
        vk_segs_put(&segs, small_at(seg_list, seg_index, VK_MAX_SEG), true);
    return segs;
}

static int at_least(int count, int index)
{
    return index >= count ? index + 1 : count;
}

void vk_doc_panel(const json_t *chip, vk_panel *panel)
{
    static const char *const lists[] = {
        [VK_SHAPE_SEGMENT] = "segments", [VK_SHAPE_ICON] = "icons", [VK_SHAPE_DOT] = "dots"};
    const json_t *source = json_object_get(chip, "panel");
    memset(panel, 0, sizeof *panel);
    for (size_t kind = 0; kind < VK_COUNT(lists); kind++) {
        VK_EACH (item, source, lists[kind]) {
            if (panel->shape_count == VK_PANEL_MAX_SHAPES)
                return;
            vk_shape *shape = &panel->shapes[panel->shape_count++];
            const char *name = json_string_value(json_array_get(item, 4));
            *shape = (vk_shape){.kind = (vk_shape_kind)kind,
                                .seg = small_at(item, 0, VK_MAX_SEG),
                                .com = small_at(item, 1, VK_MAX_COM),
                                .x = small_at(item, 2, 256),
                                .y = small_at(item, 3, 256)};
            vk_print(shape->name, sizeof shape->name, "%s", name ? name : "");
            if (kind == VK_SHAPE_SEGMENT)
                panel->digits = at_least(panel->digits, shape->x);
            if (kind == VK_SHAPE_DOT) {
                panel->columns = at_least(panel->columns, shape->x);
                panel->rows = at_least(panel->rows, shape->y);
            }
        }
    }
}

static bool is_report(const json_t *document, const char *path, vk_error *error)
{
    const json_t *chips = json_object_get(document, "chips");
    long long schema = vk_doc_count(document, "schema");
    if (schema < 1 || !*vk_doc_text(document, "verdict") || !json_is_array(chips))
        return vk_fail(error, "%s: this is not a report.json of vksim's", path);
    if (schema > VK_SCHEMA)
        return vk_fail(error, "%s: its schema is %lld, and this vksim reads %d: use a newer one",
                       path, schema, VK_SCHEMA);
    return true;
}

/* A report may have been through an editor or PowerShell, which add a mark or write UTF-16. */
static json_t *parse_decoded(const char *path, vk_error *error, json_error_t *why)
{
    vk_text text;
    if (!vk_text_load(&text, path, error))
        return NULL;
    for (size_t i = 0; i < text.size; i++)
        if (!text.data[i])
            text.data[i] = '\n';
    json_t *document = json_loadb(text.data, text.size ? text.size - 1 : 0, 0, why);
    vk_text_free(&text);
    return document;
}

static json_t *parse(const char *path, vk_error *error)
{
    struct stat status;
    FILE *in = fopen(path, "rbe");
    if (!in)
        return vk_fail_null(error, "%s: %s", path, strerror(errno));
    json_t *document = NULL;
    json_error_t why;
    if (fstat(fileno(in), &status) != 0 || S_ISDIR(status.st_mode)) {
        vk_error_set(error, "%s: this is a folder; name the report.json in it", path);
    } else if (status.st_size > (off_t)MAX_REPORT_MB << 20) {
        vk_error_set(error, "%s: a report may have up to %d MB", path, MAX_REPORT_MB);
    } else if (!(document = json_loadf(in, 0, &why)) &&
               !(S_ISREG(status.st_mode) && (document = parse_decoded(path, error, &why)))) {
        vk_error_set(error, "this is not a whole report.json: %s", why.text);
        vk_error_locate(error, path, why.line > 0 ? why.line : 0);
    }
    fclose(in);
    return document;
}

json_t *vk_doc_load(const char *path, vk_error *error)
{
    json_t *document = parse(path, error);
    if (!document || is_report(document, path, error))
        return document;
    json_decref(document);
    return NULL;
}

static void write_flat(FILE *out, const json_t *value)
{
    json_dumpf(value, out, JSON_ENCODE_ANY | JSON_REAL_PRECISION(15));
}

/* A line a member, but lists of numbers stay on one line, which jansson's own indenting splits. */
static void write_value(FILE *out, json_t *value, int indent)
{
    const json_t *first = json_array_get(value, 0);
    if (json_object_size(value) > 0) {
        const char *separator = "{";
        for (void *at = json_object_iter(value); at; at = json_object_iter_next(value, at)) {
            json_t *key = json_string(json_object_iter_key(at));
            fprintf(out, "%s\n%*s", separator, indent + 1, "");
            write_flat(out, key);
            fputs(": ", out);
            write_value(out, json_object_iter_value(at), indent + 1);
            json_decref(key);
            separator = ",";
        }
        fprintf(out, "\n%*s}", indent, "");
    } else if (json_is_object(first)) {
        for (size_t i = 0; i < json_array_size(value); i++) {
            fputs(i ? ", " : "[", out);
            write_value(out, json_array_get(value, i), indent);
        }
        fputc(']', out);
    } else {
        write_flat(out, value);
    }
}

void vk_doc_write(FILE *out, json_t *document)
{
    write_value(out, document, 0);
    fputc('\n', out);
}
