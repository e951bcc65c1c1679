"""From an automaton's two functions to its matrix."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import NamedTuple, TypeVar

from ._matrices import Entry
from ._numbers import Exact, to_exact
from ._worker import Progress, Worker

State = TypeVar("State", bound=Hashable)

# The states between two reports of progress: some tens of milliseconds of Python.
_REPORT_EVERY = 4096


class Explored(NamedTuple):
    """The start is state 0."""

    entries: list[Entry]
    start: list[Exact]
    accept: list[Exact]


def explore(
    start: State,
    successors: Callable[[State], Iterable[State]],
    accepts: Callable[[State], object],
    max_states: int,
    worker: Worker,
) -> Explored:
    """A breadth-first search, on the calling thread."""
    numbers = {start: 0}
    states = [start]
    entries = []
    accept: list[Exact] = []
    for row, state in enumerate(states):
        accept.append(int(bool(accepts(state))))
        for successor, ways in _counted(successors(state), state).items():
            column = numbers.setdefault(successor, len(states))
            if column == len(states):
                states.append(successor)
            entries.append(
                Entry(row, column, ways if type(ways) is int else to_exact(ways, f"the ways from {state!r}"))
            )
        if len(states) > max_states:
            raise MemoryError(f"there are more than {max_states} states: raise max_states, unless they have no end")
        if worker.progress and row % _REPORT_EVERY == 0:
            worker.progress(*Progress("build", row, None, 0, 0, len(states), 0))
    return Explored(entries, [1, *[0] * (len(states) - 1)], accept)


def _counted(successors: Iterable[State], state: State) -> Mapping[State, object]:
    if isinstance(successors, Mapping):
        return successors
    if not isinstance(successors, Iterable):
        raise TypeError(f"successors({state!r}) must be iterable, not of type {type(successors).__name__}")
    return Counter(successors)
