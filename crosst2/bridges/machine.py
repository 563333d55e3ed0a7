"""What decides the last bits on this machine: the processor and the BLAS kernel."""

import os
import platform
import subprocess
import sys
from functools import cache
from pathlib import Path

PRINT_KERNEL = """
import ctypes, sys
name = ctypes.CDLL(sys.argv[1]).openblas_get_corename
name.restype = ctypes.c_char_p
print(name().decode())
"""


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


def loaded_blas() -> tuple[str, str]:
    """Return the name and the kernel of the BLAS libraries that this process has loaded."""
    from threadpoolctl import threadpool_info

    found = [library for library in threadpool_info() if library["user_api"] == "blas"]
    names = sorted({f"{library['internal_api']} {library['version']}" for library in found})
    kernels = sorted({library.get("architecture") or "generic" for library in found})
    return ", ".join(names) or _numpy_blas(), ", ".join(kernels) or "generic"


def _numpy_blas() -> str:
    # threadpoolctl sees only libraries whose threads it can set, and Apple's Accelerate is not one.
    import numpy as np

    blas = np.show_config(mode="dicts")["Build Dependencies"]["blas"]
    return str(blas.get("name", "unknown"))


@cache
def blas_at(path: str) -> tuple[str, str]:
    """Return the name and the kernel of the BLAS library in the file `path`."""
    if "Accelerate.framework" in path or "veclib" in path.lower():
        return "accelerate", "generic"
    # In a process of its own, as a second BLAS could take the place of NumPy's in this one.
    asked = subprocess.run(
        [sys.executable, "-I", "-S", "-c", PRINT_KERNEL, path],
        env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
        capture_output=True,
        text=True,
        check=False,
    )
    return "/".join(Path(path).parts[-2:]) or "unknown", asked.stdout.strip() or "generic"
