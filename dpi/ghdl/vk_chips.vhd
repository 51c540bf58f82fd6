-- The chips for VHDL: the twins of the modules in dpi/sv. docs/simulators.md is the manual.
--
--   library vksim;
--   lcd : entity vksim.vk_i2c_chip generic map (PART => "vkl128") port map (scl, sda);
--
-- '0' on `supply` switches the chip off. scl_seen and sda_seen are the lines as the host reads them:
-- with the chip's pull, and as late as a described board makes them.

library ieee;
use ieee.std_logic_1164.all;
use work.vk_glue.all;

-- Any part on I2C.
entity vk_i2c_chip is
  generic (
    PART : string;
    VDD : real := 3.3;
    PANEL, WAIVE, SEGS, DRIVE : string := "";
    OSCILLATOR : string := "typical";
    POWERED, RAM_SEED : integer := 0;
    ADDRESS, SUBADDRESS : integer := -1;
    HOST_V, BUS_PF, SERIES_OHMS, VLCD_V, VLCD_OHMS : real := 0.0;
    PULLUP_OHMS, OSCIN_HZ : real := 0.0;
    T_AA_NS : real := -1.0);
  port (
    scl : in std_logic;
    sda : inout std_logic := 'Z';
    supply : in std_logic := '1';
    scl_seen, sda_seen : out std_logic);
end entity;

architecture model of vk_i2c_chip is
  signal lines : std_logic_vector(1 to 2);
  signal answer : integer := 0;
begin
  lines <= scl & sda;
  process
    variable chip : integer;
  begin
    chip := new_chip(
      vk_i2c_chip'path_name, "i2c", PART, PANEL, WAIVE, OSCILLATOR, SEGS, DRIVE,
      POWERED, RAM_SEED, ADDRESS, SUBADDRESS, VDD, HOST_V, BUS_PF, SERIES_OHMS, VLCD_V, VLCD_OHMS,
      T_AA_NS, PULLUP_OHMS, OSCIN_HZ);
    follow(chip, lines, supply, answer);
  end process;
  sda <= '0' when bit_of(answer, DRIVES_BIT) = '1' else 'Z';
  scl_seen <= not bit_of(answer, SCL_LOW_BIT);
  sda_seen <= not bit_of(answer, SDA_LOW_BIT);
end architecture;

library ieee;
use ieee.std_logic_1164.all;
use work.vk_glue.all;

-- For a design without tristate: sda_o is '0' while the chip pulls SDA down.
entity vk_i2c_chip_split is
  generic (
    PART : string;
    VDD : real := 3.3;
    PANEL, WAIVE, SEGS, DRIVE : string := "";
    OSCILLATOR : string := "typical";
    POWERED, RAM_SEED : integer := 0;
    ADDRESS, SUBADDRESS : integer := -1;
    HOST_V, BUS_PF, SERIES_OHMS, VLCD_V, VLCD_OHMS : real := 0.0;
    PULLUP_OHMS, OSCIN_HZ : real := 0.0;
    T_AA_NS : real := -1.0);
  port (
    scl_i, sda_i : in std_logic;
    sda_o : out std_logic := '1';
    supply : in std_logic := '1';
    scl_seen, sda_seen : out std_logic);
end entity;

architecture model of vk_i2c_chip_split is
  signal lines : std_logic_vector(1 to 2);
  signal answer : integer := 0;
begin
  lines <= scl_i & sda_i;
  process
    variable chip : integer;
  begin
    chip := new_chip(
      vk_i2c_chip_split'path_name, "i2c_split", PART, PANEL, WAIVE, OSCILLATOR, SEGS, DRIVE,
      POWERED, RAM_SEED, ADDRESS, SUBADDRESS, VDD, HOST_V, BUS_PF, SERIES_OHMS, VLCD_V, VLCD_OHMS,
      T_AA_NS, PULLUP_OHMS, OSCIN_HZ);
    follow(chip, lines, supply, answer);
  end process;
  sda_o <= not bit_of(answer, DRIVES_BIT);
  scl_seen <= not bit_of(answer, SCL_LOW_BIT);
  sda_seen <= not bit_of(answer, SDA_LOW_BIT);
end architecture;

library ieee;
use ieee.std_logic_1164.all;
use work.vk_glue.all;

