/* A read through /RD, in a capture. */
#include "support/checked.h"

/* Address 0 gets 5, and is read back. H and L are the chip's bits. */
static const char *recording(const char *answer, int rd_low_ns)
{
    const char *frames[] = {"1010000001010", text_of("110000000%s", answer)};
    const char *text = "$timescale 1ns $end\n$var wire 1 c CS $end\n$var wire 1 w WR $end\n"
                       "$var wire 1 d DATA $end\n$var wire 1 r D3 $end\n$enddefinitions $end\n"
                       "#0\n1c\n1w\n1d\n1r\n";
    int now = 0;
    for (int i = 0; i < 2; i++) {
        text = text_of("%s#%d\n0c\n", text, now += 1000);
        for (const char *bit = frames[i]; *bit; bit++) {
            char clock = *bit == 'H' || *bit == 'L' ? 'r' : 'w';
            text = text_of("%s#%d\n0%c\n#%d\n%dd\n#%d\n1%c\n", text, now + 8000, clock, now + 8500,
                           *bit == 'H' || *bit == '1', now + 8000 + rd_low_ns, clock);
            now += 8000 + rd_low_ns;
        }
        text = text_of("%s#%d\n1c\n", text, now += 1000);
    }
    return write_scratch("read.vcd", text);
}

Test(read, is_timed_and_compared_with_what_was_written)
{
    assert_status(CHECK(recording("HLHL", 6670), "--part", "ht1621", "--rd", "D3"), 0);
    cr_assert_str_eq(status_of("t_RD_low"), "pass");
    assert_status(CHECK(recording("HLHL", 6669), "--part", "ht1621", "--rd", "D3"), 1);
    cr_assert_str_eq(status_of("t_RD_low"), "fail");
    assert_status(CHECK(recording("HLHH", 6670), "--part", "ht1621", "--rd", "D3"), 1);
    cr_assert_not_null(finding("read-mismatch"));
}

Test(read, without_its_clock_is_not_measured_and_says_so)
{
    CHECK(recording("HLHL", 6670), "--part", "ht1621");
    cr_assert_str_eq(status_of("t_RD_low"), "not-measured");
    assert_contains(text_at(finding("stuck-line"), "message"), "--rd");
    assert_status(CHECK(recording("HLHL", 6670), "--part", "vk1024b", "--rd", "D3"), 2);
}
