#!/usr/bin/env bash
# Installs what is missing, then builds and tests everything.
set -euo pipefail

# To add a stage, name it in `stages`, list its packages in `needs`, and write stage_NAME.
# A stage works in the folder $work and stops at its first failing command. It counts as the tests
# that Meson ran there, or as one test if Meson ran none.
stages=(gcc sanitize threads coverage lint docs embedding aarch64 i686 s390x windows)

needs() {
    local meson="meson ninja-build pkgconf gcc libc6-dev"
    local tests="$meson check python3 python3-numpy python3-pil pngcheck tiled"
    case $1 in
    gcc) echo "$tests" ;;
    sanitize) echo "$tests clang libclang-rt-dev llvm" ;;
    threads) echo "$meson check clang libclang-rt-dev llvm" ;;
    coverage | lint) "tests/$1.sh" --packages ;;
    embedding) tests/embedding/run.sh --packages ;;
    docs) echo "$meson doxygen" ;;
    aarch64 | i686 | s390x | windows) tests/cross.sh --packages "$1" ;;
    esac
}

stage_gcc() {
    CC=gcc build_and_test
}

stage_sanitize() {
    # A report aborts, because the usual exit status of 1 would pass for a refusal of bad data.
    export ASAN_OPTIONS=halt_on_error=1:abort_on_error=1
    export UBSAN_OPTIONS=halt_on_error=1:abort_on_error=1:print_stacktrace=1
    CC=clang build_and_test -Db_sanitize=address,undefined -Db_lundef=false -Doptimization=1 \
        -Dc_args=-fno-sanitize-recover=all
}

stage_threads() {
    CC=clang configure -Db_sanitize=thread -Db_lundef=false -Doptimization=1 \
        -Ddefault_library=static -Dtests=enabled -Dexamples=false -Ddocs=disabled
    TSAN_OPTIONS=halt_on_error=1 meson test -C "$work" --suite threads --print-errorlogs
    [[ -s $work/meson-logs/testlog.json ]]
}

stage_coverage() {
    tests/coverage.sh
}

stage_embedding() {
    tests/embedding/run.sh
}

stage_lint() {
    tests/lint.sh
}

stage_docs() {
    configure -Ddocs=enabled -Dtests=disabled -Dexamples=false
    ninja -C "$work" docs
}

stage_aarch64() { tests/cross.sh aarch64; }
stage_i686() { tests/cross.sh i686; }
stage_s390x() { tests/cross.sh s390x; }
stage_windows() { tests/cross.sh windows; }

configure() {
    if [[ -f $work/build.ninja ]]; then
        set -- --reconfigure "$@"
    fi
    meson setup "$@" "$work"
}

build_and_test() {
    configure -Dwerror=true -Dtests=enabled -Ddocs=disabled "$@"
    ninja -C "$work" -j "$(nproc)"
    meson test -C "$work" --print-errorlogs
    [[ -s $work/meson-logs/testlog.json ]] # Meson is content with no tests at all.
}

# count_results LOG PATTERN: how many tests in a Meson log have such a result.
count_results() {
    if [[ -f $1 ]]; then
        grep -cE "\"result\": \"($2)\"" "$1" || true
    else
        echo 0
    fi
}

# Runs one stage and adds it to the totals and the summary.
run_stage() {
    local work=$UD_BUILD_DIR/$1 start=$SECONDS
    local log=$work/meson-logs/testlog.json
    printf '\n==== %s\n' "$1"
    rm -f "$log"

    # Not under `if` or `||`, where the shell would ignore -e throughout the stage.
    set +e
    (
        set -e
        "stage_$1"
    )
    local status=$?
    set -e

    local all good skips bad verdict=ok
    all=$(count_results "$log" '[A-Z]+')
    good=$(count_results "$log" 'OK|EXPECTEDFAIL')
    skips=$(count_results "$log" SKIP)
    bad=$((all - good - skips))
    if ((status != 0 && bad == 0)); then
        bad=1
    elif ((all == 0)); then
        good=1
    fi
    ((bad == 0)) || verdict=FAILED

    passed=$((passed + good)) failed=$((failed + bad)) skipped=$((skipped + skips))
    summary+=("$(printf '%-10s %-6s %4d s' "$1" "$verdict" $((SECONDS - start)))")
}

usage() {
    cat <<END
Usage: tests/run.sh [STAGE...]
Runs the stages named, or all of them: ${stages[*]}

  UD_BUILD_DIR  where to build (default: build/ in the source tree)
  UD_CORPUS     the corpus folder; without it, the tests that need it are skipped
END
}

for stage; do
    if [[ $stage == -h || $stage == --help ]]; then
        usage
        exit 0
    elif ! declare -F "stage_$stage" >/dev/null; then
        echo "There is no stage \"$stage\"." >&2
        usage >&2
        exit 2
    fi
done
(($# > 0)) || set -- "${stages[@]}"

root=$(realpath "$(dirname "$0")/..")
UD_BUILD_DIR=$(realpath -m "${UD_BUILD_DIR:-$root/build}")
export UD_BUILD_DIR
if [[ -z ${UD_CORPUS:-} ]]; then
    unset UD_CORPUS
elif [[ -d $UD_CORPUS ]]; then
    UD_CORPUS=$(realpath "$UD_CORPUS")
else
    echo "UD_CORPUS is not a folder: $UD_CORPUS" >&2
    exit 2
fi
cd "$root"

# Debian's Python modules belong to Debian's python3, and another may come first on the path.
export PATH=/usr/bin:$PATH

# shellcheck source=examples/packages.sh
. examples/packages.sh
packages=()
for stage; do
    read -ra names <<<"$(needs "$stage")"
    packages+=("${names[@]}")
done
install_packages "${packages[@]}"

passed=0 failed=0 skipped=0 summary=()
for stage; do
    run_stage "$stage"
done

printf '%s\n' "" "${summary[@]}" "$passed passed, $failed failed, $skipped skipped"
((failed == 0))
