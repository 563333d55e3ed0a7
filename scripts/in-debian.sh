#!/bin/sh
# Run a command in a bare Debian, with only Python, git and make, in a clone of this checkout.
# The system is built in ROOT unless it is there already. It needs root, on a Debian.
# Usage: in-debian.sh SUITE ROOT COMMAND    such as: in-debian.sh trixie /tmp/trixie 'make report'
set -eu
suite=$1 root=$2 command=$3
certificates=/etc/host-certificates.crt

# The mounts are private, and vanish with the command.
inside() {
    # shellcheck disable=SC2016
    unshare --mount sh -c '
        mount -t proc proc "$0/proc" && mount -t tmpfs tmpfs "$0/dev/shm" && exec chroot "$0" "$@"
    ' "$root" env -i -C "$1" HOME=/root PATH=/usr/local/bin:/usr/sbin:/usr/bin LANG=C.UTF-8 \
        PIP_CERT=$certificates SSL_CERT_FILE=$certificates \
        CROSST2_OFFLINE="${CROSST2_OFFLINE:-}" sh -ec "$2"
}

if [ ! -e "$root/.built" ]; then
    echo "Building Debian $suite in $root" >&2
    command -v debootstrap >/dev/null || {
        apt-get update -qq || true
        DEBIAN_FRONTEND=noninteractive apt-get install -y -qq debootstrap
    } >/dev/null
    # shellcheck disable=SC2016
    mirror=$(apt-get indextargets --no-release-info --format '$(REPO_URI)' 'Component: main' \
        "Release: $(. /etc/os-release && echo "$VERSION_CODENAME")" 'Identifier: Packages' | head -n 1)
    # In a mount namespace of its own, so that a failure leaves nothing mounted in ROOT.
    unshare --mount debootstrap --variant=minbase --include=ca-certificates,git,make \
        "$suite" "$root" "$mirror" >/dev/null || {
        tail "$root/debootstrap/debootstrap.log" >&2
        exit 1
    }
    cp /etc/hosts /etc/resolv.conf "$root/etc/"
    # Outside /etc/ssl, so that installing a package does not replace it.
    cp "${SSL_CERT_FILE:-/etc/ssl/certs/ca-certificates.crt}" "$root$certificates"
    printf 'Acquire::https::CaInfo "%s";\nAcquire::Retries "3";\n' $certificates \
        >"$root/etc/apt/apt.conf.d/network"
    # A mirror that checks no dates for this machine may be a frozen one.
    apt-config dump Acquire::Check-Valid-Until Acquire::Check-Date >>"$root/etc/apt/apt.conf.d/network"
    inside / 'apt-get update -qq
        DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends python3 python3-venv' >/dev/null
    touch "$root/.built"
fi
rm -rf "${root:?}/project"
git clone -q . "$root/project"
inside /project "$command"
