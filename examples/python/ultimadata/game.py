# mypy: disable-error-code="empty-body"
"""An installed game of either kind: its files, art, palettes and the types of its objects."""

import ctypes
from dataclasses import dataclass
from enum import IntFlag
from typing import Annotated, ClassVar

from ._call import binds, creates, queries
from ._codecs import I32, U32, U64, Choice, Integer, Path
from ._handle import Handle
from ._record import Record
from .context import Context
from .file import File
from .font import Font
from .palette import Palette, Translucency
from .shape import ShapeSet


class GameKind(Choice):
    BLACK_GATE = 1
    SERPENT_ISLE = 2
    EXULT = 3
    PAGAN = 4


class Art(Choice):
    """What a game's shape sets are for."""

    WORLD = 0
    GUMPS = 1
    FONTS = 2
    POINTERS = 3
    FACES = 4
    SPRITES = 5
    PAPERDOLLS = 6
    MENU = 7


class FontFlags(IntFlag):
    DOS_SPACING = 1
    MARKUP = 2


class TypeFlags(IntFlag):
    SOLID = 1 << 0
    WATER = 1 << 1
    ANIMATED = 1 << 2
    TRANSLUCENT = 1 << 3
    OCCLUDES = 1 << 4
    HIDDEN = 1 << 5
    UNPICKABLE = 1 << 6
    CONTAINER = 1 << 7
    EGG = 1 << 8
    QUANTITY = 1 << 9
    DOOR = 1 << 10
    LIGHT = 1 << 11
    ROOF = 1 << 12
    FIXED = 1 << 13


@dataclass(frozen=True)
class Type(Record):
    """What both games say of a shape. For the rest, see `u7.Type` and `u8.Type`."""

    flags: TypeFlags
    name: str
    plural: str
    article: str
    family: U32
    size_x: I32
    size_y: I32
    size_z: I32
    weight: U32
    volume: U32


@dataclass(frozen=True)
class GameInfo(Record):
    kind: GameKind
    title: str
    path: str
    patch: str
    identity: str
    language: Annotated[str, Integer(ctypes.c_uint32, lambda code: chr(code) if code else "")]
    _reserved: ClassVar[U32]


@dataclass(frozen=True)
class _GameOptions(Record):
    language: U32
    patch: Path | None


class Game(Handle, c="ud_game"):
    """The install in a folder, or one level above or below it.

    `patch` is an Exult patch folder or mod; None looks beside `static`, and "" means none.
    `language` is one of Ultima VIII's letters: E, F, G, S or J.
    """

    def __init__(
        self, path: Path, *, patch: Path | None = None, language: str = "",
        context: Context | None = None,
    ) -> None:
        self._open(path, _GameOptions(ord(language or "\0"), patch), context)

    @creates("ud_game_open")
    def _open(self, path: Path, options: _GameOptions, context: Context | None) -> None: ...

    @property
    @binds("ud_game_get_info")
    def info(self) -> GameInfo: ...

    @binds("ud_game_open_file")
    def file(self, name: str) -> File:
        """A data file such as "tfa.dat", from the patch if it is there."""

    @binds("ud_game_open_shapes")
    def shapes(self, role: Art = Art.WORLD) -> ShapeSet: ...

    @binds("ud_game_open_palette")
    def palette(self, slot: U32 = 0) -> Palette:
        """Slot 0 is daylight. Ultima VII has more, such as 1 for dusk and 2 for night."""

    @binds("ud_game_open_translucency")
    def translucency(self) -> Translucency: ...

    @binds("ud_game_open_font")
    def font(self, number: U32 = 0, flags: FontFlags = FontFlags(0)) -> Font: ...

    @binds("ud_game_get_type")
    def type(self, shape: U32) -> Type: ...

    def types(self) -> list[Type]:
        """The type of each shape that the game has art or data for."""
        return [self.type(shape) for shape in range(self._count_types())]

    @binds("ud_game_count_types")
    def _count_types(self) -> U32: ...

    @binds("ud_game_animate")
    def animate(self, shape: U32, frame: U32, time_ms: U64, seed: U32 = 0) -> U32:
        """The frame that an object shows `time_ms` after it stood on `frame`."""

    @binds("ud_game_world_to_screen")
    def world_to_screen(self, x: I32, y: I32, z: I32 = 0) -> tuple[I32, I32]:
        """The screen pixel on which an object at a place has its hot spot."""

    @binds("ud_game_screen_to_world")
    def screen_to_world(self, screen_x: I32, screen_y: I32, z: I32 = 0) -> tuple[I32, I32]:
        """The place at height `z` that a screen pixel shows."""


@queries("ud_art_name")
def art_name(kind: GameKind, role: Art, number: U32) -> str:
    """A few words for a picture of the retail games, such as "backpack", or ""."""
