"""The library's structs, as dataclasses that own all that they hold."""

import ctypes
import importlib
from collections.abc import Iterator, Sequence
from typing import Annotated, Any, ClassVar, TypeAlias, TypeVar, overload
from typing import get_args, get_origin, get_type_hints

from ._codecs import Block, Codec, Scope, codec_for
from ._memory import address_of, view_of


class Record:
    """The annotations of a subclass are the C fields that follow `struct_size`, in order.

    A field that means nothing in Python is a ClassVar, with an underscore before its name.
    """

    @classmethod
    def _codec(cls) -> "Struct":
        if cls not in _structs:
            _structs[cls] = Struct(cls)
        return _structs[cls]


class Struct(Codec):
    """A record, passed by pointer."""

    def __init__(self, record: type) -> None:
        self.record = record
        self.fields: dict[str, Codec] = {}
        members: list[tuple[str, Any]] = [("struct_size", ctypes.c_uint32)]
        for name, annotation in get_type_hints(record, include_extras=True).items():
            if get_origin(annotation) is ClassVar:
                codec = codec_for(get_args(annotation)[0])
            else:
                codec = self.fields[name] = codec_for(annotation)
            members.append((name.lstrip("_"), codec.c_type))
        # Blocks are stored last, since their sizes may follow from any other field.
        self.fields = dict(sorted(self.fields.items(), key=lambda it: isinstance(it[1], Block)))
        self.layout: Any = type(record.__name__, (ctypes.Structure,), {"_fields_": members})
        self.size = ctypes.sizeof(self.layout)

    def pack(self, value: object, scope: Scope) -> Any:
        if not isinstance(value, self.record):
            raise TypeError(f"expected {self.record.__name__}, not {type(value).__name__}")
        struct = self.layout(self.size)
        for name, codec in self.fields.items():
            codec.store(struct, name, getattr(value, name), scope)
        return struct

    def unpack(self, struct: Any, scope: Scope) -> Any:
        fields = self.fields.items()
        return self.record(**{name: codec.load(struct, name, scope) for name, codec in fields})

    def to_c(self, value: object, scope: Scope) -> int:
        return ctypes.addressof(scope.keep(self.pack(value, scope)))

    def blanks(self) -> list[Any]:
        return [self.layout(self.size)]

    def result(self, filled: list[Any], scope: Scope) -> Any:
        return self.unpack(filled[0], scope)


_structs: dict[type, Struct] = {}


class StandIn(Struct):
    """A friendlier class, whose `_record` method gives what the library takes."""

    def pack(self, value: Any, scope: Scope) -> Any:
        return super().pack(value._record() if hasattr(value, "_record") else value, scope)


R = TypeVar("R", bound=Record)


class Table(Sequence[R]):
    """Many records in one block of memory. Each is decoded when it is asked for.

    `numpy.asarray(table)` is a read-only structured array over that memory, with C's field names.
    """

    def __init__(self, record: type[R], count: int = 0) -> None:
        self._struct = record._codec()
        self._rows = bytearray(self._struct.blanks()[0]) * count
        self._owners: list[object] = []  # The handles that pointers in the rows lead into.

    def __len__(self) -> int:
        return len(self._rows) // self._struct.size

    @overload
    def __getitem__(self, index: int) -> R: ...

    @overload
    def __getitem__(self, index: slice) -> list[R]: ...

    def __getitem__(self, index: int | slice) -> R | list[R]:
        if isinstance(index, slice):
            return list(self._decode(range(len(self))[index]))
        return next(self._decode([range(len(self))[index]]))

    def __iter__(self) -> Iterator[R]:
        return self._decode(range(len(self)))

    def __array__(self, dtype: object = None, copy: bool | None = None) -> Any:
        numpy = importlib.import_module("numpy")
        rows = numpy.frombuffer(memoryview(self._rows).toreadonly(), self._struct.layout)
        return rows.copy() if copy else rows

    def __repr__(self) -> str:
        return f"<Table of {len(self)} {self._struct.record.__name__}>"

    def _decode(self, indices: Sequence[int]) -> Iterator[R]:
        struct, scope = self._struct, Scope(self._owners)
        for index in indices:
            row = struct.layout.from_buffer_copy(self._rows, index * struct.size)
            yield struct.unpack(row, scope)

    def _take(self, other: "Table[R]", count: int) -> None:
        self._rows += memoryview(other._rows)[:count * self._struct.size]
        self._owners = other._owners


class Rows(Codec):
    """An array as two parameters: where it is, and the size of an element.

    Given a `record`, it is a sequence of those for the library to read; or else a Table to fill.
    """

    def __init__(self, record: type[Record] | None = None) -> None:
        self.record = record

    def c_types(self) -> list[Any]:
        return [ctypes.c_void_p, ctypes.c_size_t]

    def arguments(self, value: Any, scope: Scope) -> list[Any]:
        if self.record is None:
            struct, rows = value._struct, value._rows
            value._owners = list(scope.owners)
        else:
            struct = self.record._codec()
            rows = b"".join(bytes(struct.pack(item, scope)) for item in value)
        return [address_of(scope.keep(view_of(rows))), struct.size]


Room: TypeAlias = Annotated[Table[Any], Rows()]
