"""A worker process: ``python -m crosst2.bridges.worker LANGUAGE REQUEST_FD REPLY_FD``.

The protocol has pipes of its own, so that nothing a function prints can disturb it.
"""

import os
import sys
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path

from crosst2.bridges.protocol import LENGTH, encode

Handler = Callable[[bytes], bytes]
HERE = Path(__file__).parent


def embed_python() -> Handler:
    """Return the handler for Python files."""
    from crosst2.bridges.python_runtime import handle

    return handle


def embed_r() -> Handler:
    """Start R in this process through rpy2."""
    from rpy2 import rinterface

    from crosst2.bridges.machine import loaded_blas, processor

    rinterface.initr_simple()
    loaded = rinterface.baseenv["source"](
        str(HERE / "worker.R"), local=rinterface.evalr("new.env()")
    )
    answer = loaded[0]

    def handle(request: bytes) -> bytes:
        raw = rinterface.ByteSexpVector.from_memoryview(memoryview(request))
        reply = bytes(answer(raw).memoryview().tolist())
        if request == encode(["info"]):
            reply += encode(["rpy2", version("rpy2"), "cpu", processor()])
            reply += encode(["blas_kernel", loaded_blas(bundled=False)[1]])
        return reply

    return handle


def embed_julia() -> Handler:
    """Start Julia in this process through juliacall."""
    from juliacall import Main

    Main.include(str(HERE / "worker.jl"))
    answer = Main.seval(
        "request -> pybytes(Crosst2Worker.handle(pyconvert(Vector{UInt8}, request)))"
    )

    def handle(request: bytes) -> bytes:
        reply = bytes(answer(request))
        if request == encode(["info"]):
            reply += encode(["juliacall", version("juliacall")])
        return reply

    return handle


def serve(language: str, request_fd: int, reply_fd: int) -> None:
    """Answer requests until the harness closes the pipe."""
    for descriptor in request_fd, reply_fd:
        os.set_inheritable(descriptor, False)
    handle = {"python": embed_python, "r": embed_r, "julia": embed_julia}[language]()
    with os.fdopen(request_fd, "rb") as requests, os.fdopen(reply_fd, "wb") as replies:
        while header := requests.read(LENGTH.size):
            reply = handle(requests.read(LENGTH.unpack(header)[0]))
            replies.write(LENGTH.pack(len(reply)) + reply)
            replies.flush()


if __name__ == "__main__":
    serve(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]))
