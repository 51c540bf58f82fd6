/* The time column of a CSV file: read rightly, or refused with the cause. */
#include "support/reading.h"

#define IN_US "0,1,1\n1.25,1,0\n2,0,0\n3.5,1,0\n"
#define IN_MS "0,1,1\n0.00125,1,0\n0.002,0,0\n0.0035,1,0\n"
#define IN_S "0,1,1\n1.25e-6,1,0\n2e-6,0,0\n3.5e-6,1,0\n"
#define IN_NS "0,1,1\n1250,1,0\n2000,0,0\n3500,1,0\n"
#define AT_4_MHZ "0,1,1\n5,1,0\n8,0,0\n14,1,0\n"
#define EDGES "0:11 1250:10 2000:00 3500:10"

static void assert_labels_read(const char *const *labels, size_t count, const char *rows)
{
    for (size_t i = 0; i < count; i++) {
        reading result = READ(text_of("%s,SCL,SDA\n%s", labels[i], rows), .sample_hz = 4e6);
        cr_assert(strcmp(result.edges, EDGES) == 0, "%s: %s%s", labels[i], result.edges,
                  result.error);
    }
}

#define assert_read(rows, ...)                                                                     \
    assert_labels_read((const char *const[]){__VA_ARGS__},                                         \
                       VK_COUNT(((const char *const[]){__VA_ARGS__})), rows)

Test(csv_time, a_unit_is_read_in_any_spelling)
{
    assert_read(IN_S, "Time (sec)", "time_in_seconds", "t/s", "时间（秒）", "Zeit [Sek.]");
    assert_read(IN_MS, "TimeMs", "t_ms", "tms", "ms", "Elapsed (msec)", "millis", "時間 [ミリ秒]");
    assert_read(IN_US, "Time [µs]", "Time [μs]", "Time [Âµs]", "Time (micro seconds)", "TIME(USEC)",
                "时间(微秒)", "Ｔｉｍｅ［ｕｓ］", "Time [㎲]", "Время [мкс]", "# Time [us]");
    assert_read(IN_NS, "Time in ns", "sim_time_ns", "nanos", "時間(奈秒)", "Time stamp [ns]");
}

Test(csv_time, a_unit_is_read_in_any_code_page)
{
    assert_read(IN_US, "Time [\xb5s]", "Time [\xa6\xccs]", "Time [\xa3gs]", "Time [\x83\xcas]",
                "\xca\xb1\xbc\xe4(\xce\xa2\xc3\xeb)", "\xae\xc9\xb6\xa1(\xb7L\xac\xed)",
                "\x8e\x9e\x8a\xd4[\x83\xcas]");
}

Test(csv_time, a_unit_may_have_a_row_of_its_own)
{
    static const char *const heads[] = {
        "Time,SCL,SDA\n(ms),,\n\n",    "# Time unit: ms\nA title\nTime,SCL,SDA\n",
        "Time,SCL,SDA\nms,V,V\n",      "x-axis,SCL,SDA\nmilliseconds,Volt,Volt\n",
        "[ms],,\nTime,SCL,SDA\n",      "Time [ms],SCL,SDA\n[ms],[-],[-]\n",
        "t,SCL,SDA\nms,logic,logic\n",
    };
    for (size_t i = 0; i < VK_COUNT(heads); i++)
        assert_edges(READ(text_of("%s" IN_MS, heads[i])), EDGES);
    assert_edges(READ("SCL,SDA,Time\n,,us\n1,1,0\n1,0,2\n"), "0:11 2000:10");
}

