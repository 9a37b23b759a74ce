#!/usr/bin/env bash
# Builds the fuzzers with libFuzzer, ASan and UBSan, and runs them.
set -euo pipefail

usage() {
    cat <<END
Usage: tests/fuzz/run.sh [SECONDS] [TARGET...]
Runs each target named, or all of them, for so many seconds (default: 300).
An input that crashes, leaks, takes 20 s or asks for 256 MB at once is a finding.

  --packages    print the Debian packages that this needs
  UD_BUILD_DIR  where to build (default: build/ in the source tree)

In UD_BUILD_DIR/fuzz, runs/TARGET holds the log, the findings, and the inputs that the next run goes
on from. To repeat a finding: tests/fuzz/fuzz-replay TARGET FILE
END
}

case ${1:-} in
--packages)
    echo meson ninja-build pkgconf check clang libclang-rt-dev llvm libc6-dev g++
    exit 0
    ;;
-h | --help)
    usage
    exit 0
    ;;
-*)
    usage >&2
    exit 2
    ;;
esac

seconds=300
if [[ ${1:-} =~ ^[0-9]+$ ]]; then
    seconds=$((10#$1 > 0 ? 10#$1 : 1)) # To libFuzzer, 0 means for ever.
    shift
fi

root=$(realpath "$(dirname "$0")/../..")
work=$(realpath -m "${UD_BUILD_DIR:-$root/build}")/fuzz
if [[ ! -f $work/build.ninja ]]; then
    CC=clang meson setup "$work" "$root" -Dtests=enabled -Ddocs=disabled -Ddefault_library=static \
        -Db_sanitize=address,undefined -Db_lundef=false -Doptimization=1 \
        -Dc_args='-fsanitize=fuzzer-no-link -fno-sanitize-recover=all'
fi
ninja -C "$work" tests/fuzz/fuzzer tests/fuzz/fuzz-replay

# The quarantine counts towards the limit on memory.
export ASAN_OPTIONS=quarantine_size_mb=16 UBSAN_OPTIONS=print_stacktrace=1
"$work/tests/fuzz/fuzz-replay" --seeds "$work/runs"
cd "$work/runs"
(($# > 0)) || set -- *
for target; do
    if [[ ! -d $target/seeds ]]; then
        echo "There is no target \"$target\"." >&2
        exit 2
    fi
done

status=0
for target; do
    mkdir -p "$target/inputs" "$target/findings"
    if UD_FUZZ_TARGET=$target "$work/tests/fuzz/fuzzer" -max_total_time="$seconds" -timeout=20 \
        -rss_limit_mb=768 -malloc_limit_mb=256 -entropic_scale_per_exec_time=1 \
        -artifact_prefix="$PWD/$target/findings/" "$target/inputs" "$target/seeds" \
        >"$target/log" 2>&1; then
        printf '%-10s %s\n' "$target" "$(tail -n 1 "$target/log")"
    else
        tail -n 60 "$target/log"
        printf '%-10s FAILED; see %s\n' "$target" "$PWD/$target/log"
        status=1
    fi
done
exit "$status"
