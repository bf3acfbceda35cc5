# shellcheck shell=bash
# Installs what the project's scripts need. They source this file.

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo --preserve-env=PATH "$@"; fi
}

# need PACKAGE...: installs the Debian packages that are missing.
need() {
    local package missing=()
    if ! command -v apt-get >/dev/null; then
        echo "This is not Debian, so please see to these yourself: $*" >&2
        return
    fi
    for package in "$@"; do
        dpkg-query -W -f='${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
    done
    if [ ${#missing[@]} -gt 0 ]; then
        echo "Installing ${missing[*]}" >&2
        # One unreachable source need not matter; if it does, the install says so.
        as_root apt-get update -qq >&2 || true
        as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
    fi
}

need_architecture() {
    if ! { dpkg --print-architecture && dpkg --print-foreign-architectures; } | grep -x "$1" >/dev/null; then
        as_root dpkg --add-architecture "$1"
        as_root apt-get update -qq >&2 || true
    fi
}
