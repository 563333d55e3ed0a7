"""When Numba is loaded, and that nothing depends on it. Each process here is a new one."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import crosst2
from tests.helpers.hard_cases import route

START = """
import os, sys, threading
import numpy as np, crosst2
x, y = np.random.default_rng(0).normal(size=(2, 20, 14))
first = crosst2.hotelling_ind(x, y)
assert "numba" not in sys.modules

def loop():
    assert all(crosst2.hotelling_ind(x, y) == first for _ in range(60))
    assert crosst2.ttest_ind(x, y, axis=0).pvalue[1] == crosst2.ttest_ind(x[:, 1], y[:, 1]).pvalue
    return "crosst2.stats.fast" in sys.modules
"""


def run(code, **settings):
    environment = {**os.environ, "CROSST2_ROUTE": "", **settings}
    command = [sys.executable, "-W", "error::RuntimeWarning", "-c", START + code]
    subprocess.run(command, env=environment, check=True, timeout=120)


def test_a_long_loop_reaches_the_fast_route_and_so_does_its_forked_child():
    run("""
assert loop()
big = np.tile(x, (5000, 1))
before = crosst2.hotelling_1samp(big)
if (child := os.fork()) == 0:
    os._exit(not (loop() and crosst2.hotelling_1samp(big) == before))
assert os.waitpid(child, 0)[1] == 0
""")


def test_without_numba_the_exact_route_serves():
    run("sys.modules['numba'] = None; assert not loop()")


def test_with_numba_switched_off_the_exact_route_serves():
    run("assert not loop()", NUMBA_DISABLE_JIT="1")


def test_without_a_cache_a_loop_does_not_wait_for_the_compiler():
    # Root may write anywhere, so Numba is left no folder to try.
    run("""
from numba.core import caching
caching.CacheImpl._locator_classes = []
assert not loop()
""")


def test_a_child_forked_while_another_thread_loads_gets_an_answer():
    run("""
importing, forked = threading.Event(), threading.Event()

def slow_import(name, *arguments, original=__import__, **keywords):
    if name == "numba":
        importing.set()
        forked.wait()
        raise ImportError
    return original(name, *arguments, **keywords)

__builtins__.__import__ = slow_import
threading.Thread(target=loop).start()
importing.wait()
if (child := os.fork()) == 0:
    import signal
    signal.alarm(100)
    os._exit(loop())
forked.set()
assert os.waitpid(child, 0)[1] == 0
""")


def test_threads_share_nothing():
    pairs = np.random.default_rng(1).normal(size=(24, 2, 2000, 4))

    def tests(pair):
        return crosst2.box_m(*pair), crosst2.hotelling_rel(*pair), crosst2.ttest_ind(*pair[..., 0])

    with route("exact"):
        expected = list(map(tests, pairs))
    with route("fast"), ThreadPoolExecutor(6) as pool:
        assert list(pool.map(tests, pairs)) == expected


def test_an_unknown_route_is_refused():
    with route("quick"), pytest.raises(crosst2.InputError, match="CROSST2_ROUTE must be one of"):
        crosst2.ttest_1samp([1, 2, 4])
