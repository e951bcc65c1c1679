"""Stored answers."""

from typing import Literal, overload

from . import _native
from ._answer import NoResult, Path
from ._guess import Holonomic, Relations, to_loaded_holonomic, to_relations
from ._result import Result


@overload
def load(path: Path, *, explain: Literal[False] = False) -> Result | Holonomic | Relations: ...
@overload
def load(path: Path, *, explain: bool) -> Result | Holonomic | Relations | NoResult: ...
def load(path: Path, *, explain: bool = False) -> Result | Holonomic | Relations | NoResult:
    """Reads what `save` or the command's `--format json` wrote.

    A stored "none" is a `ValueError`, or with `explain` a `NoResult`.
    """
    answer = _native.load(path)
    if answer.status == "none":
        if explain:
            return NoResult(answer)
        raise ValueError(f"{path} holds no result (explain=True loads the reason): {answer.message()}")
    match answer.kind:
        case "constant":
            return Result(answer)
        case "holonomic":
            return to_loaded_holonomic(answer)
        case "relations":
            return to_relations(answer)
