/* --prove: the proofs in a qualification's report. */
#include "qualify/qualifying.h"

#define BACKDOOR(...)                                                                              \
    HERE("qualify", "--part", "vk1024b", "--seeds", "1", "--strict", "--master",                   \
         project("tests/qualify/masters/backdoor.sv"), "--master",                                 \
         project("rtl/vk_3wire_master.sv"), __VA_ARGS__)

Test(with_proof, finds_what_no_vector_reaches_at_the_clock_that_has_it)
{
    assert_status(BACKDOOR("--clock", "2.8MHz,12MHz"), 0);
    outcome result = BACKDOOR("--clock", "2.8MHz,12MHz", "--prove");
    assert_status(result, 1);
    assert_contains(result.out, "in vk1024b/12MHz-3.3V-proof: ");
    assert_contains(result.out, "FAIL: 8 vectors (1 failed, 7 passed)");
    assert_contains(read_file(scratch("vksim-out/junit.xml")), "fail in vk1024b/12MHz-3.3V-proof");
    cr_assert_not_null(read_file(scratch("vksim-out/vk1024b/12MHz-3.3V-proof/waves.gtkw")));
}

Test(with_proof, a_merge_of_shards_keeps_it)
{

    assert_status(BACKDOOR("--clock", "12MHz", "--prove", "--shard", "1/2", "--out", "one"), 0);
    assert_status(BACKDOOR("--clock", "12MHz", "--prove", "--shard", "2/2", "--out", "two"), 1);
    outcome result = HERE("merge", "one", "two", "--out", "vksim-out");
    assert_status(result, 1);
    assert_contains(result.out, "in vk1024b/12MHz-3.3V-proof: ");
    assert_contains(result.out, "FAIL: 4 vectors (1 failed, 3 passed)");
    cr_assert_not_null(read_file(scratch("vksim-out/vk1024b/12MHz-3.3V-proof/waves.gtkw")));
}

/* The VKL128's table has nine times that the host makes, and t_SP. */
Test(with_proof, says_how_much_it_proved_with_the_runs_settings)
{
    outcome result = HERE("qualify", "--part", "vkl128", "--clock", "2.8MHz", "--seeds", "1",
                          "--prove", "--strict", "--waive", "stretch=alone on its bus");
    assert_status(result, 0);
    assert_contains(result.out,
                    "at 2.8 MHz and 3.3 V, for every input of the RTL: 10 checks proved");
}

Test(with_proof, a_cause_that_the_vectors_show_too_is_told_once)
{
    outcome result = HERE("qualify", "--part", "vkl128", "--clock", "12MHz", "--seeds", "1",
                          "--prove", "--set", "t_SU_STO=300ns");
    assert_status(result, 1);
    assert_contains(result.out, "9 checks proved");
    cr_assert_null(strstr(strstr(result.out, "fail t_SU_STO") + 1, "fail t_SU_STO"));
}

Test(with_proof, a_design_that_cannot_be_proved_is_no_pass)
{
    write_scratch(
        "gated_clock.sv",
        "module gated_clock #(parameter CLK_HZ = 1) (input clk_i, rst_i, cmd_valid_i, cmd_last_i,\n"
        "input [15:0] cmd_data_i, input [3:0] cmd_msb_i, output cmd_ready_o, idle_o, cs_n_o, "
        "wr_n_o, data_o);\n"
        "logic on = 1; always @(negedge clk_i) on <= on | rst_i; wire gated = clk_i & on;\n"
        "vk_3wire_master #(.CLK_HZ(CLK_HZ)) inner (.clk_i(gated), .*); endmodule\n");
    outcome result =
        HERE("qualify", "--part", "vk1024b", "--clock", "2.8MHz", "--seeds", "1", "--prove",
             "--master", "gated_clock.sv", "--master", project("rtl/vk_3wire_master.sv"));
    assert_status(result, 2);
    assert_contains(result.out, "no-report in vk1024b/2.8MHz-3.3V-proof");
}
