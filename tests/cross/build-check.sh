#!/usr/bin/env bash
# Builds the Check library for another machine into FOLDER/TRIPLET, unless it is there already.
# Debian's source package serves every target, and needs no change to the system's apt or dpkg.
#
# Usage: tests/cross/build-check.sh TRIPLET FOLDER
set -euo pipefail
shopt -s nullglob

triplet=${1:?the GNU triplet of the target}
folder=$(realpath -m "${2:?the folder to build in}")
prefix=$folder/$triplet

# Runs a private apt over this machine's own sources, each turned into its deb-src twin.
fetch_source() {
    local apt=$folder/apt list parts file
    rm -rf "$apt"
    mkdir -p "$apt"/{cache,lists/partial,sources,unpacked}
    eval "$(apt-config shell list Dir::Etc::sourcelist/f parts Dir::Etc::sourceparts/d)"
    for file in "$list" "$parts"/*.list; do
        if [[ -f $file ]]; then
            sed -nE 's/^\s*deb\s/deb-src /p' "$file" >>"$apt/sources/all.list"
        fi
    done
    for file in "$parts"/*.sources; do
        sed -E 's/^Types:.*/Types: deb-src/I' "$file" >"$apt/sources/${file##*/}"
    done
    cat >"$apt/apt.conf" <<END
Dir::Cache "$apt/cache";
Dir::State::lists "$apt/lists";
Dir::Etc::sourcelist "/dev/null";
Dir::Etc::sourceparts "$apt/sources";
#clear APT::Update;
END

    # A source without source packages can fail the update. Only Debian's own is needed.
    apt-get -qq -c "$apt/apt.conf" update || true
    (cd "$apt" && apt-get -qq -c apt.conf source --download-only check)
    tar -xf "$apt"/check_*.orig.tar.?z -C "$apt/unpacked" --strip-components=1 --no-same-owner
    mv "$apt/unpacked" "$folder/source"
    rm -rf "$apt"
}

if [[ -f $prefix/lib/pkgconfig/check.pc ]]; then
    exit 0
fi
if [[ ! -d $folder/source ]]; then
    echo "Fetching the source of Check"
    fetch_source
fi

echo "Building Check for $triplet"
rm -rf "$prefix"
mkdir -p "$prefix"/{include,lib/pkgconfig,objects}
cd "$prefix/objects"
if ! {
    ../../source/configure --host="$triplet" --disable-shared --disable-subunit \
        --disable-build-docs --disable-dependency-tracking &&
        make -C lib -j "$(nproc)" &&
        make -C src -j "$(nproc)" libcheck.la
} >build.log 2>&1; then
    tail -n 40 build.log >&2
    echo "Check did not build. See $PWD/build.log." >&2
    exit 1
fi

# Check's own `make install` cannot take a path with a space in it.
cp check_stdint.h src/check.h ../include
cp src/.libs/libcheck.a ../lib
# shellcheck disable=SC2016 # The variable is pkg-config's.
sed 's|^prefix=.*|prefix=${pcfiledir}/../..|' check.pc >../lib/pkgconfig/check.pc
