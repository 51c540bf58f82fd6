#!/bin/sh
# setup.sh install PACKAGE...  installs those Debian packages that are missing.
# setup.sh check CC            names each missing build tool or library with its package.
set -eu

install() {
    if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
        echo "This is not a Debian system. Install your system's packages for:"
        echo "  $*"
        return
    fi
    missing=
    for package; do
        dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' ||
            missing="$missing $package"
    done
    [ -n "$missing" ] || return 0
    sudo=
    if [ "$(id -u)" != 0 ]; then
        if ! command -v sudo >/dev/null; then
            echo "There is no sudo. As root, run: apt-get install$missing" >&2
            exit 2
        fi
        sudo=sudo
    fi
    echo "Installing$missing"
    $sudo apt-get update -qq
    # shellcheck disable=SC2086 # a list of words
    $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
}

lacks() {
    echo "vksim needs $1 (Debian package $2); 'make setup' installs it." >&2
    status=2
}

check() {
    status=0
    command -v "$1" >/dev/null || lacks "the C compiler $1" gcc
    command -v verilator >/dev/null || lacks verilator verilator
    if command -v pkg-config >/dev/null; then
        for pair in jansson:libjansson-dev libzip:libzip-dev zlib:zlib1g-dev popt:libpopt-dev \
            nettle:nettle-dev; do
            pkg-config --exists "${pair%:*}" || lacks "the library ${pair%:*}" "${pair#*:}"
        done
    else
        lacks pkg-config pkgconf
    fi
    exit $status
}

action=$1
shift
case $action in
install) install "$@" ;;
check) check "$@" ;;
*) exit 2 ;;
esac
