# mypy: disable-error-code="empty-body"
"""Saves of both games, and the people in them."""

import ctypes
from dataclasses import dataclass, field
from enum import IntFlag
from typing import Annotated, ClassVar

from ._call import binds, creates
from ._codecs import I32, U32, Choice, Items, Path
from ._handle import Handle, Walk
from ._record import Record
from .archive import Archive
from .context import Context
from .file import Readable
from .frame import Frame
from .game import Game, GameKind
from .objects import ObjectIter


class SaveFormat(Choice):
    INITGAME = 1
    DOS = 2
    EXULT = 3
    U8 = 4


class SaveFlags(IntFlag):
    """Which fields of a SaveInfo the save has values for."""

    HAS_CLOCK = 1
    HAS_PLACE = 2


@dataclass(frozen=True)
class SaveInfo(Record):
    """A summary. `party` has NPC numbers; `map`, `x`, `y` and `z` are the Avatar's."""

    format: SaveFormat
    path: str
    title: str
    avatar: str
    saved_at: str
    party: Annotated[tuple[int, ...], Items(ctypes.c_uint32, count="party_count")]
    global_flags: Annotated[bytes, Items(count="global_flag_count")] = field(repr=False)
    _party_count: ClassVar[U32]
    _global_flag_count: ClassVar[U32]
    kind: GameKind
    flags: SaveFlags
    day: U32
    hour: U32
    minute: U32
    map: U32
    x: I32
    y: I32
    z: I32
    _reserved: ClassVar[U32]


class NpcFlags(IntFlag):
    IN_PARTY = 1 << 0
    DEAD = 1 << 1
    INVISIBLE = 1 << 2
    POISONED = 1 << 3
    PARALYSED = 1 << 4
    ASLEEP = 1 << 5
    CHARMED = 1 << 6
    CURSED = 1 << 7
    PROTECTED = 1 << 8
    FEMALE = 1 << 9
    SPAWNED = 1 << 10
    IN_COMBAT = 1 << 11
    IMMORTAL = 1 << 12


@dataclass(frozen=True, kw_only=True)
class Npc(Record):
    """A person or monster. The Avatar is 0 in Ultima VII and 1 in Ultima VIII."""

    id: U32
    name: str = ""
    stored: Annotated[bytes, Items(count="stored_size")] = field(default=b"", repr=False)
    _stored_size: ClassVar[U32]
    flags: NpcFlags = NpcFlags(0)
    shape: U32
    frame: U32 = 0
    map: U32 = 0
    x: I32 = 0
    y: I32 = 0
    z: I32 = 0
    facing: I32 = 0
    strength: I32 = 0
    dexterity: I32 = 0
    intelligence: I32 = 0
    hit_points: I32 = 0
    mana: I32 = 0
    magic: I32 = 0
    combat: I32 = 0
    experience: I32 = 0
    training: I32 = 0
    food: I32 = 0
    alignment: I32 = 0
    activity: I32 = 0
    _reserved: ClassVar[U32]


class Save(Handle, c="ud_save"):
    """A save or a GAMEDAT folder. Without its game it serves for no map, and knows less."""

    def __init__(
        self, path: Path, game: Game | None = None, *, context: Context | None = None
    ) -> None:
        self._open(game, path, context)

    @creates("ud_save_open")
    def _open(self, game: Game | None, path: Path, context: Context | None) -> None: ...

    @staticmethod
    def from_file(file: Readable, game: Game | None = None) -> "Save":
        """Opens a save that is in memory or in an archive."""
        return _open_file(game, file)

    @staticmethod
    @binds("ud_save_open_start")
    def start(game: Game) -> "Save":
        """The state of a new game."""

    @staticmethod
    def find(
        game: Game | None = None, folder: Path | None = None, *, context: Context | None = None
    ) -> Walk["Save"]:
        """The saves in a folder, or else in the places where the game keeps them."""
        return _SaveIter(game, folder, context)

    @property
    @binds("ud_save_get_info")
    def info(self) -> SaveInfo: ...

    @binds("ud_save_open_screenshot")
    def screenshot(self) -> Frame:
        """The small picture of the screen that Exult keeps."""

    @binds("ud_save_open_members")
    def members(self) -> Archive:
        """The raw members, however the save is packed."""

    @binds("ud_save_get_npc")
    def npc(self, id: U32) -> Npc: ...

    def npcs(self) -> Walk[Npc]:
        """The NPCs that exist, in the order of their numbers."""
        return _NpcIter(self)

    @binds("ud_object_iter_create_carried")
    def carried(self, npc: U32) -> ObjectIter:
        """What an NPC wears and carries, to any depth."""


@binds("ud_save_open_file")
def _open_file(game: Game | None, file: Readable) -> Save: ...


@creates("ud_save_iter_create")
class _SaveIter(Walk[Save], c="ud_save_iter"):
    def __init__(self, game: Game | None, folder: Path | None, context: Context | None) -> None: ...

    @binds("ud_save_iter_next")
    def __next__(self) -> Save: ...


@creates("ud_npc_iter_create")
class _NpcIter(Walk[Npc], c="ud_npc_iter"):
    def __init__(self, save: Save) -> None: ...

    @binds("ud_npc_iter_next")
    def __next__(self) -> Npc: ...
