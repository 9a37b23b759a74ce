#!/usr/bin/env bash
# Builds the library and renders the two sample worlds, or the game in the folder given.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${UD_BUILD_DIR:-$root/build}/release
ultimadata=$build/examples/cli/ultimadata
# shellcheck source=examples/packages.sh
. "$root/examples/packages.sh"

if [ $# -gt 1 ] || { [ $# -eq 1 ] && [ ! -d "$1" ]; }; then
    echo "usage: $0 [GAME_FOLDER]" >&2
    exit 2
fi

install_packages gcc libc6-dev meson ninja-build
[ -f "$build/build.ninja" ] || meson setup "$build" "$root" -Dtests=disabled -Ddocs=disabled
meson compile -C "$build"

# render GAME PICTURE OPTION...
render() {
    "$ultimadata" render "$1" -o "$build/pictures/$2" "${@:3}"
    echo "  $build/pictures/$2"
}

if [ $# -eq 0 ]; then
    sample=$build/sample
    "$build/examples/sample/ultimadata-sample" "$sample"
    printf '\nThe sample games are in %s. Their pictures:\n' "$sample"
    render "$sample/ultima7" ultima7.png --around-avatar --rect -540,-420,960,840
    render "$sample/ultima8" ultima8.png --around-avatar --rect -710,-410,1280,720
else
    # Ultima VII's world is 24,576 pixels wide; a map of Ultima VIII is far smaller.
    facts=$("$ultimadata" info "$1")
    scale=8
    if grep -q '^game: *Ultima VIII' <<<"$facts"; then
        scale=4
    fi
    printf '\nPictures of %s:\n' "$1"
    render "$1" overview.png --scale "$scale"
    render "$1" avatar.png --around-avatar --rect -640,-400,1280,800
fi
