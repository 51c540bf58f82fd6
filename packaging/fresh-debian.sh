#!/bin/sh
# fresh-debian.sh SUITE ROOT [COMMAND]
# Makes a minimal Debian root with debootstrap, unless ROOT is one already, clones this
# repository's HEAD into it, and runs the README's two commands there, or else COMMAND.
set -eu

suite=$1
root=$2
command=${3:-make setup report && make setup test}
project=$(cd "$(dirname "$0")/.." && pwd)

refuse() {
    echo "$1" >&2
    exit 2
}

[ "$(id -u)" = 0 ] || refuse "A fresh Debian root takes root's rights: run this with sudo."
command -v debootstrap >/dev/null || refuse "This needs debootstrap (Debian package debootstrap)."

if [ ! -e "$root/.vksim-root" ]; then
    [ -z "$(ls -A "$root" 2>/dev/null)" ] ||
        refuse "$root is not empty and is not a finished root: remove it, or name another folder."
    # shellcheck disable=SC2016 # the field is apt's, not the shell's
    mirror=${MIRROR:-$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | head -n 1)}
    [ -n "$mirror" ] || refuse "apt knows no Debian mirror: run apt-get update, or set MIRROR."
    mkdir -p "$root"
    debootstrap --variant=minbase --include=make "$suite" "$root" "$mirror"
    touch "$root/.vksim-root"
fi

rm -rf "$root/vksim"
git clone -q "file://$project" "$root/vksim"

# The mounts belong to a namespace of their own, so they are gone however the run ends.
# shellcheck disable=SC2016 # the inner shell expands these
unshare --mount sh -euc '
    mount -t proc proc "$1/proc"
    mount --rbind /dev "$1/dev"
    exec chroot "$1" env -i HOME=/root LANG=C.UTF-8 PATH=/usr/sbin:/usr/bin:/sbin:/bin \
        sh -c "cd /vksim && $2"' sh "$root" "$command"
echo "Debian $suite passed: $command"
