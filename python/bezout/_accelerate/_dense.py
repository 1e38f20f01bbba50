"""Faster functions for SymPy's dense polynomials, which `Poly` holds. Their parameters have SymPy's names."""

from typing import Any

from sympy.polys import densearith, densebasic, densetools, euclidtools, polyutils

from ._domains import INTEGERS, coefficients, product, scalars
from ._nested import Dense
from ._replace import replaces
from ._signs import is_sure_to_be_positive

# From so many products of coefficients on, SymPy takes longer than the conversions do.
_LEAST_PRODUCTS = 64
# The same, for the terms of a quotient in one variable.
_LEAST_QUOTIENT = 4


@replaces("polys.densearith.dup_mul")
def dup_mul(f: Dense, g: Dense, K: Any) -> Dense | None:
    return _product(f, g, 0, K) if (len(f) - 1) * (len(g) - 1) >= _LEAST_PRODUCTS else None


@replaces("polys.densearith.dmp_mul")
def dmp_mul(f: Dense, g: Dense, u: int, K: Any) -> Dense | None:
    return _product(f, g, u, K) if u and len(f) > 1 and len(g) > 1 else None


def _product(f: Dense, g: Dense, u: int, K: Any) -> Dense | None:
    domain = coefficients(K)
    return domain.write(product(domain.read(f, u), domain.read(g, u)), u) if domain else None


@replaces("polys.densearith.dup_pow")
def dup_pow(f: Dense, n: int, K: Any) -> Dense | None:
    return _power(f, n, 0, K) if ((len(f) - 1) * n) ** 2 >= 4 * _LEAST_PRODUCTS else None


@replaces("polys.densearith.dmp_pow")
def dmp_pow(f: Dense, n: int, u: int, K: Any) -> Dense | None:
    return _power(f, n, u, K) if u and len(f) > 1 else None


def _power(f: Dense, n: int, u: int, K: Any) -> Dense | None:
    domain = coefficients(K) if f and n > 1 else None
    return domain.write(domain.read(f, u).pow(n), u) if domain else None


@replaces("polys.densearith.dup_div")
def dup_div(f: Dense, g: Dense, K: Any) -> tuple[Dense, Dense] | None:
    if len(g) < 2 or len(f) - len(g) + 1 < _LEAST_QUOTIENT:
        return None
    if (K.is_Field or K.is_ZZ and abs(g[0]) == 1) and (domain := scalars(K)):
        quotient, remainder = domain.run(("divrem",), domain.read(f, 0), domain.read(g, 0))
        return domain.write(quotient, 0), domain.write(remainder, 0)
    return _exact_division(f, g, 0, K)


@replaces("polys.densearith.dmp_div")
def dmp_div(f: Dense, g: Dense, u: int, K: Any) -> tuple[Dense, Dense] | None:
    if not u:
        return dup_div(f, g, K)
    return _exact_division(f, g, u, K) if len(f) >= max(len(g), 2) else None


def _exact_division(f: Dense, g: Dense, u: int, K: Any) -> tuple[Dense, Dense] | None:
    """Systems differ on a remainder, unless it is 0."""
    if not (domain := coefficients(K)):
        return None
    quotient = domain.read(f, u).exact_quotient(domain.read(g, u), domain.is_rational)
    return None if quotient is None else (domain.write(quotient, u), domain.write(0, u))


@replaces("polys.euclidtools.dup_inner_gcd")
def dup_inner_gcd(f: Dense, g: Dense, K: Any) -> tuple[Dense, ...] | None:
    return dmp_inner_gcd(f, g, 0, K) if len(f) > 1 and len(g) > 1 else None


@replaces("polys.euclidtools.dmp_inner_gcd")
def dmp_inner_gcd(f: Dense, g: Dense, u: int, K: Any) -> tuple[Dense, ...] | None:
    # For an operand without the first variable, SymPy passes to the coefficients, and asks again.
    if len(f) < 2 or len(g) < 2:
        return None
    if not (domain := scalars(K)):
        gcd = _gcd_over_fractions(f, g, u, K) if K.is_FractionField else _gcd_over_ring(f, g, u, K)
        return (gcd, densearith.dmp_quo(f, gcd, u, K), densearith.dmp_quo(g, gcd, u, K)) if gcd else None
    operands = domain.read(f, u), domain.read(g, u)
    divisor, cofactors = domain.run(("gcd", True, "auto", False), *operands)
    has_negative = (
        K.is_ZZ and u > 0 and min(densebasic.dmp_ground_LC(f, u, K), densebasic.dmp_ground_LC(g, u, K)) < 0
    )
    if has_negative and not is_sure_to_be_positive(divisor, *operands):
        return None
    return tuple(domain.write(part, u) for part in (divisor, *cofactors))


def _some_gcd(f: Dense, g: Dense, u: int, K: Any) -> Dense | None:
    """The gcd times some constant, over Z[i] or over a ring of polynomials."""
    if K.is_ZZ_I:
        field = K.get_field()
        found = dmp_inner_gcd(
            densebasic.dmp_convert(f, u, K, field), densebasic.dmp_convert(g, u, K, field), u, field
        )
        return densetools.dmp_clear_denoms(found[0], u, field, K, convert=True)[1] if found else None
    if not (domain := coefficients(K)):
        return None
    return domain.write(domain.run(("gcd", False, "auto", False), domain.read(f, u), domain.read(g, u))[0], u)


