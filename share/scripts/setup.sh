#!/bin/sh
# Makes sure that the packages of the named groups are there: build, test, optional, ci.
# On Debian and Ubuntu it installs the missing ones; elsewhere it prints them and fails.
set -eu

missing=
names=

# need DEBIAN-PACKAGE WHAT-IT-IS PROBE...
need() {
    package=$1 name=$2
    shift 2
    if ! "$@" >/dev/null 2>&1; then
        missing="$missing $package"
        names="${names:+$names, }$name"
    fi
}
has_program() { command -v "$1"; }
has_library() { pkg-config --exists "$1"; }
has_header() { echo "#include <$1>" | ${CC:-cc} -E -x c -; }
has_clang_runtime() { ls "$(clang -print-resource-dir)"/lib/*/libclang_rt.fuzzer*; }

for group in "$@"; do
    case $group in
    build)
        need build-essential "a C compiler" has_header stdio.h
        need pkg-config pkg-config has_program pkg-config
        need libncurses-dev ncursesw has_library ncursesw
        need libreadline-dev "GNU readline" has_library readline
        need libsqlite3-dev SQLite has_library sqlite3
        need libgsl-dev GSL has_library gsl
        need libjansson-dev Jansson has_library jansson
        need libzip-dev libzip has_library libzip
        need libexpat1-dev Expat has_library expat
        need zlib1g-dev zlib has_library zlib
        need librandom123-dev Random123 has_header Random123/philox.h
        ;;
    test)
        need libcmocka-dev cmocka has_library cmocka
        need tmux tmux has_program tmux
        need g++ "a C++ compiler" has_program "${CXX:-g++}"
        need locales "the sources of locales" test -e /usr/share/i18n/locales/de_DE
        ;;
    optional)
        need libmatio-dev matio has_library matio
        need libopenmpi-dev "Open MPI" has_library ompi-c
        need openmpi-bin mpirun has_program mpirun
        ;;
    ci)
        need clang clang has_program clang
        need clang-format clang-format has_program clang-format
        need clang-tidy clang-tidy has_program clang-tidy
        need dpkg-dev dpkg-dev has_program dpkg-shlibdeps
        need abigail-tools libabigail has_program abidiff
        need git git has_program git
        ;;
    fuzz)
        need clang clang has_program clang
        need libclang-rt-dev libFuzzer has_clang_runtime
        ;;
    *)
        echo "setup.sh: no group '$group'; the groups are build, test, optional, ci, fuzz" >&2
        exit 2
        ;;
    esac
done
[ -n "$missing" ] || exit 0

echo "Floe needs $names." >&2
as_root=
[ "$(id -u)" = 0 ] || as_root=sudo
if ! command -v apt-get >/dev/null || ! command -v "${as_root:-env}" >/dev/null; then
    echo "Install them, with their headers, and run make again. Debian calls them:$missing" >&2
    exit 1
fi
echo "Installing:$missing" >&2
$as_root apt-get update -qq || echo "Going on with the package lists at hand." >&2
# shellcheck disable=SC2086 # a list of words
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
