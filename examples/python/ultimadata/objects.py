# mypy: disable-error-code="empty-body"
"""The things on a map, and inside each other."""

from dataclasses import dataclass, field
from enum import IntFlag
from typing import Annotated, ClassVar

from ._call import binds
from ._codecs import I32, U32, U64, Address, Items, Size
from ._handle import BulkWalk
from ._record import Record, Room

OBJECT_STORED_MAX = 20


class Source(IntFlag):
    """Where an object comes from."""

    CHUNK = 1 << 0
    FIXED = 1 << 1
    GLOB = 1 << 2
    DYNAMIC = 1 << 3
    NPC = 1 << 4


class ObjectFlags(IntFlag):
    INVISIBLE = 1 << 0
    FLIPPED = 1 << 1
    TEMPORARY = 1 << 2
    TAKEABLE = 1 << 3
    EQUIPPED = 1 << 4
    IN_PARTY = 1 << 5
    DEAD = 1 << 6


@dataclass(frozen=True, kw_only=True)
class Object(Record):
    """Something on a map, or inside `parent`. `stored` is its entry with every bit of the file."""

    source: Source = Source(0)
    id: U64 = 0
    parent: U64 = 0
    attached: Annotated[bytes, Items(count="attached_size")] = field(default=b"", repr=False)
    _attached_size: ClassVar[Size]
    depth: U32 = 0
    x: I32 = 0
    y: I32 = 0
    z: I32 = 0
    shape: U32
    frame: U32 = 0
    family: U32 = 0
    flags: ObjectFlags = ObjectFlags(0)
    quality: U32 = 0
    quantity: U32 = 0
    hit_points: I32 = 0
    npc: U32 | None = None
    slot: U32 | None = None
    _stored_size: ClassVar[U32]
    stored: Annotated[bytes, Items(room=OBJECT_STORED_MAX, count="stored_size")] = b""
    _reserved: ClassVar[U32]


class ObjectIter(BulkWalk[Object], c="ud_object_iter"):
    """Objects, each container just before its contents."""

    _entry = Object

    @binds("ud_object_iter_next")
    def __next__(self) -> Object: ...

    @binds("ud_object_iter_read")
    def _read(self, rows: Room, capacity: Size, count: Address) -> None: ...
