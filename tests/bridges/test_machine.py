"""No Mac runs these: they give the names that NumPy and R use there."""

import numpy as np
import threadpoolctl

from crosst2.bridges.machine import blas_at, loaded_blas


def test_numpy_names_accelerate_where_threadpoolctl_sees_nothing(monkeypatch):
    monkeypatch.setattr(threadpoolctl, "threadpool_info", list)
    built = {"Build Dependencies": {"blas": {"name": "accelerate"}}}
    monkeypatch.setattr(np, "show_config", lambda mode: built)
    assert loaded_blas() == ("accelerate", "generic")


def test_accelerate_is_known_by_its_path_in_r():
    for path in (
        "/System/Library/Frameworks/Accelerate.framework/Versions/A/libBLAS.dylib",
        "/Library/Frameworks/R.framework/Resources/lib/libRblas.vecLib.dylib",
    ):
        assert blas_at(path) == ("accelerate", "generic")
