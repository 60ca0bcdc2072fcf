"""Names in a Content-Disposition header, by RFC 6266."""

from __future__ import annotations

import re
from urllib.parse import quote, unquote

_PARAMETER = re.compile(r';[ \t]*([^\s;="]+)=(?:"((?:[^"\\]|\\.)*)"|([^;]*))')


def file_name_parameters(name: str) -> str:
    """A plain ASCII name for all readers and, if that loses anything, the exact one."""
    plain = re.sub(r'[^ -~]|["\\%]', "_", name)
    exact = "" if plain == name else f"filename*=UTF-8''{quote(name, '')}; "
    return f'{exact}filename="{plain}"'


def name_parameters(name: str) -> str:
    plain = re.sub(r'["\\\x00-\x1f\x7f]', lambda found: quote(found[0]), name)
    exact = f"; name*=UTF-8''{quote(name, '')}" if "%" in plain else ""
    return f'name="{plain}"{exact}'


def file_name_in(header: str) -> str | None:
    parameters = {
        name.lower(): re.sub(r'\\(["\\])', r"\1", quoted) or bare.strip()
        for name, quoted, bare in reversed(_PARAMETER.findall(header))
    }
    exact = re.fullmatch(r"utf-8'[^']*'(.*)", parameters.get("filename*", ""), re.IGNORECASE)
    return unquote(exact[1]) if exact else parameters.get("filename")
