#!/usr/bin/env bash
# Holds `auto` against exhaustive search on random small instances, and against itself on a hundredth as many
# mid-size ones in disguise: scripts/soak.sh [CASES [TOOL]...]
# The two tilings also certify each answer. PROPTEST_RNG_SEED picks other instances.
set -euo pipefail
cd "$(dirname "$0")/.."

cases=${1:-10000}
tools=("${@:2}")
if ((${#tools[@]} == 0)); then
    tools=(symbol-maps point-labeling convex-partition quadrangulation coarseness disk-cover)
fi

# soak FILTER CASES CLAIM. A filter that matches no test would pass too, so the tools with a passed test are counted.
soak() {
    local passed
    passed=$(
        PROPTEST_CASES=$2 cargo test --release "${tools[@]/#/--package=}" --test suite "$1" |
            tee >(cat >&2) | grep --count 'test result: ok. [1-9]'
    )
    echo "$passed of ${#tools[@]} tools $3 on $2 instances"
    ((passed == ${#tools[@]}))
}

soak auto_matches_exhaustive_search "$cases" "match exhaustive search"
soak invariance:: $(((cases + 99) / 100)) "agree with themselves"
