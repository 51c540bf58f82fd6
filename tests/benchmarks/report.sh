#!/usr/bin/env bash
# report.sh BUILD BASE: `make report` in a clean clone of HEAD beside one of the commit BASE, cold and
# then warm. Both play BASE's vectors, and then HEAD plays its own.
set -euo pipefail
export LC_ALL=C
here=$(cd "$(dirname "$0")" && pwd)
project=$PWD
. "$here/measure.sh"
mkdir -p "$1/bench/report"
cd "$1/bench/report"
unset MAKEFLAGS MAKELEVEL VKSIM_CACHE

for name in base head; do
    rm -rf $name
    git clone -q "$project" $name
done
git -C base checkout -q "$2"

measure base_cold make -C base report
measure head_cold make -C head report VECTORS=../base/vectors
for _ in $(seq "$ROUNDS"); do
    measure base_warm make -C base report
    measure head_warm make -C head report VECTORS=../base/vectors
done
measure added make -C head report
measure own_warm make -C head report
own_cold=$(awk "BEGIN { print ${seconds[head_cold]} + ${seconds[added]} - ${seconds[head_warm]} }")

heading
row "make report, cold: HEAD / $2" "${seconds[head_cold]}" "${seconds[base_cold]}" s '<=' 2
row "make report, warm: HEAD / $2" "${seconds[head_warm]}" "${seconds[base_warm]}" s '<=' 2
row "cold, with all of HEAD's vectors" "$own_cold" "${seconds[base_cold]}" s
row "warm, likewise" "${seconds[own_warm]}" "${seconds[base_warm]}" s
