"""Faster steps for SymPy's isolation and counting of real roots.

The intervals that SymPy gives depend on the course of its search, so the search stays SymPy's. Its Taylor
shifts run on Bezout, as do the gcds and the factoring before it.
"""

import functools
import inspect
from fractions import Fraction
from types import SimpleNamespace
from typing import Any

from sympy.polys import rootisolation

from .._numbers import number_text
from ._domains import numbers
from ._nested import Dense
from ._replace import replaces

# From this length on, SymPy's quadratic loops take longer than the conversions do.
_LEAST_LEN = 20
# Counting has a long remainder sequence in SymPy, and gains sooner.
_LEAST_COUNTED_LEN = 4

_FRACTIONS = (Fraction, True)


@replaces("polys.densetools.dup_shift")
def dup_shift(f: Dense, a: Any, K: Any) -> Dense | None:
    if len(f) < _LEAST_LEN or not (domain := numbers(K)):
        return None
    return domain.write(domain.eliminate(("shift",), domain.read(f, 0), domain.read([a], 0)), 0)


@replaces("polys.rootisolation.dup_root_upper_bound")
def dup_root_upper_bound(f: Dense, K: Any) -> Any:
    """SymPy's bound takes the logarithm of each coefficient again for each other coefficient."""
    if len(f) < _LEAST_LEN or not K.is_ZZ:
        return None
    remembering = SimpleNamespace(one=K.one, get_field=K.get_field, log=functools.cache(K.log))
    return inspect.unwrap(rootisolation.dup_root_upper_bound)(f, remembering)


@replaces("polys.rootisolation.dup_count_real_roots")
def dup_count_real_roots(f: Dense, K: Any, inf: Any = None, sup: Any = None) -> int | None:
    if len(f) < _LEAST_COUNTED_LEN or not (domain := numbers(K)):
        return None
    value = domain.read(f, 0)
    sizes = [abs(c) for c in value.to_lists(_FRACTIONS)]
    # No root reaches this bound, which is Cauchy's.
    bound = max(sizes) // sizes[0] + 2
    # As the coefficients of a monic list, the ends are checked as those of `f` are.
    ends = [1, -bound if inf is None else inf, bound if sup is None else sup]
    _, low, high = domain.read(ends, 0).to_lists(_FRACTIONS)
    if low >= high:
        return None
    between = [number_text(end, "an end of the range") for end in (low, high)]
    return len(domain.eliminate(("real-roots", 1, between), value))
