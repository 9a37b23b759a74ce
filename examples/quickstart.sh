#!/usr/bin/env bash
# Builds the library and writes pictures: of the sample, or of the game in the folder given.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${UD_BUILD_DIR:-$root/build}/release
# shellcheck source=examples/packages.sh
. "$root/examples/packages.sh"

install_packages gcc libc6-dev meson ninja-build
[ -f "$build/build.ninja" ] || meson setup "$build" "$root" -Dtests=disabled -Ddocs=disabled
meson compile -C "$build"

game=${1:-$build/sample}
if [ $# -eq 0 ]; then
    mkdir -p "$game"
    "$build/examples/sample/ultimadata-sample" "$game"
fi
find -L "$game" -iname 'shapes.vga' -o -iname 'u8shapes.*' | while read -r file; do
    pictures=$build/pictures/$(basename "$file")
    "$build/examples/cli/ultimadata" export "$file" -o "$pictures"
    echo "The pictures of $file are in $pictures"
done
