#!/bin/sh
# Brings .venv up to date with a requirements file, creating it if need be.
#
#   scripts/venv.sh requirements.txt
set -eu
cd "$(dirname "$0")/.."

if ! .venv/bin/python -c 'import pip' 2>/dev/null; then
    scripts/setup.sh venv
    if ! python3 -c 'import sys; sys.exit(sys.version_info < (3, 11))'; then
        echo "The checks and the benchmark need Python 3.11 or later as python3." >&2
        exit 1
    fi
    python3 -m venv --clear .venv
fi

# Quick, and silent on the network, when every pinned version is already there.
.venv/bin/python -m pip install --quiet --disable-pip-version-check --requirement "$1"
