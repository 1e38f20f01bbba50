"""Power series."""

from __future__ import annotations

from typing import Any, TypeAlias, Union, cast, overload

from ._base import Element
from ._call import Call, Field, Source, Variable
from ._errors import InputError
from ._foreign import flint_precision, is_list
from ._fraction import RationalFunction
from ._names import require_no_generator
from ._native import Value
from ._numbers import Rational, count, number_text
from ._poly import Factor, Number, Poly, as_poly, number, wrap
from ._stored import opened
from ._sympy import Symbols, expression, is_sympy, merged

Term: TypeAlias = Union[Factor, RationalFunction, "Series"]


class Series(Element):
    """A power series in one variable, known up to `O(x^precision)`. It is immutable and hashable.

    `source` is what a `Poly` takes, or an expression with `/`, `exp`, `log`, `sqrt`, rational powers,
    and circular and hyperbolic functions. The precision may be left out for a list, and for text that ends
    in `+ O(x^n)`. A result has the precision that its operands determine. With `M(n)` the cost of a product,
    each method takes `O(M(n))` unless it says more.

    >>> Series("1/(1 - x - x^2)", 8).coeffs()
    [1, 1, 2, 3, 5, 8, 13, 21]
    >>> Series("x", 4).exp() - 1
    Series('1/6*x^3 + 1/2*x^2 + x + O(x^4)')
    """

    __slots__ = ("_coefficients", "_precision", "_symbols", "_value")
    _precision: int
    _coefficients: list[Number] | None

    def __new__(
        cls,
        source: Source,
        precision: int | None = None,
        *,
        mod: int | str | None = None,
        field: Field | None = None,
        var: Variable | None = None,
    ) -> Series:
        if precision is None:
            precision = flint_precision(source)
        if precision is None and is_list(source):
            precision = len(source)
        call = Call([source], {"mod": mod, "field": field, "var": var})
        reply = call.run("series", None if precision is None else count(precision, "the precision"))
        return from_reply(reply, call.symbols, cls)

    @property
    def precision(self) -> int:
        """The exponent of the first term that is not known."""
        return self._precision

    def coeffs(self) -> list[Number]:
        """All known coefficients, from the constant term up."""
        return [number(c, self._symbols) for c in self._value.coefficients(self._precision)]

    def terms(self) -> list[tuple[tuple[int, ...], Number]]:
        """The known terms other than 0, as `Poly.terms` gives them."""
        return self.to_poly().terms()

    @overload
    def __getitem__(self, exponent: int) -> Number: ...
    @overload
    def __getitem__(self, exponent: slice) -> list[Number]: ...
    def __getitem__(self, exponent: int | slice) -> Number | list[Number]:
        """The coefficient of a power of the variable, or a list of them. No bound may pass the precision.

        >>> Series("1/(1 - 2x)", 6)[1::2]
        [2, 8, 32]
        """
        if isinstance(exponent, slice):
            is_known = all(
                end is None or 0 <= end <= self._precision for end in (exponent.start, exponent.stop)
            )
        else:
            is_known = 0 <= exponent < self._precision
        if not is_known:
            raise IndexError(
                f"the known coefficients are those of the exponents from 0 to below {self._precision}"
            )
        if self._coefficients is None:
            self._coefficients = self.coeffs()
        return self._coefficients[exponent]

    def to_poly(self) -> Poly:
        """The known terms."""
        return wrap(self._value, self._symbols)

    def to_sympy(self) -> Any:
        """The SymPy expression, with its `O` term."""
        from sympy import Order

        variable = expression(Value.from_coefficients(self.vars[0], [0, 1]), self._symbols)
        return self.to_poly().to_sympy() + Order(variable**self._precision, variable)

    def truncate(self, precision: int) -> Series:
        """The same series to at most this precision.

        >>> Series([1, 2, 3]).truncate(2)
        Series('2*x + 1 + O(x^2)')
        """
        return Series(self.to_poly(), min(precision, self._precision))

    def derivative(self) -> Series:
        """The formal derivative, which is known to one term less.

        >>> Series([1, 1, 1]).derivative()
        Series('2*x + 1 + O(x^2)')
        """
        return self._termwise("derivative", max(self._precision - 1, 0))

    def integral(self) -> Series:
        """The integral without a constant term, which is known to one term more.

        >>> Series([1, 1]).integral()
        Series('1/2*x^2 + x + O(x^3)')
        """
        return self._termwise("integral", self._precision + 1)

    def inverse(self) -> Series:
        """`1 / self`. The constant term must not be 0.

        >>> Series([1, -1, 0]).inverse()
        Series('x^2 + x + 1 + O(x^3)')
        """
        return _apply("inverse", [self])

    def log(self) -> Series:
        """The logarithm. The constant term must be 1.

        >>> Series([1, 1, 0]).log()
        Series('-1/2*x^2 + x + O(x^3)')
        """
        return _apply("log", [self])

    def exp(self) -> Series:
        """The exponential. The constant term must be 0.

        >>> Series([0, 2, 0]).exp()
        Series('2*x^2 + 2*x + 1 + O(x^3)')
        """
        return _apply("exp", [self])

    def sqrt(self) -> Series:
        """The square root whose first coefficient is positive, or the smaller residue.

        >>> Series([1, 4, 0]).sqrt()
        Series('-2*x^2 + 2*x + 1 + O(x^3)')
        """
        return self.root(2)

    def root(self, k: int) -> Series:
        """A `k`-th root. Leading zeros cost precision.

        >>> Series([8, 12]).root(3)
        Series('x + 2 + O(x^2)')
        """
        return _apply("root", [self], str(count(k, "the order of the root")))

    def revert(self) -> Series:
        """The series `g` with `self(g) = x`, in `O(M(n) log n)`.

        >>> Series("x - x^2", 5).revert().coeffs()
        [0, 1, 1, 2, 5]
        """
        return _apply("revert", [self])

    def __call__(self, inner: Term) -> Series:
        """The composition with a series whose constant term is 0, in `O(M(n) log n)`.

        >>> Series("1/(1 - x)", 4)(Poly("2x"))
        Series('8*x^3 + 4*x^2 + 2*x + 1 + O(x^4)')
        """
        if not isinstance(inner, Series):
            own, var = flint_precision(inner), self.vars[0] if isinstance(inner, Rational) else None
            # The constant term must be known, to be seen to be 0.
            precision = max(self._precision, 1) if own is None else own
            inner = Series(inner, precision, mod=self.mod, field=self.field, var=var)
        return _apply(
            "compose", [from_parts(self._renamed(inner.vars[0]), self._precision, self._symbols), inner]
        )

    def _renamed(self, variable: str) -> Value:
        return (
            self._value
            if self.vars == (variable,)
            else self.to_poly()._substituted([variable], {})._value.with_variables([variable])
        )

    def _termwise(self, command: str, precision: int) -> Series:
        return from_parts(
            Call([self._value], {"var": self.vars[0]}).run(command)["result"], precision, self._symbols
        )

    def _beside(self, other: Any) -> Series | Poly | None:
        """What an operator takes beside a series."""
        if isinstance(other, Series):
            return other
        if flint_precision(other) is not None:
            return Series(other, var=self.vars[0])
        if (
            isinstance(other, RationalFunction)
            or is_sympy(other)
            and not (other.is_Poly or other.is_polynomial())
        ):
            return Series(other, max(self._precision, 1), var=self.vars[0], mod=self.mod, field=self.field)
        return as_poly(other)

    def _operate(self, symbol: str, other: Any, reflected: bool = False) -> Series:
        other = self._beside(other)
        if other is None:
            return cast(Series, NotImplemented)
        if not self._precision and symbol == "/" and not reflected and isinstance(other, Poly) and other:
            # An exact operand is cut to the other's precision, and of a divisor one term must be left.
            other = Series(other, sum(other.terms()[-1][0]) + 1, var=self.vars[0])
        left, right = (other, self) if reflected else (self, other)
        precisions = getattr(left, "_precision", None), getattr(right, "_precision", None)
        if direct := left._value.operate_on_series(symbol, right._value, precisions):
            return from_parts(direct[0], direct[1], merged(left._symbols, right._symbols))
        return _apply(symbol, [left, right])

    def __add__(self, other: Term) -> Series:
        return self._operate("+", other)

    def __radd__(self, other: Term) -> Series:
        return self._operate("+", other, True)

    def __sub__(self, other: Term) -> Series:
        return self._operate("-", other)

    def __rsub__(self, other: Term) -> Series:
        return self._operate("-", other, True)

    def __mul__(self, other: Term) -> Series:
        return self._operate("*", other)

    def __rmul__(self, other: Term) -> Series:
        return self._operate("*", other, True)

    def __truediv__(self, other: Term) -> Series:
        return self._operate("/", other)

    def __rtruediv__(self, other: Term) -> Series:
        return self._operate("/", other, True)

    def __neg__(self) -> Series:
        return from_parts(self._value.negated(), self._precision, self._symbols)

    def __pow__(self, exponent: Rational) -> Series:
        return _apply("pow", [self], number_text(exponent, "the exponent"))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Series):
            return NotImplemented
        return (self._precision, self.vars, self.to_poly()) == (other._precision, other.vars, other.to_poly())

    def __hash__(self) -> int:
        return hash((self._precision, self.to_poly()))

    def __format__(self, name: str) -> str:
        return self._value.format(name, self._precision)

    def __repr__(self) -> str:
        return f"Series({str(self)!r}{self._ring_keywords()})"

    def __reduce__(self) -> tuple[Any, ...]:
        return Series._load, (self._value.to_bytes(), self._precision, self._symbols)

    @staticmethod
    def _load(data: bytes, precision: int, symbols: Symbols | None) -> Series:
        """Pickles call this by its name, in every release."""
        (terms,), symbols = opened([data], symbols)
        return from_parts(terms, precision, symbols)


def from_parts(terms: Value, precision: int, symbols: Symbols | None, cls: type[Series] = Series) -> Series:
    series = Element.__new__(cls)
    series._value, series._precision, series._symbols, series._coefficients = terms, precision, symbols, None
    return series


def from_reply(reply: dict[str, Any], symbols: Symbols, cls: type[Series] = Series) -> Series:
    terms, precision = reply["result"]
    require_no_generator(terms, terms.variables()[0])
    return from_parts(terms, precision, symbols or None, cls)


def _apply(command: str, operands: list[Series | Poly], *parameters: str) -> Series:
    variables = sorted({f.vars[0] for f in operands if isinstance(f, Series)})
    if len(variables) > 1:
        raise InputError(f"a series has one variable, and the input has {', '.join(variables)}")
    call = Call([wrap(f._value, f._symbols) for f in operands], {"var": variables[0]})
    precisions = [f._precision if isinstance(f, Series) else None for f in operands]
    terms, precision = call.run(command, precisions, *parameters)["result"]
    return from_parts(terms, precision, call.symbols or None)
