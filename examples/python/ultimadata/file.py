# mypy: disable-error-code="empty-body"
"""Where bytes come from and where they go."""

import os
from collections.abc import Callable
from enum import IntFlag
from typing import Annotated, Any, TypeAlias

from ._call import binds, creates, queries
from ._codecs import U32, Address, Data, Path, Scope, Size, Sized
from ._handle import Handle, Reference
from ._memory import RELEASE, Buffer, lend, loans, view_of
from .context import Context
from .errors import Error


class File(Handle, c="ud_file"):
    """Bytes to read: a path, a buffer, or an entry of an archive.

    A read-only buffer is lent without a copy, and must not change. A writable one is copied,
    because the library checks bytes once and trusts them afterwards.
    """

    def __init__(
        self, source: Path | Buffer, *, name: str | None = None, context: Context | None = None
    ) -> None:
        if isinstance(source, (str, os.PathLike)):
            self._open(source, context)
            return
        view = view_of(source)
        data = view if view.readonly else view.tobytes()
        ticket = lend(data)
        try:
            self._open_memory(name, data, RELEASE, ticket, context)
        except (Error, TypeError, ValueError):
            loans.pop(ticket, None)  # The call may not have got as far as the library.
            raise

    @creates("ud_file_open")
    def _open(self, path: Path, context: Context | None) -> None: ...

    @creates("ud_file_open_memory")
    def _open_memory(
        self, name: str | None, data: Data, release: Address, user: Address, context: Context | None
    ) -> None: ...

    @property
    @queries("ud_file_name")
    def name(self) -> str:
        """The name that messages use."""

    @property
    @queries("ud_file_size")
    def size(self) -> Size:
        """In bytes."""

    def read(self, offset: int = 0, size: int | None = None) -> bytes:
        """Gives `size` bytes from `offset`, or as many as there are."""
        left = max(self.size - offset, 0)
        buffer = bytearray(left if size is None else min(size, left))
        self._read(offset, buffer)
        return bytes(buffer)

    @binds("ud_file_read")
    def _read(self, offset: Size, buffer: Data) -> None: ...

    @binds("ud_file_save")
    def save(self, path: Path) -> None:
        """Copies the file to a path, replacing what is there in one step."""


class _OutputFlags(IntFlag):
    NO_SYNC = 1


class Output(Handle, c="ud_output", exclusive=True):
    """Bytes being written, to a path or else to memory.

    A `with` block commits it, unless the block raises. Until then the path is left as it was.
    """

    _free_at_exit = True
    _committed = False

    def __init__(
        self, path: Path | None = None, *, sync: bool = True, context: Context | None = None
    ) -> None:
        if path is None:
            self._create_memory(None, context)
        else:
            self._create(path, _OutputFlags(0) if sync else _OutputFlags.NO_SYNC, context)

    @creates("ud_output_create")
    def _create(self, path: Path, flags: _OutputFlags, context: Context | None) -> None: ...

    @creates("ud_output_create_memory")
    def _create_memory(self, name: str | None, context: Context | None) -> None: ...

    @binds("ud_output_write")
    def write(self, data: Data) -> None:
        """Appends bytes."""

    @binds("ud_output_get_bytes")
    def getvalue(self) -> Annotated[bytes, Sized()]:
        """What has been written to memory."""

    def commit(self) -> None:
        """Puts the file in place, in one step."""
        self._committed = True
        self._commit()

    @binds("ud_output_commit")
    def _commit(self) -> None: ...

    def __exit__(self, *failure: object) -> None:
        try:
            if not (any(failure) or self._committed or self.closed):
                self.commit()
        finally:
            self.close()


class _Opened(Reference):
    """A handle, or what to make one from for the length of the call."""

    def to_c(self, value: Any, scope: Scope) -> int:
        if value is not None and not isinstance(value, Handle):
            make: Callable[[Any], Handle] = self.kind
            value = scope.enter_context(make(value))
        return super().to_c(value, scope)


Readable: TypeAlias = Annotated[File | Path | Buffer, _Opened(File)]
Writable: TypeAlias = Annotated[Output | Path, _Opened(Output)]


def written(write: Callable[[Output], None]) -> bytes:
    """What a function writes."""
    with Output() as output:
        write(output)
        return output.getvalue()


def crc32(data: Buffer, crc: int = 0) -> int:
    """Continues zlib's CRC-32 over more bytes."""
    return _crc32(crc, data)


@queries("ud_crc32")
def _crc32(crc: U32, data: Data) -> U32: ...
