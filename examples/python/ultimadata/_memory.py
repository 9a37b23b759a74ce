"""Python's buffers, as C sees them."""

import ctypes
import itertools
import mmap
from typing import Any, Protocol, TypeAlias, cast


class _Array(Protocol):
    @property
    def __array_interface__(self) -> dict[str, Any]: ...


# Python 3.11 has no type for "supports the buffer protocol". The last of these stands for NumPy.
Buffer: TypeAlias = bytes | bytearray | memoryview | mmap.mmap | _Array


class _PyBuffer(ctypes.Structure):
    _fields_ = [("address", ctypes.c_void_p), ("rest", ctypes.c_void_p * 15)]


_get_buffer = ctypes.PYFUNCTYPE(
    ctypes.c_int, ctypes.py_object, ctypes.POINTER(_PyBuffer), ctypes.c_int
)(("PyObject_GetBuffer", ctypes.pythonapi))
_release_buffer = ctypes.PYFUNCTYPE(None, ctypes.POINTER(_PyBuffer))(
    ("PyBuffer_Release", ctypes.pythonapi)
)


def view_of(data: Buffer) -> memoryview:
    """A new view of contiguous bytes. While it lives they cannot be moved or freed."""
    view = memoryview(cast(bytes, data))
    if not view.c_contiguous:
        raise ValueError("the buffer is not contiguous")
    return view


def address_of(view: memoryview) -> int:
    """Where a view's bytes are. The `from_buffer` of ctypes would refuse read-only ones."""
    exported = _PyBuffer()
    _get_buffer(view, exported, 0)
    address: int = exported.address or 0
    _release_buffer(exported)
    return address


def shaped(data: Buffer, *shape: int) -> memoryview:
    """A view of bytes as rows and columns. An empty one is flat, as memoryview demands."""
    view = view_of(data)
    return view.cast("B").cast("B", shape) if view.nbytes else memoryview(bytearray())


# What the library has borrowed, by the ticket that it was given as `user`. The library may need a
# loan after every Python object that knew of it has gone.
loans: dict[int, Any] = {}
_tickets = itertools.count(1)


def lend(thing: object) -> int:
    """Keeps a thing alive until the library calls RELEASE with the ticket returned."""
    ticket = next(_tickets)
    loans[ticket] = thing
    return ticket


RELEASE = ctypes.CFUNCTYPE(None, ctypes.c_void_p)(loans.pop)
