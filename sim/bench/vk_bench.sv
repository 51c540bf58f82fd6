// The bench of `vksim run`: one master or the controller, clocked for the C player (player.h).
//
// The design is synchronous, so all that it does and sees lies on clock edges. The player counts
// those edges and works out their times itself; the simulator's time only keeps the clock going.
// The player is called when an output has changed, and after the number of clocks that it asked for.
//
// Define one of VK_I2C, VK_3WIRE and VK_CONTROLLER, and VK_PARAMETERS as `#(.CLK_HZ(...))` or,
// for a netlist, as nothing.

module vk_bench;
  import "DPI-C" function chandle vk_bench_open();
  import "DPI-C" function int vk_bench_clock(
    input chandle player, input int clocks, input int unsigned outputs, output int unsigned inputs);

  // Both words are laid out in ports.h.
  typedef struct packed {
    logic [15:0] data;
    logic [3:0]  unused_high;
    logic [3:0]  select;
    logic [2:0]  unused_low;
    logic        flag;
    logic        valid;
    logic        rst;
    logic        sda;
    logic        scl;
  } inputs_t;

  // verilator lint_off MULTIDRIVEN
  logic clk = 1'b0;
  // verilator lint_on MULTIDRIVEN
  // verilator lint_off UNUSEDSIGNAL
  inputs_t in = '{rst: 1'b1, sda: 1'b1, scl: 1'b1, default: '0};  // no design takes all of it
  // verilator lint_on UNUSEDSIGNAL
  logic [2:0] lines;
  logic       ready, idle;
  logic [9:0] answer;

`ifdef VK_I2C
  logic scl_oe, sda_oe, rsp_valid, rsp_nack;
  logic [7:0] rsp_data;
  assign lines  = {1'b0, !sda_oe, !scl_oe};
  assign answer = rsp_valid ? {1'b1, rsp_nack, rsp_data} : '0;

  vk_i2c_master `VK_PARAMETERS master (
      .clk_i(clk), .rst_i(in.rst), .cmd_valid_i(in.valid), .cmd_ready_o(ready),
      .cmd_op_i(in.select[1:0]), .cmd_data_i(in.data[7:0]), .cmd_nack_i(in.flag),
      .rsp_valid_o(rsp_valid), .rsp_ready_i(1'b1), .rsp_data_o(rsp_data), .rsp_nack_o(rsp_nack),
      .idle_o(idle), .scl_i(in.scl), .scl_oe_o(scl_oe), .sda_i(in.sda), .sda_oe_o(sda_oe)
  );
`elsif VK_3WIRE
  assign answer = '0;

  vk_3wire_master `VK_PARAMETERS master (
      .clk_i(clk), .rst_i(in.rst), .cmd_valid_i(in.valid), .cmd_ready_o(ready),
      .cmd_data_i(in.data), .cmd_msb_i(in.select), .cmd_last_i(in.flag),
      .idle_o(idle), .cs_n_o(lines[0]), .wr_n_o(lines[1]), .data_o(lines[2])
  );
`elsif VK_CONTROLLER
  logic cs_n, wr_n, data, scl_oe, sda_oe;
  logic [1:0] error;
  // The controller leaves the bus that its part does not have high.
  assign lines  = {data, wr_n && !sda_oe, cs_n && !scl_oe};
  assign answer = 10'(error);

  vk_lcd_controller `VK_PARAMETERS controller (
      .clk_i(clk), .rst_i(in.rst), .pixel_valid_i(in.valid), .pixel_ready_o(ready),
      .pixel_seg_i(in.data[5:0]), .pixel_com_i(in.select), .pixel_on_i(in.flag),
      .idle_o(idle), .error_o(error), .cs_n_o(cs_n), .wr_n_o(wr_n), .data_o(data),
      .scl_i(in.scl), .scl_oe_o(scl_oe), .sda_i(in.sda), .sda_oe_o(sda_oe)
  );
`endif

  chandle player = vk_bench_open();
  int unsigned outputs, outputs_told = 0, inputs;
  int clocks = 0, clocks_due = 0;
  logic [9:0] burst = '0;
  assign outputs = 32'({answer, idle, ready, lines});

  // A burst of clocks runs in one time step, since waking the scheduler costs more than a clock.
  // verilator lint_off BLKSEQ
  always #1 clk <= 1'b1;
  always @(posedge clk) clk <= 1'b0;
  always @(negedge clk) begin
    if (outputs != outputs_told || clocks == clocks_due) begin
      outputs_told = outputs;
      clocks_due = vk_bench_clock(player, clocks, outputs, inputs);
      clocks = 0;
      in <= inputs;
    end
    clocks++;
    burst++;
    if (burst != '0) clk <= 1'b1;
  end
  // verilator lint_on BLKSEQ

endmodule
