"""The codecs of values that hold others. Members are given by functions, since types may refer to each other."""

from __future__ import annotations

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

from .scalars import BIGINT, INTEGER, JSON, NUMBER, Choice, Codec, Mismatch, Reading
from .values import ABSENT, Unknown


def _read(key: str | int, codec: Codec, data: Any, reading: Reading) -> Any:
    try:
        return codec.read(data, reading)
    except Mismatch as mismatch:
        raise mismatch.under(key) from None


def _write(key: str | int, codec: Codec, value: Any) -> Any:
    try:
        return codec.write(value)
    except Mismatch as mismatch:
        raise mismatch.under(key) from None


def _expect(value: Any, kind: type | tuple[type, ...], wanted: str) -> Any:
    if not isinstance(value, kind):
        raise Mismatch(f"must be {wanted}")
    return value


@dataclass
class Nullable:
    inner: Codec

    def read(self, data: Any, reading: Reading) -> Any:
        return None if data is None else self.inner.read(data, reading)

    def write(self, value: Any) -> Any:
        return None if value is None else self.inner.write(value)


@dataclass
class List:
    item: Codec

    def read(self, data: Any, reading: Reading) -> list[Any]:
        reading.guessed += data is None
        items = [] if data is None else _expect(data, list, "a list")
        return [_read(index, self.item, item, reading) for index, item in enumerate(items)]

    def write(self, value: Any) -> list[Any]:
        items = _expect(value, (list, tuple, set, frozenset), "a list")
        return [_write(index, self.item, item) for index, item in enumerate(items)]


@dataclass
class Map:
    key: Codec
    value: Codec
    numeric: bool = False
    """Keys that look like numbers are numbers."""

    def read(self, data: Any, reading: Reading) -> dict[Any, Any]:
        reading.guessed += data is None
        entries = {} if data is None else _expect(data, dict, "an object")
        reading.kept += len(entries)
        return {
            _read(key, self.key, self._unquote(key), reading): _read(key, self.value, item, reading)
            for key, item in entries.items()
        }

    def write(self, value: Any) -> dict[str, Any]:
        return {
            str(_write(str(key), self.key, key)): _write(str(key), self.value, item)
            for key, item in _expect(value, Mapping, "a dict").items()
        }

    def _unquote(self, key: str) -> Any:
        try:
            number = json.loads(key) if self.numeric else None
        except ValueError:
            return key
        return number if type(number) in (int, float) else key


@dataclass
class Tuple:
    items: Callable[[], Sequence[Codec]]
    required: int
    open: bool = False
    """The last codec is for any number of further items."""

    def read(self, data: Any, reading: Reading) -> tuple[Any, ...]:
        return tuple(_read(*each, reading) for each in self._paired(data))

    def write(self, value: Any) -> list[Any]:
        return [_write(*each) for each in self._paired(value)]

    def _paired(self, value: Any) -> list[tuple[int, Codec, Any]]:
        codecs = self.items()
        count = len(_expect(value, (list, tuple), "a tuple"))
        if count < self.required or (count > len(codecs) and not self.open):
            raise Mismatch(f"cannot have {count} items")
        return [(index, codecs[min(index, len(codecs) - 1)], item) for index, item in enumerate(value)]


@dataclass
class Field:
    name: str
    wire_name: str
    codec: Codec
    presence: Literal["required", "optional", "either"] = "required"
    """An optional field is None when it is left out. One that may be either left out or null is ABSENT."""
    zero: Any = ABSENT
    """The JSON that need not be sent, since the field's absence stands for it."""
    alias: str | None = None
    """Another name that it is read by."""


