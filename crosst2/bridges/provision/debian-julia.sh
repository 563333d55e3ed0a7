#!/bin/sh
# Unpack Debian 11's Julia 1.5.3 and Rmath into PREFIX; run it as PREFIX/bin/julia.
# Needs no root and changes nothing outside PREFIX.  Usage: debian-julia.sh PREFIX
set -eu
mkdir -p "${1:?usage: debian-julia.sh PREFIX}"
P=$(cd "$1" && pwd)
PKGS="julia julia-common libjulia1 libllvm9 libffi7 libopenlibm3 libdsfmt-19937-1
      libutf8proc2 libunwind8 libmpfr6 libgfortran5 libquadmath0 libz3-4 libedit2
      libbsd0 r-mathlib"

# The mirror this machine uses for its own release (works before any apt-get update).
SUITE=$(. /etc/os-release && echo "${VERSION_CODENAME:-}")
MIRROR=$(apt-get indextargets --no-release-info --format '$(REPO_URI)' \
         "Release: $SUITE" 'Component: main' 'Identifier: Packages' | head -n 1)
[ -n "$MIRROR" ] || { echo "no Debian mirror for $SUITE in apt's sources" >&2; exit 1; }

W=$(mktemp -d "$P/apt.XXXXXX"); trap 'rm -rf "$W"' EXIT
mkdir -p "$W/lists/partial" "$W/cache" "$W/none"; : >"$W/status"
echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $MIRROR bullseye main" >"$W/list"
cat >"$W/conf" <<END
Dir::Etc::sourcelist "$W/list"; Dir::Etc::sourceparts "$W/none";
Dir::State::lists "$W/lists"; Dir::State::status "$W/status"; Dir::Cache "$W/cache";
Acquire::Languages "none"; Acquire::Retries "3";
#clear APT::Update::Post-Invoke;
#clear APT::Update::Post-Invoke-Success;
END
chmod 755 "$W"; mkdir "$W/debs"; [ "$(id -u)" != 0 ] || chown _apt "$W/debs"
apt-get -q -c "$W/conf" update --error-on=any
(cd "$W/debs" && apt-get -q -c "$W/conf" download $PKGS)
for deb in "$W"/debs/*.deb; do dpkg-deb -x "$deb" "$P"; done

# Julia loads these by unversioned name; apt itself already depends on both.
L=usr/lib/$(uname -m)-linux-gnu
ln -sf "/$L/libgmp.so.10" "/$L/libpcre2-8.so.0" "$P/$L/"
ln -sf ../../libRmath.so.1 "$P/$L/julia/libRmath.so"

mkdir -p "$P/bin"
cat >"$P/bin/julia" <<END
#!/bin/sh
P=\$(dirname "\$(dirname "\$(readlink -f "\$0")")")
export LD_LIBRARY_PATH="\$P/$L" JULIA_DEPOT_PATH="\$P/depot"
exec "\$P/usr/bin/julia" --startup-file=no "\$@"
END
chmod +x "$P/bin/julia"
"$P/bin/julia" -e 'using LinearAlgebra; @assert inv([2. 0; 0 4])[4] == big"0.25"; println("julia ", VERSION, " ok")'
