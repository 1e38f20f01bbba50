"""A value from other software keeps all its meaning, or is refused."""

import operator
import pickle
from pathlib import Path

import flint
import numpy as np
import pytest
import sympy
from sympy import GF, QQ, CRootOf, I, Rational, root, sqrt
from sympy.polys.agca.extensions import FiniteExtension

import bezout
from bezout import InputError, Poly, RationalFunction, Series

x, y, t = sympy.symbols("x y t")
CUBIC = x**3 - x - 1
HUGE = 10**5000


def over(number, f):
    return sympy.Poly(f, x, domain=QQ.algebraic_field(number))


@pytest.mark.parametrize(
    ("number", "text"),
    [
        *((CRootOf(CUBIC, index), f"RootOf(z^3 - z - 1, {index})") for index in range(3)),
        (CRootOf(x**2 - 2, 0), "-sqrt(2)"),
        (CRootOf(x**2 - 2, 1), "sqrt(2)"),
        (root(2, 3), "2^(1/3)"),
        (root(3, 4), "3^(1/4)"),
        (root(-2, 3), "RootOf(z^3 + 2, 2)"),
        (sqrt(CRootOf(CUBIC, 1)), "sqrt(RootOf(z^3 - z - 1, 1))"),
    ],
    ids=str,
)
def test_a_root_comes_back_and_its_text_says_which_it_is(number, text):
    f = Poly(x - number)
    assert f.to_sympy() == pickle.loads(pickle.dumps(f)).to_sympy() == bezout.expand(x - number) == x - number
    assert Poly(str(f)) == f and not f - Poly(f"x - ({text})")


def test_a_root_of_an_indexed_root_comes_back():
    assert bezout.expand(x * root(CRootOf(CUBIC, 2), 3)) == x * root(CRootOf(CUBIC, 2), 3)


def test_different_roots_of_one_polynomial_are_different():
    assert len({Poly(CRootOf(CUBIC, index)) for index in range(3)}) == 3
    assert Poly(CRootOf(CUBIC, 1)) == Poly("RootOf(z^3 - z - 1, 1)") != Poly(CRootOf(CUBIC, 0))
    assert [bezout.expand(sqrt(2) + CRootOf(x**2 - 2, index)) for index in (0, 1)] == [0, 2 * sqrt(2)]
    assert [bezout.expand(I + CRootOf(x**2 + 1, index)) for index in (0, 1)] == [0, 2 * I]
    assert [bezout.expand(root(3, 4) + CRootOf(x**4 - 3, index)) for index in (0, 1)] == [0, 2 * root(3, 4)]
    assert bezout.expand(root(2, 3) - CRootOf(x**3 - 2, 0)) == 0
    for work in [
        lambda: bezout.expand(root(2, 3) - CRootOf(x**3 - 2, 1)),
        lambda: Poly(root(3, 4)) - Poly("RootOf(z^4 - 3, 0)"),
        lambda: Poly(over(1 + sqrt(2) * I, x)) + Poly(over(1 - sqrt(2) * I, x)),
    ]:
        with pytest.raises(InputError):
            work()


def test_a_field_keeps_the_sign_of_its_generator():
    r = sqrt(2) * I
    assert Poly(over(-r, x - r)) == Poly(over(r, x - r)) == Poly("x - sqrt(-2)") != Poly(over(-r, x + r))
    assert bezout.gcd(over(-r, x + r), over(r, x - r)) == 1
    assert bezout.mul(over(-r, x + r), over(r, x + r)) == x**2 + 2 * r * x - 2


@pytest.mark.parametrize(
    "number",
    [sympy.exp(2 * sympy.pi * I / 3), 2 * sympy.cos(2 * sympy.pi / 9), root(-1, 3), 1 - sqrt(2) * I],
    ids=str,
)
def test_a_field_is_that_of_its_primitive_element(number):
    minimal = sympy.minimal_polynomial(number, x)
    assert (number, 1) in bezout.roots(over(number, minimal)) and not bezout.roots(over(number, x**2 + 1))


