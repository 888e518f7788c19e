#!/bin/sh
# Installs the system tools that the named groups need, if any is missing.
# Where there is no apt, it lists them and fails.
#
#   scripts/setup.sh build lint python venv gdal strace browser qgis qt mingw windows wine micromamba
set -eu

qgis_python=${QGIS_PYTHON:-/usr/bin/python3}
packages=
wanted=

has() {
    command -v "$1" >/dev/null 2>&1
}

has_module() {
    "$1" -c "import importlib.util as u, sys; sys.exit(not u.find_spec('$2'))" 2>/dev/null
}

has_library() {
    PATH=$PATH:/sbin:/usr/sbin ldconfig -p | grep -qF "$1"
}

# Where bindgen looks. On macOS it comes with the compiler.
has_libclang() {
    [ -z "${LIBCLANG_PATH:-}" ] && [ "$(uname)" = Linux ] || return 0
    for file in /usr/lib/llvm*/lib/libclang*.so* /usr/lib*/libclang.so* /usr/local/lib*/libclang.so*; do
        case $file in *libclang-cpp*) ;; *) [ ! -e "$file" ] || return 0 ;; esac
    done
    return 1
}

# want DESCRIPTION DEBIAN_PACKAGES
want() {
    wanted="$wanted
  - $1"
    packages="$packages $2"
}

fail() {
    echo "$*" >&2
    exit 1
}

# Debian's own Rust is too old, and rustup belongs to the user, so Rust is never installed here.
require_rust() {
    has cargo && return 0
    version=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' "$(dirname "$0")/../Cargo.toml")
    fail "cargo is not on PATH. Install Rust $version or later with rustup, then try again."
}

require_windows_target() {
    target=x86_64-pc-windows-gnu
    [ ! -d "$(rustc --print target-libdir --target $target)" ] || return 0
    has rustup && rustup target add $target && return 0
    fail "Install Rust's standard library for $target (rustup target add $target), then try again."
}

look_for() {
    case $1 in
    build)
        require_rust
        has c++ || want 'a C and C++ compiler' build-essential
        has cmake || want CMake cmake
        has sqlite3 || want 'the sqlite3 command' sqlite3
        has_libclang || want "libclang, which reads HiGHS's C header" libclang-dev
        ;;
    lint)
        require_rust
        if ! { cargo fmt --version && cargo clippy --version; } >/dev/null 2>&1; then
            has rustup || fail 'Install rustfmt and clippy for your Rust, then try again.'
            rustup component add rustfmt clippy
        fi
        ;;
    python)
        has python3 || want 'Python 3' python3
        ;;
    venv)
        has_module python3 ensurepip || want 'Python 3 with its venv module' python3-venv
        ;;
    gdal)
        has ogr2ogr || want "GDAL's programs (ogr2ogr, ogrinfo)" gdal-bin
        ;;
    strace)
        [ "$(uname)" != Linux ] || has strace || want strace strace
        ;;
    browser)
        has "${HIVESITE_CHROMIUM:-chromium}" ||
            want 'Chromium, on PATH or named by HIVESITE_CHROMIUM' chromium
        has pdftotext || want "Poppler's pdftotext" poppler-utils
        ;;
    qgis)
        has qgis_process || want 'QGIS, with qgis_process on PATH' qgis
        has_module "$qgis_python" qgis ||
            want "PyQGIS for $qgis_python (or set QGIS_PYTHON to QGIS's Python)" python3-qgis
        has_module "$qgis_python" pytest || want "pytest for $qgis_python" python3-pytest
        ;;
    qt)
        # What PyQt6's wheels take from the system, each with its Debian package.
        [ "$(uname)" = Linux ] || return 0
        for pair in libEGL.so.1:libegl1 libGL.so.1:libgl1 libxkbcommon.so.0:libxkbcommon0 \
            libdbus-1.so.3:libdbus-1-3 libfontconfig.so.1:libfontconfig1 \
            libglib-2.0.so.0:libglib2.0-0; do
            has_library "${pair%:*}" || want "the library ${pair%:*}" "${pair#*:}"
        done
        ;;
    mingw)
        # Debian's other MinGW lacks the threads that PROJ needs. Elsewhere there is only one.
        compiler=x86_64-w64-mingw32-g++
        [ ! -f /etc/debian_version ] || compiler=$compiler-posix
        has $compiler || want "MinGW-w64 with POSIX threads ($compiler)" g++-mingw-w64-x86-64-posix
        ;;
    windows)
        look_for build
        look_for mingw
        require_windows_target
        ;;
    wine)
        { has wine && has wineserver; } || want 'Wine 8 or later, for 64-bit programs' 'wine wine64'
        # Without it the heap now and then lies on a page that Windows programs need, and about
        # one start in 8,000 fails with no message. Other builds of Wine always have it.
        [ ! -f /etc/debian_version ] || { has wine && [ ! -f /usr/lib/wine/wine64 ]; } ||
            ls /usr/lib/wine/*-preloader* >/dev/null 2>&1 || want "Wine's preloader" wine64-preloader
        ;;
    micromamba)
        # Debian has no package of it.
        has micromamba || fail 'Install micromamba, the small conda client, and put it on PATH.
It fetches what Debian lacks from conda-forge: Python for Windows, the newest QGIS and actionlint.'
        ;;
    *)
        fail "$0: there is no group '$1'"
        ;;
    esac
}

as_root() {
    if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

for group; do look_for "$group"; done
[ -n "$packages" ] || exit 0

has apt-get || fail "Install these, then try again:$wanted"
[ "$(id -u)" -eq 0 ] || has sudo ||
    fail "Run this as root, then try again: apt-get update && apt-get install$packages"

echo "Installing:$packages"
as_root apt-get update -qq
# shellcheck disable=SC2086 # one word a package
as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends $packages
