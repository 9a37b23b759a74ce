"""How values cross between Python and C, as the annotations on fields and parameters say."""

import ctypes
import enum
import operator
import os
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from typing import Annotated, Any, TypeAlias, TypeVar, get_args, get_origin

from ._memory import Buffer, address_of, view_of

T = TypeVar("T")

NONE = 0xFFFFFFFF


class Scope(ExitStack):
    """Holds all that one call's arguments point to, until the call is over."""

    def __init__(self, owners: Sequence[object] = ()) -> None:
        super().__init__()
        self.owners = list(owners)  # The handles in use. What a result borrows, it has from them.

    def keep(self, thing: T) -> T:
        self.callback(id, thing)
        return thing


class Codec:
    """One kind of value. Most need only `to_c` and `from_c`; the other methods build on those."""

    c_type: Any = ctypes.c_void_p
    nothing: int | None = None  # What stands for None.

    def to_c(self, value: Any, scope: Scope) -> Any:
        return value

    def from_c(self, raw: Any, scope: Scope) -> Any:
        return raw

    def c_types(self) -> list[Any]:
        """The C parameters that a value takes up."""
        return [self.c_type]

    def arguments(self, value: Any, scope: Scope) -> list[Any]:
        return [self.to_c(value, scope)]

    def blanks(self) -> list[Any]:
        """Room for a result, which is passed by reference and then given to `result`."""
        return [c_type() for c_type in self.c_types()]

    def result(self, filled: list[Any], scope: Scope) -> Any:
        return self.from_c(filled[0].value, scope)

    def store(self, struct: Any, field: str, value: Any, scope: Scope) -> None:
        setattr(struct, field, self.to_c(value, scope))

    def load(self, struct: Any, field: str, scope: Scope) -> Any:
        return self.from_c(getattr(struct, field), scope)


class Integer(Codec):
    """A number, a truth or a constant. One that does not fit is refused; ctypes would wrap it."""

    nothing = NONE

    def __init__(self, c_type: Any, meaning: Callable[[int], object] = int) -> None:
        self.c_type = c_type
        self.meaning = meaning

    def to_c(self, value: Any, scope: Scope) -> int:
        number = operator.index(value)
        if self.c_type(number).value != number:
            raise OverflowError(f"{number} does not fit in a {self.c_type.__name__}")
        return number

    def from_c(self, raw: int, scope: Scope) -> object:
        return self.meaning(raw)


class Text(Codec):
    """A string or a path."""

    c_type = ctypes.c_char_p

    def to_c(self, value: Any, scope: Scope) -> bytes:
        encoded = str.encode(os.fspath(value), errors="surrogateescape")
        if b"\0" in encoded:
            raise ValueError("embedded null character")
        return scope.keep(encoded)

    def from_c(self, raw: bytes, scope: Scope) -> str:
        return raw.decode(errors="surrogateescape")


class Block(Codec):
    """A pointer to bytes: a fixed number, or as many as follow from the rest of their struct."""

    def __init__(self, size: int | Callable[[Any], int]) -> None:
        self.size = size

    def _size(self, struct: Any) -> int:
        return self.size if isinstance(self.size, int) else self.size(struct)

    def to_c(self, value: Buffer, scope: Scope, struct: Any = None) -> int:
        view = scope.keep(view_of(value))
        if view.nbytes != self._size(struct):
            raise ValueError(f"{self._size(struct)} bytes are needed, not {view.nbytes}")
        return address_of(view)

    def from_c(self, raw: int | None, scope: Scope, struct: Any = None) -> bytes:
        return ctypes.string_at(raw, self._size(struct)) if raw else b""

    def store(self, struct: Any, field: str, value: Buffer, scope: Scope) -> None:
        setattr(struct, field, self.to_c(value, scope, struct))

    def load(self, struct: Any, field: str, scope: Scope) -> bytes:
        return self.from_c(getattr(struct, field), scope, struct)


