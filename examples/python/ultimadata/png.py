# mypy: disable-error-code="empty-body"
"""Reading and writing PNG files."""

import functools
from contextlib import ExitStack
from dataclasses import dataclass
from enum import IntFlag
from typing import Annotated, ClassVar

from ._call import binds, creates
from ._codecs import I32, U32, Address, Size, Truth
from ._handle import Handle, Reference
from ._memory import Buffer, address_of, view_of
from ._record import Record
from .file import Output, Readable, Writable
from .frame import Bitmap, decoded
from .palette import Colours, Palette
from .surface import PixelFormat, Surface, byte_count


class ImageFlags(IntFlag):
    """Indices that a colour is not to be matched to."""

    AVOID_U7_EFFECTS = 1
    AVOID_U8_EFFECTS = 2


@dataclass(frozen=True)
class ImageInfo(Record):
    has_hot_spot: Truth
    colours: Colours | None
    width: I32
    height: I32
    hot_x: I32
    hot_y: I32


@creates("ud_image_open")
class Image(Handle, c="ud_image"):
    """A PNG file of any colour type and depth."""

    def __init__(self, file: Readable) -> None: ...

    @property
    @binds("ud_image_get_info")
    def info(self) -> ImageInfo: ...

    def decode(self, palette: Palette | None = None, flags: ImageFlags = ImageFlags(0)) -> Bitmap:
        """The picture in a game's indices. Only an indexed one can do without a palette."""
        info, decode = self.info, functools.partial(self._decode, palette, flags)
        return decoded(info.width, info.height, info.hot_x, info.hot_y, decode)

    @binds("ud_image_decode")
    def _decode(
        self, palette: Palette | None, flags: ImageFlags, indices: Address, coverage: Address,
        size: Size,
    ) -> None: ...


class PngFlags(IntFlag):
    TRANSPARENT = 1
    HOT_SPOT = 2


@dataclass(frozen=True, kw_only=True)
class PngOptions(Record):
    """What a PNG file is to be: RGBA, or indexed in `colours`."""

    format: PixelFormat = PixelFormat.RGBA
    colours: Colours | None = None
    width: I32
    height: I32
    hot_x: I32 = 0
    hot_y: I32 = 0
    flags: PngFlags = PngFlags(0)
    _reserved: ClassVar[U32]


class PngBand(Handle, c="ud_png_band"):
    """Rows compressed ahead of their turn."""


class PngWriter(Handle, c="ud_png_writer"):
    """Writes a picture a few rows at a time, so that it need not fit in memory."""

    _free_at_exit = True

    def __init__(self, output: Output, options: PngOptions) -> None:
        self._create(output, options)
        self._turn = output._turn  # To use the writer is to use its output.
        self._pitch = byte_count(options.format, options.width, 1)

    def add_rows(self, pixels: Buffer) -> None:
        view = view_of(pixels)
        self._add_rows(address_of(view), 0, self._count_rows(view))

    def compress(self, pixels: Buffer) -> PngBand:
        """Prepares rows for `add_band`. Any number of threads may do this at once."""
        view = view_of(pixels)
        return _compress(self, address_of(view), 0, self._count_rows(view))

    @binds("ud_png_writer_add_band")
    def add_band(self, band: PngBand) -> None: ...

    def _count_rows(self, view: memoryview) -> int:
        rows, rest = divmod(view.nbytes, self._pitch)
        if rest:
            raise ValueError(f"{view.nbytes} bytes are not whole rows of {self._pitch}")
        return rows

    @creates("ud_png_writer_create")
    def _create(self, output: Output, options: PngOptions) -> None: ...

    @binds("ud_png_writer_add_rows")
    def _add_rows(self, pixels: Address, pitch: I32, row_count: I32) -> None: ...


@binds("ud_png_band_create")
def _compress(
    writer: Annotated[PngWriter, Reference(PngWriter, waits=False)], pixels: Address, pitch: I32,
    row_count: I32,
) -> PngBand: ...


def write_png(target: Writable, picture: Surface | Bitmap, palette: Palette | None = None) -> None:
    """Writes a whole picture. Indices need a palette.

    A bitmap keeps its hot spot, and its index 255 is transparent.
    """
    colours = palette.colours if palette else None
    if isinstance(picture, Bitmap):
        pixels = picture.indices
        options = PngOptions(
            format=PixelFormat.INDEXED, colours=colours, width=picture.width, height=picture.height,
            hot_x=picture.hot_x, hot_y=picture.hot_y, flags=PngFlags.TRANSPARENT | PngFlags.HOT_SPOT
        )
    else:
        pixels = picture.pixels
        options = PngOptions(
            format=picture.format, colours=colours, width=picture.width, height=picture.height
        )
    with ExitStack() as stack:
        output = target if isinstance(target, Output) else stack.enter_context(Output(target))
        stack.enter_context(PngWriter(output, options)).add_rows(pixels)
