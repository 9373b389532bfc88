"""Declares a param with its getter and setter."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Generic, Protocol, TypeVar, cast

from pyspark.ml.param import Param, Params, TypeConverters

T = TypeVar("T")
T_co = TypeVar("T_co", covariant=True)
T_contra = TypeVar("T_contra", contravariant=True)
Stage = TypeVar("Stage")


class Getter(Protocol[T_co]):
    def __get__(self, stage: object, owner: type, /) -> Callable[[], T_co]: ...


class Setter(Protocol[T_contra]):
    def __get__(self, stage: Stage, owner: type, /) -> Callable[[T_contra], Stage]: ...


class Defaulted(Param[T], Generic[T]):
    """A param that knows its default."""

    default: T


class Kind(Generic[T]):
    """Makes the params of one type."""

    def __init__(self, convert: Callable[[Any], T]) -> None:
        self.convert = convert

    def __call__(self, name: str, default: T, doc: str) -> tuple[Param[T], Getter[T], Setter[T]]:
        param = Defaulted(Params._dummy(), name, doc, self.convert)
        param.default = default

        def getter(self: Params) -> T:
            return cast(T, self.getOrDefault(name))

        def setter(self: Params, value: T) -> Params:
            return self._set(**{name: value})

        for verb, method in (("get", getter), ("set", setter)):
            method.__name__ = method.__qualname__ = verb + name[0].upper() + name[1:]
            method.__doc__ = f"{verb.capitalize()}s ``{name}``: {doc}. The default is {default!r}."
        return param, cast(Getter[T], getter), cast(Setter[T], setter)


flag = Kind(TypeConverters.toBoolean)
integer = Kind(TypeConverters.toInt)
names = Kind(TypeConverters.toListString)
number = Kind(TypeConverters.toFloat)
text = Kind(TypeConverters.toString)
