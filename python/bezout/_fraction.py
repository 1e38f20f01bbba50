"""Rational functions."""

from __future__ import annotations

from typing import Any, TypeAlias, Union, cast

# `Series` is built on this module, so it is looked up only when it is needed.
import bezout as _package

from ._base import Element
from ._call import Call, Field, Options, Source, Variable
from ._errors import InputError
from ._foreign import flint_precision
from ._native import Value
from ._numbers import Rational
from ._poly import Factor, Number, Poly, as_poly, order_keyword, simplest, wrap
from ._stored import opened
from ._sympy import Symbols, is_sympy, merged

Term: TypeAlias = Union[Factor, "RationalFunction"]

_ONE = Value.constant(1)


class RationalFunction(Element):
    """A quotient of polynomials in lowest terms. It is immutable and hashable.

    `source` is any sum, product, quotient or integer power of polynomials, and the keywords are those of
    `Poly`. Without a modulus or a field both parts have integer coefficients. Otherwise the denominator is
    monic.

    >>> RationalFunction("1/(x - 1)") - 1 / Poly("x + 1")
    RationalFunction('(2)/(x^2 - 1)')
    """

    __slots__ = ("_below", "_symbols", "_value")
    _below: Value

    def __new__(
        cls,
        source: Source,
        *,
        mod: int | str | None = None,
        field: Field | None = None,
        vars: Field | None = None,
    ) -> RationalFunction:
        call = Call([source], {"mod": mod, "field": field, "vars": vars})
        return from_reply(call.run("cancel"), call.symbols, cls)

    @property
    def numerator(self) -> Poly:
        """The numerator."""
        return wrap(self._value, self._symbols)

    @property
    def denominator(self) -> Poly:
        """The denominator."""
        return wrap(self._below, self._symbols)

    def to_sympy(self) -> Any:
        """The SymPy expression, as `Poly.to_sympy` gives it."""
        return self.numerator.to_sympy() / self.denominator.to_sympy()

    def derivative(self, var: Variable | None = None) -> RationalFunction:
        """The derivative by a variable, which may be left out if there is only one.

        >>> RationalFunction("x/(x + y)").derivative("y")
        RationalFunction('(-x)/(x^2 + 2*x*y + y^2)')
        """
        above, below = self.numerator, self.denominator
        if var is None:
            names = [name for name in self.vars if max(above.degree(name), below.degree(name)) > 0]
            if len(names) > 1:
                raise InputError(f"choose the variable to act on with var=: the input has {', '.join(names)}")
            var = [*names, *self.vars, "x"][0]
        elif (var := Call([above], {}).name(var)) not in self.vars:
            return self * 0
        return (above.derivative(var) - self * below.derivative(var)) / below

    def __int__(self) -> int:
        polynomial = self._polynomial()
        return int(self.denominator if polynomial is None else polynomial)

    def __call__(self, /, *values: Source, **named: Source) -> Number | RationalFunction:
        """Puts values in place of variables, as a `Poly` does.

        >>> RationalFunction("x/(x + 1)")(2)
        Fraction(2, 3)
        """
        quotient = self.numerator._substituted(values, named) / self.denominator._substituted(values, named)
        return simplest(quotient) if isinstance(quotient, Poly) else quotient

    def _operate(self, symbol: str, other: Any, reflected: bool = False) -> RationalFunction:
        if flint_precision(other) is not None:
            return cast(RationalFunction, _package.Series(other)._operate(symbol, self, not reflected))
        if is_sympy(other):
            other = RationalFunction(other)
        if not isinstance(other, RationalFunction) and (other := as_poly(other)) is None:
            return cast(RationalFunction, NotImplemented)
        pair = [other, self] if reflected else [self, other]
        sides = [side for f in pair for side in (f._value, _ONE if isinstance(f, Poly) else f._below)]
        if direct := Value.operate_on_fractions(symbol, sides):
            return _from_parts(*direct, merged(self._symbols, other._symbols))
        if (self.mod, self.field) != (other.mod, other.field):
            # Parts that are coprime over one ring need not be so over the next.
            ring: Options = {"mod": self.mod or other.mod, "field": self.field + other.field}
            pair = [f if isinstance(f, Poly) else _cancelled(f, ring) for f in pair]
        parts = [(f, _ONE) if isinstance(f, Poly) else (f.numerator, f.denominator) for f in pair]
        call = Call([*parts[0], *parts[1]], {})
        return from_reply(call.run("fractions", symbol), call.symbols)

    def __add__(self, other: Term) -> RationalFunction:
        return self._operate("+", other)

    def __radd__(self, other: Term) -> RationalFunction:
        return self._operate("+", other, True)

    def __sub__(self, other: Term) -> RationalFunction:
        return self._operate("-", other)

    def __rsub__(self, other: Term) -> RationalFunction:
        return self._operate("-", other, True)

    def __mul__(self, other: Term) -> RationalFunction:
        return self._operate("*", other)

    def __rmul__(self, other: Term) -> RationalFunction:
        return self._operate("*", other, True)

    def __truediv__(self, other: Term) -> RationalFunction:
        return self._operate("/", other)

    def __rtruediv__(self, other: Term) -> RationalFunction:
        return self._operate("/", other, True)

    def __neg__(self) -> RationalFunction:
        return _from_parts(self._value.negated(), self._below, self._symbols)

    def __pow__(self, exponent: int) -> RationalFunction:
        if exponent < 0:
            return (1 / self) ** -exponent
        return _from_parts(
            (self.numerator**exponent)._value, (self.denominator**exponent)._value, self._symbols
        )

    def _polynomial(self) -> Poly | None:
        return None if any(self._below.degrees()) else self.numerator._operate("/", self.denominator)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Rational | Poly):
            return self._polynomial() == other
        if not isinstance(other, RationalFunction):
            return NotImplemented
        if (self.numerator, self.denominator) == (other.numerator, other.denominator):
            return True
        # Another field, or another order of the variables, may scale both parts.
        if (
            self.mod != other.mod
            or (self.vars, self.field) == (other.vars, other.field)
            or hash(self) != hash(other)
        ):
            return False
        try:
            return not self - other
        except ValueError:
            return False

    def __hash__(self) -> int:
        if (polynomial := self._polynomial()) is not None:
            return hash(polynomial)
        # Only what no scaling changes may count: the monomials.
        monomials = [
            frozenset(
                frozenset((v, e) for v, e in zip(f.variables(), exponents, strict=True) if e)
                for exponents, _ in f.terms()
            )
            for f in (self._value, self._below)
        ]
        return hash(tuple(monomials))

    def __format__(self, name: str) -> str:
        above, below = (part.format(name, None) for part in (self._value, self._below))
        if self.denominator == 1:
            return above
        return f"\\frac{{{above}}}{{{below}}}" if name == "latex" else f"({above})/({below})"

    def __repr__(self) -> str:
        degrees = list(map(max, self._value.degrees(), self._below.degrees()))
        return f"RationalFunction({str(self)!r}{self._ring_keywords()}{order_keyword(self.vars, degrees)})"

    def __reduce__(self) -> tuple[Any, ...]:
        return RationalFunction._load, (self._value.to_bytes(), self._below.to_bytes(), self._symbols)

    @staticmethod
    def _load(above: bytes, below: bytes, symbols: Symbols | None) -> RationalFunction:
        """Pickles call this by its name, in every release."""
        (numerator, denominator), symbols = opened([above, below], symbols)
        return _from_parts(numerator, denominator, symbols)


def _from_parts(
    above: Value, below: Value, symbols: Symbols | None, cls: type[RationalFunction] = RationalFunction
) -> RationalFunction:
    fraction = Element.__new__(cls)
    fraction._value, fraction._below, fraction._symbols = above, below, symbols
    return fraction


def from_reply(
    reply: dict[str, Any], symbols: Symbols, cls: type[RationalFunction] = RationalFunction
) -> RationalFunction:
    return _from_parts(reply["numerator"], reply["denominator"], symbols or None, cls)


def _cancelled(f: RationalFunction, ring: Options) -> RationalFunction:
    call = Call([f.numerator, _ONE, f.denominator, _ONE], ring)
    return from_reply(call.run("fractions", "/"), call.symbols)
