"""Faster methods for the elements of SymPy's rings over Z and Q, which its fractions and matrices hold.

Over other domains, their gcds and all their factors go through the dense functions.
"""

from typing import Any

from sympy.polys.rings import PolyElement

from .._native import Value
from ._domains import Domain, in_variables, names, numbers, product
from ._replace import replaces
from ._signs import is_sure_to_be_positive

# SymPy takes a step for each pair of terms, and the conversions one for each term of the product. So a
# product gains only if it is long, and if both factors have enough terms for some pairs to meet.
_LEAST_PAIRS = 100
_LEAST_TERMS = 5
# From so many terms in a dividend on, SymPy takes longer than the conversions do.
_LEAST_DIVIDEND = 4

_ONE = Value.constant(1)


def _domain(f: Any, g: Any) -> Domain | None:
    """That of two elements of one ring."""
    return numbers(f.ring.domain) if f.ring.is_element(g) and f.ring.ngens else None


def _read(f: Any) -> Value:
    return Value.from_dict(names(f.ring.ngens), f)


def _write(value: Value, like: Any, domain: Domain) -> Any:
    return like.new(in_variables(value, like.ring.ngens).to_dict(domain.maker))


@replaces("polys.rings.PolyElement.__mul__")
def multiply(f: Any, g: Any) -> Any:
    if len(f) < _LEAST_TERMS or not isinstance(g, PolyElement) or len(g) < _LEAST_TERMS:
        return None
    domain = _domain(f, g) if len(f) * len(g) >= _LEAST_PAIRS else None
    return _write(product(_read(f), _read(g)), f, domain) if domain else None


@replaces("polys.rings.PolyElement.__pow__")
def power(f: Any, n: Any) -> Any:
    is_long = len(f) > 1 and isinstance(n, int) and n > 1 and len(f) ** min(n, 4) * n >= 2 * _LEAST_PAIRS
    domain = _domain(f, f) if is_long else None
    return _write(_read(f).pow(n), f, domain) if domain else None


def _exact_quotient(f: Any, g: Any) -> Value | None:
    """Systems differ on a remainder, unless it is 0."""
    domain = _domain(f, g) if len(f) >= _LEAST_DIVIDEND else None
    return _read(f).exact_quotient(_read(g), domain.is_rational) if domain else None


@replaces("polys.rings.PolyElement.div")
def div(f: Any, fv: Any) -> Any:
    quotient = _exact_quotient(f, fv)
    domain = None if quotient is None else _domain(f, fv)
    return (_write(quotient, f, domain), f.ring.zero) if quotient and domain else None


@replaces("polys.rings.PolyElement.rem")
def rem(f: Any, G: Any) -> Any:
    return None if _exact_quotient(f, G) is None else f.ring.zero


@replaces("polys.rings.PolyElement.cofactors")
def cofactors(f: Any, g: Any) -> Any:
    if len(f) < 2 or len(g) < 2 or not (domain := _domain(f, g)):
        return None
    operands = _read(f), _read(g)
    divisor, quotients = domain.run(("gcd", True, "auto", False), *operands)
    if not domain.is_rational and min(f.LC, g.LC) < 0 and not is_sure_to_be_positive(divisor, *operands):
        return None
    gcd, *rest = (_write(part, f, domain) for part in (divisor, *quotients))
    # The ring's order may lead with another term than Bezout's does.
    unit = gcd.LC if domain.is_rational else -1 if gcd.LC < 0 else 1
    return (gcd, *rest) if unit == 1 else (gcd.quo_ground(unit), *(part.mul_ground(unit) for part in rest))


@replaces("polys.rings.PolyElement.cancel")
def cancel(f: Any, g: Any) -> Any:
    if not f or not g or not (domain := _domain(f, g)) or min(len(f), len(g)) < 2 and not domain.is_rational:
        return None
    parts = domain.run(("fractions", "/"), _read(f), _ONE, _read(g), _ONE)
    above, below = (_write(part, f, domain) for part in parts)
    return (-above, -below) if below.LC < 0 else (above, below)
