// vksim's own master behind pads. VENDOR chooses their cells, and TICKS_A_LINE how much it prints.
// RELEASE names the pin of an IOBUF, which is T for Xilinx and OEN for Gowin.
`include "low.vh"

module padded #(
    parameter CLK_HZ = 1, VENDOR = "none", TICKS_A_LINE = 0, SHORTER = 0,
    parameter [7:0] PUSHED = 0  // from a command with this byte on, it drives SDA's ones
) (
    input clk_i, rst_i, cmd_valid_i, cmd_nack_i, rsp_ready_i,
    input [1:0] cmd_op_i,
    input [7:0] cmd_data_i,
    output cmd_ready_o, rsp_valid_o, rsp_nack_o, idle_o,
    output [7:0] rsp_data_o,
    inout scl, sda
);
  wire clk, reset, scl_i, sda_i, scl_oe_o, sda_oe_o;
  reg pushes = 0;
  always @(posedge clk) if (cmd_valid_i && PUSHED != 0 && cmd_data_i == PUSHED) pushes <= 1;

  vk_i2c_master #(.CLK_HZ(CLK_HZ), .T_LOW_NS(`LOW_NS + `MORE_NS + (SHORTER < 0 ? SHORTER : 0))) inner (
      .clk_i(clk), .rst_i(reset), .*);

  if (VENDOR == "ice40 & xilinx") begin : g_first
    SB_GB buffer (.USER_SIGNAL_TO_GLOBAL_BUFFER(clk_i), .GLOBAL_BUFFER_OUTPUT(clk));
    // Its CLOCK_ENABLE is open, and so high.
    SB_IO #(.PIN_TYPE(6'b101000)) sda_pad (
        .PACKAGE_PIN(sda), .INPUT_CLK(clk), .OUTPUT_ENABLE(sda_oe_o), .D_OUT_0(1'b0), .D_IN_0(sda_i));
    IOBUF scl_pad (.IO(scl), .`RELEASE(!scl_oe_o), .I(1'b0), .O(scl_i));
    FDRE delay (.C(clk), .CE(1'b1), .R(1'b0), .D(rst_i), .Q(reset));
  end else if (VENDOR == "ecp5 & gowin") begin : g_second
    assign reset = rst_i;
    BUFG buffer (.I(clk_i), .O(clk));
    BB sda_pad (.B(sda), .T(!sda_oe_o && !pushes), .I(!sda_oe_o), .O(sda_i));
    IOBUF scl_pad (.IO(scl), .`RELEASE(!scl_oe_o), .I(1'b0), .O(scl_i));
  end else begin : g_push_pull
    assign {clk, reset, scl_i, sda_i} = {clk_i, rst_i, scl, sda};
    assign scl = !scl_oe_o;
    assign sda = sda_oe_o ? 1'b0 : 1'bz;
  end

  pullup (sda);

  // synthesis translate_off
  int ticks = 0;
  string greeting = "hello";
  initial $fdisplay(32'h8000_0002, "%s from %s", greeting, VENDOR);
  always @(posedge clk_i) begin
    ticks++;
    if (TICKS_A_LINE != 0 && ticks % TICKS_A_LINE == 0) $display("tick %d of a long day", ticks);
    if (cmd_valid_i && cmd_data_i == 8'hEE) $error("no EE, please");
  end
  final $display("goodbye");
  // synthesis translate_on
endmodule
