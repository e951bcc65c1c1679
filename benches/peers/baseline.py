"""The plain way to a family's generating function: one core, no proof. The baseline for `find --family`.

Usage: python3 benches/peers/baseline.py target/peers FAMILY:M
Prints JSON shaped like the files in fixtures/families.
"""

import json
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

build = Path(sys.argv[1]).resolve()
sys.path.insert(0, str(build / "wheel"))
sys.set_int_max_str_digits(0)
from flint import fmpz, fmpz_mod_poly_ctx, nmod_poly  # noqa: E402

LANES, SPARE, STABLE_PRIMES = 32, 20, 3
TORUS_TERMS = 5700  # the torus has far more states than its order; this serves m <= 8


def primes() -> Iterator[int]:
    return (p for p in range(2**31 - 1, 0, -2) if fmpz(p).is_prime())


def run(program: str, arguments: list[object], text: str = "") -> str:
    command = [str(build / program), *map(str, arguments)]
    return subprocess.run(command, input=text, capture_output=True, text=True, check=True).stdout


def image(terms: list[int], p: int) -> list[int]:
    """The denominator's L + 1 coefficients, then the numerator's L."""
    denominator = [int(c) for c in fmpz_mod_poly_ctx(p).minpoly(terms).coeffs()][::-1]
    length = len(denominator) - 1
    assert 2 * length + 8 <= len(terms), "too few terms"
    numerator = [int(c) for c in (nmod_poly(terms[:length], p) * nmod_poly(denominator, p)).coeffs()]
    return denominator + (numerator + [0] * length)[:length]


def trimmed(values: list[int]) -> list[str]:
    while values[-1] == 0:
        values.pop()
    return [str(v) for v in values]


family, m = sys.argv[2].split(":")
step = 2 if family == "grid" and int(m) % 2 else 1  # an odd width has no cycle at odd n
matrix = run("transfer", [family, m])
count = 2 * int(matrix.split("\n", 1)[0]) // step + SPARE
if family == "torus":
    count = min(count, TORUS_TERMS)
source, modulus, stable = primes(), 1, 0
values: list[int] = []
while stable < STABLE_PRIMES:
    batch = [next(source) for _ in range(LANES)]
    for p, line in zip(batch, run("walk", [count * step, *batch], matrix).splitlines()):
        residues = image([int(t) for t in line.split()][step - 1 :: step], p)
        values = values or [0] * len(residues)
        assert len(residues) == len(values), "unlucky prime"
        inverse = pow(modulus, -1, p)
        digits = [((r - v) * inverse + p // 2) % p - p // 2 for r, v in zip(residues, values)]
        stable = 0 if any(digits) else stable + 1
        values = [v + d * modulus for v, d in zip(values, digits)]
        modulus *= p
    count = len(values) + SPARE
length = len(values) // 2
denominator = trimmed(values[: length + 1])
result = {"order": len(denominator) - 1, "offset": 1, "valid_from": 1 + length}
json.dump(result | {"numerator": trimmed(values[length + 1 :]), "denominator": denominator}, sys.stdout)
