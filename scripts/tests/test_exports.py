"""Runs linrec's output in PARI/GP and SymPy, and compares the terms. LINREC names the binary."""

import os
import runpy
import subprocess
import sys
from fractions import Fraction

import pytest

sys.set_int_max_str_digits(0)
WIDE = 10**5000 + 7
SEQUENCES = {
    "exceptional start": (["--offset", "-2"], ["7", "729", "486", "324", "216", "144", "96"]),
    "offset": (["--offset", "3"], ["1", "14", "154", "1696", "18684", "205832", "2267544"]),
    "ends in zeros": ([], ["0", "-5", "0", "0", "0", "0"]),
    "all zero": ([], ["0", "0"]),
    "wide": ([], [str(Fraction(-WIDE, 3) ** n) for n in range(4)]),
    "modulus": (["--mod", "11"], ["1", "1", "2", "3", "5", "8", "2", "10"]),
}


def run(*command, text=None):
    done = subprocess.run(command, input=text, capture_output=True, text=True, check=True)
    assert not [line for line in done.stderr.splitlines() if "***" in line and "Warning" not in line]
    return done.stdout


def linrec(*arguments, text=None):
    return run(os.environ["LINREC"], *arguments, "--quiet", text=text)


def in_pari(code, indices, series):
    calls = [f"print(a({n}))" for n in indices]
    calls += [f"print(lift(polcoef(gf + O(x^({n + 1})), {n})))" for n in series]
    return run("gp", "--quiet", "--fast", text=code + "\n".join(calls) + "\n").split()


def in_sympy(code, indices, series):
    """The code is parsed under Python's limit on digits, which is lifted only for printing."""
    calls = f"""
import sys
sys.set_int_max_str_digits(0)
from sympy import QQ, ring
from sympy.polys.ring_series import rs_mul, rs_series_inversion
R, y = ring("x", QQ)
top, bottom = (R(Poly(part, x).as_dict()) for part in gf.as_numer_denom())
shift = bottom.tail_degree()
for n in {list(indices)}:
    print(a(n))
for n in {list(series)}:
    size = n + shift + 1
    inverse = rs_series_inversion(bottom.exquo(y**shift), y, size)
    print(rs_mul(top, inverse, y, size).get((n + shift,), 0))
"""
    return run(sys.executable, "-", text=code + calls).split()


SYSTEMS = {"pari": in_pari, "sympy": in_sympy}


@pytest.mark.parametrize("system", SYSTEMS)
@pytest.mark.parametrize("name", SEQUENCES)
def test_terms_and_generating_function(system, name):
    flags, terms = SEQUENCES[name]
    first = int(flags[1]) if "--offset" in flags else 0
    indices = range(first, first + len(terms))
    code = linrec("find", "-", "--format", system, *flags, text="\n".join(terms))
    found = SYSTEMS[system](code, indices, indices)
    if "--mod" in flags:
        found = [str(int(term) % int(flags[1])) for term in found]
    assert found == terms + terms


@pytest.mark.parametrize("system", SYSTEMS)
def test_order_2785(system):
    path = "target/terms/torus-8.txt"
    with open(path) as file:
        terms = dict(map(str.split, file))
    indices, series = [1, 2, 2800], [1, 30]
    found = SYSTEMS[system](linrec("find", path, "--format", system), indices, series)
    assert found == [terms[str(n)] for n in indices + series]


@pytest.mark.parametrize("system", SYSTEMS)
@pytest.mark.parametrize("modulus", [[], ["--mod", "1000003"]])
def test_polynomial_coefficients(system, modulus):
    terms = [Fraction(7), Fraction(1)]
    for n in range(30):
        terms.append(terms[-1] * (n * n + 2) / (n + 3))
    code = linrec("holonomic", "-", "--offset", "-2", "--format", system, *modulus, text=" ".join(map(str, terms[:20])))
    if modulus:
        terms = [term.numerator * pow(term.denominator, -1, 1000003) % 1000003 for term in terms]
    if system == "sympy":
        code += "gf = x\n"
    assert SYSTEMS[system](code, range(-2, 30), []) == list(map(str, terms))


def test_sympy_refuses_an_index_before_the_start(tmp_path):
    path = tmp_path / "catalan.py"
    path.write_text(linrec("holonomic", "-", "--format", "sympy", text="1 1 2 5 14 42 132 429 1430 4862"))
    a = runpy.run_path(str(path))["a"]
    assert a(9) == 4862
    with pytest.raises(IndexError):
        a(-1)
