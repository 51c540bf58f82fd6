// What the chips' modules share: the last parameters, the handle and the queries.
// The module has PART, PORTS, set_bus() and now().

parameter `VK_TEXT SEGS       = "";  // those that the package bonds, as in "0..5 13..24"
parameter int      ADDRESS    = -1;  // the level of SA0, on a part that has the pin
parameter int      SUBADDRESS = -1;  // what A2 to A0 say, likewise
parameter `VK_TEXT DRIVE      = "";  // the LCD outputs: "weak" or "typical"

// verilator lint_off VARHIDDEN

function automatic int open_chip(input string path);
  int opened;
  opened = `VK(open)(PART, path, PORTS, `VK_STEPS_PER_SECOND);
  `VK(real_setting)(opened, "VDD", VDD);
  `VK(real_setting)(opened, "POWERED", POWERED);
  `VK(real_setting)(opened, "RAM_SEED", RAM_SEED);
  `VK(real_setting)(opened, "HOST_V", HOST_V);
  `VK(real_setting)(opened, "BUS_PF", BUS_PF);
  `VK(real_setting)(opened, "SERIES_OHMS", SERIES_OHMS);
  `VK(real_setting)(opened, "VLCD_V", VLCD_V);
  `VK(real_setting)(opened, "VLCD_OHMS", VLCD_OHMS);
  `VK(real_setting)(opened, "ADDRESS", ADDRESS);
  `VK(real_setting)(opened, "SUBADDRESS", SUBADDRESS);
  `VK(text_setting)(opened, "OSCILLATOR", OSCILLATOR);
  `VK(text_setting)(opened, "DRIVE", DRIVE);
  `VK(text_setting)(opened, "SEGS", SEGS);
  `VK(text_setting)(opened, "WAIVE", WAIVE);
  `VK(text_setting)(opened, "PANEL", PANEL);
  opened = set_bus(opened);  // not void, which Icarus 11 could not call from here
  `VK(start)(opened, `VK_TIMED);
  return opened;
endfunction

// Made before any initial block runs, so that those can ask it.
int chip = open_chip($sformatf("%m"));

// Icarus runs final blocks after $fatal too.
`ifndef __ICARUS__
final vk_sv_finish(chip, now());
`endif

// On I2C: no ACK the next time that this byte of a transfer comes. The address is byte 0.
function automatic void refuse(input int number);
  `VK(refuse)(chip, now(), number);
endfunction

function automatic bit lit(input int seg, input int com);
  return `VK(lit)(chip, now(), seg, com);
endfunction

// Sorted SEG:COM pairs, such as "0:0 0:1 2:2".
function automatic string lit_pixels();
  return `VK(lit_pixels)(chip, now());
endfunction

// What the panel's digits spell, without the blank digits at either end.
function automatic string text();
  return `VK(text)(chip, now());
endfunction

// Fails the run, with both pictures in the report, unless the digits show this text.
function automatic void expect_text(input string expected);
  `VK(expect_text)(chip, now(), expected);
endfunction

// So far, failing findings included and waived checks aside.
function automatic int violations();
  return `VK(violations)(chip, now());
endfunction
