"""The rival for strips: one count of Hamiltonian cycles by Graphillion, which gives no recurrence.

Usage: count.py king|triangular WIDTH LENGTH. Needs `pip install graphillion`.
"""

import sys

from graphillion import GraphSet

MOVES = {"king": [(1, 0), (-1, 1), (0, 1), (1, 1)], "triangular": [(1, 0), (0, 1), (1, 1)]}


def count(graph: str, width: int, length: int) -> int:
    # Column by column, which keeps the frontier narrow.
    edges = [
        (column * width + row + 1, (column + right) * width + row + down + 1)
        for column in range(length)
        for row in range(width)
        for down, right in MOVES[graph]
        if 0 <= row + down < width and column + right < length
    ]
    GraphSet.set_universe(edges, traversal="as-is")
    return int(GraphSet.cycles(is_hamilton=True).len())


if __name__ == "__main__":
    print(count(sys.argv[1], int(sys.argv[2]), int(sys.argv[3])))
