"""Seeded comparisons with python-flint."""

import random

import flint
import pytest

import bezout
from bezout import Poly, Series


def integers(f):
    return [int(c) for c in f.coeffs()]


def coefficients(rng, length, bits):
    return [rng.randint(-(2**bits), 2**bits) for _ in range(length)] + [rng.randint(1, 2**bits)]


@pytest.mark.parametrize("seed", range(30))
def test_one_variable_over_the_integers(seed):
    rng = random.Random(seed)
    h, a, b = (
        flint.fmpz_poly(coefficients(rng, rng.randint(1, 25), rng.choice([2, 62, 200]))) for _ in range(3)
    )
    f, g = Poly(integers(h * a)), Poly(integers(h * b))
    assert f == Poly(integers(h)) * Poly(integers(a))
    assert bezout.gcd(f, g).coeffs() == integers((h * a).gcd(h * b))
    assert bezout.resultant(integers(a), integers(b)) == a.resultant(b)
    unit, factors = (h * a * h).factor()
    found = bezout.factor(f * Poly(integers(h)))
    assert (found.unit, set(found.factors)) == (unit, {(Poly(integers(p)), n) for p, n in factors})


@pytest.mark.parametrize("p", [2, 101, 998244353, 2**64 - 59])
def test_one_variable_modulo_a_prime(p):
    rng = random.Random(p)
    h, a, b = (flint.nmod_poly([rng.randrange(p) for _ in range(length)] + [1], p) for length in (30, 70, 45))
    f, g = Poly(integers(h * a), mod=p), Poly(integers(h * b), mod=p)
    assert [part.coeffs() for part in bezout.xgcd(f, g)] == [integers(part) for part in (h * a).xgcd(h * b)]
    assert set(bezout.factor(g).factors) == {(Poly(integers(q), mod=p), n) for q, n in (h * b).factor()[1]}
    assert bezout.evaluate(f, range(50)) == [int((h * a)(k)) for k in range(50)]
    unit = 1 + a * flint.nmod_poly([0, 1], p)
    assert Series(integers(unit), 300, mod=p).inverse().to_poly().coeffs() == integers(
        unit.inverse_series_trunc(300)
    )


@pytest.mark.parametrize("seed", range(15))
def test_several_variables(seed):
    rng, names = random.Random(seed), ("w", "x", "y", "z")[: 2 + seed % 3]
    ring = flint.fmpz_mpoly_ctx.get(names, "lex")

    def ours(f):
        return Poly({tuple(map(int, exponents)): int(c) for exponents, c in f.to_dict().items()}, vars=names)

    h, a, b = (
        ring.from_dict(
            {tuple(rng.randrange(4) for _ in names): rng.randint(-(2**70), 2**70) for _ in range(6)}
        )
        for _ in range(3)
    )
    assert bezout.gcd(ours(h * a), ours(h * b)) == ours((h * a).gcd(h * b))
    assert bezout.resultant(ours(a), ours(b), var="x") == ours(a.resultant(b, "x"))
