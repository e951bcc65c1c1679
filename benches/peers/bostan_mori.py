"""An exact far term, by Bostan and Mori's method on FLINT's fmpz_poly: the rival of `linrec term`.

Usage: python3 benches/peers/bostan_mori.py target/peers RESULT.json INDEX
RESULT.json must have a numerator. Prints the term, and the time on standard error.
"""

import json
import sys
import time
from pathlib import Path

sys.path.insert(0, str(Path(sys.argv[1]).resolve() / "wheel"))
from flint import ctx, fmpz, fmpz_poly


def halves(polynomial: fmpz_poly) -> tuple[fmpz_poly, fmpz_poly]:
    coefficients = polynomial.coeffs()
    return fmpz_poly(coefficients[::2]), fmpz_poly(coefficients[1::2])


def product(left: fmpz_poly, right: fmpz_poly, count: int) -> fmpz_poly:
    """The first `count` coefficients of left * right."""
    return left * right if left.length() + right.length() <= count + 1 else left.mul_low(right, count)


def coefficient(top: fmpz_poly, bottom: fmpz_poly, position: int) -> fmpz:
    """Of x^position in top / bottom. A step forms only the half that it keeps: two products and two squares."""
    while position:
        (top_even, top_odd), (even, odd) = halves(top), halves(bottom)
        position, is_odd = divmod(position, 2)
        count = position + 1
        if is_odd:
            top = product(top_odd, even, count) - product(top_even, odd, count)
        else:
            top = product(top_even, even, count) - product(top_odd, odd, count - 1).left_shift(1)
        bottom = product(even, even, count) - product(odd, odd, count - 1).left_shift(1)
    return top[0]


ctx.threads = 1  # with more, FLINT picks a multiplication that takes nearly twice as long here
result = json.loads(Path(sys.argv[2]).read_text())
numerator = fmpz_poly([fmpz(c) for c in result["numerator"]])
denominator = fmpz_poly([1] + [-fmpz(c) for c in result["coefficients"]])
start = time.perf_counter()
term = coefficient(numerator, denominator, int(sys.argv[3]) - result["offset"])
elapsed = time.perf_counter() - start
print(term)
print(f"compute {elapsed:.6f} s", file=sys.stderr)
