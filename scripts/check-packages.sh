#!/usr/bin/env bash
# Builds the sdist, a wheel from it, and the crate, in target/dist. Installs each outside the checkout, and tries it.
# Arguments go to `cargo install`, such as --debug.
set -euo pipefail
cd "$(dirname "$0")/.."
root=$PWD
dist=$root/target/dist
scratch=$(mktemp -d)
trap 'cd / && rm -r "$scratch"' EXIT
# Only the dependencies are taken from there.
export CARGO_TARGET_DIR=$root/target

rm -rf "$dist"
"${PYTHON:-python3}" -m venv "$scratch/venv"
export PATH=$scratch/venv/bin:$PATH
pip install --quiet maturin
maturin sdist --manifest-path python/Cargo.toml --out "$dist"
cargo package --locked --no-verify -p routecover
cp target/package/routecover-*.crate "$dist"
cd "$scratch"

try() {
    "$root/scripts/try-installed.sh" "$1"
}

# pip installs an sdist by building this wheel.
pip wheel --quiet --no-deps --no-cache-dir --wheel-dir "$dist" "$dist"/routecover-*.tar.gz
pip install --quiet --no-index "$dist"/routecover-*-abi3-*.whl
try "$scratch/venv/bin/routecover"
python -c "import routecover; print(routecover.solve_matrix([[1, 1, 0], [0, 1, 1]]).verify())"

tar -xzf "$dist"/routecover-*.crate
cargo install --locked --path routecover-*/ --root "$scratch/cargo" "$@"
try "$scratch/cargo/bin/routecover"
ls -l "$dist"
