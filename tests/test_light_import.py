import subprocess
import sys

import pytest

HEAVY = {"rpy2", "juliacall", "matplotlib", "numba", "pandas", "scipy", "openpyxl"}


@pytest.mark.parametrize(
    ("code", "unwanted"),
    [
        ("import crosst2.cli.main as m; m.build_parser(None).format_help()", HEAVY | {"numpy"}),
        (
            "import crosst2; crosst2.hotelling_ind([1, 2], [3, 5]); crosst2.ttest_1samp([1, 3])",
            HEAVY,
        ),
        (
            "from crosst2.independence import *; Dcorr().test(range(30), range(30))",
            HEAVY - {"scipy"},
        ),
    ],
)
def test_nothing_heavy_is_loaded_before_it_is_needed(code, unwanted):
    loaded = subprocess.check_output(
        [sys.executable, "-c", f"{code}; import sys; print(*sys.modules)"], text=True
    )
    assert unwanted & set(loaded.split()) == set()
