#!/usr/bin/env bash
# simulation.sh BUILD: the benchmarks of the modules, vksim run and the C interface. Rivals take
# turns, one at a time, and each counts with its best round.
set -euo pipefail
export LC_ALL=C
here=$(cd "$(dirname "$0")" && pwd)
vksim=$(cd "$1" && pwd)/vksim
. "$here/measure.sh"
cd "$1/bench"

FRAMES=1000 # 0.4 s of a full bus

# busy_vector MHZ FRAMES: the traffic of busy_tb.sv.
busy_vector() {
    cat >"busy-$1-$2.vec" <<END
part vkl128
clock $1MHz
panel vkl128-7seg
wait 1ms
write EA BC C8 00 A5*16
repeat $(($2 / 2 - 1))
write 00 3C*16
write 00 A5*16
end
write 00 3C*16
END
    echo "busy-$1-$2.vec"
}

# run_vector NAME FILE: the first run fills the cache, and does not count.
run_vector() {
    [ -n "${seconds[$1]:-}" ] || measure cold "$vksim" run "$2" --out out
    measure "$1" "$vksim" run "$2" --out out
}

heading
for mhz in 50 12; do
    frames=$((FRAMES * (mhz == 50 ? 1 : 4)))
    for _ in $(seq "$ROUNDS"); do
        measure "empty$mhz" "./empty-$mhz" +frames=$frames
        measure "chip$mhz" "./chip-$mhz" +frames=$frames
        measure "hollow$mhz" "./hollow-$mhz" +frames=$frames
        measure "clocked$mhz" "./clocked-$mhz" +frames=$frames
        run_vector "run$mhz" "$(busy_vector $mhz $frames)"
    done
    row "busy I2C bus, $mhz MHz host: the clocked module / an empty one" \
        "${seconds[clocked$mhz]}" "${seconds[hollow$mhz]}" s '<=' 1.15
    row "the same traffic: the module without a clock / an empty one" \
        "${seconds[chip$mhz]}" "${seconds[empty$mhz]}" s
    row "the same traffic: vksim run / that bare testbench" \
        "${seconds[run$mhz]}" "${seconds[empty$mhz]}" s '<=' 1
done

for _ in $(seq "$ROUNDS"); do
    run_vector blink "$here/blink.vec"
done
row "a minute of a blinking VK2C24B: real time / vksim run" 60 "${seconds[blink]}" s '>=' 30

for _ in $(seq "$ROUNDS"); do
    for times in 1 10; do
        frames=$((FRAMES * times))
        measure "modules$times" ./chip-12 +frames=$frames
        measure "driver$times" ./busy_driver $((frames * 10))
        run_vector "vector$times" "$(busy_vector 12 $((frames * 2)))"
    done
done
growth_rows modules modules1 modules10
growth_rows "C interface" driver1 driver10
growth_rows "vksim run" vector1 vector10
