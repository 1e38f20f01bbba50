"""Poly, Series and RationalFunction as Python values."""

import copy
import itertools
import pickle
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import bezout
from bezout import Poly, RationalFunction, Series

HUGE = 7**9000
# The stored sample holds these, and never changes.
VALUES = [
    Poly(0),
    Poly("2^70 x^3 - y/5"),
    Poly("x10 + x2 + y", vars="y z"),
    Poly("x/2", mod=2**89 - 1),
    Poly("(x + a*b)^3", field=["2a^2 - 3", "b^3 - a*b - 1/5"]),
    Poly("x*z^4 + 1", mod=2, field="z^3 + z + 1"),
    Poly("x^2 + sqrt(2) x + RootOf(z^3 - 5) + sqrt(1 + sqrt(2))"),
    Poly("x^2 - 2", field="sqrt(2)"),
    Series("exp(t)", 6),
    Series([0, 0], mod=5, var="q"),
    RationalFunction("1/(2x + y)", mod=7),
    RationalFunction("x/(y - x)", vars="y x"),
]


@pytest.mark.parametrize("value", VALUES, ids=str)
def test_a_value_comes_back_from_its_repr_and_its_pickle(value):
    for twin in eval(repr(value), vars(bezout)), pickle.loads(pickle.dumps(value)), copy.deepcopy(value):
        assert (twin, hash(twin), str(twin), twin.field, twin.mod) == (
            value,
            hash(value),
            str(value),
            value.field,
            value.mod,
        )


def test_the_pickles_of_the_first_format_open():
    stored = pickle.loads((Path(__file__).parent / "stored" / "format-1.pickle").read_bytes())
    assert stored == VALUES
    assert list(map(repr, stored)) == list(map(repr, VALUES))


def test_a_pickle_is_compact_and_tells_of_a_newer_format():
    assert len(pickle.dumps(Poly([HUGE, 1]))) < HUGE.bit_length() / 8 + 150
    load, (data, symbols) = Poly("x").__reduce__()
    with pytest.raises(bezout.InputError, match="format 2"):
        load(b"\x02" + data[1:], symbols)


def test_every_source_gives_the_same_polynomial():
    sources = [
        [1, 0, -3],
        (1, 0, Fraction(-6, 2), 0),
        iter([1, 0, -3]),
        ["1", 0, Poly(-3)],
        {0: 1, 2: -3},
        {(0,): "1", (2,): -3},
        np.array([1, 0, -3], dtype=np.int8),
        np.array([1, 9, 0, 9, -3], dtype=">i8")[::2],
        np.array([1, 0, -3], dtype=object),
        [np.int64(1), np.uint8(0), -3],
    ]
    assert [Poly(source) for source in sources] == [Poly("1 - 3x²")] * len(sources)
    assert Poly(np.array([2**64 - 1], dtype=np.uint64)) == 2**64 - 1
    assert Poly([1, 2], vars="t") == Poly("2t + 1")
    assert Poly({(1, 2): "a"}, vars="u, v", field="a^2 + 1") ** 2 == Poly("-u^2 v^4")


@pytest.mark.parametrize(
    "n", [2**63 - 1, 2**63, -(2**63), -(2**63) - 1, 2**64, -(2**127), HUGE], ids=int.bit_length
)
def test_long_numbers_cross_whole(n):
    assert Poly([n, Fraction(1, n)]).coeffs() == [n, Fraction(1, n)]
    assert (Poly("x") * n)(n) == n * n
    assert Poly([-1], mod=abs(n)).coeffs() == [abs(n) - 1]


def test_operators_mix_with_numbers_and_rings():
    x = Poly("x")
    assert (2 - x) * Fraction(1, 2) + np.int64(3) * x == Poly("5x/2 + 1")
    assert (x**2 + 1) // (2 * x) == x / 2 and (x**2 + 1) % (x + 1) == 2 and divmod(3, x) == (0, 3)
    assert Poly("x", mod=5) * Fraction(1, 2) + x == Poly("4x", mod=5)
    assert Poly("x + sqrt(2)") * Poly("sqrt(3)") == Poly("sqrt(3) x + sqrt(6)")
    assert Poly("x - a", field="2a^2 - 1") * Poly("x + a") == Poly("x^2 - 1/2")
    assert bezout.gcd(Poly("x^2 - 2", mod=5, field="a^2 - 2"), "x + a", field="a^2 - 2").terms()[0] == (
        (1,),
        1,
    )
    assert 1 / x - 1 / (x + 1) == (x**2 + x) ** 0 / (x**2 + x) == RationalFunction("x^2 + x") ** -1
    assert RationalFunction("(x + 1)/(x + 6)") * Poly("1", mod=5) == Poly("1", mod=5)
    assert RationalFunction("(x^2 - 2)/(x - a)") + Poly(0, field="a^2 - 2") == Poly("x + a", field="a^2 - 2")
    assert (x / 2 / (x / 3 + 1)).denominator == 2 * x + 6


