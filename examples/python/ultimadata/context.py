# mypy: disable-error-code="empty-body"
"""Limits, warnings and the choice of drawing kernels."""

import ctypes
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import ClassVar

from ._call import creates, queries
from ._codecs import I32, U32, U64, Address, Choice, Scope
from ._handle import Handle
from ._memory import RELEASE, lend, loans
from ._record import Record


class Kernels(Choice):
    """Sets of drawing kernels. All give the same pixels."""

    BEST = 0
    C = 1
    AVX2 = 2
    AVX512 = 3
    NEON = 4


@dataclass(frozen=True)
class _ContextOptions(Record):
    kernels: Kernels
    max_file_size: U64
    max_inflated_size: U64
    max_frame_area: U32
    max_objects: U32
    max_nesting: U32
    max_entries: U32
    user: Address = None
    release: Address = None
    _allocate: ClassVar[Address]
    _deallocate: ClassVar[Address]
    warn: Address = None
    _open: ClassVar[Address]
    _read: ClassVar[Address]
    _close: ClassVar[Address]
    _list: ClassVar[Address]
    _create: ClassVar[Address]
    _write: ClassVar[Address]
    _finish: ClassVar[Address]


def _warn(ticket: int, message: bytes) -> None:
    loans[ticket](message.decode(errors="replace"))


_WARN = ctypes.CFUNCTYPE(None, ctypes.c_void_p, ctypes.c_char_p)(_warn)


class Context(Handle, c="ud_context"):
    """Settings shared by every handle that descends from it. A limit of 0 is the default.

    `warn` hears of faults that do not stop the work. What it raises goes to `sys.unraisablehook`.
    """

    def __init__(
        self,
        *,
        warn: Callable[[str], object] | None = None,
        kernels: Kernels = Kernels.BEST,
        max_file_size: int = 0,
        max_inflated_size: int = 0,
        max_frame_area: int = 0,
        max_objects: int = 0,
        max_nesting: int = 0,
        max_entries: int = 0,
    ) -> None:
        options = _ContextOptions(kernels, max_file_size, max_inflated_size, max_frame_area,
                                  max_objects, max_nesting, max_entries)
        if warn is not None:
            options._codec().pack(options, Scope())  # Refuse bad values before making the loan.
            options = replace(options, user=lend(warn),
                              release=ctypes.cast(RELEASE, ctypes.c_void_p),
                              warn=ctypes.cast(_WARN, ctypes.c_void_p))
        self._create(options)

    @creates("ud_context_create")
    def _create(self, options: _ContextOptions) -> None: ...


@queries("ud_kernels_resolve")
def resolve_kernels(kernels: Kernels = Kernels.BEST) -> Kernels:
    """The set that a context gets on this processor when it asks for `kernels`."""


@queries("ud_kernels_name")
def kernels_name(kernels: Kernels) -> str | None:
    """Such as "avx2"."""


@queries("ud_status_name")
def status_name(status: I32) -> str:
    """A few words for the `status` of an Error, such as "damaged data"."""


@queries("ud_version")
def library_version() -> str:
    """The version of the C library that is loaded."""
