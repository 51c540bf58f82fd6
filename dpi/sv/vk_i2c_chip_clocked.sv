// vk_i2c_chip_split for a host whose pins change only on the rising edge of clk_i. It counts time
// in clocks, so it needs no delays and adds no trigger to the simulation.
//
//   vk_i2c_chip_clocked #(.PART("vkl128"), .CLK_HZ(12_000_000)) lcd (.clk_i, .scl_i, .sda_i, .sda_o);

// verilator lint_off TIMESCALEMOD
module vk_i2c_chip_clocked (
    input  wire clk_i,
    input  wire scl_i,
    input  wire sda_i,
    output wire sda_o   // 0 pulls SDA down, 1 leaves it
);
  parameter PART = "";
  parameter real CLK_HZ = 0;
  localparam PORTS = "i2c_clocked";
  `include "vk_i2c_port.svh"

  // This models a chip: it is not logic that these rules of style are for.
  // verilator lint_off BLKSEQ
  // verilator lint_off MULTIDRIVEN
  // verilator lint_off UNUSEDSIGNAL
  // verilator lint_off VARHIDDEN

  longint unsigned edges, due;  // the edge after `due` calls the model

  function automatic longint unsigned now();
    return edges;
  endfunction

  function automatic int set_bus(input int opened);
    `VK(real_setting)(opened, "CLK_HZ", CLK_HZ);
    return set_i2c(opened);
  endfunction

  `include "vk_chip.svh"

  // Switches the supply.
  function automatic void power(input bit on);
    `VK(power)(chip, edges, on);
    due = edges;
  endfunction

  logic [1:0] told;
  int answer;

  always @(posedge clk_i) begin
    if (pins !== told || edges == due) begin
      told = pins;
      answer = `VK(clock)(chip, edges + 1, `VK_PINS(pins), `VK_STEPS);
      due = edges + 64'(answer[31:8]);
      outputs <= answer[2:0];
    end
    edges++;
  end

  assign sda_o = !sda_low;
endmodule
