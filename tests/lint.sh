#!/usr/bin/env bash
# Checks the layout and hygiene of all C, Python and shell code. Every check runs, whichever fail.
#
# Usage: tests/lint.sh [--packages]
set -euo pipefail

packages=(meson ninja-build pkgconf check python3 clang clang-format clang-tidy flake8 mypy
    shellcheck libc6-dev-arm64-cross mingw-w64-x86-64-dev libsdl2-dev)
if [[ $* == --packages ]]; then
    echo "${packages[*]}"
    exit 0
elif (($# > 0)); then
    echo "Usage: tests/lint.sh [--packages]" >&2
    exit 2
fi

root=$(realpath "$(dirname "$0")/..")
work=$(realpath -m "${UD_BUILD_DIR:-$root/build}/lint")
cd "$root"
export PATH=/usr/bin:$PATH

# shellcheck source=examples/packages.sh
. examples/packages.sh
install_packages "${packages[@]}"

# each FIND_TEST... -- COMMAND...: runs the command on the source files that match, if any do.
# It walks the folders because a source archive has no git. Options of xargs may lead the command.
each() {
    local match=()
    while [[ $1 != -- ]]; do
        match+=("$1")
        shift
    done
    shift
    find .ci doc examples include lib tests -type d \( -name build -o -name target \) -prune \
        -o -type f \( "${match[@]}" \) -print0 | sort -z | xargs -0 --no-run-if-empty "$@"
}

check_format() {
    each -name '*.[ch]' -- clang-format --dry-run -Werror
}

# Doxygen leaves out a header that has no @file, and does not warn.
check_header_comments() {
    local header status=0
    for header in include/ultimadata/*.h; do
        if ! grep -q @file "$header"; then
            echo "$header: no @file comment"
            status=1
        fi
    done
    return $status
}

check_flake8() {
    each -name '*.py' -- flake8
}

check_mypy() {
    each -name '*.py' ! -path 'tests/*' -- mypy --cache-dir "$work/mypy"
}

check_shell() {
    each -name '*.sh' -o -path .ci/run -- shellcheck --external-sources
}

# Drops clang-tidy's counts of the warnings that it hid.
without_counts() {
    sed -E '/^[0-9]+ warnings? generated\.$/d'
}

# tidy PATTERN [OPTION...]: one clang-tidy per core.
tidy() {
    each -name "$1" -- -n 1 -P "$(nproc)" clang-tidy --quiet -p "$work" "${@:2}" 2>&1 |
        without_counts
}

# The second time that one clang-tidy reads a file, it takes every va_list for uninitialised.
keep_one_command_per_file() {
    python3 - "$work/compile_commands.json" <<'END'
import json, pathlib, sys
path = pathlib.Path(sys.argv[1])
commands = {entry["file"]: entry for entry in reversed(json.loads(path.read_text()))}
path.write_text(json.dumps(list(commands.values())))
END
}

check_tidy() {
    local setup=(meson setup -Dtests=enabled -Ddocs=disabled)
    if [[ -f $work/build.ninja ]]; then
        setup+=(--reconfigure)
    fi
    CC=clang "${setup[@]}" "$work" && keep_one_command_per_file && tidy '*.c'
}

# On any other target the preprocessor leaves these files empty.
check_tidy_neon() {
    tidy '*_neon.c' --extra-arg=--target=aarch64-linux-gnu \
        --extra-arg=-isystem/usr/aarch64-linux-gnu/include
}

# The files that have code for Windows alone, against MinGW's headers. Check's serves any system.
check_tidy_windows() {
    each -name '*.c' -exec grep -q 'def _WIN32' {} \; -- -I{} -P "$(nproc)" \
        clang-tidy --quiet {} -- --target=x86_64-w64-mingw32 -std=c11 -Iinclude -Ilib \
        -Itests/unit/support -idirafter /usr/include 2>&1 | without_counts
}

failures=()
for check in format header_comments flake8 mypy shell tidy tidy_neon tidy_windows; do
    echo "---- $check"
    "check_$check" || failures+=("$check")
done
if ((${#failures[@]} > 0)); then
    echo "Lint failed: ${failures[*]}" >&2
    exit 1
fi
