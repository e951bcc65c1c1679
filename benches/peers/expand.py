"""Writes a generating function from fixtures/families as a b-file: twice its complexity in terms, plus 20.

Usage: python3 benches/peers/expand.py target/peers fixtures/families/grid-12.json > grid-12.txt
"""

import json
import sys
from pathlib import Path

sys.path.insert(0, str(Path(sys.argv[1]).resolve() / "wheel"))
from flint import fmpz, fmpz_poly

function = json.loads(Path(sys.argv[2]).read_text())
numerator, denominator = (fmpz_poly([fmpz(c) for c in function[key]]) for key in ("numerator", "denominator"))
count = 2 * (function["valid_from"] - function["offset"]) + 20
inverse, known = fmpz_poly([1]), 1
while known < count:
    known = min(2 * known, count)
    inverse = inverse.mul_low(2 - denominator.mul_low(inverse, known), known)
terms = inverse.mul_low(numerator, count)
sys.stdout.writelines(f"{function['offset'] + k} {terms[k]}\n" for k in range(count))
