# mypy: disable-error-code="empty-body"
"""Single pictures, to measure, decode and draw."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, ClassVar, TypeAlias

from ._call import binds, creates, queries
from ._codecs import I32, U32, Address, Block, Items, Size, Truth
from ._handle import Handle, Walk
from ._memory import Buffer, address_of, shaped
from ._record import Record
from .surface import DrawOptions, Surface

Plane: TypeAlias = Annotated[Buffer, Block(lambda bitmap: bitmap.width * bitmap.height)]


@dataclass(frozen=True, kw_only=True)
class Bitmap(Record):
    """Indices, row by row, with a hot spot measured from the top-left pixel.

    `coverage` is not 0 where a pixel is painted; without it, all but index 255 are. In a bitmap
    that was decoded, both are memoryviews of rows and columns.
    """

    width: I32
    height: I32
    hot_x: I32 = 0
    hot_y: I32 = 0
    translucent: Truth = False
    indices: Plane
    coverage: Plane | None = None


@dataclass(frozen=True)
class FrameInfo(Record):
    width: I32
    height: I32
    hot_x: I32
    hot_y: I32
    painted: U32
    overhang: U32


@dataclass(frozen=True)
class Span(Record):
    """Painted pixels side by side, placed from the hot spot."""

    x: I32
    y: I32
    _length: ClassVar[U32]
    pixels: Annotated[bytes, Items(count="length")]


def decoded(
    width: int, height: int, hot_x: int, hot_y: int, decode: Callable[[int, int, int], None]
) -> Bitmap:
    """Has the library fill a new bitmap."""
    indices, coverage = (shaped(bytearray(width * height), height, width) for _ in range(2))
    decode(address_of(indices), address_of(coverage), width * height)
    return Bitmap(
        width=width, height=height, hot_x=hot_x, hot_y=hot_y, indices=indices, coverage=coverage
    )


class Frame(Handle, c="ud_frame"):
    """One picture of a shape."""

    @property
    @binds("ud_frame_get_info")
    def info(self) -> FrameInfo: ...

    def pixel(self, x: int, y: int) -> int | None:
        """The index painted at a pixel, measured from the hot spot."""
        index = self._pixel(x, y)
        return None if index < 0 else index

    def decode(self) -> Bitmap:
        """The pixels of the box, with index 255 where nothing is painted."""
        info = self.info
        return decoded(info.width, info.height, info.hot_x, info.hot_y, self._decode)

    def spans(self) -> Walk[Span]:
        """The painted stretches, top to bottom and left to right."""
        return _SpanIter(self)

    @binds("ud_frame_draw")
    def draw(self, surface: Surface, x: I32, y: I32, options: DrawOptions | None = None) -> None:
        """Draws the frame with its hot spot on (x, y)."""

    @queries("ud_frame_pixel")
    def _pixel(self, x: I32, y: I32) -> I32: ...

    @binds("ud_frame_decode")
    def _decode(self, indices: Address, coverage: Address, size: Size) -> None: ...


@creates("ud_span_iter_create")
class _SpanIter(Walk[Span], c="ud_span_iter"):
    def __init__(self, frame: Frame) -> None: ...

    @binds("ud_span_iter_next")
    def __next__(self) -> Span: ...


@creates("ud_sprite_create")
class Sprite(Handle, c="ud_sprite"):
    """A frame decoded once, for drawing many times."""

    def __init__(self, frame: Frame) -> None: ...

    @binds("ud_sprite_draw")
    def draw(self, surface: Surface, x: I32, y: I32, options: DrawOptions | None = None) -> None:
        """Gives the same pixels as the frame does."""
