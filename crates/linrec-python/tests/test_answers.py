"""One model: every kind of answer is stored, loaded, shown, verified and evaluated alike."""

import copy
import dataclasses
import json
import math
import pickle
from fractions import Fraction

import pytest

import linrec

CATALAN = [math.comb(2 * n, n) // (n + 1) for n in range(80)]
POWERS = [3**n - 2**n for n in range(80)]
TABLE = [[2**i * 3**j + 5**i for j in range(7)] for i in range(7)]
PRIMES = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37]
PRIME = 1_000_003

SEARCHES = {
    "constant": lambda **options: linrec.find(POWERS[:12], **options),
    "holonomic": lambda **options: linrec.holonomic(CATALAN[:12], **options),
    "relations": lambda **options: linrec.relations(TABLE, order="lex", **options),
}
DATA = {"constant": POWERS, "holonomic": CATALAN, "relations": TABLE}
FRUITLESS = {
    "constant": lambda **options: linrec.find([1, 2, 4, 8, 16, 33], **options),
    "holonomic": lambda **options: linrec.holonomic(PRIMES, max_order=2, **options),
    "relations": lambda **options: linrec.relations([[1, 2], [3, 5]], **options),
}


@pytest.mark.parametrize("modulus", [None, PRIME])
@pytest.mark.parametrize("kind", SEARCHES)
def test_every_result_survives_storing(kind, modulus, tmp_path):
    found = SEARCHES[kind](modulus=modulus)
    assert found == SEARCHES[kind](modulus=modulus, explain=True)
    found.save(tmp_path / "r.json")
    for twin in [linrec.load(tmp_path / "r.json"), pickle.loads(pickle.dumps(found)), copy.deepcopy(found)]:
        assert isinstance(twin, linrec.Answer)
        assert twin == found
        assert (twin.kind, twin.status, twin.modulus, twin.warnings) == (kind, "confirmed", modulus, ())
        assert twin.format("json") == (tmp_path / "r.json").read_text()
        assert twin.format("text").startswith("status: confirmed")
        assert twin.verify(DATA[kind])


@pytest.mark.parametrize(
    ("kind", "reason"),
    [
        ("constant", {"complexity": 5, "terms_checked": 6, "terms_needed": 11, "fails_at": 5}),
        ("holonomic", {"terms_checked": 12, "max_order": 2, "max_degree": None}),
        ("relations", {"shape": [2, 2], "monomial_order": "grevlex"}),
    ],
)
def test_every_none_has_its_reason(kind, reason, tmp_path):
    none = FRUITLESS[kind](explain=True, modulus=PRIME)
    none.save(tmp_path / "none.json")
    for twin in [linrec.load(tmp_path / "none.json", explain=True), pickle.loads(pickle.dumps(none))]:
        assert isinstance(twin, linrec.NoResult)
        assert not twin
        assert twin == none
        assert (twin.kind, twin.status, twin.modulus, twin.message) == (kind, "none", PRIME, str(none))
        assert reason.items() <= twin.reason.items()
    with pytest.raises(ValueError, match="holds no result"):
        linrec.load(tmp_path / "none.json")


def test_a_file_may_give_a_none(tmp_path):
    (tmp_path / "terms.txt").write_text("1, 2, 4, 8, 16, 33")
    assert linrec.find_file(tmp_path / "terms.txt", explain=True) == FRUITLESS["constant"](explain=True)


@pytest.mark.parametrize("modulus", [None, PRIME])
@pytest.mark.parametrize("kind", ["constant", "holonomic"])
def test_terms_are_verified_and_given(kind, modulus):
    found = SEARCHES[kind](modulus=modulus)
    terms = DATA[kind]
    assert found.verify(terms[70:72], offset=70).tested == 2
    for start in [0, 70]:
        wrong = found.verify([*terms[start:71], terms[71] + 1, 0], offset=start)
        assert (bool(wrong), wrong.fails_at, wrong.tested) == (False, 71, None)
        assert "a(71)" in str(wrong)
    assert found.term(79) == (terms[79] % modulus if modulus else terms[79])
    assert found.sum(3, 79, PRIME) == sum(terms[3:]) % PRIME


