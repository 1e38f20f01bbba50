"""SymPy in gives SymPy out."""

import pickle
import random
import subprocess
import sys

import pytest
import sympy
from sympy import I, Rational, sqrt

import bezout
from bezout import Poly

x, y = sympy.Symbol("x", positive=True), sympy.Symbol("y", integer=True)


def random_expression(rng, terms, numbers=(1,)):
    return sum(
        rng.randint(1, 30) * rng.choice(numbers) * (-x) ** rng.randrange(4) * y ** rng.randrange(3)
        for _ in range(terms)
    )


@pytest.mark.parametrize("seed", range(12))
def test_answers_are_those_of_sympy(seed):
    rng = random.Random(seed)
    h, a, b = (random_expression(rng, 4) for _ in range(3))
    f, g = sympy.expand(h * a), sympy.expand(h * b)
    assert bezout.gcd(f, g) == sympy.gcd(f, g)
    assert bezout.lcm(f, g) in (sympy.expand(sign * sympy.lcm(f, g)) for sign in (1, -1))
    assert sympy.cancel(bezout.cancel(a / f + 1 / g) - (a / f + 1 / g)) == 0
    assert bezout.derivative(f, var=y) == f.diff(y)
    u, v = (f + x**7).subs(y, 2), (b + x**4).subs(y, 3)
    assert bezout.divrem(u, v) == sympy.div(u, v, domain="QQ")
    assert bezout.discriminant(u) == sympy.discriminant(u)
    unit, factors = sympy.factor_list(u * v**2)
    assert (bezout.factor(u * v**2).unit, set(bezout.factor(u * v**2).factors)) == (unit, set(factors))


@pytest.mark.parametrize(
    "numbers",
    [
        (1, I),
        (sqrt(2), sqrt(3), sqrt(6), I),
        (1, 2 ** Rational(1, 3)),
        (1, 3 ** Rational(1, 4), sqrt(3)),
        (1, sqrt(1 + sqrt(2))),
        (1, sympy.CRootOf(x**3 - x - 1, 1)),
        (1, Rational(10**5000, 3)),
    ],
    ids=range(7),
)
def test_algebraic_numbers_come_back(numbers):
    h = x**5 + random_expression(random.Random(1), 4, numbers)
    found = bezout.gcd(sympy.expand(h * (x + y)), h * (x - numbers[-1]))
    assert sympy.expand(found - h) == 0


def test_the_callers_own_symbols_are_kept():
    symbols = [
        x,
        sympy.Symbol("x"),
        sympy.Dummy("x"),
        sympy.Symbol("sin"),
        sympy.Symbol(r"\mu'"),
        sympy.Symbol("_number"),
        sympy.IndexedBase("c")[1],
        sympy.pi,
    ]
    total = sum(k * symbol for k, symbol in enumerate(symbols, 2**70))
    assert bezout.expand(total) == total
    assert (pickle.loads(pickle.dumps(Poly(total))) * 2 + x).to_sympy() == 2 * total + x
    with pytest.raises(bezout.InputError, match="different SymPy objects"):
        Poly(x) + Poly(sympy.Symbol("x"))


def test_conjugates_are_never_taken_for_one_root():
    first, second = (sympy.CRootOf(x**3 - x - 1, index) for index in (0, 1))
    with pytest.raises(bezout.InputError, match="only one"):
        bezout.gcd(x - first, x - second)
    with pytest.raises(bezout.InputError, match="different SymPy objects"):
        Poly(x - first) - Poly(x - second)


def test_other_kinds_of_answer():
    assert bezout.series(sympy.exp(x) / sqrt(1 - x), 4) == sympy.series(sympy.exp(x) / sqrt(1 - x), x, 0, 4)
    assert bezout.roots(x**2 + 1, field=I) == [(-I, 1), (I, 1)]
    assert bezout.roots(x**3 - 2, field=2 ** Rational(1, 3)) == [(2 ** Rational(1, 3), 1)]
    assert bezout.gcd(sympy.Poly(x**2 + 1, modulus=5), x + 2) == x + 2
    assert bezout.interpolate([0, 1], [sqrt(2), 0], var=y) == sqrt(2) - sqrt(2) * y
    assert isinstance(bezout.resultant(x + 1, x - 1), sympy.Integer)
    assert Poly("RootOf(z^3 - 2)^2").to_sympy() == sympy.CRootOf(x**3 - 2, 0) ** 2


def test_the_package_imports_neither_sympy_nor_numpy():
    script = (
        "import sys, bezout; bezout.gcd([1, 1], 'x^2 - 1'); print({'sympy', 'numpy'} & sys.modules.keys())"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "set()"
