"""Handles: objects of the library's, freed when closed or collected."""

import ctypes
import threading
import weakref
from collections.abc import Callable, Iterator
from typing import Any, ClassVar, Generic, NoReturn, TypeVar

from ._codecs import Codec, Scope
from ._library import function
from ._record import R, Table
from .errors import ClosedError, DamagedError, Error, FormatError, UnsupportedError

H = TypeVar("H", bound="Handle")
T = TypeVar("T")


class Pointer:
    """An address, good for as long as this object lives.

    Its handle refers to it, and so does each call under way. Closing a handle that another thread
    is using therefore frees it when that call returns.
    """

    def __init__(self, address: int, lenders: object = None) -> None:
        self.address = address
        self.lenders = lenders


class Turn:
    """Makes threads wait for each other, and refuses a callback that re-enters."""

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._taken = False

    def __enter__(self) -> None:
        self._lock.acquire()
        if self._taken:
            self._lock.release()
            raise RuntimeError("a callback cannot use the handle whose call it interrupts")
        self._taken = True

    def __exit__(self, *failure: object) -> None:
        self._taken = False
        self._lock.release()


class Handle:
    """Close it, use it in a `with`, or just drop it. What was made from it goes on working."""

    _c_name: ClassVar[str]
    _free: ClassVar[Any]
    _exclusive: ClassVar[bool] = False  # The library allows one thread at a time.
    _free_at_exit: ClassVar[bool] = False  # It holds more than memory.

    _pointer: Pointer | None = None
    _finaliser: weakref.finalize | None = None
    _turn: Turn | None = None

    def __init_subclass__(cls, c: str = "", exclusive: bool = False) -> None:
        super().__init_subclass__()
        cls._exclusive |= exclusive
        if c:
            cls._c_name = c
            cls._free = function(f"{c}_free", None, ctypes.c_void_p)

    @property
    def closed(self) -> bool:
        # The collector can run a finaliser and then let some __del__ reach the handle.
        return self._pointer is None or not (self._finaliser is None or self._finaliser.alive)

    def close(self) -> None:
        """Frees the handle. Any later use but closing it again raises ClosedError."""
        self._pointer = None

    def __enter__(self: H) -> H:
        return self

    def __exit__(self, *failure: object) -> None:
        self.close()

    def __reduce__(self) -> NoReturn:
        raise TypeError(f"cannot copy or pickle {type(self).__name__}")

    def _adopt(self, address: int) -> None:
        self._pointer = Pointer(address)
        self._finaliser = weakref.finalize(self._pointer, type(self)._free, address)
        self._finaliser.atexit = self._free_at_exit
        self._turn = Turn() if self._exclusive else None

    @classmethod
    def _codec(cls) -> Codec:
        return Reference(cls)


class Reference(Codec):
    """A handle. As a result it is ours to free; in a field it is lent by those in use."""

    def __init__(self, kind: type[Handle], waits: bool = True) -> None:
        self.kind = kind
        self.waits = waits

    def to_c(self, value: Any, scope: Scope) -> int:
        if not isinstance(value, self.kind):
            raise TypeError(f"expected {self.kind.__name__}, not {type(value).__name__}")
        if value._turn and self.waits:
            scope.enter_context(value._turn)
        pointer = value._pointer
        if pointer is None or value.closed:
            raise ClosedError(f"the {type(value).__name__} is closed")
        scope.owners.append(pointer)
        return pointer.address

    def from_c(self, raw: int, scope: Scope) -> Handle:
        handle = object.__new__(self.kind)
        handle._pointer = Pointer(raw, lenders=list(scope.owners))
        return handle

    def result(self, filled: list[Any], scope: Scope) -> Handle:
        handle = object.__new__(self.kind)
        handle._adopt(filled[0].value)
        return handle


class Walk(Handle, Generic[T], exclusive=True):
    """An iterator. A failure belongs to one entry: after the exception, it goes on."""

    def __iter__(self) -> Iterator[T]:
        return self

    def __next__(self) -> T:
        raise NotImplementedError

    def skipping(self, report: Callable[[Error], object]) -> Iterator[T]:
        """Gives the good entries, and calls `report` for each whose data is at fault."""
        while True:
            try:
                entry = next(self)
            except StopIteration:
                return
            except (DamagedError, FormatError, UnsupportedError) as error:
                report(error)
            else:
                yield entry


class BulkWalk(Walk[R]):
    """An iterator that can also give thousands of entries in a call."""

    _BATCH = 4096
    _entry: type[R]

    def _read(self, rows: Table[R], capacity: int, count: Any) -> None:
        raise NotImplementedError

    def table(self, report: Callable[[Error], object] | None = None) -> Table[R]:
        """Gives all that are left. Damage raises, unless there is a `report` to call with it."""
        whole, batch = Table(self._entry), Table(self._entry, self._BATCH)
        while True:
            count = ctypes.c_size_t()
            try:
                self._read(batch, len(batch), ctypes.byref(count))
            except StopIteration:
                return whole
            except DamagedError as error:
                if report is None:
                    raise
                report(error)
            whole._take(batch, count.value)
