/* Each layout that holds volts gives its channels' names, times and values. */
#include "support/reading.h"
#include "support/traffic.h"

#include <iconv.h>

#define POINTS(a, b) a " 0:3.28 20:0.5 40:-0.04; " b " 0:0.08 20:1.6 40:3.3"
#define BOTH .names = {"CH1", "CH2"}

static const struct {
    const char *text, *volts;
} layouts[] = {
    {"X,CH1,CH2,Start,Increment,\nSequence,Volt,Volt,-1.000000e-07,2.000000e-08,\n"
     "3,3.28e+00,8.00e-02,\n4,5.00e-01,1.60e+00,\n5,-4.00e-02,3.30e+00,\n",
     POINTS("CH1", "CH2")},
    {"X,CH1,CH2,Start,Increment\nSequence,VOLT,VOLT,-4e-08,2e-08\n0,3.28,0.08\n1,0.5,1.6\n2,-0.04,"
     "3.3\n",
     POINTS("CH1", "CH2")},
    {",CH1,CH2\nSecond,Volt,Volt\n-4.0e-08,3.28,0.08\n-2.0e-08,0.5,1.6\n0.0e+00,-0.04,3.3\n",
     POINTS("CH1", "CH2")},
    {"X,CH 1 (V),CH 2 (V)\n-4.0e-08,3.28,0.08\n-2.0e-08,0.5,1.6\n0.0e+00,-0.04,3.3\n",
     POINTS("CH 1", "CH 2")},
    {"x-axis,1,2\nsecond,Volt,Volt\n-40.00E-09,+3.28E+00,+80.0E-03\n-20.00E-09,+500E-03,+1.6E+00\n"
     "+0.0E+00,-40.0E-03,+3.3E+00\n",
     POINTS("1", "2")},
    {"Model,MDO4104C\nFirmware Version,1.10\n\nHorizontal Units,s,\nSample Interval,2e-08,\n"
     "Probe Attenuation,10,10\nVertical Units,V,V\nVertical Scale,2,2\n,,\nLabel,,\nTIME,CH1,CH2\n"
     "-4.00000e-08,3.28,0.08\n-2.00000e-08,0.5,1.6\n0.00000e+00,-0.04,3.3\n",
     POINTS("CH1", "CH2")},
    {"Record Length,Analog:3\nSample Interval,CH1:2E-08 CH2:2E-08\nVertical Units,CH1:V CH2:V\n"
     "Vertical Scale,CH1:1.00\nHorizontal Units,us\nHorizontal Scale,0.0001\nSource,CH1,CH2\n"
     "Second,Volt,Volt\n-0.00000004, 3.28, 0.08\n-0.00000002, 0.50, 1.60\n 0.00000000,-0.04, "
     "3.30\n",
     POINTS("CH1", "CH2")},
    {"Time,Channel 1,Channel "
     "2\n(us),(V),(mV)\n\n-0.04,3.28,80.0\n-0.02,0.5,1600.0\n0.00,-0.04,3300.0\n",
     POINTS("Channel 1", "Channel 2")},
    {"#,Time(ms),CH1(mV),CH2(mV)\n0,-0.0000400,3280.00,80.00\n1,-0.0000200,500.00,1600.00\n"
     "2,0.0000000,-40.00,3300.00\n",
     POINTS("CH1", "CH2")},
    {"Time [s],Channel 1,Channel 2\n-0.000000040,3.28,0.08\n-0.000000020,0.50,1.60\n"
     "0.000000000,-0.04,3.30\n",
     POINTS("Channel 1", "Channel 2")},
};

static const char *replaced(const char *text, char old, const char *with)
{
    const char *all = "";
    for (; *text; text++)
        all = *text == old ? text_of("%s%s", all, with) : text_of("%s%c", all, *text);
    return all;
}

static const char *in_utf16(const char *text)
{
    char wide[4096], *in = (char *)text, *out = wide;
    size_t in_left = strlen(text), out_left = sizeof wide;
    iconv_t coder = iconv_open("UTF-16", "UTF-8");
    cr_assert(iconv(coder, &in, &in_left, &out, &out_left) == 0);
    iconv_close(coder);
    return write_scratch_bytes("wide.csv", wide, sizeof wide - out_left);
}

