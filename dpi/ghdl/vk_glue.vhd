-- The way from the chips' entities to dpi/ghdl/vhpidirect.h. `vksim flags --ghdl` puts in the
-- library's path, and analyses this file and vk_chips.vhd into the library vksim.

library ieee;
use ieee.std_logic_1164.all;

package vk_glue is
  impure function open_chip(part, path, ports : string; second : time) return integer;
  procedure text_setting(chip : integer; name, value : string);
  procedure real_setting(chip : integer; name : string; value : real);
  procedure start(chip : integer);
  impure function pins(chip : integer; at : time; levels : integer) return integer;
  impure function steps_to_wake(chip : integer; at : time; levels : integer) return integer;
  impure function clock(chip : integer; at : time; levels : integer) return integer;
  procedure power(chip : integer; at : time; is_on : integer);
  procedure refuse(chip : integer; at : time; byte : integer);
  impure function find(name : string) return integer;
  impure function lit(chip : integer; at : time; seg, com : integer) return integer;
  impure function violations(chip : integer; at : time) return integer;
  procedure expect_text(chip : integer; at : time; expected : string);
  impure function lit_pixels(chip : integer; at : time) return integer;
  impure function text(chip : integer; at : time) return integer;
  impure function character_at(chip, index : integer) return integer;

  attribute foreign of open_chip : function is "VHPIDIRECT @LIBRARY@ vk_ghdl_open";
  attribute foreign of text_setting : procedure is "VHPIDIRECT @LIBRARY@ vk_ghdl_text_setting";
  attribute foreign of real_setting : procedure is "VHPIDIRECT @LIBRARY@ vk_ghdl_real_setting";
  attribute foreign of start : procedure is "VHPIDIRECT @LIBRARY@ vk_ghdl_start";
  attribute foreign of pins : function is "VHPIDIRECT @LIBRARY@ vk_ghdl_pins";
  attribute foreign of steps_to_wake : function is "VHPIDIRECT @LIBRARY@ vk_ghdl_steps_to_wake";
  attribute foreign of clock : function is "VHPIDIRECT @LIBRARY@ vk_ghdl_clock";
  attribute foreign of power : procedure is "VHPIDIRECT @LIBRARY@ vk_ghdl_power";
  attribute foreign of refuse : procedure is "VHPIDIRECT @LIBRARY@ vk_ghdl_refuse";
  attribute foreign of find : function is "VHPIDIRECT @LIBRARY@ vk_ghdl_find";
  attribute foreign of lit : function is "VHPIDIRECT @LIBRARY@ vk_ghdl_lit";
  attribute foreign of violations : function is "VHPIDIRECT @LIBRARY@ vk_ghdl_violations";
  attribute foreign of expect_text : procedure is "VHPIDIRECT @LIBRARY@ vk_ghdl_expect_text";
  attribute foreign of lit_pixels : function is "VHPIDIRECT @LIBRARY@ vk_ghdl_lit_pixels";
  attribute foreign of text : function is "VHPIDIRECT @LIBRARY@ vk_ghdl_text";
  attribute foreign of character_at : function is "VHPIDIRECT @LIBRARY@ vk_ghdl_character";

  -- The handle of a chip that is ready. Call it from a process: GHDL 5 calls no C as it elaborates.
  impure function new_chip(
    path, ports, PART, PANEL, WAIVE, OSCILLATOR, SEGS, DRIVE : string;
    POWERED, RAM_SEED, ADDRESS, SUBADDRESS : integer;
    VDD, HOST_V, BUS_PF, SERIES_OHMS, VLCD_V, VLCD_OHMS : real;
    T_AA_NS : real := -1.0; PULLUP_OHMS, OSCIN_HZ : real := 0.0; CLK_HZ : integer := -1
  ) return integer;

  -- The bits of an answer, as in dpi/cosim/chip.h.
  constant SCL_LOW_BIT : natural := 0;
  constant SDA_LOW_BIT : natural := 1;
  constant DATA_LOW_BIT : natural := 0;
  constant DRIVES_BIT : natural := 2;
  function bit_of(answer : integer; index : natural) return std_logic;

  -- As a vk_pins, whose first line is the leftmost. Z is high, since every line has a pull-up.
  function levels_of(lines : std_logic_vector) return integer;

  -- These two never return.
  procedure follow(chip : integer; signal lines : in std_logic_vector; signal supply : in std_logic;
                   signal answer : out integer);
  procedure follow_clock(chip : integer; signal clk, scl, sda, supply : in std_logic;
                         signal answer : out integer);
