#!/usr/bin/env bash
# Builds the project for another machine and runs the unit tests under an emulator. Then the sample
# game is made and drawn there, and must be the same bytes as here.
#
# Usage: tests/cross.sh [--packages] TARGET
set -euo pipefail

# A target is a row here and a Meson cross file, tests/cross/TARGET.ini.
declare -A targets=(
    # name     GNU triplet       Debian packages
    [aarch64]="aarch64-linux-gnu gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user"
    [i686]="i686-linux-gnu gcc-i686-linux-gnu libc6-dev-i386-cross qemu-user"
    [s390x]="s390x-linux-gnu gcc-s390x-linux-gnu libc6-dev-s390x-cross qemu-user"
    [windows]="x86_64-w64-mingw32 gcc-mingw-w64-x86-64-win32 wine wine64"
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
read -ra packages <<<"meson ninja-build pkgconf python3 gcc libc6-dev $toolchain"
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

command=examples/cli/ultimadata
sample=examples/sample/ultimadata-sample
read -ra emulator <<<"$(sed -n 's/^exe_wrapper = //p' "tests/cross/$target.ini" | tr -d "[],'")"
suffix=

# One server for all programs, in a Windows of its own. Without it each program would start one.
start_wine() {
    export WINEPREFIX=$builds/wine WINEPATH="$work/lib" WINEDEBUG=-all
    export WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe,winedbg.exe='
    # Wine takes the encoding of names and arguments from the locale.
    export LC_ALL=C.UTF-8
    unset DISPLAY WAYLAND_DISPLAY
    mkdir -p "$WINEPREFIX"
    trap 'wineserver --kill' EXIT
    wineserver --persistent
    # Wine's services stay behind, and would hold open the output of the first program to run.
    wineboot </dev/null >"$WINEPREFIX/boot.log" 2>&1
}

build() {
    local check=$builds/check/$triplet
    tests/cross/build-check.sh "$triplet" "$builds/check"
    # Keeps pkg-config away from this machine's own libraries.
    printf "[properties]\npkg_config_libdir = '%s'\n" "$check/lib/pkgconfig" >"$check/paths.ini"
    if [[ ! -f $work/build.ninja ]]; then
        meson setup -Dwerror=true -Dtests=enabled -Ddocs=disabled -Doptimization=1 -Ddebug=false \
            --cross-file "tests/cross/$target.ini" --cross-file "$check/paths.ini" "$work"
    fi
    ninja -C "$work" -j "$(nproc)" -k 0
}

run_unit_tests() {
    local log=$work/meson-logs/testlog.json
    rm -f "$log"
    meson test -C "$work" --no-rebuild --suite unit --print-errorlogs
    # Meson is content with no tests, and skips them all if it cannot run the target's programs.
    if ! grep -qs '"result": "OK"' "$log"; then
        echo "No test ran for $target." >&2
        exit 1
    fi
}

# use_sample FOLDER BUILD SUFFIX [EMULATOR...]: makes both games, and draws and lists them.
use_sample() (
    rm -rf "$1"
    mkdir -p "$1"
    cd "$1"
    local games="Gullhåven Ж 島" view=(--around-avatar --rect "-540,-420,960,840") game
    local run=("${@:4}" "$2/$command$3")
    "${@:4}" "$2/$sample$3" "$games"
    for game in ultima7 ultima8; do
        "${run[@]}" render "$games/$game" "${view[@]}" -o "$games/vues dessinées/$game.png"
        "${run[@]}" render "$games/$game" "${view[@]}" --rgba -o "$game-rgba.png"
        "${run[@]}" objects "$games/$game" >"$game.tsv"
    done
)

compare_sample() {
    # The build of tests/run.sh serves if it is there.
    local native=$builds/gcc
    if [[ ! -f $native/build.ninja ]]; then
        native=$builds/native
        [[ -f $native/build.ninja ]] ||
            meson setup -Dtests=disabled -Ddocs=disabled -Doptimization=0 -Ddebug=false "$native"
    fi
    ninja -C "$native" -j "$(nproc)" $command $sample
    use_sample "$work/sample/native" "$native" ""
    use_sample "$work/sample/$target" "$work" "$suffix" "${emulator[@]}"
    diff -rq "$work/sample/native" "$work/sample/$target"
    echo "The sample games, their pictures and their tables are the same on $target."
}

if [[ $target == windows ]]; then
    suffix=.exe
    start_wine
else
    export UD_EMULATED=1
fi
build
if [[ $target == windows ]]; then
    tests/cross/check-dll.sh "$triplet" "$work"
fi
run_unit_tests
compare_sample
