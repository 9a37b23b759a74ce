# mypy: disable-error-code="empty-body"
"""Maps of both games."""

from dataclasses import dataclass
from enum import IntFlag

from ._call import binds, creates
from ._codecs import I32, U32, U64, Truth
from ._handle import Handle, Walk
from ._record import Record
from .game import Game
from .objects import Object, ObjectIter, Source
from .save import Save
from .surface import Rect


@dataclass(frozen=True)
class MapInfo(Record):
    number: U32
    size: I32
    wraps: Truth


class _FilterFlags(IntFlag):
    AREA = 1 << 0
    SHAPE = 1 << 1
    FAMILY = 1 << 2
    TOP_LEVEL = 1 << 3


@dataclass(frozen=True)
class _ObjectFilter(Record):
    flags: U32
    sources: Source
    shape: U32
    family: U32
    x: I32
    y: I32
    width: I32
    height: I32


@creates("ud_map_open")
class Map(Handle, c="ud_map"):
    """A map as a save has it, or a new game. With no number, it is the one the Avatar is on."""

    def __init__(self, game: Game, save: Save | None = None, number: U32 | None = None) -> None: ...

    @staticmethod
    def numbers(game: Game, save: Save | None = None) -> Walk[int]:
        """The numbers of the maps that exist."""
        return _MapIter(game, save)

    @property
    @binds("ud_map_get_info")
    def info(self) -> MapInfo: ...

    @property
    def bounds(self) -> Rect:
        """The screen rectangle that holds all that a view shows by default."""
        return Rect(*self._bounds())

    @binds("ud_map_get_object")
    def object(self, id: U64) -> Object: ...

    def objects(
        self, *, sources: Source = Source(0), area: Rect | None = None, shape: int | None = None,
        family: int | None = None, top_level: bool = False,
    ) -> ObjectIter:
        """The objects that pass every test given. `area` is in world units.

        Without `sources`, NPCs and what they carry are left out.
        """
        flags = (
            _FilterFlags.AREA * (area is not None)
            | _FilterFlags.SHAPE * (shape is not None)
            | _FilterFlags.FAMILY * (family is not None)
            | _FilterFlags.TOP_LEVEL * top_level
        )
        area = area or Rect(0, 0, 0, 0)
        return self._objects(_ObjectFilter(flags, sources, shape or 0, family or 0, *area))

    @binds("ud_map_get_bounds")
    def _bounds(self) -> tuple[I32, I32, I32, I32]: ...

    @binds("ud_object_iter_create")
    def _objects(self, filter: _ObjectFilter) -> ObjectIter: ...


@creates("ud_map_iter_create")
class _MapIter(Walk[int], c="ud_map_iter"):
    def __init__(self, game: Game, save: Save | None) -> None: ...

    @binds("ud_map_iter_next")
    def __next__(self) -> U32: ...
