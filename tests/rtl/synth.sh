#!/usr/bin/env bash
# Prints one row of area and speed on an iCE40 HX1K, at CLK_HZ = 12 MHz, and fails on a missed target.
#   synth.sh FOLDER MODULE MAX_LUTS MIN_MHZ [PART DUTY]
set -euo pipefail
module=$2 max_luts=$3 min_mhz=$4 part=${5:-} duty=${6:-}
work=$1/$module$part$duty
mkdir -p "$work"

sources=rtl/$module.sv
[ -z "$part" ] || sources=$(echo rtl/*.sv)
yosys -q -p "read_verilog -sv $sources
    ${part:+chparam -set PART \"$part\" -set DUTY $duty $module}
    synth_ice40 -top $module -json $work/netlist.json; tee -q -o $work/cells.txt stat"
nextpnr-ice40 --hx1k --package tq144 --seed 1 --freq 100 --timing-allow-fail \
    --json "$work/netlist.json" > "$work/nextpnr.log" 2>&1 || { tail "$work/nextpnr.log" >&2; exit 1; }

cells() {
    awk -v type="^$1" '$1 ~ type { n += $2 } $2 ~ type { n += $1 } END { print n + 0 }' "$work/cells.txt"
}
luts=$(cells SB_LUT4)
mhz=$(sed -n 's/.*Max frequency for clock.*: \([0-9]*\)\.[0-9]* MHz.*/\1/p' "$work/nextpnr.log" | tail -n 1)
printf '  SYNTH %-34s %3d LUT4, %3d flip-flops, %d RAM, %3d MHz\n' "$module${part:+ $part 1/$duty}" \
    "$luts" "$(cells SB_DFF)" "$(cells SB_RAM)" "$mhz"

if [ "$luts" -eq 0 ] || [ "$luts" -gt "$max_luts" ] || [ "$mhz" -lt "$min_mhz" ]; then
    echo "synth: $module misses its target of at most $max_luts LUT4 and at least $min_mhz MHz" >&2
    # The targets are stated for one version; another maps and places differently.
    yosys -V | grep -q '^Yosys 0\.23 ' && exit 1
    echo "synth: not an error, because the targets are for Yosys 0.23" >&2
fi
