#!/usr/bin/env bash
# matrix.sh BUILD JOB, where JOB is DESIGN-BUS-MHZ: proves one of vksim's designs, and then makes each
# of its times one clock too short in turn. DESIGN is master or controller, and BUS i2c or 3wire.
set -euo pipefail
vksim=$1/vksim out=$1/prove-matrix/$2
IFS=- read -r design bus mhz <<< "$2"
mkdir -p "$out"

[ "$bus" = i2c ] && part=vkl128 || part=vk1024b
sources=(--master "rtl/vk_${bus}_master.sv")
[ "$design" = master ] ||
    sources=(--master rtl/vk_lcd_controller.sv "${sources[@]}" -G "PART=\"$part\"")

prove() {
    "$vksim" prove --part "$part" --clock "${mhz}MHz" "${sources[@]}" --out "$out" "$@" > "$out.log" 2>&1
}

fail() {
    cat "$out.log" >&2
    echo "prove-matrix: $design, $bus, $mhz MHz: $1" >&2
    exit 1
}

# The fewest clocks that last so many ns; and a time that the masters round up to so many clocks.
clocks() { echo $((($1 * mhz + 999) / 1000)); }
ns() { echo $(($1 * 1000 / mhz)); }

# short CHECK CLOCKS PARAMETER=CLOCKS...: the check must fail, at that many clocks.
short() {
    local check=$1 wanted=$2 flags=() status=0
    for setting in "${@:3}"; do flags+=(-G "T_${setting%=*}_NS=$(ns "${setting#*=}")"); done
    # The other checks need not be settled for that.
    prove "${flags[@]}" --time "${SHORT_TIME:-10s}" || status=$?
    [ $status = 1 ] || fail "$check a clock short gave exit code $status"
    tr -d ' \n' < "$out/report.json" | grep -o "\"id\":\"$check\",\"status\":\"fail\"[^}]*" |
        awk -v mhz="$mhz" -v wanted="$wanted" -F '"worst":' '
            { clocks = /"unit":"Hz"/ ? mhz * 1e6 / $2 : $2 * mhz / 1000 }
            END { exit int(clocks + 0.5) != wanted }' || fail "$check did not fail at $wanted clocks"
    echo "  SHORT $design, $bus, $mhz MHz: $check fails, with a count of $wanted"
}

prove --strict || fail "it was not proved"
echo "  PROVE $design, $bus, $mhz MHz"

if [ "$bus" = i2c ]; then
    # VKL128 §10.3. The master adds a clock to each time that it counts from seeing SCL high.
    long=$(($(clocks 1300) - 1)) brief=$(($(clocks 600) - 1)) data=$(($(clocks 100) - 1))
    period=$(($(clocks 2500) - 1))
    short f_SCL $period LOW=$((period - $(clocks 850) - 1))
    short t_LOW $long LOW=$long
    short t_HIGH $brief HIGH=$((brief - 1))
    short t_HD_STA $brief HD_STA=$brief
    short t_SU_STO $brief SU_STO=$((brief - 1))
    short t_SU_DAT $data SU_DAT=$data
    if [ "$design" = master ]; then
        short t_BUF $long BUF=$long
        short t_SU_STA $brief SU_STA=$((brief - 1))
        # The BU9796 has a hold time, of 100 ns.
        part=bu9796 short t_HD_DAT $data HD_DAT=$data SU_DAT=$long LOW=$long
    else
        # It makes no repeated START, and looks at the free bus for three more clocks.
        short t_BUF $long BUF=$((long - 3))
    fi
else
    # VK1024B §6.3.
    half=$(($(clocks 3340) - 1)) data=$(($(clocks 120) - 1)) edge=$(($(clocks 100) - 1))
    period=$(((mhz * 1000 + 149) / 150 - 1))
    short F_CLK $period CLK_LOW=$((period - $(clocks 3450)))
    short t_CLK_low $half CLK_LOW=$half
    short t_CLK_high $half CLK_HIGH=$half
    short t_su $data SU=$data
    short t_h $data H=$data CLK_HIGH=$data
    short t_su1 $edge SU1=$edge
    short t_h1 $edge H1=$edge
    # At so short a time, the controller needs a clock more to begin its next frame.
    gap=$(($(clocks 250) - 1))
    short t_CS $gap CS=$([ "$design" = master ] && echo $gap || echo $((gap - 1)))
fi
