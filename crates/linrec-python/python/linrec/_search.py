"""The ways to find a recurrence."""

from collections.abc import Iterable, Mapping
from collections.abc import Set as AbstractSet
from typing import Literal, NamedTuple, SupportsIndex

from . import _matrices, _native
from ._numbers import Term, to_exact, to_integer
from ._result import Path, Result
from ._worker import Watcher, Worker, working

_OFFSETS = range(-(10**18), 10**18 + 1)
_MODULI = range(2, 2**64)


class Search(NamedTuple):
    """As the native part reads it."""

    modulus: int | None
    allow_unconfirmed: bool
    worker: Worker


class Reading(NamedTuple):
    """As the native part reads it."""

    column: str | None
    index_column: str | None
    read_as: str | None
    offset: int | None


def _search(worker: Worker, modulus: SupportsIndex | None, allow_unconfirmed: bool = False) -> Search:
    prime = None if modulus is None else to_integer(modulus, "modulus", _MODULI)
    return Search(prime, bool(allow_unconfirmed), worker)


def find(
    terms: Iterable[Term],
    *,
    offset: SupportsIndex = 0,
    modulus: SupportsIndex | None = None,
    allow_unconfirmed: bool = False,
    threads: SupportsIndex | None = None,
    progress: Watcher = False,
) -> Result:
    """The minimal recurrence of integers or fractions, checked exactly on every term.

    `offset` is the index of the first term, and `modulus` a prime below 2^64. Raises
    `NoRecurrenceError` unless the terms are more than twice as many as the recurrence is long, or
    `allow_unconfirmed` is set. `progress` is True for a status line, or a function of a `Progress`.
    """
    if isinstance(terms, str | bytes | Mapping | AbstractSet):
        kind = type(terms).__name__
        raise TypeError(f"terms must be numbers in order, not of type {kind}; find_file reads a file")
    exact = [to_exact(term, f"terms[{position}]") for position, term in enumerate(terms)]
    first = to_integer(offset, "offset", _OFFSETS)
    with working(threads, progress) as worker:
        return Result(_native.find(exact, first, _search(worker, modulus, allow_unconfirmed)))


def find_file(
    path: Path,
    *,
    column: int | str | None = None,
    index_column: int | str | None = None,
    read_as: Literal["list", "rows", "bits"] | None = None,
    offset: SupportsIndex | None = None,
    modulus: SupportsIndex | None = None,
    allow_unconfirmed: bool = False,
    threads: SupportsIndex | None = None,
    progress: Watcher = False,
) -> Result:
    """As `find`, for a b-file, a list or a table in any form that the command reads.

    `column` is a table's column: its number from 1, or its heading. `offset` replaces the file's own.
    `index_column` (a column, or "none") and `read_as` choose a reading, as the command's flags do.
    """
    if column is None and index_column is not None:
        raise ValueError("index_column needs a column for the terms")
    if column is not None and read_as is not None:
        raise ValueError("give column or read_as, not both")
    reading = Reading(
        column=None if column is None else str(column),
        index_column=None if index_column is None else str(index_column),
        read_as=read_as,
        offset=None if offset is None else to_integer(offset, "offset", _OFFSETS),
    )
    with working(threads, progress) as worker:
        return Result(_native.find_file(path, reading, _search(worker, modulus, allow_unconfirmed)))


def find_family(
    name: str,
    *,
    modulus: SupportsIndex | None = None,
    threads: SupportsIndex | None = None,
    progress: Watcher = False,
) -> Result:
    """The minimal recurrence of a built-in sequence such as "grid:8", proved for every index."""
    with working(threads, progress) as worker:
        return Result(_native.find_family(name, _search(worker, modulus)))


def find_matrix(
    matrix: _matrices.Matrix,
    start: Iterable[object],
    accept: Iterable[object],
    *,
    offset: SupportsIndex = 0,
    modulus: SupportsIndex | None = None,
    threads: SupportsIndex | None = None,
    progress: Watcher = False,
) -> Result:
    """The minimal recurrence of a(offset + k) = start · matrix^k · accept, proved for every index.

    The matrix is SciPy's sparse one, a NumPy array or nested lists. All entries are whole numbers.
    """
    left, right = _matrices.vector(start, "start"), _matrices.vector(accept, "accept")
    entries = _matrices.entries(matrix, len(left))
    first = to_integer(offset, "offset", _OFFSETS)
    with working(threads, progress) as worker:
        return Result(_native.find_matrix(entries, left, right, first, _search(worker, modulus)))
