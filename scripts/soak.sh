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

# A filter that matches no test would pass too, so the tools with a passed test are counted.
passed=$(
    cargo test --release "${tools[@]/#/--package=}" --test suite auto_matches_exhaustive_search |
        tee >(cat >&2) | grep --count 'test result: ok. [1-9]'
)
echo "$passed of ${#tools[@]} tools match exhaustive search on $PROPTEST_CASES instances"
((passed == ${#tools[@]}))
