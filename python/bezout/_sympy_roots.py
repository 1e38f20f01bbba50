"""Which root a number of SymPy's is. An index counts the roots of a polynomial as `CRootOf` does."""

import functools
from typing import Any

from ._native import Value
from ._numbers import as_rational

# Programs use few roots, and SymPy is slow to tell complex ones apart.
_KEPT_INDICES = 256


@functools.lru_cache(_KEPT_INDICES)
def root_index(polynomial: Any, root: Any) -> int:
    """That of a root of a square-free `Poly` over Q."""
    from sympy import CRootOf

    degree = polynomial.degree()
    if isinstance(root, CRootOf):
        return int(root.index)
    if polynomial.length() == 2 and root.is_positive:
        # The real roots come first, and only an even degree has a negative one too.
        return int(degree % 2 == 0)
    return next(k for k in range(degree) if polynomial.same_root(CRootOf(polynomial, k), root))


def root_key(polynomial: Any, index: int) -> str:
    """A name for a root that does not depend on how its polynomial was written."""
    coefficients = [as_rational(c) or 0 for c in reversed(polynomial.monic().all_coeffs())]
    return f"RootOf({Value.from_coefficients('_Z', coefficients).format('text', None)}, {index})"


def is_root_modulo(monic: Any, number: Any, prime: int) -> bool:
    """Whether a `Poly` has the residues of the minimal polynomial of a number."""
    from sympy import minimal_polynomial

    minimal = minimal_polynomial(number, polys=True).monic()
    pairs = zip(minimal.all_coeffs(), monic.all_coeffs(), strict=False)
    return bool(minimal.degree() == monic.degree()) and all((a - b).p % prime == 0 for a, b in pairs)


def radicals(domain: Any) -> list[Any]:
    """The roots that the numbers of a domain are written in, the inner ones first, if they need no more."""
    from sympy import I

    if domain.is_GaussianField or domain.is_GaussianRing:
        return [I]
    found = _radicals_in(domain.ext.as_expr()) if domain.is_AlgebraicField else []
    return [] if None in found else list(dict.fromkeys(found))


def _radicals_in(number: Any) -> list[Any]:
    """`None` stands for a part of another kind, such as a cosine."""
    from sympy import AlgebraicNumber, CRootOf, GoldenRatio, I, sqrt

    if isinstance(number, AlgebraicNumber):
        return _radicals_in(number.root)
    if number is I or isinstance(number, CRootOf):
        return [number]
    if number is GoldenRatio:
        return [sqrt(5)]
    inner = [root for part in number.args for root in _radicals_in(part)]
    if number.is_Pow and number.exp.is_Rational:
        return inner if number.exp.q == 1 else [*inner, number.base ** (number.exp / number.exp.p)]
    return inner if number.is_Add or number.is_Mul or number.is_Rational else [None]


def branch_coefficient(base: Any, exponent: Any) -> Any:
    """The first coefficient of a series, or `None` if the library's power of it is SymPy's anyway."""
    from sympy import PoleError

    if len(base.free_symbols) != 1:
        return None
    try:
        first, _ = base.leadterm(*base.free_symbols)
    except (ValueError, NotImplementedError, PoleError):
        # It is no power series, and the reader says why.
        return None
    is_plain = first.is_zero or first.is_positive and (first.is_Rational or exponent.q % 2 == 1)
    return None if is_plain or first.free_symbols else first
