"""From residues to the exact recurrence."""

import pickle

import pytest

import linrec

PRIMES = [2**31 - 1, 10**9 + 7, 10**9 + 9, 998244353, 2**61 - 1]
EXACT = linrec.recurrence([10**12, -7], [1, 5])


def residues(primes):
    return {prime: [EXACT.term(n, modulus=prime) for n in range(12)] for prime in primes}


def test_a_wrong_residue_is_set_aside():
    given = residues(PRIMES)
    given[10**9 + 7][6] += 1
    result = linrec.find_residues(given, offset=1)
    assert (result.status, result.coefficients) == ("stable", EXACT.coefficients)
    assert result.term(31) == EXACT.term(30)
    assert result.set_aside == {10**9 + 7: 7}
    assert set(result.primes_used) == set(PRIMES) - {10**9 + 7}
    assert pickle.loads(pickle.dumps(result)).warnings == result.warnings != ()


def test_files_and_tables(tmp_path):
    given = residues(PRIMES)
    for prime, terms in given.items():
        (tmp_path / str(prime)).write_text("\n".join(map(str, terms)))
    rows = [["n", *given], *zip(range(12), *given.values(), strict=True)]
    (tmp_path / "table").write_text("\n".join(",".join(map(str, row)) for row in rows))
    expected = linrec.find_residues(given)
    assert linrec.find_residues({prime: tmp_path / str(prime) for prime in PRIMES}) == expected
    assert linrec.find_residues(tmp_path / "table") == expected


def test_a_shortfall_says_what_to_run():
    none = linrec.find_residues(residues(PRIMES[:2]), explain=True)
    assert (none.reason["order"], none.reason["terms_needed"]) == (2, 5)
    with pytest.raises(linrec.NoRecurrenceError, match="too few primes"):
        linrec.find_residues(residues(PRIMES[:2]))
    with pytest.raises(ValueError, match="15 is not a prime"):
        linrec.find_residues({15: [1, 2, 3]})
