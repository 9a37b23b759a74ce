"""Decorators that make a Python signature the declaration of a C function.

    @binds("ud_archive_find")
    def find(self, name: str) -> U32: ...

declares `ud_status ud_archive_find(const ud_archive *, const char *, uint32_t *)`. Parameters are
in C's order, except that `context` moves to the front. The result, or each part of a tuple, is an
out-parameter. A status becomes an exception.
"""

import ctypes
import functools
import inspect
import sys
from collections.abc import Callable
from typing import Any, TypeVar, cast, get_args, get_origin, get_type_hints

from ._codecs import Codec, Scope, codec_for
from ._library import function
from .errors import check

F = TypeVar("F", bound=Callable[..., Any])


class Binding:
    """A function that returns a status. Annotations are read at its first call."""

    c_result: Any = ctypes.c_int32

    def __init__(self, name: str, stub: Callable[..., Any]) -> None:
        self.name = name
        self.stub = stub
        self.signature = inspect.signature(stub)

    @functools.cached_property
    def hints(self) -> dict[str, Any]:
        hints = get_type_hints(self.stub, include_extras=True)
        if "self" in self.signature.parameters:
            owner = self.stub.__qualname__.partition(".")[0]
            hints.setdefault("self", getattr(sys.modules[self.stub.__module__], owner))
        return hints

    @functools.cached_property
    def inputs(self) -> dict[str, Codec]:
        names = sorted(self.signature.parameters, key=lambda name: name != "context")
        return {name: codec_for(self.hints[name]) for name in names if self.is_input(name)}

    @functools.cached_property
    def outputs(self) -> list[Codec]:
        return [codec_for(annotation) for annotation in self.results()]

    @functools.cached_property
    def c_function(self) -> Any:
        taken = [c_type for codec in self.inputs.values() for c_type in codec.c_types()]
        given = [ctypes.c_void_p for codec in self.outputs for _ in codec.c_types()]
        return function(self.name, self.c_result, *taken, *given)

    def is_input(self, name: str) -> bool:
        return True

    def results(self) -> tuple[Any, ...]:
        result = self.hints["return"]
        if result is type(None):  # noqa: E721
            return ()
        return get_args(result) if get_origin(result) is tuple else (result,)

    def finish(self, returned: Any, blanks: list[Any], values: dict[str, Any], scope: Scope) -> Any:
        check(returned)
        results = [codec.result(filled, scope) for codec, filled in zip(self.outputs, blanks)]
        return tuple(results) if len(results) > 1 else results[0] if results else None

    def call(self, /, *args: Any, **kwargs: Any) -> Any:
        values = dict(zip(self.signature.parameters, args))
        if kwargs or len(args) != len(self.signature.parameters):
            bound = self.signature.bind(*args, **kwargs)
            bound.apply_defaults()
            values = bound.arguments
        with Scope() as scope:
            try:
                arguments = []
                for name, codec in self.inputs.items():
                    arguments += codec.arguments(values[name], scope)
                blanks = [codec.blanks() for codec in self.outputs]
                arguments += [ctypes.byref(blank) for group in blanks for blank in group]
                return self.finish(self.c_function(*arguments), blanks, values, scope)
            finally:
                scope.owners.clear()  # Or a traceback would keep closed handles from being freed.


class Constructor(Binding):
    """A function whose out-parameter becomes `self`."""

    def is_input(self, name: str) -> bool:
        return name != "self"

    def results(self) -> tuple[Any, ...]:
        return (self.hints["self"],)

    def finish(self, returned: Any, blanks: list[Any], values: dict[str, Any], scope: Scope) -> Any:
        check(returned)
        values["self"]._adopt(blanks[0][0].value)


class Query(Binding):
    """A function that cannot fail, and returns its result."""

    @functools.cached_property
    def answer(self) -> Codec | None:
        return next(map(codec_for, super().results()), None)

    @property
    def c_result(self) -> Any:
        return self.answer and self.answer.c_type

    def results(self) -> tuple[Any, ...]:
        return ()

    def finish(self, returned: Any, blanks: list[Any], values: dict[str, Any], scope: Scope) -> Any:
        return self.answer and self.answer.from_c(returned, scope)


BINDINGS: list[Binding] = []


def _decorator(kind: type[Binding], name: str) -> Callable[[F], F]:
    def decorate(stub: F) -> F:
        binding = kind(name, stub)
        BINDINGS.append(binding)
        return cast(F, functools.wraps(stub)(lambda *args, **kwargs: binding.call(*args, **kwargs)))

    return decorate


def binds(name: str) -> Callable[[F], F]:
    return _decorator(Binding, name)


def creates(name: str) -> Callable[[F], F]:
    """On a class it binds `__init__`, whose type mypy would lose if that were decorated."""
    bind: Callable[[Any], Any] = _decorator(Constructor, name)

    def decorate(target: F) -> F:
        if not inspect.isclass(target):
            return cast(F, bind(target))
        setattr(target, "__init__", bind(vars(target)["__init__"]))
        return cast(F, target)

    return decorate


def queries(name: str) -> Callable[[F], F]:
    return _decorator(Query, name)
