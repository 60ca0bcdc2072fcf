"""Values that JSON has and Python lacks."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum
from typing import Any, Final


class Absent(Enum):
    """The type of `ABSENT`, which stands for a field that is left out where `None` would mean null."""

    ABSENT = "ABSENT"

    def __bool__(self) -> bool:
        return False

    def __repr__(self) -> str:
        return "ABSENT"


ABSENT: Final = Absent.ABSENT


@dataclass(frozen=True)
class Unknown:
    """A member of a union that this client does not know, as plain JSON. It can be sent back."""

    value: Any


class OpenEnum(Enum):
    """An enum that also takes values that a newer server may send."""

    @classmethod
    def _missing_(cls, value: object) -> Any:
        base: Any = next((kind for kind in (str, int) if issubclass(cls, kind)), None)
        if isinstance(value, bool) or not isinstance(value, base or (str, int, float)):
            return None
        member = base.__new__(cls, value) if base else object.__new__(cls)
        member._name_ = "_unknown"
        member._value_ = value
        return member

    @property
    def is_known(self) -> bool:
        """Whether this is one of the declared members."""
        return self._name_ != "_unknown"

    def __eq__(self, other: object) -> bool:
        return bool(self._value_ == (other._value_ if isinstance(other, type(self)) else other))

    def __hash__(self) -> int:
        return hash(self._value_)

    def __str__(self) -> str:
        return str(self._value_)

    def __reduce_ex__(self, protocol: object) -> tuple[Any, ...]:
        return type(self), (self._value_,)
