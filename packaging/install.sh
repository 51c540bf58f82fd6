#!/bin/sh
# install.sh install|uninstall, from the project's root, with PREFIX, DESTDIR, BUILD and VERSION in
# the environment. A list of the installed files goes with them, and only those are ever removed.
set -eu
umask 022

prefix=${PREFIX%/}
case $PREFIX in
"") echo "PREFIX is empty: name a folder, such as PREFIX=/usr/local." >&2 && exit 2 ;;
"~" | "~/"*) prefix=$HOME${prefix#"~"} ;;
/*) ;;
*) prefix=$PWD/$prefix ;;
esac
root=${DESTDIR:-}$prefix
list=$root/share/vksim/installed-files

# put MODE SOURCE TARGET
put() {
    echo "$3" >>"$list"
    install -D -m "$1" "$2" "$root/$3"
}

# put_all TARGET_FOLDER FIND_ARGUMENT...
put_all() {
    folder=$1
    shift
    find "$@" -type f | sort | while IFS= read -r file; do
        put 644 "$file" "$folder/${file#docs/}"
    done
}

# The loader searches /usr/lib by itself. Anywhere else, a program must be told.
pkg_config_file() {
    rpath=' -Wl,-rpath,${libdir}'
    [ "$prefix" != /usr ] || rpath=
    printf 'prefix=%s\n' "$(printf %s "$prefix" | sed 's/[ "#'\''\\]/\\&/g')"
    sed -e "s|@VERSION@|$VERSION|" -e "s|@RPATH@|$rpath|" packaging/vksim.pc.in
}

remove_listed() {
    while IFS= read -r file; do
        rm -f "$root/$file"
    done <"$list"
    rm -f "$list"
    for folder in "$root/share/vksim" "$root/share/doc/vksim"; do
        [ ! -d "$folder" ] || find "$folder" -type d -empty -delete
    done
}

install_all() {
    [ ! -f "$list" ] || remove_listed
    if ! mkdir -p "$root/share/vksim" || [ ! -w "$root/share/vksim" ]; then
        echo "Cannot write to $root: use sudo, or PREFIX=~/.local." >&2
        exit 2
    fi
    put 755 "$BUILD/vksim" bin/vksim
    put 644 "$BUILD/libvksim.a" lib/libvksim.a
    put 644 "$BUILD/libvksim-bench.a" lib/libvksim-bench.a
    put 644 "$BUILD/vksim.vpi" lib/vksim.vpi
    put 644 "$BUILD/libvksim-ghdl.so" lib/libvksim-ghdl.so
    put 644 "$BUILD/libvksim.so" lib/libvksim.so.1
    echo lib/libvksim.so >>"$list"
    ln -sf libvksim.so.1 "$root/lib/libvksim.so"
    put 644 dpi/include/vksim.h include/vksim.h
    pkg_config_file | put 644 /dev/stdin lib/pkgconfig/vksim.pc
    put 644 docs/vksim.1 share/man/man1/vksim.1
    put_all share/vksim rtl dpi/sv dpi/ghdl sim/bench ! -name '*.[ch]'
    put_all share/vksim vectors panels
    put 644 LICENSE share/doc/vksim/copyright
    put_all share/doc/vksim docs \( -name obj_dir -o -name vksim-out \) -prune -false -o \
        ! -name vksim.1
    # With a copy of its RTL, the example builds wherever it is copied to.
    put_all share/doc/vksim/examples/ice40 rtl
    echo "Installed vksim $VERSION in $root."
}

if [ "$1" = install ]; then
    install_all
elif [ -f "$list" ]; then
    remove_listed
    echo "Removed vksim from $root."
else
    echo "vksim is not installed in $root: give the PREFIX that it was installed with." >&2
    exit 2
fi