Test(scope_csv, each_makers_layout_reads_the_same_in_every_ordinary_form)
{
    for (size_t i = 0; i < VK_COUNT(layouts); i++) {
        const char *text = layouts[i].text, *semicolons = replaced(text, ',', ";");
        const char *const forms[] = {
            text,
            replaced(text, '\n', "\r\n"),
            replaced(text, '\n', "\r"),
            replaced(text, '\n', "\n\n"),
            replaced(text, '\n', "\n,,\n"),
            replaced(text, ',', "\t"),
            semicolons,
            replaced(semicolons, '.', ","),
            text_of("\xef\xbb\xbf%s", text),
            text_of("Bench 3\n%s", text),
            text_of("\"%s\"", replaced(replaced(text, ',', "\",\""), '\n', "\"\n\"")),
        };
        for (size_t form = 0; form <= VK_COUNT(forms); form++) {
            reading result = READ_FILE(form < VK_COUNT(forms) ? write_scratch("a.csv", forms[form])
                                                              : in_utf16(text),
                                       BOTH);
            cr_expect_str_eq(result.volts, layouts[i].volts, "layout %zu, form %zu: %s%s", i, form,
                             result.volts, result.error);
            cr_expect(result.info.sample_hz == 50e6 && result.info.shift == 40000, "layout %zu", i);
        }
    }
}

#define HEAD "Time [ns],SCL (V),SDA (V)\n0,3.3,3.3\n10,3.2,0.1\n"

Test(scope_csv, a_tektronix_label_names_its_channel_and_other_columns_are_passed_over)
{
    assert_volts(READ("Label,SDA,,SCL\nTIME,CH1,CH2,CH3\n0,3.3,9.9,0.1\n1e-8,3.2,9.8,0.2\n"),
                 "SCL 0:0.1 10:0.2; SDA 0:3.3 10:3.2");
}

Test(scope_csv, a_cell_may_be_empty_or_out_of_range)
{
    assert_volts(READ(HEAD "20,,∞\n30,9.9E+37,-Infinity\n"),
                 "SCL 0:3.3 10:3.2 30:inf; SDA 0:3.3 10:0.1 20:inf 30:-inf");
}

Test(scope_csv, volts_and_logic_may_be_mixed)
{
    reading result = READ("Time [ns],SCL,SDA\n0,1,3.3\n10,0,0.1\n");
    assert_volts(result, "SDA 0:3.3 10:0.1");
    assert_edges(result, "0:1 10:0");
    cr_assert_eq(result.info.logic, VK_SCL);
}

Test(scope_csv, damage_is_refused_with_its_line_and_cause)
{
    static const char *const cases[][2] = {
        {HEAD "5,1.1,1.1\n", "capture:4: time runs backwards, to 5"},
        {HEAD "10,1.1,1.1\n", ":4: two samples have the time 10, so the times have lost digits"},
        {HEAD "20,high,1.1\n", ":4: SCL is \"high\", not a number of volts"},
        {HEAD "20,#VALUE!,1.1\n", ":4: \"#VALUE!\" is a spreadsheet's error"},
        {HEAD "20,1.1", ":4: the row has 2 of 3 cells: the file is cut off"},
        {"#,Time(ms),SCL(mV),SDA(mV)\n0,3.000,80.0,40.0\n1,2.996,80.0,40.0\n", "run backwards"},
        {"Time,SCL,SDA\ns,A,V\n0,0.5,0.5\n1e-8,0.4,0.4\n", "the unit of SCL is \"A\", and not V"},
        {"Time,SCL,SDA\n0.0,3.3,3.3\n0.02,3.2,0.1\n",
         "in seconds the samples would be 20 ms apart"},
        {"X,SCL,SDA,Start,Increment\nSequence,Volt,Volt,0,0\n0,3.3,3.3\n", "Start and Increment"},
        {"SCL (V),SDA (V)\n3.3,3.3\n0.1,3.2\n",
         "oscilloscope's capture, but it has no sample rate"},
    };
    for (size_t i = 0; i < VK_COUNT(cases); i++)
        assert_refused(READ(cases[i][0]), cases[i][1]);
}

Test(scope_csv, the_list_of_signals_has_the_files_own)
{
    reading result = READ(layouts[4].text, .names = {"CH3", "CH2"});
    assert_refused(result, "--scl CH3: no one-bit signal has that name");
    cr_assert_str_eq(strstr(result.error, "are:"), "are:\n  1 (volts)\n  2 (volts)");
}

