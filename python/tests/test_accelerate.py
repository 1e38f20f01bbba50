"""With the accelerator, SymPy gives what it gives without."""

import random
import sys
import types

import pytest
import sympy
from sympy import GF, QQ, QQ_I, ZZ, ZZ_I, I, Poly, sqrt
from sympy.polys import densearith, densebasic, densetools, euclidtools, polyclasses

import bezout
from bezout import accelerate_sympy
from bezout._accelerate import _choice, _dense, _replace
from bezout._sympy_terms import is_order_known

x, y, z, a = sympy.symbols("x y z a")
# Each domain, with some numbers that it is built on.
DOMAINS = {
    "Z": (ZZ, [1]),
    "Q": (QQ, [1, sympy.S.Half, sympy.Rational(2, 7)]),
    "GF(3)": (GF(3), [1]),
    "GF(101)": (GF(101, symmetric=False), [1]),
    "Q(sqrt 2)": (QQ.algebraic_field(sqrt(2)), [1, sqrt(2)]),
    "Z[i]": (ZZ_I, [1, I]),
    "Q(i)": (QQ_I, [1, I / 2]),
    "Z[a]": (ZZ[a], [1, a]),
    "Q[a]": (QQ[a], [1, a / 2]),
    "Z(a)": (ZZ.frac_field(a), [1, a, 1 / a]),
}


pytestmark = pytest.mark.filterwarnings("error:these functions of SymPy")


def shape(thing):
    """A value with its types and its order, as far as SymPy defines one."""
    if isinstance(thing, Poly):
        return thing.gens, thing.domain, shape(thing.rep.to_list())
    if isinstance(thing, dict):
        return type(thing), {key: shape(value) for key, value in thing.items()}
    if isinstance(thing, list | tuple):
        return type(thing), [shape(item) for item in thing]
    return type(thing), thing


def outcome(work):
    sympy.core.cache.clear_cache()
    try:
        return shape(work())
    except (sympy.BasePolynomialError, NotImplementedError, ZeroDivisionError) as error:
        return type(error)


def assert_same(*works):
    for index, work in enumerate(works):
        expected = outcome(work)
        with accelerate_sympy():
            assert outcome(work) == expected, index


