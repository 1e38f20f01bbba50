"""Roots compare and hash as the numbers that they are."""

import itertools
import math
import operator
import pickle
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import sympy

import bezout
from bezout import complex_roots, real_roots

RELATIONS = [operator.eq, operator.ne, operator.lt, operator.le, operator.gt, operator.ge]


def stored(name):
    return pickle.loads((Path(__file__).parent / "stored" / name).read_bytes())


def forms(f, index):
    """One real root, found in several ways."""
    return [
        real_roots(f, digits=1)[index],
        real_roots(f"({f})^2 (x^2 + 1)".replace("x", "t"), digits=60)[index],
        [root for root in complex_roots(f, digits=3) if not root.im][index],
    ]


def test_real_numbers_have_their_exact_order_and_hash():
    ascending = [
        [-math.inf, Decimal("-Infinity")],
        forms("x^2 - 2", 0),
        [*forms("x^3", 0), 0, 0.0, False],
        [1 / 3],
        [*forms("3x - 1", 0), Fraction(1, 3)],
        [*forms("2x - 1", 0), 0.5, Decimal("0.5"), Fraction(1, 2)],
        forms("10^200 x^2 - 10^200 + 1", 1),
        [*forms("x^2 - 1", 1), 1],
        forms("x^2 - 2", 1),
        forms("10^40 x^2 - 2*10^40 - 1", 1),
        [2**0.5],
        [*forms("x - 10^400", 0), 10**400],
        forms("x^2 - 10^800 - 1", 1),
        [math.inf],
    ]
    ranked = [(rank, number) for rank, group in enumerate(ascending) for number in group]
    for (i, a), (j, b) in itertools.product(ranked, repeat=2):
        if isinstance(a, tuple) or isinstance(b, tuple):
            assert [relation(a, b) for relation in RELATIONS] == [relation(i, j) for relation in RELATIONS]
    assert [len(set(map(hash, group))) for group in ascending] == [1] * len(ascending)
    assert len({number for _, number in ranked}) == len(ascending)


def test_other_operands():
    (half,) = real_roots("2x - 1")
    assert half == np.float32(0.5) and half == sympy.S.Half and half < np.int64(1) and half == 0.5 + 0j
    assert [relation(half, math.nan) for relation in RELATIONS] == [False, True, False, False, False, False]
    assert half != "1/2" and half != 0.5 + 1j
    for other in "1", None, 1j:
        with pytest.raises(TypeError):
            operator.lt(half, other)


def test_complex_roots_are_equal_just_if_the_numbers_are():
    groups = [
        [complex_roots("x^2 + 1", digits=1)[1], complex_roots("(t^2 + 1)^2 (t - 5)", digits=40)[1], 1j],
        [complex_roots("x^2 + 1")[0], -1j],
        [complex_roots("10^60 x^2 + 10^60 + 1")[1]],
        [complex_roots("4x^2 - 4x + 5", digits=1)[1], 0.5 + 1j],
        [complex_roots("9x^2 + 1", digits=1)[1], complex_roots("81x^4 - 1")[2]],
        [complex_roots("x^2 + x + 1", digits=1)[1], complex_roots("x^3 - 1", digits=50)[1]],
        [complex_roots("10^50 (x^2 + x + 1) + 1", digits=1)[1]],
    ]
    for (i, first), (j, second) in itertools.product(enumerate(groups), repeat=2):
        assert {a == b for a in first for b in second} == {i == j}
    assert len({number for group in groups for number in group}) == len(groups)
    roots = complex_roots("x^5 - 2")
    assert sorted(roots[::-1]) == roots
    with pytest.raises(TypeError, match="no order"):
        operator.lt(roots[0], 1)


def test_a_root_is_still_a_tuple_of_its_fields():
    root = real_roots("(x^2 - 2)^3", digits=3)[1]
    value, low, high, multiplicity = root
    assert (value, multiplicity, root[1:3], len(root)) == (Decimal("1.41"), 3, (low, high), 4)
    assert root == (value, low, high, 3) == tuple(root) and root._asdict()["low"] == low
    assert root._fields == ("value", "low", "high", "multiplicity") and root._replace(value=1).value == 1


@pytest.mark.parametrize("name", ["roots.pickle", "roots-without-polynomials.pickle"])
def test_stored_roots_open_whole(name):
    fresh = [real_roots("(x^2 - 2)(x - 1)^2"), complex_roots("x^3 - 2")]
    for old, new in zip(stored(name), fresh, strict=True):
        assert (old, repr(old), set(old), sorted(old[::-1])) == (new, repr(new), set(new), new)


def test_a_root_without_its_polynomial_answers_only_what_its_interval_shows():
    finer = real_roots("x^2 - 2", digits=50)[1]
    assert stored("roots.pickle")[0][2] == finer == pickle.loads(pickle.dumps(finer))
    bare = stored("roots-without-polynomials.pickle")[0][2]
    assert 1.41 < bare < 1.42
    with pytest.raises(bezout.UndecidedError, match="polynomial"):
        operator.eq(bare, finer)


def test_a_long_root_comes_back_from_its_repr():
    for root in real_roots("x^2 - 2", digits=5000)[1], complex_roots("x^2 + 2", digits=5000)[1]:
        twin = eval(repr(root), {**vars(bezout), "Decimal": Decimal, "Fraction": Fraction})
        assert (tuple(twin), twin, hash(twin)) == (tuple(root), root, hash(root))
