#!/usr/bin/env bash
# capture.sh BUILD [BUSY.sr]: the benchmarks of vksim check. It makes 1.3 GB of captures, and
# removes them. BUSY.sr is a real capture with channels SCL and SDA, for one more row.
set -euo pipefail
export LC_ALL=C
here=$(cd "$(dirname "$0")" && pwd)
build=$(cd "$1" && pwd)
real=${2:+$(realpath "$2")}
. "$here/measure.sh"
mkdir -p "$build/bench/captures"
cd "$build/bench/captures"
trap 'rm -rf "$build/bench/captures"' EXIT

make_capture() {
    ../capture_make "$@"
}

check() {
    measure "$1" "$build/vksim" check "$1" --part i2c-fast --out out
}

# in_turns FILE RIVAL...: the rival is slow and steady, so it runs once for every five rounds.
in_turns() {
    local file=$1 round
    shift
    for round in $(seq "$ROUNDS"); do
        [ $((round % 5)) -ne 1 ] || measure "rival-$file" "$@"
        check "$file"
    done
}

against_sigrok() {
    in_turns "$2" sigrok-cli -i "$2" -P i2c:scl=SCL:sda=SDA
    row "$1: sigrok-cli's decoder / vksim check" "${seconds[rival-$2]}" "${seconds[$2]}" s '>=' 100
}

against_unzip() {
    for _ in $(seq "$ROUNDS"); do
        measure "unzip-$2" unzip -tq "$2"
        check "$2"
    done
    row "$1: vksim check / unzip -t" "${seconds[$2]}" "${seconds[unzip-$2]}" s '<=' "$3"
}

growth() {
    for _ in $(seq "$ROUNDS"); do
        check "$2"
        check "$3"
    done
    growth_rows "$1" "$2" "$3"
}

heading
make_capture busy 3000 busy.sr
against_sigrok "busy .sr, generated" busy.sr
if [ -n "$real" ]; then
    against_sigrok "$(basename "$real")" "$real"
    against_unzip "$(basename "$real")" "$real" 1.2
fi

make_capture idle 100 idle.sr
against_unzip "mostly idle .sr, 200 MB unpacked" idle.sr 1.5

make_capture volts 10000000 scope10.csv
in_turns scope10.csv mawk -F, '{ a += $2; b += $3 } END { print a, b }' scope10.csv
row "10 million samples of two channels in volts: vksim check / mawk" \
    "${seconds[scope10.csv]}" "${seconds[rival-scope10.csv]}" s '<=' 1
make_capture volts 1000000 scope.csv
growth volts scope.csv scope10.csv
rm scope10.csv

make_capture vcd 1000 large.vcd
in_turns large.vcd vcd2fst large.vcd large.fst
row "1 GB VCD of 2002 signals: vcd2fst / vksim check" \
    "${seconds[rival-large.vcd]}" "${seconds[large.vcd]}" s '>=' 3

make_capture busy 30000 busy10.sr
growth .sr busy.sr busy10.sr
make_capture vcd 100 usual.vcd
growth VCD usual.vcd large.vcd
vcd2fst usual.vcd usual.fst >output.txt
growth FST usual.fst large.fst
make_capture csv 500 usual.csv
make_capture csv 5000 large.csv
growth CSV usual.csv large.csv
