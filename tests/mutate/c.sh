#!/usr/bin/env bash
# Mutates C files: c.sh FOLDER NAME COUNT SEED FILE... with the compiler and its flags in $COMPILE.
# FOLDER holds library.a, tests.a and the objects that mk/quality.mk builds.
# Prints a line a mutant: "same untried", or "changes" and caught|missed; and the mutation.
set -euo pipefail
objects=$1 count=$3 seed=$4 work=$1/$2-$4 hosts=500 traces=250
shift 4
read -ra compile <<< "$COMPILE"
libraries=("$objects/library.a" -ljansson -lzip -lz -lm)
mkdir -p "$work"

# link [OBJECT]: the object takes the place of its twin in the library.
link() {
    for program in fingerprint trace_prints; do
        "${compile[0]}" "$objects/tests/mutate/$program.o" "$@" "${libraries[@]}" -o "$work/$program"
    done
    "${compile[0]}" -Wl,--whole-archive "$objects/tests.a" -Wl,--no-whole-archive "$@" \
        "${libraries[@]}" -o "$work/${work##*/}"
}

# A mutant may loop or allocate for ever, so it gets 10 s of processor time and 2 GB.
limited() {
    (ulimit -c 0 -t 10 -d 2000000 && exec "$@")
}

prints() {
    limited "$work/fingerprint" $hosts && limited "$work/trace_prints" $traces
}

link
if ! prints > "$work/original.txt" ||
    ! limited "$work/${work##*/}" > "$work/times.txt"; then
    echo "mutate: a program in $work fails without a mutation" >&2
    exit 1
fi
mapfile -t quickest_first < <(sort -n "$work/times.txt" | cut -d ' ' -f 2)

awk -f tests/mutate/mutants.awk "$@" > "$work/all.txt"
shuf --random-source=<(seq "$seed" 99999999 | gzip -1 | tail -c +1000) "$work/all.txt" > "$work/list.txt"
while IFS=$'\t' read -r file line text && ((count > 0)); do
    text=$text awk -v line="$line" '{ print NR == line ? ENVIRON["text"] : $0 }' "$file" > "$work/mutant.c"
    "${compile[@]}" -w -c "$work/mutant.c" -o "$work/mutant.o" 2> /dev/null || continue
    link "$work/mutant.o"
    outcome='changes caught'
    if prints | cmp -s - "$work/original.txt"; then
        outcome='same untried'
    elif limited "$work/${work##*/}" "${quickest_first[@]}" > /dev/null; then
        outcome='changes missed'
    fi
    echo "$outcome $file:$line:$text"
    count=$((count - 1))
done < "$work/list.txt" 2> "$work/errors.log"
