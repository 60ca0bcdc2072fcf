"""The two kinds of socket.

The rest of the core is written once, as coroutines. Over a blocking socket they never suspend, so `run_blocking` can
run them with no event loop.
"""

from __future__ import annotations

import asyncio
import contextlib
import select
import socket
import ssl
import time
from collections.abc import Awaitable, Callable, Coroutine
from typing import Any, Protocol, TypeVar

from .errors import RpcError

T = TypeVar("T")
CHUNK = 65536


def run_blocking(coroutine: Coroutine[Any, Any, T]) -> T:
    try:
        coroutine.send(None)
    except StopIteration as stop:
        result: T = stop.value
        return result
    coroutine.close()
    raise RuntimeError("A blocking call tried to suspend.")


class Deadline:
    def __init__(self, seconds: float | None) -> None:
        self._end = None if seconds is None else time.monotonic() + seconds

    def left(self) -> float | None:
        """Seconds, or None for no limit. Raises a 504 once it has passed."""
        left = None if self._end is None else self._end - time.monotonic()
        if left is not None and left <= 0:
            raise self.passed()
        return left

    def passed(self) -> RpcError:
        return RpcError(504, "The call timed out.")

    def explain(self, error: OSError, what: str) -> RpcError:
        # The system's own timeouts have a number, and ours have none.
        if isinstance(error, TimeoutError) and error.errno is None:
            return self.passed()
        return RpcError(503, f"{what}: {error.strerror or error}")


class Socket(Protocol):
    """Its coroutines raise OSError, of which TimeoutError is one."""

    async def send(self, data: bytes, deadline: Deadline) -> None: ...

    async def receive(self, deadline: Deadline) -> bytes:
        """Empty at the end."""

    async def offload(self, read: Callable[[], T]) -> T:
        """Runs a function that may block."""

    def is_quiet(self) -> bool:
        """Whether it is open, with nothing to read."""

    def close(self) -> None: ...


def _readable(descriptor: int) -> bool:
    if not hasattr(select, "poll"):
        return bool(select.select([descriptor], [], [], 0)[0])
    poll = select.poll()
    poll.register(descriptor, select.POLLIN)
    return bool(poll.poll(0))


class BlockingSocket:
    def __init__(self, raw: socket.socket) -> None:
        self._raw = raw

    @staticmethod
    async def open(host: str, port: int, tls: ssl.SSLContext | None, deadline: Deadline) -> Socket:
        raw = socket.create_connection((host, port), deadline.left())
        try:
            raw.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            raw.settimeout(deadline.left())
            return BlockingSocket(tls.wrap_socket(raw, server_hostname=host) if tls else raw)
        except BaseException:
            raw.close()
            raise

    async def send(self, data: bytes, deadline: Deadline) -> None:
        self._raw.settimeout(deadline.left())
        self._raw.sendall(data)

    async def receive(self, deadline: Deadline) -> bytes:
        self._raw.settimeout(deadline.left())
        return self._raw.recv(CHUNK)

    async def offload(self, read: Callable[[], T]) -> T:
        return read()

    def is_quiet(self) -> bool:
        return not _readable(self._raw.fileno())

    def close(self) -> None:
        self._raw.close()


async def within(deadline: Deadline, start: Callable[[], Awaitable[T]]) -> T:
    left = deadline.left()
    try:
        return await (start() if left is None else asyncio.wait_for(start(), left))
    except asyncio.TimeoutError as error:
        if getattr(error, "errno", None) is not None:
            raise
        raise deadline.passed() from None


class AsyncSocket:
    def __init__(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        self._reader = reader
        self._writer = writer
        self._loop = asyncio.get_running_loop()

    @staticmethod
    async def open(host: str, port: int, tls: ssl.SSLContext | None, deadline: Deadline) -> Socket:
        return AsyncSocket(*await within(deadline, lambda: asyncio.open_connection(host, port, ssl=tls)))

    async def send(self, data: bytes, deadline: Deadline) -> None:
        if self._writer.is_closing():
            raise ConnectionResetError("the server closed the connection")
        self._writer.write(data)
        if self._writer.transport.get_write_buffer_size():
            await within(deadline, self._writer.drain)

    async def receive(self, deadline: Deadline) -> bytes:
        return await within(deadline, lambda: self._reader.read(CHUNK))

    async def offload(self, read: Callable[[], T]) -> T:
        return await asyncio.to_thread(read)

    def is_quiet(self) -> bool:
        if self._loop is not asyncio.get_running_loop() or self._writer.is_closing() or self._reader.at_eof():
            return False
        return not _readable(self._writer.get_extra_info("socket").fileno())

    def close(self) -> None:
        # Its loop may have been closed already.
        with contextlib.suppress(RuntimeError):
            self._writer.transport.abort()
