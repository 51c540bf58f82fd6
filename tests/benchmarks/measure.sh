# What the benchmarks share: measuring commands, and the table's rows. For bash to source.

ROUNDS=${ROUNDS:-5}
declare -A seconds megabytes

# measure NAME COMMAND...: keeps the least processor time so far under NAME, children included,
# and the most memory. A command that fails ends the benchmark.
measure() {
    local name=$1 TIMEFORMAT='%3U %3S'
    shift
    if ! { time /usr/bin/time -f %M -o memory.txt "$@" >output.txt 2>&1; } 2>time.txt; then
        cat output.txt >&2
        echo "This failed: $*" >&2
        exit 1
    fi
    seconds[$name]=$(awk -v best="${seconds[$name]:-1e9}" \
        '{ print ($1 + $2 < best ? $1 + $2 : best) }' time.txt)
    megabytes[$name]=$(awk -v most="${megabytes[$name]:-0}" \
        '{ print ($1 / 1024 > most ? $1 / 1024 : most) }' memory.txt)
}

heading() {
    printf '%-66s %17s %8s %8s\n' work measured ratio target
}

# row TITLE A B UNIT [<=|>= TARGET]: a line for the ratio A / B.
row() {
    awk -v title="$1" -v a="$2" -v b="$3" -v unit="$4" -v way="${5:-}" -v target="${6:-}" 'BEGIN {
        ratio = a / (b > 0 ? b : 0.001)
        met = way == "<=" ? ratio <= target : ratio >= target
        printf "%-66s %17s %8.2f %8s  %s\n", title, sprintf("%.3g / %.3g %s", a, b, unit), ratio,
            way " " target, way == "" ? "" : met ? "met" : "MISSED"
    }'
}

# growth_rows WAY USUAL TENFOLD: the names are those given to measure.
growth_rows() {
    row "$1: time for ten times the input / usual" "${seconds[$3]}" "${seconds[$2]}" s '<=' 11
    row "$1: memory for ten times the input / usual" "${megabytes[$3]}" "${megabytes[$2]}" MB \
        '<=' 1.1
    row "$1: memory for ten times the input / limit" "${megabytes[$3]}" 32 MB '<=' 1
}
