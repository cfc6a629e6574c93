#!/usr/bin/env bash
# Holds every library against that of a release: scripts/test-released.sh [COMMIT]
# Needs `cargo install cargo-semver-checks`, and the release in the clone's history.
set -euo pipefail
cd "$(dirname "$0")/.."
release=${1:-e2c4cf5}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$PWD/target}
tools=(symbol-maps point-labeling convex-partition quadrangulation coarseness disk-cover)
crates=(planopt-kernel planopt-cli planopt-conformance "${tools[@]}")

mkdir "$work/old" "$work/new"
git archive "$release" | tar --extract --touch -C "$work/old"
git ls-files -z --cached --others --exclude-standard |
    tar --create --ignore-failed-read --null --files-from - | tar --extract --touch -C "$work/new"

# cargo-semver-checks does not see what one crate re-exports from another. The tools' re-exports are
# compared as lines. For planopt-cli, the crates behind it become its modules.
for tool in "${tools[@]}"; do
    if grep '^pub use planopt' "$work/old/crates/$tool/src/lib.rs" | grep -vxFf "crates/$tool/src/lib.rs"; then
        echo "$tool has lost these re-exports" >&2
        exit 1
    fi
done
cli=$work/new/crates/cli
needs=$(sed -s -n '/^\[dependencies\]/,/^$/p' crates/{cli,kernel,tables,picture,run}/Cargo.toml | grep -F .workspace)
sed -i '/^\[dependencies\]/,$d' "$cli/Cargo.toml"
printf '[dependencies]\n%s\n' "$(sort -u <<< "$needs" | grep -v ^planopt)" >> "$cli/Cargo.toml"
for part in kernel tables picture run; do
    cp -R "crates/$part/src" "$cli/src/planopt_$part"
    mv "$cli/src/planopt_$part/"{lib,mod}.rs
    find "$cli/src/planopt_$part" -name '*.rs' -exec sed -i "s/\bcrate::/planopt_$part::/g" {} +
done
find "$cli/src" -name '*.rs' -exec sed -i -E 's/\bplanopt_(kernel|tables|picture|run)\b/crate::&/g' {} +
printf 'pub mod planopt_%s;\n' kernel tables picture run >> "$cli/src/lib.rs"

# Left to itself, cargo-semver-checks would build without our patch of scip-sys. So it gets the JSON, which
# it too makes by unlocking that output of the stable rustdoc.
cat > "$work/rustdoc" << 'END'
#!/bin/sh
RUSTC_BOOTSTRAP=1 exec rustdoc "$@" -Z unstable-options --output-format json \
    --document-private-items --document-hidden-items --cap-lints allow
END
chmod +x "$work/rustdoc"
describe() {
    local side=$1 root=$2 crate
    shift 2
    (cd "$root" && RUSTDOC=$work/rustdoc cargo doc --quiet --no-deps --lib "${@/#/--package=}")
    for crate in "$@"; do
        mv "$CARGO_TARGET_DIR/doc/${crate//-/_}.json" "$work/$side-$crate.json"
    done
}
describe old "$work/old" "${crates[@]}"
describe new "$PWD" "${crates[@]}"
describe new "$work/new" planopt-cli

for crate in "${crates[@]}"; do
    echo "$crate"
    cargo semver-checks --release-type minor \
        --baseline-rustdoc "$work/old-$crate.json" --current-rustdoc "$work/new-$crate.json"
done
