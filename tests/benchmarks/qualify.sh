#!/usr/bin/env bash
# qualify.sh BUILD: the benchmarks of vksim qualify, on vk_i2c_master as a user's own master.
set -euo pipefail
export LC_ALL=C
here=$(cd "$(dirname "$0")" && pwd)
vksim=$(cd "$1" && pwd)/vksim
. "$here/measure.sh"
cd "$1/bench"

FRAMES=1000
CLOCKS_A_FRAME=20860 # of busy_tb.sv at 50 MHz: 18 bytes at 2.5 µs a bit, a START and a STOP
master=(--master "$here/../../rtl/vk_i2c_master.sv" --out out)
export VKSIM_CACHE=$PWD/cache

heading
rm -rf cache && measure cold_run "$vksim" run "$here/../../vectors/vkl128" "${master[@]}"
rm -rf cache && measure cold "$vksim" qualify --part vkl128 "${master[@]}"
row "from a cold cache: vksim qualify / vksim run vectors/vkl128" "${seconds[cold]}" "${seconds[cold_run]}" s '<=' 3

for _ in $(seq "$ROUNDS"); do
    measure bare ./empty-50 +frames=$FRAMES
    measure warm "$vksim" qualify --part vkl128 "${master[@]}"
done
millions=$(cat out/vkl128/*/report.json | awk -F '[":, ]+' '$2 == "CLK_HZ" { hz = $3 }
    $2 == "end_ns" { sum += hz * $3 / 1e15 } END { print sum }')
row "million clocks a second: vksim qualify / the bare testbench" \
    "$(awk "BEGIN { print $millions / ${seconds[warm]} }")" \
    "$(awk "BEGIN { print $FRAMES * $CLOCKS_A_FRAME / 1e6 / ${seconds[bare]} }")" '' '>=' 1

measure seeds1 "$vksim" qualify --part vkl128 --seeds 2 "${master[@]}"
measure seeds10 "$vksim" qualify --part vkl128 --seeds 20 "${master[@]}"
growth_rows "vksim qualify" seeds1 seeds10
