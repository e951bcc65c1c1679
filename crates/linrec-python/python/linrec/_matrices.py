"""Matrices and vectors of SciPy, NumPy or nested lists, known by their methods alone."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple, Protocol, TypeAlias

from ._numbers import Exact, to_exact


class Sparse(Protocol):
    """A sparse matrix or array of SciPy."""

    def tocoo(self) -> Any: ...  # noqa: ANN401


Matrix: TypeAlias = Sparse | Iterable[Iterable[object]]

# From here on, a float stands for several integers.
_FIRST_AMBIGUOUS_FLOAT = 2**53


class Entry(NamedTuple):
    """As the native part reads it."""

    row: int
    column: int
    value: Exact


def entries(matrix: Matrix, size: int) -> list[Entry]:
    """The entries that are not zero, in a square matrix of this size."""
    return [
        Entry(row, column, exact)
        for row, column, value in _cells(matrix, size)
        if (exact := _exact(value, f"matrix[{row}, {column}]")) != 0
    ]


def vector(values: Iterable[object], name: str) -> list[Exact]:
    return [_exact(value, f"{name}[{position}]") for position, value in enumerate(_listed(values))]


def _cells(matrix: Matrix, size: int) -> Iterator[tuple[int, int, object]]:
    expected = f"the start vector has {size} entries, so the matrix must be {size} by {size}"
    if hasattr(matrix, "tocoo"):
        sparse = matrix.tocoo()
        if tuple(sparse.shape) != (size, size):
            raise ValueError(f"{expected}, but its shape is {sparse.shape}")
        yield from zip(sparse.row.tolist(), sparse.col.tolist(), sparse.data.tolist(), strict=True)
        return
    rows = _listed(matrix)
    if len(rows) != size:
        raise ValueError(f"{expected}, but it has {len(rows)} rows")
    for row, values in enumerate(rows):
        if not isinstance(values, Iterable):
            raise TypeError(f"matrix[{row}] must be a row, not of type {type(values).__name__}")
        cells = _listed(values)
        if len(cells) != size:
            raise ValueError(f"{expected}, but matrix[{row}] has {len(cells)} entries")
        yield from ((row, column, value) for column, value in enumerate(cells))


def _listed(values: Iterable[object]) -> list[object]:
    return list(values.tolist() if hasattr(values, "tolist") else values)


def _exact(value: object, place: str) -> Exact:
    if not isinstance(value, float):
        return to_exact(value, place)
    if not value.is_integer():
        raise ValueError(f"{place} is {value}, which is not a whole number: give a Fraction")
    if abs(value) >= _FIRST_AMBIGUOUS_FLOAT:
        raise ValueError(f"{place} is {value}, a float that may have been rounded: give an integer")
    return int(value)
