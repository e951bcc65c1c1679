"""What recurrences of both kinds can do: give terms and sums, and be checked against terms."""

from collections.abc import Iterable
from typing import SupportsIndex

from ._answer import Answer, Verification, to_verification
from ._numbers import Number, Term, from_exact, to_integer, to_offset, to_terms
from ._worker import Watcher, working


class Recurrent(Answer):
    """A result that defines a sequence."""

    def term(
        self,
        n: SupportsIndex,
        modulus: SupportsIndex | None = None,
        *,
        threads: SupportsIndex | None = None,
        progress: Watcher = False,
    ) -> Number:
        """a(n), exactly or modulo any number from 1 up. Before the offset, the recurrence runs backwards."""
        with working(threads, progress) as worker:
            return from_exact(self._answer.term(to_integer(n, "n"), _modulus(modulus), worker))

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
            return from_exact(self._answer.sum(to_integer(a, "a"), to_integer(b, "b"), _modulus(modulus), worker))

    def verify(
        self,
        terms: Iterable[Term],
        *,
        offset: SupportsIndex | None = None,
        threads: SupportsIndex | None = None,
        progress: Watcher = False,
    ) -> Verification:
        """Checks terms exactly. `offset` is the index of the first, by default that of the recurrence."""
        exact = to_terms(terms, "terms")
        answer = self._answer
        first = answer.offset if offset is None else to_offset(offset)
        with working(threads, progress) as worker:
            return to_verification(answer.verify_terms(exact, first, worker))


def _modulus(value: SupportsIndex | None) -> int | None:
    return None if value is None else to_integer(value, "modulus")
