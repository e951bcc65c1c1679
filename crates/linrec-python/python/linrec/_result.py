"""A recurrence with constant coefficients, and what was established of it."""

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import TYPE_CHECKING, SupportsIndex

from . import _native
from ._answer import Held
from ._numbers import Exact, Number, Term, from_exact, to_exact, to_modulus, to_offset, to_terms
from ._recurrent import Recurrent

if TYPE_CHECKING:
    import sympy

# Beyond these a result is summarised, not shown.
_SHOWN_NUMBERS = 40
_SHOWN_BITS = 1000
_SHOWN_LATEX = 4000


class Result(Held, Recurrent):
    """a(n) = c₁·a(n − 1) + … + c_order·a(n − order) for n ≥ valid_from. `find`, `load` and `recurrence` make one."""

    @property
    def order(self) -> int:
        """The count of coefficients."""
        return self._held.order

    @property
    def offset(self) -> int:
        """The index of the first term."""
        return self._held.offset

    @property
    def valid_from(self) -> int:
        """The first index that the recurrence gives."""
        return self._held.valid_from

    @property
    def terms_checked(self) -> int | None:
        """The count of terms that it was checked on, unless it is proved for all."""
        return self._held.terms_checked

    @property
    def spare_terms(self) -> int | None:
        """The terms beyond those that determine the recurrence: the evidence for it."""
        return None if self.terms_checked is None else self.terms_checked - 2 * (self.valid_from - self.offset)

    @cached_property
    def coefficients(self) -> tuple[Number, ...]:
        """c₁ to the last coefficient that is not zero."""
        return tuple(map(from_exact, self._held.coefficients()))

    @cached_property
    def initial_terms(self) -> tuple[Number, ...] | None:
        """The terms before `valid_from`, unless the start is held as a `numerator`."""
        return _numbers(self._held.initial_terms())

    @cached_property
    def numerator(self) -> tuple[Number, ...] | None:
        """The numerator of Σ a(offset + k)·xᵏ from its lowest degree, if there are no `initial_terms`."""
        return _numbers(self._held.numerator())

    @property
    def primes_used(self) -> tuple[int, ...] | None:
        """For a stable result, the primes of which it fits every residue."""
        primes = self._held.primes_used()
        return None if primes is None else tuple(primes)

    @property
    def set_aside(self) -> dict[int, int]:
        """For a stable result, each other prime, with the first index at which its residues differ."""
        return self._held.set_aside()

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


def recurrence(
    coefficients: Iterable[Term],
    initial_terms: Iterable[Term],
    *,
    constant: Term = 0,
    offset: SupportsIndex = 0,
    modulus: SupportsIndex | None = None,
) -> Result:
    """a(n) = constant + c₁·a(n − 1) + c₂·a(n − 2) + …, as a paper gives it. It has no status.

    More initial terms than coefficients are an exceptional start: it holds only after them.
    A constant is differenced away, which makes the order one higher.
    """
    answer = _native.recurrence(
        to_terms(coefficients, "coefficients"),
        to_terms(initial_terms, "initial_terms"),
        to_exact(constant, "constant"),
        to_offset(offset),
        to_modulus(modulus),
    )
    return Result(answer)


def _from_json(text: str) -> Result:
    """Pickles name this function, so it must stay here."""
    return Result(_native.Answer(text))


def _numbers(values: list[Exact] | None) -> tuple[Number, ...] | None:
    return None if values is None else tuple(map(from_exact, values))


def _bits(numbers: tuple[Number, ...]) -> int:
    return sum(number.numerator.bit_length() + number.denominator.bit_length() for number in numbers)
