#!/bin/sh
# Runs a command for which `wine PROGRAM.exe` starts quickly, in a Wine prefix of the project's own.
#
#   scripts/with-wine.sh wine target/x86_64-pc-windows-gnu/release/hivesite.exe --version
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
"$root/scripts/setup.sh" wine

prefix=${CARGO_TARGET_DIR:-$root/target}/wine
mkdir -p "$prefix"
WINEPREFIX=$(cd "$prefix" && pwd)
# No chatter on standard error, no offer of .NET or a browser, and no entries in the user's menus.
export WINEPREFIX WINEARCH=win64 WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe='
# Wine reads file names and arguments in the locale's encoding.
export LC_ALL=C.UTF-8
unset DISPLAY WAYLAND_DISPLAY

# Otherwise each program would start Wine's services anew, and they would keep its pipes open.
# A server that is already there belongs to another run, which will stop it.
if wineserver -p </dev/null >/dev/null 2>&1; then
    trap 'wineserver -k || true' EXIT
    trap 'exit 130' INT TERM
fi
log=$WINEPREFIX/boot.log
wine wineboot </dev/null >"$log" 2>&1 || { cat "$log" >&2; echo 'Wine did not start.' >&2; exit 1; }

# Rust gets random numbers from this DLL. Windows 10 has it, and Wine 8 does not.
library=$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll
if [ ! -f "$library" ]; then
    "$root/scripts/setup.sh" mingw
    x86_64-w64-mingw32-gcc -shared -o "$library" -x c - -ladvapi32 <<'SOURCE'
#include <windows.h>
#include <ntsecapi.h>
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE data, SIZE_T size) {
    return RtlGenRandom(data, size);
}
SOURCE
fi

"$@"
