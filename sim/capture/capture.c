#include "capture/formats/archive.h"
#include "capture/several.h"

#include <string.h>

/* Files that people may take for a capture. */
static const struct {
    const char *magic, *advice;
} others[] = {
    {"<SALEAE>", "a binary export of Saleae Logic: export the raw data as CSV"},
    {"GHDLwave", "GHDL's own format: run ghdl with --vcd or --fst"},
    {"\x0f\x0f:WFM#", "a Tektronix .wfm file: save the waveform as ISF or CSV"},
    {"\xa5\xa5\x38", "a Rigol .wfm file: save the waveform as CSV"},
    {"AG10", "a Keysight .bin file: save the waveform as CSV"},
    {"BZh", "packed with bzip2: pipe it in, as in bzcat FILE | vksim check -"},
    {"\xfd\x37zXZ", "packed with xz: pipe it in, as in xzcat FILE | vksim check -"},
    {"\x28\xb5\x2f\xfd", "packed with zstd: pipe it in, as in zstdcat FILE | vksim check -"},
    {"\xd0\xcf\x11\xe0", "a spreadsheet or another office file: save it as CSV"},
};

static bool begins(const uint8_t *head, size_t size, const char *magic, size_t magic_size)
{
    return size >= magic_size && memcmp(head, magic, magic_size) == 0;
}

/* A VCD file opens with a $keyword, perhaps after some lines of a tool's chatter. */
static bool is_vcd(vk_lines *lines)
{
    enum { CHATTER_LINES = 20 };
    const char *at = lines->start;
    for (int line = 0; line < CHATTER_LINES; line++) {
        while (at < lines->end && (uint8_t)*at <= ' ')
            at++;
        if (at == lines->end)
            break;
        if (at[0] == '$' && (at[1] | 0x20) >= 'a' && (at[1] | 0x20) <= 'z') {
            lines->at = at;
            return true;
        }
        at = rawmemchr(at, '\n');
    }
    return false;
}

static bool read_text(vk_reader *reader, vk_bytes *bytes, long *line)
{
    vk_lines lines;
    bool ok = vk_lines_open(&lines, bytes, reader->error) &&
              (is_vcd(&lines) ? vk_read_vcd : vk_read_csv)(reader, &lines);
    if (!ok && !reader->error_is_of_file)
        *line = vk_lines_number(&lines);
    vk_lines_close(&lines);
    return ok;
}

static bool read_zip(vk_reader *reader, int fd)
{
    vk_archive archive;
    bool ok = vk_archive_open(&archive, reader, fd);
    if (ok && vk_archive_has(&archive, "meta.json"))
        ok = vk_fail(reader->error,
                     "this is a .sal file of Saleae Logic, whose format is not published. In Logic "
                     "2, choose File, Export Raw Data and CSV, and check the digital.csv or "
                     "analog.csv that it writes");
    else if (ok)
        ok = (archive.dsview ? vk_read_dsl : vk_read_sr)(&archive);
    vk_archive_close(&archive);
    return ok;
}

static bool read_any(vk_reader *reader, vk_bytes *bytes, long *line)
{
    size_t size;
    const uint8_t *head = vk_bytes_head(bytes, &size);
    if (size == 0)
        return vk_fail(reader->error, "the file is empty");
    bool zip = begins(head, size, "PK\3\4", 4) || begins(head, size, "PK\5\6", 4);
    if (zip || begins(head, size, "\0\0\0\0\0\0\0\1\x49", 9)) { /* FST's header of 329 bytes */
        int fd = vk_bytes_seekable(bytes, reader->error);
        return fd >= 0 && (zip ? read_zip : vk_read_fst)(reader, fd);
    }
    if (begins(head, size, ":WFM", 4) || begins(head, size, "BYT_N", 5))
        return vk_read_isf(reader, bytes);
    for (size_t i = 0; i < VK_COUNT(others); i++)
        if (begins(head, size, others[i].magic, strlen(others[i].magic)))
            return vk_fail(reader->error, "this is %s", others[i].advice);
    if (!vk_lines_is_text(head, size))
        return vk_fail(reader->error,
                       "this is not a VCD, FST, sigrok .sr or CSV file, nor a .dsl or ISF");
    return read_text(reader, bytes, line);
}

static bool read_file(const vk_capture_request *request, const vk_capture_sink *sink,
                      vk_capture_info *info, vk_error *error)
{
    *info = (vk_capture_info){0};
    vk_reader reader = {.request = request,
                        .sink = sink,
                        .info = info,
                        .error = error,
                        .all_volts = request->further && *request->further};
    long line = 0;
    vk_bytes *bytes = vk_bytes_open(request->path, sink, error);
    bool ok =
        bytes && read_any(&reader, bytes, &line) && vk_bytes_sha256(bytes, info->sha256, error);
    if (bytes)
        vk_bytes_close(bytes);
    vk_signals_free(&reader.signals);
    return ok || vk_fail_at(error, vk_capture_title(request->path), line);
}

bool vk_capture_read(const vk_capture_request *request, const vk_capture_sink *sink,
                     vk_capture_info *info, vk_error *error)
{
    return request->further && *request->further
               ? vk_read_several(read_file, request, sink, info, error)
               : read_file(request, sink, info, error);
}
