// Counts tenths of a second on four digits of a VKL128, from a Lattice iCEstick (HX1K, 12 MHz).
// The glass is wired as in panels/vkl128-7seg: digit k from the left uses SEG 2k and 2k + 1.
// verilator lint_off TIMESCALEMOD
module counter #(
    parameter integer CLK_HZ = 12_000_000
) (
    input  logic clk,
    inout  wire  scl,
    inout  wire  sda,
    output logic error_led
);
  // An iCE40's flip-flops start at 0.
  logic [3:0] boot_q = '0;
  logic rst;
  assign rst = !boot_q[3];
  always_ff @(posedge clk) if (rst) boot_q <= boot_q + 1'b1;

  // Four decimal digits, the leftmost on top.
  localparam integer TenthCycles = CLK_HZ / 10;
  logic [$clog2(TenthCycles)-1:0] cycle_q;
  logic [15:0] count_q;
  logic [4:0] carry;
  assign carry = {count_q == 16'h9999, count_q[11:0] == 12'h999, count_q[7:0] == 8'h99, count_q[3:0] == 4'h9, 1'b1};

  always_ff @(posedge clk) begin
    cycle_q <= cycle_q + 1'b1;
    if (rst) begin
      {cycle_q, count_q} <= '0;
    end else if (32'(cycle_q) == TenthCycles - 1) begin
      cycle_q <= '0;
      for (integer i = 0; i < 4; i++) begin
        if (carry[i]) count_q[4*i+:4] <= carry[i+1] ? 4'd0 : count_q[4*i+:4] + 1'b1;
      end
    end
  end

  // Write all 32 pixels round and round. The controller sends only those that change.
  logic [4:0] pixel_q;  // {digit, which of its two SEG pins, COM}
  logic [1:0] from_right;
  logic [7:0] segments;
  logic ready;
  always_ff @(posedge clk) pixel_q <= rst ? '0 : pixel_q + 5'(ready);
  assign from_right = ~pixel_q[4:3];

  always_comb begin
    case (count_q[4*from_right+:4])  // point c b a, d e g f
      4'd0:    segments = 8'b0111_1101;
      4'd1:    segments = 8'b0110_0000;
      4'd2:    segments = 8'b0011_1110;
      4'd3:    segments = 8'b0111_1010;
      4'd4:    segments = 8'b0110_0011;
      4'd5:    segments = 8'b0101_1011;
      4'd6:    segments = 8'b0101_1111;
      4'd7:    segments = 8'b0111_0000;
      4'd8:    segments = 8'b0111_1111;
      default: segments = 8'b0111_1011;
    endcase
    segments[7] = from_right == 1;
  end

  logic scl_oe, sda_oe;
  logic [1:0] error;
  logic [3:0] unused;
  assign scl = scl_oe ? 1'b0 : 1'bz;
  assign sda = sda_oe ? 1'b0 : 1'bz;
  assign error_led = error != 0;

  vk_lcd_controller #(.PART("vkl128"), .CLK_HZ(CLK_HZ)) lcd (
      .clk_i(clk), .rst_i(rst),
      .pixel_valid_i(1'b1), .pixel_ready_o(ready), .pixel_seg_i(6'(pixel_q[4:2])),
      .pixel_com_i(4'(pixel_q[1:0])), .pixel_on_i(segments[pixel_q[2:0]]),
      .idle_o(unused[0]), .error_o(error),
      .cs_n_o(unused[1]), .wr_n_o(unused[2]), .data_o(unused[3]),
      .scl_i(scl), .scl_oe_o(scl_oe), .sda_i(sda), .sda_oe_o(sda_oe)
  );
endmodule
