#!/usr/bin/env bash
# Has each tool prove the first example of its page, with nothing in its environment:
# scripts/solve-examples.sh BIN HOME, where BIN has the tools, and HOME has docs/ and instances/.
set -euo pipefail
bin=$1 home=$2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
ln -s "$home/instances" .

for tool in symbol-maps point-labeling convex-partition quadrangulation coarseness disk-cover; do
    example=$(awk 'sub(/^\$ /, "") { on = 1 } on { print } on && !/\\$/ { exit }' "$home/docs/$tool.md")
    env -i PATH="$bin" /bin/sh -c "$example --time-limit 600 -o $tool.png" | tee summary
    grep -q '^status  *optimal' summary
    test -s "$tool.png"
    env -i "$bin/$tool" --version | grep 'SCIP 10\.'
done
