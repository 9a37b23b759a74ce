"""An exception for each status. Its text names the file, the place and the cause."""

import ctypes

from ._library import function

OK = 0
END = 1

_error_message = function("ud_error_message", ctypes.c_char_p)


class Error(Exception):
    """Any failure that the library reports."""

    status: int


class ArgumentError(Error, ValueError):
    """The function does not take such an argument."""

    status = -1


class OutOfMemoryError(Error, MemoryError):
    """The allocator refused."""

    status = -2


class FileError(Error, OSError):
    """The file system refused, or a file changed while open."""

    status = -3


class NotFoundError(Error, LookupError):
    """There is no such file, entry, shape, frame or the like."""

    status = -4


class FormatError(Error):
    """The data is not of the kind asked for."""

    status = -5


class DamagedError(Error):
    """The data is of the right kind but does not hold together."""

    status = -6


class UnsupportedError(Error):
    """The data is recognised, and the library does not read it."""

    status = -7


class LimitError(Error):
    """The data passes a limit of the context."""

    status = -8


class RangeError(Error, ValueError):
    """The format being written cannot hold a value."""

    status = -9


class ClosedError(ValueError):
    """A handle was used after it was closed. As with a closed file, the fault is the caller's."""


_BY_STATUS = {kind.status: kind for kind in Error.__subclasses__()}


def _latest_error(status: int) -> Error:
    error = _BY_STATUS.get(status, Error)(_error_message().decode(errors="replace"))
    error.status = status
    return error


def check(status: int) -> None:
    """Raises what the status of this thread's latest call stands for."""
    if status == END:
        raise StopIteration
    if status != OK:
        raise _latest_error(status)
