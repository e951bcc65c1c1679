"""Computing with a result, showing it and storing it."""

import json
import pickle
from fractions import Fraction
from pathlib import Path

import pytest
import sympy

import linrec

FIBONACCI = linrec.find([0, 1, 1, 2, 3, 5, 8])


def test_terms_and_sums() -> None:
    assert FIBONACCI.term(90) == 2880067194370816120
    assert FIBONACCI.term(10**100, 1000) == 875
    assert (FIBONACCI.sum(1, 10), FIBONACCI.sum(1, 10, modulus=100)) == (143, 43)
    assert (FIBONACCI.term(-5), FIBONACCI.term(-6, 100), FIBONACCI.sum(-3, 2)) == (5, 92, 4)
    with pytest.raises(ValueError, match="exceptional"):
        linrec.recurrence([2], [7, 1]).term(-1)
    with pytest.raises(MemoryError):
        FIBONACCI.term(10**30)


def test_the_digit_limit_never_shows() -> None:
    ratio = Fraction(-(10**5000) - 1, 7)
    result = linrec.find(ratio**n for n in range(4))
    assert (result.coefficients, result.term(5)) == ((ratio,), ratio**5)
    assert repr(result) == "<linrec.Result status='confirmed' order=1 offset=0 valid_from=1>"
    assert pickle.loads(pickle.dumps(result)) == result
    assert result.to_sympy().subs("x", 1) == 1 / (1 - sympy.Rational(ratio.numerator, 7))


@pytest.mark.parametrize(
    "result",
    [
        linrec.find([7, Fraction(1, 2), 1, 1, 2, 3, 5, 8, 13, 21], offset=2),
        linrec.find_family("grid:4"),
        linrec.find([0, 0, 0]),
    ],
)
def test_sympy_expands_to_the_terms(result: linrec.Result) -> None:
    x = sympy.Symbol("x")
    expected = sum(result.term(n) * x**n for n in range(result.offset, 10))
    assert sympy.series(result.to_sympy(), x, 0, 10).removeO() == expected


def test_save_and_load(tmp_path: Path) -> None:
    path = tmp_path / "result.json"
    FIBONACCI.save(path)
    assert json.loads(path.read_text())["spare_terms"] == FIBONACCI.spare_terms
    assert linrec.load(path) == FIBONACCI
    path.write_text("{}")
    with pytest.raises(ValueError, match="result.json"):
        linrec.load(path)


def test_formats() -> None:
    assert FIBONACCI.format("coefficients") == "1\n1\n"
    assert "coefficients=[1, 1]" in repr(FIBONACCI)
    with pytest.raises(ValueError, match="the formats are text"):
        FIBONACCI.format("prose")


def test_latex() -> None:
    assert "order 66" in linrec.find_family("grid:8")._repr_latex_()
    assert FIBONACCI.format("latex").strip() in FIBONACCI._repr_latex_()
