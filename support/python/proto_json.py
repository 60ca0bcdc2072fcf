"""The codecs of the values that ProtoJSON spells in its own way."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from typing import Any

from .scalars import NUMBER, Choice, Reading
from .values import OpenEnum


class _Float:
    """The numbers that JSON lacks are strings."""

    def read(self, data: Any, reading: Reading) -> Any:
        return float(data) if data in ("NaN", "Infinity", "-Infinity") else NUMBER.read(data, reading)

    def write(self, value: Any) -> Any:
        if not isinstance(value, float) or math.isfinite(value):
            return NUMBER.write(value)
        return "NaN" if math.isnan(value) else "Infinity" if value > 0 else "-Infinity"


FLOAT = _Float()


class Named(Choice):
    """A value is its name. One that comes as a number with no name here is kept as that number's digits."""

    def __init__(self, kind: type[OpenEnum], names: Mapping[int, str]) -> None:
        super().__init__(kind)
        self._names = names

    def read(self, data: Any, reading: Reading) -> OpenEnum:
        return super().read(self._names.get(data, str(data)) if type(data) is int else data, reading)

    def write(self, value: Any) -> Any:
        name = super().write(value)
        return int(name) if re.fullmatch(r"-?[0-9]+", name) else name
