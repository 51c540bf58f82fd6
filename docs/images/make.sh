#!/bin/sh
# Makes the manual's pictures from real runs: make.sh VKSIM SCRATCH IMAGES
set -eu
vksim=$1
images=$3
mkdir -p "$2"
scratch=$(cd "$2" && pwd)

# The vector is meant to fail, which is exit code 1.
"$vksim" run "$images/short-scl-low.vec" --waves --out "$scratch" >/dev/null || [ $? = 1 ]

chromium --headless --no-sandbox --disable-gpu --disable-background-networking --hide-scrollbars \
	--host-resolver-rules='MAP * ~NOTFOUND' --user-data-dir="$scratch/profile" \
	--window-size=1120,1100 --screenshot="$scratch/report.png" \
	"$scratch/short-scl-low/index.html" 2>"$scratch/chromium.log"

cat >"$scratch/shoot.tcl" <<'TCL'
for {set i 0} {$i < 100} {incr i} {gtkwave::nop; after 20}
exec import -window root window.png
gtkwave::/File/Quit
TCL
shoot() {
	(cd "$scratch" && xvfb-run -a -s '-screen 0 1400x900x24 -nolisten tcp' \
		gtkwave -S shoot.tcl "$1/waves.gtkw" >gtkwave.log 2>&1 && mv window.png "$2")
}
shoot short-scl-low gtkwave.png

master=$images/../examples/tutorial/my_master.v
"$vksim" qualify --part vkl128 --master "$master" --clock 12MHz --seeds 1 --out "$scratch/tutorial" >/dev/null || [ $? = 1 ]
"$vksim" run "$scratch/tutorial/failures/t_SU_DAT.vec" --master "$master" --waves --out "$scratch/replay" >/dev/null || [ $? = 1 ]
shoot replay/t_SU_DAT tutorial.png

# GTKWave's title bar is cut off, since it names the folder.
shrink() {
	convert "$scratch/$1" -crop "$2" +repage -strip +dither -colors 64 "PNG8:$images/$1"
}
shrink report.png 1120x900+0+0
shrink gtkwave.png 1105x560+280+98
shrink tutorial.png 1105x400+280+98
