"""Graphs of NetworkX and lists of edges, known by their methods alone."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, NamedTuple, Protocol, TypeAlias


class Network(Protocol):
    """A graph of NetworkX."""

    @property
    def nodes(self) -> Any: ...  # noqa: ANN401

    @property
    def edges(self) -> Any: ...  # noqa: ANN401


Graph: TypeAlias = Network | Iterable[Iterable[Hashable]]


class NamedGraph(NamedTuple):
    """As the native part reads it."""

    vertices: list[str]
    edges: list[list[str]]


def to_graph(graph: Graph) -> NamedGraph:
    """Vertices are told apart as Python does, except that "1'" is the 1 of the next column, as well as the "1"."""
    rows = _rows(graph)
    texts = (vertex for row in rows for vertex in row if isinstance(vertex, str))
    later = {text.rstrip("'") for text in texts if text.endswith("'")}
    numbers: dict[Hashable, int] = {}

    def name(vertex: Hashable) -> str:
        text = str(vertex)
        stem = text.rstrip("'")
        if stem not in later:
            return str(numbers.setdefault(vertex, len(numbers)))
        return f"{numbers.setdefault(stem, len(numbers))}{text[len(stem) :]}"

    named = [[name(vertex) for vertex in row] for row in rows]
    return NamedGraph([row[0] for row in named if len(row) == 1], [row for row in named if len(row) == 2])


def _rows(graph: Graph) -> list[list[Hashable]]:
    """A row is one vertex, or the two ends of an edge."""
    if hasattr(graph, "nodes") and hasattr(graph, "edges"):
        if getattr(graph, "is_directed", bool)():
            raise ValueError("the graph is directed, but structures are not: pass graph.to_undirected()")
        return [[vertex] for vertex in graph.nodes] + [list(edge) for edge in graph.edges()]
    if isinstance(graph, str | bytes | Mapping):
        raise TypeError(f"graph must be one of NetworkX or a list of edges, not of type {type(graph).__name__}")
    rows = []
    for position, edge in enumerate(graph.tolist() if hasattr(graph, "tolist") else graph):
        if isinstance(edge, str | bytes) or not isinstance(edge, Iterable):
            raise TypeError(f"graph[{position}] must be a pair of vertices, not of type {type(edge).__name__}")
        ends = list(edge)
        if len(ends) not in (1, 2):
            raise ValueError(f"graph[{position}] has {len(ends)} entries: an edge has two, and a lone vertex one")
        rows.append(ends)
    return rows
