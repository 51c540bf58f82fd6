#!/usr/bin/env bash
# Runs the tests of dpi/, sim/capture and rtl/ in an instrumented copy of the project: coverage.sh FOLDER.
# Fails if they reach less than 95 % of the lines of any of the three.
set -euo pipefail
rm -rf "$1/tree" "$1/rtl"
mkdir -p "$1/tree" "$1/rtl"
out=$(realpath "$1")
git ls-files -z --cached --others --exclude-standard | tar -c --null -T - | tar -x -C "$out/tree"
cd "$out/tree"
git init -q && git add -A && git -c user.name=coverage -c user.email=coverage@localhost commit -qm copy

# The libraries carry gcov's runtime, so that test benches and examples link as they always do.
cc -r -nostdlib -u __gcov_init -u __gcov_exit -u __gcov_dump -u __gcov_merge_add -lgcov -o gcov.o
# A child that reads an FST file ends with _exit, which would lose its counts.
printf '#include <unistd.h>\nvoid __gcov_dump(void);\n#define _exit(code) (__gcov_dump(), _exit(code))\n' > gcov.h
cat > mk/zz-gcov.mk <<'MAKE'
$(BUILD)/obj/libvksim.o $(LIB_BENCH) $(LIB_ICARUS) $(LIB_GHDL): gcov.o
$(BUILD)/obj/dpi/base/process.o: CPPFLAGS += -include gcov.h
areas: test-core test-report test-html test-waves test-session test-suite test-host test-sv test-rtl \
	test-volts test-capture
MAKE
echo "  COVER the tests, with their output in $out/tests.log"
flags='-O0 -g --coverage -fprofile-update=atomic' status=0
VK_RTL_COVERAGE=$out/rtl env -u MAKEFLAGS -u MAKELEVEL make -k areas CFLAGS="$flags" SANITIZE="$flags" \
    > "$out/tests.log" 2>&1 || { echo "coverage: some tests failed" >&2 && status=1; }

for folder in dpi sim/capture; do
    missed=$out/${folder#*/}.txt
    gcovr --filter $folder/ --exclude '.*\.svh?$' --txt "$missed" --fail-under-line 95 build || status=1
    awk -v folder=$folder '/^TOTAL/ { printf "%s/: %d of %d lines, %.1f %%\n", folder, $3, $2, 100 * $3 / $2 }' "$missed"
done

# A point is a block of lines. It counts as reached if any instance, with any parameters, reached it.
# The functions that only work out localparams run during elaboration, where nothing counts.
constant=$(grep -nE 'function .* (larger|cycles|cycles_seen_high|pins|vk2c24b_command|entry)\(' rtl/*.sv |
    cut -d : -f 1,2 | xargs)
find "$out/rtl" -name coverage.dat -exec cat {} + | awk -v constant=" $constant " -v missed="$out/rtl.txt" '
    function field(key) {
        return match($0, "\001" key "\002[^\001\047]*") ? substr($0, RSTART + 3, RLENGTH - 3) : ""
    }
    field("f") ~ /^rtl\// && !index(constant, " " field("f") ":" field("l") " ") {
        hits[field("f") ":" field("l") ":" field("n") " " field("o")] += $NF
    }
    END {
        printf "" > missed
        for (point in hits) {
            total++
            if (hits[point]) reached++
            else print point > missed
        }
        printf "rtl/: %d of %d blocks, %.1f %%\n", reached, total, total ? 100 * reached / total : 0
        exit !total || reached < 0.95 * total
    }' || status=1
echo "What was missed is in $out/dpi.txt, capture.txt and rtl.txt."
exit $status
