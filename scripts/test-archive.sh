#!/usr/bin/env bash
# Builds the archive, and uses it outside the checkout.
set -euo pipefail
cd "$(dirname "$0")/.."
FOLDER=$(mktemp -d)
trap 'rm -rf "$FOLDER"' EXIT

cargo xtask dist
tar -xzf target/dist/planopt-*.tar.gz -C "$FOLDER"
home=$(echo "$FOLDER"/planopt-*)

for binary in "$home"/bin/*; do
    tool=$(basename "$binary")
    libraries=$(env -u LD_LIBRARY_PATH ldd "$binary" | grep ' => ')
    if grep -vF "=> $home/" <<< "$libraries" | grep -vE '^\s*lib(c|dl|m|pthread|rt)\.so'; then
        echo "$tool loads these from outside the archive" >&2
        exit 1
    fi
    grep -q 'time\\-limit' "$home/share/man/man1/$tool-solve.1"
    grep -q 'time-limit' "$home/share/zsh/site-functions/_$tool"
    grep -q 'time-limit' "$home/share/fish/vendor_completions.d/$tool.fish"
    bash -c 'source "$1" && complete -p "$2"' bash "$home/share/bash-completion/completions/$tool" "$tool"
done
ls "$home"/licenses/{README.md,texts/EPL-2.0.txt,crates/cadical-*/cadical/LICENSE,crates/dejavu-*/assets/*/LICENSE}
scripts/solve-examples.sh "$home/bin" "$home"