Test(csv_time, a_unit_in_doubt_is_refused)
{
    static const char *const cases[][2] = {
        {"Time [?s],SCL,SDA\n" IN_US, ":1: the time's unit in \"Time [?s]\" cannot be read"},
        {"Time ?s,SCL,SDA\n" IN_US, ":1: the time's unit"},
        {"Time [10 ns],SCL,SDA\n" IN_NS, ":1: the time's unit"},
        {"time_10ns,SCL,SDA\n" IN_NS, ":1: the time's unit"},
        {"Time (min),SCL,SDA\n" IN_S, ":1: the time's unit"},
        {"x [furlongs],SCL,SDA\n" IN_S, ":1: the time's unit"},
        {"Time [ms] [us],SCL,SDA\n" IN_US, ":1: the time's unit"},
        {"Time [\xec\xea\xf1],SCL,SDA\n" IN_US, ":1: the time's unit"},
        {"sim_time,SCL,SDA\n" IN_NS, ":1: the time's unit"},
        {"Time,SCL,SDA\n(?s),,\n" IN_US, ":2: the time's unit in \"(?s)\""},
        {"Time [s],SCL,SDA\n(ms),,\n" IN_MS, ":2: the unit \"(ms)\" contradicts"},
        {"Time,SCL,SDA\n100,1,1\n1250,1,0\n", ":1: the time column has no unit"},
        {"Time,SCL,SDA\n" IN_MS, "no unit, and in seconds most pulses would be 100 µs or longer"},
        {"x,SCL,SDA\n" IN_US, "no unit, and in seconds most pulses would be 100 µs or longer"},
    };
    for (size_t i = 0; i < VK_COUNT(cases); i++)
        assert_refused(READ(cases[i][0], .sample_hz = 4e6), cases[i][1]);
}

Test(csv_time, a_rising_column_is_the_time_whatever_its_name)
{
    assert_read(IN_S, "Time", "when", "", "TIEMPO", "ts");
    assert_read(AT_4_MHZ, "ticks", "n", "Time [samples]", "Index");
    assert_refused(READ("ticks,SCL,SDA\n" AT_4_MHZ), "--samplerate");
    assert_edges(READ(IN_S, .names = {"1", "2"}), EDGES);
    assert_edges(READ("no,SCL,SDA,at\n1,1,1,0\n2,1,0,1e-6\n3,0,0,5e-6\n"), "0:11 1000:10 5000:00");
}

Test(csv_time, other_columns_are_not_taken_for_it)
{
    static const char *const texts[] = {
        "row,SCL,SDA\n1,1,1\n2,1,0\n3,1,0\n4,0,0\n",
        "TMS,SCL,SDA\n0,1,1\n1,1,0\n1,1,0\n1,0,0\n",
        "volts,SCL,SDA\n3.3,1,1\n3.2,1,0\n3.3,1,0\n3.1,0,0\n",
        "SCL,SDA,timer\n1,1,0\n1,0,2\n1,0,2\n0,0,7\n",
        "SCL,SDA,ns\n1,1,0\n1,0,2\n1,0,3\n0,0,1\n",
    };
    for (size_t i = 0; i < VK_COUNT(texts); i++)
        assert_edges(READ(texts[i], .sample_hz = 1e6), "0:11 1000:10 3000:00");
}

Test(csv_time, a_faulty_time_column_does_not_turn_the_rows_into_samples)
{
    static const char *const cases[][2] = {
        {"n,SCL,SDA\n" AT_4_MHZ "3,1,1\n", ":6: time runs backwards"},
        {"n,SCL,SDA\n0us,1,1\n5us,1,0\n", ":2: \"0us\" is not a time"},
        {"delta [ns],SCL,SDA\n9,1,1\n5,1,0\n5,0,0\n", ":3: time runs backwards"},
        {"a,b,SCL,SDA\n0,0,1,1\n5,7,1,0\n", ":1: there are several time columns"},
    };
    for (size_t i = 0; i < VK_COUNT(cases); i++)
        assert_refused(READ(cases[i][0], .sample_hz = 4e6), cases[i][1]);
}

#define ILA "Sample in Buffer,Sample in Window,TRIGGER,top/i2c_scl,top/sda[0:0],n[7:0]\n"

