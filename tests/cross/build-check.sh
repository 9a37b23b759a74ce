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
    # This copy was configured for some other machine, and would hide ours.
    rm -f "$apt/unpacked/src/check.h"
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
source=../../source

# Check's configure script takes ten times as long as its code, and these are its answers.
# Windows has no fork, and an emulator would translate the program anew for each test.
version=$(sed -n "s/^PACKAGE_VERSION='\(.*\)'/\1/p" $source/configure)
IFS=. read -r major minor micro <<<"$version"
sed -e "s/@CHECK_MAJOR_VERSION@/$major/; s/@CHECK_MINOR_VERSION@/$minor/" \
    -e "s/@CHECK_MICRO_VERSION@/$micro/; s/@HAVE_FORK@/0/; s/@ENABLE_SUBUNIT@/0/" \
    -e 's/FORMAT(printf/FORMAT(gnu_printf/' $source/src/check.h.in >../include/check.h
echo '#include <stdint.h>' >../include/check_stdint.h
has=(DECL_ALARM DECL_STRDUP DECL_STRSIGNAL GETPID GETTIMEOFDAY MALLOC PTHREAD REALLOC
    SNPRINTF STDARG_H STDINT_H SYS_TIME_H UNISTD_H VSNPRINTF)
files=("$source"/src/*.c)
if [[ $triplet == *-mingw32 ]]; then
    files+=("$source"/lib/{getline,localtime_r}.c)
    echo '#define timer_t int' >config.h
else
    has+=(DECL_LOCALTIME_R GETLINE LIBRT MKSTEMP)
fi
printf '#define HAVE_%s 1\n' "${has[@]}" >>config.h
"$triplet-gcc" -c -w -DHAVE_CONFIG_H -I. -I../include -I$source "${files[@]}"
"$triplet-ar" rcs ../lib/libcheck.a ./*.o

cat >../lib/pkgconfig/check.pc <<END
Name: Check
Description: A unit test framework for C
Version: $version
Cflags: -I\${pcfiledir}/../../include
Libs: -L\${pcfiledir}/.. -lcheck -pthread -lm
END
