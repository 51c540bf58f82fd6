#include "fuzz/fuzz.h"

#include <string.h>
#include <zip.h>

static void add(zip_t *archive, const char *name, const void *data, size_t size)
{
    zip_int64_t index = zip_file_add(archive, name, zip_source_buffer(archive, data, size, 0), 0);
    REQUIRE(index >= 0);
    zip_set_file_compression(archive, (zip_uint64_t)index, ZIP_CM_STORE, 0);
}

/* The input is sigrok's metadata, or DSView's header if it has a "total samples". The samples are
 * partly busy and partly still. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static uint8_t samples[1680], packed[1 << 16];
    for (size_t i = 0; i < sizeof samples; i++)
        samples[i] = i / 210 % 2 ? 0xff : (uint8_t)(i * i / 7);

    zip_source_t *source = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_source_keep(source);
    zip_t *archive = zip_open_from_source(source, ZIP_TRUNCATE, NULL);
    REQUIRE(archive);
    add(archive, "version", "2", 1);
    add(archive, memmem(data, size, "total s", 7) ? "header" : "metadata", data, size);
    static const char *const others[] = {"analog-1-1-1", "analog-1-2-1", "analog-1-9-1", "L-0/0",
                                         "L-0/1",        "L-1/0",        "L-1/1",        "L-2/0"};
    for (size_t i = 0; i < sizeof others / sizeof *others; i++)
        add(archive, others[i], samples + 100 * i, i < 3 ? 200 : i % 2 ? 77 : 12);
    add(archive, "logic-1-1", samples, 701);
    add(archive, "logic-1-2", samples + 701, sizeof samples - 701);
    REQUIRE(zip_close(archive) == 0 && zip_source_open(source) == 0);
    zip_int64_t packed_size = zip_source_read(source, packed, sizeof packed);
    REQUIRE(packed_size > 0);
    zip_source_close(source);
    zip_source_free(source);
    read_both_ways("", packed, (size_t)packed_size, size);
    return 0;
}
