"""Residues as lists or as files."""

import os
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, TypeAlias

from ._answer import Path
from ._numbers import Exact, Term, to_integer, to_terms

# The keys are integers of any type, and a mapping's type does not allow for subtypes of those.
Residues: TypeAlias = Mapping[Any, Iterable[Term]] | Mapping[Any, Path] | Path

_PRIMES = range(2, 2**64)


class Run(NamedTuple):
    """As the native part reads it."""

    prime: int
    offset: int
    terms: list[Exact]


class Source(NamedTuple):
    """As the native part reads it. A table has no prime."""

    prime: int | None
    path: Path


def to_sources(residues: Residues) -> list[Source]:
    """The files, if there are any."""
    if isinstance(residues, str | os.PathLike):
        return [Source(None, residues)]
    if not isinstance(residues, Mapping):
        raise TypeError(f"residues must map primes to terms or files, not be of type {type(residues).__name__}")
    sources = [Source(_prime(key), value) for key, value in residues.items() if isinstance(value, str | os.PathLike)]
    if 0 < len(sources) < len(residues):
        raise TypeError("residues must be all files or all lists of terms")
    return sources


def to_runs(residues: Any, offset: int) -> list[Run]:  # noqa: ANN401
    return [Run(_prime(key), offset, to_terms(terms, f"residues[{key}]")) for key, terms in residues.items()]


def _prime(key: object) -> int:
    return to_integer(key, "a prime of the residues", _PRIMES)
