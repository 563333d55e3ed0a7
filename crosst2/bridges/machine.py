"""What decides the last bits in this process: the processor and the BLAS kernel."""

import platform
from pathlib import Path

from threadpoolctl import threadpool_info


def processor() -> str:
    """Return the architecture and the widest vector instructions that the processor has."""
    try:
        flags = set(Path("/proc/cpuinfo").read_text().split())
    except OSError:
        flags = set()
    widest = next(
        (name for name in ("avx512f", "avx2", "avx", "sve", "asimd") if name in flags), ""
    )
    return f"{platform.machine()} {widest}".strip()


def loaded_blas(bundled: bool = True) -> tuple[str, str]:
    """Return the name and the kernel of the BLAS libraries that are loaded.

    Without `bundled`, those that come inside NumPy and SciPy are passed over.
    """
    found = [library for library in threadpool_info() if library["user_api"] == "blas"]
    found = [library for library in found if bundled or "scipy" not in library["prefix"]]
    names = sorted({f"{library['internal_api']} {library['version']}" for library in found})
    kernels = sorted({library.get("architecture") or "generic" for library in found})
    return ", ".join(names) or "unknown", ", ".join(kernels) or "generic"
