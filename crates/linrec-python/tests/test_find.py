"""Finding from terms, files, families and matrices."""

import pickle
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy
import pytest
import scipy.sparse
import sympy

import linrec

FIBONACCI = [1, 1, 2, 3, 5, 8]


class Third:
    """A fraction whose parts are methods, as in Sage."""

    def __init__(self, power: int) -> None:
        self.power = power

    def numerator(self) -> int:
        return 1

    def denominator(self) -> int:
        return int(3**self.power)


@pytest.mark.parametrize("kind", [int, Fraction, numpy.int8, sympy.Integer])
def test_integers_of_any_kind(kind: type) -> None:
    result = linrec.find(map(kind, FIBONACCI), offset=1, threads=1)
    assert (result.status, result.order, result.offset, result.valid_from) == ("confirmed", 2, 1, 3)
    assert (result.coefficients, result.initial_terms, result.numerator) == ((1, 1), (1, 1), None)
    assert (result.terms_checked, result.spare_terms, result.modulus) == (6, 2, None)


def test_fractions_of_any_kind() -> None:
    assert linrec.find([1, Fraction(1, 3), sympy.Rational(1, 9), Third(3)]).coefficients == (Fraction(1, 3),)


@pytest.mark.parametrize("term", [2.0, numpy.float32(2), sympy.Float(2), "2", None])
def test_inexact_terms_are_refused_by_position(term: Any) -> None:
    with pytest.raises(TypeError, match=r"terms\[2\]"):
        linrec.find([1, 1, term, 3, 5, 8])


@pytest.mark.parametrize(
    ("options", "cause"),
    [({"modulus": 6}, "not a prime"), ({"modulus": 2**64}, "modulus must"), ({"offset": 2**63}, "offset must")],
)
def test_bad_options(options: dict[str, Any], cause: str) -> None:
    with pytest.raises(ValueError, match=cause):
        linrec.find(FIBONACCI, **options)


def test_unordered_terms_are_refused() -> None:
    with pytest.raises(TypeError, match="in order"):
        linrec.find(set(FIBONACCI))


def test_modulus() -> None:
    result = linrec.find([1, 3, 2, 6, 4, 5], modulus=7)
    assert (result.modulus, result.coefficients) == (7, (3,))


def test_no_recurrence() -> None:
    terms = [1, 2, 4, 8, 16, 32, 64, 129]
    with pytest.raises(linrec.NoRecurrenceError, match="no recurrence") as raised:
        linrec.find(terms)
    error = pickle.loads(pickle.dumps(raised.value))
    assert (error.complexity, error.terms_checked, error.terms_needed, error.fails_at) == (7, 8, 15, 7)
    assert linrec.find(terms, allow_unconfirmed=True).status == "not-unique"


def test_file(tmp_path: Path) -> None:
    path = tmp_path / "table.csv"
    with pytest.raises(FileNotFoundError, match="table.csv"):
        linrec.find_file(path)
    path.write_text("n,b,a\n" + "".join(f"{n},0,{term}\n" for n, term in enumerate(FIBONACCI, 5)))
    assert linrec.find_file(path, column="a") == linrec.find(FIBONACCI, offset=5)
    assert linrec.find_file(path, column=3, offset=0) == linrec.find(FIBONACCI)
    path.write_text("1\n1.23457E+25\n")
    with pytest.raises(ValueError, match="table.csv: line 2"):
        linrec.find_file(path)


def test_file_readings(tmp_path: Path) -> None:
    path = tmp_path / "terms.txt"
    path.write_text("".join(f"{n} {n + 3} {term}\n" for n, term in enumerate(FIBONACCI)))
    with pytest.raises(ValueError, match="two ways"):
        linrec.find_file(path, column=3)
    assert linrec.find_file(path, column=3, index_column=2) == linrec.find(FIBONACCI, offset=3)
    path.write_text("110110110110")
    with pytest.raises(ValueError, match="bits"):
        linrec.find_file(path, modulus=2)
    assert linrec.find_file(path, modulus=2, read_as="bits") == linrec.find([1, 1, 0] * 4, modulus=2)


def test_family() -> None:
    result = linrec.find_family("grid:4")
    assert (result.status, result.coefficients, result.spare_terms) == ("proved", (2, 2, -2, 1), None)
    with pytest.raises(ValueError, match="unknown family"):
        linrec.find_family("maze:4")


@pytest.mark.parametrize("kind", [list, numpy.array, scipy.sparse.csr_array, scipy.sparse.coo_matrix])
def test_matrix(kind: type) -> None:
    result = linrec.find_matrix(kind([[1.0, 2.0], [1.0, 0.0]]), [1, 0], numpy.array([0.0, 1.0]))
    assert (result.status, result.coefficients, result.term(1)) == ("proved", (1, 2), 2)


def test_a_markov_chain() -> None:
    third = Fraction(1, 3)
    steps = [[third, 2 * third], [sympy.Rational(1, 4), Fraction(3, 4)]]
    result = linrec.find_matrix(steps, [Fraction(1, 5), Fraction(4, 5)], numpy.array([Fraction(1, 7), 2.0]))
    assert (result.status, result.coefficients) == ("proved", (Fraction(13, 12), Fraction(-1, 12)))
    ninth = sympy.Matrix([[1, 4]]) / 5 * sympy.Matrix(steps) ** 9 * sympy.Matrix([sympy.Rational(1, 7), 2])
    assert result.term(9) == ninth[0]


@pytest.mark.parametrize(
    ("matrix", "cause"),
    [
        ([[1, 0.5], [1, 0]], r"matrix\[0, 1\].*not a whole"),
        ([[1, 1], [1e20, 0]], r"matrix\[1, 0\].*rounded"),
        ([[1, 1], [1]], r"matrix\[1\] has 1"),
        (scipy.sparse.csr_array((2, 3)), "shape"),
    ],
)
def test_bad_matrix(matrix: list[list[float]], cause: str) -> None:
    with pytest.raises(ValueError, match=cause):
        linrec.find_matrix(matrix, [1, 0], [0, 1])
