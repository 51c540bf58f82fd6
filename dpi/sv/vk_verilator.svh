// Under Verilator the modules call dpi/cosim through the DPI.

`define VK(name) vk_sv_``name
`define VK_TEXT string
`define VK_STEPS steps()
`define VK_STEPS_PER_SECOND (1s * steps_per_unit)
`define VK_PINS(pins) int'(pins)
`ifdef VERILATOR_TIMING
`define VK_TIMED 1
`else
`define VK_TIMED 0
`endif

// The functions' arguments may have the names of ports.
// verilator lint_off VARHIDDEN

import "DPI-C" function int vk_sv_open(string part, string path, string ports, real steps_per_second);
import "DPI-C" function void vk_sv_text_setting(int chip, string name, string value);
import "DPI-C" function void vk_sv_real_setting(int chip, string name, real value);
import "DPI-C" function void vk_sv_start(int chip, bit timed);
import "DPI-C" function int vk_sv_pins(int chip, longint unsigned now, int pins);
import "DPI-C" function int vk_sv_steps_to_wake(int chip, longint unsigned now, int pins);
import "DPI-C" function int vk_sv_clock(int chip, longint unsigned now, int pins, longint unsigned steps);
import "DPI-C" function void vk_sv_power(int chip, longint unsigned now, bit on);
import "DPI-C" function void vk_sv_refuse(int chip, longint unsigned now, int number);
import "DPI-C" function bit vk_sv_lit(int chip, longint unsigned now, int seg, int com);
import "DPI-C" function string vk_sv_lit_pixels(int chip, longint unsigned now);
import "DPI-C" function string vk_sv_text(int chip, longint unsigned now);
import "DPI-C" function void vk_sv_expect_text(int chip, longint unsigned now, string expected);
import "DPI-C" function int vk_sv_violations(int chip, longint unsigned now);
import "DPI-C" function void vk_sv_finish(int chip, longint unsigned now);

// %t counts in steps of the simulation's precision, until a testbench calls $timeformat.
function automatic real count_steps();
  string printed = $sformatf("%0t", 1.0);
  return printed.atoreal();
endfunction

real steps_per_unit = count_steps();

function automatic longint unsigned steps();
  real units = $realtime;  // 5.006 cuts $realtime's fraction off in a product
  return steps_per_unit == 1 ? $time : longint'(units * steps_per_unit);
endfunction
