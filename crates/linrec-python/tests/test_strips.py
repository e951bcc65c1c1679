"""Strips and automata."""

from fractions import Fraction

import networkx as nx
import pytest

import linrec


def counts(result, last=6):
    return [result.term(n) for n in range(1, last + 1)]


@pytest.mark.parametrize("graph", [nx.wheel_graph(4), nx.grid_2d_graph(2, 2), nx.star_graph(3)])
def test_spanning_trees_are_kirchhoffs(graph):
    for closed, other in [(False, nx.path_graph), (True, nx.cycle_graph)]:
        result = linrec.find_strip("spanning-trees", graph, closed=closed)
        assert result.status == "proved"
        assert result.term(3) == round(nx.number_of_spanning_trees(nx.cartesian_product(graph, other(3))))


def test_every_form_of_a_graph_agrees(tmp_path):
    expected = linrec.find_family("matchings:grid:2")
    assert counts(expected, 4) == [2, 7, 22, 71]
    assert linrec.find_strip("matchings", [(1, "1")]) == expected
    assert linrec.find_strip("matchings", [(0, 1), (0, "0'"), ("1'", 1)]) == expected
    nx.write_edgelist(nx.grid_2d_graph(1, 2), tmp_path / "edges")
    assert linrec.find_family(f"matchings:@{tmp_path / 'edges'}") == expected


def test_lone_vertices_and_repeated_edges_count():
    assert counts(linrec.find_strip("independent-sets", nx.empty_graph(2)), 3) == [4, 9, 25]
    with pytest.warns(UserWarning, match="edge 1: this edge is repeated"):
        assert linrec.find_strip("cycles", nx.MultiGraph([(0, 1), (0, 1)])).term(1) == 1


def test_bad_graphs_are_refused():
    with pytest.raises(ValueError, match="nearest is cycles"):
        linrec.find_strip("cycle", [(0, 1)])
    with pytest.raises(ValueError, match=r"graph\[1\] has 3"):
        linrec.find_strip("cycles", [(0, 1), (0, 1, 2)])
    with pytest.raises(ValueError, match="directed"):
        linrec.find_strip("cycles", nx.DiGraph([(0, 1)]))
    with pytest.raises(FileNotFoundError):
        linrec.find_family("cycles:@missing.txt")


def test_an_automaton_counts_its_walks():
    no_two_ones = linrec.find_automaton("0", lambda last: "0" if last == "1" else "01", lambda _: True)
    assert (no_two_ones.status, no_two_ones.offset) == ("proved", 0)
    assert counts(no_two_ones) == [2, 3, 5, 8, 13, 21]
    assert linrec.find_automaton((), lambda state: [state] * 3, lambda _: 1).coefficients == (3,)
    assert linrec.find_automaton(0, lambda _: {0: Fraction(1, 2)}, lambda _: 1).term(3) == Fraction(1, 8)
    with pytest.raises(MemoryError, match="more than 100 states"):
        linrec.find_automaton(0, lambda n: [n + 1], bool, max_states=100)
