#!/usr/bin/env bash
# Installs the library, then checks its ABI and uses it from outside as other projects would.
#
# Usage: tests/embedding/run.sh [--packages | --renew-baseline]
set -euo pipefail

root=$(realpath "$(dirname "$0")/../..")
packages=(meson ninja-build pkgconf gcc g++ libc6-dev clang binutils cmake git abigail-tools
    libsdl2-dev xvfb xdotool python3 python3-numpy python3-pil)
case $* in
"" | --renew-baseline) ;;
--packages)
    echo "${packages[*]} $("$root/tests/bindings/run.sh" --packages)"
    exit 0
    ;;
*)
    echo "Usage: tests/embedding/run.sh [--packages | --renew-baseline]" >&2
    exit 2
    ;;
esac

UD_BUILD_DIR=$(realpath -m "${UD_BUILD_DIR:-$root/build}")
work=$UD_BUILD_DIR/embedding
if [[ -n ${UD_CORPUS:-} ]]; then
    UD_CORPUS=$(realpath "$UD_CORPUS")
fi
cd "$root"
export UD_BUILD_DIR PATH=/usr/bin:$PATH PYTHONDONTWRITEBYTECODE=1
# The baseline describes a plain build by gcc.
unset CC CFLAGS CPPFLAGS LDFLAGS DESTDIR

# shellcheck source=examples/packages.sh
. examples/packages.sh
install_packages "${packages[@]}"

# abidw loses sight of a function that gcc folds into an identical one.
setup=(meson setup --prefix "$work/prefix" --libdir lib -Dtests=disabled -Ddocs=disabled
    -Dc_args=-fno-ipa-icf)
if [[ -f $work/build/build.ninja ]]; then
    setup+=(--reconfigure)
fi
CC=gcc "${setup[@]}" "$work/build"
ninja -C "$work/build" -j "$(nproc)"
# What an earlier run left could stand in for something that is no longer installed.
rm -rf "$work/prefix" "$work/sample"
meson install -C "$work/build" --quiet
"$work/build/examples/sample/ultimadata-sample" "$work/sample"

if [[ $* == --renew-baseline ]]; then
    exec python3 tests/embedding/baseline.py "$work/prefix"
fi

status=0
python3 -m unittest discover --verbose --start-directory tests/embedding || status=1
tests/bindings/run.sh "$work/prefix" "$work/sample" || status=1
exit $status
