"""One call of the library: its options, and its operands from whatever users hold."""

import math
import re
import sys
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, Literal, Protocol, TypeAlias, TypedDict

from . import _native
from ._base import Element
from ._errors import Error, InputError, InputWarning, with_keywords, without_place
from ._foreign import (
    FlintPolynomial,
    flint_polynomial,
    flint_precision,
    flint_residue,
    ground_domain,
    is_array,
    is_flint_table,
    numpy_polynomial,
    sympy_poly,
    sympy_ring,
    sympy_sides,
)
from ._names import are_in_default_order, require_no_generator
from ._native import Value, is_name
from ._numbers import Rational, as_rational, count, inexact, number_text, shown
from ._sympy import Symbols, Writer, is_sympy, merged
from ._sympy_roots import radicals


class Expression(Protocol):
    """A SymPy expression."""

    @property
    def free_symbols(self) -> Any: ...


Scalar: TypeAlias = Rational | str | Element | Expression
Source: TypeAlias = Scalar | Iterable[Scalar] | Mapping[Any, Scalar]
Variable: TypeAlias = str | Element | Expression
Field: TypeAlias = Variable | Iterable[Variable]
Operand: TypeAlias = Value | tuple[Value, int] | tuple[str, list[int]]


class Options(TypedDict, total=False):
    """The keywords that every function takes."""

    mod: int | str | None
    field: Field | None
    over: Literal["Z", "Q"] | None
    vars: Field | None
    var: Variable | None


def _several(things: Any) -> list[Any]:
    if things is None:
        return []
    return (
        list(things) if isinstance(things, Iterable) and not isinstance(things, str | Element) else [things]
    )


# The types that most operands have, and that need no look at other packages.
_PLAIN = (Element, Value, str, int, list)
# The commands that answer over Z, whatever the domain of a SymPy operand.
_ABOUT_INTEGERS = ("cancel", "fractions", "eisenstein", "approx-gcd")


