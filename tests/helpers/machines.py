"""Pieces of other machines, for tests of what is found and chosen. They run no function."""


def program(path, script="exit 0"):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/sh\n{script}\n")
    path.chmod(0o755)
    return str(path)


def imitation_r(home, version="4.6.1", shared_library=True):
    """Lay out as much of an R as `find_r` reads, and return the folder of its programs."""
    program(home / "bin/R", f"echo 'WARNING: ignoring environment value of R_HOME'; echo '{home}'")
    program(home / "bin/Rscript")
    (home / "library/base").mkdir(parents=True)
    (home / "library/base/DESCRIPTION").write_text(f"Package: base\nVersion: {version}\n")
    if shared_library:
        program(home / "lib/libR.so")
    return home / "bin"
