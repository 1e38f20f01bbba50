"""Every operation at the lengths, degrees and precisions 0, 1 and 2, over every kind of ring."""

import itertools
import operator
import pickle
from fractions import Fraction

import pytest

import bezout
from bezout import Poly, RationalFunction, Series

# With a coefficient that is typical of each.
RINGS = {
    "Z": ({}, "2"),
    "Q": ({}, "2/3"),
    "GF(2)": ({"mod": 2}, "1"),
    "word prime": ({"mod": 2**61 - 1}, "3"),
    "big prime": ({"mod": 2**127 - 1}, "3"),
    "composite": ({"mod": 6}, "2"),
    "big composite": ({"mod": 2**70}, "2"),
    "GF(4)": ({"mod": 2, "field": "a^2 + a + 1"}, "a"),
    "GF(9)": ({"mod": 3, "field": "a^2 + 1"}, "a"),
    "number field": ({"field": "a^2 - 2"}, "a"),
}
ARITHMETIC = [operator.add, operator.sub, operator.mul, operator.truediv]
REFUSALS = (bezout.InputError, bezout.NoAnswerError, bezout.UndecidedError)

pytestmark = [
    pytest.mark.parametrize("name", RINGS),
    pytest.mark.filterwarnings("ignore:.*do not confirm a recurrence"),
]


def answer(work, *operands, **options):
    """`None` for a refusal. An internal error is no refusal, and fails the test."""
    try:
        return work(*operands, **options)
    except REFUSALS:
        return None


def polys(name, texts=("0", "1", "c", "x", "c*x + 1", "x^2", "x^2 + c*x", "c*x^2 + x + 1")):
    ring, c = RINGS[name]
    return [Poly(text.replace("c", f"({c})"), vars="x", **ring) for text in texts]


def several_variables(name):
    return polys(name, ("0", "c", "y", "c*x*y + 1", "x^2 - y^2"))


def all_series(name):
    return list(dict.fromkeys(Series(f, precision) for f in polys(name) for precision in range(3)))


def agree(f, g):
    """As far as both are known."""
    return not f - g


def test_one_polynomial(name):
    for f in polys(name) + several_variables(name):
        assert (
            eval(repr(f), vars(bezout)) == pickle.loads(pickle.dumps(f)) == bezout.expand(f) == 0 - -f == +f
        )
        assert [f**k for k in range(3)] == [1, f, f * f] and bool(f) == (f.degree() >= 0) == bool(f.terms())
        assert (
            all(format(f, style) for style in ["python", "mathematica", "latex"]) and f.to_sympy() is not None
        )
        assert f(*f.vars) == f.shift(0, "x") == f.shift(1, "x").shift(-1, "x") == f
        assert (integral := answer(f.integral, "x")) is None or integral.derivative("x") == f
        assert (parts := answer(f.content)) is None or parts[0] * parts[1] == f
        assert not (monic := answer(f.monic)) or monic.leading_coefficient() == 1
        for found in filter(None, [answer(f.factor), answer(f.squarefree)]):
            assert bezout.mul(1, found.unit, *[p**k for p, k in found.factors], mod=f.mod) == f
        assert all(f(root) == 0 for root, _ in answer(f.roots) or [] if len(f.vars) == 1)
        assert all(len(answer(find) or []) <= max(f.degree(), 0) for find in (f.real_roots, f.complex_roots))
        for work in bezout.irreducible, bezout.eisenstein, bezout.discriminant, bezout.derivative:
            answer(work, f)