class Call:
    """The library reads the options from the attributes."""

    def __init__(self, operands: Sequence[Any], options: Options, lists: Sequence[Any] = ()) -> None:
        for keyword in options.keys() - Options.__optional_keys__:
            raise TypeError(f"there is no keyword {keyword}")
        self.symbols: Symbols = {}
        for operand in operands:
            if isinstance(operand, Element):
                self.symbols = dict(merged(self.symbols, operand._symbols) or {})
        self.has_sympy = self.is_typed = self._is_over_rationals = False
        fields, names = _several(options.get("field")), options.get("vars")
        typed = [f for thing in operands if not isinstance(thing, _PLAIN) for f in sympy_sides(thing)]
        self._given, self._given_lists, self._options = operands, lists, options
        mod, var = options.get("mod"), options.get("var")
        self._writer = Writer(
            self.symbols, lambda: _expressions([*fields, *operands], typed), mod is not None
        )
        # The variables of operands that cross as text and have an order of their own, in that order.
        self._generators: list[str] = []
        # The variables that were assumed for lists of coefficients.
        self._assumed: set[str] = set()

        self.modulus = None if mod is None else number_text(mod, "the modulus")
        self.over: str | None = options.get("over")
        self.fields = [self._field(field) for field in fields]
        names = re.findall(r"[^\s,]+", names) if isinstance(names, str) else _several(names)
        self.variables = [self.name(name) for name in names]
        self.variable = None if var is None else self.name(var)
        self._operands = [self._operand(operand) for operand in operands]
        self._lists = [self._list(items) for items in lists]
        if typed or self._generators:
            self._adopt_rings(typed, operands)
        if self._assumed:
            self._require_free(self._assumed.difference([*self.variables, self.variable]))

    def run(self, *command: object) -> dict[str, Any]:
        if self._is_over_rationals and command[0] not in _ABOUT_INTEGERS:
            self.over = self.over or "Q"
        try:
            reply, doubts = _native.run(command, self._operands, self._lists, self)
        except Error as error:
            error.args = (self._in_callers_terms(str(error), command),)
            raise
        for doubt in doubts:
            warnings.warn(with_keywords(doubt), InputWarning, stacklevel=_depth_of_caller())
        return reply

    def _in_callers_terms(self, message: str, command: Sequence[object]) -> str:
        options = [item for option in self._options.values() for item in _several(option)]
        written = [
            thing
            for thing in [*self._given, *self._given_lists, *options, *command]
            if isinstance(thing, str)
        ]
        name = str(command[0]).replace("-", "_")
        return without_place(message, written, self._given).replace("this command", name)

    def name(self, variable: Any) -> str:
        if not is_sympy(variable):
            return self._plain_name(variable)
        if not (variable.is_Symbol or variable.is_Indexed):
            raise InputError(f"{shown(variable)} is not a symbol")
        return self._writer.name(variable)

    def _plain_name(self, variable: Any) -> str:
        """A symbol whose name the reader cannot take is still known by that name."""
        name = shown(variable)
        odd = [] if is_name(name) else [own for own, symbol in self.symbols.items() if shown(symbol) == name]
        return odd[0] if len(odd) == 1 else name

    def _require_free(self, variables: set[str]) -> None:
        """The reader would take a variable for the generator of its name, and so a list for a constant."""
        values = [f for f in self._operands if isinstance(f, Value)]
        fields = [*self.fields, *(field for f in values for field in f.field())]
        for name in variables.intersection(re.findall(r"\w+", " ".join(fields))):
            modulus = self.modulus or next(filter(None, map(Value.modulus, values)), None)
            zero = Call([0], {"mod": modulus, "field": fields}).run("expand")["result"]
            require_no_generator(zero, name)

    def _field(self, field: Any) -> str:
        if not is_sympy(field):
            return number_text(field, "a field") if isinstance(field, int) else str(field)
        if field.is_Poly and (domain := ground_domain(field)).is_FiniteField:
            self._adopt_modulus(int(domain.characteristic()))
        return self._writer.text(field, None).removesuffix("^(1)")

    def _operand(self, source: Any) -> Operand:
        if isinstance(source, Value):
            return source
        if isinstance(source, Element) and isinstance(value := source._as_operand(), Value):
            return value
        if not isinstance(source, _PLAIN) and (foreign := self._foreign(source)) is not None:
            return foreign
        if isinstance(source, str | Element) or is_sympy(source):
            if isinstance(source, Element) and not are_in_default_order(source.vars):
                self._generators += source.vars
            numbers: list[int] = []
            return self._text(source, numbers), numbers
        if isinstance(source, Mapping):
            return self._terms(source)
        if (number := as_rational(source)) is not None:
            return Value.constant(number)
        return self._coefficients(source, self._list_variable())

    def _list_variable(self) -> str:
        variable = self.variables[0] if len(self.variables) == 1 else self.variable or "x"
        if len(self.variables) > 1 and variable not in self.variables:
            raise InputError(
                "a list of coefficients is in one variable: name it with var=, or give a dict of terms"
            )
        return variable

    def _foreign(self, source: Any) -> Operand | None:
        if sides := sympy_sides(source):
            self.has_sympy = True
            if len(sides) == 1 and (value := self._stored_terms(source)) is not None:
                return value
            numbers: list[int] = []
            texts = [self._writer.text(self._in_its_ring(sympy_poly(f)), numbers) for f in sides]
            return "/".join([f"({text})" for text in texts]), numbers
        if (dense := numpy_polynomial(source)) is not None:
            coefficients, variable = dense
            is_named = variable != "x" or len(self.variables) > 1
            return self._coefficients(coefficients, variable) if is_named else self._operand(coefficients)
        if (residue := flint_residue(source)) is not None:
            self._adopt_modulus(residue[1])
            return Value.constant(residue[0])
        if (precision := flint_precision(source)) is not None:
            # As one of our own series does, it crosses as text, whose O term the reader keeps to.
            return Value.from_coefficients(self._assume(self._list_variable()), source.coeffs()).format(
                "text", precision
            ), []
        polynomial = flint_polynomial(source)
        return None if polynomial is None else self._from_flint(polynomial)

    def _from_flint(self, polynomial: FlintPolynomial) -> Operand:
        if polynomial.modulus is not None:
            self._adopt_modulus(polynomial.modulus)
        if polynomial.field is not None:
            self.fields.insert(0, polynomial.field)
        if polynomial.variables is None:
            return self._operand(polynomial.terms)
        return Value.from_dict(polynomial.variables, polynomial.terms)

    def _stored_terms(self, polynomial: Any) -> Operand | None:
        """One of SymPy's polynomials in symbols over Z, Q or Z/n, read from its own lists or its own dict."""
        generators, domain = sympy_ring(polynomial)
        count, is_element = len(generators), isinstance(polynomial, dict)
        if domain.is_PolynomialRing and not is_element:
            polynomial = polynomial.inject()
            generators, domain = sympy_ring(polynomial)
        is_plain = domain.is_ZZ or domain.is_QQ or domain.is_FiniteField
        if not is_plain or not generators or not all(g.is_Symbol for g in generators):
            return None
        names = [self.name(g) for g in generators]
        if domain.is_FiniteField:
            self._adopt_modulus(int(domain.characteristic()))
            terms = polynomial if is_element else polynomial.rep.to_dict()
            value = Value.from_dict(names, {exponents: int(c) for exponents, c in terms.items()})
        else:
            value = (
                Value.from_dict(names, polynomial)
                if is_element
                else Value.from_lists(names, polynomial.rep.to_list())
            )
        used = [name for name, degree in zip(names, value.degrees(), strict=True) if degree]
        self._generators += [name for name in used if name in names[:count]]
        if count < len(names):
            # As text, it does not choose an order for the parameters.
            return value.format("text", None), []
        return value if used == names else value.with_variables(used)

    def _in_its_ring(self, polynomial: Any) -> Any:
        """The expression of a SymPy `Poly`, whose modulus or number field becomes that of the call."""
        used = [g for g, degree in zip(polynomial.gens, polynomial.degree_list(), strict=True) if degree > 0]
        self._generators += [self.name(g) for g in used if g.is_Symbol or g.is_Indexed]
        return self._over_its_domain(polynomial)

    def _over_its_domain(self, polynomial: Any) -> Any:
        """The same, without the order of its generators."""
        domain = ground_domain(polynomial)
        if domain.is_FiniteField:
            self._adopt_modulus(int(domain.characteristic()))
        roots = [self._field(root) for root in radicals(domain)]
        if domain.is_AlgebraicField and _degree(roots) != domain.mod.degree():
            # It has no radicals, or they span a larger field, as those of sqrt(2)*I do.
            root, expression = self._writer.in_primitive_element(polynomial, domain)
            self.fields.append(root)
            return expression
        self.fields += roots
        return polynomial.as_expr()

    def _adopt_rings(self, polynomials: list[Any], operands: Sequence[Any]) -> None:
        """Takes the order of the variables, and Q, from SymPy's `Poly` unless the caller has chosen."""
        self.variables += [name for name in dict.fromkeys(self._generators) if name not in self.variables]
        is_modular = self.modulus or any(isinstance(f, Element) and f.mod for f in operands)
        self._is_over_rationals = not is_modular and any(ground_domain(f).is_QQ for f in polynomials)

    def _assume(self, variable: str) -> str:
        self._assumed.add(variable)
        return variable

    def _coefficients(self, source: Any, variable: str) -> Operand:
        items = self._items(source, self._assume(variable))
        return (
            items[0]
            if isinstance(items, tuple)
            else self._sum([((e,), c) for e, c in enumerate(items)], [variable])
        )

    def _list(self, source: Any) -> Operand:
        numbers: list[int] = []
        if isinstance(source, str):
            return self._text(source, numbers), numbers
        items = self._items(source, "x")
        if isinstance(items, tuple):
            return items
        return "[" + ", ".join([self._item_text(item, numbers) for item in items]) + "]", numbers

    def _items(self, source: Any, variable: str) -> tuple[Value, int] | list[Any]:
        """Rational numbers as coefficients, with their number; and others as they are."""
        if is_array(source):
            if source.ndim != 1:
                raise InputError(f"an array of coefficients has one dimension, not {source.ndim}")
            if source.dtype.kind in "fc":
                raise inexact(f"an array of {source.dtype}")
            if hasattr(source, "mask") and source.mask.any():
                raise InputError("a masked entry of the array has no value: use its method filled")
            if source.dtype.kind in "iub" and not hasattr(source, "mask"):
                signed = source.dtype.kind == "i"
                return Value.from_words(
                    variable, source.astype("<i8" if signed else "<u8").tobytes(), signed
                ), len(source)
        elif isinstance(source, bytes | bytearray):
            raise TypeError(
                "bytes are not a list of numbers here: use Poly.from_bytes for GF(2^8), or list()"
            )
        elif is_flint_table(source):
            raise InputError("a matrix with several rows and columns is no list of numbers")
        elif not isinstance(source, Iterable) or isinstance(source, set | frozenset | Mapping):
            raise TypeError(f"a {type(source).__name__} is neither a polynomial nor a list of numbers")
        items = list(source)
        numbers = self._rationals(items)
        return items if numbers is None else (Value.from_coefficients(variable, numbers), len(numbers))

    def _rationals(self, items: list[Any]) -> list[Rational] | None:
        if set(map(type, items)) <= {int}:
            return items
        self.has_sympy |= any(map(is_sympy, items))
        numbers = [n for n in map(as_rational, items) if n is not None]
        return numbers if len(numbers) == len(items) else None

    def _terms(self, terms: Mapping[Any, Any]) -> Operand:
        monomials = [[count(e, "an exponent") for e in _several(key)] for key in terms]
        variables = self.variables or [self._assume(self.variable or "x")]
        if len(variables) > 1 and isinstance(self._options.get("vars"), set | frozenset):
            raise InputError("a set does not say which exponent is whose: give vars= as a list")
        for monomial in monomials:
            if len(monomial) != len(variables):
                raise InputError(f"a term has {len(monomial)} exponents: name as many variables with vars=")
        numbers = self._rationals(list(terms.values()))
        if numbers is None:
            return self._sum(list(zip(monomials, terms.values(), strict=True)), variables)
        return Value.from_terms(variables, list(zip(map(tuple, monomials), numbers, strict=True)))

    def _sum(self, terms: Sequence[tuple[Sequence[int], Any]], variables: list[str]) -> Operand:
        # As a value's variables are, these are checked, so that none is read as an expression.
        Value.from_dict(variables, {})
        numbers: list[int] = []
        products = [
            [
                f"({self._item_text(c, numbers)})",
                *(f"{v}^{e}" for v, e in zip(variables, exponents, strict=True)),
            ]
            for exponents, c in terms
        ]
        return " + ".join(map("*".join, products)), numbers

    def _item_text(self, item: Any, numbers: list[int]) -> str:
        if isinstance(item, str) and not _is_one_item(item):
            raise InputError(f"the item {item!r} is not one number: look at its commas and its brackets")
        return self._text(item, numbers)

    def _text(self, thing: Any, numbers: list[int]) -> str:
        if isinstance(thing, str):
            self.is_typed = True
            return thing
        if is_sympy(thing):
            self.has_sympy = True
            return self._writer.text(self._over_its_domain(thing) if thing.is_Poly else thing, numbers)
        if (residue := flint_residue(thing)) is not None:
            thing, modulus = residue
            self._adopt_modulus(modulus)
        if not isinstance(thing, Element):
            return number_text(thing, "a coefficient")
        self.fields[:0] = thing.field
        self.symbols |= merged(self.symbols, thing._symbols) or {}
        if thing.mod is not None:
            self._adopt_modulus(thing.mod)
        return str(thing)

    def _adopt_modulus(self, modulus: int) -> None:
        text = number_text(modulus, "the modulus")
        if self.modulus not in (None, text) and Call([self.modulus], {}).run("expand")["result"].coefficients(
            1
        ) != [modulus]:
            raise InputError(f"the operands have different moduli: {self.modulus} and {text}")
        self.modulus = text


