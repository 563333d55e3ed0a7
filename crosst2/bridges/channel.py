"""A queue of requests to one runtime. A request that kills or stalls the worker fails alone."""

import os
import select
import struct
import time
from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from crosst2.bridges.launchers import Launcher
from crosst2.bridges.process import PIPE_BYTES, WorkerProcess
from crosst2.bridges.protocol import LENGTH, decode, encode

# Starting a runtime or loading a package may have to precompile it, which takes minutes once.
START_SECONDS = 600.0
EXIT_SECONDS = 2.0
POLL_SECONDS = 0.25
STATUSES = ("ok", "error", "skipped")


@dataclass(slots=True)
class Request:
    """A request and, once it is done, its reply. A lost one's reply is ["crashed", why]."""

    payload: bytes
    timeout: float = START_SECONDS
    target: tuple[str, str] | None = None
    reply: list[Any] | None = None
    prepares_next: bool = False


class Channel:
    """Sends requests ahead of their replies, and starts the worker again when it has died."""

    def __init__(self, launcher: Launcher) -> None:
        self.launcher = launcher
        self.worker: WorkerProcess | None = None
        self._waiting: deque[Request] = deque()
        self._outgoing, self._incoming = bytearray(), bytearray()
        self._loaded: set[tuple[str, str]] = set()
        self._last_progress = time.monotonic()
        self._queued_bytes = 0

    def submit(self, request: Request) -> Request:
        """Queue `request`; `exchange` moves it along."""
        if not self._waiting:
            self._last_progress = time.monotonic()
        if request.target and request.target not in self._loaded:
            # Loading has a time limit of its own, so it is not charged to the first call.
            self._loaded.add(request.target)
            self.submit(Request(encode(["load", *request.target]), prepares_next=True))
        self._waiting.append(request)
        self._outgoing += LENGTH.pack(len(request.payload)) + request.payload
        self._queued_bytes += LENGTH.size + len(request.payload)
        return request

    def close(self) -> None:
        """End the worker."""
        if self.worker:
            worker = self.worker
            self.worker = None
            worker.stop()

    def watch(self, poller: "select.poll") -> None:
        """Start the worker if there is work for it, and register its pipes with `poller`."""
        if self._waiting and not self.worker:
            try:
                self.worker = WorkerProcess(self.launcher)
            except OSError as error:
                self._abandon_first(f"could not start: {error.strerror}")
        if self._waiting and self.worker:
            poller.register(self.worker.replies, select.POLLIN)
            if self._outgoing:
                poller.register(self.worker.requests, select.POLLOUT)

    def advance(self, ready: set[int]) -> None:
        """Use the pipes that are `ready`, and give up on a request that is overdue."""
        if not (self._waiting and self.worker):
            return
        if self.worker.replies in ready:
            self._receive(self.worker)
        if self.worker and self._waiting and self.worker.requests in ready:
            self._send(self.worker)
        if self._waiting and time.monotonic() - self._last_progress > self._waiting[0].timeout:
            self._abandon_first(f"no answer within {self._waiting[0].timeout:g} s")

    def _send(self, worker: WorkerProcess) -> None:
        try:
            sent = os.write(worker.requests, self._outgoing[:PIPE_BYTES])
        except (BlockingIOError, BrokenPipeError):
            return  # If the worker has died, its other pipe says so.
        # A request's time starts when the worker has all of it.
        if self._queued_bytes - len(self._outgoing) < LENGTH.size + len(self._waiting[0].payload):
            self._last_progress = time.monotonic()
        del self._outgoing[:sent]

    def _receive(self, worker: WorkerProcess) -> None:
        data = os.read(worker.replies, PIPE_BYTES)
        if not data:
            self.worker = None
            self._abandon_first(f"the worker died ({worker.stop(EXIT_SECONDS)})")
            return
        self._incoming += data
        try:
            while self._waiting and (reply := self._next_reply()):
                self._finish_first(reply)
        except (ValueError, TypeError, struct.error):
            self._abandon_first("the worker's reply could not be read")

    def _next_reply(self) -> list[Any] | None:
        if len(self._incoming) < LENGTH.size:
            return None
        end = LENGTH.size + LENGTH.unpack_from(self._incoming)[0]
        if not LENGTH.size < end < 16 * PIPE_BYTES:
            raise ValueError("not the length of a reply")
        if len(self._incoming) < end:
            return None
        reply = decode(bytes(self._incoming[LENGTH.size : end]))
        if reply[0] not in STATUSES:
            raise ValueError("not a reply")
        del self._incoming[:end]
        return reply

    def _finish_first(self, reply: list[Any]) -> None:
        request = self._waiting.popleft()
        self._queued_bytes -= LENGTH.size + len(request.payload)
        request.reply, request.payload = reply, b""
        self._last_progress = time.monotonic()

    def _abandon_first(self, why: str) -> None:
        self.close()
        if self._waiting[0].prepares_next:
            # The call must fail too, or its file would be loaded again for ever.
            self._finish_first(["crashed", why])
        self._finish_first(["crashed", why])
        unanswered, self._waiting, self._queued_bytes = self._waiting, deque(), 0
        self._outgoing.clear()
        self._incoming.clear()
        self._loaded.clear()
        for request in unanswered:
            if not request.prepares_next:
                self.submit(request)


def exchange(channels: Iterable[Channel], wait: bool) -> None:
    """Send and receive what can be; with `wait`, first wait briefly for a worker to be ready."""
    channels, poller = list(channels), select.poll()
    for channel in channels:
        channel.watch(poller)
    ready = {descriptor for descriptor, _ in poller.poll(1000 * POLL_SECONDS if wait else 0)}
    for channel in channels:
        channel.advance(ready)


def await_reply(request: Request, channels: Iterable[Channel]) -> list[Any]:
    """Keep all `channels` busy until `request` has its reply."""
    while request.reply is None:
        exchange(channels, wait=True)
    return request.reply
