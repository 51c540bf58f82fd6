// Random commands, pauses and resets for vk_3wire_master. The scoreboard queues the bits of each
// command, and takes them off as a chip would latch them.
// verilator lint_off WIDTH
module wire3_traffic_tb #(
    parameter integer CLK_HZ = 12_000_000, LOW = 3450, HIGH = 3450, SU = 3450, H = 350, SU1 = 600,
    parameter integer H1 = 350, CS = 350
);
  `include "bench.svh"
  localparam integer Bit = 64'd1 * (LOW + HIGH) * CLK_HZ / 1_000_000_000 + 4;  // cycles, roughly

  logic rst = 1'b1, cmd_valid = 1'b0, cmd_last = 1'b0;
  logic [15:0] cmd_data = '0;
  logic [3:0] cmd_msb = '0;
  logic cmd_ready, idle, cs_n, wr_n, data;

  vk_3wire_master
`ifndef NETLIST
      #(CLK_HZ, LOW, HIGH, SU, H, SU1, H1, CS)
`endif
  dut (
      .clk_i(clk), .rst_i(rst), .cmd_valid_i(cmd_valid), .cmd_ready_o(cmd_ready), .cmd_data_i(cmd_data),
      .cmd_msb_i(cmd_msb), .cmd_last_i(cmd_last), .idle_o(idle), .cs_n_o(cs_n), .wr_n_o(wr_n), .data_o(data)
  );
  wire3_rules #(CLK_HZ, LOW, HIGH, SU, H, SU1, H1, CS) rules (.*);

  integer pause = 0;
  wire takes = cmd_valid && cmd_ready;
  always @(posedge clk) begin
    rst <= cycle < 2 || one_in(40 * Bit, 0);
    pause <= takes ? (one_in(2, 1) ? draw(2) % (8 * Bit) : 0) : pause - (pause > 0);
    cmd_valid <= !takes && pause == 0;
    if (takes || !cmd_valid) {cmd_last, cmd_msb, cmd_data} <= draw(3) & (one_in(2, 4) ? 21'h13FFFF : '1);
  end

  logic [1:0] queue[32];  // {ends the frame, the bit}
  logic [4:0] head = '0, tail = '0;
  logic cs_n_q = 1'b1, wr_n_q = 1'b1, rst_q = 1'b1, frame_done = 1'b0;
  integer waited = 0, bits = 0, frames = 0, cuts = 0, stalls = 0;
  wire latches = wr_n && !wr_n_q && !cs_n_q;
  wire closes = cs_n && !cs_n_q && !rst_q;

  always @(posedge clk) if (cycle > 2) begin
    {cs_n_q, wr_n_q, rst_q} <= {cs_n, wr_n, rst};
    if (latches) begin
      `EXPECT(head != tail && !frame_done, "a bit that nobody asked for")
      `EXPECT(data == queue[head][0], "a wrong bit")
      {frame_done, head} <= {queue[head][1], head + 5'd1};
    end
    if (closes) begin
      `EXPECT(frame_done, "/CS rose in mid-frame")
      frame_done <= 1'b0;
    end
    if (takes) begin
      for (integer i = 0; i < 16; i++) begin
        if (i <= cmd_msb) queue[5'(tail+cmd_msb-i)] <= {cmd_last && i == 0, cmd_data[i]};
      end
      tail <= tail + cmd_msb + 1;
    end
    if (rst) {head, tail, frame_done} <= '0;

    waited <= latches || rst || (head == tail && !frame_done) ? 0 : waited + 1;
    `EXPECT(waited < 3 * Bit, "the master hangs")

    bits <= bits + latches;
    frames <= frames + closes;
    cuts <= cuts + (rst && !cs_n);
    stalls <= stalls + (takes && !cs_n && !latches);
    if (cycle == cycles) begin
      $display("seen %0d %0d %0d %0d", bits, frames, cuts, stalls);
      finish();
    end
  end
endmodule
