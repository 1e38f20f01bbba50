"""Exact numbers, from whatever type holds them."""

import numbers
import operator
from fractions import Fraction
from typing import Any, TypeAlias

from ._errors import InputError, LimitError
from ._native import Value

Rational: TypeAlias = int | Fraction


def shown(thing: object) -> str:
    """For a message. Python refuses to write long integers, and so anything that holds one."""
    try:
        return str(thing)
    except ValueError:
        return f"this {type(thing).__name__} with a very long number"


def inexact(number: object) -> TypeError:
    return TypeError(
        f"{shown(number)} is not exact: give an int, a Fraction, or text such as '0.1', "
        "or use approx_gcd on integers with wrong digits"
    )


def as_rational(number: Any) -> Rational | None:
    """The value of an exact number, or None for what is no number. A float is refused."""
    if isinstance(number, int):
        return number
    if hasattr(type(number), "__index__") and not getattr(number, "shape", None):
        return operator.index(number)
    # The fractions of python-flint and of SymPy's domains are not registered as rational.
    if isinstance(number, numbers.Rational) or hasattr(getattr(number, "denominator", None), "__index__"):
        return Fraction(int(number.numerator), int(number.denominator))
    if isinstance(number, numbers.Number):
        raise inexact(number)
    return None


def count(number: Any, what: str, bits: int = 63) -> int:
    """A whole number that a machine word holds."""
    n = as_rational(number)
    if not isinstance(n, int):
        raise TypeError(f"{what} must be an int, not {type(number).__name__}")
    if n < 0:
        raise InputError(f"{what} cannot be negative")
    if n >> bits:
        raise LimitError(f"{what} passes the limit of 2^{bits} - 1, which cannot be raised")
    return n


def number_text(number: Any, what: str) -> str:
    """An option that is a number or an expression for one. Python's own `str` refuses long integers."""
    if isinstance(number, str):
        return number
    n = as_rational(number)
    if n is None:
        raise TypeError(f"{what} must be a number, not {type(number).__name__}")
    return Value.constant(n).format("text", None)


def literal(thing: Any) -> str:
    """Its `repr`, with hexadecimal for the integers whose decimal digits Python refuses to write and read."""
    try:
        return repr(thing)
    except ValueError:
        if isinstance(thing, int):
            return hex(thing)
        if isinstance(thing, numbers.Integral):
            return hex(int(thing))
        if isinstance(thing, numbers.Rational):
            return f"Fraction({literal(int(thing.numerator))}, {literal(int(thing.denominator))})"
        if isinstance(thing, list | tuple):
            items = ", ".join(map(literal, thing))
            return f"[{items}]" if isinstance(thing, list) else f"({items})"
        raise


def record(self: Any) -> str:
    """The `repr` of a named tuple or a data class, whose numbers may have any length."""
    fields = ", ".join(f"{name}={literal(getattr(self, name))}" for name in self.__match_args__)
    return f"{type(self).__name__}({fields})"