-- The same for a host whose pins change only on the rising edge of clk_i.
entity vk_i2c_chip_clocked is
  generic (
    PART : string;
    VDD : real := 3.3;
    PANEL, WAIVE, SEGS, DRIVE : string := "";
    OSCILLATOR : string := "typical";
    POWERED, RAM_SEED : integer := 0;
    ADDRESS, SUBADDRESS : integer := -1;
    HOST_V, BUS_PF, SERIES_OHMS, VLCD_V, VLCD_OHMS : real := 0.0;
    PULLUP_OHMS, OSCIN_HZ : real := 0.0;
    T_AA_NS : real := -1.0;
    CLK_HZ : natural := 0);
  port (
    clk_i, scl_i, sda_i : in std_logic;
    sda_o : out std_logic := '1';
    supply : in std_logic := '1';
    scl_seen, sda_seen : out std_logic);
end entity;

architecture model of vk_i2c_chip_clocked is
  signal answer : integer := 0;
begin
  process
    variable chip : integer;
  begin
    chip := new_chip(
      vk_i2c_chip_clocked'path_name, "i2c_clocked", PART, PANEL, WAIVE, OSCILLATOR, SEGS, DRIVE,
      POWERED, RAM_SEED, ADDRESS, SUBADDRESS, VDD, HOST_V, BUS_PF, SERIES_OHMS, VLCD_V, VLCD_OHMS,
      T_AA_NS, PULLUP_OHMS, OSCIN_HZ, CLK_HZ);
    follow_clock(chip, clk_i, scl_i, sda_i, supply, answer);
  end process;
  sda_o <= not bit_of(answer, DRIVES_BIT);
  scl_seen <= not bit_of(answer, SCL_LOW_BIT);
  sda_seen <= not bit_of(answer, SDA_LOW_BIT);
end architecture;

library ieee;
use ieee.std_logic_1164.all;
use work.vk_glue.all;

-- Any part on /CS, /WR and DATA.
entity vk_3wire_chip is
  generic (
    PART : string;
    VDD : real := 3.3;
    PANEL, WAIVE, SEGS, DRIVE : string := "";
    OSCILLATOR : string := "typical";
    POWERED, RAM_SEED : integer := 0;
    ADDRESS, SUBADDRESS : integer := -1;
    HOST_V, BUS_PF, SERIES_OHMS, VLCD_V, VLCD_OHMS : real := 0.0);
  port (
    cs_n, wr_n, data : in std_logic;
    supply : in std_logic := '1');
end entity;

architecture model of vk_3wire_chip is
  signal lines : std_logic_vector(1 to 3);
  signal answer : integer := 0;
begin
  lines <= cs_n & wr_n & data;
  process
    variable chip : integer;
  begin
    chip := new_chip(
      vk_3wire_chip'path_name, "3wire", PART, PANEL, WAIVE, OSCILLATOR, SEGS, DRIVE,
      POWERED, RAM_SEED, ADDRESS, SUBADDRESS, VDD, HOST_V, BUS_PF, SERIES_OHMS, VLCD_V, VLCD_OHMS);
    follow(chip, lines, supply, answer);
  end process;
end architecture;

library ieee;
use ieee.std_logic_1164.all;
use work.vk_glue.all;

-- A part that can also be read, through /RD.
entity vk_4wire_chip is
  generic (
    PART : string;
    VDD : real := 3.3;
    PANEL, WAIVE, SEGS, DRIVE : string := "";
    OSCILLATOR : string := "typical";
    POWERED, RAM_SEED : integer := 0;
    ADDRESS, SUBADDRESS : integer := -1;
    HOST_V, BUS_PF, SERIES_OHMS, VLCD_V, VLCD_OHMS : real := 0.0;
    T_AA_NS : real := -1.0);
  port (
    cs_n, wr_n, rd_n : in std_logic;
    data : inout std_logic := 'H';
    supply : in std_logic := '1');
end entity;

architecture model of vk_4wire_chip is
  signal lines : std_logic_vector(1 to 4);
  signal answer : integer := 0;
begin
  lines <= cs_n & wr_n & data & rd_n;
  process
    variable chip : integer;
  begin
    chip := new_chip(
      vk_4wire_chip'path_name, "4wire", PART, PANEL, WAIVE, OSCILLATOR, SEGS, DRIVE,
      POWERED, RAM_SEED, ADDRESS, SUBADDRESS, VDD, HOST_V, BUS_PF, SERIES_OHMS, VLCD_V, VLCD_OHMS,
      T_AA_NS);
    follow(chip, lines, supply, answer);
  end process;
  data <= not bit_of(answer, DATA_LOW_BIT) when bit_of(answer, DRIVES_BIT) = '1' else 'H';
end architecture;