#define SESSION(metadata, ...)                                                                     \
    write_zip("a.sr", (member[]){{"version", "2", 0}, {"metadata", metadata, 0}, __VA_ARGS__, {0}})

Test(scope_sr, logic_is_the_default_where_a_line_is_there_as_both)
{
    static const float volts[] = {3.25F, 0.5F, -0.125F};
    const char *path = SESSION("capturefile=logic-1\nunitsize=1\nsamplerate=1 MHz\nprobe1=SCL\n"
                               "probe2=SDA\nanalog9=SDA analog\n",
                               {"logic-1-1", "\3\1\0", 3}, {"analog-1-9-1", volts, 6},
                               {"analog-1-9-2", (const char *)volts + 6, 6});
    assert_edges(READ_FILE(path), "0:11 1000:10 2000:00");
    assert_volts(READ_FILE(path), "");
    assert_volts(READ_FILE(path, .analog = true), "SDA analog 0:3.25 1000:0.5 2000:-0.125");
    /* Beside SCL as logic, SDA is read both ways, for the lag between the two. */
    reading named = READ_FILE(path, .names = {NULL, "SDA analog"});
    assert_volts(named, "SDA analog 0:3.25 1000:0.5 2000:-0.125");
    assert_edges(named, "0:11 1000:10 2000:00");
    assert_refused(READ_FILE(SESSION("samplerate=1 MHz\nanalog1=SCL\nanalog2=SDA\n",
                                     {"analog-1-1-1", volts, 12})),
                   "analog-1-2: the session has no samples");
}

#define REALS                                                                                      \
    "$timescale 1ns $end\n$var real 64 a scl $end\n$var real 64 b sda $end\n$enddefinitions "      \
    "$end\n"

Test(scope_dump, a_real_jumps_unless_it_moves_in_small_steps)
{
    const char *vcd = write_scratch("a.vcd", REALS "#0\nr3.3 a\nrNaN b\nr0 b\n#100\nr0 a\nr1 b\n"
                                                   "#110\nr2 b\n#120\nr2.5e0 b\n#200\n");
    const char *volts = "scl 0:3.3 100:3.3 100:0 200:0; sda 0:0 90:0 100:1 110:2 120:2.5 200:2.5";
    assert_volts(READ_FILE(vcd), volts);
    assert_status(RUN("vcd2fst", write_scratch("b.vcd", replaced(read_file(vcd), 'N', "0")),
                      scratch("a.fst")),
                  0);
    assert_volts(READ_FILE(scratch("a.fst")), volts);
    assert_refused(READ(REALS "#0\nr3.3 a\nrx b\n"), ":7: sda has a value that is not a number");
}

static const char *isf(const char *name, const char *header, const char *curve, size_t size)
{
    char bytes[8192];
    size_t length = strlen(header);
    memcpy(stpcpy(bytes, header), curve, size);
    return write_scratch_bytes(name, bytes, length + size);
}

#define SCALES "XINCR 20.0E-9;XZERO -40.0E-9;YMULT 10.0E-3;YOFF 100;YZERO 0.5;"
#define LONG_FORM(rest)                                                                            \
    ":WFMPRE:BYT_NR 2;BN_FMT RI;BYT_OR MSB;WFID \"Ch2, #3; DC\";NR_PT 3;" SCALES rest ":CURVE #16"
#define SHORT_FORM(start)                                                                          \
    ":WFMP:BYT_N 1;BN_F RP;WFI \"Ch1\";NR_P 3;XIN 2E-8;XZE " start                                 \
    ";YMU 0.02;YOF 50;YZE 0;:CURV #13"
#define WORDS "\0\x64\1\x2c\xff\xce", 6

