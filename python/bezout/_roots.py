"""Real and complex roots, with every digit proved."""

from __future__ import annotations

import numbers
import operator
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from . import _native
from ._algebraic import Disc, Interval, are_equal, compare, complex_hash, point, real_hash
from ._call import Call, Options, Source
from ._errors import InputError
from ._numbers import Rational, as_rational, count, number_text, record
from ._poly import Poly, wrap

if TYPE_CHECKING:
    from typing_extensions import Unpack


class _ExactNumber:
    """Makes the tuple of a root's fields compare and hash as the root itself does."""

    # Pickles hold it by this name, in every release. Early ones lack it, as do roots that were made by hand.
    _polynomial: Poly | None = None

    def _place(self) -> Interval | Disc:
        raise NotImplementedError

    def __eq__(self, other: object) -> bool:
        own, others = self._place(), _place_of(other)
        if others is None:
            return NotImplemented
        if (
            isinstance(others, tuple)
            and None in (own.polynomial, others.polynomial)
            and own[1:] == others[1:]
        ):
            # Without its polynomial, a root is known only by its place.
            return True
        if isinstance(own, Interval):
            return isinstance(others, Interval) and compare(own, others) == 0
        return isinstance(others, Disc) and are_equal(own, others)

    def __ne__(self, other: object) -> bool:
        is_equal = self.__eq__(other)
        return NotImplemented if is_equal is NotImplemented else not is_equal

    def __hash__(self) -> int:
        place = self._place()
        return real_hash(place) if isinstance(place, Interval) else complex_hash(place)

    def _is_ordered(self, relation: Callable[[Any, Any], bool], other: object) -> bool:
        own, others = self._place(), _place_of(other)
        if isinstance(own, Interval) and isinstance(others, float):
            return relation(0.0, others)
        if isinstance(other, _ExactNumber) and type(self) is type(other) and self == other:
            return relation(0, 0)
        if isinstance(own, Interval) and isinstance(others, Interval):
            return relation(compare(own, others), 0)
        if isinstance(self, ComplexRoot) and isinstance(other, ComplexRoot):
            return relation((self.re, self.im), (other.re, other.im))
        if others is not None:
            raise TypeError("a number that is not real has no order")
        return NotImplemented  # type: ignore[no-any-return]

    def __lt__(self, other: object) -> bool:
        return self._is_ordered(operator.lt, other)

    def __le__(self, other: object) -> bool:
        return self._is_ordered(operator.le, other)

    def __gt__(self, other: object) -> bool:
        return self._is_ordered(operator.gt, other)

    def __ge__(self, other: object) -> bool:
        return self._is_ordered(operator.ge, other)

    def __repr__(self) -> str:
        return record(self)


def _place_of(number: Any) -> Interval | Disc | float | None:
    """A float stands for what is not finite, and `None` for what is no number."""
    if isinstance(number, _ExactNumber):
        return number._place()
    if isinstance(number, complex):
        re, im = _place_of(number.real), _place_of(number.imag)
        if isinstance(re, Interval) and isinstance(im, Interval):
            return point(re.low, im.low) if im.low else re
        return None
    if isinstance(number, Decimal | numbers.Real) and not isinstance(number, numbers.Rational):
        try:
            number = Fraction(*number.as_integer_ratio()) if hasattr(number, "as_integer_ratio") else None
        except (OverflowError, ValueError):
            return float(number)
    rational = as_rational(number)
    return None if rational is None else Interval(None, Fraction(rational), Fraction(rational))


class _RealFields(NamedTuple):
    value: Decimal
    low: Fraction
    high: Fraction
    multiplicity: int


class RealRoot(_ExactNumber, _RealFields):
    """The only root from `low` to `high`, and its correctly rounded `value`.

    It unpacks as `(value, low, high, multiplicity)`, and compares and hashes as the exact number.

    >>> root = real_roots("x^2 - 2", digits=3)[1]
    >>> root == real_roots("x^4 - 4")[1], root > root.value, root < 2**0.5
    (True, True, True)
    """

    def _place(self) -> Interval:
        return Interval(self._polynomial, self.low, self.high)

    def __float__(self) -> float:
        return float(self.value)


class _ComplexFields(NamedTuple):
    re: Decimal
    im: Decimal
    radius: Decimal
    multiplicity: int


class ComplexRoot(_ExactNumber, _ComplexFields):
    """The only root within `radius` of `re + im*1j`. It is real just if `im` is 0.

    It unpacks as `(re, im, radius, multiplicity)`. Its equality and its hash are those of the exact number,
    as is the order of real ones. Others sort by `re` and then by `im`.

    >>> complex_roots("x^3 + 4x") == [0, -2j, 2j]
    True
    """

    def _place(self) -> Interval | Disc:
        re, im, radius = Fraction(self.re), Fraction(self.im), Fraction(self.radius)
        if im:
            return Disc(self._polynomial, re, im, radius)
        return Interval(self._polynomial, re - radius, re + radius)

    def __complex__(self) -> complex:
        return complex(float(self.re), float(self.im))


Root = TypeVar("Root", RealRoot, ComplexRoot)


class Roots(list[Root]):
    """A list of roots, which draws itself in Jupyter."""

    def svg(self) -> str:
        """A picture of the roots in the plane, with their multiplicities."""
        parts = [(root.value, 0) if isinstance(root, RealRoot) else (root.re, root.im) for root in self]
        return _native.plot(
            [(str(re), str(im), root.multiplicity) for (re, im), root in zip(parts, self, strict=True)]
        )

    def _repr_svg_(self) -> str:
        return self.svg()


def real_roots(
    f: Source,
    /,
    *,
    digits: int = 15,
    between: tuple[Rational | str, Rational | str] | None = None,
    **options: Unpack[Options],
) -> Roots[RealRoot]:
    """The distinct real roots of `f` over Z or Q, ascending; or only those in the closed range `between`.

    >>> [(r.value, r.multiplicity) for r in real_roots("(x^2 - 2)(x - 1)^3", digits=5, between=(0, 2))]
    [(Decimal('1'), 3), (Decimal('1.4142'), 1)]
    """
    if between is not None and (isinstance(between, str) or len(between) != 2):
        raise InputError("between must be a pair of numbers, such as (0, '1/2')")
    ends = None if between is None else [number_text(end, "an end of the range") for end in between]
    return _roots(_real_root, Call([f], options), "real-roots", count(digits, "the number of digits"), ends)


def complex_roots(f: Source, /, *, digits: int = 15, **options: Unpack[Options]) -> Roots[ComplexRoot]:
    """A disc for each distinct complex root of `f` over Z or Q, of at most `10**-digits` of its modulus.

    >>> [complex(root) for root in complex_roots("x^3 + 4x")]
    [0j, -2j, 2j]
    """
    return _roots(_complex_root, Call([f], options), "complex-roots", count(digits, "the number of digits"))


def _real_root(root: dict[str, Any]) -> RealRoot:
    return RealRoot(
        Decimal(root["value"]), Fraction(root["low"]), Fraction(root["high"]), root["multiplicity"]
    )


def _complex_root(root: dict[str, Any]) -> ComplexRoot:
    return ComplexRoot(
        Decimal(root["re"]), Decimal(root["im"]), Decimal(root["radius"]), root["multiplicity"]
    )


def _roots(make: Callable[[dict[str, Any]], Root], call: Call, *command: object) -> Roots[Root]:
    polynomial = wrap(call.run("expand")["result"], None)
    roots = Roots(map(make, Call([polynomial], {"var": call.variable}).run(*command)["result"]))
    for root in roots:
        root._polynomial = polynomial
    return roots
