#!/usr/bin/env bash
# Mutates one master with Yosys: rtl.sh FOLDER BUS COUNT SEED VKSIM [FILE], where BUS is i2c or wire3.
# FILE holds another master than vksim's, and is named after it. Prints a line a mutant:
# changes|same, caught|missed, by qualify|rules|-, and the mutation.
set -euo pipefail
work=$1/$2 bus=$2 count=$3 seed=$4 vksim=$(realpath "$5")
own=vk_${bus/wire3/3wire}_master
file=${6:-rtl/$own.sv}
module=$(basename "${file%.*}")
part=$([ "$bus" = i2c ] && echo vkl128 || echo vk1024b)
rm -rf "$work" && mkdir -p "$work"
work=$(realpath "$work")

# All mutants are one design, in which the number in mutant.hex picks one: so one bench serves.
# A fault on a flip-flop's clock pin is beyond the equivalence check, so those are left out.
yosys -q -p "read_verilog -sv $file; prep -top $module; memory_map; opt_clean; rename $module mutant
    write_rtlil $work/original.il; mutate -list $((count * 2)) -seed $seed -o $work/all.txt"
grep -v -e '-port CLK' "$work/all.txt" | awk -v count="$count" 'NR <= count' > "$work/list.txt"
awk '{ print $0, "-ctrl choice 16", NR }' "$work/list.txt" > "$work/apply.ys"
yosys -q -p "read_rtlil $work/original.il; script $work/apply.ys; pmuxtree; opt_clean; rename mutant mutants
    write_verilog -noattr $work/mutants.v"
{
    echo "module $own #(parameter CLK_HZ = 0, A = 0, B = 0, C = 0, D = 0, E = 0, F = 0, G = 0, H = 0) ("
    sed -n '/^) (/,/^);/p' "rtl/$own.sv" | tail -n +2
    echo "logic [15:0] chosen[1]; initial \$readmemh(\"$work/mutant.hex\", chosen);"
    echo "mutants all (.choice(chosen[0]), .*); endmodule"
} > "$work/master.sv"

design=(--master "$work/master.sv" --master "$work/mutants.v" --strict)
ruled=(--master tests/rtl/ruled_masters.sv --master "tests/formal/${bus}_rules.sv" --top "ruled_$bus"
    --master "rtl/${own/master/monitor}.sv")
qualify() {
    "$vksim" qualify --part "$part" --clock 12MHz "${design[@]}" "$@" > "$work/log" 2>&1
}

# These are the first vectors of the qualification. Most mutants fail them, and need no shrinking then.
first_seed() {
    "$vksim" run "$work/sound/generated" "${design[@]}" --out "$work/out" "$@" > "$work/log" 2>&1
}

fails() {
    local status=0
    "$@" || status=$?
    [ "$status" != 2 ] || { cat "$work/log" >&2 && exit 2; }
    [ "$status" != 0 ]
}

# A model checker decides, over all inputs, whether the ports can differ. Undecided counts as yes.
is_same() {
    yosys -q -p "read_rtlil $work/original.il; rename mutant original; read_rtlil $work/original.il; $1
        read_verilog -sv tests/mutate/miters.sv; hierarchy -top ${bus}_miter; proc; flatten
        techmap; dffunmap; setundef -zero -init; aigmap; opt_clean; write_aiger -zinit $work/miter.aig"
    yosys-abc -c "read $work/miter.aig; strash; scorr; pdr -T 10" 2>&1 | grep 'Property proved' > /dev/null
}

echo 0 > "$work/mutant.hex"
if fails qualify --top "$own" --seeds 1 --out "$work/sound"; then
    echo "mutate: $module fails without a mutation; see $work/log" >&2
    exit 1
fi
number=0
while read -r mutation; do
    printf '%x\n' $((++number)) > "$work/mutant.hex"
    if fails first_seed --top "$own"; then
        verdict='changes caught qualify'
    elif is_same "$mutation"; then
        verdict='same missed -'
    elif fails qualify --top "$own" --out "$work/out"; then
        verdict='changes caught qualify'
    elif [ "$module" = "$own" ] && fails first_seed "${ruled[@]}"; then
        verdict='changes caught rules'
    else
        verdict='changes missed -'
    fi
    echo "$verdict $mutation"
done < "$work/list.txt"