Test(isf, several_files_are_one_capture)
{
    const char *further[] = {isf("b.isf", SHORT_FORM("-4E-8"), "\x32\xc8\xff\n", 4), NULL};
    reading result = READ_FILE(isf("a.isf", LONG_FORM(""), WORDS), BOTH, .further = further);
    assert_volts(result, "Ch1 0:0 20:3 40:inf; Ch2 0:0.5 20:2.5 40:-1");
    cr_assert(result.info.sample_hz == 50e6 && result.info.shift == 40000);
    cr_assert_str_neq(result.info.sha256, result.info.further_sha256[0]);

    further[0] = isf("b.isf", SHORT_FORM("-4E-6"), "\x32\xc8\x40", 3);
    assert_refused(READ_FILE(scratch("a.isf"), .further = further),
                   "is not of the same capture as");
    further[0] = isf("c.isf", LONG_FORM(""), WORDS);
    assert_volts(READ_FILE(scratch("a.isf"), .names = {"c.isf", "a.isf"}, .further = further),
                 "c.isf 0:0.5 20:2.5 40:-1; a.isf 0:0.5 20:2.5 40:-1");
    assert_refused(READ_FILE(scratch("a.isf")), "An ISF file holds one channel");
}

Test(isf, what_cannot_be_read_is_named)
{
    static const char *const cases[][2] = {
        {LONG_FORM("PT_FMT ENV;"), "not Peak Detect or Envelope"},
        {LONG_FORM("YUNIT \"A\";"), "YUNIT is \"A\""},
        {LONG_FORM("XUNIT \"Hz\";"), "XUNIT is \"Hz\""},
        {LONG_FORM("BYT_NR 4;"), "BYT_NR is \"4\""},
        {LONG_FORM("NR_PT 4;"), "length is not that of NR_PT's 4 samples"},
        {LONG_FORM("YMULT x;"), "YMULT is \"x\", not a number"},
        {LONG_FORM("XINCR 0;"), "XINCR is \"0\""},
        {LONG_FORM("") "1234", "more follows"},
        {":WFMPRE:ENCDG ASCII;:CURVE 1,2,", "save it as binary"},
    };
    for (size_t i = 0; i < VK_COUNT(cases); i++)
        assert_refused(
            READ_FILE(isf("a.isf", cases[i][0], WORDS), .probes = {"Ch2"}, .probe_count = 1),
            cases[i][1]);
    assert_refused(
        READ_FILE(isf("a.isf", LONG_FORM(""), "12", 2), .probes = {"Ch2"}, .probe_count = 1),
        "cut off in its curve");
    assert_refused(READ(text_of(":WFMPRE:%s", repeated("A 1;", 1100))), "in its first 4096 bytes");
}

#define DSL(header, ...)                                                                           \
    write_zip("a.dsl", (member[]){{"header",                                                       \
                                   "[version]\nversion = 3\n[header]\nsamplerate = 1 MHz\n"        \
                                   "probe0 = SDA\nprobe3 = SCL\n" header,                          \
                                   0},                                                             \
                                  __VA_ARGS__,                                                     \
                                  {0}})
#define ONES "\xff\xff\xff\xff\xff\xff\xff"

Test(dsl, a_probe_has_a_bit_for_each_sample_lowest_first)
{
    const member sda[] = {{"L-0/0", "\x0f" ONES "\x7f", 9}, {"L-0/1", "\xf0", 1}};
    const member scl[] = {{"L-3/0", "\xff" ONES "\xfe", 9}, {"L-3/1", "\xfd", 1}};
    reading result =
        READ_FILE(DSL("total samples = 75\ntotal blocks = 2\n", sda[0], sda[1], scl[0], scl[1]));
    assert_edges(result, "0:11 4000:10 8000:11 64000:01 65000:11 71000:10 73000:00 74000:10");
    cr_assert_eq(result.info.end, VK_US(75));
    assert_refused(READ_FILE(DSL("total samples = 75\ntotal blocks = 2\n", sda[0], sda[1], scl[0])),
                   "L-3/1: the archive is corrupt");
    assert_refused(READ_FILE(DSL("total samples = 75\ntotal blocks = 1\n", sda[0], scl[0])),
                   "fewer samples than the header says");
    assert_refused(READ_FILE(DSL("device mode = 1\n", sda[0])), "export it as CSV");
    assert_refused(READ_FILE(DSL("total samples = 999999999999\ntotal blocks = 1\n", sda[0])),
                   "limit of 64 GiB");
}

Test(sal, the_way_to_export_it_is_told)
{
    assert_refused(READ_FILE(write_zip("a.sal", (member[]){{"meta.json", "{}", 0}, {0}})),
                   "File, Export Raw Data and CSV");
}
