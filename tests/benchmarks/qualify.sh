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

# Of the report's members called end_ns, it is the traffic's that says how long a vector ran.
millions() {
    cat "$1"/vkl128/*/report.json | awk -F '[":, ]+' '$2 == "CLK_HZ" { hz = $3 } $2 == "traffic" { open = 1 }
        open && $2 == "end_ns" { sum += hz * $3 / 1e15; open = 0 } END { print sum }'
}
speed_row() {
    row "million clocks a second: qualify at $1 / the bare testbench" \
        "$(awk "BEGIN { print $(millions "$2") / ${seconds[$2]} }")" \
        "$(awk "BEGIN { print $FRAMES * $CLOCKS_A_FRAME / 1e6 / ${seconds[bare]} }")" '' "${@:3}"
}
rm -rf same seven
for _ in $(seq "$ROUNDS"); do
    measure bare ./empty-50 +frames=$FRAMES
    measure same "$vksim" qualify --part vkl128 "${master[@]}" --clock 50MHz --out same
    measure seven "$vksim" qualify --part vkl128 "${master[@]}" --out seven
done
speed_row "50 MHz" same '>=' 1
speed_row "7 clocks" seven

measure seeds1 "$vksim" qualify --part vkl128 --seeds 2 "${master[@]}"
measure seeds10 "$vksim" qualify --part vkl128 --seeds 20 "${master[@]}"
growth_rows "vksim qualify" seeds1 seeds10
