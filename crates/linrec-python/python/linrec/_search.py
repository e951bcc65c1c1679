"""The searches. With `explain`, each gives a `NoResult` where it finds nothing."""

from collections.abc import Callable, Iterable
from typing import Any, Literal, NamedTuple, SupportsIndex, TypeAlias, TypedDict, Unpack, overload

from . import _matrices, _native
from ._answer import NoResult, Path
from ._automata import State, explore
from ._errors import NoRecurrenceError
from ._graphs import Graph, to_graph
from ._guess import Holonomic, MonomialOrder, Relations, to_holonomic, to_relations
from ._numbers import Term, to_exact, to_modulus, to_offset, to_terms
from ._residues import Residues, to_runs, to_sources
from ._result import Result
from ._tables import to_table
from ._worker import Watcher, Worker, working

ReadAs: TypeAlias = Literal["list", "rows", "bits"]
RelationsMethod: TypeAlias = Literal["fglm", "bms"]


class _Options(TypedDict, total=False):
    """This and its subclasses are the keywords that the overloads of a search have in common."""

    modulus: SupportsIndex | None
    threads: SupportsIndex | None
    progress: Watcher


class _FindOptions(_Options, total=False):
    offset: SupportsIndex
    allow_unconfirmed: bool


class _FileOptions(_Options, total=False):
    column: int | str | None
    index_column: int | str | None
    read_as: ReadAs | None
    offset: SupportsIndex | None
    allow_unconfirmed: bool


class _ResidueOptions(TypedDict, total=False):
    offset: SupportsIndex | None
    threads: SupportsIndex | None
    progress: Watcher


class _HolonomicOptions(_FindOptions, total=False):
    max_order: int | None
    max_degree: int | None


class _RelationsOptions(_Options, total=False):
    order: MonomialOrder
    method: RelationsMethod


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
    return Search(to_modulus(modulus), bool(allow_unconfirmed), worker)


def _result(answer: _native.Answer, explain: bool) -> Result | NoResult:
    if answer.status != "none":
        return Result(answer)
    none = NoResult(answer)
    if explain:
        return none
    reason = none.reason
    raise NoRecurrenceError(
        none.message,
        none.modulus,
        reason["complexity"],
        reason["terms_checked"],
        reason["terms_needed"],
        reason.get("fails_at"),
    )


@overload
def find(terms: Iterable[Term], *, explain: Literal[False] = False, **options: Unpack[_FindOptions]) -> Result: ...
@overload
def find(terms: Iterable[Term], *, explain: bool, **options: Unpack[_FindOptions]) -> Result | NoResult: ...
def find(
    terms: Iterable[Term],
    *,
    offset: SupportsIndex = 0,
    modulus: SupportsIndex | None = None,
    allow_unconfirmed: bool = False,
    explain: bool = False,
    threads: SupportsIndex | None = None,
    progress: Watcher = False,
) -> Result | NoResult:
    """The minimal recurrence of integers or fractions, checked exactly on every term.

    `offset` is the index of the first term, and `modulus` a prime below 2^64. Raises
    `NoRecurrenceError` unless the terms are more than twice as many as the recurrence is long, or
    `allow_unconfirmed` is set; `explain` returns a `NoResult` in its place.
    `progress` is True for a status line, or a function of a `Progress`.
    """
    exact = to_terms(terms, "terms")
    first = to_offset(offset)
    with working(threads, progress) as worker:
        return _result(_native.find(exact, first, _search(worker, modulus, allow_unconfirmed)), explain)


@overload
def find_file(path: Path, *, explain: Literal[False] = False, **options: Unpack[_FileOptions]) -> Result: ...
@overload
def find_file(path: Path, *, explain: bool, **options: Unpack[_FileOptions]) -> Result | NoResult: ...
def find_file(
    path: Path,
    *,
    column: int | str | None = None,
    index_column: int | str | None = None,
    read_as: ReadAs | None = None,
    offset: SupportsIndex | None = None,
    modulus: SupportsIndex | None = None,
    allow_unconfirmed: bool = False,
    explain: bool = False,
    threads: SupportsIndex | None = None,
    progress: Watcher = False,
) -> Result | NoResult:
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
        offset=None if offset is None else to_offset(offset),
    )
    with working(threads, progress) as worker:
        return _result(_native.find_file(path, reading, _search(worker, modulus, allow_unconfirmed)), explain)


@overload
def find_residues(
    residues: Residues, *, explain: Literal[False] = False, **options: Unpack[_ResidueOptions]
) -> Result: ...
@overload
def find_residues(residues: Residues, *, explain: bool, **options: Unpack[_ResidueOptions]) -> Result | NoResult: ...
def find_residues(
    residues: Residues,
    *,
    offset: SupportsIndex | None = None,
    explain: bool = False,
    threads: SupportsIndex | None = None,
    progress: Watcher = False,
) -> Result | NoResult:
    """The exact recurrence of terms that are known modulo primes, with the status "stable".

    `residues` maps each prime to its terms or to their file, or is the path of a table. With too few
    primes or terms, the `NoRecurrenceError` or the `NoResult` says what to run next.
    """
    first = None if offset is None else to_offset(offset)
    sources = to_sources(residues)
    with working(threads, progress) as worker:
        search = _search(worker, None)
        if sources:
            return _result(_native.find_residue_files(sources, first, search), explain)
        return _result(_native.find_residues(to_runs(residues, first or 0), search), explain)


