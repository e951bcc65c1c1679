"""Tables of any dimension, from nested lists or arrays."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from ._numbers import Exact, to_exact


class Table(NamedTuple):
    """As the native part reads it: the last index varies fastest."""

    shape: list[int]
    values: list[Exact]


class _Part(NamedTuple):
    """A row or a cell, and how a message names it."""

    place: str
    content: Any


def to_table(table: Iterable[Any]) -> Table:
    """Unfolds one dimension at a time. The first row of each sets its length."""
    shape: list[int] = []
    parts = [_Part("table", table)]
    while parts and _is_row(parts[0].content):
        rows = [list(part.content) if _is_row(part.content) else None for part in parts]
        length = len(rows[0] or [])
        inner: list[_Part] = []
        for part, row in zip(parts, rows, strict=True):
            if row is None or len(row) != length:
                raise ValueError(f"the table is ragged: {part.place} is not a row of length {length}")
            inner += [_Part(f"{part.place}[{index}]", cell) for index, cell in enumerate(row)]
        shape.append(length)
        parts = inner
    return Table(shape, [to_exact(cell.content, cell.place) for cell in parts])


def _is_row(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)
