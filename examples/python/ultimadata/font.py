# mypy: disable-error-code="empty-body"
"""Measuring and drawing text."""

from dataclasses import dataclass

from ._call import binds, creates
from ._codecs import I32, Choice
from ._handle import Handle
from ._record import Record
from .shape import Shape
from .surface import DrawOptions, Surface


class Charset(Choice):
    U7 = 0
    U7_RUNES = 1
    U8 = 2
    U8_MARKUP = 3


@dataclass(frozen=True)
class FontInfo(Record):
    charset: Charset
    letter_spacing: I32
    line_spacing: I32
    height: I32
    baseline: I32


@creates("ud_font_create")
class Font(Handle, c="ud_font"):
    """A shape whose frames are letters. `Game.font` knows the settings of the games' own."""

    def __init__(
        self, shape: Shape, charset: Charset, letter_spacing: I32 = 0, line_spacing: I32 = 0
    ) -> None: ...

    @property
    @binds("ud_font_get_info")
    def info(self) -> FontInfo: ...

    @binds("ud_font_measure")
    def measure(self, text: str) -> tuple[I32, I32]:
        """The width of the widest line, and the height of all lines."""

    @binds("ud_font_draw")
    def draw(
        self, text: str, surface: Surface, x: I32, y: I32, options: DrawOptions | None = None
    ) -> None:
        """Draws text with its top-left corner on (x, y)."""
