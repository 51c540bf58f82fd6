-- read_tb.sv for GHDL.

library ieee, vksim;
use ieee.std_logic_1164.all;

entity read_tb is
  generic (fight : integer := -1);
end entity;

architecture test of read_tb is
  signal cs_n, wr_n, rd_n, data : std_logic := '1';
begin
  lcd : entity vksim.vk_4wire_chip
    generic map (PART => "ht1621", POWERED => 1) port map (cs_n, wr_n, rd_n, data);

  process
    variable back : std_logic_vector(7 downto 0);

    procedure send(bits : std_logic_vector) is
    begin
      wait for 4 us;
      cs_n <= '0';
      for i in bits'range loop
        wait for 4 us;
        wr_n <= '0';
        data <= bits(i);
        wait for 4 us;
        wr_n <= '1';
      end loop;
      wait for 4 us;
    end;
  begin
    send(b"101_000011_1010_0110");
    cs_n <= '1';
    send(b"110_000011");
    data <= 'Z' when fight < 0 else '0' when fight = 0 else '1';
    for i in back'range loop
      wait for 7 us;
      rd_n <= '0';
      wait for 7 us;
      back(i) := data;
      rd_n <= '1';
    end loop;
    wait for 4 us;
    cs_n <= '1';
    wait for 4 us;
    report "read " & to_string(back);
    wait;
  end process;
end architecture;
