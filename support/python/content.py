"""Raw bodies: what is uploaded and what is downloaded."""

from __future__ import annotations

import re
from collections.abc import AsyncIterable, AsyncIterator, Iterable, Iterator
from dataclasses import KW_ONLY, dataclass
from typing import IO, TypeAlias

from .disposition import file_name_in
from .reply import Reply
from .sockets import run_blocking

Body: TypeAlias = bytes | str | IO[bytes] | Iterable[bytes] | AsyncIterable[bytes]


@dataclass(frozen=True)
class Range:
    """A part of a body. Both ends are inclusive, and `size` is that of the whole."""

    start: int
    end: int
    size: int | None = None


@dataclass
class Content:
    """The body of an upload. A file is read from where it stands, and is not closed."""

    body: Body
    _: KW_ONLY
    type: str | None = None
    length: int | None = None
    """In bytes. Only an iterable needs it given, and then only if the server wants to know."""
    file_name: str | None = None
    range: Range | None = None


@dataclass
class File:
    """A file in a form."""

    body: Body
    _: KW_ONLY
    name: str = "blob"
    type: str | None = None


class _Received:
    def __init__(self, reply: Reply) -> None:
        self._reply = reply
        self.type: str = reply.headers.get("content-type", "application/octet-stream")
        self.length: int | None = reply.length
        self.file_name: str | None = file_name_in(reply.headers.get("content-disposition", ""))
        """As the server sent it. Never use it as a path."""
        part = re.fullmatch(r"bytes (\d{1,19})-(\d{1,19})/(?:(\d{1,19})|\*)", reply.headers.get("content-range", ""))
        self.range: Range | None = None
        if part:
            self.range = Range(int(part[1]), int(part[2]), int(part[3]) if part[3] else None)


class Download(_Received):
    """A body that arrives as it is read. Iterate over its chunks or `read` it; close it if you stop early."""

    def __iter__(self) -> Iterator[bytes]:
        while chunk := run_blocking(self._reply.chunk()):
            yield chunk

    def read(self) -> bytes:
        """All that is left."""
        return run_blocking(self._reply.read())

    def close(self) -> None:
        self._reply.close()

    def __enter__(self) -> Download:  # noqa: PYI034 (Self needs Python 3.11)
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


class AsyncDownload(_Received):
    """A body that arrives as it is read. Iterate over its chunks or `read` it; close it if you stop early."""

    async def __aiter__(self) -> AsyncIterator[bytes]:
        while chunk := await self._reply.chunk():
            yield chunk

    async def read(self) -> bytes:
        """All that is left."""
        return await self._reply.read()

    async def aclose(self) -> None:
        self._reply.close()

    async def __aenter__(self) -> AsyncDownload:  # noqa: PYI034 (Self needs Python 3.11)
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.aclose()
