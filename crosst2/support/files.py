"""Writing files so that a reader never sees half of one."""

import os
import secrets
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from crosst2.errors import InputError


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a scratch path beside `path` that takes its place only if the block succeeds."""
    scratch = _scratch(path)
    with _writing(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            yield scratch
            with scratch.open("rb") as written:
                os.fsync(written.fileno())
            scratch.replace(path)
        finally:
            scratch.unlink(missing_ok=True)


def write_together(folder: Path, texts: Mapping[str, Iterable[str]]) -> None:
    """Write several files so that `folder` never holds old ones beside new ones.

    None is replaced until all are complete. A process that is killed in the moment after that
    leaves some of the old files or some of the new, and always the first.
    """
    scratches = {folder / name: _scratch(folder / name) for name in texts}
    with _writing(folder), _locked(folder, texts):
        try:
            for path, scratch in scratches.items():
                if path.is_dir():
                    raise InputError(f"cannot write {path}: it is a folder")
                with scratch.open("w", encoding="utf-8", errors="replace") as file:
                    file.writelines(texts[path.name])
                    file.flush()
                    os.fsync(file.fileno())
            try:
                _swap(scratches)
            except (KeyboardInterrupt, SystemExit):
                _swap(scratches)
                raise
        finally:
            for scratch in scratches.values():
                scratch.unlink(missing_ok=True)


def require_writable(folder: Path) -> None:
    """Fail before a long run if `folder` could not take its results."""
    existing = next(path for path in (folder, *folder.parents) if path.exists())
    if not (existing.is_dir() and os.access(existing, os.W_OK)):
        raise InputError(f"cannot write {folder}: {existing} is not a writable folder")


def write_text(path: Path, text: str) -> None:
    """Write `text` as UTF-8, atomically."""
    with replacing(path) as scratch:
        scratch.write_text(text, encoding="utf-8", errors="replace")


def _scratch(path: Path) -> Path:
    return path.parent / f".{path.name}.{secrets.token_hex(4)}.part"


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror or error}") from error


@contextmanager
def _locked(folder: Path, names: Iterable[str]) -> Iterator[None]:
    """Wait for other writers, and clear away what a killed one left of `names`."""
    folder.mkdir(parents=True, exist_ok=True)
    if os.name != "posix":
        yield
        return
    import fcntl

    descriptor = os.open(folder, os.O_RDONLY)
    try:
        # Some network file systems cannot lock a folder.
        with suppress(OSError):
            fcntl.flock(descriptor, fcntl.LOCK_EX)
            for name in names:
                for stale in folder.glob(f".{name}.*.part"):
                    stale.unlink()
        yield
    finally:
        os.close(descriptor)


def _swap(scratches: Mapping[Path, Path]) -> None:
    """Put the scratch files in place. Called again, it finishes what was interrupted."""
    waiting = [path for path, scratch in scratches.items() if scratch.exists()]
    for path in waiting[1:]:
        path.unlink(missing_ok=True)
    for path in waiting:
        scratches[path].replace(path)