def test_two_polynomials(name):
    for f, g in [
        *itertools.product(polys(name), repeat=2),
        *itertools.product(several_variables(name), repeat=2),
    ]:
        assert f + g - g == f and f * g == g * f == bezout.mul(f, g)
        assert (quotient := answer(operator.truediv, f, g)) is None or quotient * g == f
        if parts := answer(divmod, f, g):
            assert parts == (f // g, f % g) == bezout.divrem(f, g) and parts[0] * g + parts[1] == f
        if found := answer(bezout.gcd_with_cofactors, f, g):
            assert [found[0] * cofactor for cofactor in found[1]] == [f, g] and found[0] == f.gcd(g)
            assert (f.lcm(g) * found[0]).monic() == (f * g).monic()
        if found := answer(f.xgcd, g):
            assert found[0] == found[1] * f + found[2] * g
        if found := answer(bezout.resultant_with_cofactors, f, g, var="x"):
            assert found[0] == found[1] * f + found[2] * g == f.resultant(g, "x")
        for k in range(3):
            assert (power := answer(pow, f, k, g)) is None or power == f**k % g
        assert (inverse := answer(pow, f, -1, g)) is None or (inverse * f - 1) % g == 0
        assert f(x=g) == f(g, *f.vars[1:])
        for work in bezout.sylvester, bezout.subresultants:
            answer(work, f, g, var="x")
        answer(bezout.approx_gcd, f, g, tolerance=1)


def test_lists(name):
    ring, c = RINGS[name]
    for length, f in itertools.product(range(3), polys(name)):
        points = [0, 1][:length]
        values = f.evaluate(points)
        assert values == [f(point) for point in points] and Poly(f.coeffs(), **ring) == f
        assert bezout.evaluate_geometric(f, c, length) == [f(Poly(c, **ring) ** k) for k in range(length)]
        found = answer(bezout.interpolate, points, values, **ring)
        assert found is None or found.evaluate(points) == values
        for index in range(3):
            term = answer(bezout.recurrence_term, values, index, **ring)
            assert term is None or index >= length or term == values[index]
        assert (found := answer(bezout.recurrence, values, **ring)) is None or found.degree() <= length
        assert Series(values, **ring).coeffs() == values
        for work in bezout.gcd, bezout.lcm, bezout.mul:
            assert (found := answer(work, [f] * length)) is None or bool(found) == bool(
                f if length else work is not bezout.gcd
            )


def test_one_series(name):
    for s in all_series(name):
        assert eval(repr(s), vars(bezout)) == pickle.loads(pickle.dumps(s)) == 0 - -s == bezout.series(s)
        assert s[:] == s.coeffs() == list(s) and len(s[:]) == s.precision and s.to_sympy() is not None
        assert [s.truncate(n).coeffs() for n in range(3)] == [s[: min(n, s.precision)] for n in range(3)]
        assert all(format(s, style) for style in ["python", "mathematica", "latex", "coeffs"])
        assert s.derivative() == bezout.derivative(s) and s.derivative().precision == max(s.precision - 1, 0)
        for work, check in [
            (s.integral, lambda g: g.derivative() == s),
            (s.inverse, lambda g: agree(g * s, 1)),
            (s.log, lambda g: agree(g.exp(), s)),
            (s.exp, lambda g: agree(g.log(), s)),
            (s.sqrt, lambda g: agree(g * g, s)),
            (s.revert, lambda g: agree(s(g), Poly("x"))),
            (lambda: s.root(1), lambda g: agree(g, s)),
            (lambda: s.root(3), lambda g: agree(g * g * g, s)),
            (lambda: s.root(0), lambda g: False),
            (lambda: s**0, lambda g: agree(g, 1)),
            (lambda: s**2, lambda g: agree(g, s * s)),
            (lambda: s**-1, lambda g: agree(g * s, 1)),
            (lambda: s ** Fraction(-1, 2), lambda g: agree(g * g * s, 1)),
        ]:
            assert (found := answer(work)) is None or check(found), s


def test_two_series(name):
    """What is claimed must hold whatever the unknown terms are."""
    samples, x = all_series(name), Poly("x")
    longer = {s: [Series(s.to_poly() + c * x**s.precision, 6) for c in (0, 1)] for s in samples}
    longer |= {f: [f] for f in polys(name)}
    for symbol in [*ARITHMETIC, Series.__call__]:
        for f, g in itertools.product(longer, repeat=2):
            is_about_series = isinstance(f, Series) or isinstance(g, Series) and symbol in ARITHMETIC
            if is_about_series and (found := answer(symbol, f, g)) is not None:
                for pair in itertools.product(longer[f], longer[g]):
                    truth = answer(symbol, *pair)
                    assert truth is None or agree(found, truth), (symbol, f, g)


def test_a_series_is_divided_by_an_exact_unit_at_any_precision(name):
    ring, _ = RINGS[name]
    for s in all_series(name):
        assert s / 1 == s / -1 * -1 == s == s / Poly("x + 1") * Poly("x + 1")
        if name.endswith("composite"):
            continue
        assert s / RationalFunction("1/(x + 1)", **ring) == s * Poly("x + 1")
    assert Series("1 + x", 0) / 2 == Series([]) and Series([])(Poly("x")) == Series([])
    with pytest.raises(ZeroDivisionError):
        Series([], **ring) / 0


def test_expansions(name):
    ring, _ = RINGS[name]
    for precision in range(3):
        for f, g in itertools.product(polys(name), repeat=2):
            found = answer(bezout.series, f"({f})/({g})", precision, **ring)
            assert found is None or found.precision == precision and agree(found * g, f)
        for text in ["exp(x)", "log(1 + x)", "sqrt(1 + x)", "sin(x)", "tan(x)", "acosh(1 + x)", "cosh(x)"]:
            found, truth = (answer(Series, text, n, **ring) for n in (precision, 3))
            assert found is None or truth is None or found == truth.truncate(precision)
        found = answer(bezout.series_solve, "x*y^2 - y + 1", 1, precision, **ring)
        assert found is None or found.coeffs() == [1, 1][:precision]


def test_rational_functions(name):
    pairs = itertools.product(
        polys(name, ("0", "c", "x", "x^2 + c*y")), polys(name, ("0", "1", "c*x + 1", "x^2"))
    )
    texts, (ring, _) = [f"({f})/({g})" for f, g in pairs], RINGS[name]
    samples = [f for text in texts if (f := answer(bezout.cancel, text, **ring)) is not None]
    assert samples or name.endswith("composite")
    for f in samples:
        assert eval(repr(f), vars(bezout)) == pickle.loads(pickle.dumps(f)) == 0 - -f == f(*f.vars)
        assert [f**k for k in range(3)] == [1, f, f * f] and (not f or f**-1 * f == 1)
        assert (f * f).derivative("x") == 2 * f * f.derivative("x") and f.to_sympy() is not None
        terms = bezout.apart(f, var="x")
        assert sum(term.numerator / (term.denominator * term.factor**term.power) for term in terms) == f
        if found := answer(bezout.cancel_factored, f):
            above, below = (
                bezout.mul(1, unit, *[p**k for p, k in factors], mod=f.mod) for unit, factors in found
            )
            assert f * below == above
        for g in samples:
            assert f + g - g == f and (not g or f * g / g == f)
