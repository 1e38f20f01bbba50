"""How far a rational expression can grow when it is multiplied out."""

import math
from typing import Any, NamedTuple

# Bezout makes so many terms in less time than SymPy takes to tidy one monomial.
_TERMS_PER_LEAF = 200
# Counts stop here, which is beyond any budget.
_MOST = 10**12


class _Size(NamedTuple):
    """Bounds on the terms of the numerator and of the denominator, and the number of monomials as written."""

    above: int
    below: int
    leaves: int


_MONOMIAL = _Size(1, 1, 1)


def is_monomial(term: Any) -> bool:
    for factor in term.args if term.is_Mul else (term,):
        if not (factor.is_Atom or factor.is_Pow and factor.args[0].is_Atom):
            return False
    return True


def is_cheap_to_expand(expression: Any) -> bool:
    """Whether that surely costs less than a search for what cancels without it."""
    size = _size(expression)
    return size.above + size.below <= _TERMS_PER_LEAF * size.leaves


def _size(expression: Any) -> _Size:
    if expression.is_Pow:
        base, exponent = _size(expression.base), int(expression.exp)
        above, below = (_power(terms, abs(exponent)) for terms in base[:2])
        return _Size(above, below, base.leaves) if exponent > 0 else _Size(below, above, base.leaves)
    above, below, leaves = int(not expression.is_Add), 1, 0
    for part in expression.args:
        size = _MONOMIAL if is_monomial(part) else _size(part)
        above = above * size.below + below * size.above if expression.is_Add else above * size.above
        above, below, leaves = min(above, _MOST), min(below * size.below, _MOST), leaves + size.leaves
    return _Size(above, below, leaves or 1)


def _power(terms: int, exponent: int) -> int:
    """The number of monomials of this degree in so many terms."""
    fewer = min(terms - 1, exponent)
    return _MOST if fewer > _MOST.bit_length() else min(math.comb(terms - 1 + exponent, fewer), _MOST)
