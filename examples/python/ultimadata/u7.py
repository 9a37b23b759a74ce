# mypy: disable-error-code="empty-body"
"""What only Ultima VII has: its tables, its ground and its special objects.

The fields are those of u7.h, which describes each. A record that is missing raises NotFoundError.
"""

import ctypes
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

from ._call import binds
from ._codecs import I32, U32, Bit, Choice, Integer, Items, Size, Truth
from ._record import Record, Room, Rows, Table
from .builder import GameBuilder
from .game import Game
from .map import Map
from .objects import Object
from .save import Save

_CHUNK_CELLS = 16 * 16


class Family(Choice):
    """The classes: the `family` of a type or an object."""

    SCENERY = 0
    QUALITY = 2
    QUANTITY = 3
    HIT_POINTS = 4
    FLAGS = 5
    CONTAINER = 6
    EGG = 7
    SPELLBOOK = 8
    BARGE = 9
    VIRTUE_STONE = 11
    MONSTER = 12
    HUMAN = 13
    BUILDING = 14


class Section(Choice):
    """The parts of the game's text."""

    SHAPES = 0
    MESSAGES = 1
    FRAMES = 2


class Slot(Choice):
    """Where an object is worn."""

    HEAD = 0
    BACKPACK = 1
    BELT = 2
    WEAPON_HAND = 3
    RING = 4
    LEGS = 5
    FEET = 6
    OTHER_RING = 7
    OTHER_HAND = 8
    TORSO = 9
    AMULET = 10
    QUIVER = 11
    WEAPON_ON_BACK = 12
    SHIELD_ON_BACK = 13
    EARRINGS = 14
    CLOAK = 15
    GLOVES = 16
    USECODE = 17


class EggKind(Choice):
    MONSTER = 1
    MUSIC = 2
    SOUND = 3
    SPEECH = 4
    USECODE = 5
    MISSILE = 6
    TELEPORT = 7
    WEATHER = 8
    PATH = 9
    BUTTON = 10
    INTERMAP = 11


@dataclass(frozen=True, kw_only=True)
class Type(Record):
    """A shape's entries in tfa.dat, shpdims.dat, wgtvol.dat, occlude.dat and container.dat."""

    has_sound: Bit = False
    special_movement: Bit = False
    animated: Bit = False
    solid: Bit = False
    water: Bit = False
    height: I32 = 0
    family: I32 = 0
    acts_on_contact: Bit = False
    door: Bit = False
    barge_part: Bit = False
    unpickable: Bit = False
    size_x: I32 = 1
    size_y: I32 = 1
    light: Bit = False
    translucent: Bit = False
    animation: I32 = 0
    reach_x: I32 = 0
    reach_y: I32 = 0
    weight: I32 = 0
    volume: I32 = 0
    occludes: Bit = False
    gump: I32 = -1


@binds("ud_u7_get_type")
def get_type(game: Game, shape: U32) -> Type: ...


@binds("ud_u7_set_type")
def set_type(builder: GameBuilder, shape: U32, type: Type) -> None: ...


@binds("ud_u7_get_text")
def get_text(game: Game, section: Section, number: U32) -> str: ...


@binds("ud_u7_get_weapon_place")
def get_weapon_place(game: Game, shape: U32, frame: U32) -> tuple[I32, I32]:
    """Where a figure holds its weapon in a frame."""


@binds("ud_u7_set_weapon_place")
def set_weapon_place(builder: GameBuilder, shape: U32, frame: U32, x: I32, y: I32) -> None: ...


@dataclass(frozen=True, kw_only=True)
class Weapon(Record):
    ammunition: I32 = 0
    projectile: I32 = 0
    damage: I32 = 0
    lucky: Bit = False
    explodes: Bit = False
    passes_obstacles: Bit = False
    used_up: Bit = False
    damage_type: I32 = 0
    always_hits: Bit = False
    use: I32 = 0
    range: I32 = 0
    returns: Bit = False
    needs_target: Bit = False
    missile_speed: I32 = 0
    spin: I32 = 0
    attack_frames: I32 = 0
    speed: I32 = 0
    powers: I32 = 0
    usecode: I32 = 0
    sound: I32 = 0
    hit_sound: I32 = 0
    stored: Annotated[bytes, Items(room=24)] = b""


