-- A three-wire master in VHDL-93, with a word of VHDL-2008 as a name. Each step lasts STEP_NS.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity Wires is
  generic (CLK_HZ : positive; STEP_NS : positive := 100);
  port (
    CLK_I, RST_I, CMD_VALID_I, CMD_LAST_I : in std_logic;
    CMD_DATA_I : in std_logic_vector(15 downto 0);
    CMD_MSB_I : in unsigned(3 downto 0);
    CMD_READY_O, IDLE_O, CS_N_O, WR_N_O, DATA_O : out std_logic);
end;

architecture rtl of Wires is
  constant clocks : positive := (CLK_HZ / 1000 * STEP_NS + 999_999) / 1_000_000;
  type step is (resting, waiting, low, high, release, gap);
  signal state : step;
  signal count : natural range 0 to clocks - 1;
  signal word : std_logic_vector(15 downto 0);
  signal place : unsigned(3 downto 0);
  signal last : std_logic;
begin
  CMD_READY_O <= '1' when state = resting or state = waiting else '0';
  IDLE_O <= '1' when state = resting else '0';

  process (CLK_I)
  begin
    if rising_edge(CLK_I) then
      count <= 0;
      if RST_I = '1' then
        state <= resting;
        CS_N_O <= '1';
        WR_N_O <= '1';
        DATA_O <= '1';
      elsif state = resting or state = waiting then
        if CMD_VALID_I = '1' then
          word <= CMD_DATA_I;
          place <= CMD_MSB_I;
          last <= CMD_LAST_I;
          CS_N_O <= '0';
          state <= low;
        end if;
      elsif count < clocks - 1 then
        count <= count + 1;
      else
        case state is
          when low =>
            WR_N_O <= '0';
            DATA_O <= word(to_integer(place));
            state <= high;
          when high =>
            WR_N_O <= '1';
            place <= place - 1;
            if place /= 0 then state <= low; elsif last = '1' then state <= release; else state <= waiting; end if;
          when release =>
            CS_N_O <= '1';
            state <= gap;
          when others => state <= resting;
        end case;
      end if;
    end if;
  end process;
end;
