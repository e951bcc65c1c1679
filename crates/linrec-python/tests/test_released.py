"""Every public item of the package, used as a released script may use it.

Add to this file with each release. Never change what is here: if it stops passing, somebody's
script has stopped too.
"""

import dataclasses
import pickle
from fractions import Fraction

import pytest
import sympy

import linrec

PAPER = [1, 14, 154, 1696, 18684, 205832, 2267544, 24980352, 275195536, 3031685984]
CATALAN = [1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862]
BOARD = [[(i + j) % 2 for j in range(4)] for i in range(4)]


def test_names():
    released = "Holonomic NoRecurrenceError Progress Relations Result __version__ find find_family find_file"
    assert {*released.split(), "find_matrix", "holonomic", "load", "relations"} <= set(linrec.__all__)
    assert isinstance(linrec.__version__, str)


def test_result(tmp_path):
    result = linrec.find(terms=PAPER, offset=1, modulus=None, allow_unconfirmed=False, threads=1, progress=False)
    assert isinstance(result, linrec.Result)
    assert (result.status, result.order, result.offset, result.valid_from) == ("confirmed", 3, 1, 4)
    assert (result.modulus, result.terms_checked, result.spare_terms) == (None, 10, 4)
    assert (result.coefficients, result.initial_terms, result.numerator) == ((11, 0, 2), (1, 14, 154), None)
    assert result.term(n=10, modulus=1000, threads=1, progress=False) == result.term(10) % 1000 == 984
    assert result.sum(a=1, b=3, modulus=100, threads=1, progress=False) == result.sum(1, 3) % 100 == 69
    assert result.format(name="coefficients") == "11\n0\n2\n"
    y = sympy.Symbol("y")
    assert sympy.cancel(result.to_sympy(x=y) - y * (1 + 3 * y) / (1 - 11 * y - 2 * y**3)) == 0
    assert repr(result) == "<linrec.Result status='confirmed' order=3 offset=1 valid_from=4 coefficients=[11, 0, 2]>"
    assert result._repr_latex_().startswith("$")

    result.save(path=tmp_path / "r.json")
    loaded = linrec.load(path=tmp_path / "r.json")
    assert loaded == result == pickle.loads(pickle.dumps(result))
    assert hash(loaded) == hash(result)


def test_a_released_pickle_loads():
    stored = b'{"format": "linrec/1", "offset": 0, "coefficients": ["2"], "initial_terms": ["3"]}'
    assert pickle.loads(b"clinrec._result\n_from_json\n(V" + stored + b"\ntR.").term(4) == 48


def test_searches(tmp_path):
    assert linrec.find([9, 6, 4, Fraction(8, 3)]).coefficients == (Fraction(2, 3),)
    assert linrec.find([1, 2], allow_unconfirmed=True).status == "unconfirmed"
    path = tmp_path / "t.csv"
    path.write_text("n,a,b\n" + "".join(f"{n},{n},{term}\n" for n, term in enumerate(PAPER, 1)))
    from_file = linrec.find_file(path=path, column="b", offset=None, modulus=7, allow_unconfirmed=False, threads=1)
    assert (from_file.coefficients, from_file.offset, from_file.modulus) == ((4, 0, 2), 1, 7)
    family = linrec.find_family(name="grid:5", modulus=None, threads=1, progress=False)
    assert (family.status, family.numerator, family.terms_checked) == ("proved", (1, 3), None)
    matrix = linrec.find_matrix(matrix=[[1, 1.0], [1, 0]], start=[0, 1], accept=[1, 0], offset=2, modulus=None)
    assert (matrix.coefficients, matrix.offset) == ((1, 1), 2)


def test_errors(tmp_path):
    with pytest.raises(linrec.NoRecurrenceError) as caught:
        linrec.find([1, 2, 4, 8, 16, 33])
    none = pickle.loads(pickle.dumps(caught.value))
    assert (none.status, none.modulus, none.complexity, none.fails_at) == ("none", None, 5, 5)
    assert (none.terms_checked, none.terms_needed, none.message) == (6, 11, str(caught.value))
    assert linrec.NoRecurrenceError("why", None, 1, 2, 3, None).args == ("why", None, 1, 2, 3, None)
    for kind, call in [
        (TypeError, lambda: linrec.find([1.5])),
        (ValueError, lambda: linrec.find(PAPER, modulus=9)),
        (OSError, lambda: linrec.load(tmp_path / "missing")),
        (MemoryError, lambda: linrec.find_family("grid:40")),
    ]:
        with pytest.raises(kind):
            call()


def test_progress():
    reports = []
    linrec.find_family("grid:8", progress=reports.append)
    assert isinstance(reports[-1], linrec.Progress)
    assert reports[-1]._fields == ("stage", "done", "total", "primes", "bits", "states", "steps")
    assert str(linrec.Progress("solve", 1, 2, 8, 400, 0, 0)) == "solve, 50%, 8 primes"


def test_holonomic():
    found = linrec.holonomic(terms=CATALAN, offset=0, max_order=2, max_degree=2, modulus=None, threads=1)
    assert found == linrec.Holonomic([[1, 1], [2, -4]], [1], 0, 1, 6) == pickle.loads(pickle.dumps(found))
    assert found == linrec.Holonomic(
        polynomials=found.polynomials,
        initial_terms=found.initial_terms,
        offset=found.offset,
        valid_from=found.valid_from,
        spare_equations=found.spare_equations,
        exempt_indices=found.exempt_indices,
    )
    assert dataclasses.asdict(dataclasses.replace(found, offset=3))["offset"] == 3
    assert linrec.holonomic([1, 7, 2], progress=False) is None


def test_relations():
    found = linrec.relations(table=BOARD, order="lex", method="fglm", modulus=None, threads=1, progress=False)
    basis = [{(0, 2): 1, (0, 0): -1}, {(1, 0): 1, (0, 1): -1}]
    assert found == linrec.Relations([(0, 0), (0, 1)], basis, 10) == pickle.loads(pickle.dumps(found))
    assert found == linrec.Relations(staircase=found.staircase, relations=found.relations, spare_cells=10)
    assert dataclasses.asdict(found)["spare_cells"] == found.spare_cells
    assert linrec.relations([[1, 2], [3, 5]]) is None
