#!/usr/bin/env bash
# Mutates one master with Yosys: rtl.sh FOLDER BUS COUNT SEED, where BUS is i2c or wire3.
# Prints a line a mutant: changes|same, caught|missed, and the mutation.
set -euo pipefail
work=$1/$2 bus=$2 count=$3 seed=$4
module=vk_${bus/wire3/3wire}_master
mkdir -p "$work"

# A fault on a flip-flop's clock pin is beyond the equivalence check, so those are left out.
yosys -q -p "read_verilog -sv rtl/$module.sv; prep -top $module; write_rtlil $work/original.il
    mutate -list $((count * 2)) -seed $seed -o $work/all.txt"
grep -v -e '-port CLK' "$work/all.txt" | awk -v count="$count" 'NR <= count' > "$work/list.txt"

judge() {
    local mutation=$1 behaviour tests
    yosys -q -p "read_rtlil $work/original.il; $mutation; opt_clean; write_verilog -noattr $work/mutant.v
        rename $module mutant; read_rtlil $work/original.il; rename $module original
        read_verilog -sv tests/mutate/miters.sv; hierarchy -top ${bus}_miter; proc; flatten
        techmap; dffunmap; setundef -zero -init; aigmap; opt_clean; write_aiger -zinit $work/miter.aig"

    # A model checker decides, over all inputs, whether the ports can differ. Undecided counts as yes.
    behaviour=changes
    yosys-abc -c "read $work/miter.aig; strash; scorr; pdr -T 20" > "$work/abc.log" 2>&1 || true
    if grep -q 'Property proved' "$work/abc.log"; then behaviour=same; fi

    iverilog -g2012 -DNETLIST -Itests/rtl -Itests/formal -s "${bus}_traffic_tb" -o "$work/bench" \
        "tests/rtl/${bus}_traffic_tb.sv" "tests/formal/${bus}_rules.sv" "$work/mutant.v"
    tests=caught
    if (ulimit -t 60 && vvp -n "$work/bench" +cycles=60000) > "$work/bench.log" 2>&1; then tests=missed; fi
    echo "$behaviour $tests $mutation"
}

if [ "$(judge 'mutate -mode none')" != 'same missed mutate -mode none' ]; then
    echo "mutate: $module fails without a mutation; see $work" >&2
    exit 1
fi
while read -r mutation; do judge "$mutation"; done < "$work/list.txt"
