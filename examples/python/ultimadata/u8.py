# mypy: disable-error-code="empty-body"
"""What only Ultima VIII has: its type flags, actors' actions, globs, eggs and item cache.

The fields are those of u8.h, which describes each. A record that is missing raises NotFoundError.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

from ._call import binds
from ._codecs import I32, U32, Bit, Choice, Size
from ._record import Record, Room, Rows, Table
from .builder import GameBuilder
from .game import Game
from .map import Map
from .objects import Object
from .save import Save

CACHE_SLOTS = 9216
CACHE_REGIONS = 64


class Family(Choice):
    """The `family` of a type or an object. It says what the quality holds."""

    GENERIC = 0
    QUALITY = 1
    QUANTITY = 2
    GLOB_EGG = 3
    USECODE_EGG = 4
    BREAKABLE = 5
    CONTAINER = 6
    MONSTER_EGG = 7
    TELEPORT_EGG = 8
    REAGENT = 9


@dataclass(frozen=True, kw_only=True)
class Type(Record):
    """A record of typeflag.dat."""

    fixed: Bit = False
    solid: Bit = False
    sea: Bit = False
    land: Bit = False
    occludes: Bit = False
    bag: Bit = False
    damaging: Bit = False
    noisy: Bit = False
    draw: Bit = False
    unpickable: Bit = False
    roof: Bit = False
    translucent: Bit = False
    family: I32 = 0
    equipment: I32 = 0
    size_x: I32 = 0
    size_y: I32 = 0
    height: I32 = 0
    animation: I32 = 0
    animation_data: I32 = 0
    animation_speed: I32 = 0
    editor_only: Bit = False
    explodes: Bit = False
    wins_ties: Bit = False
    blocks_saving: Bit = False
    weight: I32 = 0
    volume: I32 = 0


@binds("ud_u8_get_type")
def get_type(game: Game, shape: U32) -> Type: ...


@binds("ud_u8_set_type")
def set_type(builder: GameBuilder, shape: U32, type: Type) -> None: ...


@binds("ud_u8_get_class_name")
def get_class_name(game: Game, number: U32) -> str:
    """The name of a usecode class. That of an item is its shape, of an NPC 1024 + its number."""


@binds("ud_u8_get_item_area")
def get_item_area(game: Game, gump: U32) -> tuple[I32, I32, I32, I32]:
    """The left, top, right and bottom of the part of a gump in which items lie."""


@dataclass(frozen=True)
class Action(Record):
    step_count: U32
    repeats: U32
    flags: U32


@binds("ud_u8_get_action")
def get_action(game: Game, shape: U32, number: U32) -> Action:
    """One of an actor's actions: 0 walks, 1 runs and 2 stands."""


@dataclass(frozen=True)
class Step(Record):
    frame: I32
    flipped: Bit
    rise: I32
    advance: I32
    sound: I32
    flags: I32
    frame_flags: I32


@binds("ud_u8_get_step")
def get_step(game: Game, shape: U32, action: U32, direction: U32, number: U32) -> Step:
    """One step of an action. `direction` is 0 to 7, clockwise from north."""


@binds("ud_u8_open_glob")
def open_glob(game: Game, number: U32) -> Map:
    """A map that holds nothing but one glob's items."""


def set_glob(builder: GameBuilder, number: int, items: Sequence[Object]) -> None:
    """Sets a glob. Each `x` and `y` is an odd number below 512, as `open_glob` gives them."""
    _set_glob(builder, number, items, len(items))


@binds("ud_u8_set_glob")
def _set_glob(
    builder: GameBuilder, number: U32, items: Annotated[Sequence[Object], Rows(Object)], count: Size
) -> None: ...


@dataclass(frozen=True)
class Egg(Record):
    """An egg of any of the four families. Fields that its family does not have are 0."""

    glob: I32 = 0
    usecode_class: I32 = 0
    id: I32 = 0
    range_x: I32 = 0
    range_y: I32 = 0
    receives: Bit = False
    fades: Bit = False
    map: I32 = 0
    shape: I32 = 0
    chance: I32 = 0
    count: I32 = 0
    activity: I32 = 0


@binds("ud_u8_get_egg")
def get_egg(item: Object) -> Egg:
    """Raises FormatError for an object that is none."""


@binds("ud_u8_make_egg")
def make_egg(item: Object, egg: Egg) -> Object:
    """A copy of an object with an egg's settings, to add to a game builder."""


@dataclass(frozen=True)
class Cache(Record):
    """What itemcach.dat says of the item cache as a whole."""

    map: I32
    near_sum_low: I32
    near_sum_high: I32
    near_across_low: I32
    near_across_high: I32
    free_items: I32
    free_npcs: I32
    first_free_item: I32
    first_free_npc: I32
    last_free_item: I32
    last_free_npc: I32
    first_ethereal: I32
    ethereal_count: I32


@binds("ud_u8_get_cache")
def get_cache(save: Save) -> Cache: ...


@binds("ud_u8_get_region")
def get_region(save: Save, x: U32, y: U32) -> tuple[U32, U32]:
    """The first slot of a region's list, and the length stored for it."""


@dataclass(frozen=True)
class Slot(Record):
    """A slot of the item cache, as stored. It is free if `z` is 254."""

    x: U32
    y: U32
    z: U32
    shape: U32
    frame: U32
    flags: U32
    quality: U32
    npc: U32
    map: U32
    next: U32


def read_slots(save: Save) -> Table[Slot]:
    """Every slot of the item cache."""
    slots = Table(Slot, CACHE_SLOTS)
    _read_slots(save, 0, len(slots), slots)
    return slots


@binds("ud_u8_read_slots")
def _read_slots(save: Save, first: U32, count: U32, slots: Room) -> None: ...
