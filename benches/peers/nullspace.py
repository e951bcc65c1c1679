"""Planted inputs for `linrec holonomic` and `relations`, and their rival: one null space in FLINT.

Usage: python3 benches/peers/nullspace.py target/peers JOB [FILE]
With FILE it writes the job's input there. Without, it solves the linear system of the right shape,
and prints the nullity, and the time on standard error.
"""

import random
import sys
import time
from pathlib import Path

sys.path.insert(0, str(Path(sys.argv[1]).resolve() / "wheel"))
from flint import fmpz_mat, nmod_mat

PRIME = 998244353
sys.set_int_max_str_digits(0)
random.seed(1)


def sequence(order: int, degree: int, count: int, modulus: int | None) -> tuple[list[list[int]], list[list[int]]]:
    """The terms of a recurrence with p_0 = 1, one a row, and their linear system."""
    polynomials = [[random.randint(10, 99) for _ in range(degree + 1)] for _ in range(order)]
    terms = [random.randint(10, 99) for _ in range(order)]
    for n in range(order, count):
        term = sum(sum(c * n**d for d, c in enumerate(p)) * terms[-1 - i] for i, p in enumerate(polynomials))
        terms.append(term % modulus if modulus else term)
    powers = {n: [pow(n, d, modulus) for d in range(degree + 1)] for n in range(order, count)}
    system = [[terms[n - i] * power for i in range(order + 1) for power in powers[n]] for n in powers]
    return [[term] for term in terms], system


def table(points: int) -> tuple[list[list[int]], list[list[int]]]:
    """A sum of exponentials, and its multi-Hankel matrix on the staircase and the leading monomials."""
    monomials = [(i, degree - i) for degree in range(100) for i in range(degree + 1)]
    top = sum(monomials[points])
    side = 2 * top + 4
    bases = [[random.randrange(PRIME) for _ in range(points)] for _ in range(2)]
    x, y = (nmod_mat([[pow(base, k, PRIME) for base in axis] for k in range(side)], PRIME) for axis in bases)
    cells = [[int(cell) for cell in row] for row in (x * y.transpose()).tolist()]
    columns = monomials[: points + top + 1]
    return cells, [[cells[a + i][b + j] for i, j in columns] for a, b in monomials[:points]]


kind, size = sys.argv[2].split("-")[:2]
modulus = None if kind == "exact" else PRIME
if kind == "table":
    rows, system = table(int(size))
else:
    rows, system = sequence(int(size), 2 * int(size), 260 if kind == "exact" else 2000, modulus)
if len(sys.argv) > 3:
    Path(sys.argv[3]).write_text("".join(" ".join(map(str, row)) + "\n" for row in rows))
else:
    matrix = nmod_mat(system, modulus) if modulus else fmpz_mat(system)
    start = time.perf_counter()
    _, nullity = matrix.nullspace()
    print(f"compute {time.perf_counter() - start:.6f} s", file=sys.stderr)
    print(nullity)