end package;

package body vk_glue is
  -- VHDL wants a body even for what is foreign.
  impure function open_chip(part, path, ports : string; second : time) return integer is begin return 0; end;
  procedure text_setting(chip : integer; name, value : string) is begin end;
  procedure real_setting(chip : integer; name : string; value : real) is begin end;
  procedure start(chip : integer) is begin end;
  impure function pins(chip : integer; at : time; levels : integer) return integer is begin return 0; end;
  impure function steps_to_wake(chip : integer; at : time; levels : integer) return integer is begin return 0; end;
  impure function clock(chip : integer; at : time; levels : integer) return integer is begin return 0; end;
  procedure power(chip : integer; at : time; is_on : integer) is begin end;
  procedure refuse(chip : integer; at : time; byte : integer) is begin end;
  impure function find(name : string) return integer is begin return 0; end;
  impure function lit(chip : integer; at : time; seg, com : integer) return integer is begin return 0; end;
  impure function violations(chip : integer; at : time) return integer is begin return 0; end;
  procedure expect_text(chip : integer; at : time; expected : string) is begin end;
  impure function lit_pixels(chip : integer; at : time) return integer is begin return 0; end;
  impure function text(chip : integer; at : time) return integer is begin return 0; end;
  impure function character_at(chip, index : integer) return integer is begin return 0; end;

  impure function new_chip(
    path, ports, PART, PANEL, WAIVE, OSCILLATOR, SEGS, DRIVE : string;
    POWERED, RAM_SEED, ADDRESS, SUBADDRESS : integer;
    VDD, HOST_V, BUS_PF, SERIES_OHMS, VLCD_V, VLCD_OHMS : real;
    T_AA_NS : real := -1.0; PULLUP_OHMS, OSCIN_HZ : real := 0.0; CLK_HZ : integer := -1
  ) return integer is
    constant chip : integer := open_chip(PART, path, ports, 1 sec);
  begin
    real_setting(chip, "VDD", VDD);
    real_setting(chip, "POWERED", real(POWERED));
    real_setting(chip, "RAM_SEED", real(RAM_SEED));
    real_setting(chip, "HOST_V", HOST_V);
    real_setting(chip, "BUS_PF", BUS_PF);
    real_setting(chip, "SERIES_OHMS", SERIES_OHMS);
    real_setting(chip, "VLCD_V", VLCD_V);
    real_setting(chip, "VLCD_OHMS", VLCD_OHMS);
    real_setting(chip, "ADDRESS", real(ADDRESS));
    real_setting(chip, "SUBADDRESS", real(SUBADDRESS));
    text_setting(chip, "OSCILLATOR", OSCILLATOR);
    text_setting(chip, "DRIVE", DRIVE);
    text_setting(chip, "SEGS", SEGS);
    text_setting(chip, "WAIVE", WAIVE);
    text_setting(chip, "PANEL", PANEL);
    real_setting(chip, "PULLUP_OHMS", PULLUP_OHMS);
    real_setting(chip, "OSCIN_HZ", OSCIN_HZ);
    real_setting(chip, "T_AA_NS", T_AA_NS);
    if CLK_HZ >= 0 then
      real_setting(chip, "CLK_HZ", real(CLK_HZ));
    end if;
    start(chip);
    return chip;
  end;

  function bit_of(answer : integer; index : natural) return std_logic is
  begin
    if answer / 2 ** index mod 2 = 1 then
      return '1';
    end if;
    return '0';
  end;

  function levels_of(lines : std_logic_vector) return integer is
    constant UNKNOWN : integer := 16;
    variable levels : integer := 0;
    variable weight : integer := 1;
  begin
    for i in lines'range loop
      case lines(i) is
        when '0' | 'L' => null;
        when '1' | 'H' | 'Z' => levels := levels + weight;
        when others => levels := levels + weight * UNKNOWN;
      end case;
      weight := weight * 2;
    end loop;
    return levels;
  end;

  procedure switch(chip : integer; supply : std_logic; powered : inout boolean) is
  begin
    if powered = (to_x01(supply) = '0') then
      powered := not powered;
      power(chip, now, boolean'pos(powered));
    end if;
  end;

  procedure follow(chip : integer; signal lines : in std_logic_vector; signal supply : in std_logic;
                   signal answer : out integer) is
    variable powered : boolean := true;
    variable steps : integer;
    variable alarm : time := 0 ns;
  begin
    loop
      switch(chip, supply, powered);
      answer <= pins(chip, now, levels_of(lines));
      steps := steps_to_wake(chip, now, levels_of(lines));
      if steps > 0 then
        alarm := now + time'val(steps);
      end if;
      if alarm > now then
        wait on lines, supply for alarm - now;
      else
        wait on lines, supply;
      end if;
    end loop;
  end;

  procedure follow_clock(chip : integer; signal clk, scl, sda, supply : in std_logic;
                         signal answer : out integer) is
    variable powered : boolean := true;
  begin
    loop
      switch(chip, supply, powered);
      wait on clk, supply;
      if rising_edge(clk) then
        answer <= clock(chip, now, levels_of(scl & sda));
      end if;
    end loop;
  end;
end package body;

-- What a testbench may ask a chip. `chip` is its label, or more of its path: "lcd", "board.lcd".
package vk_queries is
  impure function lit(chip : string; seg, com : integer) return boolean;

  -- Sorted SEG:COM pairs, such as "0:0 0:1 2:2".
  impure function lit_pixels(chip : string) return string;

  -- What the panel's digits spell, without the blank digits at either end. Not `text`, which would
  -- hide std.textio's type.
  impure function shown_text(chip : string) return string;

  -- Fails the run, with both pictures in the report, unless the digits show this text.
  procedure expect_text(chip, expected : string);

  -- On I2C: no ACK the next time that this byte of a transfer comes. The address is byte 0.
  procedure refuse(chip : string; byte : integer);

  -- So far, failing findings included and waived checks aside.
  impure function violations(chip : string) return natural;
end package;

use work.vk_glue;

package body vk_queries is
  impure function spelt(chip, length : integer) return string is
    variable result : string(1 to length);
  begin
    for i in result'range loop
      result(i) := character'val(vk_glue.character_at(chip, i - 1));
    end loop;
    return result;
  end;

  impure function lit(chip : string; seg, com : integer) return boolean is
  begin
    return vk_glue.lit(vk_glue.find(chip), now, seg, com) /= 0;
  end;

  impure function lit_pixels(chip : string) return string is
    constant handle : integer := vk_glue.find(chip);
  begin
    return spelt(handle, vk_glue.lit_pixels(handle, now));
  end;

  impure function shown_text(chip : string) return string is
    constant handle : integer := vk_glue.find(chip);
  begin
    return spelt(handle, vk_glue.text(handle, now));
  end;

  procedure expect_text(chip, expected : string) is
  begin
    vk_glue.expect_text(vk_glue.find(chip), now, expected);
  end;

  procedure refuse(chip : string; byte : integer) is
  begin
    vk_glue.refuse(vk_glue.find(chip), now, byte);
  end;

  impure function violations(chip : string) return natural is
  begin
    return vk_glue.violations(vk_glue.find(chip), now);
  end;
end package body;
