#!/usr/bin/env bash
# Builds the library and the unit tests for another machine, and runs them under an emulator.
#
# Usage: tests/cross.sh [--packages] TARGET
set -euo pipefail

# A target is a row here and a Meson cross file, tests/cross/TARGET.ini.
declare -A targets=(
    # name     GNU triplet       Debian packages
    [aarch64]="aarch64-linux-gnu gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user"
)

list_packages=false
if [[ ${1:-} == --packages ]]; then
    list_packages=true
    shift
fi
if [[ $# -ne 1 || -z $1 || -z ${targets[$1]:-} ]]; then
    echo "Usage: tests/cross.sh [--packages] TARGET, where TARGET is one of: ${!targets[*]}" >&2
    exit 2
fi
target=$1
read -r triplet toolchain <<<"${targets[$target]}"
read -ra packages <<<"meson ninja-build pkgconf make python3 $toolchain"
if $list_packages; then
    echo "${packages[*]}"
    exit 0
fi

root=$(realpath "$(dirname "$0")/..")
builds=$(realpath -m "${UD_BUILD_DIR:-$root/build}")
work=$builds/$target
cd "$root"
export PATH=/usr/bin:$PATH
# These are meant for the native tools.
unset AR CC CFLAGS CPPFLAGS LDFLAGS PKG_CONFIG_PATH

# shellcheck source=examples/packages.sh
. examples/packages.sh
install_packages "${packages[@]}"

check=$builds/check/$triplet
tests/cross/build-check.sh "$triplet" "$builds/check"

# Keeps pkg-config away from this machine's own libraries.
printf "[properties]\npkg_config_libdir = '%s'\n" "$check/lib/pkgconfig" >"$check/paths.ini"

setup=(meson setup -Dwerror=true -Dtests=enabled -Ddocs=disabled
    --cross-file "tests/cross/$target.ini" --cross-file "$check/paths.ini")
if [[ -f $work/build.ninja ]]; then
    setup+=(--reconfigure)
fi
"${setup[@]}" "$work"
meson compile -C "$work" -j "$(nproc)" ./lib/ultimadata:shared_library

log=$work/meson-logs/testlog.json
rm -f "$log"
meson test -C "$work" --suite unit --print-errorlogs
# Meson is content with no tests, and skips them all if it cannot run the target's programs.
if ! grep -qs '"result": "OK"' "$log"; then
    echo "No test ran for $target." >&2
    exit 1
fi
