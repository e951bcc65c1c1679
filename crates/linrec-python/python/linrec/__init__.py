"""Finds the exact minimal linear recurrence of a sequence of huge integers or fractions.

>>> import linrec
>>> linrec.find([1, 1, 2, 3, 5, 8]).coefficients
(1, 1)
"""

from ._answer import Answer, NoResult, Verification
from ._errors import NoRecurrenceError
from ._guess import Holonomic, Relations
from ._load import load
from ._native import VERSION as __version__
from ._result import Result, recurrence
from ._search import (
    find,
    find_automaton,
    find_family,
    find_file,
    find_matrix,
    find_residues,
    find_strip,
    holonomic,
    relations,
)
from ._worker import Progress

__all__ = [
    "Answer",
    "Holonomic",
    "NoRecurrenceError",
    "NoResult",
    "Progress",
    "Relations",
    "Result",
    "Verification",
    "__version__",
    "find",
    "find_automaton",
    "find_family",
    "find_file",
    "find_matrix",
    "find_residues",
    "find_strip",
    "holonomic",
    "load",
    "recurrence",
    "relations",
]
