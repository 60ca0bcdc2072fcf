"""Reads server-sent events, whatever the line endings and however the chunks fall."""

from __future__ import annotations

from collections import deque

from .errors import error_from_reply
from .reply import Reply, cut_short


class Events:
    def __init__(self, reply: Reply) -> None:
        self._reply = reply
        self._lines: deque[bytes] = deque()
        self._partial: list[bytes] = []
        self._after_cr = False
        self._first = True

    async def next(self) -> bytes | None:
        """The data of the next item, or None after the last."""
        name, data = b"", []
        while True:
            line = await self._line()
            field, _, value = line.partition(b":")
            if field == b"event":
                name = value.removeprefix(b" ")
            elif field == b"data":
                data.append(value.removeprefix(b" "))
            elif not line:
                if data and name in (b"", b"message"):
                    # Events may have arrived ahead of a caller whose time has since run out.
                    self._reply.deadline.left()
                    return b"\n".join(data)
                if data and name == b"error":
                    raise error_from_reply(None, b"\n".join(data))
                if data and name == b"end":
                    # Reading on to the end of the body keeps the connection for the next call.
                    await self._reply.read(4096)
                    return None
                name, data = b"", []

    async def _line(self) -> bytes:
        while not self._lines:
            chunk = await self._reply.chunk()
            if not chunk:
                raise cut_short()
            for piece in (chunk.removeprefix(b"\n") if self._after_cr else chunk).splitlines(keepends=True):
                self._partial.append(piece)
                if piece.endswith((b"\r", b"\n")):
                    self._lines.append(b"".join(self._partial).rstrip(b"\r\n"))
                    self._partial.clear()
            self._after_cr = chunk.endswith(b"\r")
        line, first, self._first = self._lines.popleft(), self._first, False
        return line.removeprefix(b"\xef\xbb\xbf") if first else line
