-- twin_tb.sv for GHDL. -gscene=N picks what goes wrong.

library ieee, vksim;
use ieee.std_logic_1164.all;
use std.textio.all;
use vksim.vk_queries.all;

entity twin_tb is
  generic (scene : natural := 0);
end entity;

architecture test of twin_tb is
  constant SHORT_LOW : natural := 1;
  constant PUSH_PULL : natural := 2;
  constant FATAL : natural := 3;
  constant UNKNOWN : natural := 4;
  constant DIP : natural := 5;
  constant ENDLESS : natural := 6;
  constant MESSAGE : std_logic_vector(21 * 8 - 1 downto 0) :=
    x"7C_EA_BC_C8_00" & x"00000000000000000000000000" & x"06_7D_DA";

  signal clk, next_scl, next_sda, scl, host_sda, cs_n, wr_n, data, supply : std_logic := '1';
  signal sda, split_sda, clocked_sda, split_line, clocked_line : std_logic;
begin
  clk <= not clk after 50 ns;
  scl <= next_scl when rising_edge(clk);
  host_sda <= next_sda when rising_edge(clk);

  sda <= 'H';
  sda <= 'Z' when host_sda = '1' and scene /= PUSH_PULL else host_sda;
  split_line <= host_sda and split_sda;
  clocked_line <= host_sda and clocked_sda;

  lcd : entity vksim.vk_i2c_chip
    generic map (PART => "vkl128", PANEL => "vkl128-7seg", POWERED => 1) port map (scl, sda);
  split : entity vksim.vk_i2c_chip_split
    generic map (PART => "vkl128", PANEL => "vkl128-7seg", POWERED => 1)
    port map (scl, split_line, split_sda, supply);
  clocked : entity vksim.vk_i2c_chip_clocked
    generic map (PART => "vkl128", PANEL => "vkl128-7seg", POWERED => 1, CLK_HZ => 10_000_000)
    port map (clk, scl, clocked_line, clocked_sda);
  wires : entity vksim.vk_3wire_chip
    generic map (PART => "vk1024b", VDD => 5.0, SEGS => "19..24", WAIVE => "t_CS: tried")
    port map (cs_n, wr_n, data);

  process
    variable low : natural := 16;
    variable acks : natural := 0;

    procedure hold(scl_level, sda_level : std_logic; clocks : natural) is
    begin
      next_scl <= scl_level;
      next_sda <= sda_level;
      wait for clocks * 100 ns;
    end;

    procedure clock_bit(level : std_logic) is
    begin
      hold('0', next_sda, 2);
      hold('0', level, low - 2);
      hold('1', level, 26 - low);
    end;

    procedure frame(bits : std_logic_vector) is
    begin
      wait for 200 ns;
      cs_n <= '0';
      for i in bits'range loop
        wait for 2 us;
        wr_n <= '0';
        data <= bits(i);
        wait for 2 us;
        wr_n <= '1';
      end loop;
      wait for 2 us;
      cs_n <= '1';
    end;

    function digit(holds : boolean) return string is
    begin
      return to_string(boolean'pos(holds));
    end;
  begin
    low := 12 when scene = SHORT_LOW else 16;
    wait for 1050 ns;
    hold('1', '0', 10);
    for i in MESSAGE'range loop
      clock_bit(MESSAGE(i));
      if i mod 8 = 0 then
        clock_bit('1');
        acks := acks + boolean'pos(sda = '0') + boolean'pos(split_sda = '0') +
                boolean'pos(clocked_sda = '0');
      end if;
    end loop;
    if scene = UNKNOWN then
      clock_bit('X');
    end if;
    clock_bit('0');
    hold('1', '1', 20);
    frame(b"100_00000001_0_00101001_0_00000011_0");
    frame(b"101_010011_1000_0000_0000_0000_0000_0000");
    if scene = DIP then
      supply <= '0';
      wait for 1 us;
      supply <= '1';
    end if;
    wait for 2 us;
    write(output, "acks " & to_string(acks) & " text [" & shown_text("lcd") & "] [" &
          shown_text("twin_tb.split") & "] [" & shown_text("clocked") & "] pixels [" &
          lit_pixels("wires") & "] lit " & digit(lit("wires", 19, 0)) & digit(lit("wires", 19, 1)) &
          " violations " & to_string(violations("clocked")) & LF);
    flush(output);
    expect_text("lcd", "12.5");
    assert scene /= FATAL report "my own check" severity failure;
    if scene /= ENDLESS then
      wait for 5 us;
      std.env.finish;
    end if;
    wait;
  end process;
end architecture;