@binds("ud_u7_get_weapon")
def get_weapon(game: Game, shape: U32) -> Weapon: ...


@binds("ud_u7_set_weapon")
def set_weapon(builder: GameBuilder, shape: U32, weapon: Weapon | None) -> None:
    """Lays the fields over the `stored` bytes. None removes the record, as in the other tables."""


@dataclass(frozen=True, kw_only=True)
class Armour(Record):
    protection: I32 = 0
    immunities: I32 = 0
    stored: Annotated[bytes, Items(room=12)] = b""


@binds("ud_u7_get_armour")
def get_armour(game: Game, shape: U32) -> Armour: ...


@binds("ud_u7_set_armour")
def set_armour(builder: GameBuilder, shape: U32, armour: Armour | None) -> None: ...


@dataclass(frozen=True, kw_only=True)
class Ammunition(Record):
    family: I32 = 0
    projectile: I32 = 0
    damage: I32 = 0
    lucky: Bit = False
    always_hits: Bit = False
    returns: Bit = False
    passes_obstacles: Bit = False
    drop_rule: I32 = 0
    explodes: Bit = False
    damage_type: I32 = 0
    powers: I32 = 0
    stored: Annotated[bytes, Items(room=16)] = b""


@binds("ud_u7_get_ammunition")
def get_ammunition(game: Game, shape: U32) -> Ammunition: ...


@binds("ud_u7_set_ammunition")
def set_ammunition(builder: GameBuilder, shape: U32, ammunition: Ammunition | None) -> None: ...


@dataclass(frozen=True, kw_only=True)
class Monster(Record):
    strength: I32 = 0
    dexterity: I32 = 0
    intelligence: I32 = 0
    combat: I32 = 0
    alignment: I32 = 0
    splits: Bit = False
    cannot_die: Bit = False
    armour: I32 = 0
    reach: I32 = 0
    damage: I32 = 0
    flies: Bit = False
    swims: Bit = False
    walks: Bit = False
    ethereal: Bit = False
    no_body: Bit = False
    vulnerabilities: I32 = 0
    immunities: I32 = 0
    flags: I32 = 0
    attack_style: I32 = 0
    equipment: I32 = 0
    sound: I32 = 0
    stored: Annotated[bytes, Items(room=28)] = b""


@binds("ud_u7_get_monster")
def get_monster(game: Game, shape: U32) -> Monster: ...


@binds("ud_u7_set_monster")
def set_monster(builder: GameBuilder, shape: U32, monster: Monster | None) -> None: ...


@dataclass(frozen=True, kw_only=True)
class Ready(Record):
    """Where a shape is worn, in the game's own numbering."""

    is_spell: Bit = False
    slot: I32 = 0
    stored: Annotated[bytes, Items(room=12)] = b""


@binds("ud_u7_get_ready")
def get_ready(game: Game, shape: U32) -> Ready: ...


@binds("ud_u7_set_ready")
def set_ready(builder: GameBuilder, shape: U32, ready: Ready | None) -> None: ...


@dataclass(frozen=True, kw_only=True)
class Equipment(Record):
    """What a monster may carry. The records are numbered from 1."""

    shapes: Annotated[tuple[int, ...], Items(ctypes.c_uint16, room=10)] = ()
    chances: Annotated[bytes, Items(room=10)] = b""
    quantities: Annotated[bytes, Items(room=10)] = b""
    stored: Annotated[bytes, Items(room=60)] = b""


@binds("ud_u7_get_equipment")
def get_equipment(game: Game, number: U32) -> Equipment: ...


@binds("ud_u7_set_equipment")
def set_equipment(builder: GameBuilder, number: U32, equipment: Equipment | None) -> None: ...