def _expressions(things: list[Any], polynomials: list[Any]) -> list[Any]:
    """All that SymPy's roots may stand in: expressions, polynomials, and the fields of those."""
    roots = [root for f in polynomials for root in radicals(ground_domain(f))]
    return [*filter(is_sympy, things), *polynomials, *roots]


def _is_one_item(text: str) -> bool:
    """Whether this text stays one item when it is put among others."""
    depth = 0
    for mark in re.findall(r"[][(){},;]", text):
        depth += (mark in "([{") - (mark in ")]}")
        if depth < 0 or depth == 0 and mark in ",;":
            return False
    return depth == 0


def operands_of(given: Sequence[Any], neutral: int) -> Sequence[Any]:
    """The operands of a function of many: its arguments, or the items of its only one."""
    if (
        len(given) != 1
        or not isinstance(given[0], list | tuple | set | frozenset | Iterator)
        and not is_array(given[0])
    ):
        return given
    items = list(given[0])
    return items + [neutral] * (2 - len(items))


def _degree(roots: list[str]) -> int:
    """That of the field of these roots, or 0 if they make none."""
    try:
        zero = Call([0], {"field": roots}).run("expand")["result"]
    except InputError:
        return 0
    return math.prod(minimal.degrees()[0] for _, minimal in zero.minimal_polynomials())


def _depth_of_caller() -> int:
    """The level of the first frame outside this package, for a warning."""
    frame, depth = sys._getframe(1), 1
    while frame.f_back is not None and frame.f_globals.get("__package__") == __package__:
        frame, depth = frame.f_back, depth + 1
    return depth
