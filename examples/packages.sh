# shellcheck shell=sh
# For other scripts to source.

# install_packages NAME...
# Installs those of the named Debian packages that are missing. Without apt it only names them.
# The body is a subshell, so the caller's variables stay as they are.
install_packages() (
    if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
        echo "This system has no apt. It needs its own versions of these Debian packages: $*" >&2
        return 0
    fi

    missing=
    for name; do
        if ! dpkg-query -W -f '${db:Status-Status}\n' "$name" 2>/dev/null | grep -qx installed; then
            case "$missing " in
            *" $name "*) ;;
            *) missing="$missing $name" ;;
            esac
        fi
    done
    [ -n "$missing" ] || return 0

    set -- env DEBIAN_FRONTEND=noninteractive apt-get -qq
    if [ "$(id -u)" -ne 0 ]; then
        if ! command -v sudo >/dev/null; then
            echo "Packages are missing and there is no sudo. As root: apt-get install$missing" >&2
            return 1
        fi
        set -- sudo "$@"
    fi

    echo "Installing:$missing" >&2
    # One unreachable source fails the update, though the others may have all that is needed.
    "$@" update </dev/null || true
    # shellcheck disable=SC2086 # One word per package.
    "$@" install --yes --no-install-recommends $missing </dev/null
)
