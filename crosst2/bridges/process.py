"""One worker process and its non-blocking pipes."""

import os
import signal
import subprocess
from contextlib import suppress

from crosst2.bridges.launchers import Launcher
from crosst2.errors import MissingRuntimeError

try:
    import fcntl
except ImportError:
    raise MissingRuntimeError(
        "running implementations needs Linux or macOS; on Windows, use WSL"
    ) from None

# Linux's limit for an ordinary user. A worker then has work in hand while the oracle computes.
PIPE_BYTES = 2**20
LAST_WORDS_BYTES, LAST_WORDS_LINES = 2000, 6
# Its input ends when the harness does, however that dies; it then ends the worker's whole group.
WATCHDOG = 'read _; kill -s KILL -- "-$0"'


class WorkerProcess:
    """A running worker. Of what it prints only the end is kept, to be shown if it dies."""

    def __init__(self, launcher: Launcher) -> None:
        their_requests, self.requests = os.pipe()
        self.replies, their_replies = os.pipe()
        self.output, their_output = os.pipe()
        self._last_words = b""
        for descriptor in self.requests, self.replies, self.output:
            os.set_blocking(descriptor, False)
            with suppress(AttributeError, OSError):
                fcntl.fcntl(descriptor, fcntl.F_SETPIPE_SZ, PIPE_BYTES)
        try:
            self._process = subprocess.Popen(
                [*launcher.command, str(their_requests), str(their_replies)],
                stdin=subprocess.DEVNULL,
                stdout=their_output,
                stderr=their_output,
                pass_fds=(their_requests, their_replies),
                env=launcher.environment(),
                # A group of its own, so that stop() also ends whatever the worker started.
                start_new_session=True,
            )
            self._watchdog = subprocess.Popen(
                ["/bin/sh", "-c", WATCHDOG, str(self._process.pid)],
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                start_new_session=True,
            )
        except OSError:
            self._close()
            raise
        finally:
            for descriptor in their_requests, their_replies, their_output:
                os.close(descriptor)

    def has_ended(self) -> bool:
        """Say whether it has exited. Its pipes do not, while a child of its holds them."""
        return self._process.poll() is not None

    def discard_output(self) -> None:
        """Empty the pipe to which it prints."""
        with suppress(BlockingIOError):
            printed = os.read(self.output, PIPE_BYTES)
            self._last_words = (self._last_words + printed)[-LAST_WORDS_BYTES:]

    def stop(self, grace: float = 0.0) -> str:
        """End the worker, which has `grace` seconds to exit by itself, and say how it ended."""
        try:
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(grace)
        finally:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._process.pid, signal.SIGKILL)
            self._watchdog.kill()
            self._watchdog.communicate()
        status = self._process.wait()
        self.discard_output()
        self._close()
        lines = [line.strip() for line in self._last_words.decode(errors="replace").splitlines()]
        last_words = " | ".join([line for line in lines if line][-LAST_WORDS_LINES:])
        ending = signal.strsignal(-status) if status < 0 else f"exit status {status}"
        return f"{ending}: {last_words}" if last_words else str(ending)

    def _close(self) -> None:
        for descriptor in self.requests, self.replies, self.output:
            os.close(descriptor)
