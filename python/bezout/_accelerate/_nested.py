"""SymPy's nested lists to and from dicts of terms. Its own helpers for that differ between releases.

A list of the `level` 0 has coefficients, the leading one first. Others have lists of the level below.
"""

from collections.abc import Mapping
from typing import Any, TypeAlias

Dense: TypeAlias = list[Any]
Terms: TypeAlias = dict[tuple[int, ...], Any]


def terms_of(f: Dense, level: int) -> Terms:
    if not level:
        return {(exponent,): c for exponent, c in enumerate(reversed(f)) if c}
    inner = (terms_of(c, level - 1) for c in reversed(f))
    return {(first, *rest): c for first, terms in enumerate(inner) for rest, c in terms.items()}


def by_first(terms: Mapping[tuple[int, ...], Any], count: int) -> dict[tuple[int, ...], Terms]:
    """The terms in the other variables, for each monomial in the first so many."""
    groups: dict[tuple[int, ...], Terms] = {}
    for exponents, c in terms.items():
        groups.setdefault(exponents[:count], {})[exponents[count:]] = c
    return groups


def nested(terms: Terms, level: int, zero: Any) -> Dense:
    """For coefficients other than 0."""
    exponents = range(max((key[0] for key in terms), default=0 if level else -1), -1, -1)
    if not level:
        return [terms.get((exponent,), zero) for exponent in exponents]
    groups = by_first(terms, 1)
    return [nested(groups.get((exponent,), {}), level - 1, zero) for exponent in exponents]
