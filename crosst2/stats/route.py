"""When to take the fast route. Both routes give the same bits, so only time is at stake.

Loading it takes as long as several hundred small tests do on the exact route. So the work asked of
this process is added up, and the fast route is loaded once it is likely to repay that.
"""

import os
import threading
import warnings

from crosst2.stats.inputs import Sample, require_choice

SETTING, CHOICES = "CROSST2_ROUTE", ("auto", "exact", "fast")
# Exact work that is worth loading the compiled code for; and compiling it, if it cannot be cached.
LOAD_SECONDS, COMPILE_SECONDS = 0.3, 10.0
# Roughly what the exact route takes for a test, a value and an entry of a covariance matrix.
TEST_SECONDS, VALUE_SECONDS, ENTRY_SECONDS = 6e-4, 1e-7, 3e-5


class _Loader:
    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.spent, self.price = 0.0, LOAD_SECONDS
        self.loaded = self.failed = False

    def charge(self, seconds: float) -> None:
        self.spent += seconds
        if self.spent < self.price or self.failed:
            return
        with self.lock:
            try:
                self._load()
            except Exception as error:
                self.failed = True
                if not isinstance(error, ImportError):
                    message = (
                        f"crosst2 keeps to its slower, exact route, since Numba failed: {error}"
                    )
                    warnings.warn(message, RuntimeWarning, stacklevel=2)

    def _load(self) -> None:
        from crosst2.stats import compiled

        self.failed = self.failed or compiled.DISABLED
        if not compiled.can_cache():
            self.price = COMPILE_SECONDS
        if self.spent >= self.price and not self.failed:
            import crosst2.stats.fast  # noqa: F401

            self.loaded = True

    def after_fork(self) -> None:
        # A thread that was loading holds Python's and Numba's locks, and will never release them.
        self.failed = self.failed or self.lock.locked()


_LOADER = _Loader()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_LOADER.after_fork)


def goes_fast(samples: list[Sample], tests: int = 1) -> bool:
    """Return whether to try the fast route on so many tests, which share out the columns."""
    choice = os.environ.get(SETTING) or "auto"
    require_choice(choice, SETTING, CHOICES)
    if choice == "exact":
        return False
    if not _LOADER.loaded:
        values = sum(sample.values.size for sample in samples)
        entries = samples[0].values.shape[1] ** 2 / max(tests, 1)
        seconds = tests * TEST_SECONDS + values * VALUE_SECONDS + entries * ENTRY_SECONDS
        _LOADER.charge(COMPILE_SECONDS if choice == "fast" else seconds)
    return _LOADER.loaded
