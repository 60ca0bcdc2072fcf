"""Reads an HTTP/1.1 response."""

from __future__ import annotations

import re
from collections.abc import Callable

from .errors import RpcError
from .sockets import Deadline, Socket

_LONGEST_HEAD = 256 * 1024


def cut_short() -> RpcError:
    return RpcError(503, "The connection ended before the reply did.")


def _malformed(part: str) -> RpcError:
    return RpcError(502, f"The reply is not HTTP: its {part} cannot be read.")


class Reply:
    """Owns its socket, which it hands to `keep` once the body is read, and closes on any failure."""

    def __init__(self, socket: Socket, deadline: Deadline, keep: Callable[[Socket, float], None]) -> None:
        self.status = 0
        self.headers: dict[str, str] = {}
        self.length: int | None = None
        self.reusable = True
        self.deadline = deadline
        self._socket: Socket | None = socket
        self._keep = keep
        self._buffer = bytearray()
        self._chunked = False
        self._in_chunk = False
        self._ended = False
        self._left: int | None = None
        """Of the body or the current chunk. None for a body that ends with the connection."""

    async def start(self, verb: str) -> None:
        """Reads up to the body."""
        while self.status < 200:
            line = re.match(r"HTTP/1\.([01]) ([1-9][0-9][0-9])(?: |$)", await self._line())
            if line is None:
                raise _malformed("status")
            self.status, self.headers = int(line[2]), await self._fields()
            if line[1] == "0" or "close" in self.headers.get("connection", "").lower():
                self.reusable = False
        self._chunked = "chunked" in self.headers.get("transfer-encoding", "").lower()
        if not self._chunked and "content-length" in self.headers:
            if not re.fullmatch(r"[0-9]{1,19}", self.headers["content-length"]):
                raise _malformed("length")
            self.length = int(self.headers["content-length"])
        self._left = 0 if self._chunked else self.length
        if verb == "HEAD" or self.status in (204, 304) or self.length == 0:
            self._finish()

    async def chunk(self) -> bytes:
        """The next part of the body. Empty at its end."""
        try:
            return b"" if self._ended else await self._next()
        except BaseException:
            self.close()
            raise

    async def read(self, limit: int | None = None) -> bytes:
        """The rest of the body, or about `limit` bytes of it."""
        chunks, size = [], 0
        while (limit is None or size < limit) and (chunk := await self.chunk()):
            chunks.append(chunk)
            size += len(chunk)
        self.close()
        return b"".join(chunks)

    def close(self) -> None:
        socket, self._socket = self._socket, None
        self._buffer.clear()
        if socket:
            socket.close()

    def __del__(self) -> None:
        self.close()

    async def _next(self) -> bytes:
        if self._chunked and self._left == 0:
            self._left = await self._chunk_size()
            if self._left == 0:
                await self._fields()
                self._finish()
                return b""
        if not self._buffer and not await self._fill():
            if self._left is not None:
                raise cut_short()
            self.reusable = False
            self._finish()
            return b""
        data = bytes(self._buffer[: self._left])
        del self._buffer[: len(data)]
        if self._left is not None:
            self._left -= len(data)
            if self._left == 0 and not self._chunked:
                self._finish()
        return data

    async def _chunk_size(self) -> int:
        if self._in_chunk and await self._line():
            raise _malformed("chunk")
        self._in_chunk = True
        size = re.match(r"([0-9a-fA-F]{1,16})[ \t]*(?:;|$)", await self._line())
        if size is None:
            raise _malformed("chunk")
        return int(size[1], 16)

    def _finish(self) -> None:
        self._ended = True
        if self._socket and self.reusable and not self._buffer:
            # A second short of the server's limit, so that it does not close the connection as a call sets out.
            hint = re.search(r"timeout=([0-9]{1,9})", self.headers.get("keep-alive", ""))
            socket, self._socket = self._socket, None
            self._keep(socket, int(hint[1]) - 1 if hint else 50)
        self.close()

    async def _fields(self) -> dict[str, str]:
        fields: dict[str, str] = {}
        size = 0
        while line := await self._line():
            size += len(line)
            name, colon, value = line.partition(":")
            if not colon or size > _LONGEST_HEAD:
                raise _malformed("headers")
            name, value = name.lower(), value.strip(" \t")
            fields[name] = value if fields.get(name, value) == value else f"{fields[name]}, {value}"
        return fields

    async def _line(self) -> str:
        searched = 0
        while (end := self._buffer.find(b"\n", searched)) < 0:
            searched = len(self._buffer)
            if searched > _LONGEST_HEAD:
                raise _malformed("headers")
            if not await self._fill():
                raise cut_short()
        line = self._buffer[:end].decode("latin-1")
        del self._buffer[: end + 1]
        return line.removesuffix("\r")

    async def _fill(self) -> bool:
        if self._socket is None:
            raise cut_short()
        try:
            data = await self._socket.receive(self.deadline)
        except OSError as error:
            raise self.deadline.explain(error, "The connection broke") from error
        self._buffer += data
        return bool(data)
