// The first parameters of every chip's module, and what differs between the simulators.
// docs/testbench.md is the manual.
//
// No module declares a timescale, since a finer precision than the design's would change what a
// C++ harness's time steps mean. They measure in steps of whatever precision they are given.

`ifdef __ICARUS__
`include "vk_icarus.svh"
`else
`include "vk_verilator.svh"
`endif

parameter real     VDD         = 3.3;
parameter `VK_TEXT PANEL       = "";         // a file, a shipped panel, or "duty=4 bias=3"
parameter `VK_TEXT WAIVE       = "";         // "t_LOW: the reason; f_SCL: the reason"
parameter int      POWERED     = 0;          // 1: the supply has been up for long before time 0
parameter `VK_TEXT OSCILLATOR  = "typical";  // "slow", "fast", or such as "+5%"
parameter int      RAM_SEED    = 0;          // 0 starts RAM at zero, another value at random

// The board. 0 is "not stated", and edges are ideal until BUS_PF is.
parameter real     HOST_V      = 0;
parameter real     BUS_PF      = 0;
parameter real     SERIES_OHMS = 0;
parameter real     VLCD_V      = 0;
parameter real     VLCD_OHMS   = 0;
