#!/bin/bash
# Time `make report` on a new machine, for each revision in turn. It needs root, on a Debian.
# Usage: new-machine.sh ROOT REVISION...     such as: new-machine.sh /tmp/bookworm 322e8e4 HEAD
# ROOT is a bare Debian 12, built if it is not there. Each revision gets a copy of it.
set -eu
root=$(realpath -m "$1")
shift
in_debian=$(realpath "$(dirname "$0")/../scripts/in-debian.sh")
work=$(mktemp -d)
trap 'rm -rf --one-file-system "$work"' EXIT
export CROSST2_OFFLINE=${CROSST2_OFFLINE-1}
TIMEFORMAT='%0R s on the clock, %0U + %0S s of CPU'

sh "$in_debian" bookworm "$root" 'rm -rf /var/cache/apt/archives/*.deb'
for revision in "$@"; do
    git clone -q . "$work/clone"
    git -C "$work/clone" checkout -q -B measured "$(git rev-parse "$revision")"
    cp -a "$root" "$work/root"
    echo "$revision"
    # Status 2 from make may be a finding or a failure, so the output's end is shown.
    time (cd "$work/clone" && sh "$in_debian" bookworm "$work/root" 'make report' >"$work/log" 2>&1) || true
    echo "$(($(du -sm "$work/root" | cut -f1) - $(du -sm "$root" | cut -f1))) MB more on disk"
    tail -n 2 "$work/log"
    rm -rf --one-file-system "$work/clone" "$work/root"
done
