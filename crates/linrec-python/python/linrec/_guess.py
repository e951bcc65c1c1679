"""Recurrences with polynomial coefficients, and the relations of multidimensional tables.

Both are dataclasses that users may build, replace and pickle, so their fields are the truth: each
call makes the native answer from them, through the JSON and its checks.

`modulus` and `monomial_order` are an `InitVar` with a default. So `dataclasses.replace` keeps them,
while `fields`, `asdict`, `astuple` and equality are those of the first release.
"""

import json
from collections.abc import Iterable
from dataclasses import KW_ONLY, InitVar, dataclass, field
from typing import Any, Literal, SupportsIndex, TypeAlias

from . import _native
from ._answer import Answer, Verification, to_verification
from ._numbers import Number, from_exact, to_exact, to_integer, to_modulus, to_offset
from ._recurrent import Recurrent
from ._tables import to_table
from ._worker import Watcher, working

MonomialOrder: TypeAlias = Literal["grevlex", "grlex", "lex"]
Monomial: TypeAlias = tuple[int, ...]

_COUNTS = range(2**63)


class _Settings:
    """Shows type checkers the attributes that an `InitVar` would hide."""

    modulus: int | None


class _TableSettings(_Settings):
    monomial_order: MonomialOrder


@dataclass(frozen=True)
class Holonomic(Recurrent, _Settings):
    """Sum polynomials[i](n) * a(n - i) = 0 for n >= valid_from. Each polynomial is ascending in n."""

    polynomials: list[list[int]]
    initial_terms: list[Number]
    offset: int
    valid_from: int
    spare_equations: int | None = None
    """The evidence, from which the status follows. Without it, the recurrence is simply given."""
    exempt_indices: list[int] = field(default_factory=list, compare=False)
    """The n at which every polynomial is zero, so that any a(n) would fit. Check those terms."""
    _: KW_ONLY
    modulus: InitVar[int | None] = None

    # Set by `to_loaded_holonomic`. Having no annotation, this is no field.
    _stated_status = None

    def __post_init__(self, modulus: int | None) -> None:
        object.__setattr__(self, "modulus", to_modulus(modulus))

    @property
    def _answer(self) -> _native.Answer:
        spare = self.spare_equations
        return _from_stored(
            format="linrec-holonomic/1",
            status=self._stated_status,
            modulus=self.modulus,
            offset=to_offset(self.offset),
            valid_from=to_integer(self.valid_from, "valid_from"),
            polynomials=[_decimals(p, f"polynomials[{lag}]") for lag, p in enumerate(self.polynomials)],
            initial_terms=_decimals(self.initial_terms, "initial_terms"),
            spare_equations=None if spare is None else to_integer(spare, "spare_equations", _COUNTS),
        )


@dataclass(frozen=True)
class Relations(Answer, _TableSettings):
    """A reduced Groebner basis. Each relation maps exponents to coefficients, leading term first."""

    staircase: list[Monomial]
    relations: list[dict[Monomial, Number]]
    spare_cells: int
    _: KW_ONLY
    modulus: InitVar[int | None] = None
    monomial_order: InitVar[MonomialOrder] = "grevlex"

    def __post_init__(self, modulus: int | None, monomial_order: MonomialOrder) -> None:
        object.__setattr__(self, "modulus", to_modulus(modulus))
        object.__setattr__(self, "monomial_order", monomial_order)

    @property
    def _answer(self) -> _native.Answer:
        return _from_stored(
            format="linrec-relations/1",
            modulus=self.modulus,
            monomial_order=self.monomial_order,
            staircase=[_exponents(monomial) for monomial in self.staircase],
            relations=[_stored_terms(relation, f"relations[{at}]") for at, relation in enumerate(self.relations)],
            spare_cells=to_integer(self.spare_cells, "spare_cells", _COUNTS),
        )

    def verify(
        self, table: Iterable[Any], *, threads: SupportsIndex | None = None, progress: Watcher = False
    ) -> Verification:
        """Checks each relation exactly, at every shift within nested lists or an array."""
        cells = to_table(table)
        with working(threads, progress) as worker:
            return to_verification(self._answer.verify_table(cells, worker))


def to_holonomic(answer: _native.Answer) -> Holonomic:
    fields = answer.holonomic()
    return Holonomic(
        polynomials=[polynomial or [0] for polynomial in fields["polynomials"]],
        initial_terms=[from_exact(term) for term in fields["initial_terms"]],
        offset=answer.offset,
        valid_from=answer.valid_from,
        spare_equations=fields["spare_equations"],
        exempt_indices=fields["exempt_indices"],
        modulus=answer.modulus,
    )


def to_loaded_holonomic(answer: _native.Answer) -> Holonomic:
    """A file may state another status than follows from its fields."""
    recurrence = to_holonomic(answer)
    if recurrence.status != answer.status:
        object.__setattr__(recurrence, "_stated_status", answer.status)
    return recurrence


def to_relations(answer: _native.Answer) -> Relations:
    fields = answer.relations()
    basis = [
        {tuple(term["exponents"]): from_exact(term["coefficient"]) for term in relation} for relation in fields["basis"]
    ]
    return Relations(
        staircase=[tuple(monomial) for monomial in fields["staircase"]],
        relations=basis,
        spare_cells=fields["spare_cells"],
        modulus=answer.modulus,
        monomial_order=fields["monomial_order"],
    )


def _from_stored(modulus: int | None, **stored: object) -> _native.Answer:
    return _native.Answer(json.dumps({"modulus": None if modulus is None else str(modulus), **stored}))


def _decimal(number: object, place: str) -> str:
    """Unlike `str`, this has no limit on the digits."""
    return _native.decimal(to_exact(number, place))


def _decimals(numbers: Iterable[object], name: str) -> list[str]:
    return [_decimal(number, f"{name}[{position}]") for position, number in enumerate(numbers)]


def _exponents(monomial: Monomial) -> list[int]:
    return [to_integer(exponent, f"an exponent of {monomial}", _COUNTS) for exponent in monomial]


def _stored_terms(relation: dict[Monomial, Number], name: str) -> list[dict[str, object]]:
    return [
        {"exponent": _exponents(monomial), "coefficient": _decimal(coefficient, f"{name}[{monomial}]")}
        for monomial, coefficient in relation.items()
    ]
