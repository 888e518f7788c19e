#!/bin/sh
# Says what a first build waits for: cargo shows only a crate's name while its C++ compiles.
#
#   scripts/first-build.sh target/release
set -eu

missing=
for library in proj:PROJ highs:HiGHS; do
    # Cargo writes this file when a crate's build script has ended.
    ls "$1"/build/"${library%:*}"-sys-*/root-output >/dev/null 2>&1 ||
        missing="${missing:+$missing and }${library#*:}"
done
[ -z "$missing" ] || echo "This first build compiles $missing from C++. That takes several minutes each,
in which cargo seems to stand still at proj-sys(build) or highs-sys(build). Later builds reuse them."
