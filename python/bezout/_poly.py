"""Polynomials."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias, Union, cast

# The functions are built on this module, so they are looked up only when a method needs one.
import bezout as _package

from . import _native
from ._base import Element, completes_native_base
from ._call import Call, Expression, Field, Source, Variable
from ._errors import DivisionByZeroError, InputError
from ._foreign import flint_precision, is_flint
from ._names import are_in_default_order, require_no_generator
from ._native import Value
from ._numbers import Rational, as_rational, count
from ._stored import opened
from ._sympy import Symbols, expression, is_sympy, merged

if TYPE_CHECKING:
    from ._call import Scalar
    from ._results import Factorization
    from ._roots import ComplexRoot, RealRoot, Roots

# An element of a number field or of a finite extension is a constant polynomial.
Number: TypeAlias = Union[Rational, "Poly"]
Factor: TypeAlias = Union[Rational, "Poly", Expression]

_BITS = 8


@completes_native_base
class Poly(_native.Poly, Element):
    """A polynomial in any number of variables. It is immutable and hashable.

    `source` is text, a list or a NumPy array of coefficients from the constant term up, a dict from
    exponents to coefficients, a number, or a SymPy expression. The coefficients are integers or fractions,
    or residues with `mod`. `field` adjoins a root of a polynomial, or of each of several. `vars` orders the
    variables, and names those of a list or a dict.

    `f[k]` is the coefficient of a power, with an exponent for each of `vars`. A call puts values in place of
    all of `vars`, or of those that are named, all at once. A value may be any source, so a call with a list
    composes: `evaluate` is for many points. `pow(f, e, m)` is a power modulo a polynomial.

    >>> Poly("(x + y)^2") - Poly({(2, 0): 1, (0, 2): 1}, vars="x y")
    Poly('2*x*y')
    >>> Poly([1, 0, 1], mod=5)(2)
    0
    >>> f = Poly("x^2 + y")
    >>> f[2, 0], f(3, 1), f(x="y", y="x")
    (1, 10, Poly('x + y^2'))
    """

    # The operators and the quickest methods are native. They call the private methods here for the rest.
    __slots__ = ()

    @staticmethod
    def _read(
        source: Source, mod: int | str | None, field: Field | None, vars: Field | None
    ) -> tuple[Value, Symbols | None]:
        call = Call([source], {"mod": mod, "field": field, "vars": vars})
        return call.run("expand")["result"], call.symbols or None

    @staticmethod
    def from_bytes(data: bytes | bytearray | memoryview, field: Variable, var: Variable = "x") -> Poly:
        """The polynomial over GF(2^8) with these coefficients, from the constant term up.

        `field` is a minimal polynomial of the degree 8. Bit `k` of a byte stands for the `k`-th power of its
        root.

        >>> aes = "a^8 + a^4 + a^3 + a + 1"
        >>> (Poly.from_bytes(b"\\x57", aes) * Poly.from_bytes(b"\\x83", aes)).to_bytes()
        b'\\xc1'
        """
        zero = Poly([], mod=2, field=field, vars=var)
        generator = _byte_generator(zero)
        require_no_generator(zero._value, Call([], {}).name(var))
        octets = bytes(memoryview(data))
        planes = [Poly([byte >> k & 1 for byte in octets], vars=var) for k in range(_BITS)]
        return sum((plane * generator**k for k, plane in enumerate(planes)), zero)

    def to_bytes(self, length: int = 0) -> bytes:
        """The inverse of `from_bytes`, with zeros up to `length`."""
        _byte_generator(self)
        octets = bytearray(max(len(self._value.coefficients(0)), count(length, "the length")))
        for (*exponents, bit), _ in self._value.flattened().terms():
            octets[sum(exponents)] |= 1 << bit
        return bytes(octets)

    def __bytes__(self) -> bytes:
        return self.to_bytes()

    def __int__(self) -> int:
        constant = self._rational()
        if not isinstance(constant, int):
            raise TypeError("only a constant that is an integer or a residue converts to an int")
        return constant

    def _degree_in(self, var: Variable) -> int:
        return dict(zip(self.vars, self._value.degrees(), strict=True)).get(Call([self], {}).name(var), 0)

    @staticmethod
    def _exponents(key: object, variables: int) -> list[int]:
        exponents = [count(e, "an exponent") for e in (key if isinstance(key, tuple) else [key])]
        if variables and len(exponents) != variables:
            raise InputError(f"a coefficient needs an exponent for each of the {variables} in vars")
        return exponents

    def terms(self) -> list[tuple[tuple[int, ...], Number]]:
        """The exponents of `vars` and the coefficient of each term, the leading one first.

        >>> Poly("3x^2*y - 1").terms()
        [((2, 1), 3), ((0, 0), -1)]
        """
        return [(exponents, number(c, self._symbols)) for exponents, c in self._value.terms()]

    def to_sympy(self) -> Any:
        """The SymPy expression, with the symbols that this came from. Residues become integers.

        >>> Poly("x^2 - sqrt(2)").to_sympy()
        x**2 - sqrt(2)
        """
        return expression(self._value, self._symbols)

    def evaluate(self, points: Iterable[Scalar], var: Variable | None = None) -> list[Number]:
        """The values at many points, in `O(M(n) log n)`.

        >>> Poly("x^2 + 1").evaluate(range(4))
        [1, 2, 5, 10]
        """
        return _package.evaluate(self, points, var=var)

    def monic(self) -> Poly:
        """This over its leading coefficient. 0 stays 0."""
        return self * Poly(self.leading_coefficient(), mod=self.mod) ** -1 if self else self

    def integral(self, var: Variable | None = None) -> Poly:
        """As the function `integral`."""
        return self._answer("integral", var=var)

    def content(self, var: Variable | None = None) -> tuple[Number, Poly]:
        """As the function `content`."""
        factor, primitive = self._answers("content", var=var)
        return factor, primitive

    def shift(self, offset: Scalar, var: Variable | None = None) -> Poly:
        """As the function `shift`."""
        return self._answer("shift", offset, var=var)

    def lcm(self, other: Source) -> Poly:
        """As the function `lcm`."""
        return self._answer("lcm", other)

    def xgcd(self, other: Source) -> tuple[Poly, Poly, Poly]:
        """As the function `xgcd`."""
        divisor, s, t = self._answers("xgcd", other)
        return divisor, s, t

    def resultant(self, other: Source, var: Variable | None = None) -> Number:
        """As the function `resultant`."""
        return self._answer(("resultant", False), other, var=var)

    def discriminant(self, var: Variable | None = None) -> Number:
        """As the function `discriminant`."""
        return self._answer("discriminant", var=var)

    def factor(self) -> Factorization:
        """As the function `factor`."""
        return _package.factor(self)

    def squarefree(self) -> Factorization:
        """As the function `squarefree`."""
        return _package.squarefree(self)

    def roots(self) -> list[tuple[Number, int]]:
        """As the function `roots`."""
        return _package.roots(self)

    def real_roots(
        self, *, digits: int = 15, between: tuple[Rational | str, Rational | str] | None = None
    ) -> Roots[RealRoot]:
        """As the function `real_roots`."""
        return _package.real_roots(self, digits=digits, between=between)

    def complex_roots(self, *, digits: int = 15) -> Roots[ComplexRoot]:
        """As the function `complex_roots`."""
        return _package.complex_roots(self, digits=digits)

    def _derivative(self, var: Variable | None) -> Poly:
        return self._answer("derivative", var=var)

    def _gcd(self, other: Source) -> Poly:
        return self._answer(("gcd", False, "auto", False), other)

    def _answer(
        self, command: str | tuple[object, ...], *others: Source, var: Variable | None = None
    ) -> Poly:
        """The first part of a reply. Only a resultant or a discriminant may be a number instead."""
        return cast(Poly, self._answers(command, *others, var=var)[0])

    def _answers(
        self, command: str | tuple[object, ...], *others: Source, var: Variable | None = None
    ) -> list[Any]:
        """The parts of a reply as polynomials and numbers. As with an operator, SymPy in gives none out."""
        call = Call([self, *others], {"var": var})
        reply = call.run(command) if isinstance(command, str) else call.run(*command)
        return [number(part, call.symbols or None) for part in reply.values()]

    def _at(self, values: Sequence[Source], named: dict[str, Source] | None) -> Number:
        return simplest(self._substituted(values, named or {}))

    def _substituted(self, values: Sequence[Source], named: dict[str, Source]) -> Poly:
        names = self.vars
        if values and (named or names and len(values) != len(names)):
            raise TypeError(f"give a value for each of {', '.join(names)}, or give some of them by name")
        for name in named.keys() - names if names else ():
            raise TypeError(f"there is no variable {name} among {', '.join(names)}")
        named = named or dict(zip(names, values, strict=False))
        call = Call([self, *named.values()], {})
        return wrap(call.run("substitute", list(named))["result"], call.symbols or None)

    def _as_operand(self) -> Value:
        return self._value

    def _operate(self, symbol: str, other: Any, reflected: bool = False) -> Any:
        if flint_precision(other) is not None:
            return _package.Series(other)._operate(symbol, self, not reflected)
        other = as_poly(other)
        if other is None:
            return NotImplemented
        left, right = (other, self) if reflected else (self, other)
        if symbol == "/" and not right:
            raise DivisionByZeroError("division by the zero polynomial")
        if symbol == "/" and right.degree() > 0:
            return _package.RationalFunction(left) / right
        symbols = merged(left._symbols, right._symbols)
        value = left._value.operate(symbol, right._value)
        if value is None:
            value = Call([left._value, right._value], {}).run("operate", symbol)["result"]
        return wrap(value, symbols)

    def _divide(self, other: Any, part: int | None, reflected: bool) -> Any:
        """The quotient and the remainder, or the one of them with this index."""
        other = as_poly(other)
        if other is None:
            return NotImplemented
        parts = other._answers("divrem", self) if reflected else self._answers("divrem", other)
        return tuple(parts) if part is None else parts[part]

    def _power(self, exponent: Any, modulus: Any) -> Poly:
        whole = as_rational(exponent)
        if not isinstance(whole, int):
            raise TypeError(f"an exponent must be an int, not {type(exponent).__name__}")
        if modulus is not None:
            return self._power_modulo(whole, modulus)
        if whole < 0 and self.degree() > 0:
            raise InputError("only a constant has a negative exponent; divide by the power, as in 1 / f**2")
        base = self._operate("/", 1, True) if whole < 0 else self
        return wrap(base._value.pow(count(abs(whole), "an exponent")), self._symbols)

    def _power_modulo(self, exponent: int, modulus: Any) -> Poly:
        if as_rational(modulus) is not None:
            raise TypeError(
                "the modulus of pow must be a polynomial; reduce the coefficients with Poly(f, mod=n)"
            )
        # Adding 0 over the other's ring brings both to the same one.
        zero = self._answers("mul", modulus, 0)[0]
        base, modulus = zero + self, zero + Poly(modulus)
        names = [name for name in zero.vars if max(base.degree(name), modulus.degree(name)) > 0]
        if len(names) > 1:
            raise InputError(
                f"a power modulo a polynomial is in one variable, and these have {', '.join(names)}"
            )
        f, m = (part._value.with_variables(names or ["x"]) for part in (base, modulus))
        return wrap(f.pow_mod(exponent, m), modulus._symbols)

    def _equals(self, other: object) -> Any:
        if isinstance(other, Rational):
            return self._rational() == other
        if not isinstance(other, Poly):
            return NotImplemented
        if self.mod != other.mod or self._value.fingerprint() != other._value.fingerprint():
            return False
        if self._symbols and other._symbols:
            used = [name for name, degree in zip(self.vars, self._value.degrees(), strict=True) if degree]
            for name in (self._symbols.keys() & other._symbols.keys()).intersection(used):
                if self._symbols[name] != other._symbols[name]:
                    return False
        try:
            return not wrap(self._value, None) - wrap(other._value, None)
        except InputError:
            # No field holds both.
            return False

    def _rational(self) -> Rational | None:
        """The value of a constant that no generator is in."""
        if len(self._value) > 1 or any((flat := self._value.flattened()).degrees()):
            return None
        return as_rational(flat.coefficients(1)[0])

    def __format__(self, name: str) -> str:
        return self._value.format(name, None)

    def __repr__(self) -> str:
        return f"Poly({str(self)!r}{self._ring_keywords()}{order_keyword(self.vars, self._value.degrees())})"

    def __reduce__(self) -> tuple[Any, ...]:
        return Poly._load, (self._value.to_bytes(), self._symbols)

    @staticmethod
    def _load(data: bytes, symbols: Symbols | None) -> Poly:
        """Pickles call this by its name, in every release."""
        (value,), symbols = opened([data], symbols)
        return wrap(value, symbols)


wrap = Poly._wrap


def number(c: Rational | Value, symbols: Symbols | None) -> Number:
    return wrap(c, symbols) if type(c) is Value else c


def simplest(f: Poly) -> Number:
    """A number for a polynomial that has no variables left."""
    return f if f.vars else number(f._value.coefficients(1)[0], f._symbols)


def as_poly(other: Any) -> Poly | None:
    """What an operator takes beside a polynomial."""
    if isinstance(other, Poly):
        return other
    if is_sympy(other) or is_flint(other):
        return Poly(other)
    constant = as_rational(other)
    return None if constant is None else wrap(Value.constant(constant), None)


def order_keyword(names: tuple[str, ...], degrees: Sequence[int]) -> str:
    """The keyword that a `repr` needs, unless its text gives the same variables."""
    is_default = len(names) < 2 and not any(degrees) or all(degrees) and are_in_default_order(names)
    return "" if is_default else f", vars={' '.join(names)!r}"


def _byte_generator(f: Poly) -> Poly:
    """The generator of the field of a polynomial, if its elements are bytes."""
    minimals = f._value.minimal_polynomials()
    if f.mod != 2 or [minimal.degrees() for _, minimal in minimals] != [[_BITS]]:
        raise InputError(
            "bytes are the elements of GF(2^8): the field needs mod=2 and one generator of the degree 8"
        )
    return Poly(minimals[0][0], mod=2, field=f.field)
