#!/bin/sh
# Install, on Debian or Ubuntu, whichever of the named parts is missing.
# Usage: system-packages.sh [venv] [r] [browser]
set -eu

missing=""
for part in "$@"; do
    case $part in
    venv) "${PYTHON:-python3}" -c 'import ensurepip' 2>/dev/null || missing="$missing python3-venv" ;;
    browser) command -v chromium || command -v google-chrome || missing="$missing chromium" ;;
    r)
        command -v R || missing="$missing r-base-core"
        for package in rrcov energy FactoMineR; do
            Rscript -e "quit(status = !nzchar(system.file(package = '$package')))" 2>/dev/null ||
                missing="$missing r-cran-$(echo "$package" | tr '[:upper:]' '[:lower:]')"
        done
        ;;
    esac >/dev/null
done
[ -n "$missing" ] || exit 0

if ! command -v apt-get >/dev/null; then
    echo "This system has no apt. Install its equivalents of:$missing" >&2
    exit 0
fi
as_root=""
[ "$(id -u)" = 0 ] || as_root=sudo
echo "Installing:$missing" >&2
$as_root apt-get update -qq
# shellcheck disable=SC2086
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing >/dev/null
