#!/bin/sh
# Makes an environment of conda-forge's packages, unless the folder holds just that one already.
#
#   scripts/conda-env.sh FOLDER [--platform win-64] PACKAGE...
set -eu
folder=$1
shift

record=$folder/made-with.txt
[ "$(cat "$record" 2>/dev/null)" != "$*" ] || exit 0
"$(dirname "$0")/setup.sh" micromamba

echo "Installing into $folder: $*"
# A folder that is not an environment is micromamba's to refuse.
[ ! -d "$folder/conda-meta" ] || rm -rf "$folder"
micromamba create --quiet --yes --prefix "$folder" --override-channels --channel conda-forge "$@"
echo "$*" >"$record"
