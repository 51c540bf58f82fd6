#include "support/reading.h"

#include <stdio.h>
#include <stdlib.h>
#include <zlib.h>

typedef struct {
    FILE *text;
    int lines;
    FILE *volts[VK_MAX_CHANNELS];
} listing;

static bool begin(void *context, const vk_capture_info *info, vk_error *error)
{
    (void)error;
    ((listing *)context)->lines = __builtin_popcount(info->logic);
    return true;
}

static void list_edges(void *context, const vk_edge *edges, size_t count)
{
    const listing *list = context;
    for (const vk_edge *edge = edges; edge < edges + count; edge++) {
        fprintf(list->text, "%s%s:", ftell(list->text) ? " " : "",
                vk_show_number((double)edge->at / 1000, 3).text);
        for (int line = 0; line < list->lines; line++)
            fputc(edge->pins & VK_UNKNOWN(1 << line) ? 'x' : "01"[edge->pins >> line & 1],
                  list -> text);
    }
}

static void list_volts(void *context, size_t number, const vk_point *points, size_t count)
{
    FILE *text = ((listing *)context)->volts[number];
    for (const vk_point *point = points; point < points + count; point++)
        fprintf(text, "%s%s:%.4g", ftell(text) ? " " : "",
                vk_show_number((double)point->at / 1000, 3).text, (double)point->volts);
}

static reading read_once(const vk_capture_request *request)
{
    char *text;
    size_t size;
    listing list = {.text = open_memstream(&text, &size)};
    char *volts[VK_MAX_CHANNELS];
    size_t sizes[VK_MAX_CHANNELS];
    for (size_t i = 0; i < VK_MAX_CHANNELS; i++)
        list.volts[i] = open_memstream(&volts[i], &sizes[i]);
    vk_error error = {""};
    reading result;
    result.ok =
        vk_capture_read(request, &(vk_capture_sink){&list, begin, list_edges, NULL, list_volts},
                        &result.info, &error);
    fclose(list.text);
    result.edges = text_of("%s", text);
    result.error = text_of("%s", result.ok ? "" : error.text);
    free(text);
    for (size_t i = 0; i < VK_MAX_CHANNELS; i++)
        fclose(list.volts[i]);
    result.volts = "";
    for (size_t i = 0; result.ok && i < result.info.channel_count; i++)
        result.volts = text_of("%s%s%s %s", result.volts, i ? "; " : "",
                               result.info.channels[i].name, volts[result.info.channels[i].number]);
    for (size_t i = 0; i < VK_MAX_CHANNELS; i++)
        free(volts[i]);
    return result;
}

reading read_capture(vk_capture_request request)
{
    reading quick = read_once(&request);
    request.no_skip = true;
    reading slow = read_once(&request);
    cr_assert_str_eq(quick.error, slow.error);
    cr_assert(!quick.ok ||
                  (strcmp(quick.edges, slow.edges) == 0 && strcmp(quick.volts, slow.volts) == 0 &&
                   quick.info.end == slow.info.end),
              "a shortcut changed the edges");
    return quick;
}

void assert_edges_at(reading result, const char *edges, int line)
{
    cr_assert(result.ok, "line %d: %s", line, result.error);
    cr_assert(strcmp(result.edges, edges) == 0, "line %d: got %.300s\nnot %.300s", line,
              result.edges, edges);
}

void assert_volts_at(reading result, const char *volts, int line)
{
    result.edges = result.volts;
    assert_edges_at(result, volts, line);
}

void assert_refused_at(reading result, const char *message, int line)
{
    cr_assert(strstr(result.error, message), "line %d: expected \"%s\", got \"%.600s\"", line,
              message, result.error);
}

const char *repeated(const char *text, size_t times)
{
    size_t size = strlen(text);
    char *all = calloc(size * times + 1, 1);
    cr_assert(all);
    for (char *at = all; times > 0; times--)
        at = stpcpy(at, text);
    const char *kept = text_of("%s", all);
    free(all);
    return kept;
}

blob read_blob(const char *path)
{
    static char bytes[1 << 22];
    FILE *file = fopen(path, "rb");
    cr_assert(file, "cannot open %s", path);
    size_t size = fread(bytes, 1, sizeof bytes, file);
    fclose(file);
    cr_assert(size < sizeof bytes);
    return (blob){bytes, size};
}

const char *gzip_file(const char *path, const char *name)
{
    blob plain = read_blob(path);
    gzFile file = gzopen(scratch(name), "wb");
    cr_assert(file && gzwrite(file, plain.bytes, (unsigned)plain.size) > 0 &&
              gzclose(file) == Z_OK);
    return scratch(name);
}
