# mypy: disable-error-code="empty-body"
"""Every container of both games, and a builder for them."""

from dataclasses import dataclass

from ._call import binds, creates
from ._codecs import U32, Choice, Data, Size
from ._handle import Handle, Walk
from ._memory import Buffer
from ._record import Record
from .context import Context
from .errors import DamagedError, NotFoundError, UnsupportedError
from .file import File, Readable, Writable, written


class ArchiveFormat(Choice):
    DETECT = 0
    FLEX = 1
    FLEX_V2 = 2
    NAMED_FLEX = 3
    IFF = 4
    TABLE = 5
    ZIP = 6
    FLX = 7
    U8_SAVE = 8
    MEMBERS = 9


@dataclass(frozen=True)
class ArchiveInfo(Record):
    format: ArchiveFormat
    slot_count: U32
    entry_count: U32
    title: str


@dataclass(frozen=True)
class Entry(Record):
    """A slot that is not empty. Its name comes from the file: vet it before use as a path."""

    index: U32
    name: str
    size: Size
    offset: Size
    stored_size: Size


@creates("ud_archive_open")
class Archive(Handle, c="ud_archive"):
    """Numbered slots. An entry goes by its slot or, in any letter case, by its name."""

    def __init__(self, file: Readable, format: ArchiveFormat = ArchiveFormat.DETECT) -> None: ...

    @property
    @binds("ud_archive_get_info")
    def info(self) -> ArchiveInfo: ...

    def __len__(self) -> int:
        return self.info.entry_count

    def __iter__(self) -> Walk[Entry]:
        return self.entries()

    def __getitem__(self, key: Entry | int | str) -> Entry:
        return self._entry(self._slot(key))

    def __contains__(self, key: Entry | int | str) -> bool:
        try:
            self[key]
        except (NotFoundError, OverflowError):
            return False
        except (DamagedError, UnsupportedError):
            pass  # It is there, though it cannot be read.
        return True

    def entries(self) -> Walk[Entry]:
        """The slots that are not empty."""
        return _EntryIter(self)

    def open(self, key: Entry | int | str) -> File:
        """An entry's content, which may in turn be opened as an archive, shapes and so on."""
        return self._open(self._slot(key))

    def read(self, key: Entry | int | str) -> bytes:
        with self.open(key) as file:
            return file.read()

    @binds("ud_archive_builder_create_from")
    def edit(self) -> "ArchiveBuilder":
        """Begins a changed copy. What is not changed is written back as it was."""

    def _slot(self, key: Entry | int | str) -> int:
        if isinstance(key, str):
            return self._find(key)
        return key.index if isinstance(key, Entry) else key

    @binds("ud_archive_find")
    def _find(self, name: str) -> U32: ...

    @binds("ud_archive_get_entry")
    def _entry(self, index: U32) -> Entry: ...

    @binds("ud_archive_open_entry")
    def _open(self, index: U32) -> File: ...


@creates("ud_entry_iter_create")
class _EntryIter(Walk[Entry], c="ud_entry_iter"):
    def __init__(self, archive: Archive) -> None: ...

    @binds("ud_entry_iter_next")
    def __next__(self) -> Entry: ...


@creates("ud_archive_builder_create")
class ArchiveBuilder(Handle, c="ud_archive_builder", exclusive=True):
    """An archive being made: `builder[slot or name] = data`, and `del builder[slot]`."""

    def __init__(self, format: ArchiveFormat, *, context: Context | None = None) -> None: ...

    def __setitem__(self, key: int | str, data: Buffer) -> None:
        if isinstance(key, str):
            self.set_entry(None, key, data)
        else:
            self.set_entry(key, None, data)

    @binds("ud_archive_builder_clear_entry")
    def __delitem__(self, index: U32) -> None: ...

    def __bytes__(self) -> bytes:
        return written(self.write)

    @binds("ud_archive_builder_set_entry")
    def set_entry(self, index: U32 | None, name: str | None, data: Data) -> None:
        """With no index, replaces the entry of that name or takes the slot after the last."""

    @binds("ud_archive_builder_set_title")
    def set_title(self, title: str) -> None:
        """Sets the title, or an IFF's form type."""

    @binds("ud_archive_builder_set_slot_count")
    def set_slot_count(self, count: U32) -> None:
        """Adds empty slots, or drops the last ones."""

    @binds("ud_archive_builder_write")
    def write(self, target: Writable) -> None: ...
