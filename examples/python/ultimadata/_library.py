"""Finds and loads the C library."""

import ctypes
import os
import sys
from typing import Any

SONAME = {"win32": "libultimadata-1.dll", "darwin": "libultimadata.1.dylib"}.get(
    sys.platform, "libultimadata.so.1"
)


def _load() -> ctypes.CDLL:
    name = os.environ.get("ULTIMADATA_LIBRARY") or SONAME
    try:
        return ctypes.CDLL(name)
    except OSError as error:
        advice = "Install libultimadata, or set ULTIMADATA_LIBRARY to its path."
        raise ImportError(f"Cannot load {name}: {error}. {advice}") from None


_library = _load()


def function(name: str, result: Any, *parameters: Any) -> Any:
    """Looks a function up, given its ctypes types. It runs without the GIL."""
    return ctypes.CFUNCTYPE(result, *parameters)((name, _library))