def test_a_cyclotomic_field_is_that_of_its_root():
    zeta = CRootOf(x**2 + x + 1, 1)
    assert (zeta, 1) in bezout.roots(sympy.Poly(x**3 - 1, x, domain=QQ.cyclotomic_field(3)))


def test_pickles_that_name_a_root_only_by_its_symbol_open_whole():
    r = sqrt(2) * I
    fresh = [
        Poly(x - CRootOf(CUBIC, 1)),
        Poly(x - root(3, 4)),
        Poly(x * root(CRootOf(CUBIC, 2), 3)),
        Poly(over(-r, x - r)),
        Series(1 / (1 - root(-2, 3) * x), 3),
        RationalFunction(1 / (x - CRootOf(CUBIC, 2))),
    ]
    stored = pickle.loads(
        (Path(__file__).parent / "stored" / "sympy-roots-without-indices.pickle").read_bytes()
    )
    assert stored == fresh and [f.to_sympy() for f in stored] == [f.to_sympy() for f in fresh]
    assert not any(old - new for old, new in zip(stored, fresh, strict=True))


@pytest.mark.parametrize("base", [7 - 4 * sqrt(3) + x, 3 - 2 * sqrt(2) + x, x - 2 * I, x - 4], ids=str)
def test_a_root_of_a_series_is_sympys_principal_one(base):
    error = bezout.series(sqrt(base), 2).removeO() - sqrt(base)
    assert abs(error.subs(x, Rational(1, 10**6)).evalf()) < 1e-9


def test_a_root_comes_back_modulo_a_prime():
    for number, prime in [(sqrt(2), 3), (root(2, 4), 5), (root(2, 3), 7), (CRootOf(CUBIC, 1), 2)]:
        assert bezout.expand(number * x, mod=prime) == number * x


@pytest.mark.parametrize("kind", [flint.fmpz_series, flint.fmpq_series])
def test_a_series_of_python_flint_keeps_its_precision(kind):
    theirs, ours, longer = kind([0, 2, 3], prec=3), Series([0, 2, 3]), Series("1/(1 - x)", 9)
    assert Series(theirs) == bezout.series(theirs) == ours and Series(theirs, 2) == ours.truncate(2)
    assert Series(theirs, var="t") == Series([0, 2, 3], var="t") and longer(theirs) == longer(ours)
    for symbol in operator.add, operator.sub, operator.mul:
        for f in longer, Poly("x + 1"), RationalFunction("1/(1 - x)"):
            assert symbol(f, theirs) == symbol(f, ours)
    for work, cause in [
        (lambda: Series(theirs, 4), "only 3 terms"),
        (lambda: bezout.series(theirs, 4), "only 3 terms"),
        (lambda: Poly(theirs), "belongs to a series"),
        (lambda: bezout.gcd(theirs, "x"), "belongs to a series"),
        (lambda: Series(kind([1], prec=-1)), "invalid"),
    ]:
        with pytest.raises(InputError, match=cause):
            work()


GF8 = {"mod": 2, "field": "x^3 + x + 1"}
FLINT_GF9 = flint.fq_default_poly_ctx(flint.fq_default_ctx(3, 2, "x", flint.fmpz_mod_poly_ctx(3)([1, 0, 1])))


@pytest.mark.parametrize(
    "work",
    [
        lambda: Poly([1, 1, 0, 1], **GF8),
        lambda: Poly(["1", Poly("x", **GF8)]),
        lambda: Poly({3: 1}, **GF8),
        lambda: Poly(np.array([1, 1]), **GF8),
        lambda: Poly(np.poly1d([1, 1]), **GF8),
        lambda: Poly(FLINT_GF9([1, 1])),
        lambda: Poly.from_bytes(b"\x01\x02", "x^8 + x^4 + x^3 + x + 1"),
        lambda: Series([1, 1], **GF8),
        lambda: RationalFunction([1, 1], **GF8),
        lambda: bezout.gcd([1, 1], Poly("t + x", **GF8)),
    ],
)
def test_a_generator_is_not_taken_for_the_variable_of_a_list(work):
    with pytest.raises(InputError, match="x generates the field"):
        work()


