#include "capture/csv/csv_row.h"

#include "capture/csv/csv_stamp.h"

#include <ctype.h>
#include <string.h>

/* The bytes of a blank or a no-break space at `at`, or 0. */
static size_t blank_size(const char *at, char separator)
{
    if (*at == ' ' || *at == '\r' || *at == '\xa0' || *at == '\x1a' || *at == '\t')
        return *at != separator;
    return at[0] == '\xc2' && at[1] == '\xa0' ? 2 : 0;
}

static const char *split_cell(const char *at, char separator, vk_span *cell)
{
    for (size_t size; (size = blank_size(at, separator)) > 0;)
        at += size;
    bool quoted = *at == '"';
    at += quoted;
    const char *start = at, *end = at;
    while (*at != '\n' && (quoted || *at != separator)) {
        bool continues = *at == '\xa0' && at > start && at == end && (uint8_t)at[-1] >= 0x80;
        size_t blank = continues ? 0 : blank_size(at, separator);
        if (*at == '"') {
            quoted = !quoted;
            at++;
        } else if (blank > 0) {
            start += start == at ? blank : 0;
            at += blank;
        } else {
            end = ++at;
        }
    }
    *cell = (vk_span){start, end > start ? (size_t)(end - start) : 0};
    return at;
}

bool vk_cell_is_value(vk_span cell)
{
    vk_stamp ignored;
    return vk_stamp_parse(cell, 0, &ignored) || vk_span_is_any(cell, VK_LIST("x", "true", "false"));
}

bool vk_cell_is_error(vk_span cell)
{
    if (cell.size > 1 && *cell.text == '#')
        return !strchr(" \t0123456789+-.", cell.text[1]);
    return cell.size > 4 && isalpha((uint8_t)*cell.text) &&
           memcmp(cell.text + cell.size - 4, ":5", 2) == 0;
}

/* A comment begins with # as an error does, but has no values beside it. */
static bool is_comment(const vk_row *row)
{
    if (row->filled == 0 || row->cells[0].size == 0 || *row->cells[0].text != '#')
        return false;
    for (size_t i = 1; i < row->filled && vk_cell_is_error(row->cells[0]); i++)
        if (vk_cell_is_value(row->cells[i]) || vk_cell_is_error(row->cells[i]))
            return false;
    return true;
}

/* sigrok's comments begin with ';', which may also be the separator before an empty cell. */
static bool is_sigrok_comment(const char *at)
{
    at += *at == '"';
    return at[0] == ';' && at[1] == ' ' && isalpha((uint8_t)at[2]);
}

const char *vk_csv_split(const char *at, char separator, vk_row *row)
{
    row->count = row->filled = 0;
    for (bool more = !is_sigrok_comment(at); more; at += more) {
        vk_span cell;
        at = split_cell(at, separator, &cell);
        more = *at == separator;
        if (row->count++ == VK_CAPTURE_MAX_COLUMNS)
            break;
        row->cells[row->count - 1] = cell;
        if (cell.size > 0)
            row->filled = row->count;
    }
    if (is_comment(row))
        row->count = row->filled = 0;
    return (const char *)rawmemchr(at, '\n') + 1;
}