def _gcd_over_fractions(f: Dense, g: Dense, u: int, K: Any) -> Dense | None:
    ring = K.get_ring()
    if not coefficients(ring):
        return None
    f, g = (densetools.dmp_clear_denoms(operand, u, K, ring, convert=True)[1] for operand in (f, g))
    gcd = _some_gcd(f, g, u, ring)
    return densetools.dmp_ground_monic(densebasic.dmp_convert(gcd, u, ring, K), u, K) if gcd else None


def _gcd_over_ring(f: Dense, g: Dense, u: int, K: Any) -> Dense | None:
    """SymPy's own gcds of coefficients give the content, and so its unit."""
    if not (K.is_ZZ_I or K.is_PolynomialRing and K.dom.is_ZZ) or not (gcd := _some_gcd(f, g, u, K)):
        return None
    content = K.gcd(densetools.dmp_ground_content(f, u, K), densetools.dmp_ground_content(g, u, K))
    _, gcd = densetools.dmp_ground_primitive(gcd, u, K)
    # SymPy normalises the whole in several variables, and the primitive part in one.
    lead = densebasic.dmp_ground_LC(gcd, u, K) * (content if u else K.one)
    scaled: Dense = densearith.dmp_mul_ground(gcd, content * K.canonical_unit(lead), u, K)
    return scaled


@replaces("polys.euclidtools.dup_gcdex")
def dup_gcdex(f: Dense, g: Dense, K: Any) -> tuple[Dense, Dense, Dense] | None:
    if min(len(f), len(g)) < 3 or not K.is_Field or not (domain := scalars(K)):
        return None
    gcd, s, t = (
        domain.write(part, 0) for part in domain.run(("xgcd",), domain.read(f, 0), domain.read(g, 0))
    )
    # Where one operand divides the other, the cofactors of least degree are a matter of convention.
    return (s, t, gcd) if len(gcd) < min(len(f), len(g)) else None


@replaces("polys.euclidtools.dup_half_gcdex")
def dup_half_gcdex(f: Dense, g: Dense, K: Any) -> tuple[Dense, Dense] | None:
    found = dup_gcdex(f, g, K)
    return (found[0], found[2]) if found else None


@replaces("polys.euclidtools.dup_resultant")
def dup_resultant(f: Dense, g: Dense, K: Any, includePRS: bool = False) -> Any:
    return dmp_resultant(f, g, 0, K, includePRS)


@replaces("polys.euclidtools.dmp_resultant")
def dmp_resultant(f: Dense, g: Dense, u: int, K: Any, includePRS: bool = False) -> Any:
    """Even the smallest come here: for odd degrees, the lower first, SymPy's has the wrong sign."""
    if len(f) < 2 or len(g) < 2 or not (domain := coefficients(K)):
        return None
    constant = domain.write(domain.eliminate(("resultant", False), domain.read(f, u), domain.read(g, u)), u)
    resultant = constant[0] if constant else K.zero
    return (resultant, euclidtools.dmp_subresultants(f, g, u, K)) if includePRS else resultant


@replaces("polys.euclidtools.dup_subresultants")
def dup_subresultants(f: Dense, g: Dense, K: Any) -> list[Dense] | None:
    return dmp_subresultants(f, g, 0, K)


@replaces("polys.euclidtools.dmp_subresultants")
def dmp_subresultants(f: Dense, g: Dense, u: int, K: Any) -> list[Dense] | None:
    if len(f) < 2 or len(g) < 2 or not (domain := coefficients(K)):
        return None
    operands = [domain.read(operand, u) for operand in ((f, g) if len(f) >= len(g) else (g, f))]
    return [domain.write(member, u) for member in domain.eliminate(("subresultants",), *operands)]


@replaces("polys.factortools.dup_factor_list")
def dup_factor_list(f: Dense, K0: Any) -> tuple[Any, list[tuple[Dense, int]]] | None:
    return dmp_factor_list(f, 0, K0)


@replaces("polys.factortools.dmp_factor_list")
def dmp_factor_list(f: Dense, u: int, K0: Any) -> tuple[Any, list[tuple[Dense, int]]] | None:
    # SymPy refuses several variables over a finite field, and passes from Q(i) to a number field by itself.
    if len(f) < 3 and not u or densebasic.dmp_zero_p(f, u) or K0.is_FiniteField and u or K0.is_QQ_I:
        return None
    if not (domain := scalars(K0)):
        return None
    if K0.is_QQ:
        # SymPy's factors over Q are those over Z.
        content, primitive = domain.run(("content",), domain.read(f, u))
        sign, factors = INTEGERS.run(("factor",), primitive)
        unit = sign * content
    else:
        unit, factors = domain.run(("factor",), domain.read(f, u))
    listed = [(domain.write(factor, u), multiplicity) for factor, multiplicity in factors]
    return domain.write(unit, 0)[0], polyutils._sort_factors(listed)
