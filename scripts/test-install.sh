#!/usr/bin/env bash
# Installs the tools from a copy of the checkout, and builds the programs of docs/library.md on that copy.
set -euo pipefail
cd "$(dirname "$0")/.."
checkout=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Unoptimised builds take the same route in a fraction of the time.
export CARGO_TARGET_DIR=$checkout/target/install CARGO_PROFILE_RELEASE_OPT_LEVEL=0
export CARGO_PROFILE_RELEASE_LTO=off CARGO_PROFILE_RELEASE_CODEGEN_UNITS=16 CFLAGS=-O0 CXXFLAGS=-O0

mkdir "$work/planopt"
git ls-files -z --cached --others --exclude-standard |
    tar --create --ignore-failed-read --null --files-from - | tar --extract -C "$work/planopt"
cd "$work/planopt"
git init --quiet --initial-branch main
git add --all
git -c user.name=test -c user.email=test@localhost commit --quiet --no-gpg-sign --message Copy
URL=file://$work/planopt
others=(point-labeling convex-partition quadrangulation coarseness disk-cover)

cargo run --release -p symbol-maps -- solve instances/symbol-maps/italy.csv -o map.png
test -s map.png

export CARGO_INSTALL_ROOT=$work/by-path
cargo install --locked --path crates/symbol-maps
for tool in "${others[@]}"; do
    cargo install --locked --path "crates/$tool"
done

cd "$work"
export CARGO_INSTALL_ROOT=$work/by-git
cargo install --locked --git "$URL" symbol-maps
cargo install --locked --git "$URL" "${others[@]}"

# Each file is the block of code that follows the first mention of its name.
mkdir -p example/src/bin
cd example
extract() {
    local mention="\`$1\`"
    awk -v mention="$mention" 'index($0, mention) { seen = 1 } seen && /^```/ { if (on++) exit; next } on' \
        "$checkout/docs/library.md" > "$1"
}
extract Cargo.toml
extract src/main.rs
extract src/bin/map.rs
extract stdout
sed -i "s|\"URL\"|\"$URL\"|" Cargo.toml
cargo run --release | diff stdout -
cargo run --release --bin map | grep -x optimal
head -c 4 towns.png | grep -q PNG
extract build.rs
cargo build --release
env -i "$CARGO_TARGET_DIR/release/example" | diff stdout -

rm -rf "$work/planopt"
"$checkout/scripts/solve-examples.sh" "$work/by-path/bin" "$checkout"
"$checkout/scripts/solve-examples.sh" "$work/by-git/bin" "$checkout"
