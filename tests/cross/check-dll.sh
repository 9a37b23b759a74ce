#!/usr/bin/env bash
# Checks what the Windows libraries in a build folder need, export and do with the stack.
#
# Usage: tests/cross/check-dll.sh TRIPLET FOLDER
set -euo pipefail

objdump=${1:?the GNU triplet of the target}-objdump
folder=${2:?the build folder}
headers=$(dirname "$0")/../../include/ultimadata
dll=$folder/lib/libultimadata-1.dll
export LC_ALL=C

fail() {
    echo "$*" >&2
    exit 1
}

# needs_only FILE DLLS
needs_only() {
    local needed
    needed=$("$objdump" -p "$1" | sed -n 's/^\s*DLL Name: //p' | sort | xargs)
    [[ $needed == "$2" ]] || fail "$1 needs $needed, and should need $2."
}

needs_only "$dll" "KERNEL32.dll msvcrt.dll"
needs_only "$folder/examples/cli/ultimadata.exe" "KERNEL32.dll SHELL32.dll ${dll##*/} msvcrt.dll"

declared=$(sed -nE 's/^UD_API [^(]*\b(ud_\w+)\(.*/\1/p' "$headers"/*.h | sort)
exported=$("$objdump" -p "$dll" |
    sed -nE '/^\[Ordinal\/Name Pointer\] Table/,/^$/s/^\s+\[.*\s(\S+)$/\1/p' | sort)
diff <(echo "$declared") <(echo "$exported") || fail "The headers (<) and the DLL (>) differ."

# Any -export: in its objects would make a program export the library's functions as its own.
if grep -qa -e '-export:' "$folder/lib/libultimadata.a"; then
    fail "The static library is marked for export."
fi

# Such a move crashes only when the stack happens to lie badly, which tests can miss.
code=$("$objdump" -d --no-show-raw-insn "$dll")
if grep -m 5 -E 'vmov(dqa|ap[sd]).*(%[yz]mm.*\(|\(.*%[yz]mm)' <<<"$code"; then
    fail "The DLL has aligned moves of wide vectors."
fi
echo "The DLL exports the $(wc -l <<<"$declared") public functions, and needs only the system."
