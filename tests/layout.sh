#!/usr/bin/env bash
# layout.sh OBJECTS: holds the source to docs/architecture.md. OBJECTS is the folder of its .o files.
set -euo pipefail
export LC_ALL=C

# From the ground up. A folder includes only its own headers and those of the lines before it.
floors='dpi/base dpi/include
dpi/parts dpi/fst sim/digest sim/pool
dpi/config
dpi/log
dpi/lcd dpi/report
dpi/chip dpi/html dpi/waves
dpi/bus
dpi/model
dpi/session
dpi/host dpi/cosim sim/home sim/vector sim/capture/reading
dpi/icarus dpi/ghdl sim/bench sim/capture/formats sim/capture/csv sim/capture/volts
sim/build sim/capture
sim/suite sim/prove
sim/qualify
sim/cli'

includes() {
    grep -rHo --include='*.[ch]' '^#include "[a-z_/0-9]*/' dpi sim | floors=$floors awk -F '[:"]' '
        BEGIN {
            for (n = split(ENVIRON["floors"], lines, "\n"); n > 0; n--)
                for (i = split(lines[n], names, " "); i > 0; i--)
                    floor[substr(names[i], 5)] = n
        }
        {
            from = substr($1, 5); sub("/[^/]*$", "", from)
            to = $3; sub("/$", "", to)
            if (!(from in floor) || !(to in floor))
                print $1 ": " (from in floor ? to : from) " has no floor in tests/layout.sh"
            else if (from != to && floor[to] >= floor[from])
                print $1 " includes " to "/, which is not below it"
        }'
}

objects() {
    find dpi sim -name '*.c' | sed "s|^|$1/|; s|\.c$|.o|"
}

# tsort names the files of each loop.
calls() {
    objects "$1" | xargs nm -A | awk '
        { file = $1; sub(/:.*/, "", file) }
        $(NF - 1) ~ /^[TDRB]$/ { home[$NF] = file }
        $(NF - 1) == "U" { used[file " " $NF] }
        END {
            for (pair in used)
                if (split(pair, part, " ") && part[2] in home)
                    print part[1], home[part[2]]
        }' | sort -u | { tsort >/dev/null || true; } 2>&1
}

families() {
    grep -rlE --include='*.[ch]' 'VK_FAMILY_|>family\b' dpi sim |
        sed -E '\,^dpi/(parts/|chip/families.h),d; s/$/ tests a family: make that data in the row of its part/'
}

halves() {
    find dpi sim -name '*.c' -exec awk 'FNR == 1 && tolower($0) ~ /(half|part|rest) of [a-z_0-9\/]+\.[ch]/ {
        print FILENAME " is a piece of another file: give it a job and a header, or join the two" }' {} +
}

processes() {
    objects "$1" | grep -v '/dpi/base/process\.o$' | xargs nm -Au | awk '
        $NF ~ /^(_?[fF]ork|vfork|forkpty|clone|daemon|f?exec[lv][a-z]*|posix_spawnp?|popen|system)$/ {
            print $1 " calls " $NF ": only dpi/base/process.c starts a process"
        }'
}

log_fields() {
    grep -rlE --include='*.[ch]' '\blog(->|\.)(result|observer|gauges|sample_ps|recent|slopes|drawing|placed?)\b' dpi sim |
        sed '\,^dpi/log/,d; s/$/ reaches into the log: use the functions of log.h/'
    grep -rl --include='*.[ch]' '\bvk_log_[a-z_]*(' sim | sed 's/$/ writes the log: only the model does/' || true
}

faults=$(includes && log_fields && calls "$1" && families && halves && processes "$1")
[ -z "$faults" ] || { echo "$faults" >&2 && exit 1; }
