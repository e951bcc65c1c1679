"""Compares the relations of planted tables with SymPy's Gröbner bases. LINREC names the binary."""

import itertools
import json
import math
import operator
import os
import random
import subprocess
from fractions import Fraction

import pytest
import sympy


def linrec(*arguments, text):
    command = [os.environ["LINREC"], *arguments, "-", "--format", "json"]
    done = subprocess.run(command, input=text, capture_output=True, text=True, check=False)
    assert done.returncode in (0, 1), done.stderr
    return json.loads(done.stdout)


def planted(seed, variables):
    """Cells that sum exponentials, the first times a linear form, and generators of their ideal."""
    rng = random.Random(seed)
    coordinates = [Fraction(value) for value in ("-1", "2", "3", "1/2")]
    points = rng.sample(list(itertools.product(coordinates, repeat=len(variables))), 2 + seed % 3)
    weights = [Fraction(rng.randint(1, 9), rng.randint(1, 9)) for _ in points]
    slope = rng.randint(-2, 2)
    cells = {}
    for cell in itertools.product(range(2 * len(points) + 3), repeat=len(variables)):
        terms = [w * math.prod(map(pow, point, cell)) for w, point in zip(weights, points)]
        cells[cell] = sum(terms) + terms[0] * (cell[0] + slope * cell[1])
    ideals = [[x / sympy.Rational(c) - 1 for x, c in zip(variables, point)] for point in points]
    u, v, *others = ideals[0]
    ideal = [u**2, v - slope * u, *others]
    for factor in ideals[1:]:
        products = [sympy.expand(f * g) for f in ideal for g in factor]
        ideal = sympy.groebner(products, *variables, order="grevlex", domain="QQ").exprs
    return cells, ideal


def values_at_shifts(relation, cells):
    """The relation's value at every shift that keeps it within the table."""
    coefficients = [Fraction(term["coefficient"]) for term in relation]
    for shift in cells:
        indices = [tuple(map(operator.add, shift, term["exponent"])) for term in relation]
        if all(index in cells for index in indices):
            yield sum(c * cells[index] for c, index in zip(coefficients, indices))


@pytest.mark.parametrize("names", ["x y", "x y z"])
@pytest.mark.parametrize("seed", range(6))
def test_planted_tables(names, seed):
    variables = sympy.symbols(names)
    cells, ideal = planted(seed, variables)
    text = "\n".join(" ".join(map(str, [*cell, value])) for cell, value in cells.items())
    for order in ["grevlex", "grlex", "lex"]:
        basis = sympy.groebner(ideal, *variables, order=order, domain="QQ")
        expected = [
            [{"exponent": list(m), "coefficient": str(c)} for m, c in relation.terms(order)]
            for relation in reversed(basis.polys)
        ]
        for method in ["bms", "fglm"]:
            flags = ["--order", order, "--method", method, "--dimension", str(len(variables))]
            relations = linrec("relations", *flags, text=text)["relations"]
            assert relations == expected
        for relation in relations:
            assert set(values_at_shifts(relation, cells)) == {0}


@pytest.mark.parametrize("seed", range(40))
def test_one_dimension_is_find(seed):
    rng = random.Random(seed)
    text = ",".join(str(rng.choice([0, 0, 1])) for _ in range(rng.randint(1, 11)))
    found = linrec("find", text=text)
    for method in ["bms", "fglm"]:
        result = linrec("relations", "--method", method, text=text)
        assert result["status"] == found["status"]
        if found["status"] == "confirmed":
            length = len(found["initial_terms"])
            assert result["relations"] == [
                [
                    {"exponent": [length - lag], "coefficient": str(-Fraction(c))}
                    for lag, c in enumerate(["-1", *found["coefficients"]])
                    if c != "0"
                ]
            ]
