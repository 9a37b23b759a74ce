# mypy: disable-error-code="empty-body"
"""Palettes, colour cycling and translucency."""

from dataclasses import dataclass
from typing import Annotated, TypeAlias

from ._call import binds, creates, queries
from ._codecs import U8, U32, U64, Block, Choice
from ._handle import Handle
from ._memory import Buffer
from ._record import Record
from .context import Context
from .file import Readable, Writable

PALETTE_BYTES = 768

Colours: TypeAlias = Annotated[bytes, Block(PALETTE_BYTES)]


class PaletteFormat(Choice):
    RAW = 1
    INTERLEAVED = 2
    U8 = 3
    GIMP = 4


@creates("ud_palette_open")
class Palette(Handle, c="ud_palette"):
    """256 colours: a palette in any format, or record `index` of an archive of them."""

    def __init__(self, file: Readable, index: U32 = 0) -> None: ...

    @staticmethod
    @binds("ud_palette_create")
    def from_colours(
        colours: Annotated[Buffer, Block(PALETTE_BYTES)], *, context: Context | None = None
    ) -> "Palette":
        """Takes 256 × (red, green, blue), each 0 to 255."""

    @property
    @queries("ud_palette_colours")
    def colours(self) -> Colours:
        """256 × (red, green, blue), as Pillow's `putpalette` takes them."""

    @binds("ud_palette_create_cycled")
    def cycled(self, time_ms: U64) -> "Palette":
        """The palette that Ultima VII shows at a time."""

    def write(self, target: Writable, format: PaletteFormat = PaletteFormat.RAW) -> None:
        self._write(format, target)

    @binds("ud_palette_write")
    def _write(self, format: PaletteFormat, target: Writable) -> None: ...


@dataclass(frozen=True)
class Blend(Record):
    """A colour laid over the background, and the index that each background index becomes."""

    red: U8
    green: U8
    blue: U8
    alpha: U8
    table: Annotated[bytes, Block(256)]


@creates("ud_translucency_open")
class Translucency(Handle, c="ud_translucency"):
    """xform.tbl, xformpal.dat, or with a palette blends.dat."""

    def __init__(self, file: Readable, palette: Palette | None = None) -> None: ...

    @binds("ud_translucency_get_blend")
    def blend(self, index: U32 | None) -> Blend:
        """How an index blends, or with None how an invisible figure does."""
