#include "support/reading.h"

#include <stdio.h>

#define WIRES "$var wire 1 ! scl $end\n$var wire 1 \" sda $end\n"
#define OTHERS "$var reg 4 o bus $end $var wire 1 !! clock $end $var real 64 r volts $end\n"
#define HEADER "$timescale 1ns $end\n" WIRES OTHERS "$enddefinitions $end\n" /* 5 lines */
#define IDLE HEADER "#0\n1!\n1\"\n"                                          /* 8 lines */

Test(vcd, changes_at_one_time_are_one_edge_and_other_signals_are_none)
{
    reading result =
        READ(IDLE "#10\n0!\n0\"\n#20\nb1010 o\n1!!\nr1.5 r\n#30\n1!\n0!\n#40\n1!\n#50\n");
    assert_edges(result, "0:11 10:00 40:10");
    cr_assert_eq(result.info.end, 50000);
    cr_assert_eq(result.info.sample_hz, 0);
    for (size_t i = 0; i < VK_REMARK_COUNT; i++)
        cr_assert_str_empty(result.info.remarks[i].message);
}

Test(vcd, z_and_h_are_high_and_no_unknown_is_a_level)
{
    assert_edges(READ(HEADER "#0 z! H\"\n#1 L! x\"\n#2 U! Z\"\n#3 b1 ! W\"\n#4 -! 0 \"\n"),
                 "0:11 1:0x 2:x1 3:1x 4:x0");
}

Test(vcd, a_line_without_a_value_yet_is_unknown)
{
    assert_edges(READ(HEADER "#5\n1!\n#9\n1\"\n"), "5:1x 9:11");
}

Test(vcd, every_timescale_is_read)
{
    static const char *const cases[][3] = {
        {"1 fs", "1500400", "1.5"}, {"100fs", "15", "0.002"}, {"\n10 ps\n", "7", "0.07"},
        {"1ns", "3.2", "3.2"},      {"10 US", "2", "20000"},  {"1 ms", "2", "2000000"},
        {"1s", "3", "3000000000"},  {"250 ns", "3", "750"},
    };
    for (size_t i = 0; i < VK_COUNT(cases); i++)
        assert_edges(
            READ(text_of("$timescale %s $end " WIRES "$enddefinitions $end #0 1! 1\" #%s 0!\n",
                         cases[i][0], cases[i][1])),
            text_of("0:11 %s:01", cases[i][2]));
    assert_refused(READ("$timescale 1 parsec $end\n"), ":1: the $timescale \"1 parsec\"");
}

Test(vcd, a_missing_timescale_is_assumed_aloud)
{
    reading result = READ(WIRES "$enddefinitions $end\n#0 1! 1\"\n#7 0!\n");
    assert_edges(result, "0:11 7:01");
    assert_contains(result.info.remarks[VK_REMARK_NO_TIMESCALE].message, "1 ns is assumed");
}

Test(vcd, a_comment_hides_what_looks_like_changes)
{
    assert_edges(READ(IDLE "$comment\n0!\n1!!\n#5\n$end\n#9\n0\"\n"), "0:11 9:10");
}

Test(vcd, a_paused_dump_is_remarked)
{
    reading result = READ(IDLE "#10\n$dumpoff\nx!\nx\"\n$end\n#90\n$dumpon\n1!\n1\"\n$end\n");
    assert_edges(result, "0:11 10:xx 90:11");
    cr_assert_eq(result.info.remarks[VK_REMARK_DUMP_GAP].at, 10000);
}

Test(vcd, any_line_end_and_a_byte_order_mark_read_alike)
{
    assert_edges(READ("\xef\xbb\xbf" IDLE "#4\r\nb1 o\r\n1!!\r\n0!\r\n\r\n"), "0:11 4:01");
    assert_edges(READ("$timescale 1ns $end\r$var wire 1 ! scl $end\r$var wire 1 \" sda $end\r"
                      "$enddefinitions $end\r#0\r1!\r1\"\r#4\r0!\r"),
                 "0:11 4:01");
}

