"""How a request's values are spelt in a path, a query or a form."""

from __future__ import annotations

import json
import re
from collections.abc import Container, Iterator, Sequence
from typing import Any, TypeAlias
from urllib.parse import quote

from .errors import refused

Spelling: TypeAlias = "str | dict[str, Spelling]"
"""`text`: a string as it is. `mixed`: in quotes if it looks like JSON. `list`: a key an item. A dict: dotted keys."""

_LOOKS_LIKE_JSON = re.compile(r'["\[{]|(?:[-+.0-9][-+.0-9eE]*|true|false|null)\Z')


def json_text(data: Any) -> str:
    return json.dumps(data, separators=(",", ":"), allow_nan=False)


def _spelling_of(parent: Spelling, name: str) -> Spelling:
    return parent.get(name, parent.get("*", "mixed")) if isinstance(parent, dict) else "mixed"


def _spell(data: Any, spelling: Spelling) -> str:
    if isinstance(data, str) and (spelling == "text" or not _LOOKS_LIKE_JSON.match(data)):
        return data
    return json_text(data)


def _repeatable(items: list[Any]) -> bool:
    """Whether a key for each item reads back as this list."""
    if len(items) != 1:
        return len(items) > 1
    text = _spell(items[0], "text")
    return text not in ("", "null") and not text.startswith("[")


def pairs(data: dict[str, Any], spelling: Spelling, prefix: str = "") -> Iterator[tuple[str, str]]:
    """The keys and texts that spell the fields of an object."""
    for name, member in data.items():
        key, how = prefix + name, _spelling_of(spelling, name)
        if isinstance(how, dict) and isinstance(member, dict) and member:
            yield from pairs(member, how, f"{key}.")
        elif how == "list" and isinstance(member, list) and _repeatable(member):
            yield from ((key, _spell(item, "text")) for item in member)
        else:
            yield key, _spell(member, how)


def _parameter(segment: str) -> str | None:
    return segment[1:-1].removesuffix("...") if segment.startswith("{") else None


def _fill(segment: str, data: Any, spelling: Spelling) -> list[str]:
    field = _parameter(segment)
    if field is None:
        return [segment]
    for name in field.split("."):
        data = data.get(name, "") if isinstance(data, dict) else ""
        spelling = _spelling_of(spelling, name)
    text = _spell(data, spelling)
    parts = text.split("/") if segment.endswith("...}") else [text]
    # Proxies resolve these away, so the call would go elsewhere.
    if text == "" or "." in parts or ".." in parts:
        raise refused(field, 'is part of the path, so it cannot be empty, "." or ".."')
    return [text] if "" in parts else parts


def _fits(path: str, texts: list[str]) -> bool:
    pattern = path.split("/")
    if len(texts) < len(pattern) or (len(texts) > len(pattern) and not path.endswith("...}")):
        return False
    return all(_parameter(segment) is not None or segment == texts[at] for at, segment in enumerate(pattern))


def fill_path(path: str, data: Any, spelling: Spelling, rivals: Sequence[str]) -> str:
    """Raises a 400 for values that would reach another route."""
    texts = [text for segment in path.split("/") for text in _fill(segment, data, spelling)]
    for rival in rivals:
        if _fits(rival, texts):
            raise refused("", f"has a path value that would reach the route {rival}")
    return "/".join(quote(text, safe=":@") for text in texts)


def query(path: str, data: dict[str, Any], spelling: Spelling) -> str:
    """The query, with its `?`, for the fields that are not in the path."""
    return search(data, spelling, {_parameter(segment) for segment in path.split("/")})


def search(data: dict[str, Any], spelling: Spelling, without: Container[str | None]) -> str:
    """The query, with its `?`, for all keys but some."""
    text = "&".join(f"{quote(key, '')}={quote(text, '')}" for key, text in pairs(data, spelling) if key not in without)
    return text and f"?{text}"
