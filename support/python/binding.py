"""The routes of `google.api.http`."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any
from urllib.parse import quote

from .errors import refused
from .url import Spelling, json_text, search


@dataclass(frozen=True)
class Variable:
    """A field in a path."""

    field: Sequence[str]
    pattern: str
    """What its encoded text must match."""
    slashes: bool
    zero: str = ""
    """Its text when it is left out."""

    def text(self, data: Any) -> str | None:
        for name in self.field:
            data = data.get(name) if isinstance(data, dict) else None
        value = self.zero if data is None else data if isinstance(data, str) else json_text(data)
        text = value and "/" + quote(value, "/" if self.slashes else "")
        return text if re.match(self.pattern, text) else None


@dataclass(frozen=True)
class Binding:
    verb: str
    template: str
    path: Sequence[str | Variable]
    rivals: Sequence[str] = ()
    """They match the paths that the server gives to other routes."""
    body: str | None = None
    response_body: str | None = None

    def fill(self, data: Any) -> str | None:
        """None if the request does not fit, or would reach another route."""
        path = ""
        for part in self.path:
            text = part if isinstance(part, str) else part.text(data)
            if text is None:
                return None
            path += text
        path = "/" + path.removeprefix("/")
        astray = {".", ".."} & set(path.split("/")) or any(re.match(rival, path) for rival in self.rivals)
        return None if astray else path

    def query(self, data: Any, spelling: Spelling) -> str:
        if self.body == "*" or not isinstance(data, dict):
            return ""
        in_path = {".".join(part.field) for part in self.path if isinstance(part, Variable)}
        return search({name: data[name] for name in data if name != self.body}, spelling, in_path)

    def body_text(self, data: Any) -> str | None:
        if self.body == "*":
            return json_text(data)
        return json_text(data[self.body]) if self.body is not None and self.body in data else None


def first_binding(bindings: Sequence[Binding], data: Any) -> tuple[Binding, str]:
    """The first that the request fits, and its path. Raises a 400 if there is none."""
    for binding in bindings:
        if (path := binding.fill(data)) is not None:
            return binding, path
    raise refused("", f"has path values that do not fit {' or '.join(each.template for each in bindings)}")
