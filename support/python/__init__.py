"""The HTTP and JSON core that the generated code calls."""

from .binding import Binding, Variable
from .content import AsyncDownload, Content, Download, File, Range
from .errors import ErrorDetail, RpcError
from .options import CallOptions
from .request import Method, Route
from .transport import AsyncClient, Client
from .values import ABSENT, Absent, OpenEnum, Unknown

__all__ = [
    "ABSENT",
    "Absent",
    "AsyncClient",
    "AsyncDownload",
    "Binding",
    "CallOptions",
    "Client",
    "Content",
    "Download",
    "ErrorDetail",
    "File",
    "Method",
    "OpenEnum",
    "Range",
    "Route",
    "RpcError",
    "Unknown",
    "Variable",
]
