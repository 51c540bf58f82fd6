// What the chips' modules share: the parameters, the handle and the queries. The module that
// includes this file sets PART. docs/testbench.md is the manual.
//
// No module declares a timescale, since a finer precision than the design's would change what a
// C++ harness's time steps mean. They measure in whatever unit they are given.

parameter real   VDD         = 3.3;
parameter string PANEL       = "";         // a file, a shipped panel, or "duty=4 bias=3"
parameter string WAIVE       = "";         // "t_LOW: the reason; f_SCL: the reason"
parameter int    POWERED     = 0;          // 1: the supply has been up for long before time 0
parameter string OSCILLATOR  = "typical";  // "slow", "fast", or such as "+5%"
parameter int    RAM_SEED    = 0;          // 0 starts RAM at zero, another value at random

// The board. 0 is "not stated", and edges are ideal until BUS_PF is.
parameter real   HOST_V      = 0;
parameter real   BUS_PF      = 0;
parameter real   SERIES_OHMS = 0;
parameter real   VLCD_V      = 0;
parameter real   VLCD_OHMS   = 0;

/*verilator no_inline_module*/  // 5.006 gives an inlined module's delays the wrong unit

// The functions' arguments may have the names of ports.
// verilator lint_off VARHIDDEN

import "DPI-C" function chandle vk_sv_open(string part, string path, real units_per_second,
                                           real steps_per_unit);
import "DPI-C" function void vk_sv_text_setting(chandle chip, string name, string value);
import "DPI-C" function void vk_sv_real_setting(chandle chip, string name, real value);
import "DPI-C" function void vk_sv_start(chandle chip, bit can_wake);
import "DPI-C" function void vk_sv_power(chandle chip, real now, bit on);
import "DPI-C" function bit vk_sv_lit(chandle chip, real now, int seg, int com);
import "DPI-C" function string vk_sv_lit_pixels(chandle chip, real now);
import "DPI-C" function string vk_sv_text(chandle chip, real now);
import "DPI-C" function void vk_sv_expect_text(chandle chip, real now, string expected);
import "DPI-C" function int vk_sv_violations(chandle chip, real now);
import "DPI-C" function void vk_sv_finish(chandle chip, real now);

// %t counts in steps of the simulation's precision, until a testbench calls $timeformat.
function automatic real steps_per_unit();
  string steps = $sformatf("%0t", 1.0);
  return steps.atoreal();
endfunction

// Times go to C as they are, to be scaled there: 5.006 cuts $realtime's fraction off in a product.
function automatic chandle open_chip(string path);
  chandle opened = vk_sv_open(PART, path, 1s, steps_per_unit());
  vk_sv_real_setting(opened, "VDD", VDD);
  vk_sv_real_setting(opened, "POWERED", POWERED);
  vk_sv_real_setting(opened, "RAM_SEED", RAM_SEED);
  vk_sv_real_setting(opened, "HOST_V", HOST_V);
  vk_sv_real_setting(opened, "BUS_PF", BUS_PF);
  vk_sv_real_setting(opened, "SERIES_OHMS", SERIES_OHMS);
  vk_sv_real_setting(opened, "VLCD_V", VLCD_V);
  vk_sv_real_setting(opened, "VLCD_OHMS", VLCD_OHMS);
  vk_sv_text_setting(opened, "OSCILLATOR", OSCILLATOR);
  vk_sv_text_setting(opened, "WAIVE", WAIVE);
  vk_sv_text_setting(opened, "PANEL", PANEL);
  start_bus(opened);
  return opened;
endfunction

// Made before any initial block runs, so that those can ask it.
chandle chip = open_chip($sformatf("%m"));

final vk_sv_finish(chip, $realtime);

function automatic bit lit(int seg, int com);
  return vk_sv_lit(chip, $realtime, seg, com);
endfunction

// Sorted SEG:COM pairs, such as "0:0 0:1 2:2".
function automatic string lit_pixels();
  return vk_sv_lit_pixels(chip, $realtime);
endfunction

// What the panel's digits spell, without the blank digits at either end.
function automatic string text();
  return vk_sv_text(chip, $realtime);
endfunction

// Fails the run, with both pictures in the report, unless the digits show this text.
function automatic void expect_text(string expected);
  vk_sv_expect_text(chip, $realtime, expected);
endfunction

// So far, failing findings included and waived checks aside.
function automatic int violations();
  return vk_sv_violations(chip, $realtime);
endfunction
