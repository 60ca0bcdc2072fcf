"""The codec's contract, and the codecs of values that hold no others."""

from __future__ import annotations

import base64
import math
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime, timezone
from typing import Any, Protocol

from .values import OpenEnum


class Mismatch(Exception):
    """A value that is not of its declared type. The path grows as the error rises."""

    def __init__(self, problem: str, path: str = "") -> None:
        super().__init__(problem)
        self.problem = problem
        self.path = path

    def under(self, key: str | int) -> Mismatch:
        step = f"[{key}]" if isinstance(key, int) else key
        self.path = step + ("." if self.path and self.path[0] != "[" else "") + self.path
        return self


@dataclass
class Reading:
    """How well a value has fitted so far, by which a union chooses its member."""

    kept: int = 0
    guessed: int = 0
    chosen: dict[tuple[int, int], tuple[Any, int, int]] = field(default_factory=dict)
    """What each union made of each value, so that nested unions do not multiply the work."""


class Codec(Protocol):
    """Converts between a Python value and plain JSON data. Both ways raise `Mismatch`."""

    def read(self, data: Any, reading: Reading) -> Any: ...

    def write(self, value: Any) -> Any: ...


class Scalar:
    """A codec of two functions, which raise TypeError or ValueError for what they cannot take."""

    def __init__(self, wanted: str, read: Callable[[Any], Any], write: Callable[[Any], Any] | None = None) -> None:
        self._problem = f"must be {wanted}"
        self._read = read
        self._write = write or read

    def read(self, data: Any, reading: Reading) -> Any:
        return self._convert(self._read, data)

    def write(self, value: Any) -> Any:
        return self._convert(self._write, value)

    def _convert(self, convert: Callable[[Any], Any], value: Any) -> Any:
        try:
            return convert(value)
        except (TypeError, ValueError, OverflowError):
            raise Mismatch(self._problem) from None


class _Text(Scalar):
    """Travels as a string. What else it reads is a guess, so that a union prefers a member of that type."""

    def read(self, data: Any, reading: Reading) -> Any:
        reading.guessed += not isinstance(data, str)
        return super().read(data, reading)


def _only(value: Any, *kinds: type) -> Any:
    if not isinstance(value, kinds) or (isinstance(value, bool) and bool not in kinds):
        raise TypeError
    return value


def _float(value: Any) -> float:
    number = float(_only(value, int, float))
    if not math.isfinite(number):
        raise ValueError
    return number


def _write_float(value: Any) -> float:
    number = _float(value)
    # A URL should say 5, not 5.0.
    return int(number) if number.is_integer() and abs(number) < 2**53 else number


def _int(value: Any) -> int:
    return int(value if isinstance(value, float) and value.is_integer() else _only(value, int))


def _read_bigint(data: Any) -> int:
    return int(data) if isinstance(data, str) and re.fullmatch(r"-?[0-9]+", data) else _int(data)


_DATE = re.compile(r"(\d{4}-\d\d-\d\d)[Tt ](\d\d:\d\d:\d\d)(?:\.(\d+))?(?:[Zz]|([+-]\d\d:\d\d))", re.ASCII)


def _read_date(data: Any) -> datetime:
    found = _DATE.fullmatch(data)
    if found is None:
        raise ValueError
    day, time, fraction, offset = found.groups("")
    return datetime.fromisoformat(f"{day}T{time}.{fraction[:6]:0<6}{offset or '+00:00'}")


def _write_date(value: Any) -> str:
    if not isinstance(value, datetime) or value.utcoffset() is None:
        raise TypeError
    precision = "microseconds" if value.microsecond % 1000 else "milliseconds"
    return value.astimezone(timezone.utc).isoformat(timespec=precision).replace("+00:00", "Z")


def _read_bytes(data: Any) -> bytes:
    text = "" if data is None else _only(data, str)
    return base64.b64decode(text + "=" * (-len(text) % 4), b"-_", validate=True)


STRING = Scalar("a string", lambda value: _only(value, str))
BOOLEAN = Scalar("a boolean", lambda value: _only(value, bool))
NUMBER = Scalar("a finite number", _float, _write_float)
INTEGER = Scalar("an integer", _int)
BIGINT = _Text("an integer", _read_bigint, lambda value: str(_int(value)))
DATE = Scalar("a date and time with a time zone", _read_date, _write_date)
BYTES = _Text("bytes", _read_bytes, lambda value: base64.b64encode(value).decode())
JSON = Scalar("JSON", lambda value: value)


def constant(expected: str | float | None) -> Scalar:
    def check(value: Any) -> Any:
        if value != expected or isinstance(value, bool) != isinstance(expected, bool):
            raise ValueError
        return expected

    return Scalar(repr(expected), check)


def instance(kind: type) -> Scalar:
    """For what travels beside the JSON."""
    return Scalar(f"a {kind.__name__}", lambda value: _only(value, kind))


class Choice:
    def __init__(self, kind: type[OpenEnum]) -> None:
        self._kind = kind

    def read(self, data: Any, reading: Reading) -> OpenEnum:
        member = self._member(data)
        reading.guessed += not member.is_known
        return member

    def write(self, value: Any) -> Any:
        return self._member(value).value

    def _member(self, value: Any) -> OpenEnum:
        try:
            return self._kind(_only(value, str, int, float, self._kind))
        except (TypeError, ValueError):
            raise Mismatch(f"must be a {self._kind.__name__}") from None
