"""Connections that are kept for the next call."""

from __future__ import annotations

import os
import ssl
import time
from collections import deque
from collections.abc import Awaitable, Callable
from typing import NamedTuple, TypeAlias
from urllib.parse import SplitResult

from .errors import RpcError
from .sockets import Deadline, Socket

Opener: TypeAlias = Callable[[str, int, ssl.SSLContext | None, Deadline], Awaitable[Socket]]
_MOST_IDLE = 100


class Origin(NamedTuple):
    secure: bool
    host: str
    port: int

    @staticmethod
    def of(url: SplitResult) -> Origin:
        """Raises ValueError unless it is an HTTP URL with no credentials."""
        if url.scheme not in ("http", "https") or not url.hostname or url.username is not None:
            raise ValueError
        secure = url.scheme == "https"
        return Origin(secure, url.hostname.encode("idna").decode(), url.port or (443 if secure else 80))

    @property
    def authority(self) -> str:
        host = f"[{self.host}]" if ":" in self.host else self.host
        return host if self.port == (443 if self.secure else 80) else f"{host}:{self.port}"


class Pool:
    """Keeps connections to one origin. Threads may share it, since each use of the deque is atomic."""

    def __init__(self, home: Origin, opener: Opener, tls: ssl.SSLContext | None) -> None:
        self._home = home
        self._opener = opener
        self._tls = tls
        self._idle: deque[tuple[Socket, float, int]] = deque()
        self._closed = False

    async def take(self, origin: Origin, deadline: Deadline) -> Socket:
        if self._closed:
            raise RpcError(400, "The client is closed.")
        while origin == self._home and (idle := self._pop()):
            socket, expiry, process = idle
            # After a fork, the parent still uses it.
            if process == os.getpid() and time.monotonic() < expiry and socket.is_quiet():
                return socket
            socket.close()
        if origin.secure and self._tls is None:
            self._tls = ssl.create_default_context()
        try:
            return await self._opener(origin.host, origin.port, self._tls if origin.secure else None, deadline)
        except OSError as error:
            raise deadline.explain(error, f"Cannot reach {origin.authority}") from error

    def keep(self, origin: Origin, socket: Socket, seconds: float) -> None:
        if origin != self._home or len(self._idle) >= _MOST_IDLE:
            socket.close()
            return
        self._idle.append((socket, time.monotonic() + seconds, os.getpid()))
        if self._closed:
            self.close()

    def close(self) -> None:
        self._closed = True
        while idle := self._pop():
            idle[0].close()

    def __del__(self) -> None:
        self.close()

    def _pop(self) -> tuple[Socket, float, int] | None:
        try:
            return self._idle.pop()
        except IndexError:
            return None
