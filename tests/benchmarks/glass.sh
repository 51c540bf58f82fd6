#!/usr/bin/env bash
# glass.sh BUILD: the benchmarks of a loaded glass, a VK2C24B's 688 dots at 1/16 duty.
set -euo pipefail
export LC_ALL=C
here=$(cd "$(dirname "$0")" && pwd)
vksim=$(cd "$1" && pwd)/vksim
. "$here/measure.sh"
cd "$1/bench"

# vector NAME LINE...: the dots are switched on, and the lines follow.
vector() {
    local name=$1
    shift
    printf '%s\n' 'part vk2c24b' 'panel duty=16 bias=5 capacitance=50pF track=20k' 'wait 2ms' \
        'write 82 0C' 'write 80 00 A5*120' 'write 84 03' "$@" >"$name.vec"
}

# changing NAME FRAMES: a write takes 3 ms of a frame's 12.5.
changing() {
    vector "$1" "repeat $(($2 / 2))" 'write 80 00 3C*120' 'wait 9.4ms' 'write 80 00 A5*120' 'wait 9.4ms' end
}

vector blinking 'write 88 01' 'wait 60s'
changing changing 480
changing longer 4800
./glass_netlist >glass.cir

measure cold "$vksim" run blinking.vec --out out
measure ngspice ngspice -b glass.cir
for _ in $(seq "$ROUNDS"); do
    measure still ./glass_driver
    for name in blinking changing; do
        measure $name "$vksim" run $name.vec --out out
    done
done
measure longer "$vksim" run longer.vec --out out

heading
row "two frames of loaded dots: ngspice / a whole run through vksim.h" \
    "${seconds[ngspice]}" "${seconds[still]}" s '>=' 100
row "a minute of them blinking: real time / vksim run" 60 "${seconds[blinking]}" s '>=' 100
row "a new picture in every frame: real time / vksim run" 6 "${seconds[changing]}" s '>=' 1
growth_rows "loaded glass" changing longer