Test(vcd, a_long_file_keeps_its_edges_and_line_numbers)
{
    const char *noise = repeated("b1010 o\n1!!\n0!!\n", 200000);
    reading result = READ(text_of(IDLE "%s#5\n0!\n%s#6\n1!\n", noise, noise));
    assert_edges(result, "0:11 5:01 6:11");
    assert_contains(RUN("sha256sum", scratch("capture")).out, result.info.sha256);
    cr_assert_eq(strlen(result.info.sha256), 64);
    assert_refused(READ(text_of(IDLE "%s1?\n", noise)), "capture:600009: no $var declares");
}

Test(vcd, gzip_reads_like_plain_text_and_must_be_whole)
{
    const char *packed = gzip_file(write_scratch("plain", IDLE "#10\n0\"\n"), "packed");
    reading result = READ_FILE(packed);
    assert_edges(result, "0:11 10:10");
    assert_contains(RUN("sha256sum", packed).out, result.info.sha256);

    blob file = read_blob(packed);
    assert_refused(READ_FILE(write_scratch_bytes("cut", file.bytes, file.size - 1)),
                   "cut: the gzip data is cut off");
    file.bytes[file.size - 6] ^= 1;
    assert_refused(READ_FILE(write_scratch_bytes("bad", file.bytes, file.size)), "corrupt");
}

Test(vcd, a_dump_cut_off_in_its_last_line_is_read_up_to_there_with_a_warning)
{
    static const char *const endings[] = {"#", "#1", "0", "b10", "b10 ", "$dumpa", "0?", "1!"};
    for (size_t i = 0; i < VK_COUNT(endings); i++) { /* "1!" may be the start of "1!!" */
        reading result = READ(text_of(IDLE "#100\n0!\n%s", endings[i]));
        assert_edges(result, "0:11 100:01");
        assert_contains(result.info.remarks[VK_REMARK_CUT_OFF].message, "cut off in line 11");
    }
    assert_edges(READ(IDLE "#100\n0\""), "0:11 100:10");
}

Test(vcd, damage_is_refused_with_its_line)
{
    static const char *const cases[][2] = {
        {IDLE "#10\n#9\n", "capture:10: time runs backwards, from #10 to #9"},
        {IDLE "#18446744073709551616\n", ":9: the time #18446744073709551616 overflows"},
        {IDLE "#3456000000000001\n", ":9: the time overflows the limit of 40 days"},
        {IDLE "#1x\n", ":9: \"#1x\" is not a time"},
        {IDLE "#-5\n", ":9: \"#-5\" is not a time"},
        {IDLE "1!!\n1&\n", ":10: no $var declares the code \"&\""},
        {IDLE "garbage\n0!\n", ":9: \"garbage\" is not a time or a value change"},
        {IDLE "b101\n0!\n", ":10: no $var declares the code \"0!\""},
        {IDLE "b101\n", ":9: the value \"b101\" names no signal"},
        {IDLE "1\n!\n", ":9: the value \"1\" names no signal"},
        {IDLE "b2 !\n", ":9: scl has a value that is not a level"},
        {IDLE "r1 !\n", ":9: scl has a value that is not a level"},
        {IDLE "$comment\n0!\n", "a $comment has no $end"},
        {IDLE HEADER, ":9: \"$timescale\" is not a time or a value change"},
        {HEADER, ":5: the file is cut off after its header"},
        {"$timescale 1ns $end\n$var wire 1 ! s", ":2: the file is cut off in its header"},
        {WIRES, ":2: the file is cut off in its header: there is no $enddefinitions"},
        {WIRES "wire\n", ":3: expected a $keyword"},
        {"$date today $end\n#0\n", ":2: expected a $keyword"},
        {"$timescale 1ps $end\n" IDLE, ":2: the $timescale \"1ns\" differs from an earlier one"},
        {"$timezero soon $end\n" IDLE, ":1: the $timezero \"soon\" is not a whole number"},
        {IDLE "$timezero 5 $end\n", ":9: a $timezero among the values"},
        {"$var wire ! scl $end\n", ":1: a $var needs"},
        {"$var port 1 <0 scl $end\n", "extended VCD"},
    };
    for (size_t i = 0; i < VK_COUNT(cases); i++)
        assert_refused(READ(cases[i][0]), cases[i][1]);
    static const char holed[] = IDLE "#1\n\0\0\0\n";
    const char *text = text_of("$comment %s $end\n%s", repeated("a", 600), holed);
    write_scratch_bytes("holed", text, strlen(text) + 1);
    assert_refused(READ_FILE(scratch("holed")), "holed:11: a zero byte");
}

