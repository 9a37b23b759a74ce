# mypy: disable-error-code="empty-body"
"""Drawing any rectangle of a map, listing what that takes, and picking."""

from dataclasses import dataclass
from enum import IntFlag
from typing import ClassVar

from ._call import binds, creates, queries
from ._codecs import I32, U32, U64, Address, Codec, Size
from ._handle import BulkWalk, Handle
from ._record import Record, Room, StandIn
from .errors import NotFoundError
from .frame import Frame
from .map import Map
from .objects import Object, Source
from .palette import Palette, Translucency
from .surface import DrawFlags, PixelFormat, Surface


class _ViewFlags(IntFlag):
    CUT = 1 << 0
    SHOW_HIDDEN = 1 << 1
    NO_GROUND = 1 << 2
    NO_CLEAR = 1 << 3
    ANIMATE = 1 << 4
    TRUE_BLEND = 1 << 5


@dataclass(frozen=True)
class _ViewOptions(Record):
    flags: U32
    time_ms: U64
    palette: Palette | None
    cache_size: Size
    hidden_sources: Source
    cut_z: I32
    seed: U32
    _reserved: ClassVar[U32]


@dataclass(frozen=True, kw_only=True)
class ViewOptions:
    """What a view shows."""

    cut_z: int | None = None  # Leave out what stands this high or higher: roofs off.
    time_ms: int | None = None  # Show animations and cycling colours as they are at this time.
    seed: int = 0  # For animations that roll dice.
    palette: Palette | None = None  # For colour surfaces. None is the game's daylight.
    hidden_sources: Source = Source(0)
    show_hidden: bool = False  # Eggs, editor items and what is invisible.
    ground: bool = True  # Ultima VII's ground tiles.
    clear: bool = True  # Draw over index 0, and not over what the surface has.
    true_blend: bool = False  # Blend colours, and not by the game's tables.
    cache_size: int = 0  # The most bytes of sprites to keep. 0 is the default.

    def _record(self) -> _ViewOptions:
        flags = (
            _ViewFlags.CUT * (self.cut_z is not None)
            | _ViewFlags.ANIMATE * (self.time_ms is not None)
            | _ViewFlags.SHOW_HIDDEN * self.show_hidden
            | _ViewFlags.NO_GROUND * (not self.ground)
            | _ViewFlags.NO_CLEAR * (not self.clear)
            | _ViewFlags.TRUE_BLEND * self.true_blend
        )
        return _ViewOptions(flags, self.time_ms or 0, self.palette, self.cache_size,
                            self.hidden_sources, self.cut_z or 0, self.seed)

    @staticmethod
    def _codec() -> Codec:
        return StandIn(_ViewOptions)


@dataclass(frozen=True)
class DisplayItem(Record):
    """One picture to draw, with its hot spot placed from the rectangle's top-left corner."""

    flags: DrawFlags
    id: U64
    picture: Frame
    translucency: Translucency | None
    x: I32
    y: I32
    shape: U32
    frame: U32


class DisplayIter(BulkWalk[DisplayItem], c="ud_display_iter"):
    """Pictures from back to front."""

    _entry = DisplayItem

    @binds("ud_display_iter_next")
    def __next__(self) -> DisplayItem: ...

    @binds("ud_display_iter_read")
    def _read(self, rows: Room, capacity: Size, count: Address) -> None: ...


@creates("ud_view_create")
class View(Handle, c="ud_view", exclusive=True):
    """Draws one map. Keep it from frame to frame, and make one for each thread that draws."""

    def __init__(self, map: Map, options: ViewOptions | None = None) -> None: ...

    @binds("ud_view_set_options")
    def set_options(self, options: ViewOptions) -> None:
        """Replaces all the options. Changing the time or the palette is cheap."""

    @binds("ud_view_draw")
    def draw(self, surface: Surface, x: I32, y: I32) -> None:
        """Draws the map with screen pixel (x, y) at the surface's top-left corner."""

    def render(
        self, x: int, y: int, width: int, height: int, format: PixelFormat = PixelFormat.RGBA
    ) -> Surface:
        """Draws a screen rectangle into a new surface."""
        surface = Surface(width, height, format)
        self.draw(surface, x, y)
        return surface

    def pick(self, x: int, y: int) -> Object | None:
        """The frontmost object that paints a screen pixel."""
        try:
            return self._pick(x, y)
        except NotFoundError:
            return None

    @binds("ud_view_pick")
    def _pick(self, x: I32, y: I32) -> Object: ...

    @binds("ud_display_iter_create")
    def display_list(self, x: I32, y: I32, width: I32, height: I32) -> DisplayIter:
        """What `draw` would draw in a screen rectangle."""

    @binds("ud_view_add_object")
    def add_object(self, item: Object) -> None:
        """Adds an object of yours, to be ordered and drawn with the map's."""

    @queries("ud_view_clear_objects")
    def clear_objects(self) -> None:
        """Removes all that `add_object` added."""
