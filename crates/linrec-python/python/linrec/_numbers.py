"""Other libraries' numbers as plain integers, and back."""

import operator
from collections.abc import Iterable, Mapping
from collections.abc import Set as AbstractSet
from fractions import Fraction
from typing import Any, Protocol, SupportsIndex, TypeAlias


class Ratio(Protocol):
    """A fraction whose parts are integers, or methods that give them."""

    @property
    def numerator(self) -> object: ...
    @property
    def denominator(self) -> object: ...


Term: TypeAlias = SupportsIndex | Ratio
Number: TypeAlias = int | Fraction
# What crosses to the native part: an integer, or a numerator and a denominator that is not zero.
Exact: TypeAlias = int | tuple[int, int]

_OFFSETS = range(-(10**18), 10**18 + 1)
_MODULI = range(2, 2**64)


def to_exact(value: object, place: str) -> Exact:
    """An integer or a fraction, or an error that names `place`."""
    try:
        return _index(value)
    except TypeError:
        pass
    try:
        parts = (getattr(value, name) for name in ("numerator", "denominator"))
        numerator, denominator = (_index(part() if callable(part) else part) for part in parts)
    except (AttributeError, TypeError):
        kind = type(value).__name__
        raise TypeError(f"{place} is of type {kind}, which is not exact: give an integer or a Fraction") from None
    if denominator == 0:
        raise ValueError(f"{place} has the denominator zero")
    return numerator, denominator


def to_terms(values: Iterable[Term], name: str) -> list[Exact]:
    if isinstance(values, str | bytes | Mapping | AbstractSet):
        raise TypeError(f"{name} must be numbers in order, not of type {type(values).__name__}; find_file reads a file")
    return [to_exact(value, f"{name}[{position}]") for position, value in enumerate(values)]


def from_exact(value: Exact) -> Number:
    return value if isinstance(value, int) else Fraction(*value)


def to_integer(value: object, place: str, within: range | None = None) -> int:
    """An integer, or an error that names `place`."""
    try:
        integer = _index(value)
    except TypeError:
        raise TypeError(f"{place} must be an integer, not of type {type(value).__name__}") from None
    if within is not None and integer not in within:
        raise ValueError(f"{place} must be from {within[0]} to {within[-1]}")
    return integer


def to_offset(value: object) -> int:
    return to_integer(value, "offset", _OFFSETS)


def to_modulus(value: object) -> int | None:
    """The modulus of a search or a result. The native part checks that it is a prime."""
    return None if value is None else to_integer(value, "modulus", _MODULI)


def _index(value: Any) -> int:  # noqa: ANN401
    return operator.index(value)
