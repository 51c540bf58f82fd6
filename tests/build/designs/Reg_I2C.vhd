-- docs/examples/master/reg_i2c.v in VHDL, with pads. It takes its prescaler from the generics.
library ieee;
use ieee.std_logic_1164.all;

entity open_drain is
  port (pad : inout std_logic; low : in std_logic; input : out std_logic);
end;

architecture rtl of open_drain is
begin
  pad <= '0' when low = '1' else 'Z';
  input <= to_x01(pad);
end;

library ieee;
use ieee.std_logic_1164.all;

entity Reg_I2C is
  generic (Clk_Hz : positive; Phase_Ns : positive := 100; Doubled : boolean := false);
  port (
    Clk, Reset, Write : in std_logic;
    Address : in std_logic_vector(1 downto 0);
    Write_Data : in std_logic_vector(7 downto 0);
    Read_Data : out std_logic_vector(7 downto 0);
    SCL, SDA : inout std_logic);
end;

architecture rtl of Reg_I2C is
  constant clocks : positive :=
    (Clk_Hz / 1000 * Phase_Ns * (1 + boolean'pos(Doubled)) + 999_999) / 1_000_000;
  signal state : std_logic_vector(1 downto 0);
  signal phase : natural range 0 to 7;
  signal bits : natural range 0 to 8;
  signal count : natural range 0 to clocks - 1;
  signal reg : std_logic_vector(8 downto 0);
  signal scl_low, sda_low, scl_in, sda_in, owns_bus : std_logic;
begin
  assert Clk_Hz >= 1_000_000 report "the clock is too slow" severity failure;
  scl_pad : entity work.open_drain port map (SCL, scl_low, scl_in);
  sda_pad : entity work.open_drain port map (SDA, sda_low, sda_in);

  with Address select Read_Data <=
    reg(8 downto 1) when "01",
    x"00" when "00",
    "00000" & reg(0) & owns_bus & (or state) when others;

  process (Clk)
  begin
    if rising_edge(Clk) then
      count <= 0;
      if Reset then
        state <= "00";
        scl_low <= '0';
        sda_low <= '0';
        owns_bus <= '0';
      elsif state = "00" then
        phase <= 0;
        bits <= 0;
        if Write = '1' and Address = "01" then
          reg(8 downto 1) <= Write_Data;
        elsif Write = '1' and Address = "10" then
          reg(0) <= Write_Data(2);
          state <= Write_Data(1 downto 0);
        end if;
      elsif scl_low = '0' and scl_in = '0' then
        null;
      elsif count < clocks - 1 then
        count <= count + 1;
      else
        phase <= (phase + 1) mod 8;
        case phase is
          when 0 => sda_low <= not reg(8) when state = "10" else and state;
          when 2 => scl_low <= '0';
          when 4 =>
            if state = "10" then
              scl_low <= '1';
              phase <= 0;
              reg <= reg(7 downto 0) & sda_in;
              if bits = 8 then state <= "00"; else bits <= bits + 1; end if;
            else
              sda_low <= not state(1);
            end if;
          when 7 =>
            scl_low <= not state(1);
            owns_bus <= not state(1);
            state <= "00";
          when others => null;
        end case;
      end if;
    end if;
  end process;
end;
