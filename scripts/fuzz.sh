#!/usr/bin/env bash
# Fuzzes each parser, or those that are named: scripts/fuzz.sh [SECONDS [TARGET]...]
# Needs `cargo install cargo-fuzz`. Without a sanitizer, that works on stable Rust.
set -euo pipefail
cd "$(dirname "$0")/.."

seconds=${1:-600}
targets=("${@:2}")
if ((${#targets[@]} == 0)); then
    mapfile -t targets < <(cargo fuzz list)
fi

# The same releases of all dependencies as in the tools.
cp Cargo.lock fuzz/
# No target runs the C and C++ libraries.
export CFLAGS=-O0 CXXFLAGS=-O0
for target in "${targets[@]}"; do
    mkdir -p "fuzz/corpus/$target"
    cargo fuzz run --sanitizer none --debug-assertions --codegen-units 16 "$target" \
        "fuzz/corpus/$target" "fuzz/seeds/$target" -- \
        -max_total_time="$seconds" -max_len=1024 -timeout=10 -print_final_stats=1
done