@dataclass(frozen=True, kw_only=True)
class Ground(Record):
    """One cell of the terrain."""

    chunk: U32 = 0
    shape: U32 | None = 0
    frame: U32 = 0
    is_object: Truth = False
    tile_shape: U32 | None = 0
    tile_frame: U32 = 0
    marked: Truth = False


def read_ground(map: Map, x: int, y: int, width: int, height: int) -> Table[Ground]:
    """The terrain of a rectangle of tiles, row by row."""
    cells = Table(Ground, max(width, 0) * max(height, 0))
    _read_ground(map, x, y, width, height, cells)
    return cells


@binds("ud_u7_read_ground")
def _read_ground(map: Map, x: I32, y: I32, width: I32, height: I32, cells: Room) -> None: ...


def set_chunk(builder: GameBuilder, number: int, cells: Sequence[Ground]) -> None:
    """Sets an entry of u7chunks from 16 × 16 cells, row by row."""
    if len(cells) != _CHUNK_CELLS:
        raise ValueError(f"a chunk has {_CHUNK_CELLS} cells, not {len(cells)}")
    _set_chunk(builder, number, cells)


@binds("ud_u7_set_chunk")
def _set_chunk(
    builder: GameBuilder, number: U32, cells: Annotated[Sequence[Ground], Rows(Ground)]
) -> None: ...


@binds("ud_u7_place_chunk")
def place_chunk(builder: GameBuilder, map: U32, column: U32, row: U32, number: U32) -> None: ...


@dataclass(frozen=True)
class Egg(Record):
    """When an egg hatches, and what it does. Fields that its kind does not have are 0."""

    kind: Annotated[EggKind, Integer(ctypes.c_int32, EggKind)]
    criterion: I32 = 0
    night_only: Bit = False
    once: Bit = False
    hatched: Bit = False
    distance: I32 = 0
    resets: Bit = False
    chance: I32 = 0
    data1: I32 = 0
    data2: I32 = 0
    data3: I32 = 0
    number: I32 = 0
    quality: I32 = 0
    repeats: I32 = 0
    shape: I32 = 0
    frame: I32 = 0
    count: I32 = 0
    alignment: I32 = 0
    activity: I32 = 0
    direction: I32 = 0
    duration: I32 = 0
    x: I32 = 0
    y: I32 = 0
    z: I32 = 0


@binds("ud_u7_get_egg")
def get_egg(item: Object) -> Egg:
    """Raises FormatError for an object of another class, as the next three do."""


@binds("ud_u7_make_egg")
def make_egg(item: Object, egg: Egg) -> Object:
    """A copy of an object with an egg's settings, to add to a game builder."""


@dataclass(frozen=True)
class Barge(Record):
    size_x: I32
    size_y: I32
    facing: I32
    moving: Bit


@binds("ud_u7_get_barge")
def get_barge(item: Object) -> Barge: ...


@dataclass(frozen=True)
class Spellbook(Record):
    bookmark: I32
    circles: Annotated[bytes, Items(room=12)]


@binds("ud_u7_get_spellbook")
def get_spellbook(item: Object) -> Spellbook: ...


@dataclass(frozen=True)
class VirtueStone(Record):
    x: I32
    y: I32
    z: I32
    map: I32


@binds("ud_u7_get_virtue_stone")
def get_virtue_stone(item: Object) -> VirtueStone: ...


@dataclass(frozen=True)
class Appointment(Record):
    """What an NPC does from a time of day on."""

    hour: I32
    activity: I32
    x: I32
    y: I32
    z: I32
    weekdays: I32


def read_schedule(save: Save, npc: int) -> list[Appointment]:
    """An NPC's schedule: the save's, or else the game's."""
    count = _read_schedule(save, npc, Table(Appointment, 1), 0)
    appointments = Table(Appointment, count)
    _read_schedule(save, npc, appointments, count)
    return list(appointments)


@binds("ud_u7_read_schedule")
def _read_schedule(save: Save, npc: U32, appointments: Room, capacity: Size) -> Size: ...
