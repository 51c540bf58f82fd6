#!/bin/sh
# deb.sh, from the project's root, with BUILD and VERSION in the environment: packs what
# `make install` installs into BUILD/vksim_VERSION_ARCHITECTURE.deb, for this release of Debian.
set -eu
umask 022

if ! command -v dpkg-shlibdeps >/dev/null; then
    echo "This needs dpkg-shlibdeps (Debian package dpkg-dev); 'make setup deb' installs it." >&2
    exit 2
fi

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
root=$work/debian/vksim
architecture=$(dpkg --print-architecture)
package=$BUILD/vksim_${VERSION}_$architecture.deb

PREFIX=/usr DESTDIR=$root sh packaging/install.sh install >/dev/null
rm "$root/usr/share/vksim/installed-files" # dpkg keeps its own list
strip --strip-unneeded "$root/usr/bin/vksim" "$root/usr/lib/libvksim.so.1" \
    "$root/usr/lib/vksim.vpi" "$root/usr/lib/libvksim-ghdl.so"
strip --strip-debug "$root"/usr/lib/*.a
gzip -9n "$root/usr/share/man/man1/vksim.1"

mkdir "$root/DEBIAN"
touch "$work/debian/control"
libraries=$(cd "$work" && dpkg-shlibdeps -O "$root/usr/bin/vksim" "$root/usr/lib/libvksim.so.1")
sed -e "s|@VERSION@|$VERSION|" -e "s|@ARCHITECTURE@|$architecture|" \
    -e "s|@SIZE@|$(du -sk "$root/usr" | cut -f 1)|" -e "s#@LIBRARIES@#${libraries#*=}#" \
    packaging/control.in >"$root/DEBIAN/control"
echo "activate-noawait ldconfig" >"$root/DEBIAN/triggers"
(cd "$root" && find usr -type f -print0 | sort -z | xargs -0 md5sum >DEBIAN/md5sums)

dpkg-deb --root-owner-group --build "$root" "$package.tmp" >/dev/null
mv "$package.tmp" "$package"
echo "  DEB   $package"
