"""One worker process and its two non-blocking pipes."""

import fcntl
import os
import signal
import subprocess
import tempfile
from contextlib import suppress

from crosst2.bridges.launchers import Launcher

# Linux's limit for an ordinary user. A worker then has work in hand while the oracle computes.
PIPE_BYTES = 2**20
LAST_WORDS_BYTES = 2000


class WorkerProcess:
    """A running worker. What it prints goes to a scratch file, read only if it dies."""

    def __init__(self, launcher: Launcher) -> None:
        their_requests, self.requests = os.pipe()
        self.replies, their_replies = os.pipe()
        for descriptor in self.requests, self.replies:
            os.set_blocking(descriptor, False)
            with suppress(AttributeError, OSError):
                fcntl.fcntl(descriptor, fcntl.F_SETPIPE_SZ, PIPE_BYTES)
        self._output = tempfile.TemporaryFile()  # noqa: SIM115 - closed by stop()
        try:
            self._process = subprocess.Popen(
                [*launcher.command, str(their_requests), str(their_replies)],
                stdin=subprocess.DEVNULL,
                stdout=self._output,
                stderr=self._output,
                pass_fds=(their_requests, their_replies),
                env=launcher.environment(),
                # A group of its own, so that stop() also ends whatever the worker started.
                start_new_session=True,
            )
        except OSError:
            self._close()
            raise
        finally:
            os.close(their_requests)
            os.close(their_replies)

    def stop(self, grace: float = 0.0) -> str:
        """End the worker, which has `grace` seconds to exit by itself, and say how it ended."""
        try:
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(grace)
        finally:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._process.pid, signal.SIGKILL)
        status = self._process.wait()
        self._output.seek(max(0, self._output.seek(0, os.SEEK_END) - LAST_WORDS_BYTES))
        lines = self._output.read().decode(errors="replace").strip().splitlines()
        self._close()
        ending = signal.strsignal(-status) if status < 0 else f"exit status {status}"
        return f"{ending}: {lines[-1].strip()}" if lines else str(ending)

    def _close(self) -> None:
        os.close(self.requests)
        os.close(self.replies)
        self._output.close()
