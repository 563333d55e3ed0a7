"""The workers of one run: one for each language in use, side by side."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from types import TracebackType
from typing import Any, Self

from crosst2.bridges.catalogue import Implementation
from crosst2.bridges.channel import Channel, Request, await_reply, exchange
from crosst2.bridges.launchers import LANGUAGES, launchers, why_missing
from crosst2.bridges.protocol import decode, encode
from crosst2.bridges.python_runtime import call, describe_runtime
from crosst2.errors import InputError

DEFAULT_TIMEOUT = 60.0


@dataclass
class Readiness:
    """Whether an implementation can run. `reason` is set if it cannot."""

    bridge: str | None = None
    reason: str | None = None
    packages: dict[str, str] = field(default_factory=dict)


class Pool:
    """Starts runtimes, loads functions and queues calls. Leaving the block ends every worker."""

    def __init__(self, timeout: float) -> None:
        self.timeout = timeout
        self.channels: dict[str, Channel] = {}
        self.runtimes: dict[str, dict[str, str]] = {}
        self.missing: dict[str, str] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        for channel in self.channels.values():
            channel.close()

    def start(self, languages: Iterable[str]) -> None:
        """Start `languages`; each ends up in `runtimes` or, with the reason, in `missing`."""
        wanted = set(languages)
        untried = {name: launchers(name) for name in LANGUAGES if name in wanted}
        self.missing |= {name: why_missing(name) for name, ways in untried.items() if not ways}
        while untried := {name: ways for name, ways in untried.items() if ways}:
            self.channels |= {name: Channel(ways.pop(0)) for name, ways in untried.items()}
            asked = {name: self.ask(name, "info") for name in untried}
            for name, request in asked.items():
                status, *facts = self.reply(request)
                bridge = self.channels[name].launcher.bridge
                if status == "ok":
                    self.runtimes[name] = dict(zip(facts[::2], facts[1::2], strict=True))
                    self.runtimes[name]["bridge"] = bridge
                    self.missing.pop(name, None)
                    untried[name].clear()
                else:
                    self.channels.pop(name).close()
                    self.missing[name] = f"{LANGUAGES[name]} did not start ({bridge}): {facts[0]}"

    def prepare(self, implementations: Sequence[Implementation]) -> dict[str, Readiness]:
        """Load every function. A user's file that does not load is an error."""
        asked = [
            (
                {name: self.ask(each.language, "require", name) for name in each.requires},
                [self.ask(each.language, "load", *target) for target in each.targets],
            )
            if each.language in self.runtimes
            else ({}, [])
            for each in implementations
        ]
        return {
            each.id: self._readiness(each, *requests)
            for each, requests in zip(implementations, asked, strict=True)
        }

    def call(self, implementation: Implementation, procedure: str, arguments: bytes) -> Request:
        """Queue one call; `arguments` are the encoded count, inputs and options."""
        target = implementation.entries[procedure].target
        if callable(target):
            return Request(b"", reply=call(target, decode(arguments)))
        request = Request(encode(["call", *target]) + arguments, self.timeout, target)
        return self.channels[implementation.language].submit(request)

    def ask(self, language: str, *words: str) -> Request:
        """Queue a request other than a call."""
        return self.channels[language].submit(Request(encode(words)))

    def reply(self, request: Request) -> list[Any]:
        """Wait for the reply to `request`."""
        return await_reply(request, self.channels.values())

    def keep_busy(self) -> None:
        """Hand the workers what is queued, without waiting."""
        exchange(self.channels.values(), wait=False)

    def _readiness(
        self, implementation: Implementation, packages: dict[str, Request], loads: list[Request]
    ) -> Readiness:
        if not implementation.targets:
            self.runtimes.setdefault("python", {**describe_runtime(), "bridge": "in-process"})
            return Readiness("in-process")
        if implementation.language in self.missing:
            return Readiness(reason=self.missing[implementation.language])
        ready = Readiness(self.runtimes[implementation.language]["bridge"])
        for name, request in packages.items():
            status, text = self.reply(request)
            if status != "ok":
                return Readiness(reason=text)
            ready.packages[name] = text
        for request in loads:
            status, *problem = self.reply(request)
            if status != "ok":
                reason = f"could not be loaded: {' '.join(problem[0].split())[:500]}"
                if not implementation.requires:
                    raise InputError(f"{implementation.id} {reason}")
                return Readiness(reason=reason)
        return ready