class Sized(Codec):
    """Bytes as two parameters: where they are, and how many."""

    def c_types(self) -> list[Any]:
        return [ctypes.c_void_p, ctypes.c_size_t]

    def arguments(self, value: Buffer, scope: Scope) -> list[Any]:
        view = scope.keep(view_of(value))
        return [address_of(view), view.nbytes]

    def result(self, filled: list[Any], scope: Scope) -> bytes:
        address, size = filled
        return ctypes.string_at(address.value or 0, size.value)


class Items(Codec):
    """A field that is an array: of `room` items, or else pointed to. `count` names its length."""

    def __init__(self, item: Any = ctypes.c_uint8, room: int = 0, count: str = "") -> None:
        self.item, self.room, self.count = item, room, count
        self.c_type = item * room if room else ctypes.c_void_p

    def store(self, struct: Any, field: str, value: Sequence[int], scope: Scope) -> None:
        if len(value) > self.room > 0:
            raise ValueError(f"{field} has room for {self.room} items, not {len(value)}")
        checked = [Integer(self.item).to_c(item, scope) for item in value]
        items = scope.keep((self.item * (self.room or len(value)))(*checked))
        setattr(struct, field, items if self.room else ctypes.addressof(items) if value else None)
        if self.count:
            setattr(struct, self.count, len(value))

    def load(self, struct: Any, field: str, scope: Scope) -> Sequence[int]:
        items = getattr(struct, field)
        count = getattr(struct, self.count) if self.count else self.room
        if not self.room:
            items = (self.item * count).from_address(items) if items else ()
        return (bytes(items) if self.item is ctypes.c_uint8 else tuple(items))[:count]


class Maybe(Codec):
    """Another kind of value, or None: NULL for a pointer and UD_NONE for a number."""

    def __init__(self, inner: Codec) -> None:
        self.inner = inner
        self.c_type = inner.c_type

    def to_c(self, value: Any, scope: Scope) -> Any:
        return self.inner.nothing if value is None else self.inner.to_c(value, scope)

    def from_c(self, raw: Any, scope: Scope) -> Any:
        return None if raw == self.inner.nothing else self.inner.from_c(raw, scope)

    def store(self, struct: Any, field: str, value: Any, scope: Scope) -> None:
        if value is None:
            setattr(struct, field, self.inner.nothing)
        else:
            self.inner.store(struct, field, value, scope)


class Choice(enum.IntEnum):
    """Named values. A file, or a later version of the library, may give one that has no name."""

    @classmethod
    def _missing_(cls, value: object) -> Any:
        if not isinstance(value, int):
            return None
        unnamed = int.__new__(cls, value)
        unnamed._name_, unnamed._value_ = f"UNKNOWN_{value}", value
        return unnamed


def codec_for(annotation: Any) -> Codec:
    """What an annotation means in C. A class of this package says so in its `_codec`."""
    parts = get_args(annotation)
    if get_origin(annotation) is Annotated:
        codec: Codec = parts[1]
    elif type(None) in parts:
        codec = Maybe(codec_for(parts[0]))
    elif annotation is str:
        codec = Text()
    elif isinstance(annotation, enum.EnumMeta):
        codec = Integer(ctypes.c_uint32, annotation)
    else:
        codec = annotation._codec()
    return codec


U8: TypeAlias = Annotated[int, Integer(ctypes.c_uint8)]
I32: TypeAlias = Annotated[int, Integer(ctypes.c_int32)]
U32: TypeAlias = Annotated[int, Integer(ctypes.c_uint32)]
U64: TypeAlias = Annotated[int, Integer(ctypes.c_uint64)]
Size: TypeAlias = Annotated[int, Integer(ctypes.c_size_t)]
Bit: TypeAlias = Annotated[bool, Integer(ctypes.c_int32, bool)]  # In the games' own tables.
Truth: TypeAlias = Annotated[bool, Integer(ctypes.c_uint32, bool)]
Path: TypeAlias = Annotated[str | os.PathLike[str], Text()]
Data: TypeAlias = Annotated[Buffer, Sized()]
Address: TypeAlias = Annotated[Any, Codec()]  # Whatever ctypes takes as a pointer, unchecked.
