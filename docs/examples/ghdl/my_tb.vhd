-- A chip in a GHDL testbench, with a host that writes "12.5" to it:
--
--   $ ghdl -a --std=08 $(vksim flags --ghdl) my_tb.vhd
--   $ ghdl -r --std=08 $(vksim flags --ghdl) my_tb
--
-- Run it with -gLOW_NS=1250, and t_LOW fails.

library ieee, vksim;
use ieee.std_logic_1164.all;
use vksim.vk_queries.all;

entity my_tb is
  generic (LOW_NS : positive := 1600);
end entity;

architecture test of my_tb is
  -- The address, soft reset, power saving, display on, RAM address 0, then 16 digits.
  constant MESSAGE : std_logic_vector(21 * 8 - 1 downto 0) := x"7C_EA_BC_C8_00" & 104x"0" & x"06_7D_DA";

  signal scl, sda : std_logic := 'H';
begin
  lcd : entity vksim.vk_i2c_chip
    generic map (PART => "vkl128", PANEL => "vkl128-7seg")
    port map (scl => scl, sda => sda);

  host : process
    procedure clock_bit(level : std_logic) is
    begin
      scl <= '0';
      wait for 300 ns;
      sda <= 'H' when level else '0';
      wait for (LOW_NS - 300) * 1 ns;
      scl <= 'H';
      wait for 1300 ns;
    end;
  begin
    wait for 1.1 ms;  -- the chip's power-on reset
    sda <= '0';  -- START
    wait for 1 us;
    for i in MESSAGE'range loop
      clock_bit(MESSAGE(i));
      if i mod 8 = 0 then
        clock_bit('1');
        assert sda = '0' report "no ACK" severity failure;
      end if;
    end loop;
    clock_bit('0');
    sda <= 'H';  -- STOP
    wait for 50 ms;
    expect_text("lcd", "12.5");
    std.env.finish;
  end process;
end architecture;
