#!/usr/bin/env bash
# Builds one bench of this folder and runs it: simulate.sh FOLDER BENCH [PARAMETER=VALUE | +setting=N]...
# With the word `yosys` after controller_tb, it runs the controller as Yosys reads it.
# When VK_RTL_COVERAGE names a folder, Verilator takes the place of Icarus and leaves its coverage.dat under that folder.
set -euo pipefail
work=$1 bench=$2
shift 2
mkdir -p "$work"
sources=("tests/rtl/$bench.sv" rtl/*.sv tests/formal/*_rules.sv docs/examples/ice40/counter.sv)
parameters=() settings=() options=() changes=
for argument; do
    case $argument in
    yosys) options=(-DNETLIST) ;;
    +*) settings+=("$argument") ;;
    *) parameters+=("$argument") changes+=" -set ${argument/=/ }" ;;
    esac
done

if [ "${#options[@]}" -gt 0 ]; then
    yosys -q -p "read_verilog -sv $(echo rtl/*.sv); chparam $changes -set CLK_HZ 1000000 vk_lcd_controller
        prep -flatten -top vk_lcd_controller; rename -top vk_lcd_controller; write_verilog $work/netlist.v"
    sources=("tests/rtl/$bench.sv" "$work/netlist.v")
fi

if [ -z "${VK_RTL_COVERAGE:-}" ] || [[ $bench == clocks_tb || $bench == counter_tb || ${#options[@]} -gt 0 ]]; then
    iverilog -g2012 "${options[@]}" -Itests/rtl -Itests/formal -s "$bench" "${parameters[@]/#/-P$bench.}" \
        -o "$work/bench" "${sources[@]}"
    exec vvp -n "$work/bench" "${settings[@]}"
fi

# All builds share a folder, so that Verilator's runtime is compiled once.
name=V$(echo "$bench ${parameters[*]}" | cksum | cut -d ' ' -f 1)
flock "$VK_RTL_COVERAGE" verilator --binary --timing --coverage-line -DCOVERAGE -Wno-fatal -Itests/rtl \
    -Itests/formal --top-module "$bench" "${parameters[@]/#/-G}" --Mdir "$VK_RTL_COVERAGE" --prefix "$name" \
    -MAKEFLAGS "OPT_FAST=-O0 OPT_GLOBAL=-O0 --old-file=$name.mk" "${sources[@]}" > "$work/build.log" 2>&1
cd "$(mktemp -d "$VK_RTL_COVERAGE/run.XXXXXX")"
"$VK_RTL_COVERAGE/$name" "${settings[@]}" | grep -v 'Verilog $finish'
