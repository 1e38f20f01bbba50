"""A root of a polynomial over Q as an exact number, for its order, its equality and its hash."""

import decimal
import functools
from collections.abc import Iterator
from fractions import Fraction
from typing import Any, NamedTuple

from ._call import Call
from ._errors import UndecidedError
from ._numbers import number_text
from ._poly import Poly

# The digits of the first refinement. Each further one doubles them.
_FIRST_DIGITS = 20
# So few that an interval of the default width nearly always settles them.
_HASHED_DIGITS = 9
# The roots of one polynomial are usually compared or hashed one after another.
_KEPT_ANSWERS = 16


class Interval(NamedTuple):
    """The only root of `polynomial` from `low` to `high`. A root that was made by hand has no polynomial."""

    polynomial: Poly | None
    low: Fraction
    high: Fraction


class Disc(NamedTuple):
    """The same for a root that is not real."""

    polynomial: Poly | None
    re: Fraction
    im: Fraction
    radius: Fraction

    def meets(self, other: "Disc") -> bool:
        reach, across, up = self.radius + other.radius, self.re - other.re, self.im - other.im
        return abs(across) <= reach and across**2 + up**2 <= reach**2


def compare(first: Interval, second: Interval) -> int:
    """-1, 0 or 1, as the first is less than, equal to or greater than the second."""
    for digits in _doubling_digits():
        if first.high < second.low or second.high < first.low:
            return -1 if first.high < second.low else 1
        if first.low == first.high:
            return -_compare_with_rational(second, first.low)
        if second.low == second.high:
            return _compare_with_rational(first, second.low)
        if digits == _FIRST_DIGITS:
            if first == second:
                break
            common = _in_x(_polynomial(first)).gcd(_in_x(_polynomial(second)))
            if _intervals(common, max(first.low, second.low), min(first.high, second.high)):
                break
        first, second = _narrowed(first, digits), _narrowed(second, digits)
    return 0


def _compare_with_rational(root: Interval, point: Fraction) -> int:
    """For a point in the interval."""
    if root.low == root.high:
        return 0
    f = _polynomial(root)
    return len(_intervals(f, point, root.high)) - len(_intervals(f, root.low, point))


def are_equal(first: Disc, second: Disc) -> bool:
    if not first.meets(second):
        return False
    if first == second or first.radius == second.radius == 0:
        return True
    product = _in_x(_polynomial(first)) * _in_x(_polynomial(second))
    # Each is a root of the product, and in the end its disc meets only that root's.
    for digits in _doubling_digits():
        first, second = _shrunk(first, digits), _shrunk(second, digits)
        own, others = (list(filter(root.meets, _discs(product, digits))) for root in (first, second))
        if len(own) == len(others) == 1:
            break
    return own == others


def point(re: Fraction, im: Fraction) -> Disc:
    """A number that is not real, with rational parts."""
    return Disc(Poly([re**2 + im**2, -2 * re, 1]), re, im, Fraction(0))


def real_hash(root: Interval) -> int:
    """That of the equal `Fraction`, if there is one."""
    if root.low == root.high:
        return hash(root.low)
    for rational in _rational_roots(root.polynomial) if root.polynomial else ():
        if root.low <= rational <= root.high:
            return hash(rational)
    for digits in _doubling_digits():
        low, high = _leading_digits(root.low, root.high, digits)
        if low == high or root.polynomial is None:
            break
        root = _narrowed(root, digits)
    return hash(low)


def complex_hash(root: Disc) -> int:
    """That of the equal `complex`, if there is one."""
    for exact in _gaussian_roots(root.polynomial) if root.polynomial else ():
        if root.meets(exact):
            return _point_hash(exact)
    if root.radius == 0:
        return _point_hash(root)
    for digits in _doubling_digits():
        low, high = _leading_digits(root.im - root.radius, root.im + root.radius, digits)
        if low == high or root.polynomial is None:
            break
        root = _shrunk(root, digits)
    return hash(low)


def _point_hash(exact: Disc) -> int:
    try:
        return hash(complex(exact.re, exact.im))
    except OverflowError:
        return hash((exact.re, exact.im))


def _leading_digits(low: Fraction, high: Fraction, digits: int) -> tuple[decimal.Decimal, decimal.Decimal]:
    """Bounds on those of `e` times a number in this range.

    That product is irrational for an algebraic number other than 0, so the bounds meet as the range narrows.
    """
    e, error = Fraction(decimal.Context(digits + 1).exp(1)), Fraction(1, 10**digits)
    products = [end * factor for end in (low, high) for factor in (e - error, e + error)]
    context = decimal.Context(
        _HASHED_DIGITS, decimal.ROUND_FLOOR, decimal.MIN_EMIN, decimal.MAX_EMAX, traps=[]
    )
    least, most = (context.divide(n.numerator, n.denominator) for n in (min(products), max(products)))
    return least, most


def _doubling_digits() -> Iterator[int]:
    digits = _FIRST_DIGITS
    while True:
        yield digits
        digits *= 2


def _polynomial(root: Interval | Disc) -> Poly:
    if root.polynomial is None:
        raise UndecidedError(
            "this root does not know its polynomial, and is too near to the other number to compare: "
            "find it again with real_roots or complex_roots"
        )
    return root.polynomial


def _in_x(f: Poly) -> Poly:
    return Poly(f(*[Poly([0, 1])] * len(f.vars)))


def _narrowed(root: Interval, digits: int) -> Interval:
    (found,) = _intervals(_polynomial(root), root.low, root.high, digits)
    return Interval(root.polynomial, max(root.low, found["low"]), min(root.high, found["high"]))


def _intervals(f: Poly, low: Fraction, high: Fraction, digits: int = 1) -> list[dict[str, Any]]:
    ends = [number_text(end, "an end of the range") for end in (low, high)]
    return list(Call([f], {}).run("real-roots", digits, ends)["result"])


def _shrunk(root: Disc, digits: int) -> Disc:
    """A disc of so many digits, or the same one if those do not tell which it is."""
    near = list(filter(root.meets, _discs(_polynomial(root), digits)))
    return near[0] if len(near) == 1 else root


@functools.lru_cache(_KEPT_ANSWERS)
def _discs(f: Poly, digits: int) -> list[Disc]:
    found = Call([f], {}).run("complex-roots", digits)["result"]
    return [Disc(f, *(Fraction(decimal.Decimal(root[part])) for part in Disc._fields[1:])) for root in found]


@functools.lru_cache(_KEPT_ANSWERS)
def _rational_roots(f: Poly) -> list[Any]:
    return [root for root, _ in f.roots()]


@functools.lru_cache(_KEPT_ANSWERS)
def _gaussian_roots(f: Poly) -> list[Disc]:
    """Those with rational parts."""
    found = Call([_in_x(f)], {"field": "I"}).run("roots")["result"]
    # The coordinates of each are the coefficients of a polynomial in the generator.
    parts = [Poly(root)._value.flattened().to_dict((Fraction, True)) for root, _ in found]
    powers = [{sum(exponents): c for exponents, c in part.items()} for part in parts]
    return [point(power.get(0, Fraction(0)), power[1]) for power in powers if 1 in power]