def test_a_wrong_cell_is_named():
    table = copy.deepcopy(TABLE)
    table[6][6] += 1
    found = SEARCHES["relations"]()
    wrong = found.verify(table)
    assert (wrong.holds, wrong.fails_at) == (False, (6, 6))
    assert wrong.relation in range(len(found.relations))


def test_a_check_says_what_it_left_untested():
    checked = linrec.recurrence([1, 1], [0, 1]).verify([0, 1])
    assert checked.holds
    assert "before the recurrence starts" in checked.warnings[0]


def test_warnings_are_repeated(tmp_path):
    for found, words in [
        (linrec.find([1, 2, 4]), "few spare terms"),
        (linrec.holonomic([*CATALAN[:11], CATALAN[11] + 1]), "n = 11"),
    ]:
        found.save(tmp_path / "r.json")
        assert words in found.warnings[0]
        assert linrec.load(tmp_path / "r.json").warnings == found.warnings


def test_an_unconfirmed_recurrence_stays_so(tmp_path):
    assert linrec.holonomic(CATALAN[:5]) is None
    linrec.holonomic(CATALAN[:5], allow_unconfirmed=True).save(tmp_path / "r.json")
    loaded = linrec.load(tmp_path / "r.json")
    assert (loaded.status, loaded.polynomials) == ("unconfirmed", [[1, 1], [2, -4]])


def test_a_stated_status_is_kept(tmp_path):
    stored = json.loads(SEARCHES["holonomic"]().format("json"))
    del stored["spare_equations"]
    (tmp_path / "r.json").write_text(json.dumps(stored))
    assert linrec.load(tmp_path / "r.json").status == "confirmed"


def test_recurrences_from_a_paper():
    hanoi = linrec.recurrence([2], [1], constant=1, offset=1)
    assert (hanoi.status, hanoi.term(10), hanoi.verify([1, 3, 7, 16]).fails_at) == (None, 1023, 4)
    assert linrec.recurrence([3], [1], modulus=7).verify([1, 3, 2, 6, 4])
    factorial = linrec.Holonomic([[1], [0, -1]], [120], offset=5, valid_from=6)
    assert (factorial.status, factorial.term(2), factorial.sum(0, 6)) == (None, 2, 874)
    assert factorial.verify([120, 720, 5041]).fails_at == 7
    huge = Fraction(10**5000 + 1, 3)
    assert dataclasses.replace(factorial, initial_terms=[huge]).term(6) == 6 * huge
    assert linrec.Relations([(0,)], [{(1,): 1, (0,): -2}], 0).verify([3, 6, 13]).fails_at == (2,)


def test_bad_recurrences_are_refused():
    with pytest.raises(ValueError, match="needs 2 initial terms"):
        linrec.recurrence([1, 1], [1])
    with pytest.raises(TypeError, match=r"polynomials\[1\]\[0\]"):
        linrec.Holonomic([[1], [0.5]], [1], 0, 1).term(3)
    with pytest.raises(ValueError, match="only text and json"):
        SEARCHES["relations"]().format("pari")


def test_settings_are_no_fields_but_survive_a_replacement():
    found = SEARCHES["relations"](modulus=PRIME)
    assert list(dataclasses.asdict(found)) == ["staircase", "relations", "spare_cells"]
    replaced = dataclasses.replace(found, spare_cells=1)
    assert (replaced.modulus, replaced.monomial_order) == (PRIME, "lex")
    recurrence = SEARCHES["holonomic"]()
    assert len(dataclasses.astuple(recurrence)) == 6
    assert linrec.Holonomic(**vars(recurrence)) == recurrence


def test_a_released_pickle_of_a_dataclass_loads():
    """The first release pickled the class and a dict of the fields."""
    fields = {"polynomials": [[1, 1], [2, -4]], "initial_terms": [1], "offset": 0, "valid_from": 1}
    state = pickle.dumps({**fields, "spare_equations": 6, "exempt_indices": []}, protocol=0)
    loaded = pickle.loads(b"clinrec._guess\nHolonomic\n)\x81" + state.removesuffix(b".") + b"b.")
    assert (loaded.status, loaded.term(20)) == ("confirmed", CATALAN[20])
