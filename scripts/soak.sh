#!/usr/bin/env bash
# Holds `auto` against exhaustive search on random small instances: scripts/soak.sh [CASES [TOOL]...]
# PROPTEST_RNG_SEED picks other instances.
set -euo pipefail
cd "$(dirname "$0")/.."

export PROPTEST_CASES=${1:-10000}
tools=("${@:2}")
if ((${#tools[@]} == 0)); then
    tools=(symbol-maps point-labeling convex-partition quadrangulation coarseness disk-cover)
fi

for tool in "${tools[@]}"; do
    echo "$tool: $PROPTEST_CASES instances"
    # A filter that matches no test would pass too.
    cargo test --release --package "$tool" --test suite auto_matches_exhaustive_search |
        tee /dev/stderr | grep 'test result: ok. [1-9]' >/dev/null
done
