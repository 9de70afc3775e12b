#!/usr/bin/env bash
# Solves some jobs with each of two builds of the command, and checks each certificate with the other.
#
#   scripts/exchange-certificates.sh target/debug/routecover "qemu-aarch64 target/cross/.../routecover"
set -euo pipefail
cd "$(dirname "$0")/.."
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT
read -ra first <<<"$1"
read -ra second <<<"$2"

"${first[@]}" generate --family area -n 300 --seed 1 -o "$scratch/area.json"
texas="examples/data/corridors.geojson --candidates grid:30km --radius 60km"
jobs=(
    "$scratch/area.json --backup 1 --allow-gaps"
    tests/fixtures/v2/{cuts,glide}.instance.json
    "tests/fixtures/v5/corridor.instance.json"
    "tests/fixtures/v6/zones.instance.json"
    "$texas"
    "$texas --budget 3"
    "$texas --wind 270/20kt --airspeed 90kt"
    "${@:3}"
)

for job in "${jobs[@]}"; do
    read -ra flags <<<"$job --certificate $scratch/proof.json"
    echo "$job"
    # Only a proved optimum exits with 0.
    { "${first[@]}" solve "${flags[@]}" && "${second[@]}" verify "${flags[@]}" &&
        "${second[@]}" solve "${flags[@]}" && "${first[@]}" verify "${flags[@]}"; } >"$scratch/said" 2>&1 ||
        { tail "$scratch/said"; exit 1; }
done
echo "Each build accepts the other's ${#jobs[@]} certificates."
