/* Against sigrok-cli: its decoder as an independent reading, and its exports as input. */
#include "support/checked.h"
#include "support/reading.h"
#include "support/traffic.h"

#include <stdio.h>

/* Reads and writes to any address, with repeated STARTs, NACKs and changes of speed. */
static const char *random_session(uint32_t seed, int bursts, double sample_hz)
{
    seed_chance(seed);
    traffic *bus = traffic_begin(2, VK_US(3));
    for (int burst = 0; burst < bursts; burst++) {
        const char *script = "";
        for (int64_t starts = 1 + below(2); starts > 0; starts--) {
            script = text_of("%sS ", script);
            for (int64_t bytes = 1 + below(6); bytes > 0; bytes--) {
                unsigned byte = (unsigned)below(256);
                script = text_of("%s%02X%s ", script, byte, below(8) ? "" : "n");
            }
        }
        bus->step = VK_NS(2600 + below(900));
        traffic_i2c(bus, text_of("%sP", script));
    }
    return write_sr(bus, "traffic.sr", sample_hz);
}

/* The transfers in the words of sigrok's decoder. */
static const char *our_decoding(void)
{
    const char *text = "";
    const json_t *list = transfers();
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *transfer = json_array_get(list, i),
                     *bytes = json_object_get(transfer, "bytes");
        bool read = json_is_true(json_object_get(transfer, "read"));
        text = text_of("%si2c-1: %s\ni2c-1: Address %s: %02X\n", text, read ? "Read" : "Write",
                       read ? "read" : "write", (int)number_at(transfer, "address"));
        for (size_t n = 0; n < json_array_size(bytes); n++)
            text = text_of("%si2c-1: Data %s: %02X\n", text, read ? "read" : "write",
                           (int)json_integer_value(json_array_get(bytes, n)));
    }
    return text;
}

Test(sigrok, its_i2c_decoder_reads_the_same_bytes)
{
    for (uint32_t seed = 1; seed <= 3; seed++) {
        const char *path = random_session(seed, 40, 1e6 * seed);
        outcome theirs = RUN("sigrok-cli", "-i", path, "-P", "i2c:scl=SCL:sda=SDA", "-A",
                             "i2c=address-read:address-write:data-read:data-write");
        assert_status(theirs, 0);
        cr_assert(CHECK(path, "--part", "i2c-fast").status < 2);
        cr_assert(json_array_size(transfers()) >= 40);
        cr_assert_str_eq(our_decoding(), theirs.out);
    }
}

Test(sigrok, its_exports_hold_the_same_edges_and_rate_as_the_session)
{
    static const char *const formats[] = {
        "srzip",
        "vcd",
        "csv",
        "csv:label=channel",
        "csv:label=off",
        "csv:time=true",
        "csv:time=true:dedup=true",
        "csv:time=true:label=channel",
        "csv:time=true:label=off",
    };
    static const double rates[] = {400e3, 12e6};
    for (size_t n = 0; n < VK_COUNT(rates); n++) {
        const char *path = random_session(7, 2, rates[n]), *edges = READ_FILE(path).edges;
        for (size_t i = 0; i < VK_COUNT(formats); i++) {
            remove(scratch("export"));
            assert_status(RUN("sigrok-cli", "-i", path, "-O", formats[i], "-o", scratch("export")),
                          0);
            reading result = READ_FILE(scratch("export"));
            cr_assert(result.ok && strcmp(result.edges, edges) == 0, "%s at %.0f Hz: %s%.200s",
                      formats[i], rates[n], result.error, result.edges);
            cr_assert_eq(result.info.sample_hz, rates[n]);
        }
    }
}
