# mypy: disable-error-code="empty-body"
"""Pixels, and how things are drawn into them."""

import importlib
from dataclasses import dataclass
from enum import IntFlag
from typing import Annotated, Any, ClassVar, NamedTuple

from ._call import binds
from ._codecs import I32, Block, Choice, Codec, Truth
from ._memory import Buffer, shaped, view_of
from ._record import Record, StandIn
from .palette import Palette, Translucency


class Rect(NamedTuple):
    x: int
    y: int
    width: int
    height: int


class PixelFormat(Choice):
    INDEXED = 0
    RGBA = 1
    BGRA = 2


def byte_count(format: int, width: int, height: int) -> int:
    """The room that a picture takes."""
    if width < 0 or height < 0:
        raise ValueError(f"no picture is {width} × {height}")
    return width * height * (1 if format == PixelFormat.INDEXED else 4)


@dataclass(frozen=True, kw_only=True)
class _Surface(Record):
    format: PixelFormat
    pixels: Annotated[Buffer, Block(lambda it: byte_count(it.format, it.width, it.height))]
    width: I32
    height: I32
    _pitch: ClassVar[I32]
    clipped: Truth
    clip_x: I32
    clip_y: I32
    clip_width: I32
    clip_height: I32


class Surface:
    """Pixels to draw into: new ones, or a `buffer` of yours such as a NumPy array.

    Set `clip` to confine drawing to a rectangle.
    """

    def __init__(
        self, width: int, height: int, format: PixelFormat = PixelFormat.RGBA,
        buffer: Buffer | None = None,
    ) -> None:
        size = byte_count(format, width, height)
        self._view = view_of(bytearray(size) if buffer is None else buffer)
        if self._view.readonly or self._view.nbytes != size:
            raise ValueError(f"the surface needs a writable buffer of {size} bytes")
        self.width = width
        self.height = height
        self.format = format
        self.clip: Rect | None = None

    @property
    def pixels(self) -> memoryview:
        """Rows, columns and, unless indexed, channels. `numpy.asarray` shares this memory."""
        channels = [] if self.format == PixelFormat.INDEXED else [4]
        return shaped(self._view, self.height, self.width, *channels)

    def to_pillow(self, palette: Palette | None = None) -> Any:
        """A Pillow image that shares the pixels. Pillow has no BGRA mode, so it copies those."""
        mode, order = [("P", "P"), ("RGBA", "RGBA"), ("RGBA", "BGRA")][self.format]
        pixels = self.pixels if mode == order else bytes(self.pixels)
        pillow = importlib.import_module("PIL.Image")
        image = pillow.frombuffer(mode, (self.width, self.height), pixels, "raw", order, 0, 1)
        if palette and mode == "P":
            image.putpalette(palette.colours)
        return image

    @binds("ud_surface_expand")
    def expand(self, palette: Palette, target: "Surface") -> None:
        """Turns this surface's indices into colours in another."""

    def _record(self) -> _Surface:
        x, y, width, height = self.clip or (0, 0, 0, 0)
        return _Surface(
            format=self.format, pixels=self._view, width=self.width, height=self.height,
            clipped=self.clip is not None, clip_x=x, clip_y=y, clip_width=width, clip_height=height,
        )

    @staticmethod
    def _codec() -> Codec:
        return StandIn(_Surface)


class DrawFlags(IntFlag):
    MIRRORED = 1
    INVISIBLE = 2


@dataclass(frozen=True, kw_only=True)
class DrawOptions(Record):
    """How to draw. Colour needs a `palette`; `remap` is 256 bytes that replace opaque indices."""

    flags: DrawFlags = DrawFlags(0)
    palette: Palette | None = None
    translucency: Translucency | None = None
    remap: Annotated[Buffer, Block(256)] | None = None
