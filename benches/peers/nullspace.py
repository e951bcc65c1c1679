"""Planted inputs for `linrec holonomic` and `relations`, and their rival: one null space in FLINT.

Usage: python3 benches/peers/nullspace.py target/peers JOB [FILE]
With FILE it writes the job's input there, and prints the planted answer in the keys of linrec's JSON.
Without, it solves the linear system of the right shape, and prints the nullity, and the time on standard error.
"""

import json
import random
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

sys.path.insert(0, str(Path(sys.argv[1]).resolve() / "wheel"))
from flint import fmpz_mat, nmod_mat

PRIME = 998244353
sys.set_int_max_str_digits(0)
random.seed(1)


@dataclass
class Job:
    rows: list[list[int]]
    system: list[list[int]]
    answer: Callable[[], dict[str, object]]
    """Computed on demand, so that it adds nothing to the rival's peak memory."""


def sequence(order: int, degree: int, count: int, modulus: int | None) -> Job:
    """The terms of a recurrence with p_0 = 1, one a row."""
    polynomials = [[random.randint(10, 99) for _ in range(degree + 1)] for _ in range(order)]
    terms = [random.randint(10, 99) for _ in range(order)]
    for n in range(order, count):
        term = sum(sum(c * n**d for d, c in enumerate(p)) * terms[-1 - i] for i, p in enumerate(polynomials))
        terms.append(term % modulus if modulus else term)
    powers = {n: [pow(n, d, modulus) for d in range(degree + 1)] for n in range(order, count)}
    system = [[terms[n - i] * power for i in range(order + 1) for power in powers[n]] for n in powers]
    negated = [[str(-c % modulus if modulus else -c) for c in p] for p in polynomials]
    answer = {"polynomials": [["1"], *negated], "initial_terms": list(map(str, terms[:order])), "valid_from": order}
    return Job([[term] for term in terms], system, lambda: answer)


def vanishing_ideal(bases: list[list[int]], columns: list[tuple[int, int]]) -> list[list[dict[str, object]]]:
    """The reduced basis for points in general position: each leading monomial, less its interpolant."""
    points = len(bases[0])
    values = [[pow(x, i, PRIME) * pow(y, j, PRIME) for i, j in columns] for x, y in zip(*bases)]
    reduced, _ = nmod_mat(values, PRIME).rref()
    relations: list[list[dict[str, object]]] = []
    for lead in range(points, len(columns)):
        tail = [(columns[row], int(-reduced[row, lead])) for row in reversed(range(points))]
        terms = [(columns[lead], 1), *tail]
        relations.append([{"exponent": exponent, "coefficient": str(c)} for exponent, c in terms if c])
    return relations


def table(points: int) -> Job:
    """A sum of exponentials. Its system is the multi-Hankel matrix on the staircase and the leading monomials."""
    monomials = [(i, degree - i) for degree in range(100) for i in range(degree + 1)]
    top = sum(monomials[points])
    side = 2 * top + 4
    bases = [[random.randrange(PRIME) for _ in range(points)] for _ in range(2)]
    x, y = (nmod_mat([[pow(base, k, PRIME) for base in axis] for k in range(side)], PRIME) for axis in bases)
    cells = [[int(cell) for cell in row] for row in (x * y.transpose()).tolist()]
    columns = monomials[: points + top + 1]
    system = [[cells[a + i][b + j] for i, j in columns] for a, b in monomials[:points]]
    return Job(cells, system, lambda: {"staircase": monomials[:points], "relations": vanishing_ideal(bases, columns)})


kind, size = sys.argv[2].split("-")[:2]
modulus = None if kind == "exact" else PRIME
if kind == "table":
    job = table(int(size))
else:
    job = sequence(int(size), 2 * int(size), 260 if kind == "exact" else 2000, modulus)
if len(sys.argv) > 3:
    Path(sys.argv[3]).write_text("".join(" ".join(map(str, row)) + "\n" for row in job.rows))
    print(json.dumps(job.answer()))
else:
    matrix = nmod_mat(job.system, modulus) if modulus else fmpz_mat(job.system)
    start = time.perf_counter()
    _, nullity = matrix.nullspace()
    print(f"compute {time.perf_counter() - start:.6f} s", file=sys.stderr)
    print(nullity)
