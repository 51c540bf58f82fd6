#!/usr/bin/env bash
# One formal job on one master: prove.sh FOLDER JOB, where JOB is BUS-KIND-CLK_HZ[-COUNT].
#   BUS    i2c or wire3
#   KIND   defaults, custom   prove the rules by induction, with that set of times
#          cover              reach every cover statement
#          short              take one cycle off COUNT, and find a run from reset that breaks a t_* rule
set -euo pipefail
job=$2 work=$1/$2
IFS=- read -r bus kind clk_hz count <<< "$job"
master=rtl/vk_${bus/wire3/3wire}_master.sv
mkdir -p "$work"

for need in yosys:yosys yosys-smtbmc:yosys z3:z3; do
    command -v "${need%:*}" > /dev/null && continue
    echo "formal: the proofs need ${need%:*} (Debian package ${need#*:}); 'make setup formal' installs it." >&2
    exit 2
done

fail() {
    tail -n 15 "$work/log" >&2
    echo "formal: $job: $1; see $work" >&2
    exit 1
}

# model SOURCE DEFAULTS INVARIANTS WHAT-TO-LEAVE-OUT
model() {
    yosys -q -e 'has no driver' -p "
        read_verilog -sv $1 ${master/master/monitor}
        read_verilog -formal -sv tests/formal/${bus}_rules.sv tests/formal/${bus}_proof.sv
        chparam -set CLK_HZ $clk_hz -set DEFAULTS $2 -set INVARIANTS $3 ${bus}_proof
        hierarchy -top ${bus}_proof; proc; flatten; check -assert; async2sync
        chformal -remove $4
        opt -fast -keepdc; wreduce; opt_clean; dffunmap
        write_smt2 $work/model.smt2" > "$work/log" 2>&1 || fail "Yosys failed"
}

# Without a status, the solver has crashed or was killed, which says nothing about the design.
smtbmc() {
    yosys-smtbmc -s z3 --unroll --logic QF_BV --noprogress --dump-vcd "$work/trace.vcd" "$@" \
        "$work/model.smt2" > "$work/log" 2>&1 && return
    grep -q 'Status: ' "$work/log" && ! grep -q 'Unexpected .* solver' "$work/log" ||
        fail "the solver z3 gave no answer"
    return 1
}

case $kind in
defaults | custom)
    model "$master" "$([ "$kind" = defaults ] && echo 1 || echo 0)" 1 -cover
    smtbmc --presat -t 5 || fail "a rule fails within 5 cycles of the reset"
    smtbmc -i -t 5 || fail "induction failed"
    echo "  PROVE $bus, $kind times, $clk_hz Hz"
    ;;
cover)
    model "$master" 1 0 -assert
    smtbmc -c -t 70 || fail "a cover statement was not reached"
    echo "  COVER $bus: $(grep -c 'Reached cover' "$work/log") statements reached"
    ;;
short)
    sed -E "s/(localparam integer $count =)/\1 -1 +/" "$master" > "$work/short.sv"
    model "$work/short.sv" 1 0 '-assert -cover c:* c:rules.t_* %d'
    smtbmc -t 50 && fail "no rule noticed that $count is one cycle short"
    rule=$(grep -oE 'Assert failed.*\bt_[A-Za-z0-9_]+' "$work/log" | grep -oE 't_[A-Za-z0-9_]+$' | head -n 1) ||
        fail "something other than a timing rule failed"
    echo "  SHORT $bus: $count less one breaks $rule"
    ;;
*) fail "no such kind of job" ;;
esac
