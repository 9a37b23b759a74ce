# mypy: disable-error-code="empty-body"
"""Shapes, which are numbered frames; files of shapes; and a builder."""

from collections.abc import Iterator
from dataclasses import dataclass

from ._call import binds, creates
from ._codecs import U32, Choice, Truth
from ._handle import Handle, Walk
from ._record import Record
from .context import Context
from .errors import FormatError, NotFoundError
from .file import Readable, Writable, written
from .frame import Bitmap, Frame

FRAME_REFLECTED = 32


class ShapeFormat(Choice):
    DETECT = 0
    U7 = 1
    U7_TILES = 2
    U8 = 3
    U8_GUMP = 4
    U8_FONT = 5
    U8_COMPRESSED = 6


@dataclass(frozen=True)
class ShapeInfo(Record):
    format: ShapeFormat
    frame_count: U32


@dataclass(frozen=True)
class ShapeSetInfo(Record):
    format: ShapeFormat
    record_count: U32
    is_lone: Truth


@dataclass(frozen=True)
class FrameEntry(Record):
    """A stored frame's place in its set."""

    record: U32
    frame: U32


class Shape(Handle, c="ud_shape"):
    """Frames by number. In Ultima VII, frame n + FRAME_REFLECTED is the reflection of frame n."""

    @property
    @binds("ud_shape_get_info")
    def info(self) -> ShapeInfo: ...

    def __len__(self) -> int:
        return self.info.frame_count

    def __iter__(self) -> Iterator[Frame]:
        return (self[number] for number in range(len(self)))

    @binds("ud_frame_open")
    def __getitem__(self, number: U32) -> Frame: ...

    @binds("ud_shape_builder_create_from")
    def edit(self) -> "ShapeBuilder":
        """Begins a changed copy. Frames that are not changed keep their bytes."""


@creates("ud_shape_set_open")
class ShapeSet(Handle, c="ud_shape_set"):
    """The shapes of a file, by record. Like a dict, it iterates over the records that have one."""

    def __init__(self, file: Readable, format: ShapeFormat = ShapeFormat.DETECT) -> None: ...

    @property
    @binds("ud_shape_set_get_info")
    def info(self) -> ShapeSetInfo: ...

    @binds("ud_shape_open")
    def __getitem__(self, record: U32) -> Shape: ...

    def __contains__(self, record: int) -> bool:
        try:
            self[record].close()
        except (NotFoundError, FormatError, OverflowError):
            return False
        return True

    def __iter__(self) -> Iterator[int]:
        return (record for record in range(self.info.record_count) if record in self)

    def frames(self) -> Walk[tuple[FrameEntry, Frame]]:
        """Every stored frame of every shape."""
        return _FrameIter(self)


@creates("ud_frame_iter_create")
class _FrameIter(Walk[tuple[FrameEntry, Frame]], c="ud_frame_iter"):
    def __init__(self, shapes: ShapeSet) -> None: ...

    @binds("ud_frame_iter_next")
    def __next__(self) -> tuple[FrameEntry, Frame]: ...


@creates("ud_shape_builder_create")
class ShapeBuilder(Handle, c="ud_shape_builder", exclusive=True):
    """A shape being made: `builder[number] = bitmap`. Its bytes are a .shp file or a record."""

    def __init__(self, format: ShapeFormat, *, context: Context | None = None) -> None: ...

    @binds("ud_shape_builder_set_frame")
    def __setitem__(self, number: U32, bitmap: Bitmap) -> None: ...

    def __bytes__(self) -> bytes:
        return written(self.write)

    @binds("ud_shape_builder_set_frame_count")
    def set_frame_count(self, count: U32) -> None:
        """Adds empty frames, or drops the last ones."""

    @binds("ud_shape_builder_write")
    def write(self, target: Writable) -> None: ...
