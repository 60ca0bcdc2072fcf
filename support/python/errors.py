"""The one error that a call raises."""

from __future__ import annotations

import json
from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class ErrorDetail:
    """What is wrong with one part of a request."""

    path: str
    message: str


class RpcError(Exception):
    """A call that failed.

    The status is the server's, or 400 for a request that cannot be sent, 502 for a reply that is not what the
    method declares, 503 for no answer or a cut reply, and 504 for the timeout.
    """

    def __init__(self, status: int, message: str, details: Iterable[ErrorDetail] = ()) -> None:
        self.status = status
        self.message = message
        self.details = list(details)
        super().__init__(status, message, self.details)

    def __str__(self) -> str:
        return f"{self.status}: {self.message}"


def refused(path: str, problem: str) -> RpcError:
    """The error for a request that cannot be sent. An empty path stands for the whole request."""
    return RpcError(400, f"{path or 'The request'} {problem}.", [ErrorDetail(path, problem)])


def unusable(method: str, why: str) -> RpcError:
    return RpcError(502, f"The reply to {method} cannot be used: {why}.")


def error_from_reply(status: int | None, raw: bytes) -> RpcError:
    """Reads a failure as Lembas, Frodo, Abide or Oto write it, or as plain text. An event holds its own status."""
    text = raw.decode(errors="replace")
    try:
        body = json.loads(text)
    except (ValueError, RecursionError):
        body = None
    fields = body if isinstance(body, dict) else {"message": body}
    if status is None:
        stated = fields.get("status")
        status = stated if isinstance(stated, int) and 400 <= stated < 600 else 500
    messages = (fields.get(key) for key in ("message", "Message", "error"))
    fallback = text.strip()[:500] or f"HTTP {status}"
    listed = fields.get("details")
    details = [
        ErrorDetail(str(detail.get("path", "")), str(detail.get("message", "")))
        for detail in (listed if isinstance(listed, list) else [])
        if isinstance(detail, dict)
    ]
    return RpcError(status, next((each for each in messages if isinstance(each, str)), fallback), details)
