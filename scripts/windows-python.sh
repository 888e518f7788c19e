#!/usr/bin/env bash
# Runs the Python of a conda environment for Windows under Wine.
#
#   scripts/with-wine.sh scripts/windows-python.sh ENVIRONMENT ARGUMENT...
set -euo pipefail
environment=$1
shift

# A conda client for Linux puts pure Python packages where Linux has them.
packages=("$environment"/lib/python3.*/site-packages)
# Under Wine 8, Python cannot start with its output going to a file.
PYTHONPATH=${packages[0]} PYTHONUTF8=0 PYTHONIOENCODING=utf-8 \
    wine "$environment/python.exe" "$@" </dev/null 2>&1 | cat
