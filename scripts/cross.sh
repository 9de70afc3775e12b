#!/usr/bin/env bash
# Runs cargo for another system, from Debian or Ubuntu on x86. It installs what is missing, with sudo if need be.
#
#   scripts/cross.sh arm test --no-default-features        aarch64 Linux, run under qemu
#   scripts/cross.sh wine test --no-default-features       Windows, linked with MinGW's libraries and run under Wine
#   scripts/cross.sh windows check --all-targets           Windows, with no C compiler and no linker
#   scripts/cross.sh macos check --all-targets             macOS on ARM, likewise
set -euo pipefail
cd "$(dirname "$0")/.."
tools=$PWD/target/tools
system=${1:-}

# The newest that conda-forge has for all three systems.
CONDA_RUST=1.94.0
ARM=aarch64-unknown-linux-gnu
WINDOWS=x86_64-pc-windows-msvc
MACOS=aarch64-apple-darwin

# Installs the packages after the first argument, unless that program exists.
need() {
    command -v "$1" >/dev/null && return
    local root=()
    [ "$(id -u)" -eq 0 ] || root=(sudo)
    "${root[@]}" apt-get update || true
    "${root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "${@:2}"
}

# Finds a compiler that has the target's standard library: the usual one, or else conda-forge's.
choose_rust() {
    [ -d "$(rustc --print sysroot)/lib/rustlib/$1" ] && return
    command -v micromamba >/dev/null || { rustup target add "$1"; return; }
    [ -d "$tools/rust/lib/rustlib/$1" ] || micromamba create -y -q -p "$tools/rust" -c conda-forge \
        {rust,rust-std-$ARM,rust-std-$WINDOWS,rust-std-$MACOS}=$CONDA_RUST
    export RUSTC=$tools/rust/bin/rustc RUSTDOC=$tools/rust/bin/rustdoc
}

prepare_wine() {
    need x86_64-w64-mingw32-gcc gcc-mingw-w64-x86-64-win32
    need wine wine wine64
    local gcc=x86_64-w64-mingw32-gcc folder=$tools/mingw name
    mkdir -p "$folder"
    $gcc -c scripts/wine/runtime.c -o "$folder/runtime.o"
    $gcc -shared scripts/wine/bcryptprimitives.c -o "$folder/bcryptprimitives.dll" -ladvapi32
    for name in advapi32 bcrypt dbghelp kernel32 ntdll psapi shell32 user32 userenv ws2_32; do
        ln -sf "$($gcc -print-file-name="lib$name.a")" "$folder/$name.lib"
    done
    ln -sf "$($gcc -print-file-name=libucrt.a)" "$folder/msvcrt.lib"
    printf '!<arch>\n' >"$folder/legacy_stdio_definitions.lib"
    {
        echo "-lldmingw /libpath:$folder $folder/runtime.o"
        for name in crt2.o libmingw32.a libmingwex.a libgcc.a; do $gcc -print-file-name=$name; done
        printf '/alternatename:%s\n' __chkstk=___chkstk_ms __image_base__=__ImageBase '??_7type_info@@6B@=type_info_table'
        # Microsoft's linker gives the main thread this much stack.
        echo /stack:1048576
    } >"$folder/link.txt"
    export CARGO_TARGET_X86_64_PC_WINDOWS_MSVC_{LINKER=rust-lld,RUNNER=wine,RUSTFLAGS="-Clink-arg=@$folder/link.txt"}
    export WINEPREFIX=$tools/wine WINEPATH=$folder WINEDEBUG=-all WINEDLLOVERRIDES="mscoree,mshtml="
}

more=()
case $system in
arm)
    target=$ARM
    need qemu-aarch64 qemu-user
    need aarch64-linux-gnu-gcc gcc-aarch64-linux-gnu libc6-dev-arm64-cross
    export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_{LINKER=aarch64-linux-gnu-gcc,RUNNER=qemu-aarch64}
    export QEMU_LD_PREFIX=/usr/aarch64-linux-gnu
    ;;
wine)
    target=$WINDOWS
    prepare_wine
    ;;
windows | macos)
    [ "$system" = windows ] && target=$WINDOWS || target=$MACOS
    # Their C headers cannot be had here, so SQLite and zstd are taken as built.
    export LIBSQLITE3_SYS_USE_PKG_CONFIG=1 SQLITE3_LIB_DIR=$tools
    more=(--config "target.$target.zstd.rustc-link-lib=[]")
    ;;
*)
    sed -n '2,7s/^# \?//p' scripts/cross.sh >&2
    exit 2
    ;;
esac
choose_rust "$target"
exec cargo "$2" --locked --target "$target" --target-dir target/cross "${more[@]}" "${@:3}"