def expression(rng, gens, degree, terms, numbers=(1,), size=9):
    def term():
        powers = [g ** rng.randint(0, degree) for g in gens]
        return rng.randint(-size, size) * rng.choice(numbers) * sympy.Mul(*powers)

    return rng.choice([-2, -1, 1, 4]) * gens[0] ** (degree + 1) + sympy.Add(*[term() for _ in range(terms)])


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("gens", [(x,), (y, x)], ids=str)
@pytest.mark.parametrize("name", DOMAINS)
def test_dense_polynomials(name, gens, seed):
    (domain, numbers), rng = DOMAINS[name], random.Random(seed)
    degree = 2 if len(gens) == 1 else int(len(numbers) == 1 or name == "Q")
    h, p, q = (Poly(expression(rng, gens, degree, 3, numbers), *gens, domain=domain) for _ in range(3))
    f, g = (h * p).mul_ground(2 + 2 * numbers[-1]), (h * q).mul_ground(4)
    assert_same(
        lambda: (f * g, p**3, f.div(h, auto=False), (f * g + 1).div(q, auto=False)),
        lambda: (f.cofactors(g), p.cofactors(q), f.cofactors(-f), f.lcm(g), f.cancel(g)),
        lambda: (p.resultant(q), (f * p).resultant(q, includePRS=True), f.resultant(g), f.discriminant()),
        lambda: q.subresultants(f),
        lambda: (f * Poly(gens[-1], *gens, domain=domain)).factor_list(),
        lambda: (f * h).sqf_list(),
    )
    if len(gens) == 1:
        assert_same(lambda: (f.gcdex(g), p.half_gcdex(f + 1), f.gcdex(h), h.gcdex(h)), lambda: p.invert(q))


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("order", ["lex", "grevlex"])
@pytest.mark.parametrize("name", ["Z", "Q"])
def test_elements_of_rings(name, order, seed):
    (domain, numbers), rng = DOMAINS[name], random.Random(seed)
    ring = sympy.ring([x, y, a, z], domain, order)[0]
    h, p, q = (ring(expression(rng, (x, y, z), 2, 5, numbers)) for _ in range(3))
    f, g = 6 * h * p, 4 * h * q
    assert_same(
        lambda: (f * g, f**2, p**4, f.exquo(h), f % h, divmod(f + 1, h), f.div([h, p]), f // ring(4)),
        lambda: (f.cofactors(g), p.cofactors(q), f.lcm(g), f.cancel(g), f.cancel(ring(-2)), f.cancel(f)),
        lambda: (f.factor_list(), f.as_expr()),
    )


@pytest.mark.parametrize("seed", range(25))
def test_a_gcd_has_sympys_sign_even_where_that_is_negative(seed):
    rng, ring = random.Random(seed), sympy.ring([x, y], ZZ)[0]
    h = expression(rng, (x, y), 1, 3, size=rng.choice([9, 3000, 10**4, 10**5, 10**9]))
    f, g = (sympy.expand(h * expression(rng, (x, y), 1, 2, size=2)) for _ in range(2))
    assert_same(lambda: sympy.cofactors(f, g), lambda: sympy.gcd(f, g), lambda: ring(f).cofactors(ring(g)))


def test_sympy_does_give_negative_gcds():
    h = 10**9 * x + y + 1
    with accelerate_sympy():
        assert sympy.gcd(sympy.expand(-h * (x + y)), sympy.expand(h * (x + 2 * y))) == -h


def test_a_resultant_is_right_where_sympys_has_the_wrong_sign():
    with accelerate_sympy():
        assert (
            Poly(x + y, x).resultant(Poly(x**3, x))
            == sympy.Matrix(bezout.sylvester(x + y, x**3, var=x)).det()
        )
        assert sympy.resultant(x + y, x**3, x, y, includePRS=True)[0] == -(y**3)


@pytest.mark.parametrize("seed", range(2))
def test_real_roots(seed):
    rng = random.Random(seed)
    f = Poly(sympy.chebyshevt(12, x / 3) * expression(rng, (x,), 10, 8) * (x - 1) ** 2, x)
    ranges = [(None, None), (1, None), (None, 1), (sympy.S.Half, 2), (1, 1), (2, -2)]
    assert_same(
        lambda: (f.intervals(), f.sqf_part().intervals(eps=sympy.Rational(1, 1000), fast=True, sqf=True)),
        lambda: ([f.count_roots(*ends) for ends in ranges], f.shift(sympy.Rational(-2, 3))),
    )


@pytest.mark.parametrize("seed", range(2))
def test_expressions(seed):
    rng, numbers = random.Random(seed), [1, sympy.Rational(1, 18), 2**70]
    symbols = (sympy.Dummy("b"), x, sympy.Symbol("x10", positive=True), sympy.Symbol("x2"))
    p, q, r = (expression(rng, symbols, 1, 4, numbers) for _ in range(3))
    assert_same(
        lambda: (
            Poly(p * q**2),
            Poly(p * q, x, z),
            Poly((p + y) ** 2 - y**2 - 2 * p * y),
            Poly(p * q, x).as_expr(),
        ),
        lambda: (Poly(p * q + 1 / x), Poly(p * q, x, modulus=5), Poly(p * q + sqrt(2)), Poly(p * q / 2.0)),
        lambda: Poly(p * q - sympy.expand(p * q)),
        lambda: sympy.cancel(sympy.expand(p * q) / (p * r)),
    )


@pytest.mark.parametrize("seed", range(3))
def test_functions_of_rational_expressions(seed):
    rng, numbers = random.Random(seed), [1, 1, sympy.Rational(1, 2)]
    p, q, r = (expression(rng, rng.sample([x, y, a, sympy.Symbol("B")], 2), 1, 2, numbers) for _ in range(3))
    sums = [
        sympy.expand(p * q * y**2),
        p * q - p * r,
        1 / p + r / (p * q),
        p / x - 1 / y**2,
        p / q + (q - p) / q,
    ]
    for f in [*sums, p**2 / sympy.expand(-2 * p * q), p * q - sympy.expand(p * q), sympy.expand(p / 3)]:
        assert_same(lambda: sympy.expand(f), lambda: sympy.cancel(f), lambda: sympy.factor(f))
        assert_same(lambda: f.expand(mul=False), lambda: sympy.cancel(f, y), lambda: sympy.factor(f, x))
    assert_same(lambda: sympy.factor(x**2 - x * (x + 1), expand=False))


def test_what_is_built_on_polynomials():
    matrix = sympy.Matrix(3, 3, lambda i, j: (x + i) ** j + y * (i - j) ** 2 + a * int(i == j))
    assert_same(
        lambda: matrix.inv(),
        lambda: sympy.linsolve((matrix, sympy.ones(3, 1))),
        lambda: sympy.solve([x**2 + y**2 - 5, x * y - 2]),
        lambda: sympy.integrate((x**3 + 3) / (x**2 + 1) ** 2 / (x - 2), x),
        lambda: sympy.apart(1 / (x**6 - 1)),
        lambda: sympy.minimal_polynomial(sqrt(2) + sympy.cbrt(3), x),
        lambda: sympy.factor(x**8 - 4 * y**4, extension=sqrt(2)),
    )


def test_the_work_is_bezouts(monkeypatch):
    # The trials have commands of their own.
    accelerate_sympy().undo()
    commands, run = [], bezout._native.run
    monkeypatch.setattr(
        bezout._native, "run", lambda command, *rest: commands.append(command[0]) or run(command, *rest)
    )
    f, g = Poly((x + y + 1) ** 3 * (x - y)), Poly((x + y + 1) ** 2 * (x + 2))
    ring = sympy.ring([x, y], ZZ)[0]
    p, q = ring(f.as_expr()), ring(g.as_expr())
    with accelerate_sympy():
        f.gcd(g), f.factor_list(), f.resultant(g), p.cancel(q), Poly(x**3 - x).count_roots()
    assert commands == ["gcd", "factor", "resultant", "fractions", "real-roots"]


def test_what_sympy_lets_pass_goes_back_to_it():
    ring = sympy.ring([x], ZZ)[0]
    laurent = ring({(k,): 1 for k in range(-9, 9)})
    assert_same(lambda: laurent * laurent, lambda: laurent**3)
    assert_same(lambda: densearith.dup_mul([sympy.S.Half] * 9, [x] * 9, ZZ))
    for domain in GF(5), QQ_I, ZZ[a]:
        assert_same(lambda: densearith.dup_mul([domain.one] * 9, [2] * 9, domain))
    assert_same(lambda: densetools.dup_shift([ZZ(1)] * 20, x, ZZ))


@pytest.mark.parametrize("fault", [TypeError, AttributeError, ValueError])
def test_a_fault_of_the_accelerator_shows(monkeypatch, fault):
    def product(*_):
        raise fault("planted")

    with accelerate_sympy(), pytest.raises(fault, match="planted"):
        monkeypatch.setattr(_dense, "product", product)
        densearith.dup_mul([ZZ(1)] * 9, [ZZ(1)] * 9, ZZ)


POWER = (x + y + z + 1) ** 100
PRODUCT = sympy.prod(sympy.Symbol(f"u{k}") + k + 1 for k in range(20))


@pytest.mark.parametrize(
    ("name", "f"),
    [
        ("factor", a * POWER + x * POWER),
        ("factor", a * PRODUCT + x * PRODUCT),
        ("factor", a / POWER + x / POWER),
        ("factor", (x + y + z + 1) * POWER - POWER),
        ("factor", x**10**7 * y**2 - x**10**7 * z**2),
        ("factor", y**2 / x**10**7 - z**2 / x**10**7),
        ("cancel", (a * POWER + x * POWER) / POWER),
        ("cancel", (a * PRODUCT + x * PRODUCT) / PRODUCT),
        ("cancel", (2 * x + 2 * y + 2 * z + 2) ** 100 / POWER),
        ("cancel", (-x - y - z - 1) ** 100 - POWER + a),
    ],
    ids=range(10),
)
def test_what_sympy_leaves_alone_is_not_expanded(name, f):
    # Any of these expansions would pass this limit, and raise an error.
    with bezout.control(max_memory=10**6):
        assert_same(lambda: getattr(sympy, name)(f))


def test_a_limit_of_the_users_is_kept():
    with accelerate_sympy(), bezout.control(max_memory=10**6), pytest.raises(bezout.LimitError):
        Poly((x + y + z + 1) ** 500)


def test_it_can_be_nested_and_undone():
    own = euclidtools.dmp_inner_gcd
    outer = accelerate_sympy()
    try:
        with accelerate_sympy(False):
            assert polyclasses.dmp_inner_gcd is own
        with accelerate_sympy():
            pass
        assert outer.is_on and polyclasses.dmp_inner_gcd is euclidtools.dmp_inner_gcd is not own
    finally:
        outer.undo()
    assert not outer.is_on and polyclasses.dmp_inner_gcd is own


def test_a_module_that_is_imported_meanwhile_is_restored_too(monkeypatch):
    late = types.ModuleType("late")
    monkeypatch.setitem(sys.modules, late.__name__, late)
    with accelerate_sympy():
        late.dmp_resultant = euclidtools.dmp_resultant
        assert hasattr(late.dmp_resultant, "__wrapped__")
    assert not hasattr(late.dmp_resultant, "__wrapped__")


def test_the_number_of_a_release_does_not_matter(monkeypatch):
    monkeypatch.setattr(sympy, "__version__", "1.99.0")
    with accelerate_sympy() as acceleration:
        assert acceleration.is_on and hasattr(euclidtools.dmp_inner_gcd, "__wrapped__")
        assert bezout.expand((x + y) ** 2) == x**2 + 2 * x * y + y**2


def test_every_replacement_passes_its_trial():
    choice = _choice.choose()
    assert (choice.failures, len(choice.pairs), is_order_known()) == ({}, len(_replace.FASTER), True)


def test_sympys_conversions_of_lists_are_not_needed(monkeypatch):
    f = Poly((x + y + a) ** 3, x, y)
    operands = [g.rep.to_list() for g in (f, f.eval(y, 1).inject().set_modulus(5))]
    expected = [densearith.dmp_mul(g, g, 1, K) for g, K in zip(operands, (ZZ[a], GF(5)), strict=True)]
    with accelerate_sympy():
        for name in "dmp_to_dict", "dmp_from_dict", "dmp_inject", "dmp_eject":
            monkeypatch.setattr(getattr(densebasic, name), "__code__", (lambda: None).__code__)
        found = [densearith.dmp_mul(g, g, 1, K) for g, K in zip(operands, (ZZ[a], GF(5)), strict=True)]
    assert found == expected


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda own: lambda f, g, K: own(f, g, K)[::-1], "another result"),
        (lambda own: lambda f, g, K, method=None: own(f, g, K), "too many"),
        (lambda own: None, "missing"),
    ],
    ids=["result", "parameter", "missing"],
)
def test_only_what_fails_its_trial_is_left_out(monkeypatch, change, cause):
    changed = change(euclidtools.dup_half_gcdex)
    path = "polys.euclidtools.dup_half_gcdex"
    monkeypatch.setattr(_choice, "look_up", lambda name: changed if name == path else _replace.look_up(name))
    with (
        pytest.warns(RuntimeWarning, match=rf"own: {path} \([^;]*{cause}[^;]*$") as caught,
        accelerate_sympy(),
    ):
        assert not hasattr(euclidtools.dup_half_gcdex, "__wrapped__")
        assert hasattr(euclidtools.dup_gcdex, "__wrapped__")
    assert caught[0].filename == __file__
    with pytest.raises(RuntimeWarning):
        accelerate_sympy()
    assert not hasattr(euclidtools.dup_gcdex, "__wrapped__")


def test_the_trials_do_not_meet_the_callers_settings():
    steps = []
    _choice._choice.cache_clear()
    with bezout.control(max_memory=1, explain=steps.append), sympy.evaluate(False), accelerate_sympy():
        assert hasattr(euclidtools.dmp_inner_gcd, "__wrapped__") and not steps