Test(csv_time, vivados_logic_analyser_counts_samples_in_one_window)
{
    static const char *const radices[] = {"", "Radix - UNSIGNED,UNSIGNED,UNSIGNED,HEX,HEX,HEX\n",
                                          "UNSIGNED,UNSIGNED,UNSIGNED,BINARY,OCTAL,ASCII\n"};
    for (size_t i = 0; i < VK_COUNT(radices); i++)
        assert_edges(
            READ(text_of(ILA "%s0,0,0,1,1,0a\n1,1,1,1,0,ff\n", radices[i]), .sample_hz = 5e6),
            "0:11 200:10");
    assert_edges(READ(ILA "Radix - UNSIGNED,UNSIGNED,UNSIGNED,SIGNED,SIGNED,HEX\n0,0,0,-1,0,1\n",
                      .sample_hz = 5e6),
                 "0:10");
    assert_refused(READ(ILA "0,0,0,1,1,0\n1,1,1,1,0,0\n"), "--samplerate");
    assert_refused(READ(ILA "0,0,1,1,1,0\n1,1,0,1,0,0\n2,0,1,1,1,0\n", .sample_hz = 5e6),
                   ":4: a second window begins");
}

Test(csv, a_spreadsheets_error_is_refused_in_any_place_and_language)
{
    static const char *const errors[] = {"#VALUE!", "#N/A",    "#DIV/0!", "#NV",      "#¡REF!",
                                         "#ИМЯ?",   "#######", "Err:502", "\"#NUM!\""};
    for (size_t i = 0; i < VK_COUNT(errors); i++) {
        const char *e = errors[i];
        const char *rows[] = {text_of("%s,1,1", e), text_of("0,%s,1", e), text_of("0,1,%s", e),
                              text_of("%s,%s,%s", e, e, e)};
        for (size_t n = 0; n < VK_COUNT(rows); n++) {
            reading first = READ(text_of("Time [us],SCL,SDA\n%s\n" IN_US, rows[n]));
            assert_refused(first, "capture:2: ");
            assert_refused(first, "is a spreadsheet's error");
            assert_refused(READ(text_of("t [us],SCL,SDA\n0,1,1\n%s\n" IN_US, rows[n])), ":3: \"");
        }
        assert_refused(READ(text_of("SCL,SDA\n%s,1\n1,1\n", e), .sample_hz = 1e6), ":2: \"");
    }
}

Test(csv, a_comment_is_no_error_and_nor_is_an_active_low_name)
{
    assert_edges(
        READ("#rev,2,3\nTime [us],SCL,SDA\n#start\n" IN_US "# a,1,1\n#9,1,1\n#end, at last\n"),
        EDGES);
    assert_edges(READ("Time [us],#SCL,#SDA\n" IN_US), EDGES);
}

Test(signals, names_are_decoded_or_the_file_is_refused)
{
    static const char *const names[][3] = {
        {"时钟线", "数据线", "\xca\xb1\xd6\xd3\xcf\xdf,\xca\xfd\xbe\xdd\xcf\xdf"},
        {"時脈", "資料", "\xae\xc9\xaf\xdf,\xb8\xea\xae\xc6"},
        {"クロック", "データ", "\x83N\x83\x8d\x83\x62\x83N,\x83\x66\x81[\x83^"},
        {"Taktgeber ü", "là", "Taktgeber \xfc,l\xe0"},
        {"a", "là", "a,là"},
    };
    for (size_t i = 0; i < VK_COUNT(names); i++) {
        const char *both = names[i][2], *second = strchr(both, ',') + 1;
        assert_edges(READ(text_of("t/us,%s\n" IN_US, both), .names = {names[i][0], names[i][1]}),
                     EDGES);
        assert_edges(READ(text_of("$var wire 1 ! %.*s $end $var wire 1 o %s $end #0 1! 0o\n",
                                  (int)(second - both - 1), both, second),
                          .names = {names[i][0], names[i][1]}),
                     "0:10");
    }
    assert_edges(READ("t/us,ＳＣＬ,ｓｄａ\n" IN_US), EDGES);
    assert_refused(READ("t/us,\xb5\xe7,\xb3\xd8\n" IN_US, .names = {"电", "池"}), "save as UTF-8");
}
