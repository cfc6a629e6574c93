#!/usr/bin/env bash
# Has GeoPandas write a table in every format and system, and read the tools' output back.
# With --measure, it times the reading of large tables instead.
set -euo pipefail
cd "$(dirname "$0")/.."

python3 -m venv target/formats
target/formats/bin/pip install --quiet --requirement scripts/requirements-formats.txt
cargo build --quiet --release -p symbol-maps -p point-labeling -p convex-partition -p quadrangulation \
    -p coarseness -p disk-cover
if [[ ${1:-} == --measure ]]; then
    target/formats/bin/python scripts/formats/measure.py target/release
else
    PLANOPT_BIN=$PWD/target/release target/formats/bin/pytest --quiet -p no:cacheprovider scripts/formats
fi
