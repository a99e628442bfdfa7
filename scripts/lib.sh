# shellcheck shell=bash
# Installs Debian packages on demand.

install() {
    local root=()
    [ "$(id -u)" = 0 ] || root=(sudo)
    echo "Installing $*" >&2
    "${root[@]}" apt-get update -qq
    "${root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "$@" >/dev/null
}

# need COMMAND PACKAGE...
need() {
    command -v "$1" >/dev/null || install "${@:2}"
}
