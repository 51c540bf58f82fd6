#include "support/reading.h"
#include "support/traffic.h"

#define DEVICE "[device 1]\ncapturefile=logic-1\nprobe1=SCL\nprobe2=SDA\n"
#define METADATA DEVICE "samplerate=1 MHz\nunitsize=1\n"
#define ZIP(...) write_zip("capture.sr", (member[]){__VA_ARGS__, {0}})
#define SESSION(metadata, ...) ZIP({"version", "2", 0}, {"metadata", metadata, 0}, __VA_ARGS__)

Test(sr, version_1_has_its_samples_in_one_member)
{
    reading result =
        READ_FILE(ZIP({"logic-1", "\3\3\1\0\2", 5}, {"version", "1\n", 0},
                      {"metadata",
                       "[device 1]\ncapturefile = logic-1\nunitsize = 1\n"
                       "samplerate = 500 kHz\nprobe1 = scl\nprobe2 = sda\n trigger2 = 0\n",
                       0}));
    assert_edges(result, "0:11 4000:10 6000:00 8000:01");
    cr_assert_eq(result.info.end, 10000000);
    cr_assert_eq(result.info.sample_hz, 500e3);
}

Test(sr, chunks_count_in_numeric_order_and_may_split_a_sample)
{
    member members[15] = {{"version", "2", 0},
                          {"metadata", DEVICE "samplerate=1 MHz\nunitsize=2\n", 0}};
    for (int chunk = 12; chunk >= 1; chunk--)
        members[14 - chunk] =
            (member){text_of("logic-1-%d", chunk), &"\3.\3.\1.\1.\0.\2."[chunk - 1], 1};
    assert_edges(READ_FILE(write_zip("capture.sr", members)), "0:11 2000:10 4000:00 5000:01");
}

Test(sr, an_edge_is_found_wherever_it_lies_at_any_sample_size)
{
    static uint8_t samples[40000 * 9];
    for (size_t unit = 1; unit <= 9; unit++) {
        const char *edges = "0:00";
        uint8_t level = 0;
        for (size_t i = 0, gap = 1, next = 1; i < 40000; i++) {
            if (i == next) {
                level ^= gap % 3 ? 0x80 : 0x02;
                edges = text_of("%s %zu:%d%d", edges, i, level >> 7, level >> 1 & 1);
                next += gap++;
            }
            memset(samples + i * unit, (int)(i & 0x7d), unit); /* the other channels are busy */
            samples[i * unit] |= level & 0x02;
            samples[i * unit + unit - 1] |= level & 0x80;
        }
        const char *metadata = text_of("capturefile=logic-1\nsamplerate=1 GHz\nunitsize=%zu\n"
                                       "probe2=SDA\nprobe%zu=SCL\n",
                                       unit, unit * 8);
        assert_edges(READ_FILE(SESSION(metadata, {"logic-1-1", samples, 40000 * unit})), edges);
    }
}

Test(sr, a_period_of_no_whole_picoseconds_does_not_drift)
{
    traffic *bus = traffic_begin(2, VK_US(1));
    bus->now = VK_MS(100);
    traffic_set(bus, VK_SDA, false);
    assert_edges(READ_FILE(write_sr(bus, "capture.sr", 12e6)), "0:11 100000000:10");
}

Test(sr, two_buses_are_ambiguous)
{
    assert_refused(READ_FILE(SESSION("capturefile=logic-1\nsamplerate=1 MHz\nunitsize=1\n"
                                     "probe1=A_SCL\nprobe2=SDA\nprobe3=B_SCL\n",
                                     {"logic-1-1", "\7\7\3\7", 4})),
                   "SCL is ambiguous: A_SCL and B_SCL differ");
}

