#!/usr/bin/env bash
# prove.sh BUILD: `vksim prove` on the I2C master at 50 MHz, beside ABC's pdr alone on the same rules.
# pdr gets two minutes a rule, and only has to show the limit: vksim also finds the shortest interval.
set -euo pipefail
export LC_ALL=C
here=$(cd "$(dirname "$0")" && pwd)
project=$PWD
vksim=$(cd "$1" && pwd)/vksim
. "$here/measure.sh"
mkdir -p "$1/bench/prove"
cd "$1/bench/prove"
cp "$project"/docs/examples/monitors/i2c_formal.sv "$project"/rtl/vk_i2c_{master,monitor}.sv .

for _ in $(seq "$ROUNDS"); do
    measure vksim "$vksim" prove --part vkl128 --clock 50MHz --strict --jobs 2
done

alone=0 proved=0
for bit in {0..9}; do
    yosys -q -p "read_verilog -sv i2c_formal.sv vk_i2c_master.sv vk_i2c_monitor.sv
        chparam -set CLK_HZ 50000000 -set CHECKS $((1 << bit)) i2c_formal; prep -flatten -top i2c_formal
        techmap; opt -fast; setundef -anyseq; dffunmap; aigmap; opt_clean; write_aiger -zinit rule.aig"
    measure "pdr$bit" yosys-abc -q 'read_aiger rule.aig; scleanup; pdr -T 120'
    ! grep -q 'Property proved' output.txt || proved=$((proved + 1))
    alone=$(awk "BEGIN { print $alone + ${seconds[pdr$bit]} }")
done

cat > huge.v <<'VERILOG'
module huge (input clk, write, input [23:0] address, input [1:0] value, output reg scl_oe, sda_oe);
  reg [1:0] memory[0:16777215];
  always @(posedge clk) if (write) memory[address] <= value; else {scl_oe, sda_oe} <= memory[address];
endmodule
VERILOG
measure refusal sh -c '"$0" prove --part vkl128 --clock 50MHz --master huge.v 2>&1 | grep "too large"' "$vksim"

heading
row "vksim prove, I2C master at 50 MHz / pdr, which proved $proved of 10" "${seconds[vksim]}" "$alone" s '<=' 0.5
row "memory of its largest process, times five processes / limit" "$(awk "BEGIN { print 5 * ${megabytes[vksim]} }")" \
    2048 MB '<=' 1
row "refusing a design of 32 Mbit / that proof" "${seconds[refusal]}" "${seconds[vksim]}" s '<=' 0.25
