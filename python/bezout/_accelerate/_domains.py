"""SymPy's polynomials over each of its domains that Bezout has, to and from values.

A dense polynomial is a nested list, whose `level` is one less than its number of variables.
"""

import functools
from dataclasses import dataclass, field
from typing import Any

from sympy import QQ, ZZ

from .. import _native
from .._errors import InputError
from .._native import Value
from .._poly import Poly
from ._nested import Dense, Terms, by_first, nested, terms_of

# Programs use few domains, and a number field is slow to set up.
_KEPT_DOMAINS = 64


@functools.cache
def names(count: int) -> tuple[str, ...]:
    """Those of so many variables. Their order by name is SymPy's."""
    return tuple(f"x{index}" for index in range(count))


@dataclass
class _Options:
    over: str | None
    variable: str | None = None
    modulus: str | None = None
    fields: list[str] = field(default_factory=list)
    variables: list[str] = field(default_factory=list)
    is_typed: bool = False


class Domain:
    """Z or Q, and the base of the other domains."""

    def __init__(self, domain: Any) -> None:
        self.is_rational = bool(domain.is_QQ)
        # SymPy's own fractions have a quicker way in, for a denominator that is positive.
        make = domain.dtype
        if make.__name__ == "PythonMPQ":
            make = getattr(make, "_new", make)
        self.maker = (None if make is int else make, self.is_rational)
        over = "Q" if self.is_rational else None
        self._anywhere, self._in_first = _Options(over), _Options(over, names(1)[0])

    def read(self, f: Dense, level: int) -> Value:
        return Value.from_lists(names(level + 1), f)

    def write(self, value: Any, level: int) -> Dense:
        """For a value, or for a number that a command gave."""
        return in_variables(value, level + 1).to_lists(self.maker)

    def run(self, command: tuple[object, ...], *operands: Value | tuple[str, list[int]]) -> list[Any]:
        """The parts of the reply."""
        return list(_native.run(command, operands, (), self._anywhere)[0].values())

    def eliminate(self, command: tuple[object, ...], *operands: Value) -> Any:
        """The result of a command that acts on the first variable."""
        return _native.run(command, operands, (), self._in_first)[0]["result"]


def in_variables(value: Any, count: int) -> Value:
    """A value or a number, with all of so many variables listed."""
    listed: Value = value if isinstance(value, Value) else Value.constant(value)
    return listed if len(listed.variables()) == count else listed.with_variables(names(count))


def _elements(f: Dense, level: int, domain: Any) -> Terms:
    """The terms. SymPy does not check that they are of the domain's own type."""
    terms = terms_of(f, level)
    if not set(map(type, terms.values())) <= {type(domain.zero)}:
        raise InputError("a coefficient is not of the type of its domain")
    return terms


class _Residues(Domain):
    def __init__(self, domain: Any) -> None:
        super().__init__(domain)
        self._domain, self._one = domain, Poly(1, mod=int(domain.mod))._value

    def read(self, f: Dense, level: int) -> Value:
        terms = {exponents: int(c) for exponents, c in _elements(f, level, self._domain).items()}
        return product(Value.from_dict(names(level + 1), terms), self._one)


class _NumberField(Domain):
    """The coordinates of a number cross as a polynomial in one more variable."""

    def __init__(self, domain: Any) -> None:
        super().__init__(QQ)
        self._domain, self._anywhere, self._in_first = domain, _Options(None), _Options(None, names(1)[0])
        minimal = domain.mod.to_list() if domain.is_AlgebraicField else [1, 0, 1]
        self._generator = Poly("a", field=Poly(minimal[::-1], vars="a"))._value

    def read(self, f: Dense, level: int) -> Value:
        terms = {}
        for exponents, c in _elements(f, level, self._domain).items():
            coordinates = c.to_list()[::-1] if self._domain.is_AlgebraicField else [c.x, c.y]
            terms.update({(*exponents, k): coordinate for k, coordinate in enumerate(coordinates)})
        variables = names(level + 2)
        value: Value = self.run(
            ("substitute", variables[-1:]), Value.from_dict(variables, terms), self._generator
        )[0]
        return value

    def write(self, value: Any, level: int) -> Dense:
        if not isinstance(value, Value):
            value = product(Value.constant(value), self._generator.pow(0))
        flat = in_variables(value, level + 1).flattened()
        numbers: dict[tuple[int, ...], dict[int, Any]] = {}
        for (*exponents, k), coordinate in flat.to_dict(self.maker).items():
            numbers.setdefault(tuple(exponents), {})[k] = coordinate
        terms = {exponents: self._element(coordinates) for exponents, coordinates in numbers.items()}
        return nested(terms, level, self._domain.zero)

    def _element(self, coordinates: dict[int, Any]) -> Any:
        if self._domain.is_AlgebraicField:
            return self._domain.new([coordinates.get(k, QQ.zero) for k in range(max(coordinates), -1, -1)])
        return self._domain(coordinates.get(0, QQ.zero), coordinates.get(1, QQ.zero))


class _Parameters(Domain):
    """A ring of polynomials over Z or Q, whose variables follow the others."""

    def __init__(self, domain: Any) -> None:
        super().__init__(domain.dom)
        self._domain = domain

    def read(self, f: Dense, level: int) -> Value:
        terms = {
            (*own, *inner): n
            for own, c in _elements(f, level, self._domain).items()
            for inner, n in c.items()
        }
        return Value.from_dict(names(level + 1 + self._domain.ngens), terms)

    def write(self, value: Any, level: int) -> Dense:
        terms = in_variables(value, level + 1 + self._domain.ngens).to_dict(self.maker)
        zero = self._domain.zero
        return nested(
            {own: zero.new(inner) for own, inner in by_first(terms, level + 1).items()}, level, zero
        )


INTEGERS, _RATIONALS = Domain(ZZ), Domain(QQ)


def product(f: Value, g: Value) -> Value:
    """For two values over one domain."""
    result = f.operate("*", g)
    if result is None:
        raise TypeError("the values lie over different domains")
    return result


def numbers(domain: Any) -> Domain | None:
    """The conversions for Z or Q."""
    if domain.dtype is ZZ.dtype:
        return INTEGERS
    return _RATIONALS if domain.dtype is QQ.dtype else None


def scalars(domain: Any) -> Domain | None:
    """The same, and those for a finite field or a number field."""
    if domain.is_FiniteField:
        return _conversions(_Residues, domain, domain.sym)
    if domain.is_AlgebraicField or domain.is_QQ_I:
        return _conversions(_NumberField, domain)
    return numbers(domain)


def coefficients(domain: Any) -> Domain | None:
    """The same, and those for polynomials over Z or Q."""
    if domain.is_PolynomialRing and hasattr(domain, "ring") and numbers(domain.dom):
        return _conversions(_Parameters, domain)
    return scalars(domain)


@functools.lru_cache(_KEPT_DOMAINS, typed=True)
def _conversions(kind: type[Domain], domain: Any, *_: object) -> Domain:
    """Further arguments tell apart the domains that compare equal."""
    return kind(domain)