Test(sr, the_rate_must_come_from_somewhere_and_a_contradiction_is_remarked)
{
    const char *path = SESSION(DEVICE "unitsize=1\n", {"logic-1-1", "\3\1", 2});
    assert_refused(READ_FILE(path), "no sample rate: give it with --samplerate");
    assert_edges(READ_FILE(path, .sample_hz = 200e3), "0:11 5000:10");
    reading result = READ_FILE(SESSION(METADATA, {"logic-1-1", "\3\1", 2}), .sample_hz = 2e6);
    assert_edges(result, "0:11 500:10");
    assert_contains(result.info.remarks[VK_REMARK_SAMPLE_RATE].message, "sampled at 1 MHz");
}

Test(sr, a_damaged_session_is_refused_with_the_member_and_the_cause)
{
    const member chunk = {"logic-1-1", "\3\1\0", 3};
    assert_refused(READ_FILE(ZIP({"sheet.xml", "<a/>", 0})), "not a sigrok session");
    assert_refused(READ_FILE(ZIP({"version", "3", 0})), "version: \"3\"");
    assert_refused(READ_FILE(SESSION(METADATA, {"analog-1-1-1", "1234", 0})), "has no samples");
    assert_refused(READ_FILE(SESSION(METADATA, chunk, {"logic-1-3", "\3", 1})),
                   "capture.sr: logic-1-2: the archive is corrupt");
    static const char *const cases[][2] = {
        {DEVICE "samplerate=fast\n", "metadata:5: samplerate: "},
        {DEVICE "unitsize=0\n", "metadata:5: unitsize: "},
        {DEVICE "samplerate=1 MHz\n", "metadata: no unitsize"},
        {DEVICE "nonsense\n", "metadata:5: expected key=value"},
        {DEVICE "samplerate=1 MHz\nunitsize=2\n", "cut off in the middle"},
        {METADATA "[device 2]\ncapturefile=logic-2\n", "several devices"},
        {"capturefile=logic-1\nunitsize=1\nprobe1=SCL\nprobe9=SDA\n", "SDA is probe 9"},
    };
    for (size_t i = 0; i < VK_COUNT(cases); i++)
        assert_refused(READ_FILE(SESSION(cases[i][0], chunk)), cases[i][1]);
    assert_refused(READ_FILE(SESSION(repeated("\n", (1 << 20) + 1), chunk)),
                   "metadata: larger than the limit");
}

Test(sr, no_damaged_byte_gives_other_edges_silently)
{
    traffic *bus = traffic_begin(2, VK_US(1));
    traffic_i2c(bus, "S 7C EA P");
    const char *path = write_sr(bus, "whole.sr", 4e6), *edges = READ_FILE(path).edges;
    blob file = read_blob(path);
    assert_refused(READ_FILE(write_scratch_bytes("cut.sr", file.bytes, file.size - 30)),
                   "cut.sr: the zip archive is cut off");
    for (size_t i = 0; i < file.size; i++) {
        file.bytes[i] ^= 0x10;
        reading result = READ_FILE(write_scratch_bytes("bad.sr", file.bytes, file.size));
        cr_assert(!result.ok || strcmp(result.edges, edges) == 0, "byte %zu", i);
        file.bytes[i] ^= 0x10;
    }
}

Test(sr, too_many_samples_are_refused_before_they_are_unpacked)
{
    member members[21] = {{"version", "2", 0}, {"metadata", METADATA, 0}};
    for (int chunk = 1; chunk <= 18; chunk++)
        members[chunk + 1] = (member){text_of("logic-1-%d", chunk), "\3", 1};
    blob file = read_blob(write_zip("capture.sr", members));
    for (char *at = file.bytes; at + 51 < file.bytes + file.size; at++)
        if (memcmp(at, "PK\1\2", 4) == 0 && memcmp(at + 46, "logic", 5) == 0)
            at[27] = '\xf0'; /* the top byte of the size in the archive's directory */
    assert_refused(READ_FILE(write_scratch_bytes("large.sr", file.bytes, file.size)),
                   "more than the limit of 64 GiB");
}
