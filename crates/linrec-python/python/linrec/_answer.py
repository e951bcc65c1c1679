"""What every answer can do. Each is a view of the one native `Answer`."""

import json
import os
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from . import _native

Path: TypeAlias = str | os.PathLike[str]
Kind: TypeAlias = Literal["constant", "holonomic", "relations"]

# The keys of a stored "none" that are no part of its reason.
_HEADING = ("format", "status", "modulus", "message", "origin")


class Answer:
    """What a search gives: a `Result`, a `Holonomic`, `Relations` or a `NoResult`."""

    @property
    def _answer(self) -> _native.Answer:
        raise NotImplementedError

    @property
    def kind(self) -> Kind:
        """What was searched for, whether or not it was found."""
        return self._answer.kind

    @property
    def status(self) -> str | None:
        """One of "proved", "confirmed", "unconfirmed", "not-unique" and "none"; None if it was simply given."""
        return self._answer.status

    @property
    def warnings(self) -> tuple[str, ...]:
        """The reasons to doubt it, which the command prints."""
        return tuple(self._answer.warnings())

    def format(self, name: str) -> str:
        """The text that the command writes for `--format name`."""
        return self._answer.format(name)

    def save(self, path: Path) -> None:
        """Writes the JSON that `load` and the command read. The file appears whole or not at all."""
        self._answer.save(path)


class Held(Answer):
    """An answer whose data stay in the native part until they are asked for."""

    def __init__(self, answer: _native.Answer) -> None:
        self._held = answer

    @property
    def _answer(self) -> _native.Answer:
        return self._held

    @property
    def modulus(self) -> int | None:
        """The prime, if the answer speaks of residues only."""
        return self._held.modulus

    def __eq__(self, other: object) -> bool:
        return self._held == other._held if isinstance(other, Held) else NotImplemented

    def __hash__(self) -> int:
        return hash((self.kind, self.status, self.modulus))


class NoResult(Held):
    """The finding that the data confirm no result, and why. It is false, as None is."""

    @property
    def message(self) -> str:
        """The reason in words."""
        return self._held.message()

    @property
    def reason(self) -> dict[str, Any]:
        """The reason as data, under the keys of the JSON."""
        stored = json.loads(self.format("json"))
        return {key: value for key, value in stored.items() if key not in _HEADING}

    def __bool__(self) -> Literal[False]:
        return False

    def __str__(self) -> str:
        return self.message

    def __repr__(self) -> str:
        return f"<linrec.NoResult kind={self.kind!r}: {self.message}>"


@dataclass(frozen=True)
class Verification:
    """What `verify` shows. It is true if it `holds`."""

    holds: bool
    fails_at: int | tuple[int, ...] | None
    """The first failure: the index of a term, or the cell under a relation's leading term."""
    relation: int | None
    """The place in `Relations.relations` of the one that fails."""
    tested: int | None
    """If it holds: the count of terms that agree, or of a table's equations."""
    warnings: tuple[str, ...]
    """What could not be tested."""
    message: str

    def __bool__(self) -> bool:
        return self.holds

    def __str__(self) -> str:
        return self.message


def to_verification(checked: "_native.Checked") -> Verification:
    cell = checked["cell"]
    return Verification(
        holds=checked["holds"],
        fails_at=checked["index"] if cell is None else tuple(cell),
        relation=checked["relation"],
        tested=checked["tested"],
        warnings=tuple(checked["gaps"]),
        message=checked["message"],
    )