@dataclass
class Record:
    kind: type
    """A dataclass, or dict for a method's parameters."""
    fields: Callable[[], Sequence[Field]]
    rest: Callable[[], tuple[str, Codec]] | None = None
    """The attribute and the codec for all other keys."""

    @cached_property
    def _fields(self) -> dict[str, Field]:
        return {field.wire_name: field for field in self.fields()}

    def read(self, data: Any, reading: Reading) -> Any:
        _expect(data, dict, "an object")
        values = {}
        for name, field in self._fields.items():
            key = field.alias if field.alias is not None and field.alias in data else name
            if key in data:
                reading.kept += 1
                if data[key] is not None or field.presence != "optional":
                    values[field.name] = _read(key, field.codec, data[key], reading)
            elif field.presence == "required":
                if field.codec is not JSON:
                    raise Mismatch("is required", key)
                values[field.name] = None
        if self.rest:
            name, codec = self.rest()
            values[name] = codec.read({key: data[key] for key in data if key not in self._fields}, reading)
        return self.kind(**values)

    def write(self, value: Any) -> dict[str, Any]:
        _expect(value, self.kind, f"a {self.kind.__name__}")
        data = {}
        for key, field in self._fields.items():
            item = value[field.name] if self.kind is dict else getattr(value, field.name)
            left_out = item is ABSENT or (item is None and field.presence == "optional")
            if field.presence == "required" or not left_out:
                written = _write(key, field.codec, item)
                if written != field.zero:
                    data[key] = written
        if self.rest:
            name, codec = self.rest()
            data.update(
                (key, item) for key, item in codec.write(getattr(value, name)).items() if key not in self._fields
            )
        return data


def _converts(codec: Codec, value: Any) -> bool:
    """Whether the codec could take the value only as another type, as `NUMBER` takes an int and may round it."""
    if isinstance(codec, Nullable):
        return value is not None and _converts(codec.inner, value)
    if isinstance(codec, List) and isinstance(value, (list, tuple, set, frozenset)):
        return any(_converts(codec.item, item) for item in value)
    if isinstance(codec, Map) and isinstance(value, Mapping):
        return any(_converts(codec.value, item) for item in value.values())
    if isinstance(codec, Tuple) and isinstance(value, (list, tuple)):
        return any(map(_converts, codec.items(), value))
    if isinstance(codec, Choice):
        return type(value) in (str, int, float)
    return type(value) is int if codec is NUMBER else type(value) is float and (codec is BIGINT or codec is INTEGER)


@dataclass
class Union:
    members: Callable[[], Sequence[Codec]]
    tag: str | None = None
    cases: Callable[[], Sequence[tuple[object, Codec]]] = tuple
    """The member for each value of the tag."""

    def read(self, data: Any, reading: Reading) -> Any:
        if data is None:
            raise Mismatch("must not be null")
        if self.tag is not None and isinstance(data, dict) and self.tag in data:
            tag = data[self.tag]
            for value, member in self.cases():
                if value == tag and isinstance(value, bool) == isinstance(tag, bool):
                    return member.read(data, reading)
            reading.guessed += 1
            return Unknown(data)
        key = (id(self), id(data))
        if key not in reading.chosen:
            reading.chosen[key] = self._choose(data, reading)
        chosen, kept, guessed = reading.chosen[key]
        reading.kept += kept
        reading.guessed += guessed
        return chosen

    def _choose(self, data: Any, reading: Reading) -> tuple[Any, int, int]:
        fits = []
        for member in self.members():
            trial = Reading(chosen=reading.chosen)
            try:
                fits.append((member.read(data, trial), trial.kept, trial.guessed))
            except Mismatch:
                continue
        return max(fits, key=lambda fit: (fit[1], -fit[2]), default=(Unknown(data), 0, 1))

    def write(self, value: Any) -> Any:
        if isinstance(value, Unknown):
            return value.value
        deepest = Mismatch("must be one of the union's members")
        for member in sorted(self.members(), key=lambda member: _converts(member, value)):
            try:
                return member.write(value)
            except Mismatch as mismatch:
                if len(mismatch.path) > len(deepest.path):
                    deepest = mismatch
        raise deepest
