#!/usr/bin/env bash
# Solves and verifies the README's job with an installed command, outside the checkout.
set -euo pipefail
scratch=$(mktemp -d)
trap 'cd / && rm -r "$scratch"' EXIT
cp "$(dirname "$0")"/../examples/data/* "$scratch"
cd "$scratch"
"$1" solve --job survey.toml
"$1" verify --job survey.toml
