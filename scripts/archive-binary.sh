#!/usr/bin/env bash
# Packs a built command with its completions, man pages, licences and example data: archive-binary.sh COMMAND FOLDER
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
system=$(rustc -vV | sed -n 's/^host: //p')
name=$("$1" --version | tr ' ' -)-$system
mkdir -p "$2"
folder=$(cd "$2" && pwd)/$name
mkdir -p "$folder"/{completions,examples}

[[ $system == *windows* ]] && suffix=.exe || suffix=
cp "$1$suffix" "$root"/{README.md,CHANGELOG.md,LICENSE-MIT,LICENSE-APACHE,NOTICE} "$folder"
cp -R "$root/examples/data" "$folder/examples"
"$1" man "$folder/man"
for pair in bash:routecover.bash zsh:_routecover fish:routecover.fish powershell:routecover.ps1; do
    "$1" completions "${pair%:*}" >"$folder/completions/${pair#*:}"
done
"$root/scripts/try-installed.sh" "$folder/routecover"

cd "$folder/.."
if [ -n "$suffix" ]; then 7z a "$name.zip" "$name"; else tar -czf "$name.tar.gz" "$name"; fi
rm -r "$name"
