#!/usr/bin/env bash
# Mutates C files: c.sh FOLDER COUNT SEED FILE... with the compiler and its flags in $COMPILE.
# FOLDER holds library.a, tests.a and the objects that mk/quality.mk builds.
# Prints a line a mutant: changes|same, caught|missed, and the mutation.
set -euo pipefail
objects=$1 count=$2 seed=$3
shift 3
work=$objects/run-$seed hosts=500
read -ra compile <<< "$COMPILE"
libraries=("$objects/library.a" -ljansson -lz -lm)
mkdir -p "$work"

# link [OBJECT]: the object takes the place of its twin in the library.
link() {
    "${compile[0]}" "$objects/tests/mutate/fingerprint.o" "$@" "${libraries[@]}" -o "$work/fingerprint"
    "${compile[0]}" -Wl,--whole-archive "$objects/tests.a" -Wl,--no-whole-archive "$@" \
        "${libraries[@]}" -o "$work/tests-$seed"
}

# A mutant may loop or allocate for ever, so it gets 10 s of processor time and 2 GB.
limited() {
    (ulimit -c 0 -t 10 -d 2000000 && exec "$@")
}

link
if ! limited "$work/fingerprint" $hosts > "$work/original.txt" ||
    ! limited "$work/tests-$seed" > "$work/times.txt"; then
    echo "mutate: $work/tests-$seed or $work/fingerprint fails without a mutation" >&2
    exit 1
fi
mapfile -t quickest_first < <(sort -n "$work/times.txt" | cut -d ' ' -f 2)

awk -f tests/mutate/mutants.awk "$@" > "$work/all.txt"
shuf --random-source=<(seq "$seed" 99999999 | gzip -1 | tail -c +1000) "$work/all.txt" > "$work/list.txt"
while IFS=$'\t' read -r file line text && ((count > 0)); do
    text=$text awk -v line="$line" '{ print NR == line ? ENVIRON["text"] : $0 }' "$file" > "$work/mutant.c"
    "${compile[@]}" -O0 -w -c "$work/mutant.c" -o "$work/mutant.o" 2> /dev/null || continue
    link "$work/mutant.o"
    behaviour=changes tests=caught
    if limited "$work/fingerprint" $hosts | cmp -s - "$work/original.txt"; then behaviour=same; fi
    if limited "$work/tests-$seed" "${quickest_first[@]}" > /dev/null; then tests=missed; fi
    echo "$behaviour $tests $file:$line:$text"
    count=$((count - 1))
done < "$work/list.txt" 2> "$work/errors.log"
