#include "capture/reading/isolate.h"
#include "support/reading.h"
#include "support/traffic.h"

#include <signal.h>
#include <stdlib.h>

/* `packing` is one of vcd2fst's flags. */
static const char *to_fst(const char *vcd, const char *packing)
{
    assert_status(RUN("vcd2fst", packing, vcd, scratch("capture.fst")), 0);
    return scratch("capture.fst");
}

static const char *some_vcd(void)
{
    traffic *bus = traffic_begin(2, VK_NS(1001));
    traffic_i2c(bus, "S 7C EA BC C8 P S 7C 00 F0 A5 P");
    return write_vcd(bus, "capture.vcd", NAMES("scl", "sda"));
}

Test(fst, reads_like_its_vcd_however_it_is_packed)
{
    static const char *const packings[] = {"--fourpack", "--fastpack", "--zlibpack", "--compress"};
    const char *vcd = some_vcd();
    reading expected = READ_FILE(vcd);
    for (size_t i = 0; i < VK_COUNT(packings); i++) {
        const char *path = to_fst(vcd, packings[i]);
        reading result = READ_FILE(path);
        assert_edges(result, expected.edges);
        cr_assert_eq(result.info.end, expected.info.end);
        cr_assert_str_eq(result.info.signals[1], "tb.sda");
        assert_contains(RUN("sha256sum", path).out, result.info.sha256);
    }
    assert_edges(READ_FILE(scratch("capture.fst"), .names = {"count[0]"}),
                 READ_FILE(vcd, .names = {"count[0]"}).edges);
}

#define BUS                                                                                        \
    "$timescale 1ns $end\n$scope module tb $end\n$var wire 1 ! scl $end\n$var wire 1 \" sda "      \
    "$end\n"                                                                                       \
    "$upscope $end\n$enddefinitions $end\n#0\nz!\nx\"\n#5\n0\"\n"

Test(fst, keeps_z_x_and_pauses)
{
    reading result =
        READ_FILE(to_fst(write_scratch("a.vcd", BUS "#7\n$dumpoff\nx!\n$end\n#9\n"), "-4"));
    assert_edges(result, "0:1x 5:10 7:x0");
    cr_assert_eq(result.info.remarks[VK_REMARK_DUMP_GAP].at, 7000);
}

Test(fst, its_timezero_is_added_to_every_time)
{
    assert_edges(READ_FILE(to_fst(write_scratch("a.vcd", "$timezero 300 $end\n" BUS), "-4")),
                 "300:1x 305:10");
    reading earlier = READ_FILE(to_fst(write_scratch("a.vcd", "$timezero -3 $end\n" BUS), "-4"));
    assert_edges(earlier, "0:1x 5:10");
    cr_assert_eq(earlier.info.shift, 3000);
}

Test(fst, one_converted_from_an_analyser_is_never_taken_as_exact)
{
    const char *vcd = write_scratch("a.vcd", "$version\n libsigrok 0.5.2\n$end\n" BUS);
    assert_refused(READ_FILE(to_fst(vcd, "-4")), "--samplerate");
}

Test(fst, a_cut_off_file_is_refused_at_any_length)
{
    blob file = read_blob(to_fst(some_vcd(), "-4"));
    for (size_t size = 9; size < file.size; size += 3)
        assert_refused(READ_FILE(write_scratch_bytes("cut.fst", file.bytes, size)),
                       "cut.fst: the FST file is cut off");
}

/* Through the command, because fstapi's own overruns are no news to the sanitizers. */
Test(fst, a_corrupt_file_never_crashes_the_command)
{
    blob file = read_blob(to_fst(some_vcd(), "-4"));
    int refused = 0;
    for (size_t i = 330; i < file.size; i += 7) {
        file.bytes[i] ^= '\xa5';
        outcome result = VKSIM("check", write_scratch_bytes("bad.fst", file.bytes, file.size),
                               "--part", "i2c-fast", "--out", scratch("out"));
        file.bytes[i] ^= '\xa5';
        cr_assert(result.status <= 3, "byte %zu: status %d", i, result.status);
        if (result.status == 2)
            assert_contains(result.err, "bad.fst: ");
        refused += result.status == 2;
    }
    cr_assert(refused > 10);
}

static bool misbehave(vk_reader *reader, int fd)
{
    (void)fd;
    if (reader->now == 0)
        exit(255);
    if (reader->now == 1)
        raise(SIGKILL);
    for (volatile unsigned spin = 0;; spin++) {
    }
}

Test(isolate, a_reader_that_exits_dies_or_spins_is_an_error)
{
    static vk_reader reader;
    vk_error error;
    for (vk_time way = 0; way < 3; way++) {
        reader = (vk_reader){.error = &error, .now = way};
        cr_assert_not(vk_isolate(misbehave, &reader, -1, 1, "it broke"));
        cr_assert_str_eq(error.text, "it broke");
    }
}
