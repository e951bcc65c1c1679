"""Sage brings gmpy2, whose integers SymPy would adopt and Mathics3's PowerMod cannot take."""

import os

os.environ["SYMPY_GROUND_TYPES"] = "python"