def test_equal_values_have_equal_hashes():
    groups = [
        [3, Poly("3"), Poly("6x/2 - 3x + 3"), Poly("sqrt(3)^2"), RationalFunction("3x/x")],
        [Fraction(1, 2), Poly("1/2"), RationalFunction("x/(2x)")],
        [
            Poly("x + y"),
            Poly("x + y", vars="y z x"),
            Poly("x + y", field="a^2 - 2"),
            RationalFunction("x + y"),
        ],
        [Poly("x + sqrt(6)"), Poly("x + sqrt(3) sqrt(2)")],
        [Poly("x - sqrt(6)")],
        [Poly("x + y", mod=5)],
        [Poly("x + a", field="a^2 - 2")],
        [Poly("x + a", field="a^2 - 3")],
        [
            RationalFunction("x/(2x - y)"),
            RationalFunction("x/(2x - y)", vars="y x"),
            RationalFunction("x/(2x - y)", field="a^2 - 2"),
        ],
    ]
    assert [len(set(group)) for group in groups] == [1] * len(groups)
    assert len({value for group in groups for value in group}) == len(groups)


def test_values_are_immutable():
    for name in "vars", "mod", "anything":
        with pytest.raises(AttributeError):
            setattr(Poly("x"), name, 1)


def test_calls_substitute_all_at_once():
    f = Poly("x^2 - y")
    assert (f(2, Fraction(1, 2)), f(y=1), f(Poly("y"), "x + 1")) == (
        Fraction(7, 2),
        Poly("x^2 - 1"),
        Poly("y^2 - x - 1"),
    )
    assert f(y=1)(3) == 8 and Poly(5)(1) == 5 and type(f(1, 1)) is int
    assert Poly("x^2 + x", field="a^2 - 2")("a") == Poly("a + 2", field="a^2 - 2")
    assert RationalFunction("1/x", mod=7)(3) == 5
    assert RationalFunction("y/(x + y)")(x=1) == RationalFunction("y/(y + 1)")
    with pytest.raises(ZeroDivisionError):
        RationalFunction("1/x")(0)
    with pytest.raises(TypeError, match="each of x, y"):
        f(1)


@pytest.mark.parametrize("ring", [{}, {"mod": 101}, {"field": "a^2 - 2"}], ids=str)
def test_a_call_by_position_agrees_with_one_by_name(ring):
    f = Poly("(x^5 y - 2x^3 + 3y^4 x + x z)^3 + x^2", **ring)
    for x, y, z in itertools.product([0, -3, Fraction(2, 7)], repeat=3):
        assert f(x, y, z) == f(x=x, y=y, z=z)


def test_series_keep_track_of_their_precision():
    t = Series("t", 6)
    assert (t.exp().log(), (1 + t).sqrt() ** 2, 1 / (1 - t)) == (t, 1 + t, Series([1] * 6, var="t"))
    assert (t.exp() - 1) / Poly("t") == Series("(exp(t) - 1)/t", 5)
    assert t * RationalFunction("1/(1 - t)") == Series("t/(1 - t)", 6)
    assert (t + t * t).revert()(t + t * t) == t
    assert Series("1/(1 - x)", 6)(t) == 1 / (1 - t)
    assert (1 + t) ** Fraction(-3, 2) == Series("(1 + t)^(-3/2)", 6)
    assert list(Series([1, 1], mod=7) ** HUGE) == [1, 0] and t.exp()[3] == Fraction(1, 6)
    assert t.integral().derivative() == t and Series([5], var="t").derivative().precision == 0


def test_display():
    assert Poly("x^2/2")._repr_latex_() == r"$\frac{1}{2} x^{2}$"
    assert RationalFunction("1/x", mod=5)._repr_latex_() == r"$\frac{1}{x} \pmod{5}$"
    assert f"{Series('1/(1 - x)', 2):python} {Poly('x^2'):coeffs}" == "x + 1 + O(x**2) [0, 0, 1]"
