#!/usr/bin/env bash
# Uses an installed library from Python and Rust, outside the checkout, and compares them with C.
#
# Usage: tests/bindings/run.sh PREFIX SAMPLE
#        tests/bindings/run.sh --packages
# PREFIX is an installed tree whose libdir is lib. SAMPLE is the folder that ultimadata-sample wrote.
set -euo pipefail

if [[ $* == --packages ]]; then
    echo gcc libc6-dev pkgconf python3 python3-numpy python3-pil python3-pip python3-setuptools \
        python3-wheel rustc cargo bindgen libclang1-14 libclang-common-14-dev
    exit 0
elif (($# != 2)); then
    echo "Usage: tests/bindings/run.sh PREFIX SAMPLE | --packages" >&2
    exit 2
fi

root=$(realpath "$(dirname "$0")/../..")
tests=$root/tests/bindings
UD_PREFIX=$(realpath -e "$1")
UD_SAMPLE=$(realpath -e "$2")
export UD_PREFIX UD_SAMPLE
export PKG_CONFIG_PATH=$UD_PREFIX/lib/pkgconfig LD_LIBRARY_PATH=$UD_PREFIX/lib
export PYTHONDONTWRITEBYTECODE=1
export MALLOC_PERTURB_=165 # Freed memory is overwritten, so that using it shows.
unset ULTIMADATA_LIBRARY PYTHONPATH CARGO_TARGET_DIR

# Not under UD_BUILD_DIR, which may be inside the checkout.
work=$(mktemp -d)
trap 'wait; rm -rf "$work"' EXIT
cd "$work"

# copy_example NAME: without what a build in the checkout has left there.
copy_example() {
    tar -C "$root/examples" --exclude={build,target,__pycache__,'*.egg-info'} -c "$1" | tar -x
}

# write_blocks LANGUAGE PATTERN: each of the manual's blocks to a file, numbered by PATTERN's %d.
write_blocks() {
    awk -v fence='```'"$1" -v pattern="$2" '
        /^```$/ { file = "" }
        file { print > file }
        $0 == fence { file = sprintf(pattern, ++count) }
        END { exit count == 0 }' "$root/doc/bindings.md"
}

# The manual's code runs where the sample's games are.
enter_games() {
    mkdir "$1"
    ln -s "$UD_SAMPLE"/ultima{7,8} "$1"
    cd "$1"
}

# same_views COMMAND...: it prints the checksums that C does, and writes the same PNG files.
same_views() {
    local game x y expected actual
    while read -r game x y expected; do
        actual=$("$@" "$UD_SAMPLE/$game" "$x" "$y" view.png)
        echo "$game: $actual, and $expected from C"
        [[ $actual == "$expected" ]]
        cmp view.png "$work/$game.png"
    done <"$work/views"
}

draw_from_c() {
    local flags game x y checksum
    read -ra flags <<<"$(pkg-config --cflags --libs ultimadata)"
    cp "$root/examples/render_view.c" .
    gcc render_view.c "${flags[@]}" -o render_view
    while read -r game x y; do
        checksum=$(./render_view "$UD_SAMPLE/$game" "$x" "$y" "$game.png")
        echo "$game $x $y $checksum"
        (($(stat -c %s "$game.png") > 20000)) # Blank pictures would agree too.
    done >views <<<$'ultima7 1096 1079\nultima8 16640 16096'
}

test_python() {
    local python=$work/venv/bin/python block
    copy_example python
    /usr/bin/python3 -m venv --system-site-packages --without-pip venv
    "$python" -m pip install --quiet --no-build-isolation --no-index --no-cache-dir ./python
    enter_games python-games
    cp "$work/python/render_view.py" .
    same_views "$python" render_view.py
    write_blocks python manual_%d.py
    for block in manual_*.py; do
        "$python" -W error "$block" >/dev/null
    done
    "$python" -X dev -W error -m unittest discover --start-directory "$tests"
}

# test_rust CARGO FOLDER
test_rust() {
    local source
    export RUSTC=${1%cargo}rustc RUSTFLAGS='-D warnings -C debuginfo=0' CARGO_INCREMENTAL=0
    "$RUSTC" --version
    enter_games "$2"
    copy_example rust
    mkdir rust/{examples,tests}
    write_blocks rust rust/examples/manual_%d.rs
    cp "$tests/wrapper.rs" rust/tests
    "$1" test --quiet --offline --locked --manifest-path rust/Cargo.toml --test wrapper
    "$1" build --quiet --offline --locked --manifest-path rust/Cargo.toml --examples
    same_views rust/target/debug/render_view
    for source in rust/examples/*.rs; do
        "rust/target/debug/examples/$(basename "$source" .rs)" >/dev/null
    done
}

# start NAME COMMAND...: runs a part beside the others.
declare -A parts
start() {
    "${@:2}" >"$1.log" 2>&1 &
    parts[$1]=$!
}

draw_from_c
start python test_python
start rust test_rust /usr/bin/cargo rust-games
# A toolchain from rustup is tried as well, if the path has one that works.
while read -r cargo; do
    if [[ ! $cargo -ef /usr/bin/cargo ]] && "$cargo" --version &>/dev/null; then
        start other-rust test_rust "$cargo" other-rust-games
        break
    fi
done < <(type -ap cargo)

failures=()
for name in "${!parts[@]}"; do
    wait "${parts[$name]}" || failures+=("$name")
    echo "---- $name"
    cat "$name.log"
done
if ((${#failures[@]} > 0)); then
    echo "Bindings failed: ${failures[*]}" >&2
    exit 1
fi
