import pytest

import linrec


def test_catalan_numbers_are_holonomic_and_primes_are_not():
    found = linrec.holonomic([1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862])
    assert found == linrec.Holonomic([[1, 1], [2, -4]], [1], 0, 1, 6)
    assert linrec.holonomic([2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37]) is None


def test_a_mistyped_term_is_named():
    catalan = [1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862, 16796]
    assert linrec.holonomic([*catalan, 58786]).exempt_indices == []
    assert linrec.holonomic([*catalan, 58787]).exempt_indices == [11]


@pytest.mark.parametrize("method", ["fglm", "bms"])
def test_a_checkerboard(method):
    found = linrec.relations([[(i + j) % 2 for j in range(6)] for i in range(6)], method=method)
    assert found.staircase == [(0, 0), (0, 1)]
    assert found.relations == [{(1, 0): 1, (0, 1): -1}, {(0, 2): 1, (0, 0): -1}]


def test_a_ragged_table_is_refused_with_its_place():
    with pytest.raises(ValueError, match=r"table\[1\]"):
        linrec.relations([[1, 2], [3]])
