#include "support/reading.h"

#include <stdio.h>

/* Declares "name=code" words in scopes that "name{" opens and "}" closes; '~' is a blank. */
static const char *dump(const char *design, const char *changes)
{
    const char *text = "$timescale 1ns $end\n";
    char word[64];
    for (int size; sscanf(design, "%63s%n", word, &size) == 1; design += size) {
        char *equals = strchr(word, '='), *brace = strchr(word, '{'), *tilde = strchr(word, '~');
        if (tilde)
            *tilde = ' ';
        if (equals)
            text = text_of("%s$var wire 1 %s %.*s $end\n", text, equals + 1, (int)(equals - word),
                           word);
        else if (brace)
            text = text_of("%s$scope module %.*s $end\n", text, (int)(brace - word), word);
        else
            text = text_of("%s$upscope $end\n", text);
    }
    return text_of("%s$enddefinitions $end\n#0 %s\n", text, changes);
}

Test(signals, usual_i2c_names_are_found_in_any_case_and_scope)
{
    static const char *const designs[] = {
        "SCL=a SDA=b",           "tb{ dut{ Scl=a sDa=b } }",       "PB2/SCL=a PB1/SDA=b D7=c",
        "SCL/PB2=a SDA~(D1)=b",  "i2c_scl=a i2c_sda=b clk=c",      "scl_io=a sda_io=b scl_oe=c",
        "I2C1_SCL=a I2C1_SDA=b", "scl_i=a sda_i=b sda_o=c sclk=d", "CLK=a DATA=b",
    };
    for (size_t i = 0; i < VK_COUNT(designs); i++)
        assert_edges(READ(dump(designs[i], "1a 0b")), "0:10");
}

Test(signals, usual_3wire_names_are_found)
{
    static const char *const designs[] = {
        "cs_n=a wr_n=b data=c",
        "CS=a WR=b DATA=c",
        "/CS=a /WR=b DAT=c",
        "nCS=a nWR=b Data=c",
        "CS#=a CLK=b MOSI=c",
        "lcdCs=a lcdWr=b lcdData=c",
        "LCD_CSN=a LCD_WRN=b LCD_DATA=c data_valid=d wr_en=e",
    };
    for (size_t i = 0; i < VK_COUNT(designs); i++)
        assert_edges(read_capture((vk_capture_request){
                         .bus = VK_BUS_3WIRE,
                         .path = write_scratch("capture", dump(designs[i], "1a 0b xc"))}),
                     "0:10x");
}

Test(signals, a_designs_clock_and_an_output_enable_are_never_taken_for_the_bus)
{
    reading result = READ(dump("tb{ clk=a data=b scl_oe=c sda_o=d }", "1a"));
    assert_refused(result, "no signal is named like SCL or SDA: give --scl NAME --sda NAME");
    assert_refused(result, "\n  tb.scl_oe\n  tb.sda_o\n  tb.clk\n  tb.data");
}

Test(signals, aliases_of_one_net_are_not_ambiguous)
{
    reading result = READ(dump("tb{ a{ scl=a sda=b } b{ scl=a sda=b } }", "1a 0b"));
    assert_edges(result, "0:10");
    cr_assert_str_empty(result.info.remarks[VK_REMARK_OTHER_SIGNALS].message);
}

Test(signals, ports_dumped_apart_are_ambiguous_only_once_they_differ)
{
    const char *design = "tb{ a{ scl=a sda=b } b{ scl=c sda=d } }";
    assert_edges(READ(dump(design, "1a 1b zc 1d #5 0b 0d")), "0:11 5:10");
    const char *two_buses = dump(design, "1a 1b 1c 1d #5 0d");
    reading result = READ(two_buses);
    assert_refused(result, "capture: SDA is ambiguous: tb.a.sda and tb.b.sda differ at 5 ns");
    assert_refused(result, "--scl among tb.a.scl, tb.b.scl");
    assert_edges(READ(two_buses, .names = {"b.scl", "/TB/B/SDA"}), "0:11 5:10");
}

Test(signals, the_outermost_net_is_chosen_aloud)
{
    const char *inner = "";
    for (int i = 0; i < 40; i++)
        inner = text_of("%s u%d{ scl=i%d }", inner, i, i);
    reading result = READ(dump(text_of("tb{ %s } tb{ scl=a sda=b }", inner), "1a 0b 0i0"));
    assert_edges(result, "0:10");
    assert_contains(
        result.info.remarks[VK_REMARK_OTHER_SIGNALS].message,
        "SCL is read from tb.scl, not from tb.u0.scl, tb.u1.scl, tb.u2.scl and 37 more");
    assert_refused(READ(dump(text_of("tb{ %s sda=b }", inner), "0b")),
                   "SCL is ambiguous: choose with --scl NAME among\n  tb.u0.scl");
}

Test(signals, an_outer_net_with_a_longer_name_does_not_hide_a_plain_one)
{
    assert_refused(READ(dump("tb{ host_sda=c lcd{ scl=a sda=b } }", "1a 0b 1c")),
                   "SDA is ambiguous");
}

Test(signals, a_bit_of_a_vector_can_be_named)
{
    const char *text =
        "$timescale 1ns $end $var wire 4 d down [7:4] $end $var wire 4 u up[0:3] $end "
        "$var wire 1 s split [2] $end $var wire 3 p plain $end $enddefinitions $end\n"
        "#0 b1000 d b1000 u 1s b1 p #1 b1 d bx1 u 0s bz p\n";
    assert_edges(READ(text, .names = {"down[7]", "down[4]"}), "0:10 1:01");
    assert_edges(READ(text, .names = {"up[0]", "up(3)"}), "0:10 1:x1");
    assert_edges(READ(text, .names = {"split[2]", "plain[2]"}), "0:10 1:01");
    assert_refused(READ(text, .names = {"down[3]", "up"}),
                   "--scl down[3]: no one-bit signal has that name. --sda up: no one-bit");
    assert_refused(READ(text, .names = {"down[3]", "up"}), "\n  down[7:4]");
}

Test(signals, a_channel_can_be_named_by_its_number)
{
    assert_edges(READ(dump("Channel~0=a Channel~1=b D2=c", "1a 1b 0c"), .names = {"1", "2"}),
                 "0:10");
}

Test(signals, one_signal_cannot_be_two_lines)
{
    assert_refused(READ(dump("scl=a sda=b", "1a"), .names = {"sda"}), "SCL and SDA are both sda");
}
