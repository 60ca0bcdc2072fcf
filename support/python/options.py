"""The settings of a call, and the headers that carry them."""

from __future__ import annotations

import json
import math
import os
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from .errors import RpcError, refused

_NAME = re.compile(r"[\w!#$%&'*+.^`|~-]+", re.ASCII)
_VALUE = re.compile(r"[\t -~\x80-\xff]*")
_FRAMING = ("connection", "content-length", "host", "transfer-encoding")


@dataclass(frozen=True, kw_only=True)
class CallOptions:
    """Settings for one call. They win over the client's; metadata and headers do so key by key."""

    authorization: str | Callable[[], str] | None = field(default=None, repr=False)
    """The Authorization header, or a function that gives it. An empty one sends none."""
    metadata: Mapping[str, object] | None = None
    """JSON values that the handler finds in its context."""
    headers: Mapping[str, str] | None = field(default=None, repr=False)
    timeout: float | None = None
    """Seconds for the whole call, the reading of a download or a stream included."""
    trace_id: str | None = None
    """Sent as X-Request-ID. By default each call has a random one."""


def context_headers(client: CallOptions, call: CallOptions) -> dict[str, str]:
    """By lower-case name."""
    headers = {"x-rpc-client": "lembas", "x-request-id": os.urandom(16).hex()}
    for options in (client, call):
        headers.update((name.lower(), value) for name, value in (options.headers or {}).items())
        if options.trace_id:
            headers["x-request-id"] = options.trace_id
    for name in _FRAMING:
        headers.pop(name, None)
    authorization = client.authorization if call.authorization is None else call.authorization
    if authorization is not None:
        headers["authorization"] = authorization() if callable(authorization) else authorization
        if not headers["authorization"]:
            del headers["authorization"]
    metadata = {**(client.metadata or {}), **(call.metadata or {})}
    if metadata:
        try:
            values = {key: {"value": value} for key, value in metadata.items()}
            headers["x-rpc-values"] = json.dumps(values, separators=(",", ":"), allow_nan=False)
        except (TypeError, ValueError):
            raise refused("", "has metadata that is not JSON") from None
    return headers


def check_header(name: str, value: object) -> None:
    """Raises a 400 that does not quote the value, which may be a secret."""
    if not _NAME.fullmatch(name):
        raise RpcError(400, "The name of a header has a character that HTTP cannot carry.")
    if not isinstance(value, str) or not _VALUE.fullmatch(value):
        raise RpcError(400, f"The header {name} is not text that HTTP can carry.")


def time_limit(timeout: float | None) -> float | None:
    """The seconds that a call has, or None for no limit."""
    if timeout is not None and math.isnan(timeout):
        raise refused("", "has a timeout that is not a number")
    # Sockets cannot count much further than 24 days.
    return None if timeout is None or timeout > 2_000_000 else timeout
