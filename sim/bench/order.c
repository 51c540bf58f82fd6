#include "bench/order.h"

#include "base/version.h"
#include "report/document.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* JSON holds only Unicode, and a path or a file may hold any bytes. So each byte goes as the
 * character of its number, as in Latin-1. */
static json_t *from_bytes(const char *bytes, size_t size)
{
    char *text = malloc(2 * size + 1);
    size_t length = 0;
    for (size_t i = 0; text && i < size; i++) {
        uint8_t byte = (uint8_t)bytes[i];
        if (byte >= 0x80)
            text[length++] = (char)(0xC0 | byte >> 6);
        text[length++] = (char)(byte >= 0x80 ? byte & 0xBF : byte);
    }
    json_t *value = json_stringn(text, length);
    free(text);
    return value;
}

static json_t *from_name(const char *name)
{
    return from_bytes(name, name ? strlen(name) : 0);
}

static vk_content to_bytes(const json_t *value)
{
    const char *text = json_string_value(value);
    size_t length = json_string_length(value);
    vk_content content = {text ? calloc(length + 1, 1) : NULL, 0};
    for (const char *at = text; content.bytes && at < text + length; at += *at & 0x80 ? 2 : 1)
        content.bytes[content.size++] = (char)(*at & 0x80 ? (*at & 3) << 6 | (at[1] & 0x3F) : *at);
    return content;
}

bool vk_order_write(const vk_order *order, FILE *stream, vk_error *error)
{
    const vk_vector_source *source = &order->source;
    json_t *overrides = json_array();
    bool whole = true;
    for (const char *const *each = source->overrides; *each; each++)
        whole &= json_array_append_new(overrides, from_name(*each)) == 0;
    json_t *all = json_pack(
        "{ss so so so so so so so sb sb sb sb sb sO}", "vksim", VK_VERSION, "title",
        from_name(order->title), "folder", from_name(order->folder), "path",
        from_name(source->path), "text", from_bytes(source->text.bytes, source->text.size),
        "overrides", overrides, "panel_path", from_name(source->panel_path), "panel",
        from_bytes(source->panel.bytes, source->panel.size), "waves", order->waves, "strict",
        order->strict, "no_skip", order->no_skip, "foreign", order->foreign, "stops_early",
        order->stops_early, "described", order->described);
    whole = whole && json_dumpf(all, stream, JSON_COMPACT) == 0 && fflush(stream) == 0;
    json_decref(all);
    return whole || vk_fail(error, "cannot hand the vector to its bench: %s", strerror(errno));
}

static bool take_source(vk_vector_source *source, const json_t *all)
{
    source->path = to_bytes(json_object_get(all, "path")).bytes;
    source->text = to_bytes(json_object_get(all, "text"));
    source->panel_path = to_bytes(json_object_get(all, "panel_path")).bytes;
    source->panel = to_bytes(json_object_get(all, "panel"));
    VK_EACH (each, all, "overrides")
        if (each_index > VK_MAX_OVERRIDES ||
            !(source->overrides[each_index] = to_bytes(each).bytes))
            return false;
    return source->path && source->text.bytes && source->panel_path && source->panel.bytes;
}

/* `vksim run` has parsed the same bytes, so a mistake in them shows another parser. */
bool vk_order_read(vk_order *order, vk_vector *vector, FILE *stream, vk_error *error)
{
    json_t *all = json_loadf(stream, JSON_ALLOW_NUL, NULL);
    *order = (vk_order){.title = to_bytes(json_object_get(all, "title")).bytes,
                        .folder = to_bytes(json_object_get(all, "folder")).bytes,
                        .waves = vk_doc_flag(all, "waves"),
                        .strict = vk_doc_flag(all, "strict"),
                        .no_skip = vk_doc_flag(all, "no_skip"),
                        .foreign = vk_doc_flag(all, "foreign"),
                        .stops_early = vk_doc_flag(all, "stops_early"),
                        .described = json_incref(json_object_get(all, "described"))};
    bool whole = vk_doc_is(all, "vksim", VK_VERSION) && order->title && order->folder &&
                 take_source(&order->source, all);
    json_decref(all);
    if (!whole || !vk_vector_parse(vector, &order->source, error))
        return vk_fail(error, "a bench takes its orders from the `vksim run` that was built with "
                              "its libvksim-bench.a: run `make` again");
    vector->config.no_skip = order->no_skip;
    return true;
}
