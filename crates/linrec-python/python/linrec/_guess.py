"""Recurrences with polynomial coefficients, and the relations of multidimensional tables."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Literal, SupportsIndex

from . import _native
from ._numbers import Number, Term, from_exact, to_exact, to_integer
from ._search import _OFFSETS, _search
from ._worker import Watcher, working


@dataclass(frozen=True)
class Holonomic:
    """Sum polynomials[i](n) * a(n - i) = 0 for n >= valid_from. Each polynomial is ascending in n."""

    polynomials: list[list[int]]
    initial_terms: list[Number]
    offset: int
    valid_from: int
    spare_equations: int | None
    exempt_indices: list[int] = field(default_factory=list, compare=False)
    """The n at which every polynomial is zero, so that any a(n) would fit. Check those terms."""


@dataclass(frozen=True)
class Relations:
    """A reduced Groebner basis. Each relation maps exponents to coefficients, leading term first."""

    staircase: list[tuple[int, ...]]
    relations: list[dict[tuple[int, ...], Number]]
    spare_cells: int


def holonomic(
    terms: Iterable[Term],
    *,
    offset: SupportsIndex = 0,
    max_order: int | None = None,
    max_degree: int | None = None,
    modulus: SupportsIndex | None = None,
    threads: SupportsIndex | None = None,
    progress: Watcher = False,
) -> Holonomic | None:
    """The recurrence with polynomial coefficients of least order, or None if none is confirmed."""
    exact = [to_exact(term, f"terms[{position}]") for position, term in enumerate(terms)]
    first = to_integer(offset, "offset", _OFFSETS)
    with working(threads, progress) as worker:
        found = _native.holonomic(exact, first, (max_order, max_degree), _search(worker, modulus))
    if found is None:
        return None
    polynomials, initial_terms, valid_from, spare, exempt = found
    initial = list(map(from_exact, initial_terms))
    return Holonomic([p or [0] for p in polynomials], initial, first, valid_from, spare, exempt)


def relations(
    table: Iterable[Any],
    *,
    order: Literal["grevlex", "grlex", "lex"] = "grevlex",
    method: Literal["fglm", "bms"] = "bms",
    modulus: SupportsIndex | None = None,
    threads: SupportsIndex | None = None,
    progress: Watcher = False,
) -> Relations | None:
    """The linear relations of nested lists or an array, or None if the table is too small."""
    shape: list[int] = []
    cells: list[tuple[str, Any]] = [("table", table)]
    while cells and _is_row(cells[0][1]):
        rows = [(place, list(row) if _is_row(row) else None) for place, row in cells]
        shape.append(len(rows[0][1] or []))
        cells = []
        for place, row in rows:
            if row is None or len(row) != shape[-1]:
                raise ValueError(f"the table is ragged: {place} is not a row of length {shape[-1]}")
            cells += [(f"{place}[{index}]", cell) for index, cell in enumerate(row)]
    values = [to_exact(cell, place) for place, cell in cells]
    with working(threads, progress) as worker:
        found = _native.relations(shape, values, order, method, _search(worker, modulus))
    if found is None:
        return None
    staircase, basis, spare = found
    polynomials = [{tuple(monomial): from_exact(c) for monomial, c in relation} for relation in basis]
    return Relations(list(map(tuple, staircase)), polynomials, spare)


def _is_row(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)