def find_family(
    name: str,
    *,
    modulus: SupportsIndex | None = None,
    threads: SupportsIndex | None = None,
    progress: Watcher = False,
) -> Result:
    """The minimal recurrence of a name such as "grid:8" or "cycles:king:4", proved for every index."""
    with working(threads, progress) as worker:
        return Result(_native.find_family(name, _search(worker, modulus)))


def find_strip(
    structure: str,
    graph: Graph,
    *,
    closed: bool = False,
    modulus: SupportsIndex | None = None,
    threads: SupportsIndex | None = None,
    progress: Watcher = False,
) -> Result:
    """The minimal recurrence of a structure's counts on n = 1, 2, … columns, proved for every n.

    `graph` is one of NetworkX or a list of edges, and the strip is its product with a path, or if
    `closed` with a cycle. With names such as "b'", it lists every edge of a column, as a file does.
    """
    named = to_graph(graph)
    with working(threads, progress) as worker:
        return Result(_native.find_strip(structure, named, bool(closed), _search(worker, modulus)))


def find_automaton(
    start: State,
    successors: Callable[[State], Iterable[State]],
    accepts: Callable[[State], object],
    *,
    offset: SupportsIndex = 0,
    max_states: int = 2_000_000,
    modulus: SupportsIndex | None = None,
    threads: SupportsIndex | None = None,
    progress: Watcher = False,
) -> Result:
    """The minimal recurrence of a(offset + k), the walks of k steps from `start` to an accepted state.

    States are hashable. `successors(state)` gives a state for each way to go on, or maps states to
    their counts of ways. The result is proved for every index.
    """
    first = to_offset(offset)
    with working(threads, progress) as worker:
        search = _search(worker, modulus)
        matrix = explore(start, successors, accepts, max_states, worker)
        return Result(_native.find_matrix(matrix.entries, matrix.start, matrix.accept, first, search))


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

    The matrix is SciPy's sparse one, a NumPy array or nested lists. Entries are integers, fractions
    or whole floats.
    """
    left = _matrices.vector(start, "start")
    right = _matrices.vector(accept, "accept")
    entries = _matrices.entries(matrix, len(left))
    first = to_offset(offset)
    with working(threads, progress) as worker:
        return Result(_native.find_matrix(entries, left, right, first, _search(worker, modulus)))


@overload
def holonomic(
    terms: Iterable[Term], *, explain: Literal[False] = False, **options: Unpack[_HolonomicOptions]
) -> Holonomic | None: ...
@overload
def holonomic(
    terms: Iterable[Term], *, explain: Literal[True], **options: Unpack[_HolonomicOptions]
) -> Holonomic | NoResult: ...
def holonomic(
    terms: Iterable[Term],
    *,
    offset: SupportsIndex = 0,
    max_order: int | None = None,
    max_degree: int | None = None,
    modulus: SupportsIndex | None = None,
    allow_unconfirmed: bool = False,
    explain: bool = False,
    threads: SupportsIndex | None = None,
    progress: Watcher = False,
) -> Holonomic | NoResult | None:
    """The recurrence with polynomial coefficients of least order.

    If none is confirmed, it gives None, or with `explain` a `NoResult`. `allow_unconfirmed` accepts
    one that has a spare equation, but too few to confirm it.
    """
    exact = [to_exact(term, f"terms[{position}]") for position, term in enumerate(terms)]
    first = to_offset(offset)
    with working(threads, progress) as worker:
        answer = _native.holonomic(exact, first, max_order, max_degree, _search(worker, modulus, allow_unconfirmed))
    if answer.status == "none":
        return NoResult(answer) if explain else None
    return to_holonomic(answer)


@overload
def relations(
    table: Iterable[Any], *, explain: Literal[False] = False, **options: Unpack[_RelationsOptions]
) -> Relations | None: ...
@overload
def relations(
    table: Iterable[Any], *, explain: Literal[True], **options: Unpack[_RelationsOptions]
) -> Relations | NoResult: ...
def relations(
    table: Iterable[Any],
    *,
    order: MonomialOrder = "grevlex",
    method: RelationsMethod = "bms",
    modulus: SupportsIndex | None = None,
    explain: bool = False,
    threads: SupportsIndex | None = None,
    progress: Watcher = False,
) -> Relations | NoResult | None:
    """The linear relations of nested lists or an array.

    If the table is too small, it gives None, or with `explain` a `NoResult`.
    """
    cells = to_table(table)
    with working(threads, progress) as worker:
        answer = _native.relations(cells, order, method, _search(worker, modulus))
    if answer.status == "none":
        return NoResult(answer) if explain else None
    return to_relations(answer)