def test_a_series_of_the_generator_takes_another_variable():
    assert str(Series("x", 2, **GF8)) == "x + O(y^2)"


def test_a_list_over_a_field_of_x_is_read_in_another_variable():
    assert Poly([1, "x"], vars="t", **GF8) == Poly("x*t + 1", **GF8)
    assert Poly(FLINT_GF9([1, 1]), vars="t") == Poly("t + 1", mod=3, field="x^2 + 1")
    assert Poly([1, 1], vars="x", **GF8) == Poly("x + 1", **GF8)
    assert Poly([1, 1], field="RootOf(x^3 - 2)").coeffs() == [1, 1]


def test_symbols_of_one_name_are_different():
    positive = sympy.Symbol("x", positive=True)
    assert Poly(positive) != Poly(x) == Poly("x") and Poly(x + 2 * positive) != Poly(2 * x + positive)
    assert Poly(sympy.pi) != Poly(sympy.Symbol("pi")) and Series(positive, 2) != Series(x, 2)
    assert Poly(positive + y) - positive == Poly(x + y) - x


def test_an_odd_name_is_one_variable():
    odd, a, b = sympy.symbols("a$b a b")
    assert bezout.expand(odd - a * b) == odd - a * b and Poly(odd**2).degree("a$b") == 2


def test_a_poly_of_sympy_brings_its_domain_wherever_it_stands():
    assert Poly([sympy.Poly(y, y, domain=GF(5)[t])]) == Poly("y", mod=5)
    assert Poly([over(sqrt(2), x)], vars="t").field == ("sqrt(2)",)
    assert Poly("x", field=sympy.Poly(t**2 - 2, modulus=5)).mod == 5
    assert Series("x", 3) * sympy.Poly(x + 6, modulus=5) == Series("x^2 + x", 3, mod=5)


def test_variables_are_kept():
    f = RationalFunction("1/(y - 2x)", vars="y x")
    assert RationalFunction(f)(1, 2) == bezout.cancel(f)(1, 2) == f(1, 2)
    assert Series(sympy.O(1, t)).vars == Series([1, 2], var="t")(0).vars == ("t",)
    assert Poly(flint.fmpz_mpoly_ctx.get(()).constant(3)) == 3


@pytest.mark.parametrize(
    ("work", "cause"),
    [
        (lambda: Poly(["1) + (2", 1]), "not one number"),
        (lambda: bezout.evaluate("x", ["1,5"]), "not one number"),
        (lambda: Poly(np.poly1d([sqrt(2), 1], variable="a+b")), "cannot name"),
        (lambda: Poly(np.ma.array([1, 2], mask=[0, 1])), "masked"),
        (lambda: Poly(flint.fmpz_mat([[1, 2], [3, 4]])), "matrix"),
        (lambda: Poly({(1, 2): 1}, vars={"x", "y"}), "set"),
        (lambda: Poly(sympy.ring("x", QQ)[0]({(-1,): 1})), "exponent"),
        (lambda: Poly(sympy.Poly(x, x, domain=FiniteExtension(sympy.Poly(t**2 - 2)))), "FiniteExtension"),
        (lambda: Poly("RootOf(z^3 - z - 1, 3)").to_sympy(), "root"),
        (lambda: bezout.series(root(x - 8, 3), 2), r"\(x - 8\)"),
    ],
)
def test_what_would_lose_its_meaning_is_refused(work, cause):
    with pytest.raises(InputError, match=cause):
        work()


@pytest.mark.parametrize(
    "work",
    [
        lambda: Poly(x**HUGE),
        lambda: Poly(x ** Rational(1, HUGE)),
        lambda: Poly(sympy.Pow(2, Rational(1, HUGE), evaluate=False)),
        lambda: Poly(sympy.gamma(x + HUGE)),
        lambda: Poly("x", field=HUGE),
        lambda: Poly("x", vars=HUGE),
        lambda: bezout.derivative("x", var=x + HUGE),
    ],
)
def test_a_long_number_does_not_hide_the_cause_of_an_error(work):
    with pytest.raises(bezout.Error):
        work()