Test(vcd, limits_hold_at_their_value_and_refuse_beyond)
{
    const char *tail = WIRES "$enddefinitions $end #0 1! 1\"\n";
    assert_edges(READ(text_of("%s%s", repeated("$scope module a $end\n", 256), tail)), "0:11");
    assert_refused(READ(text_of("%s%s", repeated("$scope module a $end\n", 257), tail)),
                   ":257: scopes nest deeper than the limit of 256");
    assert_edges(READ(text_of(IDLE "b%s o\n", repeated("1", 1048576 - 3))), "0:11");
    assert_refused(READ(text_of(IDLE "b%s o\n", repeated("1", 1048576 - 2))),
                   ":9: the line is longer than the limit of 1048576 bytes");
    assert_refused(READ(text_of("$var wire 1 ! %s $end\n", repeated("n", 4097))),
                   "a name is longer than the limit of 4096");
}

Test(vcd, too_many_signals_are_refused)
{
    outcome result =
        RUN("sh", "-c", "yes '$var wire 1 ! a $end' | \"$0\" check - --part vkl128 --out \"$1\"",
            project("build/vksim"), scratch("out"));
    assert_status(result, 2);
    assert_contains(result.err, "standard input:4000001: more signals than the limit of 4000000");
}

#define SIGROK(comment)                                                                            \
    "$version libsigrok 0.5.2 $end\n" comment "$timescale 1 ns $end\n" WIRES                       \
    "$enddefinitions $end\n#0 1! 1\"\n#83 0\"\n#1167 0!\n"

Test(vcd, an_analysers_rate_comes_from_its_comment_and_undoes_the_rounding)
{
    reading result = READ(SIGROK("$comment\n  Acquisition with 2/8 channels at 12 MHz\n$end\n"));
    assert_edges(result, "0:11 83.333:10 1166.667:00");
    cr_assert_eq(result.info.sample_hz, 12e6);
    cr_assert_eq(result.info.rate_from, VK_RATE_FILE);
    cr_assert_eq(READ("META samplerate: 12000000\n" SIGROK("")).info.sample_hz, 12e6);
}

Test(vcd, an_analysers_file_without_a_rate_is_never_taken_as_exact)
{
    assert_refused(READ(SIGROK("")), "no sample rate: give it with --samplerate");
    reading result = READ(SIGROK(""), .sample_hz = 12e6);
    cr_assert(result.ok);
    cr_assert_eq(result.info.rate_from, VK_RATE_FLAG);
}

Test(format, a_file_of_another_kind_is_named_as_such)
{
    assert_refused(READ(""), "capture: the file is empty");
    assert_refused(READ("\n\n"), "capture: the file is empty");
    assert_refused(READ("Dear reader,\nthis is a letter.\n"), "not a VCD, FST, sigrok .sr or CSV");
    assert_refused(READ("<SALEAE>...."), "export the raw data as CSV");
    assert_refused(READ_FILE(project("build/vksim")), "not a VCD, FST, sigrok .sr or CSV");
    assert_refused(READ_FILE(scratch("absent")), "absent: cannot open it: No such file");
    assert_refused(READ_FILE(project("tests")), "this is a folder");
}

