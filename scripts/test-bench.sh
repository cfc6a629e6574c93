#!/usr/bin/env bash
# Runs every suite at its smallest, and the manual's other ways to measure. It asserts no time.
set -euo pipefail
cd "$(dirname "$0")/.."

cargo xtask bench --quick
if grep '"status":"crash"' target/bench/quick/records/*.jsonl; then
    exit 1
fi
cargo xtask bench --quick --again coarseness-table
cargo xtask bench --quick symbol-maps-any-limit
cargo xtask reference instances/reference.tsv --only coarseness -- --threads 1

target/peers/bin/python scripts/peer.py convex-partition highs instances/convex-partition/spain.csv -o target/peer.json
target/release/convex-partition verify instances/convex-partition/spain.csv target/peer.json
