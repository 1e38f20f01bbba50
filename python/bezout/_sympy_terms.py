"""SymPy's expression for a polynomial, built without SymPy's search for terms to combine.

That search and the sorting after it take most of the time of `Add` and `Mul`. The terms of a polynomial are
distinct already, and their order follows from their exponents.
"""

import functools
import itertools
import sys
from collections.abc import Callable, Mapping, Sequence
from operator import itemgetter
from typing import Any

# The classes in the order that the arguments of a sum or a product have.
_HALF, _MINUS_ONE, _INTEGER, _RATIONAL, _SYMBOL, _POWER, _PRODUCT, _DUMMY = range(8)

# An expression, after the key that puts it in that order.
_Keyed = tuple[tuple[Any, ...], Any]


@functools.cache
def is_order_known() -> bool:
    """Whether this release of SymPy builds a sample with each class of argument as it is built here."""
    import sympy

    symbols = [sympy.Symbol("y"), sympy.Dummy("a"), sympy.Symbol("x")]
    numbers = itertools.cycle(map(sympy.Rational, [1, "1/2", -1, 1, 3, "-2/3", -4]))
    terms = dict(zip(itertools.product(range(3), repeat=len(symbols)), numbers, strict=False))
    with sympy.evaluate(True):
        expected = _by_sympy(terms, symbols)
    try:
        built = _in_order(terms, symbols)
        return bool(built == expected and hash(built) == hash(expected))
    except (AttributeError, TypeError):
        # The private constructors have changed.
        return False


def rational_maker() -> Callable[[int, int], Any]:
    """What makes SymPy's number of a numerator and a denominator that are coprime."""
    rational = sys.modules["sympy"].Rational
    maker: Callable[[int, int], Any] = getattr(rational, "from_coprime_ints", rational)
    return maker


def is_plain_symbol(thing: Any) -> bool:
    sympy = sys.modules["sympy"]
    return type(thing) in (sympy.Symbol, sympy.Dummy) and bool(thing.is_commutative)


def sum_of_terms(terms: Mapping[tuple[int, ...], Any], generators: Sequence[Any]) -> Any:
    """The sum of SymPy's rational numbers other than 0, each times the generators to its exponents."""
    is_plain = all(map(is_plain_symbol, generators)) and len(set(generators)) == len(generators)
    return (_in_order if is_plain and is_order_known() else _by_sympy)(terms, generators)


def _by_sympy(terms: Mapping[tuple[int, ...], Any], generators: Sequence[Any]) -> Any:
    import sympy

    powers = [
        ([g**e for g, e in zip(generators, exponents, strict=True) if e], c) for exponents, c in terms.items()
    ]
    return sympy.Add(*[sympy.Mul(c, *factors) for factors, c in powers])


def _in_order(terms: Mapping[tuple[int, ...], Any], symbols: Sequence[Any]) -> Any:
    from sympy import Add, Basic, Mul, S

    ranked = sorted(symbols, key=functools.cmp_to_key(Basic.compare))
    powers = [_Powers(symbol, ranked.index(symbol)) for symbol in symbols]
    one, half, minus_one = S.One, S.Half, S.NegativeOne
    constant, summands = [], []
    for exponents, c in terms.items():
        factors = [known[e] for known, e in zip(powers, exponents, strict=True) if e]
        if not factors:
            constant.append(c)
            continue
        if c is not one:
            kind = (
                _MINUS_ONE if c is minus_one else _HALF if c is half else _INTEGER if c.q == 1 else _RATIONAL
            )
            factors.append(((kind, c.p, c.q), c))
        if len(factors) > 1:
            # No two keys are equal, so the expressions are never compared.
            factors.sort()
            keys, arguments = zip(*factors, strict=True)
            factors = [((_PRODUCT, len(keys), keys), Mul._from_args(arguments, True))]
        summands += factors
    summands.sort(key=itemgetter(0))
    return Add._from_args(constant + [summand for _, summand in summands], True)


class _Powers(dict[int, _Keyed]):
    """The powers of a symbol that has this rank among the others, by their exponents."""

    def __init__(self, symbol: Any, rank: int) -> None:
        self[1] = ((_DUMMY if symbol.is_Dummy else _SYMBOL, rank), symbol)
        self._symbol, self._rank = symbol, rank

    def __missing__(self, exponent: int) -> _Keyed:
        sympy = sys.modules["sympy"]
        power = sympy.Expr.__new__(sympy.Pow, self._symbol, sympy.Integer(exponent))
        power.is_commutative = True
        self[exponent] = ((_POWER, self._rank, exponent), power)
        return self[exponent]