Test(vcd, the_times_of_vivados_logic_analyser_count_samples)
{
    const char *text =
        "$timescale 1ps $end $var reg 1 t _TRIGGER $end $var reg 1 w _WINDOW $end " WIRES
        "$enddefinitions $end #0 1! 1\" #3 0\"\n";
    assert_edges(READ(text, .sample_hz = 12e6), "0:11 250:10");
    assert_refused(READ(text), "--samplerate");
}

Test(vcd, the_values_may_begin_without_enddefinitions)
{
    static const char *const starts[] = {"#0\n1!\n1\"\n", "$dumpvars\n1!\nb1 \"\n$end\n#0\n",
                                         "1!\n1\"\n", "$dumpvars 1! 1\" $end $enddefinitions $end"};
    for (size_t i = 0; i < VK_COUNT(starts); i++)
        assert_edges(READ(text_of(WIRES "%s\n#7\n0!\n", starts[i])), "0:11 7:01");
}

Test(vcd, a_line_end_may_part_a_vectors_value_from_its_code)
{
    assert_edges(READ(IDLE "#4\nb1010\no\nr1.5\r\n\r\n r b0\n!\n#6\nb0 \n\"\n"), "0:11 4:01 6:00");
    assert_edges(READ(text_of(IDLE "#4\nb0\n%s!\n", repeated("\n", 2000000))), "0:11 4:01");
    reading cut = READ(IDLE "#4\nb0\n!"); /* which may be the start of "!!" */
    assert_edges(cut, "0:11");
    assert_contains(cut.info.remarks[VK_REMARK_CUT_OFF].message, "cut off in line 11");
}

Test(vcd, a_timezero_is_added_to_every_time)
{
    reading later = READ("$timezero 500 $end\n" HEADER "$dumpvars 1! 1\" $end #10 0! #20\n");
    assert_edges(later, "500:11 510:01");
    cr_assert(later.info.end == 520000 && later.info.shift == 0);

    reading earlier = READ("$timezero\n-2000\n$end\n" IDLE "#10 0!\n");
    assert_edges(earlier, "0:11 10:01");
    cr_assert_eq(earlier.info.shift, 2000000);
    cr_assert_str_eq(earlier.info.origin, "-2 µs");

    reading date = READ("$timezero 1700000000000000000 $end\n" IDLE "#10 0!\n");
    assert_edges(date, "0:11 10:01");
    cr_assert_str_eq(date.info.origin, "$timezero 1700000000000000000");
    assert_refused(READ("$timezero 3456000000000000 $end\n" IDLE "#1\n"), "overflows");
}

Test(vcd, a_rate_in_a_comment_never_loses_its_unit)
{
    static const char *const read[] = {"12 MS/s", "12MSa/s, 8 bits",  "0.012 Gsps",
                                       "12e6",    "12000000 depth 5", "12 MHz."};
    static const char *const unread[] = {"12 (MHz)", "12 million", "12,000,000"};
    for (size_t i = 0; i < VK_COUNT(read); i++)
        cr_assert_eq(
            READ(text_of(SIGROK("$comment Sample rate: %s $end\n"), read[i])).info.sample_hz, 12e6,
            "%s", read[i]);
    for (size_t i = 0; i < VK_COUNT(unread); i++)
        assert_refused(READ(text_of(SIGROK("$comment Sample rate: %s $end\n"), unread[i])),
                       "no sample rate");
}

Test(vcd, a_code_may_look_like_anything)
{
    assert_edges(READ("$var wire 1 $end scl $end $var wire 1 #a_long_code sda $end "
                      "$enddefinitions $end #0\n1$end\nb0 #a_long_code\n"),
                 "0:10");
}
