-- refuse_tb.sv for GHDL.

library ieee, vksim;
use ieee.std_logic_1164.all;
use vksim.vk_queries.all;

entity refuse_tb is
end entity;

architecture test of refuse_tb is
  constant bits : std_logic_vector(18 downto 0) := x"7C" & '1' & x"C0" & "10";
  signal scl, host, chip : std_logic := '1';
begin
  lcd : entity vksim.vk_i2c_chip_split
    generic map (PART => "vkl128", POWERED => 1) port map (scl_i => scl, sda_i => host, sda_o => chip);

  process
    variable nacks : std_logic_vector(3 downto 0);
  begin
    wait for 1 ns;
    refuse("lcd", 1);
    for round in 1 to 2 loop
      wait for 2 us;
      host <= '0';
      for i in bits'range loop
        wait for 1 us;
        scl <= '0';
        wait for 500 ns;
        host <= bits(i);
        wait for 1500 ns;
        scl <= '1';
        if i mod 9 = 1 then
          nacks := nacks(2 downto 0) & chip;
        end if;
      end loop;
      wait for 1 us;
      host <= '1';
    end loop;
    wait for 2 us;
    report "nacks " & to_string(nacks);
    wait;
  end process;
end architecture;
