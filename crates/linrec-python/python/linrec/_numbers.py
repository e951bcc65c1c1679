"""Other libraries' numbers as plain integers, and back."""

import operator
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


def _index(value: Any) -> int:  # noqa: ANN401
    return operator.index(value)
