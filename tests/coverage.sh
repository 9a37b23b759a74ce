#!/usr/bin/env bash
# Fails unless the tests that need no corpus run at least 90% of the lines of lib/.
#
# Usage: tests/coverage.sh [--packages]
set -euo pipefail

least_percent=90
packages=(meson ninja-build pkgconf gcc libc6-dev check gcovr)

if [[ $# -eq 1 && $1 == --packages ]]; then
    echo "${packages[*]}"
    exit 0
elif [[ $# -ne 0 ]]; then
    echo "Usage: tests/coverage.sh [--packages]" >&2
    exit 2
fi

root=$(realpath "$(dirname "$0")/..")
work=$(realpath -m "${UD_BUILD_DIR:-$root/build}")/coverage
cd "$root"
export PATH=/usr/bin:$PATH
unset UD_CORPUS

# shellcheck source=examples/packages.sh
. examples/packages.sh
install_packages "${packages[@]}"

setup=(meson setup -Db_coverage=true -Dbuildtype=plain -Ddefault_library=static -Dtests=enabled
    -Dexamples=false -Ddocs=disabled)
if [[ -f $work/build.ninja ]]; then
    setup+=(--reconfigure)
fi
CC=gcc "${setup[@]}" "$work"

# The counts of earlier runs would add to this one's.
find "$work" -name '*.gcda' -delete
# Threads that race for the counters spoil them, and atomic ones would be several times slower.
meson test -C "$work" --suite unit --suite safety --no-suite threads --print-errorlogs

# Kernels that this processor cannot run count as missed, and the threshold has room for that.
# A unit test with two threads can still leave a negative count of branches, which is no matter.
gcovr --root "$root" --filter lib/ --sort-uncovered --gcov-ignore-parse-errors \
    --fail-under-line "$least_percent" "$work/lib"
