#!/bin/sh
# Fails if a Windows program needs a DLL that is not part of Windows 10. Running it proves nothing,
# because Wine and a developer's computer both have more.
#
#   scripts/check-dlls.sh PROGRAM.exe
set -eu

own='advapi32|bcrypt|bcryptprimitives|combase|kernel32|msvcrt|ntdll|ole32|oleaut32|shell32|user32'
own="$own|userenv|ws2_32|api-ms-win-[a-z0-9-]+"

objdump=$(command -v x86_64-w64-mingw32-objdump || echo objdump)
needed=$("$objdump" -p "$1" | tr -d '\r' | sed -n 's/^.*DLL Name: //p' | sort -u)
[ -n "$needed" ] || { echo "$objdump finds no DLLs in $1" >&2; exit 1; }

if echo "$needed" | grep -Eivx "($own)\.dll" >&2; then
    echo "$1 needs the above. Link it statically in build.rs; or if Windows has it, add it to $0" >&2
    exit 1
fi
