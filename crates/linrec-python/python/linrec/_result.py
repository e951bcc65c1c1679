"""A recurrence, and what was established of it."""

import os
from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING, SupportsIndex, TypeAlias

from . import _native
from ._numbers import Exact, Number, from_exact, to_integer
from ._worker import Watcher, working

if TYPE_CHECKING:
    import sympy

Path: TypeAlias = str | os.PathLike[str]

# Beyond these a result is summarised, not shown.
_SHOWN_NUMBERS = 40
_SHOWN_BITS = 1000
_SHOWN_LATEX = 4000


class Result:
    """a(n) = c₁·a(n − 1) + … + c_order·a(n − order) for n ≥ valid_from. `find` and `load` make one."""

    def __init__(self, report: _native.Report) -> None:
        self._report = report

    @property
    def status(self) -> str | None:
        """One of "proved", "confirmed", "unconfirmed" and "not-unique"; None if it was simply given."""
        return self._report.status

    @property
    def order(self) -> int:
        """The count of coefficients."""
        return self._report.order

    @property
    def offset(self) -> int:
        """The index of the first term."""
        return self._report.offset

    @property
    def valid_from(self) -> int:
        """The first index that the recurrence gives."""
        return self._report.valid_from

    @property
    def modulus(self) -> int | None:
        """The prime that the recurrence holds modulo, if it is not exact."""
        return self._report.modulus

    @property
    def terms_checked(self) -> int | None:
        """The count of terms that it was checked on, unless it is proved for all."""
        return self._report.terms_checked

    @property
    def spare_terms(self) -> int | None:
        """The terms beyond those that determine the recurrence: the evidence for it."""
        return None if self.terms_checked is None else self.terms_checked - 2 * (self.valid_from - self.offset)

    @cached_property
    def coefficients(self) -> tuple[Number, ...]:
        """c₁ to the last coefficient that is not zero."""
        return tuple(map(from_exact, self._report.coefficients()))

    @cached_property
    def initial_terms(self) -> tuple[Number, ...] | None:
        """The terms before `valid_from`, unless the start is held as a `numerator`."""
        return _numbers(self._report.initial_terms())

    @cached_property
    def numerator(self) -> tuple[Number, ...] | None:
        """The numerator of Σ a(offset + k)·xᵏ from its lowest degree, if there are no `initial_terms`."""
        return _numbers(self._report.numerator())

    def term(
        self,
        n: SupportsIndex,
        modulus: SupportsIndex | None = None,
        *,
        threads: SupportsIndex | None = None,
        progress: Watcher = False,
    ) -> Number:
        """a(n), exactly or modulo any number from 1 up."""
        with working(threads, progress) as worker:
            return from_exact(self._report.term(to_integer(n, "n"), _modulus(modulus), worker))

    def sum(
        self,
        a: SupportsIndex,
        b: SupportsIndex,
        modulus: SupportsIndex | None = None,
        *,
        threads: SupportsIndex | None = None,
        progress: Watcher = False,
    ) -> Number:
        """The sum of the terms from index `a` to index `b`, both included."""
        with working(threads, progress) as worker:
            return from_exact(self._report.sum(to_integer(a, "a"), to_integer(b, "b"), _modulus(modulus), worker))

    def to_sympy(self, x: "sympy.Symbol | None" = None) -> "sympy.Expr":
        """The generating function Σ a(n)·xⁿ. Under a `modulus`, its series is right modulo that."""
        import sympy

        x = sympy.Symbol("x") if x is None else x

        def polynomial(numbers: tuple[Number, ...]) -> "sympy.Poly":
            return sympy.Poly([sympy.Rational(c.numerator, c.denominator) for c in reversed(numbers)], x)

        denominator = polynomial((1, *(-c for c in self.coefficients)))
        if self.initial_terms is None:
            numerator = polynomial(self.numerator or ())
        else:
            numerator = (polynomial(self.initial_terms) * denominator).slice(0, len(self.initial_terms))
        return x**self.offset * numerator.as_expr() / denominator.as_expr()

    def format(self, name: str) -> str:
        """The text that the command writes for `--format name`."""
        return self._report.format(name)

    def save(self, path: Path) -> None:
        """Writes the JSON that `load` and the command read. The file appears whole or not at all."""
        self._report.save(path)

    def __eq__(self, other: object) -> bool:
        return self._report == other._report if isinstance(other, Result) else NotImplemented

    def __hash__(self) -> int:
        return hash((self.order, self.offset, self.valid_from, self.modulus))

    def __reduce__(self) -> tuple[Callable[[str], "Result"], tuple[str]]:
        return _from_json, (self.format("json"),)

    def __repr__(self) -> str:
        fields = [f"{name}={getattr(self, name)!r}" for name in ("status", "order", "offset", "valid_from")]
        if self.modulus is not None:
            fields.append(f"modulus={self.modulus}")
        if self.order <= _SHOWN_NUMBERS and _bits(self.coefficients) <= _SHOWN_BITS:
            fields.append(f"coefficients=[{', '.join(map(str, self.coefficients))}]")
        return f"<linrec.Result {' '.join(fields)}>"

    def _repr_latex_(self) -> str:
        if self.valid_from - self.offset <= _SHOWN_NUMBERS and len(latex := self.format("latex")) <= _SHOWN_LATEX:
            return f"$\\displaystyle {latex.strip()}$"
        return f"$\\text{{A recurrence of order {self.order} ({self.status or 'given'}), too long to show}}$"


def load(path: Path) -> Result:
    """Reads what `Result.save` or `linrec find --format json` wrote."""
    return Result(_native.load(path))


def _from_json(text: str) -> Result:
    return Result(_native.Report(text))


def _numbers(values: list[Exact] | None) -> tuple[Number, ...] | None:
    return None if values is None else tuple(map(from_exact, values))


def _modulus(value: SupportsIndex | None) -> int | None:
    return None if value is None else to_integer(value, "modulus")


def _bits(numbers: tuple[Number, ...]) -> int:
    return sum(number.numerator.bit_length() + number.denominator.bit_length() for number in numbers)
