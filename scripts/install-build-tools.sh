#!/bin/sh
# Installs cmake and libclang, which building HiGHS takes, if they are missing.
# With --no-sudo it fails instead of calling sudo.
# shellcheck disable=SC2046  # `missing` prints a list of words.
set -eu

has() {
    command -v "$1" >/dev/null 2>&1
}

# Looks where bindgen does. libclang-cpp is another library, and does not count.
has_libclang() {
    for folder in "${LIBCLANG_PATH:-/usr/lib}" /usr/lib /usr/lib64 /usr/local/lib \
        /usr/lib/*-linux-* /usr/lib/llvm*/lib /usr/lib64/llvm*/lib* \
        /opt/homebrew/opt/llvm/lib /usr/local/opt/llvm/lib \
        /Library/Developer/CommandLineTools/usr/lib \
        /Applications/Xcode.app/Contents/Developer/Toolchains/*/usr/lib; do
        [ -f "$folder" ] && [ "$folder" = "${LIBCLANG_PATH:-}" ] && return 0
        for file in "$folder"/libclang.so* "$folder"/libclang-[0-9]*.so* "$folder"/libclang.dylib; do
            [ -e "$file" ] && return 0
        done
    done
    return 1
}

give_up() {
    echo "error: $1" >&2
    echo "Install cmake and libclang yourself, or build without HiGHS:" >&2
    echo "  cargo build --release --no-default-features --features cli,gis" >&2
    exit 1
}

as_root() {
    if [ "$(id -u)" -eq 0 ]; then
        "$@"
    elif has sudo; then
        sudo "$@"
    else
        give_up "installing packages needs root, and there is no sudo"
    fi
}

# Prints the missing packages, given this system's name for libclang.
missing() {
    has cmake || echo cmake
    has_libclang || echo "$1"
}

[ -n "$(missing libclang)" ] || exit 0
if [ "${1:-}" = --no-sudo ] && [ "$(id -u)" -ne 0 ]; then
    echo "Building HiGHS needs cmake and libclang, which 'make build-tools' installs. Missing:" $(missing libclang)
    exit 1
fi
echo "Building HiGHS needs cmake and libclang. Installing what is missing:" $(missing libclang)

if has apt-get; then
    # One unreachable source fails the update, yet the others may have the packages.
    as_root apt-get update || true
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends $(missing libclang-dev)
elif has dnf; then
    as_root dnf install -y $(missing clang-devel)
elif has pacman; then
    as_root pacman -S --needed --noconfirm $(missing clang)
elif has brew; then
    brew install $(missing llvm)
else
    give_up "none of apt-get, dnf, pacman and brew was found"
fi
