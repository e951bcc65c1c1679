"""Runs linrec's code in PARI/GP, SymPy, Sage (passagemath) and Mathics3, and compares the terms.

LINREC names the binary.
"""

import functools
import json
import math
import os
import subprocess
import sys
import tempfile
from fractions import Fraction
from pathlib import Path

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


class Stopped(Exception):
    """The code ended with an error."""


def run(*command, text=None):
    done = subprocess.run(command, input=text, capture_output=True, text=True, check=False)
    gp_errors = [line for line in done.stderr.splitlines() if "***" in line and "Warning" not in line]
    if done.returncode or gp_errors:
        raise Stopped(done.stderr)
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


def in_sage(code, indices, series):
    """The code goes through the preparser, as it does at Sage's prompt."""
    calls = [f"print(a({n}))" for n in indices]
    for n in series:
        calls.append(f"print(LaurentSeriesRing(QQ, 'x', default_prec={max(series) + 9})(gf)[{n}])")
    source = code + "\n".join(calls)
    prompt = "from sage.all__sagemath_categories import *; from sage.repl.preparse import preparse_file"
    return run(
        sys.executable, "-c", f"{prompt}; import sys; exec(preparse_file(sys.stdin.read()))", text=source
    ).split()


@functools.cache
def mathics():
    """One session serves all tests, since it takes seconds to start."""
    from mathics.core.load_builtin import import_and_load_builtins
    from mathics.session import MathicsSession

    import_and_load_builtins()
    session = MathicsSession(character_encoding="ASCII")
    session.evaluate("$MaxLengthIntStringConversion = 0")
    return session


def ask_mathics(expression):
    """The value as text. An abort is an error, and no other message is allowed."""
    value = mathics().evaluate(f'CheckAbort[ToString[{expression}, InputForm], "aborted"]').value
    messages = [message.text for message in mathics().evaluation.out]
    if value == "aborted":
        raise Stopped(*messages)
    assert not messages
    return value.replace(" ", "")


def in_mathematica(code, indices, series):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "code.m")
        path.write_text(code)
        ask_mathics(f'Get["{path.as_posix()}"]')
    terms = [ask_mathics(f"a[{n}]") for n in indices]
    if not series:
        return terms
    # Mathics3 cannot expand at a pole, so the two polynomials are divided here.
    top, bottom = (
        [Fraction(c) for c in ask_mathics(f"CoefficientList[{part}[Together[gf]], x]")[1:-1].split(",") if c]
        for part in ["Numerator", "Denominator"]
    )
    return terms + [str(laurent_coefficient(top, bottom, n)) for n in series]


def laurent_coefficient(top, bottom, n):
    while bottom[0] == 0:
        bottom = bottom[1:]
        n += 1
    quotient = []
    for k in range(n + 1):
        known = sum(b * q for b, q in zip(bottom[1:], reversed(quotient)))
        quotient.append(((top[k] if k < len(top) else 0) - known) / bottom[0])
    return quotient[n] if n >= 0 else 0


SYSTEMS = {"pari": in_pari, "sympy": in_sympy, "sage": in_sage, "mathematica": in_mathematica}


def holonomic_terms(system, code, indices):
    # There is no generating function, but the calls for SymPy take one apart.
    return SYSTEMS[system](code + ("gf = x\n" if system == "sympy" else ""), indices, [])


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
def test_large_order(system):
    """Order 2785, or 66 where that takes minutes: in Mathics3, and in a Sage without FLINT."""
    is_fast = system in ("pari", "sympy")
    path = "target/terms/torus-8.txt" if is_fast else "fixtures/grid-8.txt"
    with open(path) as file:
        terms = dict(line.split() for line in file if line[0].isdigit())
    indices = [1, 2, 2800 if is_fast else 80]
    series = [1, 30]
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
    indices = [-2, -1, 0, 1, 29]
    assert holonomic_terms(system, code, indices) == [str(terms[n + 2]) for n in indices]


def catalan(n):
    return math.comb(2 * n, n) // (n + 1)


def catalan_code(system, *flags):
    return linrec("holonomic", "-", "--format", system, *flags, text=" ".join(str(catalan(n)) for n in range(20)))


@pytest.mark.parametrize("system", SYSTEMS)
def test_a_factor_without_an_inverse_is_an_error(system):
    code = catalan_code(system, "--mod", "131")
    assert holonomic_terms(system, code, [65]) == [str(catalan(65) % 131)]
    with pytest.raises(Stopped, match="130. is not determined"):
        holonomic_terms(system, code, [131])


@pytest.mark.parametrize("system", SYSTEMS)
@pytest.mark.parametrize("second", [["1"], ["-3", "1"]], ids=["1/0", "0/0"])
def test_a_factor_of_zero_is_an_error(system, second, tmp_path):
    stored = {"format": "linrec-holonomic/1", "offset": 0, "valid_from": 1, "initial_terms": ["2"]}
    path = tmp_path / "stored.json"
    path.write_text(json.dumps({**stored, "polynomials": [["-3", "1"], second]}))
    code = linrec("show", str(path), "--format", system)
    assert holonomic_terms(system, code, [2]) == ["1" if second == ["1"] else "2"]
    with pytest.raises(Stopped, match="3. is not determined"):
        holonomic_terms(system, code, [3])


@pytest.mark.parametrize("system", SYSTEMS)
def test_an_index_before_the_start_is_an_error(system):
    with pytest.raises(Stopped, match="starts at n = 0"):
        holonomic_terms(system, catalan_code(system), [-1])
